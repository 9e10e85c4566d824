//! The source of what has been assembled in this run. Object code may come to core by way of
//! cards, tapes and libraries, so it is known again by its contents.

use std::collections::VecDeque;
use std::sync::Arc;

use simrun_asop::Segment;
use simrun_supervisor::inspect::{ProgramMap, SourceCard, SourceDeck};

use crate::characters::WORD;
use crate::image::Image;
use crate::low_core::PROGRAMS;
use crate::site::Site;

/// Only the latest are kept, so that a long batch stays small.
const MOST_SEGMENTS: usize = 256;

#[derive(Debug)]
struct Assembled {
    words: Vec<(usize, [u8; WORD])>,
    deck: SourceDeck,
}

impl Assembled {
    /// Whether it is these characters, the first of which it has at `base`.
    fn is(&self, characters: &[u8], base: usize) -> bool {
        let is_there = |(position, word): &(usize, [u8; WORD])| {
            let there = position
                .checked_sub(base)
                .and_then(|at| characters.get(at..at + WORD));
            there == Some(word)
        };
        self.words.iter().all(is_there)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sources(VecDeque<Arc<Assembled>>);

/// How the characters that are loaded line up with the positions at which they were assembled.
#[derive(Clone, Copy)]
pub enum Loaded {
    /// They begin at this position.
    From(usize),
    /// They begin with the segment's first word.
    Overlay,
}

impl Loaded {
    pub const MAIN_PROGRAM: Self = Self::From(PROGRAMS);
}

impl Sources {
    pub fn note(&mut self, source: &[Image], segments: &[Segment]) {
        let card = |image: &Image| SourceCard::new(image.origin.clone(), &image.text());
        let cards: Arc<[_]> = source.iter().map(card).collect();
        for Segment { words, map } in segments.iter().cloned() {
            let cards = cards.clone();
            let deck = SourceDeck { cards, map };
            self.0.push_front(Assembled { words, deck }.into());
        }
        self.0.truncate(MOST_SEGMENTS);
    }

    /// The source of characters that are not yet relocated, as they will lie from `start` on.
    pub fn find(&self, characters: &[u8], loaded: Loaded, start: usize) -> Option<SourceDeck> {
        self.0.iter().find_map(|assembled| {
            let (first, _) = assembled.words.first()?;
            let base = match loaded {
                Loaded::From(position) => position,
                Loaded::Overlay => *first,
            };
            let moved = |address: u32| (address + start as u32).checked_sub(base as u32);
            assembled
                .is(characters, base)
                .then(|| assembled.deck.relocated(moved))
        })
    }
}

impl Site {
    /// Enters what has been loaded in the map of the program that has the machine.
    pub fn map_loaded(&mut self, deck: Option<SourceDeck>, start: usize, length: usize) {
        let map: &mut Arc<ProgramMap> = match (&mut self.serial, self.mix.running) {
            (Some(serial), _) => &mut serial.map,
            (None, Some(index)) => &mut self.mix.members[index].map,
            (None, None) => return,
        };
        let program = Arc::make_mut(map);
        program.overwrite(start as u32..(start + length) as u32);
        deck.into_iter().for_each(|deck| program.add(deck));
    }
}
