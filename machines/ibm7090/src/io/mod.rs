//! The data channels in time, and the units on them.

mod data_channel;
pub mod offline;
mod passage;
mod printer;
mod unit;
mod units;

pub(crate) use data_channel::DataChannel;
pub(crate) use passage::Direction;
pub(crate) use unit::{CHANNELS, TapeUnit, Unit};
pub(crate) use units::Units;

/// What a unit lacks before it can go on, with the flag that supplies it.
pub(crate) type Want = String;
