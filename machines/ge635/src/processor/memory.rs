//! Memory as the running program sees it: all of it, or what the base address register allows.

use super::modify::Operand;
use super::{BaseRegister, Fault, Outcome, Processor, Stop};
use crate::Word;

/// As many words as an address can name.
pub const LARGEST_MEMORY: usize = 1 << 18;

#[derive(Clone)]
pub(super) struct Memory {
    /// Always the largest, so that the host need not check an address again.
    words: Box<[Word; LARGEST_MEMORY]>,
    installed: u32,
    /// `None` in master mode.
    bound: Option<u32>,
    base: u32,
    /// The first relative address that faults.
    limit: u32,
}

impl Memory {
    pub fn new(words: usize) -> Self {
        let cleared = vec![Word::ZERO; LARGEST_MEMORY].try_into();
        Self {
            words: cleared.expect("the lengths agree"),
            installed: words.min(LARGEST_MEMORY) as u32,
            bound: Some(0),
            base: 0,
            limit: 0,
        }
    }

    pub fn installed(&self) -> &[Word] {
        &self.words[..self.installed as usize]
    }

    pub fn installed_mut(&mut self) -> &mut [Word] {
        &mut self.words[..self.installed as usize]
    }

    pub fn open_all(&mut self) {
        (self.bound, self.base, self.limit) = (None, 0, self.installed);
    }

    pub fn is_all_open(&self) -> bool {
        self.bound.is_none()
    }

    pub fn confine(&mut self, bar: BaseRegister) {
        let limit = bar.words().min(self.installed.saturating_sub(bar.base()));
        (self.bound, self.base, self.limit) = (Some(bar.words()), bar.base(), limit);
    }

    #[inline(always)]
    pub fn read(&mut self, address: u32) -> Outcome<Word> {
        self.cell(address).copied()
    }

    #[inline(always)]
    pub fn cell(&mut self, address: u32) -> Outcome<&mut Word> {
        if address >= self.limit {
            return Err(self.beyond_limit(address));
        }
        Ok(&mut self.words[(self.base + address) as usize % LARGEST_MEMORY])
    }

    #[cold]
    fn beyond_limit(&self, address: u32) -> Stop {
        match self.bound {
            Some(bound) if address >= bound => Fault::Memory.into(),
            _ => Fault::OperationNotComplete.into(),
        }
    }
}

impl Processor {
    #[inline(always)]
    pub(super) fn read(&mut self, operand: Operand) -> Outcome<Word> {
        match operand {
            Operand::Storage(address) => self.memory.read(address),
            Operand::Upper(value) => Ok(Word::from_halves(value, 0)),
            Operand::Lower(value) => Ok(Word::from_halves(0, value)),
            Operand::Character(at) => Ok(at.take(self.memory.read(at.address())?)),
            Operand::Link(address) => Ok(self.memory.read(address)?.with_upper(0)),
        }
    }

    /// The low bit of the address is ignored.
    #[inline(always)]
    pub(super) fn read_pair(&mut self, operand: Operand) -> Outcome<[Word; 2]> {
        let (address, kept) = match operand {
            Operand::Link(address) => (address, Word::ONES.with_upper(0)),
            _ => (operand.address()?, Word::ONES),
        };
        Ok([
            self.memory.read(address & !1)? & kept,
            self.memory.read(address | 1)?,
        ])
    }

    #[inline(always)]
    pub(super) fn write(&mut self, operand: Operand, word: Word) -> Outcome {
        if let Operand::Character(at) = operand {
            let cell = self.memory.cell(at.address())?;
            *cell = at.put(*cell, word);
        } else {
            *self.cell(operand)? = word;
        }
        Ok(())
    }

    pub(super) fn write_pair(&mut self, operand: Operand, pair: [Word; 2]) -> Outcome {
        let address = operand.address()?;
        *self.memory.cell(address & !1)? = pair[0];
        *self.memory.cell(address | 1)? = pair[1];
        Ok(())
    }

    /// A word that is to be changed where it lies.
    #[inline(always)]
    pub(super) fn cell(&mut self, operand: Operand) -> Outcome<&mut Word> {
        self.memory.cell(operand.address()?)
    }
}
