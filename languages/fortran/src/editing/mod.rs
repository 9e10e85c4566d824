//! Between values and the text of records. Nothing here reads or writes a device: a [`Writer`]
//! collects lines, and a [`Reader`] stops with [`Stop::NeedsRecord`] and is then asked again.

mod cursor;
mod field;
mod format;
mod free;
mod namelist;
mod numeral;
mod reader;
mod writer;

pub use format::{Format, FormatError};
pub use namelist::{Assignment, Member, NamelistReader, write_namelist};
pub use reader::Reader;
pub use writer::Writer;

/// Why a transfer cannot go on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    /// Supply the next record, and repeat the call.
    #[error("another record is needed")]
    NeedsRecord,
    /// In the record that was supplied last.
    #[error("{problem}")]
    BadData {
        /// From 1.
        column: usize,
        width: usize,
        problem: String,
    },
    #[error("the FORMAT has no field for the next item of the list")]
    NoField,
    #[error("the FORMAT makes a record longer than {0} characters")]
    TooLong(usize),
    #[error("the FORMAT repeats too often without taking an item")]
    Endless,
}
