//! What the B5500's compilers share: the [`Code`] of a segment, its [`Assembly`], and the
//! [`Compilation`] that they hand to the MCP.

mod assemble;
mod code;

use simrun_b5500::Word;
use simrun_b5500::object::Program;
use simrun_b5500::syllable::Relative;
use simrun_language::SourceError;
use simrun_language::source_map::{Home, SourceMap, Symbol};

pub use assemble::Assembly;
pub use code::{Code, Fragment, Label, Later, Mark};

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
    /// The syllables that only end what went before, as the branch at an ELSE does.
    pub lead_in: u16,
    /// An index into the cards that were compiled.
    pub card: usize,
}

impl Place {
    /// Where its own work begins, as a source map has it.
    pub fn address(self) -> u32 {
        map_address(
            self.segment,
            4 * u32::from(self.word) + u32::from(self.syllable) + u32::from(self.lead_in),
        )
    }
}

/// No segment has more.
pub const SEGMENT_SYLLABLES: u32 = 4 * 1024;

/// A source map lays the segments end to end, as if each were of the greatest length.
pub fn map_address(segment: u16, syllable: u32) -> u32 {
    u32::from(segment) * SEGMENT_SYLLABLES + syllable
}

/// `None` for a constant in the code.
pub fn home_of(cell: Relative) -> Option<Home> {
    match cell {
        Relative::R(cell) => Some(Home::Table(cell)),
        Relative::FPlus(offset) => Some(Home::Frame(offset.cast_signed())),
        Relative::FMinus(offset) => Some(Home::Frame(-offset.cast_signed())),
        Relative::CPlus(_) => None,
    }
}

/// The code that a PRT cell describes.
pub fn entry_of(program: &Program, cell: u16) -> Option<Home> {
    let entry = program.entries.iter().find(|entry| entry.cell == cell)?;
    Some(Home::Address(map_address(
        entry.segment,
        4 * u32::from(entry.word),
    )))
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
    pub symbols: Vec<Symbol>,
}

impl Compilation {
    pub fn source_map(&self) -> SourceMap {
        let mut map = SourceMap {
            symbols: self.symbols.clone(),
            ..SourceMap::default()
        };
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
