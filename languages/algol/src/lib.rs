//! Extended ALGOL compiler for the Burroughs B5500.
//!
//! It makes one pass, as Burroughs' compiler did, and calls the run-time system as
//! `docs/b5500-object-code.md` lays down. `docs/algol.md` describes the language.
//!
//! | Module | Job |
//! |---|---|
//! | `scan` | cards to tokens: `$` cards, DEFINE, numbers |
//! | `declare`, `statement`, `express` | parse each construct and emit its code |
//! | `stream` | stream procedures, in character mode |
//! | `symbols`, `storage` | what identifiers mean, and the PRT and stack cells they occupy |
//! | `code` | syllables with symbolic labels, assembled a segment at a time into the code file |
//! | `report` | the listing and the errors |

mod code;
mod compiler;
mod declare;
mod express;
mod report;
mod scan;
mod statement;
mod storage;
mod stream;
mod symbols;

use simrun_b5500::Word;
use simrun_language::SourceError;

/// Simulated processor time to compile a card. Listings of Burroughs' Mark XIII compiler show
/// about 1,100 cards a minute.
pub const TIME_PER_CARD_MICROS: u64 = 55_000;

/// What the first line of the listing needs from the system.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// For example `SUNDAY, 05/25/86,  10:07 AM.`
    pub date_and_time: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListingLine {
    /// At most 132 characters, in internal code.
    pub text: Vec<u8>,
    /// Lines to advance after printing.
    pub spacing: u8,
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

/// Compiles a program from card images in internal code.
pub fn compile(cards: &[[u8; 80]], heading: &Heading) -> Compilation {
    compiler::Compiler::new(cards).run(heading)
}
