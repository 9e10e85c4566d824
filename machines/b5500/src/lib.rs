//! The Burroughs B5500: processor, memory and I/O channels.

pub mod arithmetic;
pub mod control_word;
pub mod object;

pub mod inspect;
mod interrupt;
pub mod io;
mod machine;
mod memory;
mod processor;
pub mod syllable;
mod word;

pub use interrupt::Interrupt;
pub use machine::{BareMachine, Halted, Machine, Stop};
pub use memory::Memory;
pub use processor::Processor;
pub use simrun_peripherals::burroughs as character;
pub use syllable::Syllable;
pub use word::{Entry, Word};
