//! DCMUP, the 7040's supervisor: the commutator and its routines.
//!
//! The commutator enters its routines in turn. Each does one unit of work, such as reading a card
//! or printing a line, and says when it can do another. So different jobs are in different stages
//! at once. The execution stage is the 7090's; see [`crate::coupling`].

mod accounting;
mod breakdown;
mod copy;
mod description;
mod input;
mod operator;
mod print;
mod punch;
mod queue;
mod setup;
mod unspooling;

use simrun_peripherals::{CardPunch, Feed, Paper, Reel, Time};
use simrun_supervisor::Status;

use self::copy::Copying;
use self::input::Input;
use self::print::PrintRoutine;
use self::punch::PunchRoutine;
use self::queue::Queue;
use crate::glossary::message;
use crate::installation::Installation;
use crate::job::{Job, Stage};
use crate::site::Site;

/// What one entry to a routine costs the 7040.
const TURN: Time = Time::from_micros(800);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Routine {
    Input,
    Setup,
    Utility,
    Breakdown,
    Punch,
    Print(usize),
    Purge,
}

impl Routine {
    fn stage(self) -> Stage {
        match self {
            Self::Input => Stage::Input,
            Self::Setup => Stage::Setup,
            Self::Utility => Stage::Utility,
            Self::Breakdown => Stage::Breakdown,
            Self::Punch => Stage::Punch,
            Self::Print(_) => Stage::Print,
            Self::Purge => Stage::Purge,
        }
    }
}

/// What a routine says when it returns to the commutator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Turn {
    /// It can go on at [`Site::clock`].
    Worked,
    /// It has nothing to do until it is roused, or until this time.
    Sleeps(Time),
}

const DORMANT: Turn = Turn::Sleeps(Time::NEVER);

#[derive(Clone, Debug)]
struct Slot {
    routine: Routine,
    due: Time,
    is_asleep: bool,
}

#[derive(Clone, Debug)]
pub struct Dcmup {
    pub queue: Queue,
    slots: Vec<Slot>,
    /// The slot that comes first in the next round.
    cursor: usize,
    free_at: Time,
    input: Input,
    blocking: Option<Copying>,
    utility: Option<Copying>,
    deblocking: Option<Copying>,
    punch: PunchRoutine,
    printers: Vec<PrintRoutine>,
}

impl Dcmup {
    pub fn new(installation: &Installation, cards: Vec<Feed>, job_tape: Option<Reel>) -> Self {
        use Routine::{Breakdown, Print, Punch, Purge, Setup, Utility};
        let printers = 0..installation.printers;
        let routines = [Routine::Input, Setup, Utility, Breakdown, Punch, Purge];
        let routines = routines.into_iter().chain(printers.clone().map(Print));
        let slot = |routine| Slot {
            routine,
            due: Time::ZERO,
            is_asleep: false,
        };
        Self {
            queue: Queue::default(),
            slots: routines.map(slot).collect(),
            cursor: 0,
            free_at: Time::ZERO,
            input: Input::new(cards, job_tape),
            blocking: None,
            utility: None,
            deblocking: None,
            punch: PunchRoutine::default(),
            printers: printers.map(PrintRoutine::new).collect(),
        }
    }

    /// When the commutator will next find a routine with work to do.
    pub fn due(&mut self, now: Time) -> Time {
        for stage in self.queue.roused.drain(..) {
            let sleepers = self.slots.iter_mut().filter(|slot| slot.is_asleep);
            for slot in sleepers.filter(|slot| slot.routine.stage() == stage) {
                slot.due = slot.due.min(now);
            }
        }
        let earliest = self.slots.iter().map(|slot| slot.due).min();
        earliest.unwrap_or(Time::NEVER).max(self.free_at)
    }

    /// Enters the next routine that is due.
    pub fn step(&mut self, site: &mut Site) {
        let mut round = (self.cursor..self.slots.len()).chain(0..self.cursor);
        let Some(index) = round.find(|&index| self.slots[index].due <= site.now) else {
            return;
        };
        self.cursor = index + 1;
        self.free_at = site.now + TURN;
        site.clock = site.now;
        let turn = self.enter(self.slots[index].routine, site);
        self.queue.record_stages(&mut site.journal, site.now);
        let slot = &mut self.slots[index];
        (slot.due, slot.is_asleep) = match turn {
            Turn::Worked => (site.clock, false),
            Turn::Sleeps(until) => (until, true),
        };
    }

    fn enter(&mut self, routine: Routine, site: &mut Site) -> Turn {
        let queue = &mut self.queue;
        match routine {
            Routine::Input => self.input.turn(queue, site),
            Routine::Setup => setup::turn(&mut self.blocking, queue, site),
            Routine::Utility => breakdown::utility_turn(&mut self.utility, queue, site),
            Routine::Breakdown => breakdown::turn(&mut self.deblocking, queue, site),
            Routine::Punch => self.punch.turn(queue, site),
            Routine::Print(printer) => self.printers[printer].turn(queue, site),
            Routine::Purge => purge(queue, site),
        }
    }

    /// Lets the postprocessing stages finish, as far as the paper allows.
    pub fn wind_down(&mut self, site: &mut Site, max_pages: usize) {
        let is_wanted = |slot: &Slot| slot.routine.stage() >= Stage::Breakdown;
        self.slots.retain(is_wanted);
        loop {
            if self.pages() > max_pages {
                self.slots
                    .retain(|slot| slot.routine.stage() != Stage::Print);
            }
            self.cursor = self.cursor.min(self.slots.len());
            self.change_form(site);
            match self.due(site.now) {
                Time::NEVER => break,
                due => site.now = site.now.max(due),
            }
            self.step(site);
        }
        for job in self.queue.in_stage(Stage::Print) {
            close_in_journal(job, site);
        }
    }

    pub fn pages(&self) -> usize {
        let printers = self.printers.iter();
        printers.map(|routine| routine.printer.pages()).sum()
    }

    pub fn paper(&self) -> Paper {
        let mut paper = Paper::default();
        for routine in &self.printers {
            paper.append(routine.printer.paper());
        }
        paper
    }

    pub fn card_punch(&self) -> &CardPunch {
        &self.punch.punch
    }

    pub fn separator_cards(&self) -> usize {
        self.punch.separators
    }

    pub fn job_tape(&self) -> Option<&Reel> {
        self.input.job_tape()
    }
}

fn purge(queue: &mut Queue, site: &mut Site) -> Turn {
    let next = queue.next_for(Stage::Purge);
    let Some(mut job) = next.and_then(|id| queue.remove(id)) else {
        return DORMANT;
    };
    breakdown::release_drives(&mut job, site);
    job.files.iter_mut().for_each(|file| file.purge(site));
    site.type_out(&job.message(message!(PURGED)));
    close_in_journal(&job, site);
    queue.roused.extend([Stage::Input, Stage::Setup]);
    Turn::Worked
}

fn close_in_journal(job: &Job, site: &mut Site) {
    if job.status != Status::Unfinished {
        let reason = job.reason.clone();
        site.journal.end_job(job.id, site.now, job.status, reason);
    }
}
