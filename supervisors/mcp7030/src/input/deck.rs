//! One job's cards, each with the time at which the input program has it.

use std::collections::VecDeque;

use simrun_peripherals::{Card, Time};
use simrun_supervisor::JobId;

use crate::cards::reject::Reason;
use crate::cards::{Definition, Keyword};
use crate::site::Site;

const NAME_LENGTH: usize = 8;

#[derive(Clone, Debug)]
pub struct Slot {
    pub card: Card,
    pub ready: Time,
    /// False if it lay in a tape record that gave unit checks at every try.
    pub is_readable: bool,
}

impl Slot {
    pub fn new(card: Card, ready: Time) -> Self {
        Self {
            card,
            ready,
            is_readable: true,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Deck {
    pub id: JobId,
    pub slots: VecDeque<Slot>,
    /// Why the job was turned down before its turn came.
    pub refusal: Option<Reason>,
}

impl Deck {
    pub fn new(id: JobId, slots: Vec<Slot>) -> Self {
        Self {
            id,
            slots: slots.into(),
            refusal: None,
        }
    }
}

/// A comment keeps its place before the next job; other commands act as soon as they are read.
pub fn is_immediate_command(card: &Card) -> bool {
    let command = Definition::read(card).filter(|found| found.keyword == Keyword::Comd);
    command.is_some_and(|command| command.field(0).text != "COMMENT")
}

impl Site {
    /// Enters a job in the journal, unless these are only blank cards between jobs.
    pub(super) fn enter_job(&mut self, slots: &[Slot], now: Time) -> Option<JobId> {
        let is_significant = |slot: &&Slot| !slot.card.is_blank() || !slot.is_readable;
        let first = slots.iter().find(is_significant)?;
        let job_card = Definition::read(&first.card).filter(|found| found.keyword == Keyword::Job);
        let name = job_card.map_or("(NO JOB CARD)".to_owned(), |job_card| {
            let name: String = job_card.rest.trim().chars().take(NAME_LENGTH).collect();
            name.trim_end().to_owned()
        });
        Some(self.journal.begin_job(name, now))
    }
}
