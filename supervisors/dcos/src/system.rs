//! The two computers as one running system. Whichever is behind in time takes the next step.

use simrun_ibm7090::Processor;
use simrun_peripherals::Time;
use simrun_supervisor::{
    CARDS_PER_PAGE, CoreHistory, Journal, Output, Pause, Progress, Setup, SetupError, Status,
    System,
};

use crate::bare;
use crate::coupling::{Coupled, Execution};
use crate::dcmup::Dcmup;
use crate::glossary::message;
use crate::installation::Installation;
use crate::job::Stage;
use crate::message::Message;
use crate::site::Site;
use crate::store::{Spool, Tapes};

pub const NOTHING_STAYS_ON_DISK: &str = "DCOS purges every job from its disk, so --disk has nothing \
    to keep; a file that is to outlast a job goes on a reel, with $SETUP and --write-tape";

/// The name under which a reel is taken as a job input tape.
const JOB_TAPE: &str = "JOBS";

/// What the operator was last told of a 7090 that has no job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Idleness {
    Busy,
    Idle,
    SetupPending,
}

#[derive(Clone, Debug)]
pub struct Dcos {
    pub site: Site,
    pub dcmup: Dcmup,
    pub processor: Processor,
    pub execution: Option<Execution>,
    idleness: Idleness,
    has_said_complete: bool,
}

impl Dcos {
    pub fn start(setup: Setup) -> Result<Box<dyn System>, SetupError> {
        let installation = Installation::of(&setup)?;
        if setup.disk.is_some() {
            return Err(SetupError(NOTHING_STAYS_ON_DISK.to_owned()));
        }
        let mut processor = Processor::new(bare::model(&setup));
        processor.keys = bare::keys(installation.keys.as_deref())?;
        for &number in &setup.switches {
            let switch = processor
                .switches
                .get_mut(usize::from(number).wrapping_sub(1));
            let missing =
                || SetupError(format!("there is no switch {number}; the 7090 has 1 to 6"));
            *switch.ok_or_else(missing)? = true;
        }
        if setup.trace {
            processor.enable_trace();
        }
        let core_words = processor.core.words().len();
        let mut shelf = setup.reels;
        let job_tape = shelf.extract_if(.., |reel| reel.name == JOB_TAPE).next();
        Ok(Box::new(Self {
            site: Site {
                now: Time::ZERO,
                clock: Time::ZERO,
                journal: Journal::with_core(CoreHistory::new(core_words, "words", &[])),
                disk: Spool::new(installation.disk_modules as u64),
                tapes: Tapes::new(installation.tapes, shelf),
                date: setup.date,
                switch_2: installation.switch_2,
                has_compatibility: installation.compatibility,
                blocks_moved: 0,
                service: 0,
                cards_spooled: 0,
            },
            dcmup: Dcmup::new(&installation, setup.cards, job_tape),
            processor,
            execution: None,
            idleness: Idleness::Idle,
            has_said_complete: false,
        }))
    }

    /// The job on the 7090, with all that it works with.
    pub fn coupled(&mut self) -> Option<Coupled<'_>> {
        let state = self.execution.as_mut()?;
        Some(Coupled {
            job: self.dcmup.queue.job(state.job)?,
            state,
            processor: &mut self.processor,
            site: &mut self.site,
        })
    }

    /// Gives an idle 7090 the best job there is, or else tells the operator how things stand.
    fn dispatch(&mut self) {
        if self.site.disk.is_crowded() && self.dcmup.queue.has_reached(Stage::Breakdown) {
            return;
        }
        if let Some(job) = self.dcmup.queue.select(Stage::Execution) {
            self.site.type_out(&job.message(message!(ON_90)));
            self.execution = Some(Execution::begin(job, &mut self.processor, self.site.now));
            self.idleness = Idleness::Busy;
            let queue = &mut self.dcmup.queue;
            queue.record_stages(&mut self.site.journal, self.site.now);
            return;
        }
        let mut in_setup = self.dcmup.queue.in_stage(Stage::Setup);
        let is_pending = in_setup.any(|job| !job.drives.is_empty());
        let (idleness, message) = match (self.idleness, is_pending) {
            (Idleness::Busy | Idleness::Idle, true) => {
                let message = Message::dcmup(message!(IBM_7090_IDLE_SETUP)).urgent();
                (Idleness::SetupPending, message)
            }
            (Idleness::Busy, false) => (Idleness::Idle, Message::dcmup(message!(IBM_7090_IS_IDLE))),
            _ => return,
        };
        self.idleness = idleness;
        self.site.type_out(&message);
    }

    fn step_7090(&mut self, most_instructions: u64, until: Time) {
        let is_over = self
            .coupled()
            .is_none_or(|mut coupled| coupled.step(most_instructions, until));
        if let Some(execution) = self.execution.take_if(|_| is_over) {
            self.dcmup.queue.advance(execution.job, Stage::Breakdown);
        }
    }

    /// Neither computer has anything to do.
    fn rest(&mut self) -> Pause {
        if self.execution.is_some() {
            return Pause::Halted;
        }
        if !self.dcmup.queue.is_empty() || self.has_said_complete {
            return Pause::Idle;
        }
        self.has_said_complete = true;
        let message = Message::dcmup(message!(ALL_7090_JOBS_7040));
        self.site.type_out(&message);
        Pause::Console
    }
}

