//! The GE-635.

pub mod channel;
pub mod character;
pub mod instruction;
pub mod units;
pub mod word;

pub use word::Word;
