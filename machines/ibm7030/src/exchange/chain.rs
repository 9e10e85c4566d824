//! Control words, and how the exchange follows them through storage (the manual, pages 106
//! to 110).

use std::collections::HashSet;

use crate::storage::location;
use crate::{Bits, IndexWord, Storage, Word};

/// An operation that has moved this many words is taken to be chained in a ring, and is ended.
const MOST_WORDS: u32 = 1 << 20;

/// An area of storage, and what follows it. The count and refill lie as in an index word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ControlWord(pub Word);

impl ControlWord {
    pub const ADDRESS: Bits = Bits::span(0, 17);
    pub const READY: Bits = Bits::one(18);
    /// EPGK, UK, EE, EOP and CS.
    pub const STATUS: Bits = Bits::span(19, 23);
    pub const SUPPRESS_END: Bits = Bits::one(24);
    pub const CHAIN: Bits = Bits::one(25);
    pub const MULTIPLE: Bits = Bits::one(26);
    pub const SKIP: Bits = Bits::one(27);

    pub fn address(self) -> u32 {
        Self::ADDRESS.get(self.0) as u32
    }

    /// Zero stands for 2¹⁸.
    pub fn count(self) -> u32 {
        IndexWord(self.0).count()
    }

    pub fn refill(self) -> u32 {
        IndexWord(self.0).refill()
    }

    pub fn has(self, flag: Bits) -> bool {
        flag.is_set(self.0)
    }

    pub(super) fn moved_on(self, words: u32) -> Self {
        Self(Self::ADDRESS.put(self.0, (self.address() + words).into()))
    }
}

/// Each control word of a chain with its address, up to the last, or the first that comes again.
pub fn control_words(storage: &Storage, first: u32) -> Vec<(u32, ControlWord)> {
    let mut seen = HashSet::new();
    let at = |address| (address, ControlWord(storage.word(address)));
    let next =
        |&(_, word): &(u32, ControlWord)| word.has(ControlWord::CHAIN).then(|| at(word.refill()));
    let chain = std::iter::successors(Some(at(first)), next);
    chain
        .take_while(|&(address, _)| seen.insert(address))
        .collect()
}

/// The exchange was sent to a word that it may not use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProgramCheck;

/// A transfer in progress, one block after another.
#[derive(Clone, Copy, Debug, Default)]
pub struct Transfer {
    word: ControlWord,
    exhausted: bool,
    /// Initial program loading may use the maintenance word.
    loading: bool,
    moved: u32,
}

impl Transfer {
    pub fn new(word: ControlWord) -> Self {
        let status = ControlWord::READY.mask()
            | ControlWord::STATUS.mask()
            | ControlWord::SUPPRESS_END.mask();
        Self {
            word: ControlWord(word.0 & !status),
            ..Self::default()
        }
    }

    /// Reads one word into location 4, and takes that as its next control word.
    pub fn initial_load() -> Self {
        let word = ControlWord::ADDRESS.place(location::MAINTENANCE.into())
            | ControlWord::CHAIN.mask()
            | IndexWord::COUNT.place(1)
            | IndexWord::REFILL.place(location::MAINTENANCE.into());
        Self {
            loading: true,
            ..Self::new(ControlWord(word))
        }
    }

    /// The working copy.
    pub fn control_word(&self) -> ControlWord {
        self.word
    }

    /// Stores as much of a block as the control words take.
    pub fn scatter(&mut self, block: &[Word], storage: &mut Storage) -> Result<(), ProgramCheck> {
        for &word in block {
            let Some(address) = self.next_address(storage)? else {
                break;
            };
            if !self.word.has(ControlWord::SKIP) {
                storage.set_word(self.permitted(address, storage)?, word);
            }
        }
        Ok(())
    }

    /// Fetches words into a block until the unit has enough, or the control words end it.
    pub fn gather(
        &mut self,
        block: &mut Vec<Word>,
        storage: &Storage,
        is_full: impl Fn(&[Word]) -> bool,
    ) -> Result<(), ProgramCheck> {
        while !is_full(block) {
            let Some(address) = self.next_address(storage)? else {
                break;
            };
            block.push(storage.word(self.permitted(address, storage)?));
        }
        Ok(())
    }

    /// Whether another block follows the one that has just ended.
    pub fn goes_on(&self) -> bool {
        self.word.has(ControlWord::MULTIPLE)
            && (!self.exhausted || self.word.has(ControlWord::CHAIN))
    }

    /// Before each block after the first.
    pub fn restart(&mut self, storage: &Storage) -> Result<(), ProgramCheck> {
        if self.exhausted {
            self.chain(storage)
        } else {
            Ok(())
        }
    }

    /// `None` if nothing more of this block is wanted.
    fn next_address(&mut self, storage: &Storage) -> Result<Option<u32>, ProgramCheck> {
        if self.exhausted {
            if !self.word.has(ControlWord::CHAIN) || self.word.has(ControlWord::MULTIPLE) {
                return Ok(None);
            }
            self.chain(storage)?;
        }
        if self.moved == MOST_WORDS {
            return Err(ProgramCheck);
        }
        let address = self.word.address();
        let counted =
            IndexWord(self.word.moved_on(1).0).with_count(self.word.count().wrapping_sub(1));
        self.word = ControlWord(counted.0);
        self.exhausted = counted.count() == 0;
        self.moved += 1;
        Ok(Some(address))
    }

    fn chain(&mut self, storage: &Storage) -> Result<(), ProgramCheck> {
        let next = storage.word(self.permitted(self.word.refill(), storage)?);
        self.word = Self::new(ControlWord(next)).word;
        self.exhausted = false;
        Ok(())
    }

    fn permitted(&self, address: u32, storage: &Storage) -> Result<u32, ProgramCheck> {
        let is_first_load = self.loading && self.moved <= 1 && address == location::MAINTENANCE;
        if storage.is_main(address) || is_first_load {
            Ok(address)
        } else {
            Err(ProgramCheck)
        }
    }
}
