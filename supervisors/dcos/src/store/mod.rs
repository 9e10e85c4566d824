//! Files in the DCOS record format, on the disk or on the 7040's tapes.

mod block;
mod disk;
mod file;
mod record;
mod tapes;

pub use disk::Spool;
pub use file::{File, WriteError};
pub use record::{Entry, Mode, Record};
pub use tapes::{Mount, Purpose, Tapes};

/// The longest record that fits in one block, which is all that the background utilities take.
pub const LONGEST_BLOCKED: usize = block::DATA_WORDS - 1;
