//! The IBM 7090, 7094 and 7040, their data channels and the direct couple.
//!
//! | Part | Where |
//! |---|---|
//! | words, characters and records | [`Word`], [`character`], [`record`] |
//! | the one instruction table | [`instruction`] |
//! | the arithmetic unit, as pure functions | [`arithmetic`] |
//! | a processor with its core, and no channels | [`Processor`] |
//! | channel commands and traps, with no device or clock | [`channel`] |
//! | all of these with units and a console | [`BareMachine`] |

pub mod arithmetic;
pub mod channel;
pub mod character;
pub mod inspect;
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
