//! The record of a run: jobs, diagnostics, console lines, halts, the timeline and the core map.

use std::fmt::Display;
use std::ops::Range;

use simrun_peripherals::{ConsoleLine, Time};

use crate::CoreHistory;
use crate::Diagnostic;
use crate::stages::{Stage, Stages};
use crate::timeline::{Span, Timeline, Usage};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JobId(usize);

impl JobId {
    /// The job's place among [`Journal::jobs`].
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Ok,
    /// It did not compile or assemble.
    SyntaxError,
    /// The supervisor or the operator ended it.
    Aborted,
    /// It never ran, as after a bad control card.
    Rejected,
    Unfinished,
}

/// A compile-and-go deck is one job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Job {
    pub name: String,
    pub status: Status,
    /// Why it did not end normally, in the supervisor's words.
    pub reason: Option<String>,
    pub started: Time,
    pub ended: Option<Time>,
    pub program: Program,
}

/// What a job's program was and did, apart from the system around it. Only FORTRAN gives its size
/// and its start.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// The words that the compiler filled: instructions, constants, formats and DATA.
    pub code_words: usize,
    pub word_bits: u32,
    /// When it had been compiled and loaded.
    pub started: Option<Time>,
    /// The records that it wrote for the printer, each after a carriage control. Listings, dumps
    /// and the messages of the system and its libraries are not among them.
    pub printed: Vec<String>,
}

impl Program {
    /// Enters lines that the program has printed, which have no carriage control of their own.
    pub fn print(&mut self, lines: impl IntoIterator<Item = impl AsRef<str>>) {
        let record = |line: &str| format!(" {}", line.trim_end());
        self.printed
            .extend(lines.into_iter().map(|line| record(line.as_ref())));
    }
}

/// Console lines and diagnostics are only ever appended, so a reader can follow them by count.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    jobs: Vec<Job>,
    diagnostics: Vec<(JobId, Diagnostic)>,
    console: Vec<ConsoleLine>,
    halts: Vec<String>,
    timeline: Timeline,
    /// Beside `jobs`.
    stages: Vec<Stages>,
    pub core: CoreHistory,
}

impl Journal {
    pub fn with_core(core: CoreHistory) -> Self {
        Self {
            core,
            ..Self::default()
        }
    }

    /// Enters a job in the input stage. It is unfinished until [`Self::end_job`].
    pub fn begin_job(&mut self, name: impl Into<String>, now: Time) -> JobId {
        self.jobs.push(Job {
            name: name.into(),
            status: Status::Unfinished,
            reason: None,
            started: now,
            ended: None,
            program: Program::default(),
        });
        self.stages.push(Stages::default());
        let id = JobId(self.jobs.len() - 1);
        self.enter_stage(id, Stage::Input, now);
        id
    }

    pub fn enter_stage(&mut self, job: JobId, stage: Stage, now: Time) {
        self.stages[job.0].enter(stage, now);
    }

    pub fn end_job(&mut self, id: JobId, now: Time, status: Status, reason: Option<String>) {
        let job = self.job_mut(id);
        (job.ended, job.status, job.reason) = (Some(now), status, reason);
    }

    pub fn diagnose(&mut self, job: JobId, diagnostic: Diagnostic) {
        self.diagnostics.push((job, diagnostic));
    }

    /// Enters lines from the typewriter.
    pub fn log(&mut self, lines: impl IntoIterator<Item = ConsoleLine>) {
        self.console.extend(lines);
    }

    /// Enters a halt, with its address in the machine's own notation.
    pub fn halt(&mut self, address: String) {
        self.halts.push(address);
    }

    /// Enters a job's use of a resource: "processor", or a unit by its name.
    pub fn occupy(&mut self, job: JobId, resource: &str, start: Time, end: Time) {
        self.timeline.record(job, resource, start, end);
    }

    /// Enters a job's use of a channel that several units share.
    pub fn occupy_channel(&mut self, job: JobId, channel: impl Display, start: Time, end: Time) {
        self.occupy(job, &format!("channel {channel}"), start, end);
    }

    pub fn job(&self, id: JobId) -> &Job {
        &self.jobs[id.0]
    }

    pub fn job_mut(&mut self, id: JobId) -> &mut Job {
        &mut self.jobs[id.0]
    }

    pub fn jobs(&self) -> impl ExactSizeIterator<Item = (JobId, &Job)> {
        (0..self.jobs.len()).map(JobId).zip(&self.jobs)
    }

    pub fn diagnostics(&self) -> &[(JobId, Diagnostic)] {
        &self.diagnostics
    }

    pub fn console(&self) -> &[ConsoleLine] {
        &self.console
    }

    pub fn halts(&self) -> &[String] {
        &self.halts
    }

    /// In order of starting time.
    pub fn timeline(&self) -> Vec<Span<'_>> {
        self.timeline.spans()
    }

    /// How long a job used each resource. Unlike the timeline, this is never rounded.
    pub fn usage(&self, job: JobId) -> impl Iterator<Item = Usage<'_>> {
        self.timeline.usage(job)
    }

    /// A job's stages up to `now`. Spooled output that follows its end is one of them.
    pub fn stages(&self, id: JobId, now: Time) -> Vec<(Stage, Range<Time>)> {
        let mut stages = self.stages[id.0].clone();
        let Some(ended) = self.job(id).ended else {
            return stages.spans(now);
        };
        let last_use = self.usage(id).map(|usage| usage.until).max();
        let end = last_use.unwrap_or(ended).max(ended);
        stages.enter(Stage::Output, ended);
        stages.spans(end)
    }
}
