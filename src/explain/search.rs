//! Finds the rows that explain a word, a part of a message, or a whole line.

use std::cmp::Reverse;
use std::ops::Range;

use simrun_supervisor::{Descriptor, Kind};

use super::pattern::{Pattern, fold};
use super::{Explanation, entries};
use crate::machines::SYSTEMS;

/// No printer's line is so long.
const LONGEST_QUESTION: usize = 400;
const MOST_FOR_ONE_LINE: usize = 3;
const MOST_NEAR_MATCHES: usize = 5;
/// One slip is allowed, and another for each so many characters.
const CHARACTERS_TO_A_SLIP: usize = 6;
/// A longer text in small letters is prose, whose words are no verbs or mnemonics.
const LONGEST_TYPED_COMMAND: usize = 4;

#[derive(Debug, Default)]
pub struct Answer {
    /// The best first.
    pub found: Vec<&'static Explanation>,
    /// If nothing was found, what may have been meant.
    pub near: Vec<&'static Explanation>,
}

/// Explains `text` on one machine, or on whichever know it best.
pub fn look_up(text: &str, machine: Option<&Descriptor>) -> Answer {
    let systems = machine.map_or(SYSTEMS, std::slice::from_ref);
    let line = fold(&String::from_iter(text.chars().take(LONGEST_QUESTION)));
    if line.is_empty() {
        return Answer::default();
    }
    let rows = || systems.iter().flat_map(entries);
    let mut found = Vec::from_iter(rows().filter(|row| is_named(row, &line)));
    if found.is_empty() {
        let part = Pattern::new(&line.replace('{', "("));
        found.extend(rows().filter(|row| part.find(&row.pattern.words()).is_some()));
    }
    if found.is_empty() {
        found = best_readings(systems, &line, is_prose(text));
    }
    let near = match found.is_empty() {
        true => near_matches(rows(), &line),
        false => Vec::new(),
    };
    Answer { found, near }
}

fn is_prose(text: &str) -> bool {
    text.contains(char::is_lowercase) && text.split_whitespace().count() > LONGEST_TYPED_COMMAND
}

/// Whether the line is the row's whole wording, or its abort code. Marks in front do not count.
fn is_named(row: &Explanation, line: &str) -> bool {
    let words = row.pattern.words();
    let code = words.split(' ').next().filter(|code| code.len() == 2);
    words == line
        || (!unmarked(line).is_empty() && unmarked(&words) == unmarked(line) && is_wording(row))
        || (row.kind == Kind::Abort && code == Some(line))
}

fn unmarked(text: &str) -> &str {
    text.trim_start_matches(['$', '?', '#', '*', ' '])
}

/// A mark in front of an instruction makes another instruction of it.
fn is_wording(row: &Explanation) -> bool {
    row.kind != Kind::Instruction
}

fn is_phrase(row: &Explanation) -> bool {
    matches!(row.kind, Kind::Message | Kind::Abort | Kind::SourceError)
}

/// A row, and where its wording lies in the line.
struct Sighting {
    row: &'static Explanation,
    places: Vec<Range<usize>>,
}

impl Sighting {
    fn length(&self) -> usize {
        self.places.iter().map(Range::len).sum()
    }

    fn overlaps(&self, other: &Self) -> bool {
        let meets = |one: &Range<usize>| {
            let mut others = other.places.iter();
            others.any(|other| one.start < other.end && other.start < one.end)
        };
        self.places.iter().any(meets)
    }
}

/// The readings of those systems that account for the most of the line.
fn best_readings(systems: &[Descriptor], line: &str, is_prose: bool) -> Vec<&'static Explanation> {
    let readings = Vec::from_iter(systems.iter().map(|system| read(system, line, is_prose)));
    let score = |reading: &Vec<Sighting>| reading.iter().map(Sighting::length).sum::<usize>();
    let best = readings.iter().map(score).max();
    let chosen = readings.iter().filter(|&one| Some(score(one)) == best);
    chosen.flatten().map(|sighting| sighting.row).collect()
}

/// The longest wordings that lie side by side in the line. A line is read as a message or else
/// as a card or a command, so that a job's name in a message is not taken for a mnemonic.
fn read(system: &Descriptor, line: &str, is_prose: bool) -> Vec<Sighting> {
    let sight = |row: &'static Explanation| {
        let places = row.pattern.find(line)?;
        Some(Sighting { row, places })
    };
    let is_candidate = |row: &&Explanation| {
        is_phrase(row) || (!is_prose && row.term.contains(char::is_alphabetic))
    };
    let rows = entries(system).iter().filter(is_candidate);
    let mut sightings = Vec::from_iter(rows.filter_map(sight));
    sightings.sort_by_key(|sighting| Reverse(sighting.length()));
    let is_message = sightings.first().is_some_and(|best| is_phrase(best.row));
    sightings.retain(|sighting| is_phrase(sighting.row) == is_message);

    let mut chosen: Vec<Sighting> = Vec::new();
    for sighting in sightings {
        let is_rival =
            |other: &Sighting| other.overlaps(&sighting) && other.places != sighting.places;
        if !chosen.iter().any(is_rival) {
            chosen.push(sighting);
        }
    }
    if !is_message {
        chosen.sort_by_key(|sighting| sighting.places.first().map(|place| place.start));
    }
    chosen.truncate(MOST_FOR_ONE_LINE);
    chosen
}

fn near_matches(
    rows: impl Iterator<Item = &'static Explanation>,
    line: &str,
) -> Vec<&'static Explanation> {
    let asked = unmarked(line);
    let most_slips = 1 + asked.len() / CHARACTERS_TO_A_SLIP;
    let mut near = Vec::from_iter(rows.map(|row| (slips(asked, row), row)));
    near.retain(|&(slips, _)| slips <= most_slips);
    // Of equals, one that begins as the question does is the likelier.
    near.sort_by_key(|&(slips, row)| (slips, unmarked(&row.term).get(..1) != asked.get(..1)));
    let best = near.into_iter().take(MOST_NEAR_MATCHES);
    best.map(|(_, row)| row).collect()
}

/// The fewest slips that turn the question into as many words in a row of the wording.
fn slips(asked: &str, row: &Explanation) -> usize {
    let wording = row.pattern.words();
    let words = Vec::from_iter(unmarked(&wording).split(' '));
    let count = asked.split(' ').count();
    if count == 1 && row.kind == Kind::SourceError {
        return usize::MAX;
    }
    let runs = words.windows(count.min(words.len()));
    let distances = runs.map(|run| strsim::osa_distance(asked, &run.join(" ")));
    distances.min().unwrap_or(usize::MAX)
}
