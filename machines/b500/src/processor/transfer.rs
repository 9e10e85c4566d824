//! Moving, translating and packing characters.

use super::{B500, Executed};
use crate::character::{CODES, NUMERIC, ZONE};
use crate::instruction::Field;
use crate::{Instruction, OutsideCore};

const DIGIT_BITS: usize = 4;
const CHARACTER_BITS: usize = 6;

impl B500 {
    /// Characters move one at a time from the left, so a move to a little above its source
    /// repeats the first characters. The Executive clears areas that way.
    #[inline]
    pub(super) fn transfer(&mut self, instruction: Instruction) -> Executed {
        let (from, to, count) = self.transfer_fields(instruction)?;
        let core = self.memory.characters_mut();
        if from < to && to < from + count {
            for offset in 0..count {
                core[to + offset] = core[from + offset];
            }
        } else {
            core.copy_within(from..from + count, to);
        }
        self.spend(2 * count);
        Ok(())
    }

    pub(super) fn transfer_zones(&mut self, instruction: Instruction) -> Executed {
        let (from, to, count) = self.transfer_fields(instruction)?;
        let core = self.memory.characters_mut();
        for offset in 0..count {
            core[to + offset] = core[from + offset] & ZONE | core[to + offset] & NUMERIC;
        }
        self.spend(2 * count);
        Ok(())
    }

    /// Looks each character up in one of the tables at B, whose entries are `width` characters.
    pub(super) fn translate(
        &mut self,
        instruction: Instruction,
        table: usize,
        width: usize,
    ) -> Executed {
        let size = CODES * width;
        let tables = self
            .memory
            .field(instruction.address(Field::B), (table + 1) * size)?;
        let source = self
            .memory
            .field(instruction.address(Field::A), instruction.count())?;
        let entry =
            |&code: &u8| &tables[table * size + usize::from(code) % CODES * width..][..width];
        let result: Vec<u8> = source.iter().flat_map(entry).copied().collect();
        self.store_at_c(instruction, &result)
    }

    pub(super) fn compress(&mut self, instruction: Instruction) -> Executed {
        let count = instruction.address(Field::B).position();
        let digits = self.memory.field(instruction.address(Field::A), count)?;
        let packed = regroup(digits, DIGIT_BITS, CHARACTER_BITS);
        self.store_at_c(instruction, &packed)
    }

    pub(super) fn expand(&mut self, instruction: Instruction) -> Executed {
        let count = instruction.address(Field::B).position();
        let length = (count * DIGIT_BITS).div_ceil(CHARACTER_BITS);
        let packed = self.memory.field(instruction.address(Field::A), length)?;
        let digits = regroup(packed, CHARACTER_BITS, DIGIT_BITS);
        self.store_at_c(instruction, &digits[..count])
    }

    /// Stores a result whose every character took a read, a look-up and a store.
    pub(super) fn store_at_c(&mut self, instruction: Instruction, result: &[u8]) -> Executed {
        self.memory.store(instruction.address(Field::C), result)?;
        self.spend(3 * result.len());
        Ok(())
    }

    /// The positions of A and C and the count, once both fields are known to lie in core.
    #[inline(always)]
    fn transfer_fields(
        &self,
        instruction: Instruction,
    ) -> Result<(usize, usize, usize), OutsideCore> {
        let (from, to) = (instruction.address(Field::A), instruction.address(Field::C));
        let count = instruction.count();
        self.memory.field(from.max(to), count)?;
        Ok((from.position(), to.position(), count))
    }
}

/// Cuts the low `from` bits of each character into groups of `to`, filling the last with zeros.
fn regroup(characters: &[u8], from: usize, to: usize) -> Vec<u8> {
    let bit = |index: usize| {
        let code = characters.get(index / from).unwrap_or(&0);
        code >> (from - 1 - index % from) & 1
    };
    let group = |number: usize| {
        (number * to..(number + 1) * to).fold(0, |bits, index| bits << 1 | bit(index))
    };
    (0..(characters.len() * from).div_ceil(to))
        .map(group)
        .collect()
}
