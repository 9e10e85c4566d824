//! The jobs in the mix: working for them, suspending them and ending them.

use simrun_supervisor::Status;

use crate::cards::Loader;
use crate::compile::{Compiler, Outcome};
use crate::glossary::{abort, message};
use crate::job::{Failure, Hold, Job, Served, Want};
use crate::library::Librarian;
use crate::program::{Executable, Process, Run};
use crate::resources::{Resources, Task};
use crate::sheet::{Order, Sheet, SheetProgress};
use crate::system::Dcmcp;

#[derive(Clone, Debug)]
pub struct Slot {
    pub job: Job,
    pub work: Work,
}

#[derive(Clone, Debug)]
pub enum Work {
    Compile(Box<Compiler>),
    Load(Executable),
    Program(Process),
    Library(Box<Librarian>),
    LoadDecks(Box<Loader>),
}

impl Slot {
    /// Takes the job one step on; `Some` if that was its last.
    fn step(&mut self, mcp: &mut Resources) -> Served<Option<Outcome>> {
        self.job.check_time_limits()?;
        let mut task = Task {
            mcp,
            job: &mut self.job,
        };
        match &mut self.work {
            Work::Compile(compiler) => compiler.step(&mut task),
            Work::Library(librarian) => Ok(librarian.step(&mut task)?.then_some(Outcome::Done)),
            Work::LoadDecks(loader) => Ok(loader.step(&mut task)?.then_some(Outcome::Done)),
            Work::Load(executable) => {
                let mut process = Process::default();
                Run {
                    task,
                    process: &mut process,
                }
                .load(executable)?;
                self.work = Work::Program(process);
                Ok(None)
            }
            Work::Program(process) => {
                Run { task, process }.serve()?;
                Ok(process.ended.then_some(Outcome::Done))
            }
        }
    }

    /// Closes the job's files and returns its core.
    pub fn abandon(&mut self, mcp: &mut Resources) {
        let mut task = Task {
            mcp,
            job: &mut self.job,
        };
        match &mut self.work {
            Work::Compile(compiler) => compiler.abandon(&mut task),
            Work::Load(_) => {}
            Work::Library(librarian) => librarian.abandon(&mut task),
            Work::LoadDecks(loader) => loader.abandon(&mut task),
            Work::Program(process) => process.abandon(&mut task),
        }
        task.release_all();
    }

    /// The console's `, S = n, A = n`. The failure's explanation is pointed at the source card too.
    fn locate(&mut self, mcp: &mut Resources, failure: &mut Failure) -> String {
        let Work::Program(process) = &mut self.work else {
            return String::new();
        };
        let task = Task {
            mcp,
            job: &mut self.job,
        };
        let run = Run { task, process };
        let Some((segment, syllable)) = run.place() else {
            return String::new();
        };
        let card = run.task.space().executable.card_at(segment, syllable);
        if let Some(card) = card.filter(|_| failure.explanation.text.is_none()) {
            failure.explanation = failure.explanation.clone().on_source(card);
        }
        run.terminal_reference()
    }
}

impl Dcmcp {
    pub fn work_for(&mut self, place: usize) {
        let slot = &mut self.mix[place];
        match slot.step(&mut self.mcp) {
            Ok(Some(outcome)) => self.complete(place, outcome),
            Ok(None) | Err(Hold::Yield) => {
                slot.job.reply = None;
                if slot.job.want.take() == Some(Want::Memory) {
                    self.mcp.say(message!(OK_MEM, slot.job.mix));
                }
            }
            Err(Hold::Wait(want)) => {
                let is_new = slot.job.want.as_ref() != Some(&want);
                if let Some(message) = want.message(&slot.job).filter(|_| is_new) {
                    self.mcp.say(message);
                }
                (slot.job.want, slot.job.waiting, slot.job.reply) = (Some(want), true, None);
            }
            Err(Hold::Fail(failure)) => self.discontinue(place, *failure),
        }
        self.survey_core(false);
    }

    /// Core comes free without notice, so jobs that lack it try again from time to time.
    pub fn retry_for_memory(&mut self) {
        let others_can_run = self
            .mix
            .iter()
            .any(|slot| !slot.job.is_suspended() && slot.job.want.is_none());
        for Slot { job, .. } in &mut self.mix {
            job.waiting &= !(others_can_run && job.want == Some(Want::Memory));
        }
    }

    fn complete(&mut self, place: usize, outcome: Outcome) {
        match outcome {
            Outcome::Done => self.end(place, message!(EOJ), Status::Ok, None),
            Outcome::SyntaxErrors => self.end(
                place,
                abort!(SYNTAX_ERR),
                Status::SyntaxError,
                Some(abort!(SYNTAX_ERR).into()),
            ),
            Outcome::Go(executable, settings) => {
                let sheet = self.leave_mix(place, message!(EOJ), Status::Ok);
                let progress = SheetProgress {
                    log_entry: sheet.progress.log_entry,
                    ..SheetProgress::default()
                };
                self.enter_schedule(Sheet {
                    progress,
                    order: Order::Run(executable),
                    settings,
                    ..sheet
                });
            }
        }
    }

    pub fn discontinue(&mut self, place: usize, failure: Failure) {
        self.condemn(place, failure);
        match self.mcp.options.termnate {
            true => self.terminate(place),
            false => self.mix[place].job.stopped = true,
        }
    }

    /// Reports why a job cannot go on.
    pub fn condemn(&mut self, place: usize, mut failure: Failure) {
        let slot = &mut self.mix[place];
        let at = slot.locate(&mut self.mcp, &mut failure);
        let reason = format!(
            "{} {}{at}{}",
            failure.message,
            slot.job.specifier(),
            failure.detail
        );
        self.mcp.say(format!("-{reason}"));
        self.mcp
            .journal
            .diagnose(slot.job.sheet.job, failure.explanation);
        slot.job.fault = Some(reason);
    }

    pub fn terminate(&mut self, place: usize) {
        let Slot { job, work } = &mut self.mix[place];
        let word = match work {
            Work::Load(executable) if executable.is_break_file() => message!(GONE),
            _ => abort!(DSED),
        };
        let reason = job.fault.take();
        self.end(place, word, Status::Aborted, reason);
    }

    pub fn end(&mut self, place: usize, word: &str, status: Status, reason: Option<String>) {
        let sheet = self.leave_mix(place, word, status);
        self.close_record(&sheet, status, reason);
    }

    fn leave_mix(&mut self, place: usize, word: &str, status: Status) -> Sheet {
        let mut slot = self.mix.remove(place);
        slot.abandon(&mut self.mcp);
        self.survey_core(true);
        self.mcp.account_for(&mut slot.job, status);
        if self.mcp.options.eoj {
            let time = self.mcp.calendar.military(self.now());
            self.mcp
                .say(format!("{} {word} {time}", slot.job.specifier()));
        }
        (self.mcp.changed, self.must_select) = (true, true);
        slot.job.sheet
    }

    /// Ends a job in the journal and the log, and runs out the decks that it has left.
    pub fn close_record(&mut self, sheet: &Sheet, status: Status, reason: Option<String>) {
        self.mcp
            .journal
            .end_job(sheet.job, self.now(), status, reason);
        self.mcp.discard_decks(sheet.job);
        self.mcp.write_log(&sheet.progress.log_entry);
        self.mcp.changed = true;
    }
}
