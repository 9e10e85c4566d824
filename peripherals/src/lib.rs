//! The equipment that every machine shares, and the simulated clock.
//!
//! Three things are kept apart. A *medium* is a card, a tape, a disk or paper. A *drive* moves a
//! medium at a rated speed. A *file format* ([`formats`]) turns a medium into bytes and back.
//! Holes, frames and sectors are the currency: nothing here knows a word size or a machine.
//!
//! A drive is told the time and answers when it will have finished. The medium changes at once;
//! the caller withholds the result from the program until then. Work given to a busy drive starts
//! when the drive is free.

pub mod burroughs;
mod code;
mod drives;
pub mod formats;
pub mod keypunch;
mod media;
mod time;

pub use code::CardCode;
pub use drives::disk::{DiskDrive, DiskSpeed};
pub use drives::paper_tape::PaperTapeDrive;
pub use drives::printer::{CarriageTape, Printer, PrinterSpeed};
pub use drives::punch::CardPunch;
pub use drives::reader::CardReader;
pub use drives::tape::{TapeDrive, TapeError, TapeRead, TapeSpeed};
pub use drives::teletype::{Cue, Keying, Teletype};
pub use drives::typewriter::{ConsoleLine, Speaker, Typewriter};
pub use media::card::{COLUMNS, Card, Feed, Holes, Origin};
pub use media::disk::{Disk, NoSuchSector};
pub use media::fault::{Access, Fault, FaultKind};
pub use media::paper::Paper;
pub use media::tape::{Block, Parity, Record, Reel, Tape};
pub use time::Time;
