//! What a program declares of a file: its type, and the layout of its records.

use super::Routes;

/// A file's type (Handbook, "File Parameter Block"). For input, cards and tapes are alike: the
/// file is sought by its label on every unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Punch = 0,
    Printer = 1,
    Tape = 2,
    BackupTape = 6,
    PaperTape = 7,
    UnlabelledTape = 9,
    RandomDisk = 10,
    Console = 11,
    SerialDisk = 12,
    UpdateDisk = 13,
    /// Messages to and from any station, each behind a status word.
    Datacom = 14,
    Backup = 15,
    AnyBackup = 16,
    PrinterOrBackup = 17,
    PrinterOrAnyBackup = 18,
    Remote = 19,
}

impl Kind {
    pub fn from_type(number: u8) -> Self {
        match number {
            0 | 20..=25 => Self::Punch,
            1 => Self::Printer,
            4 | 18 => Self::PrinterOrAnyBackup,
            17 => Self::PrinterOrBackup,
            5 | 9 => Self::UnlabelledTape,
            6 => Self::BackupTape,
            15 => Self::Backup,
            16 => Self::AnyBackup,
            7 | 8 => Self::PaperTape,
            10 | 26 => Self::RandomDisk,
            11 => Self::Console,
            12 => Self::SerialDisk,
            13 => Self::UpdateDisk,
            14 => Self::Datacom,
            19 => Self::Remote,
            _ => Self::Tape,
        }
    }

    pub fn is_printer(self) -> bool {
        Routes::of(self).is_some()
    }

    pub fn is_disk(self) -> bool {
        matches!(self, Self::RandomDisk | Self::SerialDisk | Self::UpdateDisk)
    }
}

/// What a file declaration says of the records.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub buffers: usize,
    pub record_words: usize,
    pub block_words: usize,
    /// On tape, each record has a word before it that gives its length.
    pub variable: bool,
    /// On tape, BCL with even parity.
    pub alpha: bool,
    /// A disk file declared with rows is a new one.
    pub rows: usize,
    pub records_per_row: u64,
    pub save_days: u32,
    /// Declared with a record size of 0, so that the directory gives both sizes.
    pub takes_sizes: bool,
}

impl Layout {
    pub fn unblocked(record_words: usize) -> Self {
        Self {
            buffers: 2,
            record_words,
            block_words: record_words,
            ..Self::default()
        }
    }
}
