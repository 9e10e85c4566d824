//! File attributes, such as `F.AREAS`, as operands and as the targets of assignments.

use simrun_b5500::object::{Communicate, FileAttribute};

use crate::compiler::{Compiler, Parsed};
use crate::scan::Kind;
use crate::symbols::Class;

const NAMES: [(&str, FileAttribute); 9] = [
    ("SAVE", FileAttribute::Save),
    ("MFID", FileAttribute::Prefix),
    ("FID", FileAttribute::Name),
    ("REEL", FileAttribute::Reel),
    ("DATE", FileAttribute::Date),
    ("CYCLE", FileAttribute::Cycle),
    ("TYPE", FileAttribute::Type),
    ("AREAS", FileAttribute::Areas),
    ("AREASIZE", FileAttribute::AreaSize),
];

impl Compiler<'_> {
    /// Pushes a file and the number of the attribute that is named after it.
    fn file_and_attribute(&mut self) -> Parsed {
        self.file_designator(290)?;
        if !self.at(Kind::Period) {
            return Err(self.expected(290, "\".\" and an attribute after the file"));
        }
        self.advance_to_new_name();
        let Some((_, attribute)) = NAMES.iter().find(|(name, _)| **name == *self.token.text) else {
            let names = NAMES.map(|(name, _)| name).join(", ");
            return Err(self.expected(291, &format!("a file attribute ({names})")));
        };
        self.advance();
        self.code.literal(attribute.number());
        Ok(())
    }

    pub(super) fn attribute_value(&mut self) -> Parsed<Class> {
        self.file_and_attribute()?;
        self.code.communicate(Communicate::GetAttribute, 1);
        Ok(Class::Arithmetic)
    }

    pub fn attribute_assignment(&mut self) -> Parsed {
        self.file_and_attribute()?;
        self.expect(Kind::Assign, 292, "\"←\" or \":=\" after the attribute")?;
        self.arithmetic()?;
        self.code.communicate(Communicate::SetAttribute, 3);
        Ok(())
    }

    /// Whether a file comes next that an attribute may follow. A switch file has a subscript first.
    pub fn at_attribute(&mut self) -> bool {
        self.at_file() && matches!(self.peek(), Kind::Period | Kind::LeftBracket)
    }
}
