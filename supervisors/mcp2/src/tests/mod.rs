//! Whole decks, run with the built-in operator. Figures and sections are the manual's.

mod assemblers;
mod executive;
mod library;
mod linkages;
mod programs;
mod robustness;
mod sources;
mod utilities;

use simrun_b500::character::CARD_CODE;
use simrun_peripherals::formats::cards;
use simrun_peripherals::{Block, Reel};
use simrun_supervisor::{Output, Pause, Progress, Setup, Status, System};

use crate::characters::text;
use crate::system::Mcp2;
use crate::{B500, media};

const LIMITS: Progress = Progress {
    instructions: 20_000_000,
    pages: 200,
    ..Progress::UNBOUNDED
};

/// A line with bars is an entry of the coding form: label, operation, variants, A, B and C. A
/// tilde comes before an increment.
fn card(line: &str) -> String {
    let fields: Vec<_> = line.split('|').collect();
    let [label, operation, rest @ ..] = fields.as_slice() else {
        return line.to_owned();
    };
    let address = |field: &&str| match field.split_once('~') {
        Some((tag, increment)) => format!("{tag:9}{increment:>3}"),
        None => format!("{field:12}"),
    };
    let addresses: String = rest.iter().skip(1).map(address).collect();
    let variants = rest.first().unwrap_or(&"");
    format!("      {label:6}{operation:4}{variants:>4}{addresses}")
        .trim_end()
        .to_owned()
}

fn setup(deck: &str) -> Setup {
    let text: String = deck.lines().map(|line| card(line) + "\n").collect();
    Setup::new(
        cards::read("deck", text.as_bytes(), &CARD_CODE).unwrap(),
        B500.date,
    )
}

struct Run {
    system: Mcp2,
    output: Output,
    pause: Pause,
}

fn run(deck: &str) -> Run {
    drive(setup(deck), &[])
}

fn run_typing(deck: &str, typed: &[&str]) -> Run {
    drive(setup(deck), typed)
}

fn drive(setup: Setup, typed: &[&str]) -> Run {
    drive_in_slices(setup, typed, |_| LIMITS)
}

/// As the command does: the lines are typed one by one, whenever the system stands still.
fn drive_in_slices(setup: Setup, typed: &[&str], slice: impl Fn(Progress) -> Progress) -> Run {
    let mut system = Mcp2::start(setup).unwrap();
    let mut typed = typed.iter();
    let pause = loop {
        let pause = system.run(slice(system.progress()));
        match pause {
            Pause::Bound if system.progress().has_reached(LIMITS) => break pause,
            Pause::Console if system.journal().console().len() > 2_000 => break Pause::Bound,
            Pause::Bound => {}
            Pause::Console => _ = system.operate(),
            Pause::Idle | Pause::Halted => match typed.next() {
                Some(line) => system.type_in(line),
                None if system.operate() => {}
                None => break pause,
            },
        }
    };
    let output = system.output();
    Run {
        system,
        output,
        pause,
    }
}

/// Panics unless each of the parts is in the text, behind the one before.
#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        let found = rest.split_once(part);
        rest = found
            .unwrap_or_else(|| panic!("no {part:?} in its place in:\n{text}"))
            .1;
    }
}

impl Run {
    fn console(&self) -> String {
        let lines = self.system.journal().console().iter();
        lines.map(|line| format!("{}\n", line.text)).collect()
    }

    fn printer(&self) -> String {
        self.output.paper.text()
    }

    fn punched(&self) -> String {
        let cards = self.output.punched.iter();
        cards
            .map(|card| format!("{}\n", CARD_CODE.text(card).trim_end()))
            .collect()
    }

    fn segment(&self, address: u64) -> String {
        text(self.output.disk.as_ref().unwrap().read(address).unwrap())
    }

    fn reel(&self, name: &str) -> Reel {
        let found = self.output.reels.iter().find(|reel| reel.name == name);
        found
            .unwrap_or_else(|| panic!("no reel {name}:\n{}", self.console()))
            .clone()
    }

    fn records(&self, name: &str) -> Vec<String> {
        let record = |block: &Block| match block {
            Block::Record(record) => text(&media::characters(record)).trim_end().to_owned(),
            Block::Mark => "MARK".to_owned(),
        };
        self.reel(name).tape.blocks().iter().map(record).collect()
    }

    fn status(&self, name: &str) -> Status {
        let jobs = self.system.journal().jobs();
        jobs.filter(|(_, job)| job.name == name)
            .last()
            .unwrap()
            .1
            .status
    }

    /// Every job ended normally, nothing was amiss and nothing is wanted.
    #[track_caller]
    fn succeeds(self) -> Self {
        let journal = self.system.journal();
        let is_clean = journal.jobs().all(|(_, job)| job.status == Status::Ok)
            && journal.diagnostics().is_empty()
            && self.system.waiting_for().is_empty();
        assert!(
            is_clean,
            "{}{:#?}{:?}",
            self.console(),
            journal.diagnostics(),
            self.system.waiting_for()
        );
        self
    }

    #[track_caller]
    fn says(self, parts: &[&str]) -> Self {
        let diagnostics = self.system.journal().diagnostics();
        assert_in_order(&format!("{}{diagnostics:#?}", self.console()), parts);
        self
    }

    #[track_caller]
    fn prints(self, parts: &[&str]) -> Self {
        assert_in_order(&self.printer(), parts);
        self
    }

    /// The first diagnostic points at this column of a card that has this text.
    #[track_caller]
    fn blames(self, text: &str, column: usize) -> Self {
        let diagnostic = &self.system.journal().diagnostics()[0].1;
        assert!(
            diagnostic.text.as_ref().unwrap().contains(text),
            "{diagnostic:?}"
        );
        assert_eq!(diagnostic.column, Some(column), "{diagnostic:?}");
        assert!(diagnostic.origin.is_some());
        self
    }

    /// The next day's run, on the disk that this one leaves.
    fn then(&self, deck: &str) -> Run {
        drive(
            Setup {
                disk: self.output.disk.clone(),
                ..setup(deck)
            },
            &[],
        )
    }
}
