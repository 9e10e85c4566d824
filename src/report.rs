//! The run report. Its JSON fields are a contract: add to them, never change them.

use std::collections::BTreeMap;

use serde::Serialize;
use simrun_peripherals::formats::cards;
use simrun_peripherals::{CardCode, Speaker, Time};
use simrun_supervisor::{Descriptor, Diagnostic, Journal, Severity, Status, System};

use crate::activity::{self, Core, Passage, Resource};
use crate::explain::ending;
use crate::session::Ending;

const SCHEMA: u32 = 1;
const EXIT_ABORTED: u8 = 1;
pub const EXIT_CANNOT_RUN: u8 = 2;
const EXIT_SYNTAX: u8 = 3;
const EXIT_UNFINISHED: u8 = 4;

/// What came of a run.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    schema: u32,
    pub(crate) machine: &'static str,
    #[serde(skip)]
    pub(crate) system: Descriptor,
    pub(crate) outcome: &'static str,
    exit_code: u8,
    pub(crate) limit: Option<String>,
    pub(crate) waiting_for: Vec<String>,
    pub(crate) instructions: u64,
    pub(crate) simulated_seconds: f64,
    printer: String,
    pub(crate) punch: String,
    /// The names of the tape files in the output folder.
    pub(crate) saved_tapes: Vec<String>,
    pub(crate) jobs: Vec<Job>,
    pub(crate) console: Vec<Line>,
    pub(crate) timeline: Vec<Span>,
    pub(crate) resources: Vec<Resource>,
    pub(crate) core: Option<Core>,
    pub(crate) halts: Vec<Halt>,
    stations: Vec<Station>,
}

