//! The standard DCOS record: 460 words, of which two identify it and 458 hold logical records,
//! each behind a control word. docs/ibm7090.md gives the layout; users' tapes depend on it.

use std::mem;

use simrun_ibm7090::{Word, character};
use simrun_peripherals::{self as peripherals, Tape};

use super::{Entry, Mode, Record};

pub const BLOCK_WORDS: usize = 460;
const IDENTIFIER_WORDS: usize = 2;
pub const DATA_WORDS: usize = BLOCK_WORDS - IDENTIFIER_WORDS;
/// `DCOS01` in BCD.
const SIGNATURE: Word = Word::new(0o242346620001);

// The decrement of a control word. Its address is the number of words that follow.
const KIND: u16 = 0o3;
const BCD: u16 = 0o1;
const BINARY: u16 = 0o2;
const MARK: u16 = 0o3;
const GOES_ON: u16 = 0o10;
const CONTINUATION: u16 = 0o20;
const REDUNDANT: u16 = 0o40;

/// An entry, or as much of it as lies in one block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub entry: Entry,
    pub goes_on: bool,
    pub is_continuation: bool,
}

impl Piece {
    fn words(&self) -> &[Word] {
        match &self.entry {
            Entry::Record(record) => &record.words,
            Entry::Mark => &[],
        }
    }

    fn control_word(&self) -> Word {
        let flag = |is_set, flag| if is_set { flag } else { 0 };
        let kind = match &self.entry {
            Entry::Mark => MARK,
            Entry::Record(record) => match record.mode {
                Mode::Bcd => BCD | flag(record.redundant, REDUNDANT),
                Mode::Binary => BINARY | flag(record.redundant, REDUNDANT),
            },
        };
        let flags = kind | flag(self.goes_on, GOES_ON) | flag(self.is_continuation, CONTINUATION);
        Word::from_fields(0, self.words().len() as u16, 0, flags)
    }

    /// The first piece in some words, and the words after it.
    fn decode(words: &[Word]) -> Option<(Self, &[Word])> {
        let (control, rest) = words.split_first()?;
        let (own, rest) = rest.split_at_checked(control.address().into())?;
        let flags = control.decrement();
        let record = |mode| Record {
            redundant: flags & REDUNDANT != 0,
            ..Record::new(own.to_vec(), mode)
        };
        let entry = match flags & KIND {
            BCD => record(Mode::Bcd).into(),
            BINARY => record(Mode::Binary).into(),
            MARK => Entry::Mark,
            _ => return None,
        };
        let piece = Self {
            entry,
            goes_on: flags & GOES_ON != 0,
            is_continuation: flags & CONTINUATION != 0,
        };
        Some((piece, rest))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub pieces: Vec<Piece>,
}

impl Block {
    /// Adds an entry, and gives back the blocks that it has filled. Only a record that is too long
    /// for any block is split.
    pub fn append(&mut self, entry: Entry) -> Vec<Self> {
        let mut filled = Vec::new();
        for piece in split(entry) {
            let used: usize = self.pieces.iter().map(|p| 1 + p.words().len()).sum();
            if used + 1 + piece.words().len() > DATA_WORDS {
                filled.push(mem::take(self));
            }
            self.pieces.push(piece);
        }
        filled
    }

    /// The physical record, for a place in its file that is counted from 0.
    pub fn encode(&self, number: usize) -> Record {
        let mut words = vec![SIGNATURE, Word::new(number as u64 + 1)];
        for piece in &self.pieces {
            words.push(piece.control_word());
            words.extend(piece.words());
        }
        words.resize(BLOCK_WORDS, Word::ZERO);
        Record::new(words, Mode::Binary)
    }

    /// `None` if the characters are not a DCOS record.
    pub fn decode(characters: &[u8]) -> Option<Self> {
        let words = character::pack(characters, 0);
        if words.len() != BLOCK_WORDS || words[0] != SIGNATURE {
            return None;
        }
        let mut block = Self::default();
        let mut rest = &words[IDENTIFIER_WORDS..];
        while let Some((piece, after)) = Piece::decode(rest) {
            block.pieces.push(piece);
            rest = after;
        }
        Some(block)
    }
}

fn split(entry: Entry) -> Vec<Piece> {
    let longest = DATA_WORDS - 1;
    match entry {
        Entry::Record(record) if record.words.len() > longest => {
            let count = record.words.len().div_ceil(longest);
            let piece = |(index, words): (usize, &[Word])| Piece {
                entry: Entry::Record(Record {
                    words: words.to_vec(),
                    ..record
                }),
                goes_on: index + 1 < count,
                is_continuation: index > 0,
            };
            record
                .words
                .chunks(longest)
                .enumerate()
                .map(piece)
                .collect()
        }
        entry => vec![Piece {
            entry,
            goes_on: false,
            is_continuation: false,
        }],
    }
}

/// Whether a tape is blank or begins with a DCOS record.
pub fn is_blocked(tape: &Tape) -> bool {
    match tape.blocks().first() {
        Some(peripherals::Block::Record(record)) => Block::decode(&record.characters()).is_some(),
        Some(peripherals::Block::Mark) => false,
        None => true,
    }
}

/// The stand-alone Tape Blocker: a copy of a whole tape in the DCOS format.
pub fn block_whole(tape: &Tape) -> Tape {
    let mut last = Block::default();
    let mut blocks = Vec::new();
    for block in tape.blocks() {
        blocks.extend(last.append(match block {
            peripherals::Block::Record(record) => Record::of_tape(record).into(),
            peripherals::Block::Mark => Entry::Mark,
        }));
    }
    blocks.push(last);
    let records = blocks.iter().enumerate();
    let records = records.map(|(number, block)| block.encode(number).on_tape());
    Tape::new(records.map(peripherals::Block::Record).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_has_the_documented_layout() {
        let mut block = Block::default();
        block.append(Record::of_text("A").into());
        block.append(Entry::Mark);
        let record = block.encode(4);
        let head: Vec<_> = record.words[..6].iter().map(|word| word.bits()).collect();
        let expected = [0o242346620001, 5, 0o1000001, 0o216060606060, 0o3000000, 0];
        assert_eq!((head, record.words.len()), (expected.to_vec(), 460));
        assert_eq!(Block::decode(&record.characters()), Some(block));
    }

    #[test]
    fn thirty_cards_fill_a_block_and_only_a_longer_record_than_457_words_is_split() {
        let filled = |words: usize, count: usize| {
            let mut block = Block::default();
            let record = Record::new(vec![Word::ONES; words], Mode::Bcd);
            let filled = (0..count).map(|_| block.append(record.clone().into()).len());
            filled.sum::<usize>()
        };
        assert_eq!([filled(14, 30), filled(14, 31)], [0, 1]);
        assert_eq!([filled(457, 1), filled(458, 1)], [0, 1]);
    }
}
