//! The GE-635: a 36-bit two's-complement machine that keeps several programs in core at once.
//!
//! A program in slave mode sees only the stretch of memory that the base address register gives
//! it. Whatever it cannot do for itself, or does wrong, is one of sixteen faults, and a fault
//! enters master mode. [`Processor::run`] stops there, so that a supervisor can take the fault;
//! [`Computer`] takes it through the vector in low core, as the hardware does.
//!
//! | Part of the machine | Module |
//! |---|---|
//! | the word and the character code | [`word`], [`character`] |
//! | operation codes and tags | [`instruction`] |
//! | the operations unit | [`arithmetic`] |
//! | the control unit, registers and memory | [`processor`] |
//! | data control words and status | [`channel`] |
//! | the peripherals | [`units`] |
//! | the input/output controller and the panel | `computer` |

pub mod arithmetic;
pub mod channel;
pub mod character;
mod computer;
mod inspect;
pub mod instruction;
pub mod processor;
pub mod units;
pub mod word;

pub use computer::Computer;
pub use processor::{BaseRegister, Fault, Indicators, Processor, Registers, Stop, TICK};
pub use word::Word;
