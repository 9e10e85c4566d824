//! What the macro assemblers share. Nothing here knows a machine instruction.

pub mod expression;
mod field;
pub mod macros;
pub mod message;
pub mod source;
mod symbols;
pub mod token;

pub use field::{Field, Place, Problem, Statement};
pub use symbols::{CrossReference, SymbolTable};
