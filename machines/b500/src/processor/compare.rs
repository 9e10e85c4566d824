//! Compares, bit tests and branches.

use std::cmp::Ordering;

use super::{B500, Cause, Executed};
use crate::character::{NUMERIC, ZONE, collating_rank};
use crate::instruction::Field;
use crate::{Address, Instruction, units};

impl B500 {
    /// Compares the chosen bits of A and B from the left. Whole characters are ranked in
    /// collating order; zones and numeric parts by their binary value.
    #[inline(always)]
    pub(super) fn compare(
        &mut self,
        instruction: Instruction,
        bits: u8,
        branches: impl Fn(Ordering) -> bool,
    ) -> Executed {
        let (_, length) = instruction.lengths();
        let a = self.memory.field(instruction.address(Field::A), length)?;
        let b = self.memory.field(instruction.address(Field::B), length)?;
        let rank = |code: u8| match bits {
            ZONE | NUMERIC => code & bits,
            _ => collating_rank(code),
        };
        let difference = a.iter().zip(b).find(|&(a, b)| (a ^ b) & bits != 0);
        self.indicator = difference.map_or(Ordering::Equal, |(&a, &b)| rank(a).cmp(&rank(b)));
        if branches(self.indicator) {
            self.next = instruction.target(Field::C);
        }
        self.spend(2 * length);
        Ok(())
    }

    #[inline]
    pub(super) fn branch_on_indicator(&mut self, instruction: Instruction) -> Executed {
        self.next = match self.indicator {
            Ordering::Less => instruction.target(Field::A),
            Ordering::Equal => instruction.target(Field::B),
            Ordering::Greater => instruction.target(Field::C),
        };
        Ok(())
    }

    #[inline]
    pub(super) fn branch_if(&mut self, condition: bool, instruction: Instruction) -> Executed {
        if condition {
            self.next = instruction.target(Field::A);
        }
        Ok(())
    }

    /// The branch of TCB. B is read after the move: the Executive's loader stores its own target.
    #[inline]
    pub(super) fn branch_by_b(&mut self, at: Address) -> Executed {
        self.next = Instruction::new(self.memory.read(at)?).target(Field::B);
        Ok(())
    }

    pub(super) fn test_bits(&mut self, instruction: Instruction, all_on: bool) -> Executed {
        let [tested] = self.memory.read(instruction.address(Field::C))?;
        let are_on = tested & instruction.n() == instruction.n();
        self.spend(1);
        self.branch_if(are_on == all_on, instruction)
    }

    /// Gives the bits that N selects the values that they have in `pattern`.
    pub(super) fn set_bits(&mut self, instruction: Instruction, pattern: u8) -> Executed {
        let at = instruction.address(Field::C);
        let [old] = self.memory.read(at)?;
        self.memory.store(at, &[old & !instruction.n() | pattern])?;
        self.spend(2);
        Ok(())
    }

    pub(super) fn test_switch(&mut self, instruction: Instruction) -> Executed {
        let index = units::index(instruction.number());
        let is_down = *self.switches.get(index).ok_or(Cause::NoSuchInstruction)?;
        self.branch_if(is_down, instruction)
    }
}
