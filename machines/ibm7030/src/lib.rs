//! The IBM 7030 Stretch.
//!
//! A word has 64 bits, numbered from the left, and every bit has an address. The registers are
//! the first 32 words of storage. "The manual" is the *IBM 7030 Reference Manual*, A22-6530-2.
//!
//! | Part of the machine | Module |
//! |---|---|
//! | operation codes and formats | [`instruction`] |
//! | the serial and parallel arithmetic units | [`arithmetic`] |
//! | instruction unit, interrupts, address monitoring, clocks | [`Processor`] |
//! | core storage and the registers | [`storage`] |
//! | channels, control words and units | [`exchange`] |
//! | all of them together, with no supervisor | [`Computer`] |

pub mod arithmetic;
pub mod binary;
pub mod calls;
pub mod character;
mod command;
mod computer;
pub mod exchange;
mod indicator;
mod inspect;
pub mod instruction;
mod processor;
pub mod storage;
pub mod word;

pub use command::{Command, Order};
pub use computer::{Computer, channel};
pub use indicator::Indicator;
pub use processor::{Processor, Stop};
pub use storage::Storage;
pub use word::{BitAddress, BitString, Bits, IndexWord, Word};
