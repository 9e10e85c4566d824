//! The Burroughs B5500: processor, memory and I/O channels.

pub mod arithmetic;
pub mod character;
pub mod control_word;
pub mod object;

pub mod syllable;
mod word;

pub use syllable::Syllable;
pub use word::{Entry, Word};
