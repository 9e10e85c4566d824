//! The Burroughs B500: a decimal, character-addressed machine with three-address instructions.
//!
//! It has no accumulator, index register or interrupt. Loops and subroutine returns rewrite
//! instructions, so every instruction is decoded afresh from core when it is fetched.
//!
//! No hardware manual is known to survive. The address code and the commonest operation codes
//! come from listings in the MCP II Reference Manual (1972); [`instruction::INSTRUCTIONS`] says
//! which, and marks the rest as chosen.
//!
//! | Part | Module |
//! |---|---|
//! | characters, addresses, core | [`character`], `address`, `memory` |
//! | the instruction table and the decoder | [`instruction`] |
//! | execution, a file to a family | `processor` |
//! | readers, punches, printers, tapes, disk and SPO | `units` |
//! | the operator's panel | `panel` |
//! | object decks | [`autoload`] |

mod address;
pub mod autoload;
pub mod character;
mod inspect;
pub mod instruction;
mod memory;
mod panel;
mod processor;
mod units;

pub use address::{Address, BLOCK, LARGE_CORE, SMALL_CORE, WORD};
pub use instruction::Instruction;
pub use memory::{Memory, OutsideCore};
pub use processor::{B500, Cause, Fault, Stop};
pub use units::{Completion, Exit, Refusal, Unit, Units};
