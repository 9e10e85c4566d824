//! Gives every deck its place in storage: file blocks, the call on the program, the decks in
//! order, and blank common at the top.

use std::collections::HashSet;
use std::ops::Range;

use simrun_ibm7090::{ADDRESS_MASK, CORE_WORDS};
use simrun_map::object::{Area, Location, Section};

use super::names::{Definition, Names};
use super::{CALL_WORDS, Deck};
use crate::glossary::complaint;
use crate::ibjob::report::Report;

/// The system holds all below this.
pub const FIRST_FREE: u16 = 0o2720;
const FILE_BLOCK_WORDS: usize = 12;

pub struct Layout {
    pub file_blocks: u16,
    pub call: u16,
    pub origins: Vec<u16>,
    /// The word after the last deck.
    pub end: usize,
    /// The origin of blank common, which is past the top of storage if there is none.
    pub common: u16,
    /// For each deck, its runs of words that move together.
    pieces: Vec<Vec<Piece>>,
}

struct Piece {
    start: u16,
    displacement: i64,
    /// The control section that this is, if another deck's is used in its place.
    deleted: Option<usize>,
    /// Whether its words are stored.
    loaded: bool,
}

impl Layout {
    /// `None` if the program does not fit.
    pub fn plan(
        decks: &[Deck],
        names: &Names,
        files: usize,
        common_length: u16,
        report: &mut Report,
    ) -> Option<Self> {
        let common_length = decks
            .iter()
            .map(|deck| deck.object.common_length)
            .fold(common_length, u16::max);
        let odd = decks.iter().any(|deck| deck.object.even) && common_length % 2 == 1;
        let common =
            CORE_WORDS.saturating_sub(usize::from(common_length) + usize::from(odd)) as u16;
        let absolute = absolute_extent(decks, report)?;
        let mut layout = Self::starting_at(FIRST_FREE, decks, names, files, common);
        if usize::from(absolute.start) < layout.end && !absolute.is_empty() {
            layout = Self::starting_at(absolute.end, decks, names, files, common);
        }
        let end = layout.end.max(absolute.end.into());
        if end > usize::from(common) {
            let largest = decks.iter().max_by_key(|deck| {
                deck.object
                    .length
                    .max(deck.object.common_length)
                    .max(deck.object.absolute.end)
            })?;
            let (needed, room) = (
                end - usize::from(FIRST_FREE) + usize::from(common_length),
                CORE_WORDS - usize::from(FIRST_FREE),
            );
            let message = complaint!(PROGRAM_DOES_NOT, needed, common_length, room);
            report.error(largest.place.problem(message));
            return None;
        }
        layout.redirect_deleted_sections(decks, names);
        Some(layout)
    }

    fn starting_at(first: u16, decks: &[Deck], names: &Names, files: usize, common: u16) -> Self {
        let call = usize::from(first) + files * FILE_BLOCK_WORDS;
        let mut layout = Self {
            file_blocks: first,
            call: call as u16,
            origins: Vec::new(),
            end: call + CALL_WORDS,
            common,
            pieces: Vec::new(),
        };
        for (index, deck) in decks.iter().enumerate() {
            layout.add_deck(index, deck, names);
        }
        layout
    }

    fn add_deck(&mut self, deck_index: usize, deck: &Deck, names: &Names) {
        let even = deck.object.even;
        self.end += usize::from(even) & self.end;
        self.origins.push(self.end as u16);
        let mut pieces = Vec::new();
        let mut start = 0;
        for (index, section) in deck.object.sections.iter().enumerate() {
            pieces.push(self.allot(start..section.start, even));
            pieces.push(
                if names.get(&section.name)
                    == Some(Definition::Section {
                        deck: deck_index,
                        index,
                    })
                {
                    self.allot(section.start..section.end(), even)
                } else {
                    Piece {
                        start: section.start,
                        displacement: 0,
                        deleted: Some(index),
                        loaded: false,
                    }
                },
            );
            start = section.end();
        }
        pieces.push(self.allot(start..deck.object.length, even));
        self.pieces.push(pieces);
    }

