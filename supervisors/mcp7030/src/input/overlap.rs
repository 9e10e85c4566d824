//! The two overlapped modes: one tape is written or scanned while jobs run from the other.

use std::collections::VecDeque;
use std::mem::take;

use simrun_peripherals::{Block, Time};
use simrun_supervisor::{JobId, Stage};

use super::tape_file::{self, CARDS_PER_RECORD, Origins, ScanReel};
use super::{Deck, Delivery, Slot, Source, deck};
use crate::cards::iod::{self, Form, ReelRequest};
use crate::cards::reject::Reason;
use crate::cards::{self, Definition, Keyword};
use crate::glossary::message;
use crate::site::Site;
use crate::tapes::label::{Label, write_with_retries};
use crate::tapes::{INPUT_REEL, MCP_NAME, Wanted};
use crate::units::{Device, Owner, Place};

/// An entry of the scan tables.
#[derive(Clone, Debug)]
struct File {
    /// `None` for commands alone.
    job: Option<JobId>,
    origins: Origins,
    reels: Vec<String>,
    refusal: Option<Reason>,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum State {
    #[default]
    Empty,
    /// A tape from the 1401 has been asked for.
    Awaited(Vec<Origins>),
    Writing,
    /// Complete, and rewound by this time.
    Closed(Time),
}

#[derive(Clone, Debug, Default)]
pub struct Overlap {
    /// The read tape, and then the write or scan tape.
    pub places: Vec<Place>,
    pub scan_reels: VecDeque<ScanReel>,
    pub reels_written: u32,
    /// Jobs that the operator has asked, at IPL, to pass over.
    pub jobs_to_skip: u32,
    running: VecDeque<File>,
    coming: VecDeque<File>,
    state: State,
    /// Comments that wait to head the next file.
    comments: Vec<Slot>,
}

impl Overlap {
    pub fn has_files(&self) -> bool {
        !self.running.is_empty() || !self.coming.is_empty() || !self.comments.is_empty()
    }

    pub fn has_scan_work(&self) -> bool {
        !self.scan_reels.is_empty() || matches!(self.state, State::Awaited(_))
    }

    pub fn next_event(&self) -> Option<Time> {
        match self.state {
            State::Closed(time) => Some(time),
            _ => self.scan_reels.front().map(|reel| reel.ready),
        }
    }

    /// Whether a job that has been scanned will ask for this reel.
    pub fn will_want(&self, reel: &str) -> bool {
        let mut files = self.running.iter().chain(&self.coming);
        files.any(|file| file.reels.iter().any(|name| name == reel))
    }

    /// Marks the job scanned last, and says whether it had yet to run.
    pub fn reject_latest(&mut self) -> bool {
        let latest = self.coming.back_mut().or(self.running.back_mut());
        let latest = latest.filter(|file| file.job.is_some());
        (latest.map(|file| file.refusal = Some(Reason::ByOperator))).is_some()
    }

    /// An input tape that the user has given is scanned like any other.
    pub fn offer_given_reel(&mut self) {
        self.scan_reels.push_back(ScanReel {
            name: INPUT_REEL.to_owned(),
            ready: Time::ZERO,
            origins: Vec::new(),
        });
    }
}

fn is_command(slot: &Slot) -> bool {
    cards::keyword(&slot.card) == Some(Keyword::Comd)
}

fn is_reject(slot: &Slot) -> bool {
    is_command(slot) && Definition::read(&slot.card).is_some_and(|c| c.field(0).text == "REJECT")
}

impl Site {
    /// The two tapes are put on different channels where that can be done.
    pub(super) fn claim_input_tapes(&mut self) -> bool {
        while self.input.overlap.places.len() < 2 {
            let other = self.input.overlap.places.first().map(|place| place.channel);
            let Some(place) = self.units.claim(Device::Tape, other) else {
                for place in take(&mut self.input.overlap.places) {
                    self.units.give(place, Owner::Nobody);
                }
                return false;
            };
            self.dismount(place, MCP_NAME, false);
            self.input.overlap.places.push(place);
        }
        true
    }

    fn second_tape(&self) -> Place {
        self.input.overlap.places[1]
    }

