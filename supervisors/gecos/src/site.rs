//! The machine room: all that jobs share.

use std::collections::BTreeMap;

use simrun_ge635::{Processor, units};
use simrun_peripherals::{CardPunch, CardReader, Printer, Time, Typewriter};
use simrun_supervisor::{Date, JobId, Journal, Setup, SetupError, Stage, within_day};

use crate::accounting::Accounts;
use crate::allocation::core::{BLOCK, CoreMap};
use crate::catalog::Catalog;
use crate::files::mass::{Storage, Store};
use crate::files::perforated::PerforatedTape;
use crate::files::tape::Tapes;
use crate::files::{Address, Unit};
use crate::installation::Installation;
use crate::job::Job;
use crate::sysout::Sysout;

/// The system is started at eight in the morning.
const STARTUP: Time = Time::from_secs(8 * 3_600);

#[derive(Clone)]
pub struct Site {
    /// Its clock is the system's.
    pub processor: Processor,
    pub core: CoreMap,
    pub storage: Storage,
    pub catalog: Catalog,
    pub tapes: Tapes,
    pub perforated: PerforatedTape,
    pub reader: CardReader,
    /// For `$ PRINT` and `$ PUNCH`. SYSOUT has a printer and a punch of its own.
    pub printer: Printer,
    pub punch: CardPunch,
    pub console: Typewriter,
    pub sysout: Sysout,
    pub owners: BTreeMap<Unit, JobId>,
    /// When each channel is free.
    pub channels: [Time; Address::CHANNELS],
    pub accounts: Accounts,
    pub journal: Journal,
    pub trace: Option<Vec<String>>,
    /// Something has been freed, mounted or read in since the allocator last looked.
    pub should_allocate: bool,
    pub date: Date,
    tickets: u64,
}

impl Site {
    pub fn new(setup: Setup) -> Result<Self, SetupError> {
        let installation = Installation::of(&setup)?;
        if !setup.switches.is_empty() {
            let advice =
                "the GE-635 has no sense switches; use the options ON1 to ON6 of $ EXECUTE";
            return Err(SetupError(advice.to_owned()));
        }
        let catalog = setup
            .disk
            .as_ref()
            .map(Catalog::read_from)
            .transpose()?
            .unwrap_or_default();
        let disc = setup.disk.unwrap_or_else(|| Store::Disc.fresh_disk());
        let mut reels = setup.reels;
        let mut reader = units::reader();
        reader.stack(setup.cards);
        Ok(Self {
            processor: Processor::new((installation.memory * BLOCK) as usize),
            core: CoreMap::new(installation.memory * BLOCK),
            storage: Storage::new(disc, &catalog),
            catalog,
            accounts: Accounts::new(&mut reels)?,
            perforated: PerforatedTape::new(&mut reels),
            tapes: Tapes::new(&installation, reels),
            reader,
            printer: units::printer(),
            punch: units::punch(),
            console: units::typewriter(),
            sysout: Sysout::new(),
            owners: BTreeMap::new(),
            channels: [Time::ZERO; Address::CHANNELS],
            journal: Journal::with_core(CoreMap::history(installation.memory * BLOCK)),
            trace: setup.trace.then(Vec::new),
            should_allocate: false,
            date: setup.date,
            tickets: 0,
        })
    }

    pub fn now(&self) -> Time {
        self.processor.clock
    }

    pub fn advance_to(&mut self, time: Time) {
        self.processor.clock = self.now().max(time);
    }

    pub fn time_of_day(&self) -> Time {
        within_day(STARTUP + self.now())
    }

    pub fn hours(&self) -> String {
        format!("{:06.3}", hours(self.time_of_day()))
    }

    /// A place at the back of a queue.
    pub fn ticket(&mut self) -> u64 {
        self.tickets += 1;
        self.tickets
    }

    pub fn owner(&self, unit: Unit) -> Option<JobId> {
        self.owners.get(&unit).copied()
    }

    pub fn type_out(&mut self, text: &str) {
        self.console.type_out(self.now(), text);
    }

    /// Frees what a job still holds, and hands its output to SYSOUT.
    pub fn release_job(&mut self, mut job: Job) {
        for file in std::mem::take(&mut job.abeyance) {
            self.release_leftover(&job, file);
        }
        self.journal.enter_stage(job.id, Stage::Output, self.now());
        self.journal
            .end_job(job.id, self.now(), job.status, job.reason);
        job.report.append(job.output);
        self.sysout.enqueue(job.id, job.urgency, job.report);
        self.should_allocate = true;
    }
}

pub fn hours(time: Time) -> f64 {
    time.as_secs_f64() / 3_600.0
}
