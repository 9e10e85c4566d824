//! Finds the rows that explain a word, a part of a message, or a whole line.

use std::cmp::Reverse;
use std::ops::Range;

use simrun_peripherals::Feed;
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
/// Nor are its short words messages, as `IN` and `READY` can be.
const LONGEST_COMMON_WORD: usize = 5;
/// What a system puts before a control card's name, or a message.
const MARKS: [char; 6] = ['$', '?', '≥', '#', '*', ' '];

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
    let text = String::from_iter(text.chars().take(LONGEST_QUESTION));
    let text = &text.replace(">>>", "≥≥≥").replace("}}}", "≥≥≥");
    let line = fold(text);
    if line.is_empty() {
        return Answer::default();
    }
    let rows = || systems.iter().flat_map(entries);
    let mut found = Vec::from_iter(rows().filter(|row| is_named(row, &line)));
    if found.is_empty() {
        found.extend(rows().filter(|row| is_numbered(row, &line)));
    }
    if found.is_empty() {
        let part = Pattern::new(&line.replace('{', "("));
        found.extend(rows().filter(|row| part.find(row.pattern.words()).is_some()));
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
    let (words, line) = (words.trim_end_matches('.'), line.trim_end_matches('.'));
    let code = words.split(' ').next().filter(|code| code.len() == 2);
    words == line
        || (!unmarked(line).is_empty() && unmarked(words) == unmarked(line) && is_wording(row))
        || (row.kind == Kind::Abort && code == Some(line))
}

/// Whether the line is some of a row's words and then its number, as `ERROR 7` is.
fn is_numbered(row: &Explanation, line: &str) -> bool {
    fn split(text: &str) -> Option<(&str, u32)> {
        let (words, number) = text.rsplit_once(' ')?;
        Some((words, number.parse().ok()?))
    }
    let (Some(asked), Some(own)) = (split(line), split(row.pattern.words())) else {
        return false;
    };
    asked.1 == own.1
        && asked
            .0
            .split(' ')
            .all(|word| own.0.split(' ').any(|own| own == word))
}

fn unmarked(text: &str) -> &str {
    text.trim_start_matches(MARKS)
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

    fn start(&self) -> usize {
        self.places.first().map_or(0, |place| place.start)
    }

    /// Whether the word stands by itself, and not within a name such as `DATA/FILE`.
    fn is_a_field(&self, line: &str) -> bool {
        let (before, rest) = line.split_at(self.start());
        let is_in_a_name = before.ends_with('/') || rest[self.length()..].starts_with('/');
        !is_in_a_name && self.has_words()
    }

    fn has_words(&self) -> bool {
        self.row.term.contains(char::is_alphabetic)
    }

    fn follows_a_name(&self, line: &str) -> bool {
        let before = &line[..self.start()];
        !before.is_empty() && before.chars().all(char::is_alphanumeric)
    }

    /// Whether it names a control card, and only the mark of one stands before it or begins it.
    fn heads_a_card(&self, line: &str) -> bool {
        let is_first =
            line.starts_with(MARKS) && line[..self.start()].trim_matches(MARKS).is_empty();
        is_first && self.row.kind == Kind::ControlCard
    }

    fn overlaps(&self, other: &Self) -> bool {
        let meets = |one: &Range<usize>| {
            let mut others = other.places.iter();
            others.any(|other| one.start < other.end && other.start < one.end)
        };
        self.places.iter().any(meets)
    }
}

