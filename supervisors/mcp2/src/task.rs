//! Native work that may have to wait for the operator.
//!
//! A function is plain sequential code, yet a running system must be one value and never block.
//! So a function that lacks an answer just returns, and when the answer comes it is run again from
//! a copy of the site as it was, with all that the operator has typed since. It is deterministic,
//! so the second run repeats the first and goes further.

use simrun_peripherals::Time;
use simrun_supervisor::{Diagnostic, JobId, Severity, Status};

use crate::executive::calls::{Call, Source};
use crate::executive::overlay::OverlayRequest;
use crate::image::Image;
use crate::site::Site;

/// What fetching a function and setting it up counts as.
const INSTRUCTIONS_PER_TASK: u64 = 1_000;

#[derive(Clone, Debug)]
pub enum Work {
    Call(Call),
    Overlay(OverlayRequest),
    /// Runs DFI or DFO for a terminal.
    Terminal(u8, &'static str),
    RollIn,
}

/// Something that only the operator can supply.
#[derive(Clone, Debug)]
pub struct Want {
    /// What the built-in operator types, if this is routine work.
    pub routine: Option<String>,
    /// For the user, with the flag that supplies it.
    pub need: String,
}

/// Why a function did not reach its end.
#[derive(Clone, Debug)]
pub enum Stop {
    Waiting(Want),
    PageLimit,
    /// The operator pressed CLEAR, or said no.
    Cleared,
    /// The message for the SPO, and its explanation.
    Refused(String, Box<Diagnostic>),
}

impl Stop {
    pub fn refused(message: &str, diagnostic: Diagnostic) -> Self {
        Self::Refused(message.to_owned(), Box::new(diagnostic))
    }

    pub fn plain(message: &str, problem: impl Into<String>) -> Self {
        Self::refused(message, Diagnostic::new(Severity::Error, problem))
    }

    /// Whether the function will be run again.
    pub fn is_pause(&self) -> bool {
        matches!(self, Self::Waiting(_) | Self::PageLimit)
    }
}

/// One run of a task.
pub struct Function<'a> {
    pub site: &'a mut Site,
    pub job: JobId,
    /// Blank unless the work is a call.
    pub call: &'a Image,
    pub source: Source,
    /// What the operator has typed and the function has not yet come to.
    pub heard: &'a [(Time, String)],
    pub max_pages: usize,
    /// The first thing that went wrong without stopping the function.
    pub failure: Option<(Status, String)>,
    /// The job goes on as a program, in core or in the tank.
    pub has_handed_over: bool,
}

impl Function<'_> {
    pub fn say(&mut self, message: &str) {
        self.site.say(message);
    }

    pub fn diagnose(&mut self, diagnostic: Diagnostic) {
        self.site.diagnose(self.job, diagnostic);
    }

    pub fn fail(&mut self, status: Status, reason: &str) {
        self.failure.get_or_insert((status, reason.to_owned()));
    }

    /// A refusal that points at the call.
    pub fn refuse(&self, message: &str, problem: impl Into<String>) -> Stop {
        Stop::refused(message, self.call.diagnostic(Severity::Error, problem))
    }
}

#[derive(Clone, Debug)]
pub struct Task {
    pub job: JobId,
    work: Work,
    before: Box<Site>,
    pub heard: Vec<(Time, String)>,
    /// `None` while it can be run.
    pub want: Option<Want>,
    /// Console lines and events that earlier runs have already put in the journal.
    pub lines_entered: usize,
    pub events_entered: usize,
}

impl Task {
    pub fn new(job: JobId, work: Work, site: &Site) -> Self {
        Self {
            job,
            work,
            before: Box::new(site.clone()),
            heard: Vec::new(),
            want: None,
            lines_entered: 0,
            events_entered: 0,
        }
    }

    pub fn started(&self) -> Time {
        self.before.now()
    }

    /// Leaves the site as far as the work has got, and says whether it is done.
    pub fn attempt(&mut self, site: &mut Site, max_pages: usize) -> bool {
        site.clone_from(&self.before);
        site.units_used.clear();
        site.charge(INSTRUCTIONS_PER_TASK);
        let blank = Image::of("");
        let (call, source) = match &self.work {
            Work::Call(call) => (&call.image, call.source),
            _ => (&blank, Source::Executive),
        };
        let mut function = Function {
            site,
            job: self.job,
            call,
            source,
            heard: &self.heard,
            max_pages,
            failure: None,
            has_handed_over: false,
        };
        let outcome = match &self.work {
            Work::Call(_) => function.serve(),
            Work::Overlay(request) => function.load_overlay(request),
            Work::Terminal(number, overlay) => function.serve_terminal(*number, overlay),
            Work::RollIn => function.resume_suspended(),
        };
        if let Err(Stop::Waiting(want)) = &outcome {
            self.want = Some(want.clone());
        }
        outcome.is_ok()
    }
}
