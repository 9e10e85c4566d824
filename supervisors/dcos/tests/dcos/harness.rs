//! Builds decks from free-form lines, and drives the system as the command does.

use simrun_dcos::IBM7090;
use simrun_ibm7090::character::CARD_CODE;
use simrun_peripherals::formats::cards;
use simrun_peripherals::{Reel, Tape};
use simrun_supervisor::{Pause, Progress, Setup, Status, System};

pub const LIMITS: Progress = Progress {
    instructions: 50_000_000,
    pages: 500,
    ..Progress::UNBOUNDED
};

/// Puts the fields of a control card or a MAP statement in their columns. A statement with no name
/// begins with a blank; a line that begins with `>` is data.
fn punch(line: &str) -> String {
    if let Some(data) = line.strip_prefix('>') {
        return data.to_owned();
    }
    let (name, rest) = line.split_once(' ').unwrap_or((line, ""));
    if name.starts_with('$') && !matches!(name, "$SETUP" | "$IBMAP") {
        return format!("{name:15}{rest}");
    }
    let (operation, operands) = rest.split_once(' ').unwrap_or((rest, ""));
    format!("{name:7}{operation:8}{operands}")
}

/// The lines of a deck are parted by semicolons or line ends, and indentation is dropped.
pub fn setup(deck: &str) -> Setup {
    let lines = deck.lines().flat_map(|line| line.trim_start().split("; "));
    let lines = lines.filter(|line| !line.is_empty());
    let text: String = lines.map(|line| punch(&named(line)) + "\n").collect();
    text_setup(&text)
}

/// A statement's name ends in a colon.
fn named(line: &str) -> String {
    match line.split_once(": ") {
        _ if line.starts_with(['$', '>']) => line.to_owned(),
        Some((name, rest)) => format!("{name} {rest}"),
        None => format!(" {line}"),
    }
}

pub fn text_setup(text: &str) -> Setup {
    let cards = cards::read("deck", text.as_bytes(), &CARD_CODE).unwrap();
    Setup::new(cards, IBM7090.date)
}

/// A segment that assembles and runs these statements.
pub fn segment(statements: &str) -> String {
    format!(
        "$EXECUTE IBJOB; $IBJOB GO; $IBMAP TEST NODECK,NOLIST,NOREF\nSTART: NOP\n{statements}\nEND START\n"
    )
}

pub fn job(statements: &str) -> String {
    format!("$JOB\n{}", segment(statements))
}

/// A job that prints `ALIVE`, to show that the queue goes on.
pub fn witness() -> String {
    job("CALL PRINTL(TEXT,=1); CALL EXIT; TEXT: BCI 1, ALIVE")
}

pub fn reel(name: &str, tape: Tape) -> Reel {
    Reel {
        name: name.to_owned(),
        tape,
        ring: false,
    }
}

pub struct Run(pub Box<dyn System>);

impl Run {
    pub fn of(deck: &str) -> Self {
        Self::start(setup(deck)).finished()
    }

    pub fn start(setup: Setup) -> Self {
        Self((IBM7090.start)(setup).unwrap())
    }

    pub fn finished(mut self) -> Self {
        self.drive(|_| LIMITS, |_| false);
        self
    }

    /// Runs until the console has shown some text.
    pub fn until(&mut self, text: &str) {
        self.drive(|_| LIMITS, |run| run.console().contains(text));
    }

    /// Runs in slices, with the built-in operator, until nothing more will happen.
    pub fn drive(&mut self, slice: impl Fn(Progress) -> Progress, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self) {
            let pause = self.0.run(slice(self.0.progress()));
            let goes_on = match pause {
                Pause::Bound => !self.0.progress().has_reached(LIMITS),
                _ => self.0.operate() || pause == Pause::Console,
            };
            if !goes_on {
                return;
            }
        }
    }

    /// Types a line, and gives the last line of the console without its prefix.
    pub fn ask(&mut self, line: &str) -> String {
        self.0.type_in(line);
        let last = &self.0.journal().console().last().unwrap().text;
        last.get("4 hhmmss c ".len()..).unwrap_or(last).to_owned()
    }

    pub fn console(&self) -> String {
        let lines = self.0.journal().console().iter();
        lines.map(|line| line.text.clone() + "\n").collect()
    }

    /// With each run of blanks made one.
    pub fn listing(&self) -> String {
        let squeeze = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ") + "\n";
        self.0.output().paper.text().lines().map(squeeze).collect()
    }

    pub fn statuses(&self) -> Vec<Status> {
        self.0.journal().jobs().map(|(_, job)| job.status).collect()
    }

    /// Checks that the listing has these, in order.
    #[track_caller]
    pub fn assert_lists(&self, expected: &[&str]) {
        let listing = self.listing();
        let mut rest = listing.as_str();
        for text in expected {
            let found = rest.split_once(text);
            rest = found
                .unwrap_or_else(|| panic!("no {text:?} in\n{listing}"))
                .1;
        }
    }
}

/// Checks that a job fails with a message and a diagnostic, and that the next job runs.
#[track_caller]
pub fn assert_fails(deck: &str, status: Status, message: &str) -> Run {
    let run = Run::of(&format!("{deck}\n{}", witness()));
    run.assert_lists(&[message]);
    run.assert_lists(&["\nALIVE\n"]);
    assert_eq!(run.statuses(), [status, Status::Ok], "{message}");
    let diagnostics = run.0.journal().diagnostics();
    assert!(
        diagnostics.iter().any(|(_, why)| why.origin.is_some()),
        "{message}"
    );
    run
}
