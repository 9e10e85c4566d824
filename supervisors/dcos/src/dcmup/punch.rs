//! The punch stage, and what it shares with the print stage.

use simrun_ibm7090::character::CARD_CODE;
use simrun_peripherals::{Card, CardPunch, Time};
use simrun_supervisor::JobId;

use super::{DORMANT, Queue, Turn};
use crate::glossary::message;
use crate::job::{Job, Spooled, Stage};
use crate::site::Site;
use crate::store::{Entry, Record};

/// A 1402.
const CARDS_PER_MINUTE: u64 = 250;
const CHANGING_FORMS: Time = Time::from_secs(30);

/// How far a job's output has come on one device.
#[derive(Clone, Debug)]
pub struct Unspooling {
    pub job: JobId,
    /// The place in the job's list of files.
    place: usize,
    is_open: bool,
    /// The operator has been asked for this form.
    pub form_wanted: Option<String>,
    form_ready_at: Option<Time>,
    /// The operator wants it all again.
    pub repeat: bool,
}

pub enum Next {
    Record(Record, Spooled),
    NewFile,
    Wait(Turn),
    End,
}

impl Unspooling {
    pub fn new(job: JobId) -> Self {
        Self {
            job,
            place: 0,
            is_open: false,
            form_wanted: None,
            form_ready_at: None,
            repeat: false,
        }
    }

    pub fn discontinue(&mut self) {
        (self.place, self.form_wanted) = (usize::MAX, None);
    }

    /// The operator puts in the form that was asked for, if any.
    pub fn change_form(&mut self, now: Time) -> Option<String> {
        let form = self.form_wanted.take()?;
        self.form_ready_at = Some(now + CHANGING_FORMS);
        Some(form)
    }

    pub fn next(&mut self, job: &mut Job, site: &mut Site, device: &str) -> Next {
        let files = match job.stage {
            Stage::Punch => &job.to_punch,
            _ => &job.to_print,
        };
        let Some(spooled) = files.get(self.place).cloned() else {
            return Next::End;
        };
        if !self.is_open {
            return self.open(job, site, &spooled, device);
        }
        match job.files[spooled.file].read(site) {
            Some(Entry::Record(record)) => return Next::Record(record, spooled),
            Some(Entry::Mark) => {}
            None => (self.place, self.is_open) = (self.place + 1, false),
        }
        Next::Wait(Turn::Worked)
    }

    fn open(&mut self, job: &mut Job, site: &mut Site, spooled: &Spooled, device: &str) -> Next {
        match (&spooled.form, self.form_ready_at.take()) {
            (Some(form), None) => {
                if self.form_wanted.replace(form.clone()).is_none() {
                    let message = job.message(message!(READY_FORM_ON, form, device));
                    site.type_out(&message.urgent());
                }
                return Next::Wait(DORMANT);
            }
            (_, ready_at) => site.wait_until(ready_at.unwrap_or_default()),
        }
        job.files[spooled.file].rewind(site);
        self.is_open = true;
        Next::NewFile
    }
}

#[derive(Clone, Debug)]
pub struct PunchRoutine {
    pub punch: CardPunch,
    pub current: Option<Unspooling>,
    pub separators: usize,
}

impl Default for PunchRoutine {
    fn default() -> Self {
        Self {
            punch: CardPunch::new(CARDS_PER_MINUTE),
            current: None,
            separators: 0,
        }
    }
}

impl PunchRoutine {
    pub(super) fn turn(&mut self, queue: &mut Queue, site: &mut Site) -> Turn {
        let Some(current) = &mut self.current else {
            return self.begin(queue, site);
        };
        let id = current.job;
        let Some(job) = queue.job(id).filter(|job| job.stage == Stage::Punch) else {
            self.current = None;
            return Turn::Worked;
        };
        match current.next(job, site, "PUNCH") {
            Next::Record(record, _) => {
                job.account.cards_punched += 1;
                self.punch_card(id, record.card(), site);
            }
            Next::NewFile => {}
            Next::Wait(turn) => return turn,
            Next::End if current.repeat => *current = Unspooling::new(id),
            Next::End => queue.advance(id, Stage::Print),
        }
        Turn::Worked
    }

    fn begin(&mut self, queue: &mut Queue, site: &mut Site) -> Turn {
        let Some(job) = queue.select(Stage::Punch) else {
            return DORMANT;
        };
        // As a comment card, the separator does no harm in a deck that is read back.
        let separator = format!("$*    JOB {:03o} {}", job.number, job.identification);
        if let Some(card) = CARD_CODE.card(&separator) {
            self.punch_card(job.id, card, site);
            self.separators += 1;
        }
        self.current = Some(Unspooling::new(job.id));
        Turn::Worked
    }

    fn punch_card(&mut self, job: JobId, card: Card, site: &mut Site) {
        let start = site.clock.max(self.punch.free_at());
        let done = self.punch.punch(start, card);
        site.journal.occupy(job, "punch", start, done);
        // The synchronizer holds one card, so the routine can prepare the next meanwhile.
        site.wait_until(start);
    }
}
