//! `simrun compare`: one FORTRAN program on every system that has the language.

mod differences;
mod trial;

use std::path::{Path, PathBuf};

use clap::Args;
use simrun_supervisor::{Descriptor, Language, Severity, Source};

use self::trial::Trial;
use crate::load::DeckFile;
use crate::machines::SYSTEMS;
use crate::options::{Deck, Options};
use crate::save::host;
use crate::terminal::tell;
use crate::{Error, wrap};

#[derive(Args)]
pub struct Comparison {
    /// FORTRAN source with no control cards
    #[arg(value_name = "PROGRAM")]
    program: PathBuf,
    /// The cards that it reads from unit 5
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// Also write each machine's deck here, as MACHINE.cards
    #[arg(long, value_name = "DIR", visible_alias = "out")]
    decks: Option<PathBuf>,
    /// End each run after this many instructions [default: 1000000000]
    #[arg(long, value_name = "N")]
    max_instructions: Option<u64>,
    /// End each run after this many pages [default: 5000]
    #[arg(long, value_name = "N")]
    max_pages: Option<usize>,
}

impl Comparison {
    /// The text for standard output, and the highest of the runs' exit codes.
    pub fn run(&self) -> Result<(String, u8), Error> {
        let source = wrap::read(&self.program, self.data.as_deref())?;
        let limits = Options {
            max_instructions: self.max_instructions,
            max_pages: self.max_pages,
            ..Options::default()
        };
        let mut trials = Vec::new();
        for system in SYSTEMS {
            let Some(language) = system
                .languages
                .iter()
                .find(|l| l.name == Language::FORTRAN)
            else {
                continue;
            };
            let deck = wrap::deck(system, language, &source);
            if let Some(folder) = &self.decks {
                self.write_deck(folder, system, &deck)?;
            }
            let trial = Trial::run(system, &deck, &limits);
            for trouble in &trial.troubles {
                let place = trouble
                    .card
                    .and_then(|card| self.place(&source, &deck, card));
                let (name, message) = (system.name, &trouble.message);
                let place = place.unwrap_or_default();
                tell(Severity::Error, format!("{name}: {place}{message}"));
            }
            trials.push(trial);
        }
        let ran = trials.iter().filter(|trial| trial.has_run());
        let outputs: Vec<_> = ran.map(|t| (t.system.name, t.printed_lines())).collect();
        let text = differences::show(&outputs) + &table(&trials);
        let exit_code = trials.iter().map(|trial| trial.exit_code).max();
        Ok((text, exit_code.unwrap_or_default()))
    }

    /// The user's file and line that a card of a deck came from. Control cards lie between the
    /// lines, and a system may respell a few characters, so cards are matched by letters and digits.
    fn place(&self, source: &Source, deck: &str, card: usize) -> Option<String> {
        let key = |text: &str| String::from_iter(text.chars().filter(char::is_ascii_alphanumeric));
        let program = (1..)
            .zip(&source.cards)
            .map(|line| (Some(&self.program), line));
        let data = (1..)
            .zip(&source.data)
            .map(|line| (self.data.as_ref(), line));
        let mut lines = program.chain(data).peekable();
        let matched = deck
            .lines()
            .take(card)
            .map(|text| lines.next_if(|(_, (_, line))| key(line).eq_ignore_ascii_case(&key(text))));
        let (path, (number, _)) = matched.last()??;
        Some(format!("{}:{number}: ", path?.display()))
    }

    /// Replaces an earlier deck for the machine, but no other file and neither input.
    fn write_deck(&self, folder: &Path, system: &Descriptor, deck: &str) -> Result<(), Error> {
        host::create_folder(folder)?;
        let path = folder.join(format!("{}.cards", system.name));
        let mut inputs = [&self.program].into_iter().chain(&self.data);
        let is_input = inputs.any(|input| host::resolve(input) == host::resolve(&path));
        let is_deck = |file: DeckFile| file.is_meant_for(system);
        if path.is_file()
            && !is_input
            && DeckFile::read(&Deck::File(path.clone())).is_ok_and(is_deck)
        {
            host::replace(&path, deck.as_bytes())
        } else {
            host::create(&path, deck.as_bytes())
        }
    }
}

fn table(trials: &[Trial]) -> String {
    let mut text =
        "machine   instructions  processor s      job s  code words  code bits  result\n"
            .to_owned();
    for trial in trials {
        let (program, is_estimate) = (&trial.program, trial.system.times_are_estimates);
        let figures = format!(
            "{:13} {:11.4}{} {:10.1} {:11} {:10}",
            trial.instructions,
            trial.processor_seconds,
            if is_estimate { '*' } else { ' ' },
            trial.job_seconds,
            program.code_words,
            program.code_words * program.word_bits as usize,
        );
        let figures = match trial.has_run() {
            true => figures,
            false => " ".repeat(figures.len()),
        };
        text += &format!("{:8} {figures}  {}\n", trial.system.name, trial.result);
    }
    if (trials.iter()).any(|trial| trial.has_run() && trial.system.times_are_estimates) {
        text += "* This machine's instruction times are estimates.\n";
    }
    text
}
