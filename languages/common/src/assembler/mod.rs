//! What the macro assemblers share. Nothing here knows an operation code or a word size.

pub mod expression;
mod field;
pub mod macros;
mod symbols;

pub use field::{Field, Place, Problem, Statement};
pub use symbols::{CrossReference, SymbolTable};
