//! What the B5500's compilers share: the [`Code`] of a segment, its [`Assembly`], and the
//! [`Compilation`] that they hand to the MCP.

mod assemble;
mod code;
mod relation;

use simrun_b5500::Word;
use simrun_language::SourceError;

pub use assemble::Assembly;
pub use code::{Code, Fragment, Label, Later, Mark};
pub use relation::Relation;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListingLine {
    /// At most 132 characters, in internal code.
    pub text: Vec<u8>,
    /// Lines to advance after printing.
    pub spacing: u8,
}

impl ListingLine {
    /// The spacing that skips to the next page.
    pub const NEW_PAGE: u8 = u8::MAX;
}

/// Where the code of a card begins. It runs on to the next place in the same segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub segment: u16,
    pub word: u16,
    /// The syllable within the word, from 0 to 3.
    pub syllable: u8,
    /// An index into the cards that were compiled.
    pub card: usize,
}

#[derive(Clone, Debug)]
pub struct Compilation {
    /// Without label lines. Empty when a `$` card turns the listing off and there is no error.
    pub listing: Vec<ListingLine>,
    pub errors: Vec<SourceError>,
    pub warnings: Vec<SourceError>,
    /// The code file, in whole 30-word segments. `None` after errors.
    pub code: Option<Vec<Word>>,
    /// In order of address within each segment.
    pub places: Vec<Place>,
}
