//! The file header (Handbook, "Disk Directory").

use std::ops::Range;

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};
use simrun_b5500::object::SEGMENT_WORDS;

use super::Access;
use crate::name::Name;

pub const MAX_ROWS: usize = 20;
/// A bit of word 4. A header without it records a user but no security, and is a free file's.
const IS_GUARDED: u32 = 11;

/// Fields of word 3 of a header on a Mark XIII library tape, where all three are binary.
const TAPE_SAVE_DAYS: (u32, u32) = (2, 10);
const TAPE_ACCESSED: (u32, u32) = (12, 18);
const TAPE_CREATED: (u32, u32) = (30, 18);

/// How records lie in a disk file. Each block starts at a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocking {
    pub record_words: u64,
    pub block_words: u64,
}

impl Blocking {
    pub const SEGMENTS: Self = Self {
        record_words: SEGMENT_WORDS as u64,
        block_words: SEGMENT_WORDS as u64,
    };

    pub const CARDS: Self = Self {
        record_words: 10,
        ..Self::SEGMENTS
    };

    fn is_sound(self) -> bool {
        (1..=self.block_words).contains(&self.record_words)
    }

    pub fn records_per_block(self) -> u64 {
        self.block_words / self.record_words
    }

    pub fn segments_per_block(self) -> u64 {
        self.block_words.div_ceil(SEGMENT_WORDS as u64)
    }

    /// The segments that hold so many records.
    pub fn segments_for(self, records: u64) -> u64 {
        records.div_ceil(self.records_per_block()) * self.segments_per_block()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub blocking: Blocking,
    pub records_per_row: u64,
    pub records: u64,
    /// The address of each declared row; 0 until it is first written.
    pub rows: Vec<u64>,
    pub user: Option<Name>,
    pub access: Access,
    pub save_days: u32,
    /// YYDDD, like the next.
    pub created: u32,
    pub accessed: u32,
}

impl Header {
    /// An empty file with no disk yet.
    pub fn new(blocking: Blocking, records_per_row: u64, rows: usize) -> Self {
        Self {
            blocking,
            records_per_row,
            records: 0,
            rows: vec![0; rows],
            user: None,
            save_days: 0,
            created: 0,
            accessed: 0,
            access: Access::Free,
        }
    }

    pub fn row_segments(&self) -> u64 {
        self.blocking.segments_for(self.records_per_row)
    }

    /// The disk that the file occupies.
    pub fn extents(&self) -> impl Iterator<Item = Range<u64>> {
        let assigned = self.rows.iter().filter(|&&address| address != 0);
        assigned.map(|&address| address..address + self.row_segments())
    }

    pub fn to_words(&self) -> Vec<Word> {
        let blocking = self.blocking;
        let digits = |text: String| Word::from_characters(&encode(&text));
        let mut words = vec![
            Word::ZERO
                .with_field(0, 15, blocking.record_words)
                .with_field(15, 15, blocking.block_words)
                .with_field(30, 12, blocking.records_per_block())
                .with_field(42, 6, blocking.segments_per_block()),
            Word::new(self.row_segments()),
            Word::ZERO,
            digits(format!("{:03}{:05}", self.save_days, self.created)),
            digits(format!("{:05}0", self.accessed)).with_bit(IS_GUARDED, true),
            Word::ZERO,
            Word::ZERO,
            // The number of the last record.
            Word::from_integer(self.records as i64 - 1),
            Word::new(self.records_per_row),
            Word::new(self.rows.len() as u64),
        ];
        words.extend(self.rows.iter().copied().map(Word::new));
        words.resize(SEGMENT_WORDS, Word::ZERO);
        self.access.write(self.user, &mut words);
        words
    }

    /// As a library tape has it: words 1, 3, 4 and 8 differ from the handbook's.
    pub fn to_tape_words(&self) -> Vec<Word> {
        let mut words = self.to_words();
        let fields = [
            (TAPE_SAVE_DAYS, self.save_days),
            (TAPE_ACCESSED, self.accessed),
            (TAPE_CREATED, self.created),
        ];
        words[3] = Word::ZERO;
        for ((start, length), value) in fields {
            words[3] = words[3].with_field(start, length, value.into());
        }
        words[1] = Word::ZERO.with_field(6, 18, self.created.into());
        (words[4], words[8]) = (Word::ZERO, Word::new(self.row_segments()));
        words
    }

    /// With the segments that the tape has of each row. `None` for a block that is no header.
    pub fn from_tape_words(words: &[Word]) -> Option<(Self, u64)> {
        let rows = words.get(10..)?.get(..words[9].field(43, 5) as usize)?;
        let blocking = match (words[0].field(0, 15), words[0].field(15, 15)) {
            (0, 0) => Blocking::SEGMENTS,
            (record_words, block_words) => Blocking {
                record_words,
                block_words,
            },
        };
        if !blocking.is_sound() || rows.len() > MAX_ROWS {
            return None;
        }
        let field = |(start, length)| words[3].field(start, length) as u32;
        let ((access, user), segments) = (Access::read(words), words[8].field(24, 24));
        let header = Self {
            blocking,
            records_per_row: segments / blocking.segments_per_block()
                * blocking.records_per_block(),
            records: u64::try_from(words[7].signed_mantissa() + 1).ok()?,
            rows: rows.iter().map(|row| row.mantissa()).collect(),
            user,
            access,
            save_days: field(TAPE_SAVE_DAYS).min(999),
            created: field(TAPE_CREATED) % 100_000,
            accessed: field(TAPE_ACCESSED) % 100_000,
        };
        (header.records_per_row > 0).then_some((header, segments))
    }

    /// `None` for a segment that is no header.
    pub fn from_words(words: &[Word]) -> Option<Self> {
        let blocking = Blocking {
            record_words: words[0].field(0, 15),
            block_words: words[0].field(15, 15),
        };
        let dates = words[3].characters();
        let (access, user) = Access::read(words);
        let header = Self {
            blocking,
            records_per_row: words[8].mantissa(),
            records: u64::try_from(words[7].signed_mantissa() + 1).ok()?,
            rows: words[10..]
                .get(..words[9].mantissa() as usize)?
                .iter()
                .map(|row| row.mantissa())
                .collect(),
            user,
            access: if words[4].bit(IS_GUARDED) {
                access
            } else {
                Access::Free
            },
            accessed: decode(&words[4].characters()[2..7]).parse().ok()?,
            save_days: decode(&dates[..3]).parse().ok()?,
            created: decode(&dates[3..]).parse().ok()?,
        };
        let sound = blocking.is_sound()
            && header.records_per_row > 0
            && header.row_segments() == words[1].mantissa();
        sound.then_some(header)
    }
}
