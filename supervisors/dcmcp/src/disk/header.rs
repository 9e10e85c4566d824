//! The file header (Handbook, "Disk Directory").

use std::ops::Range;

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};
use simrun_b5500::object::SEGMENT_WORDS;

use crate::name::Name;

pub const MAX_ROWS: usize = 20;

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
    pub save_days: u32,
    /// YYDDD.
    pub created: u32,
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
            self.user.map_or(Word::ZERO, Name::to_word),
            digits(format!("{:03}{:05}", self.save_days, self.created)),
            digits(format!("{:05}0", self.created)),
            Word::ZERO,
            Word::ZERO,
            // The number of the last record.
            Word::from_integer(self.records as i64 - 1),
            Word::new(self.records_per_row),
            Word::new(self.rows.len() as u64),
        ];
        words.extend(self.rows.iter().copied().map(Word::new));
        words.resize(SEGMENT_WORDS, Word::ZERO);
        words
    }

    /// `None` for a segment that is no header.
    pub fn from_words(words: &[Word]) -> Option<Self> {
        let blocking = Blocking {
            record_words: words[0].field(0, 15),
            block_words: words[0].field(15, 15),
        };
        let dates = words[3].characters();
        let header = Self {
            blocking,
            records_per_row: words[8].mantissa(),
            records: u64::try_from(words[7].signed_mantissa() + 1).ok()?,
            rows: words[10..]
                .get(..words[9].mantissa() as usize)?
                .iter()
                .map(|row| row.mantissa())
                .collect(),
            user: (words[2] != Word::ZERO).then(|| Name::from_word(words[2])),
            save_days: decode(&dates[..3]).parse().ok()?,
            created: decode(&dates[3..]).parse().ok()?,
        };
        let sound = (1..=blocking.block_words).contains(&blocking.record_words)
            && header.records_per_row > 0
            && header.row_segments() == words[1].mantissa();
        sound.then_some(header)
    }
}
