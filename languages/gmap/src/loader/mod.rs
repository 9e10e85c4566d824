//! GELOAD, as a pure function from cards to a slave's memory (GECOS-III manual, "Loader Cards").
//!
//! The cards are read once, in order. Each deck is given its place, and its references are bound
//! to entries of the load table that may be defined only later. Text is relocated at the end.

mod cards;
mod controls;
mod files;
mod image;
mod library;
mod map;
mod table;

use simrun_ge635::Word;
use simrun_language::SourceError;
use simrun_language::assembler::message::{Messages, errors_and_warnings};
use simrun_language::assembler::{Place, Problem};
use simrun_language::pages::Pages;
use simrun_peripherals::Card;

pub use crate::source_map::Placement;
use cards::Input;
use controls::Settings;
use table::Table;

use crate::glossary::complaint;

/// The slave prefix.
const PREFIX_WORDS: i64 = 64;

type Outcome<T = ()> = Result<T, Problem>;

pub struct Request<'a> {
    /// The file R*, with each `$ SOURCE` followed or replaced by its deck.
    pub cards: &'a [Card],
    /// The size of the slave's memory.
    pub memory_words: u32,
    /// Object decks by file code. Those of `L*` are searched just before the built-in library.
    pub libraries: &'a [(String, Vec<Card>)],
    /// The activity's files, which get control blocks under `$ OPTION FCB`.
    pub file_codes: &'a [String],
}

#[derive(Clone, Debug)]
pub struct Loading {
    pub outcome: Result<Program, Refusal>,
    /// The overlays and what `SAVE` keeps, for the file H*.
    pub links: Vec<Link>,
    pub placements: Vec<Placement>,
    pub errors: Vec<SourceError>,
    /// The nonfatal errors.
    pub warnings: Vec<SourceError>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The option NOGO.
    NoGo,
    TooLarge,
    /// A fatal error, or any error under the option GO.
    Errors,
}

#[derive(Clone, Debug)]
pub struct Program {
    /// The slave's whole memory. Of the prefix, the loader sets words 15 and 31.
    pub memory: Vec<Word>,
    pub entry: u32,
    /// From `LGU` on `$ FFILE` cards: each number with its file code.
    pub logical_units: Vec<(u8, String)>,
}

/// A record for H*.
#[derive(Clone, Debug)]
pub struct Link {
    pub name: String,
    pub origin: u32,
    pub words: Vec<Word>,
    pub entry: u32,
}

struct Loader<'a> {
    request: &'a Request<'a>,
    settings: Settings,
    table: Table,
    libraries: library::Libraries,
    files: files::Files,
    messages: Messages,
    has_overlays: bool,
    /// For each deck that was given: its first card, and its place among the modules.
    given: Vec<(usize, usize)>,
}

/// Whether a control card of this name is for the loader.
pub fn takes(card_name: &str) -> bool {
    matches!(card_name, "OBJECT" | "DKEND") || controls::find(card_name).is_some()
}

/// The file codes that `$ LIBRARY` cards name.
pub fn library_codes(cards: &[Card]) -> Vec<String> {
    let operands = |input| match input {
        Ok(Input::Control(card)) if card.name.is("LIBRARY") => card.operands,
        _ => Vec::new(),
    };
    cards::inputs(cards)
        .flat_map(operands)
        .map(|code| code.text())
        .collect()
}

/// Loads a program, and adds the map and any errors to `pages`.
pub fn load(request: &Request, pages: &mut Pages) -> Loading {
    let inputs: Vec<_> = cards::inputs(request.cards).collect();
    let is_link =
        |input: &Outcome<Input>| matches!(input, Ok(Input::Control(card)) if card.name.is("LINK"));
    let mut loader = Loader {
        request,
        settings: Settings::default(),
        table: Table::new(request.memory_words),
        libraries: library::Libraries::default(),
        files: files::Files::default(),
        messages: Messages::default(),
        given: Vec::new(),
        has_overlays: inputs.iter().any(is_link),
    };
    for input in inputs {
        let taken = input.and_then(|input| loader.take(input));
        loader.messages.check(taken);
    }
    loader.finish(pages)
}

impl Loader<'_> {
    fn take(&mut self, input: Input) -> Outcome {
        match input {
            Input::Deck(deck, place) => {
                let doubled =
                    self.table
                        .add_deck(deck.into(), place, self.settings.lists_references);
                self.given.push((place.card, self.table.modules.len() - 1));
                for name in doubled {
                    self.messages
                        .warn(place.problem(complaint!(DEFINED_AGAIN_FIRST, name)));
                }
                Ok(())
            }
            Input::Control(card) => self.control(&card),
        }
    }

    fn finish(mut self, pages: &mut Pages) -> Loading {
        let place = Place {
            card: self.request.cards.len().saturating_sub(1),
            column: 1,
        };
        self.search_libraries(place);
        let blocks = self.allot_file_blocks();
        self.supply_missing_routines();
        let entries = self.entries(place);
        let fits = self.table.check_room(place);
        let fits = self.messages.check(fits).is_some();
        let messages = std::mem::take(&mut self.messages).into_sorted();
        map::print(
            &self.table,
            &messages,
            entries.first().copied(),
            &self.settings,
            pages,
        );
        let is_too_many = messages.len() > self.settings.error_limit;
        let [errors, warnings] = errors_and_warnings(messages);
        let is_refused = !errors.is_empty()
            || is_too_many
            || self.settings.needs_no_errors && !warnings.is_empty();
        let (outcome, links) = if !fits {
            (Err(Refusal::TooLarge), Vec::new())
        } else if is_refused {
            (Err(Refusal::Errors), Vec::new())
        } else {
            let (program, links) = self.build(&entries, &blocks);
            let program = self.settings.executes.then_some(program);
            (program.ok_or(Refusal::NoGo), links)
        };
        Loading {
            outcome,
            links,
            placements: self.placements(),
            errors,
            warnings,
        }
    }
}