#[derive(Clone, Debug, Serialize)]
struct Station {
    address: String,
    paper: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Job {
    pub name: String,
    pub status: &'static str,
    pub reason: Option<String>,
    pub started: f64,
    pub ended: Option<f64>,
    pub diagnostics: Vec<Remark>,
    #[serde(flatten)]
    pub passage: Passage,
}

#[derive(Clone, Debug, Serialize)]
pub struct Remark {
    pub severity: &'static str,
    pub file: Option<String>,
    pub card: Option<usize>,
    pub column: Option<usize>,
    pub message: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Line {
    pub time: f64,
    pub from: &'static str,
    pub text: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Span {
    pub job: String,
    /// The job's place in `jobs`, since names may repeat.
    pub job_index: usize,
    pub resource: String,
    pub start: f64,
    pub end: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct Halt {
    pub address: String,
}

/// How a machine's glyphs are shown: as they are, or by their ASCII stand-ins.
#[derive(Clone, Copy)]
pub struct Glyphs(Option<&'static CardCode>);

impl Glyphs {
    pub fn new(machine: &Descriptor, ascii: bool) -> Self {
        Self(ascii.then_some(machine.card_code))
    }

    pub fn show(self, text: &str) -> String {
        self.0.map_or_else(|| text.to_owned(), |c| c.to_ascii(text))
    }
}

impl Report {
    pub(crate) fn new(
        machine: &Descriptor,
        system: &dyn System,
        ending: Ending,
        ascii: bool,
    ) -> Self {
        let glyphs = Glyphs::new(machine, ascii);
        let (journal, progress, output) = (system.journal(), system.progress(), system.output());
        let job_codes = journal.jobs().map(|(_, job)| describe(job.status).1);
        let worst_job = job_codes.max().unwrap_or(0);
        let why_unfinished = why_unfinished(&ending);
        let (outcome, exit_code, limit, waiting_for) = match ending {
            Ending::Finished => ("finished", worst_job, None, Vec::new()),
            Ending::Limit(limit) => ("limit", EXIT_UNFINISHED, Some(limit), Vec::new()),
            Ending::Waiting(wants) => ("waiting", EXIT_UNFINISHED, None, wants),
        };
        let halts = journal.halts().iter().cloned();
        let stations = system.teletypes().into_iter().map(|teletype| Station {
            address: teletype.name().to_owned(),
            paper: glyphs.show(&teletype.paper()),
        });
        Self {
            schema: SCHEMA,
            machine: machine.name,
            system: *machine,
            outcome,
            exit_code,
            limit,
            waiting_for: waiting_for.iter().map(|want| glyphs.show(want)).collect(),
            instructions: progress.instructions,
            simulated_seconds: progress.time.as_secs_f64(),
            printer: glyphs.show(&output.paper.text()),
            punch: glyphs.show(&cards::write_text(&output.punched, machine.card_code)),
            saved_tapes: Vec::new(),
            jobs: jobs(journal, progress.time, glyphs, &why_unfinished),
            console: console(journal, glyphs),
            timeline: timeline(journal, glyphs),
            resources: activity::resources(journal),
            core: Core::of(journal, progress.time),
            halts: halts.map(|address| Halt { address }).collect(),
            stations: stations.collect(),
        }
    }

    /// The command's exit code: 0 if every job ended normally, and otherwise the highest of 1
    /// (aborted or rejected), 3 (did not compile) and 4 (a limit, or left waiting).
    pub fn exit_code(&self) -> u8 {
        self.exit_code
    }

    /// The listing, with a line holding a form feed between pages.
    pub fn printer(&self) -> &str {
        &self.printer
    }

    /// The whole report, as `--json` prints it.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report has only string keys") + "\n"
    }
}

/// A status's name and exit code.
pub fn describe(status: Status) -> (&'static str, u8) {
    match status {
        Status::Ok => ("ok", 0),
        Status::SyntaxError => ("syntax-error", EXIT_SYNTAX),
        Status::Aborted => ("aborted", EXIT_ABORTED),
        Status::Rejected => ("rejected", EXIT_ABORTED),
        Status::Unfinished => ("unfinished", EXIT_UNFINISHED),
    }
}

fn why_unfinished(ending: &Ending) -> String {
    match ending {
        Ending::Finished => ending!(LEFT_OVER).to_owned(),
        Ending::Limit(limit) => ending!(LIMIT, limit),
        Ending::Waiting(wants) => ending!(WAITING, wants.join("; ")),
    }
}

fn jobs(journal: &Journal, now: Time, glyphs: Glyphs, why_unfinished: &str) -> Vec<Job> {
    let mut remarks = BTreeMap::<_, Vec<_>>::new();
    for (id, diagnostic) in journal.diagnostics() {
        let remark = remark(diagnostic, glyphs);
        remarks.entry(id).or_default().push(remark);
    }
    let jobs = journal.jobs().map(|(id, job)| Job {
        name: glyphs.show(&job.name),
        status: describe(job.status).0,
        reason: (job.reason.as_deref())
            .or((job.status == Status::Unfinished).then_some(why_unfinished))
            .map(|reason| glyphs.show(reason)),
        started: job.started.as_secs_f64(),
        ended: job.ended.map(|time| time.as_secs_f64()),
        diagnostics: remarks.remove(&id).unwrap_or_default(),
        passage: Passage::of(id, journal, now),
    });
    jobs.collect()
}

pub fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    }
}

fn remark(diagnostic: &Diagnostic, glyphs: Glyphs) -> Remark {
    let origin = diagnostic.origin.as_ref();
    Remark {
        severity: severity_name(diagnostic.severity),
        file: origin.map(|origin| origin.file.to_string()),
        card: origin.map(|origin| origin.card),
        column: diagnostic.column,
        message: glyphs.show(&diagnostic.message),
    }
}

fn console(journal: &Journal, glyphs: Glyphs) -> Vec<Line> {
    let lines = journal.console().iter().map(|line| Line {
        time: line.time.as_secs_f64(),
        from: match line.from {
            Speaker::System => "system",
            Speaker::Operator => "operator",
        },
        text: glyphs.show(&line.text),
    });
    lines.collect()
}

fn timeline(journal: &Journal, glyphs: Glyphs) -> Vec<Span> {
    let spans = journal.timeline().into_iter().map(|span| Span {
        job: glyphs.show(&journal.job(span.job).name),
        job_index: span.job.index(),
        resource: span.resource.to_owned(),
        start: span.start.as_secs_f64(),
        end: span.end.as_secs_f64(),
    });
    spans.collect()
}
