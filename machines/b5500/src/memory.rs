//! Core memory.

use std::fmt;
use std::ops::{Index, IndexMut};

use crate::Word;

/// Addresses have 15 bits and wrap round.
pub(crate) const ADDRESS_MASK: u16 = 0o77777;

/// The address `words` after `base`.
#[inline(always)]
pub(crate) const fn after(base: u16, words: u16) -> u16 {
    base.wrapping_add(words) & ADDRESS_MASK
}

/// The address `words` before `base`.
#[inline(always)]
pub(crate) const fn before(base: u16, words: u16) -> u16 {
    base.wrapping_sub(words) & ADDRESS_MASK
}

/// One to eight modules of core, from address 0 up.
///
/// Indexing takes the low 15 bits of an address and never fails. It is the processor and the
/// channels that refuse an address beyond the last module.
#[derive(Clone, PartialEq, Eq)]
pub struct Memory {
    words: Box<[Word; Memory::MAX_WORDS]>,
    size: u16,
}

impl Memory {
    pub const MODULE_WORDS: usize = 4096;
    pub const MAX_MODULES: usize = 8;
    pub const MAX_WORDS: usize = Memory::MAX_MODULES * Memory::MODULE_WORDS;

    /// Cleared memory. The number of modules is brought within 1 to 8.
    pub fn new(modules: usize) -> Memory {
        Memory {
            words: Box::new([Word::ZERO; Memory::MAX_WORDS]),
            size: (modules.clamp(1, Memory::MAX_MODULES) * Memory::MODULE_WORDS) as u16,
        }
    }

    /// The number of words installed.
    #[inline(always)]
    pub fn size(&self) -> u16 {
        self.size
    }

    /// The installed words.
    pub fn words(&self) -> &[Word] {
        &self.words[..usize::from(self.size)]
    }

    pub fn words_mut(&mut self) -> &mut [Word] {
        &mut self.words[..usize::from(self.size)]
    }

    /// `length` words from `address` on, if they are all installed.
    pub fn slice(&self, address: u16, length: usize) -> Option<&[Word]> {
        self.words().get(usize::from(address)..)?.get(..length)
    }

    pub fn slice_mut(&mut self, address: u16, length: usize) -> Option<&mut [Word]> {
        self.words_mut()
            .get_mut(usize::from(address)..)?
            .get_mut(..length)
    }

    /// Stores `words` from `address` on.
    pub fn load(&mut self, address: u16, words: &[Word]) {
        for (offset, &word) in words.iter().enumerate() {
            self[after(address, offset as u16)] = word;
        }
    }
}

impl Index<u16> for Memory {
    type Output = Word;

    #[inline(always)]
    fn index(&self, address: u16) -> &Word {
        &self.words[usize::from(address & ADDRESS_MASK)]
    }
}

impl IndexMut<u16> for Memory {
    #[inline(always)]
    fn index_mut(&mut self, address: u16) -> &mut Word {
        &mut self.words[usize::from(address & ADDRESS_MASK)]
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Memory({} words)", self.size)
    }
}