impl System for Dcos {
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        let lines = self.site.journal.console().len();
        loop {
            if self.execution.is_none() && self.site.journal.console().len() == lines {
                self.dispatch();
            }
            if self.site.journal.console().len() > lines {
                return Pause::Console;
            }
            let due_7040 = self.dcmup.due(self.site.now);
            let running = self.execution.as_ref().filter(|state| state.stop.is_none());
            let due_7090 = running.map_or(Time::NEVER, |_| self.processor.time());
            let due = due_7040.min(due_7090);
            if due == Time::NEVER {
                return self.rest();
            }
            if self.progress().has_reached(bound) {
                return Pause::Bound;
            }
            self.site.now = self.site.now.max(due.min(bound.time));
            if due >= bound.time {
                return Pause::Bound;
            }
            if due_7040 <= due_7090 {
                self.dcmup.step(&mut self.site);
            } else if poises && self.coupled().is_some_and(|coupled| coupled.is_poised()) {
                return Pause::Bound;
            } else {
                let allowed = bound.instructions - self.progress().instructions;
                self.step_7090(allowed, due_7040.min(bound.time));
            }
        }
    }

    fn wait_until(&mut self, time: Time) {
        self.site.now = self.site.now.max(time);
    }

    fn type_in(&mut self, line: &str) {
        self.inquire(line);
    }

    fn operate(&mut self) -> bool {
        self.dcmup.operate(&mut self.site)
    }

    fn waiting_for(&self) -> Vec<String> {
        let stop = self
            .execution
            .iter()
            .filter_map(|state| state.stop.as_ref());
        let stop = stop.map(|stop| format!("{stop}; --type \"KEY 50\" resumes it"));
        stop.chain(self.dcmup.waiting_for(&self.site)).collect()
    }

    fn wind_down(&mut self, max_pages: usize) {
        if let Some(mut coupled) = self.coupled() {
            coupled.job.status = Status::Unfinished;
            coupled.leave();
        }
        if let Some(execution) = self.execution.take() {
            self.dcmup.queue.advance(execution.job, Stage::Breakdown);
        }
        self.dcmup.wind_down(&mut self.site, max_pages);
    }

    fn take_trace(&mut self) -> Vec<String> {
        self.processor.take_trace()
    }

    fn progress(&self) -> Progress {
        Progress {
            instructions: self.processor.instructions() + self.site.service,
            time: self.site.now,
            pages: self.dcmup.pages() + self.site.cards_spooled / CARDS_PER_PAGE,
        }
    }

    fn native_work(&self) -> u64 {
        self.site.service
    }

    fn journal(&self) -> &Journal {
        &self.site.journal
    }

    fn separator_cards(&self) -> usize {
        self.dcmup.separator_cards()
    }

    fn output(&self) -> Output {
        let mut reels = self.site.tapes.reels();
        reels.extend(self.dcmup.job_tape().cloned());
        Output {
            paper: self.dcmup.paper(),
            punched: self.dcmup.card_punch().cards().to_vec(),
            reels,
            disk: None,
        }
    }
}
