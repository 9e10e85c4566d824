//! From cards to tokens: `$` cards, DEFINE, numbers and strings.

mod define;
pub mod number;
pub mod options;
mod scanner;
mod source;
mod token;

pub use define::Define;
pub use options::{Options, sequence};
pub use source::{Position, Source, TEXT_COLUMNS};
pub use token::{Kind, Relation, Token};