    /// On-line: moves cards from the reader to the write tape.
    pub(super) fn attend_write_tape(&mut self) -> bool {
        let now = self.now();
        if let Some((done, _)) = self.input.passing {
            let passed = self.input.passing.take_if(|_| done <= now);
            return passed.map(|(_, slots)| self.write_packet(slots)).is_some();
        }
        let next = self.hopper().first().and_then(|feed| feed.card());
        let is_command = next.is_some_and(deck::is_immediate_command);
        let has_work = next.is_some() || !self.input.overlap.comments.is_empty();
        if !is_command && self.input.overlap.state != State::Writing {
            return has_work && self.open_write_tape();
        }
        let Some(slots) = self.read_packet() else {
            let comments = take(&mut self.input.overlap.comments);
            return !comments.is_empty() && self.write_file(comments);
        };
        self.input.passing = Some((slots[slots.len() - 1].ready, slots));
        true
    }

    fn open_write_tape(&mut self) -> bool {
        let (now, place) = (self.now(), self.second_tape());
        if let State::Awaited(_) = self.input.overlap.state {
            return self.attend_scan_tape();
        }
        if self.input.overlap.state != State::Empty || self.library.wanted.contains_key(&place) {
            return false;
        }
        let is_scratch = |name: &str| !self.library.is_kept(name);
        match self.mounted(place).filter(|reel| is_scratch(&reel.name)) {
            Some(reel) if reel.ring => {
                let label = Label::new(&reel.name);
                label.write(self.drive(place), now);
                self.input.overlap.state = State::Writing;
            }
            _ => self.ask_to_load(place, Wanted::new(ReelRequest::SCRATCH, Vec::new(), None)),
        }
        true
    }

    fn write_packet(&mut self, slots: Vec<Slot>) {
        self.input.overlap.comments.extend(slots);
        if !self.input.overlap.comments.last().is_some_and(is_command) {
            let file = take(&mut self.input.overlap.comments);
            self.write_file(file);
        }
    }

    fn write_file(&mut self, slots: Vec<Slot>) -> bool {
        let (place, start) = (self.second_tape(), slots[0].ready);
        tape_file::write_file(self.drive(place), &slots);
        if let Some(job) = self.enter_file(&slots, start) {
            let (last, done) = (slots[slots.len() - 1].ready, self.drive(place).free_at());
            self.journal.occupy(job, Device::Reader.name(), start, last);
            self.occupy(job, place, last, done);
            self.journal.enter_stage(job, Stage::Queued, done);
        }
        let files = self.input.overlap.coming.len();
        if self.drive(place).at_end_of_reel() {
            self.say(message!(UNLOADING_INPUT_FOUND_END, place));
            self.close_write_tape();
        } else if tape_file::is_full(self.drive(place), files) {
            self.say(message!(SCAN_TABLES_FULL_PHASE));
            self.close_write_tape();
        }
        true
    }

    /// Enters a file in the scan tables.
    fn enter_file(&mut self, slots: &[Slot], now: Time) -> Option<JobId> {
        let body = &slots[slots.iter().take_while(|slot| is_command(slot)).count()..];
        let job = self.enter_job(body, now);
        let iods = iod::read_all(body.iter().map(|slot| &slot.card), Form::Source);
        let reels = iods.into_iter().flatten().flat_map(|iod| iod.reels);
        let overlap = &mut self.input.overlap;
        let refusal = if job.is_some() && overlap.jobs_to_skip > 0 {
            overlap.jobs_to_skip -= 1;
            Some(Reason::ByOperator)
        } else {
            let mut first_record = slots.iter().take(CARDS_PER_RECORD);
            (first_record.any(|slot| !slot.is_readable)).then_some(Reason::Unreadable)
        };
        overlap.coming.push_back(File {
            job,
            origins: tape_file::origins(slots),
            reels: reels.filter_map(|reel| reel.name).collect(),
            refusal,
        });
        job
    }

    pub fn close_write_tape(&mut self) {
        if self.input.overlap.state == State::Writing {
            let (now, place) = (self.now(), self.second_tape());
            write_with_retries(self.drive(place), now, &Block::Mark);
            self.rewind_second_tape();
        }
    }

    fn rewind_second_tape(&mut self) {
        let (now, place) = (self.now(), self.second_tape());
        let rewound = self.drive(place).rewind(now).unwrap_or(now);
        self.input.overlap.state = match self.input.overlap.coming.is_empty() {
            true => State::Empty,
            false => State::Closed(rewound),
        };
    }

