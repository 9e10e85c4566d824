//! A class's files, and each as the cards of a case. A submission is only ever read as cards, so
//! nothing in it can name a host file.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::slice;

use simrun_peripherals::Feed;
use simrun_supervisor::{Language, Source};

use super::assignment::{Case, Stack};
use super::keys::Accept;
use crate::load::{DeckFile, load};
use crate::options::{Deck, Options};
use crate::save::host;
use crate::{Error, wrap};

const LARGEST_FILE: u64 = 2 << 20;
/// Five boxes.
const MOST_LINES: usize = 10_000;
/// Whatever the file is called, since the marks must not depend on that.
const JOB_NAME: &str = "JOB";

/// Each file named, and each under a folder named, in order of name. Hidden files and `own_files`
/// are passed over there. Links are never followed.
pub fn find(named: &[PathBuf], own_files: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let own_files = Vec::from_iter(own_files.iter().map(|path| host::resolve(path)));
    let is_wanted = |path: &PathBuf| {
        let is_hidden = path
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !is_hidden && (path.is_symlink() || !own_files.contains(&host::resolve(path)))
    };
    let mut found = Vec::new();
    let mut pending = Vec::from_iter(named.iter().rev().cloned());
    while let Some(path) = pending.pop() {
        let is_folder = path.symlink_metadata().is_ok_and(|file| file.is_dir());
        match is_folder.then(|| fs::read_dir(&path).ok()).flatten() {
            Some(entries) => {
                let mut inside = Vec::from_iter(
                    entries
                        .flatten()
                        .map(|entry| entry.path())
                        .filter(is_wanted),
                );
                inside.sort();
                pending.extend(inside.into_iter().rev());
            }
            None if found.contains(&path) => {}
            None => found.push(path),
        }
    }
    match (found.is_empty(), named.first()) {
        (true, Some(folder)) => Err(Error::in_file(
            folder,
            "there is no submission in this folder",
        )),
        _ => Ok(found),
    }
}

pub struct Submission {
    pub name: String,
    path: PathBuf,
    bytes: Vec<u8>,
    lines: Vec<String>,
}

/// A submission as one case runs it.
pub struct Prepared {
    pub cards: Vec<Feed>,
    /// How many control cards were put in front of a plain source.
    pub added: usize,
}

impl Submission {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let unreadable = |error| Error::io("read", path, &error);
        let kind = path.symlink_metadata().map_err(unreadable)?.file_type();
        if kind.is_symlink() {
            return Err(Error::new(
                "this is a link, which might lead to any file; hand in the file itself",
            ));
        } else if !kind.is_file() {
            return Err(Error::new("this is no file that can be read"));
        }
        let mut bytes = Vec::new();
        let file = File::open(path).map_err(unreadable)?;
        file.take(LARGEST_FILE + 1)
            .read_to_end(&mut bytes)
            .map_err(unreadable)?;
        let lines = wrap::cards_of(&bytes);
        if bytes.len() as u64 > LARGEST_FILE || lines.len() > MOST_LINES {
            let megabytes = LARGEST_FILE >> 20;
            return Err(Error::new(format!(
                "a submission may have {megabytes} MB and {MOST_LINES} lines"
            )));
        } else if lines.iter().all(String::is_empty) {
            return Err(Error::new("the file is empty"));
        }
        Ok(Self {
            name: path.display().to_string(),
            path: path.to_owned(),
            bytes,
            lines,
        })
    }

    pub fn prepare(&self, case: &Case) -> Result<Prepared, String> {
        let whole = self.deck(self.bytes.clone());
        let file = DeckFile::read(&whole).map_err(|error| error.to_string())?;
        if let Some(problem) = file.why_no_deck() {
            return Err(problem);
        }
        let is_named = |language: &&Language| host::has_extension(&self.path, language.extensions);
        let is_deck_by_name = host::has_extension(&self.path, &["cards", "toml"]);
        let language = (case.machine.languages.iter().find(is_named))
            .or(case
                .language
                .filter(|_| !is_deck_by_name || case.accept == Accept::Source))
            .filter(|_| !file.is_meant_for(case.machine));
        match (language, case.accept) {
            (Some(_), Accept::Deck) => {
                Err("expected a whole deck, got a source with no control cards".to_owned())
            }
            (None, Accept::Source) => Err(
                "expected a plain source, with no control cards, in a file named for its language"
                    .to_owned(),
            ),
            (Some(language), _) => self.wrapped(case, language),
            (None, _) => {
                let mut cards = self.punch(case, whole, 0)?;
                case.data
                    .iter()
                    .for_each(|data| replace_data(case, &mut cards, data));
                Ok(Prepared { cards, added: 0 })
            }
        }
    }

    fn wrapped(&self, case: &Case, language: &Language) -> Result<Prepared, String> {
        if let Some(wanted) = case.language.filter(|wanted| wanted.name != language.name) {
            return Err(format!(
                "expected a source in {}, got one in {}",
                wanted.name, language.name
            ));
        }
        let source = Source {
            name: JOB_NAME.to_owned(),
            cards: self.lines.clone(),
            data: case
                .data
                .iter()
                .flat_map(|data| data.lines.clone())
                .collect(),
        };
        let added = language.cards_before_source();
        let text = wrap::deck(case.machine, language, &source);
        let cards = self.punch(case, self.deck(text.into_bytes()), added)?;
        let starts_a_job = |card: &Feed| (case.machine.recognises)(slice::from_ref(card));
        match cards
            .iter()
            .skip(added)
            .take(self.lines.len())
            .position(starts_a_job)
        {
            Some(place) => Err(format!(
                "line {}: a plain source may hold no control card",
                place + 1
            )),
            None => Ok(Prepared { cards, added }),
        }
    }

    fn deck(&self, bytes: Vec<u8>) -> Deck {
        let name = self.name.clone();
        Deck::Bytes { name, bytes }
    }

    fn punch(&self, case: &Case, deck: Deck, added: usize) -> Result<Vec<Feed>, String> {
        let options = Options {
            machine: case.options.machine.clone(),
            decks: vec![deck],
            ..Options::default()
        };
        let loaded = load(&options).map_err(|error| self.describe(&error.diagnostic(), added))?;
        Ok(loaded.setup.cards)
    }

    /// With its line in the student's file, if that is where it points.
    pub fn describe(&self, diagnostic: &simrun_supervisor::Diagnostic, added: usize) -> String {
        let own = diagnostic
            .origin
            .as_ref()
            .filter(|origin| *origin.file == self.name);
        let line = own.and_then(|origin| origin.card.checked_sub(added));
        match line.filter(|line| (1..=self.lines.len()).contains(line)) {
            Some(line) => format!("line {line}: {}", diagnostic.message),
            None => diagnostic.message.clone(),
        }
    }
}

/// Puts the case's data in place of those with which the student tried the deck.
fn replace_data(case: &Case, deck: &mut Vec<Feed>, data: &Stack) {
    let code = case.machine.card_code;
    let text = |feed: &Feed| feed.card().map(|card| code.text(card)).unwrap_or_default();
    let place = (case.machine.data_place)(&Vec::from_iter(deck.iter().map(text)));
    let control = |text: Option<&str>| text.and_then(|text| code.card(text)).map(Feed::Card);
    let cards = control(place.opening)
        .into_iter()
        .chain(data.feeds.iter().cloned());
    deck.splice(place.cards, cards.chain(control(place.closing)));
}
