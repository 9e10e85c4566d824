//! A run that moves only while the page asks it to, so that a closed page leaves nothing running.

use std::time::{Duration, Instant};

use serde::Deserialize;
use simrun_peripherals::{Card, Feed, Time};
use simrun_supervisor::{Diagnostic, Severity};

use crate::debug::{Debugger, Slice, Stop};
use crate::load::load;
use crate::options::Options;
use crate::session::{Ending, Session, Silent};
use crate::terminal::console_text;
use crate::{Error, Report, html, pdf};

/// How long one request may keep the run moving.
const TURN: Duration = Duration::from_millis(80);
/// Between looks at the host's clock. Compiling and spooling take time and no instructions.
const SLICE_INSTRUCTIONS: u64 = 200_000;
const SLICE_TIME: Time = Time::from_secs(20);

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "lowercase")]
pub enum Action {
    Look,
    /// For one turn, and no further than `until` on the simulated clock.
    Advance {
        until: Option<f64>,
    },
    /// One turn towards the last command's goal, if that has not been reached.
    Seek,
    Pause,
    /// A line for the debugger.
    Command {
        text: String,
    },
    /// A line for the console.
    Type {
        text: String,
    },
    Manual {
        on: bool,
    },
}

pub struct Run {
    pub debugger: Debugger,
    pub cards: Vec<Card>,
    /// What was noticed as the deck was punched.
    pub remarks: Vec<Diagnostic>,
    /// It stands at a breakpoint, or at the end of a step.
    pub is_stopped: bool,
    ascii: bool,
}

impl Run {
    pub fn start(options: &Options) -> Result<Self, Error> {
        let loaded = load(options)?;
        let cards = loaded
            .setup
            .cards
            .iter()
            .filter_map(Feed::card)
            .cloned()
            .collect();
        let session = Session::start(loaded.machine, loaded.setup, options)?;
        let notes = loaded.notes.into_iter();
        Ok(Self {
            debugger: Debugger::new(loaded.machine, session),
            cards,
            remarks: notes
                .map(|note| Diagnostic::new(Severity::Note, note))
                .collect(),
            is_stopped: false,
            ascii: options.ascii,
        })
    }

    /// Gives what the debugger has to say.
    pub fn act(&mut self, action: Action) -> String {
        match action {
            Action::Seek if self.debugger.is_busy() => return self.advance(Time::NEVER),
            Action::Look | Action::Seek => {}
            Action::Advance { until } => {
                return self.advance(until.map_or(Time::NEVER, Time::from_secs_f64));
            }
            Action::Pause => self.debugger.interrupt(),
            Action::Command { text } => {
                let reply = self.debugger.command(&text);
                return reply.unwrap_or_else(|error| format!("error: {error}"));
            }
            Action::Type { text } => self.debugger.type_in(&text),
            Action::Manual { on } => self.debugger.set_manual(on),
        }
        String::new()
    }

    fn advance(&mut self, until: Time) -> String {
        let began = Instant::now();
        self.is_stopped = false;
        loop {
            let slice = Slice {
                instructions: SLICE_INSTRUCTIONS,
                until: until.min(self.debugger.time() + SLICE_TIME),
            };
            match self.debugger.advance(slice, &mut Silent) {
                Stop::Slice if self.debugger.time() < until && began.elapsed() < TURN => {}
                Stop::Slice => return String::new(),
                stop => {
                    self.is_stopped = !matches!(stop, Stop::Ended(_));
                    return self.debugger.describe(&stop);
                }
            }
        }
    }

    /// The run as it stands, with spooled output still where it lies.
    pub fn report_so_far(&self) -> Report {
        let ending = self.debugger.ending().cloned();
        let mut report = self.report(
            self.debugger.session(),
            ending.clone().unwrap_or(Ending::Finished),
        );
        if ending.is_none() {
            let still_going = report.jobs.iter_mut().filter(|job| job.ended.is_none());
            still_going.for_each(|job| job.reason = None);
        }
        report
    }

    /// The run as it would be left if it ended now.
    pub fn wound_down(&self) -> (Report, Session) {
        let mut session = self.debugger.session().clone();
        let cut_short = || Ending::Limit("it was stopped in the lab".to_owned());
        let ending = self.debugger.ending().cloned().unwrap_or_else(cut_short);
        let ending = session.conclude(ending, &mut Silent);
        (self.report(&session, ending), session)
    }

    fn report(&self, session: &Session, ending: Ending) -> Report {
        Report::new(
            self.debugger.machine(),
            session.system(),
            ending,
            self.ascii,
        )
    }

    /// One of the files that `--out` writes.
    pub fn file(&self, name: &str) -> Option<Vec<u8>> {
        let (report, session) = self.wound_down();
        let text = match name {
            "printer.pdf" => return Some(pdf::listing(report.printer())),
            "printer.txt" => report.printer().to_owned(),
            "console.txt" => {
                let lines = session.system().journal().console().iter();
                lines.map(|line| console_text(line) + "\n").collect()
            }
            "punch.cards" => report.punch,
            "report.json" => report.to_json(),
            "report.html" => html::page(&report, &self.cards, &session.system().output().punched),
            _ => return None,
        };
        Some(text.into_bytes())
    }
}
