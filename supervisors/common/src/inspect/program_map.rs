//! The source cards and names behind a loaded program.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use simrun_peripherals::{Card, CardCode, Origin};

use super::{Address, Extent, Home, SourceMap, Symbol};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceCard {
    /// `None` for a card that came from a tape or the disk.
    pub origin: Option<Origin>,
    pub text: String,
}

impl SourceCard {
    pub fn new(origin: Option<Origin>, text: &str) -> Self {
        let text = text.trim_end().to_owned();
        Self { origin, text }
    }

    pub fn read(card: &Card, code: &CardCode) -> Self {
        Self::new(card.origin.clone(), &code.text(card))
    }
}

/// Object code's map, with the cards that it was translated from. Decks may share their cards.
#[derive(Clone, Debug, Default)]
pub struct SourceDeck {
    pub cards: Arc<[SourceCard]>,
    pub map: SourceMap,
}

impl SourceDeck {
    #[must_use]
    pub fn relocated(&self, moved: impl Fn(Address) -> Option<Address>) -> Self {
        Self {
            cards: self.cards.clone(),
            map: self.map.relocated(moved),
        }
    }
}

/// The maps of all the decks that make up a program, with their cards end to end.
#[derive(Clone, Debug, Default)]
pub struct ProgramMap {
    cards: Vec<SourceCard>,
    /// Where each deck's cards begin, so that an overlay brings them only once.
    decks: Vec<(Arc<[SourceCard]>, usize)>,
    /// By first address. None overlaps another.
    extents: BTreeMap<Address, Extent>,
    symbols: BTreeMap<String, Vec<Symbol>>,
}

impl FromIterator<SourceDeck> for ProgramMap {
    fn from_iter<Decks: IntoIterator<Item = SourceDeck>>(decks: Decks) -> Self {
        let mut program = Self::default();
        decks.into_iter().for_each(|deck| program.add(deck));
        program
    }
}

impl ProgramMap {
    fn first_card_of(&mut self, cards: &Arc<[SourceCard]>) -> usize {
        if let Some(known) = self.decks.iter().find(|deck| Arc::ptr_eq(&deck.0, cards)) {
            return known.1;
        }
        let first = self.cards.len();
        self.cards.extend_from_slice(cards);
        self.decks.push((cards.clone(), first));
        first
    }

    /// Enters a deck that has been loaded, perhaps over earlier ones.
    pub fn add(&mut self, SourceDeck { cards, map }: SourceDeck) {
        let (first, count) = (self.first_card_of(&cards), cards.len());
        for Extent { addresses, card } in map.extents {
            self.clear_extents(addresses.clone());
            if card < count {
                let card = first + card;
                self.insert(Extent { addresses, card });
            }
        }
        for mut symbol in map.symbols {
            let Range { start, end } = symbol.scope;
            symbol.scope = first + start.min(count)..first + end.min(count);
            let namesakes = self.symbols.entry(symbol.name.clone()).or_default();
            if !namesakes.contains(&symbol) {
                namesakes.push(symbol);
            }
        }
    }

    /// Forgets what lay at some addresses, since something else has been loaded there.
    pub fn overwrite(&mut self, addresses: Range<Address>) {
        self.clear_extents(addresses.clone());
        let is_lost =
            |symbol: &Symbol| matches!(symbol.home, Home::Address(at) if addresses.contains(&at));
        for namesakes in self.symbols.values_mut() {
            namesakes.retain(|symbol| !is_lost(symbol));
        }
    }

    fn insert(&mut self, extent: Extent) {
        if !extent.addresses.is_empty() {
            self.extents.insert(extent.addresses.start, extent);
        }
    }

    fn clear_extents(&mut self, cleared: Range<Address>) {
        let below = self.extents.range(..cleared.end).rev().map(|entry| entry.1);
        let overlapping = below.take_while(|extent| extent.addresses.end > cleared.start);
        for Extent { addresses, card } in overlapping.cloned().collect::<Vec<_>>() {
            self.extents.remove(&addresses.start);
            for addresses in [addresses.start..cleared.start, cleared.end..addresses.end] {
                self.insert(Extent { addresses, card });
            }
        }
    }

    pub fn cards(&self) -> &[SourceCard] {
        &self.cards
    }

    /// In order of address.
    pub fn extents(&self) -> impl DoubleEndedIterator<Item = &Extent> {
        self.extents.values()
    }

    pub fn extent_at(&self, address: Address) -> Option<&Extent> {
        let (_, extent) = self.extents.range(..=address).next_back()?;
        extent.addresses.contains(&address).then_some(extent)
    }

    /// In order of name.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.values().flatten()
    }

    pub fn symbols_named(&self, name: &str) -> &[Symbol] {
        self.symbols.get(name).map_or(&[], Vec::as_slice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add(program: &mut ProgramMap, text: &str, addresses: Range<Address>) {
        let mut map = SourceMap::default();
        map.fill(0, addresses);
        let cards = [SourceCard::new(None, text)].into();
        program.add(SourceDeck { cards, map });
    }

    #[test]
    fn a_later_deck_takes_only_the_addresses_that_it_fills() {
        let mut program = ProgramMap::default();
        add(&mut program, "A", 1..6);
        add(&mut program, "B", 3..4);
        let text_at = |address| match program.extent_at(address) {
            Some(extent) => program.cards()[extent.card].text.as_str(),
            None => "-",
        };
        assert_eq!((0..7).map(text_at).collect::<String>(), "-AABAA-");
    }
}