/// The readings of those systems that account for the most of the line; of equals, one whose
/// message it is, and then one whose control card it is.
fn best_readings(systems: &[Descriptor], line: &str, is_prose: bool) -> Vec<&'static Explanation> {
    let scored = |system: &Descriptor| {
        let reading = read(system, line, is_prose);
        let length: usize = reading.iter().map(Sighting::length).sum();
        let card = system.card_code.card(line).map(Feed::Card);
        let is_message = reading.iter().any(|sighting| is_phrase(sighting.row));
        (
            (length, is_message, (system.recognises)(card.as_slice())),
            reading,
        )
    };
    let readings = Vec::from_iter(systems.iter().map(scored));
    let best = readings.iter().map(|&(score, _)| score).max();
    let chosen = readings.iter().filter(|(score, _)| Some(*score) == best);
    chosen
        .flat_map(|(_, reading)| reading)
        .map(|sighting| sighting.row)
        .collect()
}

/// The longest wordings that lie side by side in the line. A line is read as a message or else
/// as a card or a command, so that a job's name in a message is not taken for a mnemonic.
fn read(system: &Descriptor, line: &str, is_prose: bool) -> Vec<Sighting> {
    let mut sightings = sight(system, line, is_prose);
    sightings.sort_by_key(|sighting| Reverse(sighting.length()));
    let is_message = is_message(&sightings, line);
    sightings.retain(|sighting| is_phrase(sighting.row) == is_message);
    if sightings.iter().any(|word| word.heads_a_card(line)) {
        sightings.retain(|word| word.heads_a_card(line));
    }

    let mut chosen: Vec<Sighting> = Vec::new();
    for sighting in sightings {
        let is_rival =
            |other: &Sighting| other.overlaps(&sighting) && other.places != sighting.places;
        if !chosen.iter().any(is_rival) {
            chosen.push(sighting);
        }
    }
    if !is_message {
        chosen.sort_by_key(Sighting::start);
    }
    chosen.truncate(MOST_FOR_ONE_LINE);
    chosen
}

/// Each row whose wording is in the line, and can be meant there.
fn sight(system: &Descriptor, line: &str, is_prose: bool) -> Vec<Sighting> {
    let find = |row: &'static Explanation| {
        let places = row.pattern.find(line)?;
        Some(Sighting { row, places })
    };
    let can_be_meant = |one: &Sighting| match (is_phrase(one.row), one.has_words()) {
        (false, _) => !is_prose && one.is_a_field(line),
        (true, true) if is_prose && one.row.kind != Kind::SourceError => {
            one.length() > LONGEST_COMMON_WORD
        }
        (true, true) => one.length() > 1 || one.start() == 0,
        (true, false) => one.follows_a_name(line),
    };
    let found = entries(system).iter().filter_map(find);
    let mut sightings = Vec::from_iter(found.filter(can_be_meant));
    // A row with no words fits much, so it is only the last resort.
    if sightings
        .iter()
        .any(|one| is_phrase(one.row) && one.has_words())
    {
        sightings.retain(Sighting::has_words);
    }
    sightings
}

/// `sightings` has the longest first.
fn is_message(sightings: &[Sighting], line: &str) -> bool {
    let (phrases, words): (Vec<_>, Vec<_>) = sightings.iter().partition(|one| is_phrase(one.row));
    let (Some(phrase), Some(word)) = (phrases.first(), words.first()) else {
        return words.is_empty();
    };
    let heads_a_card = |word: &&Sighting| {
        let is_outdone =
            |phrase: &&Sighting| phrase.overlaps(word) && phrase.length() >= word.length();
        word.heads_a_card(line) && !phrases.iter().any(is_outdone)
    };
    !words.iter().any(heads_a_card) && 2 * phrase.length() >= word.length()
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
    let words = Vec::from_iter(unmarked(row.pattern.words()).split(' '));
    let count = asked.split(' ').count();
    // One word is near to some word of every sentence.
    if count == 1
        && words.len() > 1
        && (asked.len() < CHARACTERS_TO_A_SLIP || row.term.contains(char::is_lowercase))
    {
        return usize::MAX;
    }
    let runs = words.windows(count.min(words.len()));
    let distances = runs.map(|run| strsim::osa_distance(asked, &run.join(" ")));
    distances.min().unwrap_or(usize::MAX)
}
