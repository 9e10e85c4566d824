//! The IBM 7090, 7094 and 7040.

pub mod arithmetic;
pub mod channel;
pub mod character;
pub mod instruction;
mod io;
mod machine;
mod model;
mod processor;
pub mod record;
mod storage;
mod word;

pub use io::offline;
pub use machine::{BareMachine, parse_keys};
pub use model::Model;
pub use processor::{Halt, IndexRegisters, Processor, Request, Stop};
pub use storage::Core;
pub use word::{ADDRESS_MASK, CORE_WORDS, Word};
