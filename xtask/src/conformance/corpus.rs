//! The user's folder of checkouts, and the listings in it.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use regex_lite::Regex;
use simrun_peripherals::formats::text;

/// A GitHub repository's owner and name.
#[derive(Clone, Copy, Debug)]
pub struct Repository(&'static str, &'static str);

pub const SOFTWARE: Repository = Repository("retro-software", "B5500-software");
pub const RETRO: Repository = Repository("pkimpel", "retro-b5500");
pub const EMULATOR: Repository = Repository("stacklover", "b5500emulator");
pub const SIMS: Repository = Repository("rcornwell", "sims");
pub const FCVS: Repository = Repository("wimvanderbauwhede", "RefactorF4Acc");
pub const PANELS: Repository = Repository("rsanchovilla", "SimH_cpanel");

#[derive(Debug, thiserror::Error)]
#[error("no checkout of {}/{}", (.0).0, (.0).1)]
pub struct NoCheckout(Repository);

pub struct Corpus {
    folder: PathBuf,
}

impl Corpus {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    pub fn path(&self, repository: Repository, file: &str) -> Result<PathBuf> {
        let Repository(owner, name) = repository;
        let spellings = [
            name.to_owned(),
            format!("{owner}/{name}"),
            format!("{owner}+{name}"),
        ];
        let mut checkouts = spellings.iter().map(|name| self.folder.join(name));
        let checkout = checkouts.find(|path| path.is_dir());
        Ok(checkout.ok_or(NoCheckout(repository))?.join(file))
    }

    /// A text file's lines, without trailing blanks.
    pub fn lines(&self, repository: Repository, file: &str) -> Result<Vec<String>> {
        let path = self.path(repository, file)?;
        let bytes = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        let text = text::decode(&bytes);
        Ok(text.lines().map(|l| l.trim_end().to_owned()).collect())
    }
}

/// Columns counted from 1, filled out with blanks.
pub fn columns(line: &str, first: usize, last: usize) -> String {
    let padded = line.chars().chain(std::iter::repeat(' '));
    padded.take(last).skip(first - 1).collect()
}

/// The source cards that a compiler listing shows, with their sequence numbers.
pub fn cards_in_listing(listing: &[String]) -> Vec<String> {
    let card = |line: &String| {
        let line = line.trim_start_matches('\u{c}');
        let sequence = columns(line, 97, 104);
        let is_card = sequence.chars().all(|c| c.is_ascii_digit());
        is_card.then(|| columns(line, 17, 88) + &sequence)
    };
    listing.iter().filter_map(card).collect()
}

/// The line that begins and ends a printer file, and in old decks stands before a card file.
pub fn is_label(line: &str) -> bool {
    line.trim_start_matches('\u{c}').starts_with(" LABEL  0")
}

/// The lines between a listing's last two labels, which is what the program printed. Blank lines
/// and the rules that some listings draw between pages are left out.
pub fn last_printer_file<'a>(listing: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let lines: Vec<_> = listing.into_iter().collect();
    let file = lines.rsplit(|line| is_label(line)).nth(1);
    let lines = file.unwrap_or_default().iter();
    lines
        .map(|line| line.trim_start_matches('\u{c}').trim_end())
        .filter(|line| !line.chars().all(|c| c == '_'))
        .collect()
}

pub fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the patterns are constants")
}
