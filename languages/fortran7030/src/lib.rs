//! FORTRAN IV for the IBM 7030. Like IBM's compiler it writes STRAP, and the assembler makes the
//! relocatable cards. "The manual" is *IBM 7030 FORTRAN IV*, C22-6751.
//!
//! | Module | Job |
//! |---|---|
//! | `target` | the machine's numbers and characters |
//! | `subprogram` | the program card, the transfer vector, and storage |
//! | `steps`, `arithmetic` | the instructions |

mod arithmetic;
pub mod glossary;
mod steps;
mod subprogram;
mod target;

use simrun_fortran::accumulator::{Conventions, compile_listed, loader_name};
use simrun_fortran::ir::Unit;
use simrun_fortran::runtime::Marks;
use simrun_fortran::{Diagnostic, Severity, listing};
use simrun_ibm7030::character::CARD_CODE;
use simrun_ibm7030::word::WORD_BITS;
use simrun_language::cut_short;
use simrun_language::pages::Pages;
use simrun_language::source_map::SourceMap;
use simrun_peripherals::Card;

pub use target::{Ibm7030, LARGEST, ZERO, double_of, words_of};

use crate::glossary::complaint;

/// The entry of a main program.
pub const MAIN: &str = "*MAIN*";
/// As in IBM's library, the names that FORTRAN cannot call end with an asterisk.
pub const LIBRARY: Marks = Marks("", "*");
const HEADING_WIDTH: usize = 112;
const LONGEST_NAME: usize = 8;

/// Index registers 1 to 14; 15 links calls.
const CONVENTIONS: Conventions = Conventions {
    target: &Ibm7030,
    registers: 14,
    routine_name: |routine| LIBRARY.name(routine),
    external_name: |name| loader_name(name, LONGEST_NAME, '9'),
};

#[derive(Clone, Debug)]
pub struct Subprogram {
    pub deck: Vec<Card>,
    pub map: SourceMap,
}

#[derive(Clone, Debug)]
pub struct Compilation {
    /// Each line begins with its carriage control.
    pub listing: Vec<String>,
    pub subprograms: Vec<Subprogram>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Compiles the cards that follow a SUBTYPE card.
pub fn compile(cards: &[String], lists_strap: bool) -> Compilation {
    let mut pages = Pages::default();
    pages.heading = format!("{:HEADING_WIDTH$}", "IBM 7030 FORTRAN IV");
    let compiled = compile_listed(cut_short(cards), &Ibm7030, "", &mut pages);
    let mut diagnostics = compiled.diagnostics.clone();
    let (mut subprograms, mut object_listing) = (Vec::new(), Vec::new());
    for unit in compiled.sound_units() {
        match assemble(unit, cards) {
            Ok((subprogram, lines)) => {
                subprograms.push(subprogram);
                object_listing.extend(lines.into_iter().filter(|_| lists_strap));
            }
            Err(diagnostic) => {
                listing::message(&diagnostic, &mut pages);
                diagnostics.push(diagnostic);
            }
        }
    }
    let listing = [pages.into_lines(), object_listing].concat();
    Compilation {
        listing,
        subprograms,
        diagnostics,
    }
}

/// Only the size of a program can trouble the assembler.
fn assemble(unit: &Unit, source: &[String]) -> Result<(Subprogram, Vec<String>), Diagnostic> {
    let text = subprogram::write(unit, source);
    // A remark that cannot be punched becomes a blank card.
    let punch = |line: &String| CARD_CODE.card(line).or_else(|| CARD_CODE.card(""));
    let cards: Vec<Card> = text.lines.iter().filter_map(punch).collect();
    let assembly = simrun_strap::assemble(&cards, simrun_strap::Options::default());
    if let Some(error) = assembly.errors.first() {
        return Err(Diagnostic {
            at: text.position(error.card, source),
            severity: Severity::Error,
            message: complaint!(SUBPROGRAM_TOO_LARGE, error.message),
        });
    }
    let map = text.source_map(unit, &assembly.maps[0], WORD_BITS);
    let deck = assembly.deck;
    Ok((Subprogram { deck, map }, assembly.listing))
}
