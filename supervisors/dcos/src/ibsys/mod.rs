//! DC-IBSYS, the 7090's monitor. Its tables are in core; its routines are native.

mod assignment;
mod dump;
mod ioex;
mod native;
pub mod nucleus;
mod segment;
mod supervisor;
mod utilities;

use simrun_ibm7090::Word;

pub use self::ioex::Ioex;
pub use self::native::{HEY, routine_names};
pub use self::supervisor::Supervisor;

/// `TRA address`.
pub const fn transfer(address: u16) -> Word {
    Word::new(0o002000000000).with_address(address)
}
