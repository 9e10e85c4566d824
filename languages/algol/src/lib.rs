//! Extended ALGOL compiler for the Burroughs B5500.
//!
//! It makes one pass, as Burroughs' compiler did, and calls the run-time system as
//! `docs/b5500-object-code.md` lays down. `docs/algol.md` describes the language.
//!
//! | Module | Job |
//! |---|---|
//! | `merge` | the deck, a source file and libraries to one run of cards |
//! | `scan` | cards to tokens: `$` cards, DEFINE, numbers |
//! | `declare`, `statement`, `express` | parse each construct and emit its code |
//! | `stream` | stream procedures, in character mode |
//! | `symbols`, `storage` | what identifiers mean, and the PRT and stack cells they occupy |
//! | `names` | the same for a debugger, once their blocks have ended |
//! | `code` | syllables with symbolic labels, assembled a segment at a time into the code file |
//! | `report` | the listing and the errors |

mod code;
mod compiler;
mod declare;
mod express;
pub mod glossary;
mod merge;
mod names;
mod report;
mod scan;
mod statement;
mod storage;
mod stream;
mod symbols;

pub use simrun_code5500::{Compilation, ListingLine, Place};

pub use merge::{Merged, TextFile, TextFiles, merge};

/// Simulated processor time to compile a card. Listings of Burroughs' Mark XIII compiler show
/// about 1,100 cards a minute.
pub const TIME_PER_CARD_MICROS: u64 = 55_000;

/// What the first line of the listing needs from the system.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// For example `SUNDAY, 05/25/86,  10:07 AM.`
    pub date_and_time: String,
}

/// Compiles a program from card images in internal code, as [`merge`] gives them.
pub fn compile(cards: &[[u8; 80]], heading: &Heading) -> Compilation {
    compiler::Compiler::new(cards).run(heading)
}
