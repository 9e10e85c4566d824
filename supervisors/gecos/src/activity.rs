//! An activity from its allocation to its termination.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use simrun_ge635::{BaseRegister, Fault, Registers, Word};
use simrun_peripherals::Time;
use simrun_supervisor::inspect::ProgramMap;

use crate::allocation::Shortage;
use crate::allocation::plan::Plan;
use crate::catalog::Path;
use crate::control::Kind;
use crate::control::call::Purpose;
use crate::control::file::{FileCard, Need};
use crate::files::mass::BLOCK_WORDS;
use crate::files::{File, FileCode};
use crate::fortran::Fortran;
use crate::ios::Request;
use crate::job::Job;
use crate::mme::checkpoint::Checkpoint;
use crate::reason::{Failure, abort};
use crate::site::Site;
use crate::sysout::Report;

/// With more requests than this outstanding, a program must wait for one to end.
const IO_ENTRIES: usize = 8;
/// The memory cycle that a channel takes from the processor for each word.
const WORD_TIME: Time = Time::from_micros(1);

/// A job that has a program number.
#[derive(Clone, Debug)]
pub struct Program {
    pub job: Job,
    pub activity: Option<Activity>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Phase {
    /// It wants its peripherals.
    Candidate(Option<Shortage>),
    /// It has them, and wants its reels mounted and then core.
    Allocated,
    Running,
    /// Its last transfers are ending.
    Ending,
}

/// What holds up the main program. Courtesy calls go on regardless.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    Nothing,
    Roadblock,
    AnyTransfer,
    Sleep(Time),
    RollbackReply,
}

#[derive(Clone, Debug)]
pub struct Courtesy {
    pub interrupted: Registers,
    pub time_left: Time,
}

/// The part of its core to which GELBAR has confined a program.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub bar: BaseRegister,
    pub time_left: Time,
}

#[derive(Clone, Debug)]
pub struct Activity {
    pub number: u32,
    pub plan: Plan,
    pub phase: Phase,
    pub files: Vec<File>,
    /// Files given back early, which the execution report still lists.
    pub released_rows: Vec<String>,
    pub registers: Registers,
    /// Its place among activities of equal urgency.
    pub ticket: u64,
    pub wait: Wait,
    /// When the transfers that GECOS made for it are over.
    pub held_until: Time,
    /// Processor time for native work, which the dispatcher has yet to give it.
    pub owed: Time,
    /// How it ends once that time has been paid.
    pub sequel: Option<Result<(), Failure>>,
    pub requests: Vec<Request>,
    pub courtesy_calls: VecDeque<u32>,
    pub courtesy: Option<Courtesy>,
    pub window: Option<Window>,
    pub priority_file: Option<FileCode>,
    pub checkpoint: Option<Checkpoint>,
    /// Faults that may be caught only once.
    pub faults_caught: Vec<Fault>,
    pub started: Time,
    pub processor_time: Time,
    pub time_limit: Time,
    /// GELOOP's.
    pub loop_limit: Time,
    pub most_words: u32,
    /// GELOAD's own core, which goes back when the loading time has passed.
    pub loader_words: u32,
    pub reports: Vec<Report>,
    pub lines: usize,
    /// Reason codes, in the order in which they came.
    pub aborts: Vec<String>,
    pub has_wrapped_up: bool,
    pub has_run_subactivity: bool,
    /// How often the built-in operator has answered it without knowing better.
    pub routine_replies: u32,
    pub fortran: Fortran,
    /// Of the program in core.
    pub map: Arc<ProgramMap>,
    /// By GEMREL, from the low end. The map still counts them.
    pub released_words: u32,
}

impl Activity {
    pub fn new(number: u32, plan: Plan) -> Self {
        Self {
            number,
            phase: Phase::Candidate(None),
            files: Vec::new(),
            released_rows: Vec::new(),
            registers: Registers::default(),
            ticket: 0,
            wait: Wait::Nothing,
            held_until: Time::ZERO,
            owed: Time::ZERO,
            sequel: None,
            requests: Vec::new(),
            courtesy_calls: VecDeque::new(),
            courtesy: None,
            window: None,
            priority_file: None,
            checkpoint: None,
            faults_caught: Vec::new(),
            started: Time::ZERO,
            processor_time: Time::ZERO,
            time_limit: plan.allowance.time,
            loop_limit: Time::NEVER,
            most_words: 0,
            loader_words: 0,
            reports: Vec::new(),
            lines: 0,
            aborts: Vec::new(),
            has_wrapped_up: false,
            has_run_subactivity: false,
            routine_replies: 0,
            fortran: Fortran::default(),
            map: Arc::default(),
            released_words: 0,
            plan,
        }
    }

    pub fn find_file(&self, code: FileCode) -> Option<usize> {
        self.files
            .iter()
            .position(|file| file.codes.contains(&code))
    }

