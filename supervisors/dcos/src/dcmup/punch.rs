//! The punch stage.

use simrun_ibm7090::character::CARD_CODE;
use simrun_peripherals::{Card, CardPunch};
use simrun_supervisor::JobId;

use super::unspooling::{Next, Unspooling};
use super::{DORMANT, Queue, Turn};
use crate::job::Stage;
use crate::site::Site;

/// A 1402.
const CARDS_PER_MINUTE: u64 = 250;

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
