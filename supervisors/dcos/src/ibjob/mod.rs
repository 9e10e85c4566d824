//! The IBJOB Processor: its monitor, the loader IBLDR and the subroutine library.
//!
//! It is a pure function from cards to a listing, punched decks and a program ready to run, and
//! knows nothing of the rest of DCOS.

mod card;
mod files;
mod library;
mod loader;
mod monitor;
mod options;
mod report;
mod system_names;
#[cfg(test)]
mod tests;

use simrun_ibm7090::Word;
use simrun_language::SourceError;
use simrun_language::source_map::SourceMap;
use simrun_peripherals::{Card, Time};

pub use monitor::process;

/// What the page headings show.
pub struct Context<'a> {
    /// As `mm/dd/yy`.
    pub date: &'a str,
    /// The job's identification.
    pub title: &'a str,
}

pub struct Processed {
    /// How many of the cards were read.
    pub consumed: usize,
    /// Lines for SYSOU1. The first character is the carriage control: blank, `0` or `1`.
    pub listing: Vec<String>,
    /// Cards for SYSPP1.
    pub punched: Vec<Card>,
    /// The errors or, if there are none, the warnings; the listing has both. Each `card` is an
    /// index into the cards given.
    pub diagnostics: Vec<SourceError>,
    pub outcome: Outcome,
    /// How long the 7090 was busy.
    pub time: Time,
}

pub enum Outcome {
    /// A source deck has errors.
    TranslationErrors,
    /// A control card or object deck is bad, or the decks do not link.
    LoadErrors,
    /// All is well and there is nothing to run.
    NoGo,
    Go(Program),
}

/// A loaded program.
pub struct Program {
    pub origin: u16,
    pub words: Vec<Word>,
    /// How many of the words the job's own decks gave.
    pub own_words: usize,
    pub entry: u16,
    pub seven_index_registers: bool,
    pub files: Vec<FileRequest>,
    /// One for each deck, by the cards that were given.
    pub maps: Vec<SourceMap>,
}

pub struct FileRequest {
    pub name: String,
    pub unit: UnitRequest,
    /// The word whose address is to hold the location of the unit control block.
    pub block: u16,
    /// Index of the card that asked.
    pub card: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UnitRequest {
    Any,
    /// As on `$SETUP`: `A(1)`, or `8` for a FORTRAN unit.
    Symbolic(String),
    /// `J(1)`; `release` is the suffix R.
    Intersystem {
        name: String,
        release: bool,
    },
    /// A system unit function by its full name: `SYSUT1`, `SYSIN1`, `SYSCRD`.
    System(String),
}
