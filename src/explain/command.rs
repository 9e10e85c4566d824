//! `simrun explain`: its flags, and the answer as text.

use std::fmt::Write;

use clap::{Args, ValueEnum};
use simrun_supervisor::{Descriptor, Kind};

use super::{Explanation, entries, look_up};
use crate::Error;
use crate::machines::{self, SYSTEMS};

const LINE_WIDTH: usize = 96;
const INDENT: &str = "    ";

#[derive(Args)]
pub struct Question {
    /// A message, abort code, control card, verb or mnemonic, or a whole line as it was printed
    #[arg(value_name = "TEXT", allow_hyphen_values = true)]
    text: Vec<String>,
    /// Look on this machine only; with no TEXT, list all that it has
    #[arg(short, long, value_name = "NAME")]
    machine: Option<String>,
    /// List, or look for, only this kind
    #[arg(short, long, value_name = "KIND")]
    kind: Option<Chapter>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Chapter {
    Messages,
    Aborts,
    Errors,
    Verbs,
    Cards,
    Calls,
    Instructions,
    PseudoOperations,
}

impl Chapter {
    fn contents(self) -> (Kind, &'static str) {
        match self {
            Self::Messages => (Kind::Message, "Messages"),
            Self::Aborts => (Kind::Abort, "Why a job is ended or refused"),
            Self::Errors => (Kind::SourceError, "Messages of the translators"),
            Self::Verbs => (Kind::Verb, "The operator's verbs"),
            Self::Cards => (Kind::ControlCard, "Control cards"),
            Self::Calls => (Kind::Call, "Supervisor calls"),
            Self::Instructions => (Kind::Instruction, "Instructions"),
            Self::PseudoOperations => (Kind::PseudoOperation, "Pseudo-operations and macros"),
        }
    }

    fn holds(self, row: &Explanation) -> bool {
        self.contents().0 == row.kind
    }
}

impl Question {
    pub fn answer(mut self) -> Result<String, Error> {
        self.take_late_flags()?;
        let machine = self.machine.as_deref().map(machines::find).transpose()?;
        match (self.text.is_empty(), machine) {
            (true, Some(machine)) => Ok(self.listing(machine)),
            (true, None) => Ok(overview()),
            (false, _) => self.explain(machine),
        }
    }

    /// A message may begin with a hyphen, so clap takes all that follows its first word as text.
    fn take_late_flags(&mut self) -> Result<(), Error> {
        if let Some(name) = take_flag(&mut self.text, "-m", "--machine") {
            self.machine = Some(name);
        }
        if let Some(name) = take_flag(&mut self.text, "-k", "--kind") {
            self.kind = Some(Chapter::from_str(&name, true).map_err(Error::new)?);
        }
        Ok(())
    }

    fn explain(&self, machine: Option<&Descriptor>) -> Result<String, Error> {
        let text = self.text.join(" ");
        let mut answer = look_up(&text, machine);
        (answer.found).retain(|row| self.kind.is_none_or(|chapter| chapter.holds(row)));
        if !answer.found.is_empty() {
            return Ok(paragraphs(&answer.found));
        }
        let mut problem = format!("nothing is known of {text:?}");
        if let Some(machine) = machine {
            _ = write!(problem, " on the {}", machine.name);
            if answer.near.is_empty() {
                answer.near = look_up(&text, None).found;
            }
        }
        problem += match answer.near.is_empty() {
            true => {
                "; a program's own message is in no table, and \
                 `simrun explain -m MACHINE` lists the system's"
            }
            false => "; did you mean one of these?",
        };
        for row in answer.near {
            _ = write!(
                problem,
                "\n{}  ({} {})",
                row.term,
                row.machine,
                row.kind_name()
            );
        }
        Err(Error::new(problem))
    }

    fn listing(&self, machine: &Descriptor) -> String {
        let mut chapters = Vec::new();
        for &chapter in Chapter::value_variants() {
            if self.kind.is_some_and(|wanted| wanted != chapter) {
                continue;
            }
            let rows = Vec::from_iter(entries(machine).iter().filter(|row| chapter.holds(row)));
            let mut text = format!("{}\n\n", chapter.contents().1);
            for group in rows.chunk_by(|one, next| one.meaning == next.meaning) {
                text.extend(group.iter().map(|row| format!("  {}\n", row.term)));
                text += &wrapped(&group[0].meaning, "      ");
            }
            chapters.extend((!rows.is_empty()).then_some(text));
        }
        chapters.join("\n")
    }
}

fn take_flag(words: &mut Vec<String>, short: &str, long: &str) -> Option<String> {
    let place = (words.windows(2)).position(|pair| pair[0] == short || pair[0] == long)?;
    words.drain(place..place + 2).next_back()
}

/// A row that several machines share, as FORTRAN's are, stands once.
fn paragraphs(rows: &[&Explanation]) -> String {
    let mut paragraphs: Vec<String> = Vec::new();
    for row in rows {
        let is_same =
            |other: &&&Explanation| other.term == row.term && other.meaning == row.meaning;
        let mut machines = Vec::from_iter(rows.iter().filter(is_same).map(|other| other.machine));
        machines.dedup();
        let heading = format!(
            "{}  ({} {})",
            row.term,
            machines.join(", "),
            row.kind_name()
        );
        let paragraph = heading + "\n" + &wrapped(&row.meaning, INDENT);
        if !paragraphs.contains(&paragraph) {
            paragraphs.push(paragraph);
        }
    }
    paragraphs.join("\n")
}

fn overview() -> String {
    let names = Chapter::value_variants()
        .iter()
        .filter_map(Chapter::to_possible_value);
    let names = Vec::from_iter(names.map(|name| name.get_name().to_owned()));
    let mut text = format!("{:8}  {}\n", "", names.join("  "));
    for system in SYSTEMS {
        _ = write!(text, "{:8}", system.name);
        for (chapter, name) in Chapter::value_variants().iter().zip(&names) {
            let count = entries(system)
                .iter()
                .filter(|row| chapter.holds(row))
                .count();
            _ = write!(text, "  {count:>width$}", width = name.len());
        }
        text.push('\n');
    }
    text += "\n`simrun explain TEXT` explains one.\n";
    text + "`simrun explain -m MACHINE [--kind KIND]` lists them.\n"
}

fn wrapped(text: &str, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < LINE_WIDTH => {
                line.extend([" ", word]);
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n") + "\n"
}
