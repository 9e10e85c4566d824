//! STRAP II, the assembler of the IBM 7030, and SMAC, its macro generator.
//!
//! "The manual" is *STRAP-II 7030 Assembly Program*, C28-6129, with newsletter N28-1081.
//!
//! `source` divides cards into statements, and `program` expands them. Then `pass` goes over
//! the program until its symbols stand still, since a symbol's data description, which may come
//! later in the deck, decides how long an instruction is. `listing` and `deck` write the last
//! pass out.

mod constant;
mod deck;
mod expression;
pub mod glossary;
mod head;
mod instruction;
mod listing;
mod pass;
mod program;
mod scope;
mod smac;
mod source;
mod source_map;
mod system;
mod value;
mod words;

use simrun_language::SourceError;
use simrun_language::assembler::Problem;
use simrun_language::source_map::SourceMap;
use simrun_peripherals::Card;

pub use source_map::area_of;

type Result<T> = std::result::Result<T, Problem>;

/// What the TYPE card asks of an assembly.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// SMAC is in the chain.
    pub macros: bool,
    /// NRL: list where each name is used.
    pub name_references: bool,
    /// SEQ: number the cards in columns 73 to 80 of the listing.
    pub sequence: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Assembly {
    /// Each line begins with its carriage control: a blank, `0` or `1`.
    pub listing: Vec<String>,
    /// The LIM, IOD and REEL cards, and then the binary cards.
    pub deck: Vec<Card>,
    /// The SYN cards of PUNSYM and PUNALL, which are punched after the deck but never loaded.
    pub synonyms: Vec<Card>,
    /// With any of these the program may not run.
    pub errors: Vec<SourceError>,
    /// How many cards were read, the END card included. The rest are the program's data.
    pub cards_used: usize,
    /// One for each load, which ends with a branch card. Addresses are relative in a relocatable
    /// program that has no ORIGIN, and [`area_of`] tells what they count from.
    pub maps: Vec<SourceMap>,
}

/// Assembles the program at the head of `cards`.
pub fn assemble(cards: &[Card], options: Options) -> Assembly {
    let program = program::read(cards, options);
    let assembled = pass::settle(&program.lines, cards);
    let mut problems: Vec<&Problem> = assembled
        .lines
        .iter()
        .flat_map(|line| &line.problems)
        .collect();
    problems.sort();
    problems.dedup();
    let errors: Vec<SourceError> = problems
        .into_iter()
        .cloned()
        .map(SourceError::from)
        .collect();
    Assembly {
        listing: listing::write(&program.lines, &assembled, errors.len(), options),
        deck: deck::punch(&assembled),
        synonyms: deck::synonyms(&assembled),
        errors,
        cards_used: program.cards_used,
        maps: source_map::make(&assembled),
    }
}
