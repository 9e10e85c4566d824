//! Data decks: each is read straight from the reader, unless it had to be set aside.

use std::collections::{BTreeMap, VecDeque};

use simrun_peripherals::{Card, CardReader, Feed, Time};
use simrun_supervisor::JobId;

use super::{CONTROL_DECK, Source, ends_control_deck, is_control};
use crate::name::{FileId, Label};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DeckId(usize);

#[derive(Clone, Debug)]
pub struct Deck {
    pub label: Label,
    /// The job among whose cards it came.
    pub owner: Option<JobId>,
    pub source: Source,
    pub is_open: bool,
    /// Its DATA card.
    pub heading: Card,
    /// Cards taken out of the reader before they were asked for, and when each had been read.
    aside: VecDeque<(Card, Time)>,
}

#[derive(Clone, Debug, Default)]
pub struct Decks {
    decks: BTreeMap<DeckId, Deck>,
    count: usize,
    /// The deck whose cards are next in the reader.
    in_reader: Option<DeckId>,
    /// The job whose END card has not been read yet.
    pub unended: Option<JobId>,
}

impl Deck {
    pub fn new(label: Label, owner: Option<JobId>, source: Source, heading: Card) -> Self {
        Self {
            label,
            owner,
            source,
            is_open: false,
            heading,
            aside: VecDeque::new(),
        }
    }

    /// Whether the next card in the reader is one of this deck's.
    fn goes_on(&self, reader: &CardReader) -> bool {
        let is_end = if self.label.id == *CONTROL_DECK {
            ends_control_deck
        } else {
            is_control
        };
        reader
            .waiting()
            .first()
            .and_then(Feed::card)
            .is_some_and(|card| !is_end(card))
    }
}

impl Decks {
    /// Labels the cards that come next from the deck's source.
    pub fn begin(&mut self, reader: &CardReader, deck: Deck) -> DeckId {
        let id = DeckId(self.count);
        self.count += 1;
        if deck.source == Source::Reader {
            self.in_reader = deck.goes_on(reader).then_some(id);
        }
        self.decks.insert(id, deck);
        id
    }

    /// Adds a card that a pseudo reader will have by `time`.
    pub fn append(&mut self, id: DeckId, card: Card, time: Time) {
        self.decks
            .entry(id)
            .and_modify(|deck| deck.aside.push_back((card, time)));
    }

    pub fn from(&self, source: Source) -> impl Iterator<Item = (DeckId, &Deck)> {
        let all = self.decks.iter().map(|(&id, deck)| (id, deck));
        all.filter(move |(_, deck)| deck.source == source)
    }

    pub fn forget_all_from(&mut self, source: Source) {
        self.decks.retain(|_, deck| deck.source != source);
    }

    /// The oldest deck from the card reader that no file has opened.
    pub fn unopened_in_reader(&self) -> Option<(DeckId, FileId)> {
        let (id, deck) = self.from(Source::Reader).find(|(_, deck)| !deck.is_open)?;
        Some((id, deck.label.id))
    }

    /// Whether a deck keeps the control cards behind it from being read.
    pub fn block_reader(&self) -> bool {
        self.in_reader.is_some()
    }

    /// The decks that no file has opened, oldest first.
    pub fn unopened(&self) -> impl Iterator<Item = (DeckId, &Deck)> {
        let all = self.decks.iter().map(|(&id, deck)| (id, deck));
        all.filter(|(_, deck)| !deck.is_open)
    }

    /// Those of them that a job may open: its own, and then those of no job.
    pub fn available_to(&self, job: JobId) -> impl Iterator<Item = (DeckId, &Deck)> {
        let owned_by = |owner| self.unopened().filter(move |(_, deck)| deck.owner == owner);
        owned_by(Some(job)).chain(owned_by(None))
    }

    pub fn open(&mut self, id: DeckId) {
        self.decks.entry(id).and_modify(|deck| deck.is_open = true);
    }

    /// The deck's next card and when it has been read; `None` at its end.
    pub fn read(
        &mut self,
        reader: &mut CardReader,
        id: DeckId,
        asked: Time,
    ) -> Option<(Card, Time)> {
        if self.in_reader != Some(id) {
            return self.decks.get_mut(&id)?.aside.pop_front();
        }
        let (feed, done) = reader.read(asked)?;
        self.in_reader.take_if(|_| !self.decks[&id].goes_on(reader));
        feed.card().map(|card| (card.clone(), done))
    }

    /// Reads the rest of the deck in the reader and keeps it, so that the cards behind can be read.
    pub fn set_aside(&mut self, reader: &mut CardReader, now: Time) {
        if let Some(id) = self.in_reader {
            let mut aside = VecDeque::new();
            while self.in_reader.is_some() {
                aside.extend(self.read(reader, id, now));
            }
            self.decks.entry(id).and_modify(|deck| deck.aside = aside);
        }
    }

    /// Runs out whatever is left of a deck.
    pub fn discard(&mut self, reader: &mut CardReader, id: DeckId, now: Time) {
        while self.in_reader == Some(id) {
            self.read(reader, id, now);
        }
        self.decks.remove(&id);
    }
}
