//! The IBM 7090, 7094 and 7040.

pub mod character;
pub mod instruction;
mod model;
mod word;

pub use model::Model;
pub use word::{ADDRESS_MASK, CORE_WORDS, Word};
