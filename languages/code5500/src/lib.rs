//! What the B5500's compilers share: the [`Code`] of a segment, its [`Assembly`], and the
//! [`Compilation`] that they hand to the MCP.

mod assemble;
mod code;
mod relation;

use simrun_b5500::Word;
use simrun_language::SourceError;
use simrun_language::source_map::SourceMap;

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

impl Place {
    /// As a source map has it.
    pub fn address(self) -> u32 {
        map_address(
            self.segment,
            4 * u32::from(self.word) + u32::from(self.syllable),
        )
    }
}

/// No segment has more.
pub const SEGMENT_SYLLABLES: u32 = 4 * 1024;

/// A source map lays the segments end to end, as if each were of the greatest length.
pub fn map_address(segment: u16, syllable: u32) -> u32 {
    u32::from(segment) * SEGMENT_SYLLABLES + syllable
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

impl Compilation {
    pub fn source_map(&self) -> SourceMap {
        let mut map = SourceMap::default();
        for (index, place) in self.places.iter().enumerate() {
            let next = self.places.get(index + 1);
            let end = match next.filter(|next| next.segment == place.segment) {
                Some(next) => next.address(),
                None => map_address(place.segment + 1, 0),
            };
            map.fill(place.card, place.address()..end);
        }
        map
    }
}
