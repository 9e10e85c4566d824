//! What a case expects of printed lines, and how a run's lines fall short of it.

use std::fmt;

use regex_lite::{Regex, RegexBuilder};
use simrun_peripherals::CardCode;

use super::keys::LineKeys;
use super::words::{Tolerance, Word, words};

/// A reason shows the nearest of so many lines.
const MOST_COMPARED: usize = 2_000;

/// A line that is not blank, in capitals and with single blanks.
pub struct Line {
    text: String,
    words: Vec<Word>,
}

impl Line {
    pub fn new(text: &str) -> Option<Self> {
        let text = Vec::from_iter(text.split_whitespace())
            .join(" ")
            .to_uppercase();
        let words = words(&text);
        (!words.is_empty()).then_some(Self { text, words })
    }
}

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}`", self.text)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    Part,
}

enum Form {
    Words(Line, Extent),
    Pattern(Regex),
}

pub struct Expectation {
    form: Form,
    tolerance: Option<Tolerance>,
}

impl Expectation {
    /// `extent` is that of a bare string.
    pub fn new(keys: &LineKeys, extent: Extent, code: &CardCode) -> Result<Self, String> {
        let expectation = match (&keys.plain, &keys.line, &keys.contains, &keys.pattern) {
            (Some(text), ..) => Self::of_text(text, extent, code),
            (_, Some(text), None, None) => Self::of_text(text, Extent::Whole, code),
            (_, None, Some(text), None) => Self::of_text(text, Extent::Part, code),
            (.., None, None, Some(_)) if keys.tolerance.is_some() => {
                Err("a pattern matches text, so it cannot have a tolerance".to_owned())
            }
            (.., None, None, Some(pattern)) => Self::of_pattern(pattern),
            _ => Err("give one of `line`, `contains` and `pattern`".to_owned()),
        };
        Ok(Self {
            tolerance: keys.tolerance,
            ..expectation?
        })
    }

    /// A stand-in such as `|` means the glyph that the machine prints, as it does in a deck.
    pub fn of_text(text: &str, extent: Extent, code: &CardCode) -> Result<Self, String> {
        let glyph = |typed: char| match typed.is_whitespace() {
            true => Ok(' '),
            false => (code.spell(typed))
                .ok_or_else(|| format!("{text:?} can never match: the machine has no {typed:?}")),
        };
        let printed: String = text.chars().map(glyph).collect::<Result<_, _>>()?;
        let line =
            Line::new(&printed).ok_or("blank lines are passed over, so none can be matched")?;
        Ok(Self {
            form: Form::Words(line, extent),
            tolerance: None,
        })
    }

    fn of_pattern(pattern: &str) -> Result<Self, String> {
        let regex = RegexBuilder::new(pattern).case_insensitive(true).build();
        Ok(Self {
            form: Form::Pattern(
                regex.map_err(|error| format!("the pattern {pattern:?}: {error}"))?,
            ),
            tolerance: None,
        })
    }

    pub fn default_to(&mut self, tolerance: Tolerance) {
        self.tolerance.get_or_insert(tolerance);
    }

    pub fn matches(&self, line: &Line) -> bool {
        let (wanted, extent) = match &self.form {
            Form::Pattern(regex) => return regex.is_match(&line.text),
            Form::Words(wanted, extent) => (&wanted.words, *extent),
        };
        let tolerance = self.tolerance.unwrap_or_default();
        let agrees = |run: &[Word]| {
            wanted
                .iter()
                .zip(run)
                .all(|(one, other)| one.admits(other, tolerance))
        };
        (extent == Extent::Part || wanted.len() == line.words.len())
            && line.words.windows(wanted.len()).any(agrees)
    }

    /// The line that looks most like the one expected; the first of equals.
    fn nearest<'a>(&self, lines: impl Iterator<Item = &'a Line>) -> Option<&'a Line> {
        let (text, words) = match &self.form {
            Form::Words(line, _) => (&*line.text, &*line.words),
            Form::Pattern(regex) => (regex.as_str(), &[][..]),
        };
        let unlikeness = |line: &&Line| {
            let differing = words.iter().filter(|word| !line.words.contains(word));
            (differing.count(), strsim::levenshtein(text, &line.text))
        };
        lines.take(MOST_COMPARED).min_by_key(unlikeness)
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let within = self.tolerance.unwrap_or_default().describe();
        match &self.form {
            Form::Words(line, Extent::Whole) => write!(formatter, "{line}{within}"),
            Form::Words(line, Extent::Part) => write!(formatter, "a line with {line}{within}"),
            Form::Pattern(regex) => write!(formatter, "a line that matches `{regex}`"),
        }
    }
}

/// All that a case asks of what the program prints.
pub struct Listing {
    pub expected: Vec<Expectation>,
    pub forbidden: Vec<Expectation>,
    pub is_ordered: bool,
    /// Whether there may be no other lines.
    pub is_whole: bool,
}

impl Listing {
    pub fn is_empty(&self) -> bool {
        self.expected.is_empty() && self.forbidden.is_empty() && !self.is_whole
    }

    pub fn contradiction(&self) -> Option<String> {
        self.expected
            .iter()
            .find_map(|expected| match &expected.form {
                Form::Words(line, _)
                    if self.forbidden.iter().any(|banned| banned.matches(line)) =>
                {
                    Some(format!("{line} is both expected and forbidden"))
                }
                _ => None,
            })
    }

    pub fn shortfalls(&self, lines: &[Line]) -> Vec<String> {
        let owners = match self.is_ordered {
            true => self.pair_in_order(lines),
            false => self.pair_in_any_order(lines),
        };
        let mut shortfalls = Vec::new();
        let is_missing = |wanted: &usize| !owners.contains(&Some(*wanted));
        if let Some(wanted) = (0..self.expected.len()).find(is_missing) {
            shortfalls.push(self.describe_missing(wanted, lines, &owners));
        } else if let Some(place) = owners
            .iter()
            .position(Option::is_none)
            .filter(|_| self.is_whole)
        {
            shortfalls.push(format!("expected no other lines, got {}", lines[place]));
        }
        for banned in &self.forbidden {
            let found = lines.iter().find(|line| banned.matches(line));
            shortfalls.extend(found.map(|line| format!("{banned} is forbidden, got {line}")));
        }
        shortfalls
    }

    /// For each line, the expectation that it meets. It stops at the first that is not met.
    fn pair_in_order(&self, lines: &[Line]) -> Vec<Option<usize>> {
        let mut expected = self.expected.iter().enumerate().peekable();
        let owner = |line| Some(expected.next_if(|(_, wanted)| wanted.matches(line))?.0);
        lines.iter().map(owner).collect()
    }

    /// A line meets one expectation at most, so a loose one gives up a line that another needs.
    fn pair_in_any_order(&self, lines: &[Line]) -> Vec<Option<usize>> {
        let candidates = Vec::from_iter(self.expected.iter().map(|wanted| {
            let places = (0..lines.len()).filter(|&place| wanted.matches(&lines[place]));
            Vec::from_iter(places.take(self.expected.len()))
        }));
        let mut owners = vec![None; lines.len()];
        for wanted in 0..candidates.len() {
            claim(
                wanted,
                &candidates,
                &mut owners,
                &mut vec![false; candidates.len()],
            );
        }
        owners
    }

    fn describe_missing(&self, wanted: usize, lines: &[Line], owners: &[Option<usize>]) -> String {
        let expected = &self.expected[wanted];
        let last_met = owners
            .iter()
            .rposition(Option::is_some)
            .filter(|_| self.is_ordered);
        let (passed, rest) = lines.split_at(last_met.map_or(0, |place| place + 1));
        let is_early =
            |(line, owner): (&Line, &Option<usize>)| owner.is_none() && expected.matches(line);
        let unclaimed = rest
            .iter()
            .zip(&owners[passed.len()..])
            .filter(|(_, owner)| owner.is_none());
        match (
            expected.nearest(unclaimed.map(|(line, _)| line)),
            passed.last(),
        ) {
            (_, Some(last)) if passed.iter().zip(owners).any(is_early) => {
                format!("expected {expected} after {last}, got it before")
            }
            (Some(line), _) => format!("expected {expected}, got {line}"),
            _ if lines.is_empty() => {
                format!("expected {expected}, but the program printed nothing")
            }
            _ => format!("expected {expected}, but the program printed no more"),
        }
    }
}

/// Finds a line for an expectation, moving others to their further candidates if need be.
fn claim(
    wanted: usize,
    candidates: &[Vec<usize>],
    owners: &mut [Option<usize>],
    asked: &mut [bool],
) -> bool {
    asked[wanted] = true;
    let own = || candidates[wanted].iter().copied();
    let free = own().find(|&place| owners[place].is_none());
    let place = free.or_else(|| {
        own().find(|&place| {
            owners[place]
                .is_some_and(|owner| !asked[owner] && claim(owner, candidates, owners, asked))
        })
    });
    place
        .inspect(|&place| owners[place] = Some(wanted))
        .is_some()
}
