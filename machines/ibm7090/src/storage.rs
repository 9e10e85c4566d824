//! Core storage.

use std::fmt;
use std::ops::{Index, IndexMut};

use crate::{CORE_WORDS, Word};

/// 32,768 words, indexed by address. Addresses wrap around.
#[derive(Clone, PartialEq, Eq)]
pub struct Core(Box<[Word; CORE_WORDS]>);

impl Core {
    pub fn words(&self) -> &[Word; CORE_WORDS] {
        &self.0
    }

    pub fn words_mut(&mut self) -> &mut [Word; CORE_WORDS] {
        &mut self.0
    }

    /// Stores words at consecutive addresses.
    pub fn load(&mut self, origin: u16, words: &[Word]) {
        for (offset, &word) in words.iter().enumerate() {
            self[origin.wrapping_add(offset as u16)] = word;
        }
    }
}

impl Default for Core {
    fn default() -> Self {
        Self(Box::new([Word::ZERO; CORE_WORDS]))
    }
}

impl Index<u16> for Core {
    type Output = Word;

    #[inline]
    fn index(&self, address: u16) -> &Word {
        &self.0[usize::from(address) % CORE_WORDS]
    }
}

impl IndexMut<u16> for Core {
    #[inline]
    fn index_mut(&mut self, address: u16) -> &mut Word {
        &mut self.0[usize::from(address) % CORE_WORDS]
    }
}

/// The words that are not zero.
impl fmt::Debug for Core {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let used = self
            .0
            .iter()
            .enumerate()
            .filter(|(_, word)| **word != Word::ZERO);
        let entries = used.map(|(address, word)| (format!("{address:05o}"), word));
        formatter.debug_map().entries(entries).finish()
    }
}