    /// Off-line: has the next tape from the 1401 mounted, and scans it.
    pub(super) fn attend_scan_tape(&mut self) -> bool {
        let (now, place) = (self.now(), self.second_tape());
        let is_mounted = self.mounted(place).is_some();
        let overlap = &mut self.input.overlap;
        match &mut overlap.state {
            State::Awaited(origins) if is_mounted => {
                let origins = take(origins);
                self.scan(place, origins);
            }
            State::Empty => {
                let Some(reel) = overlap.scan_reels.pop_front_if(|reel| reel.ready <= now) else {
                    return false;
                };
                overlap.state = State::Awaited(reel.origins);
                let request = ReelRequest {
                    name: Some(reel.name),
                    is_labelled: true,
                    is_protected: true,
                };
                self.ask_to_load(place, Wanted::new(request, Vec::new(), None));
            }
            _ => return false,
        }
        true
    }

    fn scan(&mut self, place: Place, origins: Vec<Origins>) {
        let (now, mut origins) = (self.now(), origins.into_iter());
        _ = Label::pass(self.drive(place), now);
        loop {
            let (drive, origins) = (self.drive(place), origins.next().unwrap_or_default());
            let start = drive.free_at();
            let (slots, goes_on) = tape_file::read_file(drive, now, &origins);
            if slots.first().is_some_and(is_reject) {
                self.acknowledge_rejection();
            }
            let job = (!slots.is_empty()).then(|| self.enter_file(&slots, start));
            if let Some(job) = job.flatten() {
                let done = self.drive(place).free_at();
                self.occupy(job, place, start, done);
            }
            if !goes_on {
                return self.rewind_second_tape();
            }
        }
    }

    fn acknowledge_rejection(&mut self) {
        let is_accepted = self.input.overlap.reject_latest();
        self.say(crate::console::commands::response("REJECT", is_accepted));
    }

    /// Reads the next file of the read tape, or else makes the other tape the read tape.
    pub(super) fn read_from_tape(&mut self) -> bool {
        let Some(file) = self.input.overlap.running.pop_front() else {
            return self.swap_input_tapes();
        };
        let (now, place) = (self.now(), self.input.overlap.places[0]);
        let drive = self.drive(place);
        if drive.at_load_point() {
            _ = Label::pass(drive, now);
        }
        let (mut slots, _) = tape_file::read_file(drive, now, &file.origins);
        let done = drive.free_at();
        let body = slots.split_off(slots.iter().take_while(|slot| is_command(slot)).count());
        let is_unheeded = |(index, slot): &(usize, Slot)| *index > 0 || !is_reject(slot);
        for (_, slot) in slots.into_iter().enumerate().filter(is_unheeded) {
            let command = Delivery::Command(Box::new(slot.card), Source::Tape);
            self.input.between_jobs.push_back((slot.ready, command));
        }
        if let Some(job) = file.job {
            self.occupy(job, place, now, done);
            let ready = body.first().map_or(now, |slot| slot.ready);
            let mut deck = Deck::new(job, body);
            deck.refusal = file.refusal;
            let delivery = Delivery::Job(deck);
            self.input.between_jobs.push_back((ready, delivery));
        }
        true
    }

    fn swap_input_tapes(&mut self) -> bool {
        let now = self.now();
        match self.input.overlap.state {
            State::Closed(rewound) if rewound <= now => {}
            _ => return false,
        }
        let overlap = &mut self.input.overlap;
        overlap.places.swap(0, 1);
        overlap.running = take(&mut overlap.coming);
        overlap.state = State::Empty;
        let place = overlap.places[0];
        self.say(message!(NEW_IP_READ_TAPE, place));
        true
    }

    /// With nothing to run, MCP ends the write tape at a job's end rather than wait for more.
    /// A command that follows the job is read first, as it may reject it.
    pub(super) fn hurry_write_tape(&mut self) -> bool {
        let next = self.hopper().first().and_then(|feed| feed.card());
        let overlap = &self.input.overlap;
        let is_time = overlap.state == State::Writing
            && overlap.running.is_empty()
            && !overlap.coming.is_empty()
            && self.input.passing.is_none()
            && !next.is_some_and(deck::is_immediate_command);
        if is_time {
            self.close_write_tape();
        }
        is_time
    }
}