    fn allot(&mut self, range: Range<u16>, keep_parity: bool) -> Piece {
        self.end += usize::from(keep_parity) & (self.end ^ usize::from(range.start));
        let displacement = self.end as i64 - i64::from(range.start);
        self.end += range.len();
        Piece {
            start: range.start,
            displacement,
            deleted: None,
            loaded: true,
        }
    }

    /// A deleted section's words are stored only if no copy that counts before it has any, so
    /// that a deck may give the initial values of a common block that another reserves.
    fn redirect_deleted_sections(&mut self, decks: &[Deck], names: &Names) {
        let mut filled = HashSet::new();
        for (deck_index, deck) in decks.iter().enumerate() {
            for number in 0..self.pieces[deck_index].len() {
                let Some(section) = self.pieces[deck_index][number]
                    .deleted
                    .map(|index| &deck.object.sections[index])
                else {
                    continue;
                };
                let kept = names.get(&section.name);
                let kept_is_blank = matches!(kept, Some(Definition::Section { deck, index })
                    if !has_text(&decks[deck], &decks[deck].object.sections[index]));
                let address = kept.map_or(0, |definition| self.address_of(definition, decks));
                let piece = &mut self.pieces[deck_index][number];
                piece.displacement = i64::from(address) - i64::from(section.start);
                piece.loaded = kept_is_blank
                    && !deck.omitted.contains(&section.name)
                    && has_text(deck, section)
                    && filled.insert(&section.name);
            }
        }
    }

    fn piece(&self, deck: usize, location: u16) -> &Piece {
        let pieces = &self.pieces[deck];
        &pieces[pieces.partition_point(|piece| piece.start <= location) - 1]
    }

    /// How far a word of a deck is moved.
    pub fn displacement(&self, deck: usize, location: u16) -> i64 {
        self.piece(deck, location).displacement
    }

    pub fn is_loaded(&self, deck: usize, location: Location) -> bool {
        location.area != Area::Deck || self.piece(deck, location.address).loaded
    }

    pub fn address(&self, deck: usize, location: Location) -> u16 {
        let displacement = match location.area {
            Area::Absolute => 0,
            Area::Deck => self.displacement(deck, location.address),
            Area::Common => self.common.into(),
        };
        (i64::from(location.address) + displacement) as u16 & ADDRESS_MASK
    }

    pub fn address_of(&self, definition: Definition, decks: &[Deck]) -> u16 {
        match definition {
            Definition::Entry { deck, location } => self.address(deck, location),
            Definition::Section { deck, index } => {
                let address = decks[deck].object.sections[index].start;
                self.address(
                    deck,
                    Location {
                        area: Area::Deck,
                        address,
                    },
                )
            }
            Definition::File(index) => self.file_block(index),
            Definition::System(address) => address,
        }
    }

    pub fn file_block(&self, index: usize) -> u16 {
        self.file_blocks + (index * FILE_BLOCK_WORDS) as u16
    }
}

fn has_text(deck: &Deck, section: &Section) -> bool {
    let mut locations = deck.object.text.iter().map(|text| text.location);
    locations.any(|location| {
        location.area == Area::Deck && (section.start..section.end()).contains(&location.address)
    })
}

/// From the lowest absolute word of any deck to the highest. `None` if one is the system's.
fn absolute_extent(decks: &[Deck], report: &mut Report) -> Option<Range<u16>> {
    let mut extent: Option<Range<u16>> = None;
    for deck in decks.iter().filter(|deck| !deck.object.absolute.is_empty()) {
        let Range { start, end } = deck.object.absolute;
        if start < FIRST_FREE {
            let message = complaint!(DECK_WORD_ABSOLUTE, deck.object.name, start, FIRST_FREE);
            report.error(deck.place.problem(message));
            return None;
        }
        extent = Some(extent.map_or(start..end, |known| {
            known.start.min(start)..known.end.max(end)
        }));
    }
    Some(extent.unwrap_or_default())
}
