//! Follows a job's source cards through its object decks and overlays into core.

use std::ops::Range;
use std::sync::Arc;

use simrun_ge635::character::CARD_CODE;
use simrun_gmap::loader::{Loading, Placement};
use simrun_peripherals::Card;
use simrun_supervisor::inspect::{ProgramMap, SourceCard, SourceDeck, SourceMap};

/// An overlay or a saved program, as it would lie at its own origin.
#[derive(Clone, Debug)]
struct Link {
    name: String,
    origin: u32,
    decks: Vec<SourceDeck>,
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// Each object deck that the job has made. It is known again by its holes, whatever file it
    /// has been through.
    translated: Vec<Arc<(Vec<Card>, SourceDeck)>>,
    links: Vec<Arc<Link>>,
}

impl Sources {
    /// Each map comes with where its deck begins among the object cards.
    pub fn note(&mut self, source: &[Card], object: &[Card], maps: Vec<(usize, SourceMap)>) {
        let cards: Arc<[_]> = source
            .iter()
            .map(|card| SourceCard::read(card, &CARD_CODE))
            .collect();
        let mut end = object.len();
        for (start, map) in maps.into_iter().rev().filter(|_| !object.is_empty()) {
            let cards = cards.clone();
            let deck = (object[start..end].to_vec(), SourceDeck { cards, map });
            self.translated.push(deck.into());
            end = start;
        }
    }

    fn placed(&self, placement: &Placement, input: &[Card]) -> Option<SourceDeck> {
        let is_there = |object: &[Card]| {
            let mut pairs = object.iter().zip(&input[placement.card..]);
            pairs.all(|(own, read)| own.columns == read.columns)
        };
        let known = self.translated.iter().rfind(|known| is_there(&known.0))?;
        Some(known.1.relocated(|address| placement.address(address)))
    }

    /// Keeps the links that GELOAD has made from `input`, and gives the main program's map.
    pub fn load(&mut self, loading: &Loading, input: &[Card]) -> ProgramMap {
        let decks_in = |link: Option<&String>| -> Vec<SourceDeck> {
            let placements = loading.placements.iter();
            let own = placements.filter(|placement| placement.link.as_ref() == link);
            own.filter_map(|placement| self.placed(placement, input))
                .collect()
        };
        let main = decks_in(None);
        let links = Vec::from_iter(loading.links.iter().map(|link| {
            let is_overlay = |placement: &Placement| placement.link.as_ref() == Some(&link.name);
            let decks = match loading.placements.iter().any(is_overlay) {
                true => decks_in(Some(&link.name)),
                false => main.clone(),
            };
            Arc::new(Link {
                name: link.name.clone(),
                origin: link.origin,
                decks,
            })
        }));
        self.links.extend(links);
        main.into_iter().collect()
    }

    /// Brings a map up to date with a link that has been read into these addresses.
    pub fn overlay(&self, program: &mut ProgramMap, name: &str, addresses: Range<u32>) {
        program.overwrite(addresses.clone());
        let Some(link) = self.links.iter().rfind(|link| link.name == name) else {
            return;
        };
        let own = link.origin..link.origin + addresses.len() as u32;
        let moved = |address| match own.contains(&address) {
            true => Some(address - link.origin + addresses.start),
            false => Some(address),
        };
        link.decks
            .iter()
            .for_each(|deck| program.add(deck.relocated(moved)));
    }
}
