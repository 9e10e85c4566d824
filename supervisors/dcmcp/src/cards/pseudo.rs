//! Pseudo card readers: control decks that wait on disk, and are read from there.

use std::collections::BTreeMap;
use std::ops::Range;

use simrun_peripherals::{Card, Origin};
use simrun_supervisor::JobId;
use simrun_supervisor::Status;

use super::{ControlCards, Source, image, punched, statement_text};
use crate::disk::{Blocking, Header};
use crate::glossary::message;
use crate::job::{Served, Want};
use crate::name::{FileId, Name, to_characters, to_words};
use crate::resources::{Resources, Task};
use crate::system::Dcmcp;

pub const PSEUDO_READERS: usize = 4;
pub const CARD_WORDS: usize = Blocking::CARDS.record_words as usize;
const DECK_NUMBERS: u64 = 9_999;

#[derive(Clone, Debug)]
struct Loaded {
    number: u64,
    /// The places in the journal of the jobs that its cards began.
    jobs: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct PseudoReaders {
    /// How many may take a deck; `None` until the operator has said.
    pub turned_on: Option<usize>,
    readers: [Option<Loaded>; PSEUDO_READERS],
    last_number: u64,
    /// For diagnostics, where the cards came from of each deck that was loaded in this run.
    origins: BTreeMap<u64, Vec<Option<Origin>>>,
}

fn deck_name(number: u64) -> FileId {
    FileId::new("DECK", &format!("#{number:04}"))
}

pub fn deck_number(id: FileId) -> Option<u64> {
    let number = id.name.to_string().strip_prefix('#')?.parse().ok()?;
    Some(number).filter(|&number| id.prefix == Name::new("DECK") && id == deck_name(number))
}

impl PseudoReaders {
    pub fn deck_in(&self, reader: usize) -> Option<u64> {
        self.readers[reader].as_ref().map(|loaded| loaded.number)
    }
}

impl Resources {
    pub fn decks_on_disk(&self) -> impl Iterator<Item = u64> {
        self.directory.ids().filter_map(deck_number)
    }

    /// The first deck on disk that is in no reader.
    pub fn waiting_deck(&self) -> Option<u64> {
        self.decks_on_disk()
            .find(|&number| self.is_idle_file(deck_name(number)))
    }

    fn deck_cards(&self, number: u64) -> Vec<Card> {
        let count = self
            .directory
            .get(deck_name(number))
            .map_or(0, |entry| entry.header.records);
        let words = self.file_contents(deck_name(number)).unwrap_or_default();
        let mut origins = self
            .pseudo
            .origins
            .get(&number)
            .into_iter()
            .flatten()
            .cloned();
        let card = |record| Card {
            origin: origins.next().flatten(),
            ..punched(&to_characters(record))
        };
        words
            .chunks(CARD_WORDS)
            .take(count as usize)
            .map(card)
            .collect()
    }

    pub fn first_card_of_deck(&self, number: u64) -> String {
        self.deck_cards(number)
            .first()
            .map(statement_text)
            .unwrap_or_default()
    }

    /// False if there is no such deck, or a reader has it.
    pub fn remove_deck(&mut self, number: u64) -> bool {
        let is_idle = number <= DECK_NUMBERS && self.is_idle_file(deck_name(number));
        if is_idle {
            let (directory, disk) = self.library();
            directory.remove(disk, deck_name(number));
            self.pseudo.origins.remove(&number);
            self.say(message!(DECK_REMOVED, number));
        }
        is_idle
    }

