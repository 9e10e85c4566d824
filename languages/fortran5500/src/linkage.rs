//! What compiled code and the MCP's FORTRAN intrinsic agree on. `docs/b5500-object-code.md`
//! describes the calls.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use simrun_fortran::Target;
use simrun_fortran::runtime::{Marks, Routine};

use crate::B5500;

pub use crate::storage::{PRT_ROWS, SECOND_WORD};

pub const ROW_WORDS: usize = 512;
/// The fields of an [`Address`].
pub(crate) const ROW_FIELD: (u8, u8) = (29, 10);
pub(crate) const COLUMN_FIELD: (u8, u8) = (39, 9);
pub const LAST_UNIT: usize = 99;
/// In place of a routine's name: the call declares a file.
pub const DECLARE_FILE: u64 = 0;
pub(crate) const MARKS: Marks = Marks(".", "");

/// Names a word by the PRT cell that describes its row, and its place there. The rows of a long
/// array have consecutive cells, so its words have consecutive addresses.
#[derive(Clone, Copy, Debug)]
pub struct Address(pub i64);

impl Address {
    pub(crate) fn of_row(cell: u16) -> Self {
        Self(i64::from(cell) * ROW_WORDS as i64)
    }

    pub(crate) fn plus(self, words: i64) -> Self {
        Self(self.0 + words)
    }

    pub fn row(self) -> u16 {
        u16::try_from(self.0 / ROW_WORDS as i64).unwrap_or(u16::MAX)
    }

    pub fn column(self) -> usize {
        self.0 as usize % ROW_WORDS
    }
}

/// What a FILE card says, with zero for whatever it leaves to the MCP.
#[derive(Clone, Copy, Debug, Default)]
pub struct FileSizes {
    pub record_words: usize,
    /// Records in a block.
    pub blocking: usize,
    pub buffers: usize,
    /// That a new disk file has room for.
    pub records: usize,
    pub save_days: usize,
}

impl FileSizes {
    pub(crate) fn numbers(self) -> [usize; 5] {
        [
            self.record_words,
            self.blocking,
            self.buffers,
            self.records,
            self.save_days,
        ]
    }

    pub fn from_numbers([record_words, blocking, buffers, records, save_days]: [usize; 5]) -> Self {
        Self {
            record_words,
            blocking,
            buffers,
            records,
            save_days,
        }
    }
}

/// By which label equations know a unit.
pub fn file_name(unit: usize) -> String {
    format!("FILE{unit}")
}

/// Each routine under its name, which fits a word.
static ROUTINES: LazyLock<BTreeMap<u64, Routine>> = LazyLock::new(|| {
    let packed = |name: String| B5500.pack(&Vec::from_iter(name.chars()));
    MARKS
        .library()
        .map(|(name, routine)| (packed(name), routine))
        .collect()
});

pub(crate) fn name_of(wanted: Routine) -> u64 {
    let found = ROUTINES.iter().find(|&(_, &routine)| routine == wanted);
    *found.expect("every routine has a name").0
}

pub fn routine(name: u64) -> Option<Routine> {
    ROUTINES.get(&name).copied()
}
