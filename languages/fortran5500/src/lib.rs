//! FORTRAN IV for the Burroughs B5500. A deck of program units becomes one code file.
//!
//! | Module | Job |
//! |---|---|
//! | `target` | the machine's numbers and characters, for the front end and the run-time library |
//! | `source`, `file_card` | `$` cards, FILE cards and the commercial keypunch's characters |
//! | `storage` | the PRT cells and rows that hold variables |
//! | `generate` | the intermediate form to syllables |
//! | `program` | the units linked by name, and the code file |
//! | [`linkage`] | what compiled code and the MCP agree on |
//! | `listing` | the source, its messages and its code |

mod file_card;
mod generate;
pub mod glossary;
pub mod linkage;
mod listing;
mod program;
mod source;
mod storage;
mod target;

use simrun_code5500::Compilation;
use simrun_fortran::{Diagnostic, Position, Severity};
use simrun_language::{SourceError, cut_short, source_too_long};

pub use target::B5500;

use source::Source;

use crate::glossary::complaint;

/// Compiles card images in internal code. Also tells how many words of code and constants there are.
pub fn compile(cards: &[[u8; 80]], date_and_time: &str) -> (Compilation, usize) {
    let source = Source::new(cut_short(cards));
    let front = simrun_fortran::compile(&source.cards, &B5500);
    let mut diagnostics = [&source.diagnostics[..], &front.diagnostics].concat();
    if front.units.is_empty() && source_too_long(cards).is_none() {
        diagnostics.push(Diagnostic {
            at: Position { card: 0, column: 1 },
            severity: Severity::Error,
            message: complaint!(DECK_HOLDS_NO).to_owned(),
        });
    }
    let is_sound = |diagnostics: &[Diagnostic]| !diagnostics.iter().any(Diagnostic::is_error);
    let object = is_sound(&diagnostics).then(|| {
        let (object, further) = program::translate(&front.units, &source.files);
        diagnostics.extend(further);
        object
    });
    let object = object.filter(|_| is_sound(&diagnostics));
    diagnostics.sort_by_key(|diagnostic| diagnostic.at.card);
    let with = |severity| {
        let chosen = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.severity == severity);
        chosen.map(SourceError::from).collect()
    };
    let compilation = Compilation {
        listing: listing::lines(&source, &diagnostics, object.as_ref(), date_and_time),
        errors: with(Severity::Error),
        warnings: with(Severity::Warning),
        code: object.as_ref().map(|object| object.program.to_code_file()),
        symbols: object
            .iter()
            .flat_map(|object| object.symbols.clone())
            .collect(),
        places: object
            .iter()
            .flat_map(|object| object.places.clone())
            .collect(),
    };
    (compilation, object.map_or(0, |object| object.code_words))
}
