//! Declarations of the faults that a program handles itself.

use simrun_b5500::Syllable;
use simrun_b5500::object::{BlockControl, FaultKind};

use crate::compiler::{Compiler, Parsed};
use crate::scan::Kind;
use crate::symbols::Meaning;

impl Compiler<'_> {
    fn fault_kind(&self) -> Option<FaultKind> {
        [
            ("INTOVR", FaultKind::IntegerOverflow),
            ("EXPOVR", FaultKind::ExponentOverflow),
            ("INDEX", FaultKind::InvalidIndex),
            ("ZERO", FaultKind::DivideByZero),
            ("FLAG", FaultKind::FlagBit),
        ]
        .into_iter()
        .find_map(|(word, kind)| self.at_word(word).then_some(kind))
    }

    /// `MONITOR ZERO, INDEX ← BADINDEX`, where the second form gives the fault another name.
    pub(super) fn fault_declaration(&mut self) -> Parsed {
        self.claim_storage();
        self.code.op(Syllable::MKS);
        let mut count = 0;
        self.each_declared(|compiler| {
            let Some(kind) = compiler.fault_kind() else {
                return Err(compiler.expected(61, "a file, or FLAG, EXPOVR, ZERO, INTOVR or INDEX"));
            };
            let mut name = compiler.advance();
            if compiler.eat(Kind::Assign) {
                name = compiler.new_name()?;
            }
            let cell = compiler.variable_cell(false, &name.text);
            compiler.declare(&name, Meaning::Fault(cell));
            compiler.code.literals(&[kind.number(), 0]);
            compiler.code.store(cell);
            compiler.code.descriptor_call(cell);
            compiler.code.op(Syllable::CTF);
            count += 1;
            Ok(())
        })?;
        self.code.integer(count);
        self.block_control(BlockControl::Faults);
        Ok(())
    }
}
