//! Input and output: the descriptors that ask for a transfer and report on it, the units, and what
//! a channel does with each kind of unit.

mod descriptor;
mod disk;
mod tape;
mod transfer;
mod unit;
mod unit_record;
mod units;

pub use descriptor::{Carriage, IoDescriptor, ResultDescriptor};
pub use disk::{SEGMENTS_PER_UNIT, disk_address};
pub(crate) use transfer::Transfer;
pub use unit::Unit;
pub use units::Units;

/// The number of I/O channels.
pub const CHANNELS: usize = 4;

/// The cell in which a channel, from 0 to 3, leaves its result descriptor.
pub const fn result_cell(channel: u8) -> u16 {
    0o14 + channel as u16
}
