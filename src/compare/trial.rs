//! The run of the compared program on one machine.

use simrun_supervisor::{Descriptor, Diagnostic, Program, System};

use crate::explain::ending;
use crate::load::load;
use crate::options::{Deck, Options};
use crate::report::EXIT_CANNOT_RUN;
use crate::session::{Session, Silent};
use crate::{Error, Report};

pub struct Trial {
    pub system: &'static Descriptor,
    pub program: Program,
    /// The program's own, without what native routines are charged.
    pub instructions: u64,
    /// From the program's start, its library's time included.
    pub processor_seconds: f64,
    /// From the first card read to the last line printed.
    pub job_seconds: f64,
    pub result: &'static str,
    pub exit_code: u8,
    pub troubles: Vec<Trouble>,
}

pub struct Trouble {
    /// Of the deck, from 1.
    pub card: Option<usize>,
    pub message: String,
}

impl Trouble {
    fn new(message: impl ToString) -> Self {
        Self {
            card: None,
            message: message.to_string(),
        }
    }
}

impl Trial {
    /// A deck that the machine cannot even read is one more way for the trial to fail.
    pub fn run(system: &'static Descriptor, deck: &str, limits: &Options) -> Self {
        let mut trial = Self {
            system,
            program: Program::default(),
            instructions: 0,
            processor_seconds: 0.0,
            job_seconds: 0.0,
            result: "unreadable",
            exit_code: EXIT_CANNOT_RUN,
            troubles: Vec::new(),
        };
        let options = Options {
            machine: Some(system.name.to_owned()),
            decks: vec![Deck::Bytes {
                name: format!("{}.cards", system.name),
                bytes: deck.into(),
            }],
            ..limits.clone()
        };
        if let Err(error) = trial.attempt(&options) {
            let Diagnostic {
                origin, message, ..
            } = error.diagnostic();
            let card = origin.map(|origin| origin.card);
            trial.troubles.push(Trouble { card, message });
        }
        trial
    }

    fn attempt(&mut self, options: &Options) -> Result<(), Error> {
        let mut session = Session::start(self.system, load(options)?.setup, options)?;
        let ending = session.run(&mut Silent);
        let report = Report::new(self.system, session.system(), ending, false);
        self.measure(session.system());
        (self.exit_code, self.job_seconds) = (report.exit_code(), report.simulated_seconds);
        let mut statuses = report.jobs.iter().map(|job| job.status);
        self.result = statuses.find(|&status| status != "ok").unwrap_or("ok");
        self.troubles = troubles(&report);
        Ok(())
    }

    fn measure(&mut self, system: &dyn System) {
        let journal = system.journal();
        let mut programs = journal.jobs().map(|(id, job)| (id, &job.program));
        let Some((id, program, started)) =
            programs.find_map(|(id, program)| Some((id, program, program.started?)))
        else {
            return;
        };
        self.program = program.clone();
        self.instructions = system.progress().instructions - system.native_work();
        for span in journal.timeline() {
            if span.job == id && span.resource.starts_with("processor") && span.end > started {
                self.processor_seconds += (span.end - span.start.max(started)).as_secs_f64();
            }
        }
    }

    pub fn has_run(&self) -> bool {
        self.program.started.is_some()
    }

    /// What the program printed, with a blank line for double spacing or a new page.
    pub fn printed_lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for record in &self.program.printed {
            if record.starts_with(['0', '1']) && !lines.is_empty() {
                lines.push(String::new());
            }
            lines.push(record.trim_end().chars().skip(1).collect());
        }
        lines
    }
}

fn troubles(report: &Report) -> Vec<Trouble> {
    let mut troubles = Vec::new();
    for job in &report.jobs {
        let known = troubles.len();
        let errors = job.diagnostics.iter().filter(|d| d.severity == "error");
        troubles.extend(errors.map(|error| Trouble {
            card: error.card,
            message: error.message.clone(),
        }));
        if troubles.len() == known && job.status != "unfinished" {
            troubles.extend(job.reason.iter().map(Trouble::new));
        }
    }
    let limit = report.limit.iter();
    troubles.extend(limit.map(|limit| Trouble::new(ending!(LIMIT, limit))));
    let wants = report.waiting_for.iter();
    troubles.extend(wants.map(|want| Trouble::new(ending!(WAITING, want))));
    troubles
}
