//! The processor chains that a TYPE card can name. Another language is another row of [`CHAINS`].

mod fortran;

use std::ops::Range;

use simrun_language::SourceError;
use simrun_language::source_map::SourceMap;
use simrun_peripherals::Card;

use crate::cards::job::Options;
use crate::output::records::Spacing;

#[derive(Debug)]
pub struct Chain {
    pub name: &'static str,
    /// Is given every card after TYPE and TITLE.
    pub translate: fn(&[Card], Options) -> Translation,
    /// Its last link is BSS, which a GO job may call for alone.
    pub ends_with_bss: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Translation {
    pub listing: Vec<(Spacing, String)>,
    /// LIM, IOD and REEL cards, and then what the loader reads.
    pub deck: Vec<Card>,
    /// Punched after the deck, and not loaded.
    pub other_cards: Vec<Card>,
    /// The parts of the deck that are loaded, and not punched.
    pub unpunched: Vec<Range<usize>>,
    /// With any of these the program does not run.
    pub errors: Vec<SourceError>,
    pub warnings: Vec<SourceError>,
    /// The cards after these are the program's data.
    pub cards_used: usize,
    /// One for each load.
    pub maps: Vec<SourceMap>,
    /// One for each subprogram that BSS has yet to place, by its name.
    pub relative_maps: Vec<(String, SourceMap)>,
}

pub const CHAINS: &[Chain] = &[
    Chain {
        name: "STRAP",
        translate: |cards, options| assemble(cards, options, false),
        ends_with_bss: false,
    },
    Chain {
        name: "SMAC",
        translate: |cards, options| assemble(cards, options, true),
        ends_with_bss: false,
    },
    Chain {
        name: "FORTRAN",
        translate: fortran::translate,
        ends_with_bss: true,
    },
];

fn assemble(cards: &[Card], options: Options, macros: bool) -> Translation {
    let options = simrun_strap::Options {
        macros,
        name_references: options.has("NRL"),
        sequence: options.has("SEQ"),
    };
    let assembly = simrun_strap::assemble(cards, options);
    Translation {
        listing: assembly.listing.iter().map(|line| spaced(line)).collect(),
        deck: assembly.deck,
        errors: assembly.errors,
        other_cards: assembly.synonyms,
        cards_used: assembly.cards_used,
        maps: assembly.maps,
        ..Translation::default()
    }
}

fn spaced(line: &str) -> (Spacing, String) {
    let (spacing, text) = Spacing::split(line);
    (spacing, text.to_owned())
}
