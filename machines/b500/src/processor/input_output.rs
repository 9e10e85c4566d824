//! The processor's part in an input or output instruction: the wait, and the branch.

use super::{B500, Break, Executed};
use crate::instruction::{Field, Operation};
use crate::{Address, Exit, Instruction, Unit};

impl B500 {
    #[inline(never)]
    pub(super) fn operate_unit(&mut self, instruction: Instruction, at: Address) -> Executed {
        let pages = self.units.pages();
        let completion = self
            .units
            .perform(instruction, &mut self.memory, self.now)?;
        if let Some(field) = completion.exit.field() {
            self.next = instruction.target(field);
        }
        let unit = Unit::addressed_by(instruction)?;
        self.now = completion.resume;
        if self.is_polling(instruction, completion.exit, at) {
            self.await_unit(unit)?;
        }
        if unit == Unit::Spo && self.units.spo.has_lines() {
            Err(Break::Console)
        } else if self.units.pages() > pages {
            Err(Break::Page)
        } else {
            Ok(())
        }
    }

    /// Whether the program can only ask the same question again: it has branched to the
    /// instruction itself, or found no input at the SPO and come to a branch back.
    fn is_polling(&self, instruction: Instruction, exit: Exit, at: Address) -> bool {
        use Operation::*;
        match instruction.operation() {
            Some(TestSpo | ReadSpo) => exit == Exit::Next && self.next_branches_to(at),
            Some(
                TestReader | TestPaperReader | TestPunch | TestPaperPunch | TestPrinter
                | TestLister | TestTapeRead | TestTapeWrite | TestDisk,
            ) => self.next == at,
            _ => false,
        }
    }

    fn next_branches_to(&self, target: Address) -> bool {
        self.memory
            .read(self.next)
            .map(Instruction::new)
            .is_ok_and(|next| {
                next.operation() == Some(Operation::Branch) && next.target(Field::A) == target
            })
    }

    /// Skips a wait that would otherwise be spun.
    fn await_unit(&mut self, unit: Unit) -> Executed {
        let free_at = self.units.free_at(unit);
        if unit == Unit::Spo || free_at <= self.now {
            return Err(Break::NotReady(unit));
        }
        self.now = free_at;
        Ok(())
    }
}
