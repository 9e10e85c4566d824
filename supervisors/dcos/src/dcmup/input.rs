//! The input stage: reads cards, parts them into jobs and spools them on the disk.

use simrun_ibm7090::character::CARD_CODE;
use simrun_peripherals::{Card, CardReader, Feed, Reel, TapeDrive, TapeRead, Time};
use simrun_supervisor::{JobId, Severity, Status};

use super::description::Description;
use super::{DORMANT, Queue, Turn};
use crate::control::{self, CardText, Verb};
use crate::glossary::{abort, message};
use crate::job::{Job, Stage};
use crate::message::Message;
use crate::site::Site;
use crate::store::{Record, Tapes};

/// A 1402.
const CARDS_PER_MINUTE: u64 = 800;
/// Job numbers have three octal digits.
const LAST_JOB_NUMBER: u16 = 0o777;

#[derive(Clone, Debug)]
pub struct Input {
    reader: CardReader,
    /// Read when the hopper is empty, up to its `$ENDREEL`.
    job_tape: TapeDrive,
    tape_has_ended: bool,
    last_number: u16,
    reading: Option<(JobId, Description)>,
    /// A card outside any job has been complained of, and no `$JOB` has come since.
    is_skipping: bool,
}

/// A card, and where and when it was read.
struct Arrival {
    card: Card,
    device: &'static str,
    done: Time,
}

impl Input {
    pub fn new(cards: Vec<Feed>, reel: Option<Reel>) -> Self {
        let mut reader = CardReader::new(CARDS_PER_MINUTE);
        reader.stack(cards);
        let mut job_tape = Tapes::spare_drive();
        reel.map(|reel| job_tape.mount(reel));
        Self {
            reader,
            job_tape,
            tape_has_ended: false,
            last_number: 0,
            reading: None,
            is_skipping: false,
        }
    }

    pub fn job_tape(&self) -> Option<&Reel> {
        self.job_tape.reel()
    }

    pub fn turn(&mut self, queue: &mut Queue, site: &mut Site) -> Turn {
        let is_full = queue.jobs().len() >= LAST_JOB_NUMBER.into();
        let awaits_tracks = site.disk.is_crowded() && queue.has_reached(Stage::Execution);
        if awaits_tracks || (is_full && self.reading.is_none()) {
            return DORMANT;
        }
        let next = self.reader.waiting().first().and_then(Feed::card);
        let ends_job = next.is_some_and(|card| CardText::of(card).verb == Some(Verb::Job));
        if ends_job && self.reading.is_some() {
            self.close_job(queue, site);
            return Turn::Worked;
        }
        let Some(arrival) = self.next_card(site.now) else {
            self.close_job(queue, site);
            return DORMANT;
        };
        self.take(&arrival.card, queue, site);
        if let Some((id, _)) = self.reading {
            site.journal
                .occupy(id, arrival.device, site.now, arrival.done + super::TURN);
        }
        site.wait_until(arrival.done);
        Turn::Worked
    }

    fn next_card(&mut self, now: Time) -> Option<Arrival> {
        let end_of_file = || CARD_CODE.card("$EOF");
        let (card, done, device) = match self.reader.read(now) {
            Some((Feed::Card(card), done)) => (card, done, "reader"),
            Some((Feed::EndOfFile, done)) => (end_of_file()?, done, "reader"),
            None if self.tape_has_ended => return None,
            None => match self.job_tape.read(now).ok()? {
                (TapeRead::Record(read), done) => (Record::of_tape(&read).card(), done, "job tape"),
                (TapeRead::Mark, done) => (end_of_file()?, done, "job tape"),
                _ => return None,
            },
        };
        self.tape_has_ended = device != "reader" && CardText::of(&card).verb == Some(Verb::EndReel);
        Some(Arrival { card, device, done })
    }

    fn take(&mut self, card: &Card, queue: &mut Queue, site: &mut Site) {
        let text = CardText::of(card);
        match (text.verb, &mut self.reading) {
            (Some(Verb::Job), _) => {
                self.close_job(queue, site);
                self.open_job(text, queue, site);
            }
            (Some(Verb::EndReel), Some((_, description))) if !description.is_in_row_group() => {
                self.close_job(queue, site);
            }
            (_, Some((id, description))) => {
                if let Some(job) = queue.job(*id).filter(|job| job.stage == Stage::Input) {
                    description.take(job, site, card, &text);
                }
            }
            (_, None) => self.take_outside_job(&text, site),
        }
    }

    /// Between jobs the operator may set the date. Any other card there belongs to no job.
    fn take_outside_job(&mut self, card: &CardText, site: &mut Site) {
        let fault = match card.verb {
            Some(Verb::EndOfFile | Verb::EndReel) => return,
            None if card.text.is_empty() => return,
            Some(Verb::Date) => match control::date(card) {
                Ok(date) => return site.date = date,
                Err(fault) => fault,
            },
            _ => "a job begins with a $JOB card; the cards up to the next one are skipped".into(),
        };
        if std::mem::replace(&mut self.is_skipping, true) {
            return;
        }
        let message = skipping();
        site.type_out(&message);
        let journal = &mut site.journal;
        let id = journal.begin_job("NO $JOB CARD", site.now);
        journal.diagnose(id, card.diagnose(Severity::Error, fault));
        journal.end_job(id, site.now, Status::Rejected, Some(message.text));
    }

    fn open_job(&mut self, card: CardText, queue: &mut Queue, site: &mut Site) {
        let mut numbers = (self.last_number + 1..=LAST_JOB_NUMBER).chain(1..=self.last_number);
        let free = numbers.find(|&number| queue.numbered(number).is_none());
        self.last_number = free.unwrap_or_default();
        self.is_skipping = false;

        let mut job = Job::begin(self.last_number, card, site);
        site.type_out(&job.message(message!(IN_QUEUE_JOB, job.identification)));
        self.reading = Some((job.id, Description::begin(&mut job, site)));
        queue.insert(job);
    }

    fn close_job(&mut self, queue: &mut Queue, site: &mut Site) {
        let Some((id, description)) = self.reading.take() else {
            return;
        };
        if let Some(job) = queue.job(id).filter(|job| job.stage == Stage::Input) {
            let stage = description.finish(job, site);
            queue.advance(id, stage);
        }
    }
}

pub fn skipping() -> Message {
    Message::dcmup(abort!(MULTI_PROCESSOR_SKIPPING_JOB))
}
