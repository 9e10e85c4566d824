//! GECOS as a user meets it: decks in, and paper, cards, tapes and console lines out.

mod batch;
mod cards;
mod catalog;
mod entries;
mod faults;
mod libraries;
mod random;
mod transfers;
mod utility;

use simrun_ge635::character::CARD_CODE;
use simrun_gecos::GE635;
use simrun_peripherals::Feed;
use simrun_supervisor::{Output, Pause, Progress, Setup, Status, System};

/// Lays free-form lines out in their columns. A line is a control card if it begins with `$`, is
/// punched as it stands after `>`, and is otherwise GMAP, with a label if it ends in a colon.
/// `SHOW` snaps the registers.
fn punch(text: &str) -> Vec<Feed> {
    let text = text.replace("SHOW", "MME GESNAP\nVFD 18/0,1/1,17/0");
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let card = |line| {
        CARD_CODE
            .card(&lay_out(line))
            .unwrap_or_else(|| panic!("cannot punch {line}"))
    };
    lines.map(card).map(Feed::Card).collect()
}

fn lay_out(line: &str) -> String {
    if let Some(literal) = line.strip_prefix('>') {
        return literal.to_owned();
    }
    let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
    let (label, rest) = match first.strip_suffix(':') {
        Some(label) => (label, rest),
        None if first == "$" && rest.ends_with(':') => return line.replacen(' ', "  ", 1),
        None if first == "$" => ("$", rest),
        None => ("", line),
    };
    let (operation, operands) = rest.split_once(' ').unwrap_or((rest, ""));
    format!("{label:7}{operation:8}{operands}")
}

fn job(snumb: &str, activities: &str) -> String {
    format!("$ SNUMB {snumb}\n$ IDENT 1,SMITH\n{activities}\n$ ENDJOB\n")
}

/// Assembles and executes. The options of `$ EXECUTE` come first in `cards`.
fn execution(code: &str, cards: &str) -> String {
    format!(
        "$ OPTION NOMAP\n$ GMAP NLSTOU,NDECK\nSYMDEF START\nSTART: NULL\n{code}\nEND\n$ EXECUTE {cards}\n"
    )
}

fn setup(deck: &str) -> Setup {
    Setup::new(punch(deck), GE635.date)
}

fn run(deck: &str) -> Run {
    Run::of(setup(deck))
}

fn run_program(code: &str, cards: &str) -> Run {
    run(&job("TEST", &execution(code, cards)))
}

struct Run {
    system: Box<dyn System>,
    output: Output,
    paper: String,
}

impl Run {
    const INSTRUCTIONS: u64 = 60_000_000;

    fn of(setup: Setup) -> Self {
        Self::finish((GE635.start)(setup).unwrap(), |_| {
            Self::bound(Self::INSTRUCTIONS)
        })
    }

    fn bound(instructions: u64) -> Progress {
        Progress {
            instructions,
            pages: 500,
            ..Progress::UNBOUNDED
        }
    }

    /// Runs with the built-in operator, to each bound in turn until one makes no headway.
    fn finish(
        mut system: Box<dyn System>,
        mut next_bound: impl FnMut(Progress) -> Progress,
    ) -> Self {
        loop {
            let bound = next_bound(system.progress());
            if system.progress().has_reached(bound) {
                break;
            }
            match system.run(bound) {
                Pause::Bound => {}
                Pause::Console => _ = system.operate(),
                _ if system.operate() => {}
                _ => break,
            }
        }
        let output = system.output();
        Self {
            paper: output.paper.text(),
            output,
            system,
        }
    }

    fn then_type(mut self, line: &str) -> Self {
        self.system.type_in(line);
        Self::finish(self.system, |_| Self::bound(Self::INSTRUCTIONS))
    }

    fn console(&self) -> String {
        let lines: Vec<_> = self
            .system
            .journal()
            .console()
            .iter()
            .map(|line| &*line.text)
            .collect();
        lines.join("\n")
    }

    /// How each job ended: `OK`, or its reason.
    fn endings(&self) -> Vec<String> {
        let jobs = self.system.journal().jobs();
        jobs.map(|(_, job)| match job.status {
            Status::Ok => "OK".to_owned(),
            _ => job.reason.clone().unwrap_or("UNFINISHED".to_owned()),
        })
        .collect()
    }

    #[track_caller]
    fn ends(&self, expected: &[&str]) -> &Self {
        let endings = self.endings();
        let agree = endings.len() == expected.len()
            && endings
                .iter()
                .zip(expected)
                .all(|(ending, start)| ending.starts_with(start));
        assert!(
            agree,
            "{endings:?}, not {expected:?}\n{:#?}\n{}",
            self.system.journal().diagnostics(),
            self.paper
        );
        self
    }

    #[track_caller]
    fn prints(&self, text: &str) -> &Self {
        assert!(self.paper.contains(text), "no {text:?} in\n{}", self.paper);
        self
    }

    /// A and Q at each `SHOW`.
    fn shown(&self) -> Vec<(u64, u64)> {
        let panels = self.paper.split("SNAP AT").skip(1);
        let register = |panel: &str, name| {
            let (_, digits) = panel.split_once(name).unwrap();
            u64::from_str_radix(&digits[..12], 8).unwrap()
        };
        panels
            .map(|panel| (register(panel, "  A "), register(panel, "  Q ")))
            .collect()
    }

    /// The program of each activity that was begun.
    fn activities(&self) -> Vec<&str> {
        let starts = self.paper.lines().filter(|line| line.starts_with("* ACTY"));
        starts
            .map(|line| line.split_whitespace().nth(5).unwrap())
            .collect()
    }
}
