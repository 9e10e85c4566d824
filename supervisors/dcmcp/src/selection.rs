//! SELECTION: which scheduled jobs enter the mix, and when.

use simrun_supervisor::{Diagnostic, Severity, Stage, Status};

use crate::cards::{Loader, Request, point_at};
use crate::compile::Compiler;
use crate::glossary::{abort, message};
use crate::job::Job;
use crate::library::{Librarian, Maintenance};
use crate::mix::{Slot, Work};
use crate::schedule::core_estimate;
use crate::sheet::{Order, Parameter, Sheet};
use crate::storage::Storage;
use crate::system::Dcmcp;

impl Dcmcp {
    pub fn obey(&mut self, requests: Vec<Request>) {
        for request in requests {
            match request {
                Request::Schedule(sheet) => _ = self.enter_schedule(*sheet),
                Request::Reject { job, reason } => {
                    self.schedule.remove_all(|sheet| sheet.job == job);
                    match self.mix.iter().position(|slot| slot.job.sheet.job == job) {
                        Some(place) => {
                            self.end(place, abort!(DSED), Status::Rejected, Some(reason))
                        }
                        None => {
                            self.mcp.journal.end_job(
                                job,
                                self.now(),
                                Status::Rejected,
                                Some(reason),
                            );
                            self.mcp.discard_decks(job);
                        }
                    }
                }
            }
        }
    }

    /// Gives the job's schedule index.
    pub fn enter_schedule(&mut self, sheet: Sheet) -> usize {
        let now = self.now();
        self.mcp.journal.enter_stage(sheet.job, Stage::Queued, now);
        self.must_select = true;
        self.schedule.insert(sheet)
    }

    /// The most that the estimates of the jobs in the mix may add up to.
    pub fn core_to_commit(&self) -> u64 {
        Storage::capacity(&self.mcp.machine.memory) * self.core_factor / 100
    }

    /// Tells, once for each, of the jobs that have to wait in the schedule.
    fn announce_scheduled(&mut self) {
        let time = self.mcp.calendar.military(self.now());
        while let Some(index) = self.schedule.next_to_announce() {
            if self.mcp.options.schedmsg
                && let Some(sheet) = self.schedule.get(index)
            {
                let needs = core_estimate(sheet);
                self.mcp
                    .say(message!(SCHEDULED_NEEDS, sheet.ranked(index), time, needs));
            }
        }
    }

    /// Starts the first job that may start, and says whether there was one. With `stalled`, the
    /// jobs in the mix are all suspended, and neither their core nor their place in line counts.
    pub fn select(&mut self, stalled: bool) -> bool {
        let active = || self.mix.iter().map(|slot| &slot.job).filter(|_| !stalled);
        let committed: u64 = active().map(|job| job.core_estimate).sum();
        let capacity = self.core_to_commit();
        let fits = |need| committed == 0 || committed + need <= capacity;
        let sheets = Vec::from_iter(active().map(|job| &job.sheet));
        let has_room = self.mix.len() < self.mix_limit;
        let index = has_room.then(|| self.schedule.first_ready(&sheets, fits));
        let Some(sheet) = index
            .flatten()
            .and_then(|index| self.schedule.remove(index))
        else {
            self.announce_scheduled();
            return false;
        };
        self.must_select = true;
        match &sheet.order {
            Order::Compile(language, destination, settings) => {
                let compiler =
                    Compiler::new(*language, *destination, settings.clone(), &sheet.settings);
                self.begin(sheet, Work::Compile(compiler.into()));
            }
            Order::Run(executable) => self.begin(sheet.clone(), Work::Load(executable.clone())),
            Order::Execute => self.look_up(sheet),
            Order::LoadDecks => {
                let to_tape = sheet.settings.get(Parameter::Common) == Some(1);
                self.begin(sheet, Work::LoadDecks(Loader::new(to_tape).into()));
            }
            Order::Library(Maintenance::Tape(card)) => {
                let librarian = Librarian::new(card.clone());
                self.begin(sheet, Work::Library(librarian.into()));
            }
            Order::Library(Maintenance::Directory(change)) => {
                self.mcp.maintain(change, &sheet);
                self.close_record(&sheet, Status::Ok, None);
            }
        }
        true
    }

    /// Finds the program of an EXECUTE card, which then waits its turn with its own core estimate.
    fn look_up(&mut self, mut sheet: Sheet) {
        match self.mcp.find_program(&sheet) {
            Ok((order, compiled_with)) => {
                sheet.settings.inherit(compiled_with);
                sheet.order = order;
                self.enter_schedule(sheet);
            }
            Err((message, why)) => {
                self.mcp.say(&message);
                let error = point_at(Diagnostic::new(Severity::Error, why), &sheet.card);
                self.mcp.journal.diagnose(sheet.job, error);
                self.close_record(&sheet, Status::Rejected, Some(message));
            }
        }
    }

    fn begin(&mut self, sheet: Sheet, work: Work) {
        let gap = self
            .mix
            .iter()
            .zip(1..)
            .position(|(slot, index)| slot.job.mix != index);
        let place = gap.unwrap_or(self.mix.len());
        self.turns += 1;
        let stage = match work {
            Work::Compile(_) => Stage::Translation,
            _ => Stage::Execution,
        };
        let now = self.now();
        self.mcp.journal.enter_stage(sheet.job, stage, now);
        let estimate = core_estimate(&sheet);
        let job = Job::new(place + 1, sheet, estimate, self.turns, self.now());
        if self.mcp.options.boj {
            let time = self.mcp.calendar.military(self.now());
            self.mcp.say(message!(BOJ, job.ranked(), time));
        }
        self.mix.insert(place, Slot { job, work });
    }
}
