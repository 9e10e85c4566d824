//! Loads and stores.

use super::modify::Operand;
use super::{Indicators, Outcome, Processor};
use crate::Word;
use crate::word::WORD_BITS;

const BLOCK_WORDS: u32 = 8;

/// A register that takes part in single-word operations.
///
/// An index register behaves as the upper half of a word, and meets only the upper half of its
/// operand. So one routine serves all three kinds, carry and overflow included.
#[derive(Clone, Copy)]
pub(super) enum Register {
    A,
    Q,
    X(usize),
}

impl Register {
    /// The part of a word that the register meets.
    #[inline(always)]
    pub fn part_of(self, word: Word) -> Word {
        match self {
            Self::X(_) => word.with_lower(0),
            _ => word,
        }
    }

    /// A word of storage with that part replaced.
    #[inline(always)]
    pub fn put_into(self, word: Word, part: Word) -> Word {
        match self {
            Self::X(_) => word.with_upper(part.upper()),
            _ => part,
        }
    }
}

impl Processor {
    #[inline(always)]
    pub(super) fn get(&self, register: Register) -> Word {
        match register {
            Register::A => self.registers.a,
            Register::Q => self.registers.q,
            Register::X(number) => Word::from_halves(self.registers.x[number], 0),
        }
    }

    /// Also sets the zero and negative indicators.
    #[inline(always)]
    pub(super) fn set(&mut self, register: Register, word: Word) -> Outcome {
        let word = self.tested(register.part_of(word));
        match register {
            Register::A => self.registers.a = word,
            Register::Q => self.registers.q = word,
            Register::X(number) => self.registers.x[number] = word.upper(),
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn set_pair(&mut self, pair: [Word; 2]) -> Outcome {
        [self.registers.a, self.registers.q] = self.tested_pair(pair);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn read_for(&mut self, register: Register, operand: Operand) -> Outcome<Word> {
        Ok(register.part_of(self.read(operand)?))
    }

    #[inline(always)]
    pub(super) fn load(&mut self, register: Register, operand: Operand) -> Outcome {
        let word = self.read(operand)?;
        self.set(register, word)
    }

    #[inline(always)]
    pub(super) fn load_lower(&mut self, register: Register, operand: Operand) -> Outcome {
        let word = self.read(operand)?;
        self.set(register, Word::from_halves(word.lower(), 0))
    }

    #[inline(always)]
    pub(super) fn load_pair(&mut self, operand: Operand) -> Outcome {
        let pair = self.read_pair(operand)?;
        self.set_pair(pair)
    }

    #[inline(always)]
    pub(super) fn load_address(&mut self, register: Register, operand: Operand) -> Outcome {
        self.set(register, Word::from_halves(operand.address()?, 0))
    }

    /// LDI cannot change the mode.
    pub(super) fn load_indicators(&mut self, operand: Operand) -> Outcome {
        self.registers.indicators = Indicators {
            master: self.registers.indicators.master,
            ..Indicators::from_word(self.read(operand)?)
        };
        Ok(())
    }

    pub(super) fn load_registers(&mut self, operand: Operand) -> Outcome {
        let mut block = [Word::ZERO; BLOCK_WORDS as usize];
        for (address, word) in (block_start(operand)?..).zip(&mut block) {
            *word = self.memory.read(address)?;
        }
        self.registers.load_block(block);
        Ok(())
    }

    pub(super) fn store_registers(&mut self, operand: Operand) -> Outcome {
        for (address, word) in (block_start(operand)?..).zip(self.registers.block(self.timer())) {
            *self.memory.cell(address)? = word;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn store_upper(&mut self, operand: Operand, half: u32) -> Outcome {
        let cell = self.cell(operand)?;
        *cell = cell.with_upper(half);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn store_lower(&mut self, operand: Operand, half: u32) -> Outcome {
        let cell = self.cell(operand)?;
        *cell = cell.with_lower(half);
        Ok(())
    }

    /// STCA and STBA: bit 30 of the instruction selects the first character, and so on.
    pub(super) fn store_selected(
        &mut self,
        instruction: Word,
        source: Word,
        width: u32,
    ) -> Outcome {
        const FIRST_SELECTOR: u32 = 30;
        let cell = self.memory.cell(instruction.upper())?;
        for position in 0..WORD_BITS / width {
            if instruction.bit(FIRST_SELECTOR + position) {
                let first = position * width;
                *cell = cell.with_field(first, width, source.field(first, width));
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn store_indicators(&mut self, operand: Operand) -> Outcome {
        let mut indicators = self.registers.indicators;
        let (tallied_at, runout) = self.runout_before;
        if tallied_at == self.instructions {
            indicators.tally_runout = runout;
        }
        self.store_lower(operand, indicators.bits())
    }

    /// STC1.
    pub(super) fn store_counter(&mut self, operand: Operand) -> Outcome {
        self.store_indicators(operand)?;
        self.store_upper(operand, self.registers.ic)
    }
}

fn block_start(operand: Operand) -> Outcome<u32> {
    Ok(operand.address()? / BLOCK_WORDS * BLOCK_WORDS)
}
