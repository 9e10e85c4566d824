//! FORTRAN IV for the GE-635. Like GE's compiler it writes GMAP, and the assembler makes the
//! object deck.
//!
//! | Module | Job |
//! |---|---|
//! | `target` | the machine's numbers and characters |
//! | `subprogram` | names for the loader, and storage |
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
use simrun_gmap::Options;
use simrun_language::pages::Pages;
use simrun_language::source_map::SourceMap;
use simrun_peripherals::Card;

pub use target::{Ge635, largest};

use crate::glossary::complaint;

/// The entry of a main program.
pub const MAIN: &str = "......";
/// The names that FORTRAN cannot call stand between periods.
pub const LIBRARY: Marks = Marks(".", ".");
const HEADING_WIDTH: usize = 100;
const LONGEST_NAME: usize = 6;

/// Index registers 2 to 7; 1 links calls.
const CONVENTIONS: Conventions = Conventions {
    target: &Ge635,
    registers: 6,
    routine_name: |routine| LIBRARY.name(routine),
    external_name: |name| loader_name(name, LONGEST_NAME, '.'),
};

#[derive(Clone, Debug, Default)]
pub struct Compilation {
    /// An object deck for each program unit; none after errors.
    pub cards: Vec<Card>,
    /// The name that each unit's calls give.
    pub names: Vec<String>,
    /// The words that hold instructions and constants.
    pub words: usize,
    pub diagnostics: Vec<Diagnostic>,
    /// Each unit's map, with where its deck begins among the cards.
    pub maps: Vec<(usize, SourceMap)>,
}

/// Compiles the cards that follow a `$ FORTRAN` card, and adds the listing to `pages`.
pub fn compile(cards: &[String], options: &Options, pages: &mut Pages) -> Compilation {
    pages.heading = format!("{:HEADING_WIDTH$}{:10}", "GE-635 FORTRAN IV", options.date);
    let compiled = compile_listed(cards, &Ge635, "", pages);
    let mut compilation = Compilation::default();
    for unit in compiled.sound_units() {
        if let Err(diagnostic) = compilation.assemble(unit, cards, options, pages) {
            listing::message(&diagnostic, pages);
            compilation.diagnostics.push(diagnostic);
        }
    }
    if !compilation.diagnostics.is_empty() {
        compilation.cards.clear();
        compilation.maps.clear();
    }
    compilation.diagnostics.splice(..0, compiled.diagnostics);
    compilation
}

impl Compilation {
    /// Only the size of a program can trouble the assembler.
    fn assemble(
        &mut self,
        unit: &Unit,
        source: &[String],
        options: &Options,
        pages: &mut Pages,
    ) -> Result<(), Diagnostic> {
        let (text, words) = subprogram::write(unit, source)?;
        let mut unlisted = Pages::default();
        let is_listed = options.list || options.symbol_table;
        let assembly = simrun_gmap::assemble(
            &text.lines,
            options,
            if is_listed { pages } else { &mut unlisted },
        );
        if let Some(error) = assembly.errors.first() {
            return Err(Diagnostic {
                at: text.position(error.card, source),
                severity: Severity::Error,
                message: complaint!(SUBPROGRAM_TOO_LARGE, error.message),
            });
        }
        let map = text.source_map(unit, &assembly.map, 1);
        self.maps.push((self.cards.len(), map));
        self.cards.extend(assembly.cards);
        self.names.push(subprogram::entry_name(unit, 0));
        self.words += words;
        Ok(())
    }
}

/// An object deck for each routine of the library. A routine is native: it is an MME, and then
/// its name.
pub fn library_decks() -> Vec<Card> {
    let options = Options {
        list: false,
        ..Options::default()
    };
    let deck = |(name, _): (String, _)| {
        let source = [
            format!("       SYMDEF  {name}"),
            format!("{name:7}MME     GEFRCE"),
            format!("       BCI     1,{name}"),
            "       END".to_owned(),
        ];
        simrun_gmap::assemble(&source, &options, &mut Pages::default()).cards
    };
    LIBRARY.library().flat_map(deck).collect()
}
