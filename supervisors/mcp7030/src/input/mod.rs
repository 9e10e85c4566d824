//! The system input program, in its three running modes ("Normal Running Modes").

mod deck;
mod overlap;
mod tape_file;

use std::collections::VecDeque;

use simrun_peripherals::{Card, Feed, Time};

use crate::cards::{self, Keyword};
use crate::glossary::{message, verb};
use crate::site::Site;
use crate::units::{Device, Owner, Place};
pub use deck::{Deck, Slot};
use overlap::Overlap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunningMode {
    Online,
    Offline,
    Bypass,
}

impl RunningMode {
    /// In the order of the codes for numeric switch 13.
    pub const ALL: [Self; 3] = [Self::Online, Self::Offline, Self::Bypass];

    pub fn name(self) -> &'static str {
        match self {
            Self::Online => verb!(ONLINE),
            Self::Offline => verb!(OFFLINE),
            Self::Bypass => verb!(BYPASS),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|mode| mode.name() == name)
    }
}

/// Where a command comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Console,
    Reader,
    Tape,
}

/// What job control is given.
#[derive(Clone, Debug)]
pub enum Delivery {
    Command(Box<Card>, Source),
    Job(Deck),
}

#[derive(Clone, Debug)]
pub struct InputProgram {
    pub mode: RunningMode,
    /// Off-line, a program may have the reader.
    pub reader: Option<Place>,
    /// Cards that are not yet in the reader or on tape. A line `~` in a deck ends a tray.
    pub trays: VecDeque<Vec<Card>>,
    /// The operator knows that the reader is empty.
    pub is_reader_reported: bool,
    /// What comes next once no job is running, and when it has been read.
    between_jobs: VecDeque<(Time, Delivery)>,
    /// On-line: what is passing through the reader, and when it will have.
    passing: Option<(Time, Vec<Slot>)>,
    pub overlap: Overlap,
}

impl InputProgram {
    pub fn new(mode: RunningMode, trays: Vec<Vec<Card>>) -> Self {
        Self {
            mode,
            reader: None,
            trays: trays.into_iter().filter(|tray| !tray.is_empty()).collect(),
            is_reader_reported: false,
            between_jobs: VecDeque::new(),
            passing: None,
            overlap: Overlap::default(),
        }
    }
}

pub fn trays(deck: &[Feed]) -> Vec<Vec<Card>> {
    let trays = deck.split(|feed| feed.card().is_none());
    let cards = |tray: &[Feed]| tray.iter().filter_map(Feed::card).cloned().collect();
    trays.map(cards).collect()
}

impl Site {
    /// Takes the units that a mode needs, and says whether there were enough.
    pub fn enter_mode(&mut self, mode: RunningMode) -> bool {
        if mode != RunningMode::Offline && self.input.reader.is_none() {
            self.input.reader = self.units.claim(Device::Reader, None);
        }
        let has_reader = mode == RunningMode::Offline || self.input.reader.is_some();
        if !has_reader || (mode != RunningMode::Bypass && !self.claim_input_tapes()) {
            return false;
        }
        if mode == RunningMode::Offline {
            self.close_write_tape();
            if let Some(place) = self.input.reader.take() {
                self.units.give(place, Owner::Nobody);
            }
        }
        self.input.mode = mode;
        self.input.is_reader_reported = false;
        true
    }

    /// What is still in the system's reader.
    pub fn hopper(&self) -> &[Feed] {
        let reader = self.input.reader.and_then(|place| self.card_reader(place));
        reader.map_or(&[], |reader| reader.waiting())
    }

    pub fn fill_reader(&mut self, place: Place, cards: Vec<Card>) {
        if let Some(reader) = self.card_reader_mut(place) {
            reader.stack(cards.into_iter().map(Feed::Card));
        }
    }

    /// The times at which the input program may have something to do.
    pub fn input_events(&self) -> impl Iterator<Item = Time> {
        let between_jobs = self.input.between_jobs.front().map(|(time, _)| *time);
        let passing = self.input.passing.as_ref().map(|(time, _)| *time);
        let times = [between_jobs, passing, self.input.overlap.next_event()];
        times.into_iter().flatten()
    }

    /// On-line, a command in the reader takes effect as it is read, whatever is running.
    pub fn take_delivery(&mut self, wants_job: bool) -> Option<Delivery> {
        let now = self.now();
        let is_command = |(time, slots): &mut (Time, Vec<Slot>)| {
            *time <= now && deck::is_immediate_command(&slots[0].card)
        };
        if let Some((_, mut slots)) = self.input.passing.take_if(is_command) {
            let card = Box::new(slots.remove(0).card);
            return Some(Delivery::Command(card, Source::Reader));
        }
        let is_due = |(time, _): &mut (Time, Delivery)| wants_job && *time <= now;
        let due = self.input.between_jobs.pop_front_if(is_due);
        due.map(|(_, delivery)| delivery)
    }

    /// Does one piece of the input program's work, and says whether there was any.
    pub fn attend_input(&mut self, wants_job: bool) -> bool {
        let wants_job = wants_job && self.input.between_jobs.is_empty();
        let has_worked = match self.input.mode {
            RunningMode::Bypass => wants_job && self.read_directly(),
            RunningMode::Online => wants_job && self.hurry_write_tape() || self.attend_write_tape(),
            RunningMode::Offline => self.attend_scan_tape(),
        };
        let reads_tape = self.input.mode != RunningMode::Bypass;
        has_worked
            || wants_job && (reads_tape && self.read_from_tape() || self.report_empty_reader())
    }

    fn report_empty_reader(&mut self) -> bool {
        let is_out_of_work = self.input.reader.is_some()
            && self.hopper().is_empty()
            && self.input.passing.is_none()
            && (self.input.mode == RunningMode::Bypass || !self.input.overlap.has_files());
        if !is_out_of_work || self.input.is_reader_reported {
            return false;
        }
        self.input.is_reader_reported = true;
        self.say(message!(OPTR_SERVICE_CARD_READER));
        true
    }

    /// Reads one COMD card, or a job up to the next JOB or COMD card.
    fn read_packet(&mut self) -> Option<Vec<Slot>> {
        let first = self.hopper().first()?.card()?;
        let is_part_of_job = |feed: &&Feed| feed.card().is_some_and(|c| !cards::is_boundary(c));
        let length = match cards::keyword(first) {
            Some(Keyword::Comd) => 1,
            _ => 1 + self.hopper()[1..].iter().take_while(is_part_of_job).count(),
        };
        self.input.is_reader_reported = false;
        let now = self.now();
        let reader = self.card_reader_mut(self.input.reader?)?;
        let read = |_| {
            let (feed, ready) = reader.read(now)?;
            Some(Slot::new(feed.card()?.clone(), ready))
        };
        (0..length).map(read).collect()
    }

    fn read_directly(&mut self) -> bool {
        let start = self.now();
        let Some(slots) = self.read_packet() else {
            return false;
        };
        let (first, last) = (slots[0].ready, slots[slots.len() - 1].ready);
        let delivery = if cards::keyword(&slots[0].card) == Some(Keyword::Comd) {
            Delivery::Command(Box::new(slots[0].card.clone()), Source::Reader)
        } else if let Some(id) = self.enter_job(&slots, start) {
            self.journal.occupy(id, Device::Reader.name(), start, last);
            Delivery::Job(Deck::new(id, slots))
        } else {
            return true;
        };
        self.input.between_jobs.push_back((first, delivery));
        true
    }
}
