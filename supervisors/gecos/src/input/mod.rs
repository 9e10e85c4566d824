//! Input media conversion, GEIN: reads jobs from the card reader while others run.

mod incode;
mod scan;
mod select;

use simrun_ge635::character::CARD_CODE;
use simrun_peripherals::{Card, Feed, Time};

use self::scan::{Scan, Scanned};
use self::select::Selection;
use crate::activity::Program;
use crate::control::ControlCard;
use crate::files::Unit;
use crate::glossary::card;
use crate::job::Job;
use crate::site::Site;

/// Program numbers run from 1 to this.
const MOST_PROGRAMS: usize = 63;

#[derive(Clone, Debug, Default)]
pub struct Input {
    scan: Option<Scan>,
    selection: Selection,
    /// When the card last read has been dealt with.
    busy_until: Time,
    /// An `***EOF` card has freed the reader for `$ READ`.
    has_released_reader: bool,
}

pub fn is_end_of_file(feed: &Feed) -> bool {
    feed.card()
        .is_none_or(|card| CARD_CODE.text(card).starts_with(card!(EOF)))
}

fn begins_job(feed: &Feed) -> bool {
    let control = feed.card().and_then(ControlCard::read);
    control.is_some_and(|card| card.name == card!(SNUMB))
}

impl Input {
    /// When it can next do something.
    pub fn next_event(&self, site: &Site, programs: &[Program]) -> Time {
        let has_work = match &self.scan {
            Some(scan) => !scan.awaits_earlier_job(programs),
            None => programs.len() < MOST_PROGRAMS && self.wants_cards(site, programs),
        };
        if has_work {
            self.busy_until
        } else {
            Time::NEVER
        }
    }

    /// Whether a program may have the reader.
    pub fn has_finished_with_reader(&self, site: &Site) -> bool {
        self.scan.is_none() && (self.has_released_reader || !site.reader.is_ready())
    }

    fn wants_cards(&self, site: &Site, programs: &[Program]) -> bool {
        let Some(next) = site.reader.waiting().first() else {
            return false;
        };
        let is_for_input = !self.has_released_reader || programs.is_empty() || begins_job(next);
        is_for_input && site.owner(Unit::Reader).is_none()
    }

    /// Deals with one card, and hands over the job that it completes.
    pub fn step(&mut self, site: &mut Site, programs: &[Program]) -> Option<Job> {
        if let Some(scan) = &mut self.scan {
            if let Some(done) = self.selection.open_pending(site, scan) {
                self.busy_until = done;
                return None;
            }
            if scan.is_complete {
                return self.finish(site, programs);
            }
            if let Some(card) = self.selection.next_card() {
                scan.accept(site, card, self.selection.depth());
                return None;
            }
            let next = site.reader.waiting().first();
            if next.is_none_or(|feed| begins_job(feed) || is_end_of_file(feed)) {
                return self.finish(site, programs);
            }
        }
        self.read_card(site);
        None
    }

    fn read_card(&mut self, site: &mut Site) {
        let now = site.now();
        let Some((feed, done)) = site.reader.read(now) else {
            return;
        };
        self.busy_until = done;
        self.has_released_reader = is_end_of_file(&feed);
        site.should_allocate |= self.has_released_reader;
        if let (Feed::Card(card), false) = (feed, self.has_released_reader) {
            self.accept(site, card);
        }
        if let Some(scan) = &self.scan {
            site.journal
                .occupy(scan.job.id, Unit::Reader.name(), now, done);
        }
    }

    fn accept(&mut self, site: &mut Site, card: Card) {
        match &mut self.scan {
            Some(scan) => scan.accept(site, card, 0),
            None if card.is_blank() => {}
            None => self.scan = Some(Scan::begin(site, card)),
        }
    }

    fn finish(&mut self, site: &mut Site, programs: &[Program]) -> Option<Job> {
        self.selection = Selection::default();
        site.should_allocate = true;
        match self.scan.take()?.finish(site, programs) {
            Scanned::Candidate(job) => Some(job),
            Scanned::Deleted(job) => {
                site.release_job(job);
                None
            }
        }
    }
}
