//! Which card put what into storage.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use simrun_ibm7030::BitAddress;
use simrun_peripherals::Card;
use simrun_strap::area_of;
use simrun_supervisor::inspect::{ProgramMap, SourceCard, SourceDeck, SourceMap};

use crate::cards;
use crate::chain::Translation;
use crate::loader::bss::Layout;

#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// Of what has been loaded.
    pub map: Arc<ProgramMap>,
    /// For the loads that are still to come.
    loads: VecDeque<SourceDeck>,
    /// By name, the subprograms that BSS has yet to place.
    subprograms: Vec<(String, SourceDeck)>,
    /// The cards of a binary deck, by the first bit of each piece.
    binary: Vec<(BitAddress, SourceCard)>,
}

fn source_card(card: &Card) -> SourceCard {
    SourceCard::new(card.origin.clone(), &cards::text(card))
}

impl Sources {
    pub fn of(translation: &Translation, source: &[Card]) -> Self {
        let program = source.iter().take(translation.cards_used);
        let cards: Arc<[_]> = program.map(source_card).collect();
        let deck = |map: &SourceMap| SourceDeck {
            cards: cards.clone(),
            map: map.clone(),
        };
        let subprograms = translation.relative_maps.iter();
        Self {
            loads: translation.maps.iter().map(deck).collect(),
            subprograms: subprograms
                .map(|(name, map)| (name.clone(), deck(map)))
                .collect(),
            ..Self::default()
        }
    }

    pub fn note_binary(&mut self, card: &Card, pieces: &[Range<u32>]) {
        let card = source_card(card);
        let piece = |bits: &Range<u32>| (BitAddress::new(bits.start), card.clone());
        self.binary.extend(pieces.iter().map(piece));
    }

    /// The loader has come to a branch card.
    pub fn end_load(&mut self) {
        let Some(deck) = self.loads.pop_front() else {
            return;
        };
        let program = Arc::make_mut(&mut self.map);
        let extents = deck.map.extents.iter().map(|extent| &extent.addresses);
        if program.extents().next().is_some() {
            extents.for_each(|addresses| program.overwrite(addresses.clone()));
        }
        program.add(deck);
    }

    pub fn link(&mut self, layout: &Layout) {
        let placed = self.subprograms.drain(..).map(|(name, deck)| {
            deck.relocated(|mapped| {
                let (base, bits) = area_of(mapped);
                Some(
                    BitAddress::of_word(layout.origin_of(&name, base)?)
                        .plus(bits)
                        .bits(),
                )
            })
        });
        self.map = Arc::new(placed.collect());
    }

    /// The card that put something at an address, or else the nearest below it.
    pub fn card_near(&self, address: BitAddress) -> Option<&SourceCard> {
        let mut extents = self.map.extents();
        let translated = extents.rfind(|extent| extent.addresses.start <= address.bits());
        let before = self.binary.iter().filter(|(start, _)| *start <= address);
        match translated {
            Some(extent) => self.map.cards().get(extent.card),
            None => before.max_by_key(|(start, _)| *start).map(|(_, card)| card),
        }
    }
}
