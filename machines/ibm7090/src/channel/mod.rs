//! The logic of the 7607 data channel, apart from any device or clock.

mod command;
mod program;
mod traps;

pub use command::{Command, Order};
pub use program::{Demand, Program};
pub use traps::{Conditions, Traps};
