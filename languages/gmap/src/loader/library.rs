//! The search of the user's libraries and the system's.

use std::sync::{Arc, OnceLock};

use simrun_language::assembler::{Field, Place};
use simrun_language::pages::Pages;

use super::cards::{self, Input};
use super::table::Address;
use super::{Loader, Outcome, Request};
use crate::Options;
use crate::glossary::complaint;
use crate::object::{DefinitionKind, ObjectDeck};

const SYSTEM_LIBRARY: &str = "L*";
/// Overlays are called by this routine, so the main program must hold it.
const OVERLAY_CALLER: &str = "LLINK";

/// A deck of the system library, which is assembled when it is first needed.
struct BuiltIn {
    entries: &'static [&'static str],
    source: &'static str,
    deck: OnceLock<Arc<ObjectDeck>>,
}

impl BuiltIn {
    const fn new(entries: &'static [&'static str], source: &'static str) -> Self {
        Self {
            entries,
            source,
            deck: OnceLock::new(),
        }
    }

    fn deck(&self) -> Arc<ObjectDeck> {
        let assemble = || {
            let cards: Vec<String> = self.source.lines().map(str::to_owned).collect();
            let options = Options {
                list: false,
                ..Options::default()
            };
            let assembly = crate::assemble(&cards, &options, &mut Pages::default());
            Arc::new(assembly.deck.expect("the system library assembles"))
        };
        self.deck.get_or_init(assemble).clone()
    }
}

static BUILT_IN: [BuiltIn; 2] = [
    BuiltIn::new(
        &["OPEN", "GET", "PUT", "PRINT", "PUNCH", "CLOSE"],
        include_str!("../../library/records.gmap"),
    ),
    BuiltIn::new(
        &["LINK", OVERLAY_CALLER],
        include_str!("../../library/overlays.gmap"),
    ),
];

/// What a missing routine is replaced by.
static MISSING: BuiltIn = BuiltIn::new(&[], include_str!("../../library/missing.gmap"));

#[derive(Default)]
pub struct Libraries {
    /// In the order of search.
    files: Vec<(String, Vec<Arc<ObjectDeck>>)>,
    /// By `$ NOLIB`, for the present link.
    skipped: Vec<String>,
    skips_all: bool,
}

fn read_decks(
    code: &str,
    request: &Request,
    place: Place,
) -> Option<Outcome<Vec<Arc<ObjectDeck>>>> {
    let (_, cards) = request.libraries.iter().find(|(known, _)| known == code)?;
    let deck = |input: Outcome<Input>| match input {
        Ok(Input::Deck(deck, _)) => Ok(Arc::new(deck)),
        Ok(Input::Control(card)) => Err(card.name.problem(complaint!(LIBRARY_HOLDS_OBJECT))),
        Err(problem) => Err(problem),
    };
    let decks: Outcome<_> = cards::inputs(cards).map(deck).collect();
    Some(decks.map_err(|problem| {
        place.problem(complaint!(
            CARD_LIBRARY,
            problem.place.card + 1,
            code,
            problem.message
        ))
    }))
}

impl Libraries {
    pub fn named(&self) -> usize {
        self.files.len()
    }

    pub fn open(&mut self, code: &str, request: &Request, place: Place) -> Outcome {
        let decks = read_decks(code, request, place);
        let decks = decks.ok_or_else(|| place.problem(complaint!(NO_FILE_CARD, code)))??;
        self.files.push((code.to_owned(), decks));
        Ok(())
    }

    pub fn skip_all(&mut self) {
        self.skips_all = true;
    }

    pub fn skip(&mut self, code: &Field) -> Outcome {
        if !code.is(SYSTEM_LIBRARY) && !self.files.iter().any(|(known, _)| code.is(known)) {
            return Err(code.problem(complaint!(NO_LIBRARY_CARD, code.text())));
        }
        self.skipped.push(code.text());
        Ok(())
    }

    fn searches(&self, code: &str) -> bool {
        !self.skips_all && !self.skipped.iter().any(|skipped| skipped == code)
    }
}

impl Loader<'_> {
    /// Ends the main program or a link by loading what it still lacks.
    pub(super) fn search_libraries(&mut self, place: Place) {
        if self.has_overlays {
            self.table.refer(OVERLAY_CALLER, None);
        }
        let searched = self
            .libraries
            .files
            .iter()
            .filter(|(code, _)| self.libraries.searches(code));
        let mut decks: Vec<Arc<ObjectDeck>> =
            searched.flat_map(|(_, decks)| decks).cloned().collect();
        let searches_system = self.libraries.searches(SYSTEM_LIBRARY);
        if searches_system && let Some(more) = read_decks(SYSTEM_LIBRARY, self.request, place) {
            decks.extend(self.messages.check(more).unwrap_or_default());
        }
        while let Some(deck) = self.next_wanted(&mut decks, searches_system) {
            self.table
                .add_deck(deck, place, self.settings.lists_references);
        }
        self.libraries.skipped.clear();
        self.libraries.skips_all = false;
    }

    fn next_wanted(
        &self,
        decks: &mut Vec<Arc<ObjectDeck>>,
        searches_system: bool,
    ) -> Option<Arc<ObjectDeck>> {
        let is_wanted = |deck: &Arc<ObjectDeck>| {
            let mut primary = deck
                .definitions
                .iter()
                .filter(|definition| definition.kind != DefinitionKind::Secondary);
            primary.any(|definition| self.table.is_wanted(&definition.name))
        };
        if let Some(index) = decks.iter().position(is_wanted) {
            return Some(decks.remove(index));
        }
        let is_called = |routines: &&BuiltIn| {
            routines
                .entries
                .iter()
                .any(|name| self.table.is_wanted(name))
        };
        BUILT_IN
            .iter()
            .filter(|_| searches_system)
            .find(is_called)
            .map(BuiltIn::deck)
    }

    /// Points every reference that is still open at a routine that aborts with L1.
    pub(super) fn supply_missing_routines(&mut self) {
        let missing = self
            .table
            .symbols
            .iter()
            .filter(|symbol| symbol.address.is_none());
        let missing: Vec<_> = missing
            .filter_map(|symbol| Some((symbol.name.clone(), symbol.needed_at?)))
            .collect();
        let Some(&(_, first_place)) = missing.first() else {
            return;
        };
        let origin = self.table.add_beyond_overlays(MISSING.deck());
        for (name, place) in missing {
            self.table.equate(&name, Address::Fixed(origin));
            self.messages.warn(if self.settings.names_missing_routines {
                place.problem(complaint!(MISSING_ROUTINE_MME, name))
            } else {
                first_place.problem(complaint!(MISSING_ROUTINE_MME_GEBORT))
            });
        }
    }
}