    pub fn has_file(&self, code: FileCode) -> bool {
        self.find_file(code).is_some()
    }

    pub fn file_index(&self, code: FileCode) -> Result<usize, Failure> {
        let explanation = || format!("no file card of this activity has the file code {code}");
        self.find_file(code)
            .ok_or_else(|| abort::NO_FILE.because(explanation()))
    }

    pub fn file(&mut self, code: FileCode) -> Result<&mut File, Failure> {
        let index = self.file_index(code)?;
        Ok(&mut self.files[index])
    }

    /// Whether it can use the processor.
    pub fn is_ready(&self, now: Time) -> bool {
        if self.phase != Phase::Running || now < self.held_until {
            return false;
        }
        let is_free = match self.wait {
            Wait::Nothing => true,
            Wait::Roadblock => self.requests.is_empty(),
            Wait::Sleep(until) => now >= until,
            Wait::AnyTransfer | Wait::RollbackReply => false,
        };
        let has_courtesy_call = self.courtesy.is_some() || !self.courtesy_calls.is_empty();
        let can_execute = self.requests.len() <= IO_ENTRIES && (is_free || has_courtesy_call);
        can_execute || self.owed > Time::ZERO || self.sequel.is_some()
    }

    /// When the mere passing of time will free it.
    pub fn next_wakening(&self, now: Time) -> Time {
        let sleep = match self.wait {
            Wait::Sleep(until) => until,
            _ => Time::NEVER,
        };
        let ahead = [self.held_until, sleep]
            .into_iter()
            .filter(|&time| time > now);
        ahead.min().unwrap_or(Time::NEVER)
    }
}

impl Program {
    pub fn slave<'a>(&'a mut self, site: &'a mut Site) -> Option<Slave<'a>> {
        let activity = self.activity.as_mut()?;
        Some(Slave {
            site,
            job: &mut self.job,
            activity,
        })
    }

    /// Whether the job has yet to run FILSYS, or to write this permanent file.
    pub fn may_change(&self, wanted: &Path) -> bool {
        let writes = |file: &FileCard| match &file.need {
            Need::Permanent { path, permits, .. } => {
                permits.may_change() && path.contains(&wanted.to_string())
            }
            _ => false,
        };
        let does_now = self.activity.as_ref().is_some_and(|activity| {
            activity.plan.call.purpose == Purpose::FileSystem
                || activity.plan.files.iter().any(writes)
        });
        does_now
            || self.job.steps[self.job.next_step..]
                .iter()
                .any(|step| match &step.kind {
                    Kind::Call(call) => call.purpose == Purpose::FileSystem,
                    Kind::Files(files) => files.iter().any(writes),
                    _ => false,
                })
    }
}

/// An activity as GECOS serves it. Addresses are relative to its base, and are all checked.
pub struct Slave<'a> {
    pub site: &'a mut Site,
    pub job: &'a mut Job,
    pub activity: &'a mut Activity,
}

impl Slave<'_> {
    fn region(&self) -> Range<usize> {
        let bar = self.site.core.region(self.job.id);
        bar.base() as usize..(bar.base() + bar.words()) as usize
    }

    pub fn size(&self) -> u32 {
        self.region().len() as u32
    }

    pub fn memory(&self) -> &[Word] {
        &self.site.processor.memory()[self.region()]
    }

    pub fn memory_mut(&mut self) -> &mut [Word] {
        let region = self.region();
        &mut self.site.processor.memory_mut()[region]
    }

    pub fn word(&self, address: u32) -> Result<Word, Failure> {
        self.memory()
            .get(address as usize)
            .copied()
            .ok_or_else(|| outside(address))
    }

    pub fn word_mut(&mut self, address: u32) -> Result<&mut Word, Failure> {
        self.memory_mut()
            .get_mut(address as usize)
            .ok_or_else(|| outside(address))
    }

    /// A word of the prefix, which every activity in core has.
    pub fn prefix(&mut self, address: u32) -> &mut Word {
        &mut self.memory_mut()[address as usize]
    }

    /// Takes the next word of a calling sequence, so that the return is behind it.
    pub fn argument(&mut self) -> Result<Word, Failure> {
        let word = self.word(self.activity.registers.ic)?;
        self.activity.registers.ic += 1;
        Ok(word)
    }

    pub fn charge(&mut self, time: Time) {
        self.activity.owed += time;
    }

    /// Words beyond a block count as instructions, so that the run's limit also bounds bulk work.
    pub fn charge_for_words(&mut self, count: usize) {
        self.charge(WORD_TIME * count as u64);
        self.site.processor.instructions += count.saturating_sub(BLOCK_WORDS) as u64;
    }
}

fn outside(address: u32) -> Failure {
    abort::MEMORY.because(format!(
        "a call to GECOS names the address {address:06o}, which is outside the program"
    ))
}
