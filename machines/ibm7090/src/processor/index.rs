//! The index registers and the instructions that work on them.

use std::fmt;

use super::Processor;
use crate::arithmetic::Accumulator;
use crate::{ADDRESS_MASK, Word};

/// The registers that every model has. Each has one bit of the tag.
const BASIC: [u8; 3] = [1, 2, 4];
/// Sets of tags, a bit for each.
const MULTIPLE_TAGS: u8 = 1 << 3 | 1 << 5 | 1 << 6 | 1 << 7;
const NO_TAGS: u8 = 0;

/// In multiple tag mode a tag of several bits reads the OR of those registers and loads them all.
/// Only a 7094 can leave that mode, and then has seven registers. Tag 0 reads zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IndexRegisters {
    values: [u16; 8],
    /// The tags that name more than one register.
    multiple: u8,
}

impl Default for IndexRegisters {
    fn default() -> Self {
        Self {
            values: [0; 8],
            multiple: MULTIPLE_TAGS,
        }
    }
}

impl IndexRegisters {
    #[inline(always)]
    pub fn get(&self, tag: u8) -> u16 {
        if self.is_multiple(tag) {
            std::hint::cold_path();
            return BASIC
                .iter()
                .fold(0, |value, bit| value | self.values[usize::from(tag & bit)]);
        }
        self.values[usize::from(tag & 7)]
    }

    #[inline]
    pub fn set(&mut self, tag: u8, value: u16) {
        let value = value & ADDRESS_MASK;
        if self.is_multiple(tag) {
            std::hint::cold_path();
            BASIC
                .iter()
                .for_each(|bit| self.values[usize::from(tag & bit)] = value);
        } else {
            self.values[usize::from(tag & 7)] = value;
        }
        self.values[0] = 0;
    }

    pub fn multiple_tag_mode(&self) -> bool {
        self.multiple != NO_TAGS
    }

    pub fn set_multiple_tag_mode(&mut self, on: bool) {
        self.multiple = if on { MULTIPLE_TAGS } else { NO_TAGS };
    }

    #[inline]
    fn is_multiple(&self, tag: u8) -> bool {
        u32::from(self.multiple) >> (tag & 7) & 1 != 0
    }
}

/// The registers in use, in octal.
impl fmt::Display for IndexRegisters {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let tags = (1..=7).filter(|&tag| !self.is_multiple(tag));
        let values: Vec<_> = tags.map(|tag| format!("{:05o}", self.get(tag))).collect();
        formatter.write_str(&values.join(" "))
    }
}

impl Processor {
    /// The operand of an instruction whose tag names the register to load.
    #[inline]
    pub(super) fn unindexed(&self, word: Word) -> Word {
        self.core[word.address() & self.address_mask]
    }

    #[inline]
    pub(super) fn load_index(&mut self, word: Word, value: u16) {
        self.index.set(word.tag(), value & self.address_mask);
    }

    /// Registers that are read out together are all left holding their OR.
    #[inline]
    fn read_out_index(&mut self, word: Word) -> u16 {
        let value = self.index.get(word.tag());
        if self.index.is_multiple(word.tag()) {
            self.index.set(word.tag(), value);
        }
        value
    }

    #[inline]
    pub(super) fn store_index(
        &mut self,
        word: Word,
        form: impl FnOnce(u16) -> u16,
        insert: impl FnOnce(Word, u16) -> Word,
    ) {
        let value = form(self.read_out_index(word)) & self.address_mask;
        let address = word.address() & self.address_mask;
        self.core[address] = insert(self.core[address], value);
    }

    #[inline]
    pub(super) fn place_index(
        &mut self,
        word: Word,
        form: impl FnOnce(u16) -> u16,
        insert: impl FnOnce(Word, u16) -> Word,
    ) {
        let value = form(self.read_out_index(word)) & self.address_mask;
        self.ac = Accumulator::from_logical(insert(Word::ZERO, value));
    }

    #[inline]
    pub(super) fn index_is_high(&self, word: Word) -> bool {
        self.index.get(word.tag()) & self.address_mask > word.decrement() & self.address_mask
    }

    #[inline]
    pub(super) fn transfer_and_set_index(&mut self, word: Word, next: u16) -> u16 {
        self.load_index(word, self.before(next).wrapping_neg());
        self.transfer_to(true, word.address(), next)
    }

    #[inline]
    pub(super) fn transfer_with_index_incremented(&mut self, word: Word, next: u16) -> u16 {
        self.load_index(word, self.index.get(word.tag()) + word.decrement());
        self.transfer_to(true, word.address(), next)
    }

    /// TIX and TNX: takes the decrement from the register if that leaves more than zero.
    #[inline]
    pub(super) fn count_down(&mut self, transfer_if_high: bool, word: Word, next: u16) -> u16 {
        let is_high = self.index_is_high(word);
        if is_high {
            self.load_index(
                word,
                self.index.get(word.tag()).wrapping_sub(word.decrement()),
            );
        }
        self.transfer_to(is_high == transfer_if_high, word.address(), next)
    }
}
