//! `simrun deck`, `tape` and `disk`: media outside a run.

pub mod deck;
pub mod disk;
pub mod tape;

use std::path::Path;

use simrun_peripherals::formats::cards::DeckImage;
use simrun_peripherals::{Card, Feed};
use simrun_supervisor::{Descriptor, Severity};

use crate::Error;
use crate::command::print;
use crate::load::{DeckFile, Punched, Punching};
use crate::options::Deck;
use crate::save::host::{self, has_extension};
use crate::terminal::tell;

/// Whose code is used for a medium that shows no machine.
const USUAL_MACHINE: &str = "ibm7090";

/// Reads a deck whole, blank lines and all, and tells of the readings that were taken.
fn punch(file: &DeckFile, machine: &Descriptor, punching: &Punching) -> Result<DeckImage, Error> {
    let Punched { deck, notes } = file.punch(machine, punching)?;
    for note in notes {
        tell(Severity::Note, note);
    }
    Ok(deck)
}

fn read_feeds(path: &Path, machine: &Descriptor, punching: &Punching) -> Result<Vec<Feed>, Error> {
    let file = DeckFile::read(&Deck::named(path.to_owned()))?;
    Ok(punch(&file, machine, punching)?.feeds)
}

fn read_cards(path: &Path, machine: &Descriptor, punching: &Punching) -> Result<Vec<Card>, Error> {
    let card = |feed| match feed {
        Feed::Card(card) => Ok(card),
        Feed::EndOfFile => Err(Error::in_file(
            path,
            "a file cannot hold an end-of-file signal",
        )),
    };
    read_feeds(path, machine, punching)?
        .into_iter()
        .map(card)
        .collect()
}

/// Writes a new file, or standard output for `-`.
fn write_out(path: &Path, contents: &[u8]) -> Result<(), Error> {
    if path == Path::new("-") {
        print(contents)
    } else {
        host::create(path, contents)
    }
}

/// Whether a host file holds frames or sectors as they are, and not lines.
fn is_binary_file(path: &Path) -> bool {
    has_extension(path, &["bin"])
}

fn text_file(lines: impl IntoIterator<Item = String>) -> Vec<u8> {
    String::from_iter(lines.into_iter().map(|line| line + "\n")).into_bytes()
}

/// As in "1 card" and "2 cards".
fn counted(count: usize, thing: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {thing}{ending}")
}