    fn next_deck_number(&self) -> u64 {
        let last = self.decks_on_disk().fold(self.pseudo.last_number, u64::max);
        let numbers = (last..last + DECK_NUMBERS).map(|number| number % DECK_NUMBERS + 1);
        let mut unused = numbers.filter(|&number| self.directory.get(deck_name(number)).is_none());
        unused
            .next()
            .expect("the directory holds fewer files than there are numbers")
    }
}

impl Task<'_> {
    pub(super) fn store_deck(&mut self, cards: &[Card]) -> Served {
        let (number, records) = (self.mcp.next_deck_number(), cards.len() as u64);
        let words: Vec<_> = cards
            .iter()
            .flat_map(|card| to_words(&image(card)))
            .collect();
        let header = Header {
            records,
            ..self.new_header(Blocking::CARDS, records, 1)
        };
        let row = self
            .mcp
            .store_file(deck_name(number), header, &words)
            .ok_or(Want::DiskSpace)?;
        self.await_disk(row.start, row.end - row.start);
        let origins = cards.iter().map(|card| card.origin.clone()).collect();
        self.mcp.pseudo.origins.insert(number, origins);
        (self.mcp.pseudo.last_number, self.mcp.changed) = (number, true);
        Ok(())
    }
}

impl Dcmcp {
    /// Takes the decks out of the readers that are done with them, and puts others in.
    pub fn tend_pseudo_readers(&mut self) {
        for reader in 0..PSEUDO_READERS {
            if !self.is_needed(reader) {
                self.empty_reader(reader);
            }
            let is_on = reader < self.mcp.pseudo.turned_on.unwrap_or(0);
            if is_on
                && self.mcp.pseudo.readers[reader].is_none()
                && let Some(number) = self.mcp.waiting_deck()
            {
                self.load_reader(reader, number);
            }
        }
    }

    fn began(&self, reader: usize, job: JobId) -> bool {
        let loaded = self.mcp.pseudo.readers[reader].as_ref();
        loaded.is_some_and(|loaded| loaded.jobs.contains(&job.index()))
    }

    /// Whether a job in the mix came from the reader, or has one of its files open.
    pub fn is_reader_in_use(&self, reader: usize) -> bool {
        let mut files = self.mcp.decks.from(Source::Pseudo(reader));
        files.any(|(_, deck)| deck.is_open)
            || self
                .mix
                .iter()
                .any(|slot| self.began(reader, slot.job.sheet.job))
    }

    fn is_needed(&self, reader: usize) -> bool {
        self.is_reader_in_use(reader)
            || self.mcp.decks.from(Source::Pseudo(reader)).next().is_some()
            || self
                .schedule
                .iter()
                .any(|sheet| self.began(reader, sheet.job))
    }

    fn load_reader(&mut self, reader: usize, number: u64) {
        let cards = self.mcp.deck_cards(number);
        let mut ready = self.now();
        if let Some(entry) = self.mcp.directory.get_mut(deck_name(number)) {
            entry.users += 1;
            for row in entry.header.extents() {
                ready = self
                    .mcp
                    .machine
                    .units
                    .disk
                    .access(ready, row.start, row.end - row.start);
            }
        }
        let first = self.mcp.journal.jobs().len();
        let mut control = ControlCards::new(Source::Pseudo(reader));
        control.accept_deck(&mut self.mcp, cards, ready);
        let jobs = first..self.mcp.journal.jobs().len();
        self.mcp.pseudo.readers[reader] = Some(Loaded { number, jobs });
        self.obey(control.take_requests());
        self.mcp.changed = true;
    }

    /// Removes the deck of a reader that is not in use, with its jobs that have not started.
    pub fn empty_reader(&mut self, reader: usize) {
        let Some(Loaded { number, jobs }) = self.mcp.pseudo.readers[reader].take() else {
            return;
        };
        let unstarted = self
            .schedule
            .remove_all(|sheet| jobs.contains(&sheet.job.index()));
        for sheet in unstarted {
            self.close_record(
                &sheet,
                Status::Aborted,
                Some(message!(DECK_REMOVED, number)),
            );
        }
        self.mcp.decks.forget_all_from(Source::Pseudo(reader));
        self.mcp.directory.let_go(deck_name(number));
        self.mcp.remove_deck(number);
        (self.mcp.changed, self.must_select) = (true, true);
    }
}
