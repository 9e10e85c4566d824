//! What comes before and after a run, however it is driven: loading, saving and the listing.

use simrun_peripherals::Reel;
use simrun_supervisor::{Descriptor, Output, Severity};

use super::print;
use crate::explain::ending;
use crate::load::{Loaded, load};
use crate::options::Options;
use crate::report::{EXIT_CANNOT_RUN, Glyphs};
use crate::save::{Destinations, Lock, lock_media};
use crate::session::{Ending, Session};
use crate::telnet::{self, Line};
use crate::terminal::{Terminal, tell};
use crate::{Error, Report, explain, interrupt};

/// The report's `limit` for a run that the user left before its end.
const QUIT: &str = "quit";

/// Runs the decks and returns the exit code.
pub fn batch(options: &Options) -> Result<u8, Error> {
    let (run, mut session) = Run::open(options)?;
    let lines = options.telnet.iter().map(Line::open);
    let lines = lines.collect::<Result<_, _>>()?;
    let mut terminal = Terminal::new(run.glyphs());
    interrupt::catch();
    terminal.show_progress(true);
    let ending = telnet::serve(&mut session, lines, run.glyphs(), &mut terminal);
    terminal.show_progress(false);
    Ok(run.close(&session, ending, &mut terminal))
}

pub struct Run<'a> {
    pub machine: &'static Descriptor,
    options: &'a Options,
    destinations: Destinations,
    given_reels: Vec<Reel>,
    _locks: Vec<Lock>,
}

impl<'a> Run<'a> {
    /// Reads the media, checks where the results will go, and switches the system on.
    pub fn open(options: &'a Options) -> Result<(Self, Session), Error> {
        let locks = lock_media(options)?;
        let Loaded {
            machine,
            setup,
            warnings,
            notes,
        } = load(options)?;
        for note in notes {
            tell(Severity::Note, note);
        }
        for warning in warnings {
            tell(Severity::Warning, warning);
        }
        let run = Self {
            machine,
            options,
            destinations: Destinations::prepare(options, &setup)?,
            given_reels: setup.reels[..options.tapes.len()].to_vec(),
            _locks: locks,
        };
        Ok((run, Session::start(machine, setup, options)?))
    }

    pub fn glyphs(&self) -> Glyphs {
        Glyphs::new(self.machine, self.options.ascii)
    }

    /// Concludes a run that a user has driven, which may not have come to an ending.
    pub fn leave(self, mut session: Session, ending: Option<Ending>) -> u8 {
        let mut terminal = Terminal::new(self.glyphs());
        terminal.recall(session.system().journal().console());
        interrupt::catch();
        let ending = ending.unwrap_or(Ending::Limit(QUIT.to_owned()));
        let ending = session.conclude(ending, &mut terminal);
        self.close(&session, ending, &mut terminal)
    }

    /// Saves and prints what came of a run that has been concluded, and returns the exit code.
    fn close(self, session: &Session, ending: Ending, terminal: &mut Terminal) -> u8 {
        let system = session.system();
        for teletype in system.teletypes() {
            terminal.show_paper(teletype);
        }
        let has_finished = ending == Ending::Finished;
        let mut report = Report::new(self.machine, system, ending, self.options.ascii);
        let output = system.output();
        let unsaved = self.destinations.unsaved(&output, system.separator_cards());
        // Saving comes first, since whoever reads the listing may never finish.
        let mut errors = self
            .destinations
            .save(&mut report, &terminal.console_log, &output);
        interrupt::release();
        let printed = if self.options.json {
            print(report.to_json())
        } else {
            print(report.printer())
        };
        errors.extend(printed.err());

        if has_finished {
            warn_of_unused_reels(&self.given_reels, &output);
        }
        explain_ending(&report, &unsaved);
        for error in &errors {
            tell(Severity::Error, error);
        }
        if errors.is_empty() {
            report.exit_code()
        } else {
            EXIT_CANNOT_RUN
        }
    }
}

/// A reel under the wrong name is passed over for a scratch reel, which is easily missed.
fn warn_of_unused_reels(given: &[Reel], output: &Output) {
    for reel in given {
        let is_untouched = |after: &Reel| {
            after.name == reel.name && !after.tape.has_passed_a_head() && after.tape == reel.tape
        };
        if output.reels.iter().any(is_untouched) {
            let warning = format!(
                "nothing read or wrote the reel {}; try the name of the file that it is for",
                reel.name
            );
            tell(Severity::Warning, warning);
        }
    }
}

fn explain_ending(report: &Report, unsaved: &[String]) {
    if let Some(halt) = report.halts.last() {
        tell(Severity::Note, format!("halted at {}", halt.address));
    }
    if !unsaved.is_empty() {
        let media = unsaved.join(", ");
        tell(Severity::Note, format!("--out DIR would keep {media}"));
    }
    match report.limit.as_deref() {
        Some(interrupt::LIMIT) => tell(Severity::Error, "interrupted; the output so far is kept"),
        Some(QUIT) => tell(
            Severity::Note,
            "the run was left unfinished; the output so far is kept",
        ),
        Some(limit) => tell(Severity::Error, ending!(LIMIT, limit)),
        None => {}
    }
    for want in &report.waiting_for {
        tell(Severity::Error, ending!(WAITING, want));
    }
    let was_stopped = matches!(report.limit.as_deref(), Some(QUIT | interrupt::LIMIT));
    if !was_stopped && let Some(hint) = explain::hint(report) {
        tell(Severity::Note, hint);
    }
}
