//! Finds the one definition of each name: in the job's decks, the system or the library.

use std::collections::HashMap;

use simrun_language::assembler::Place;
use simrun_map::object::{Area, Location, Virtual};

use super::{Deck, File, Linked};
use crate::glossary::complaint;
use crate::ibjob::report::Report;
use crate::ibjob::{library, system_names};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Definition {
    Entry { deck: usize, location: Location },
    Section { deck: usize, index: usize },
    File(usize),
    System(u16),
}

#[derive(Default)]
pub struct Names {
    definitions: HashMap<String, Definition>,
}

impl Deck {
    /// Where the deck is entered when it is named.
    pub(super) fn standard_entry(&self) -> Location {
        let first = self.object.text.first().map(|text| text.location);
        let origin = Location {
            area: Area::Deck,
            address: 0,
        };
        self.object
            .start
            .or(first.filter(|first| first.area == Area::Absolute))
            .unwrap_or(origin)
    }

    /// A deck with entries and no start is a set of subprograms, whose first word need not be code.
    fn answers_to(&self, name: &str) -> bool {
        self.object.name == name && (self.object.start.is_some() || self.object.entries.is_empty())
    }
}

impl Names {
    /// Adds to `decks` the members of the library that they need, and reports what nothing defines.
    pub fn gather(decks: &mut Vec<Deck>, files: &[File], report: &mut Report) -> Self {
        let mut names = Self::default();
        for index in 0..decks.len() {
            names.add_deck(decks, index);
        }
        for (index, file) in files.iter().enumerate() {
            names.offer(&file.card.name, Definition::File(index));
        }
        let mut next = 0;
        while next < decks.len() {
            for (name, place) in wanted_by(&decks[next]) {
                if !names.find(&name, next, decks, files) {
                    report.error(place.problem(undefined(&name, &decks[next], decks)));
                    report.has_misspelling |= decks[next].is_map_source;
                }
            }
            next += 1;
        }
        names
    }

    pub fn get(&self, name: &str) -> Option<Definition> {
        self.definitions.get(name).copied()
    }

    fn offer(&mut self, name: &str, definition: Definition) {
        self.definitions
            .entry(name.to_owned())
            .or_insert(definition);
    }

    /// Of control sections with one name, the first of the longest is kept.
    fn add_deck(&mut self, decks: &[Deck], deck: usize) {
        let Deck {
            object, omitted, ..
        } = &decks[deck];
        for (index, section) in object.sections.iter().enumerate() {
            let is_best = match self.get(&section.name) {
                Some(Definition::Section { deck, index }) => {
                    section.length > decks[deck].object.sections[index].length
                }
                other => other.is_none(),
            };
            if is_best && !omitted.contains(&section.name) {
                self.definitions
                    .insert(section.name.clone(), Definition::Section { deck, index });
            }
        }
        for entry in object
            .entries
            .iter()
            .filter(|entry| !omitted.contains(&entry.name))
        {
            self.offer(
                &entry.name,
                Definition::Entry {
                    deck,
                    location: entry.location,
                },
            );
        }
    }

    /// Deck names count last, so that a deck called EXIT can still call the library's. That of the
    /// `user` does not count: it would only call itself.
    fn find(
        &mut self,
        wanted: &Virtual,
        user: usize,
        decks: &mut Vec<Deck>,
        files: &[File],
    ) -> bool {
        let name = match wanted {
            Virtual::File(name) => return files.iter().any(|file| file.card.name == *name),
            Virtual::Name(name) => name,
        };
        if self.definitions.contains_key(name) {
            return true;
        }
        if let Some(address) = system_names::address(name) {
            self.offer(name, Definition::System(address));
        } else if let Some(object) = library::search(name) {
            decks.push(Deck {
                from_library: true,
                ..Deck::new(object, decks[0].place)
            });
            self.add_deck(decks, decks.len() - 1);
        } else if let Some(deck) = decks.iter().position(|deck| deck.answers_to(name))
            && deck != user
        {
            self.offer(
                name,
                Definition::Entry {
                    deck,
                    location: decks[deck].standard_entry(),
                },
            );
        }
        self.definitions.contains_key(name)
    }
}

/// A deck's virtual names, and the control sections that it has given up.
fn wanted_by(deck: &Deck) -> Vec<(Virtual, Place)> {
    let virtuals = deck.object.virtuals.iter().enumerate();
    let virtuals =
        virtuals.map(|(index, name)| (name.clone(), deck.place_among(&deck.virtual_places, index)));
    let omitted = deck
        .object
        .sections
        .iter()
        .filter(|section| deck.omitted.contains(&section.name));
    virtuals
        .chain(omitted.map(|section| (Virtual::Name(section.name.clone()), deck.place)))
        .collect()
}

fn undefined(name: &Virtual, user: &Deck, decks: &[Deck]) -> String {
    let deck = &user.object.name;
    match name {
        Virtual::Name(name) if decks.iter().any(|deck| deck.object.name == *name) => {
            complaint!(UNDEFINED_DECK_USES, name, deck)
        }
        Virtual::Name(name) => complaint!(UNDEFINED_DECK_USES_NO, name, deck),
        Virtual::File(name) => complaint!(DECK_USES_FILE, deck, name),
    }
}

impl Linked<'_> {
    /// The library's names yield to the job's.
    pub(super) fn check_duplicates(&self, report: &mut Report) {
        for (index, deck) in self
            .decks
            .iter()
            .enumerate()
            .filter(|(_, deck)| !deck.from_library)
        {
            for (name, place) in self.clashes(index) {
                if !deck.omitted.contains(name) {
                    let (first, second) = (self.owner_of(name), &deck.object.name);
                    report.error(place.problem(complaint!(DEFINED_BOTH_DECK, name, first, second)));
                }
            }
        }
    }

    /// Entries of one name must have come to one address, and no control section may have the
    /// name of another deck's entry.
    fn clashes(&self, index: usize) -> Vec<(&String, Place)> {
        let deck = &self.decks[index];
        let mut clashes = Vec::new();
        for (number, entry) in deck.object.entries.iter().enumerate() {
            if self.address_of(&entry.name) != Some(self.layout.address(index, entry.location)) {
                clashes.push((&entry.name, deck.place_among(&deck.entry_places, number)));
            }
        }
        for section in &deck.object.sections {
            if let Some(Definition::Entry { .. }) = self.names.get(&section.name) {
                clashes.push((&section.name, deck.place));
            }
        }
        clashes
    }

    pub(super) fn address_of(&self, name: &str) -> Option<u16> {
        self.names
            .get(name)
            .map(|definition| self.layout.address_of(definition, self.decks))
    }

    pub(super) fn address_of_virtual(&self, name: &Virtual) -> Option<u16> {
        match name {
            Virtual::Name(name) => self.address_of(name),
            Virtual::File(name) => {
                let index = self.files.iter().position(|file| file.card.name == *name)?;
                Some(self.layout.file_block(index))
            }
        }
    }

    pub(super) fn owner_of(&self, name: &str) -> &str {
        match self.names.get(name) {
            Some(Definition::Entry { deck, .. } | Definition::Section { deck, .. }) => {
                &self.decks[deck].object.name
            }
            Some(Definition::File(_)) => "$FILE",
            Some(Definition::System(_)) => "SYSTEM",
            None => "NOTHING",
        }
    }
}
