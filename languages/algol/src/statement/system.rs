//! Statements that ask the MCP for a service.

use simrun_b5500::object::Communicate;

use crate::compiler::{Compiler, Parsed};
use crate::scan::Kind;

impl Compiler<'_> {
    /// `ZIP(name, name)` starts a program. `ZIP WITH` takes control cards from a row or a file.
    pub(super) fn zip_statement(&mut self) -> Parsed {
        let zip = self.advance();
        if self.eat(Kind::With) {
            match self.at_file() {
                true => self.file_designator(164)?,
                false => self.row(164)?,
            }
            self.code.communicate(Communicate::ZipWith, 1);
            return Ok(());
        }
        self.open_parenthesis(105, &zip)?;
        self.arithmetic()?;
        self.expect(
            Kind::Comma,
            164,
            "\",\" between the two names of the program",
        )?;
        self.arithmetic()?;
        self.code.communicate(Communicate::Zip, 2);
        self.close_parenthesis(104)
    }

    /// `BREAK` saves the job on disk, from where it can be restarted.
    pub(super) fn break_statement(&mut self) -> Parsed {
        self.advance();
        self.code.literal(0);
        self.code.communicate(Communicate::Break, 1);
        Ok(())
    }

    /// `WHEN(seconds)`
    pub(super) fn when_statement(&mut self) -> Parsed {
        let when = self.advance();
        self.open_parenthesis(105, &when)?;
        self.arithmetic()?;
        self.code.communicate(Communicate::When, 1);
        self.close_parenthesis(104)
    }

    /// `SEARCH(file, row)`
    pub(super) fn search_statement(&mut self) -> Parsed {
        let search = self.advance();
        self.open_parenthesis(105, &search)?;
        self.file_designator(164)?;
        self.expect(Kind::Comma, 164, "\",\" and an array row for the answer")?;
        self.row(164)?;
        self.code.communicate(Communicate::Search, 2);
        self.close_parenthesis(104)
    }
}
