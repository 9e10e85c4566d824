//! New page and line numbers: ASOP's renumbered deck, and REFR for Basic Assembler source.

use std::collections::BTreeMap;

use simrun_language::SourceError;
use simrun_language::assembler::{Field, Problem};

use crate::entry::{ADDRESSES, Entry, SEQUENCE, card_image, is_blank, number_within};
use crate::glossary::complaint;
use crate::operand::Tag;
use crate::{Translation, listing};

const LINES_PER_PAGE: usize = 20;
const LAST_PAGE: usize = 999;
const SPECIFICATION: &str = "≥≥≥RP&L";

/// The page and line that the next card will get. Column 6 is left for insertions.
#[derive(Clone, Copy)]
pub struct Counter {
    page: usize,
    line: usize,
}

impl Counter {
    pub const FIRST: Self = Self { page: 1, line: 1 };

    pub fn take(&mut self) -> String {
        let sequence = format!("{:03}{:02}0", self.page, self.line);
        *self = if self.line < LINES_PER_PAGE {
            Self {
                line: self.line + 1,
                ..*self
            }
        } else {
            Self {
                page: self.page % LAST_PAGE + 1,
                line: 1,
            }
        };
        sequence
    }

    /// From what follows `≥≥≥RP&L`: three digits of page and two of line, or one of each.
    fn specified(field: &Field) -> Result<Self, Problem> {
        let field = field.slice(0..5).trim_end();
        let split = if field.len() == 2 { 1 } else { 3 };
        Ok(Self {
            page: number_within(&field.slice(0..split), 1, LAST_PAGE, "the page")?,
            line: number_within(&field.skip(split), 1, 99, "the line")?,
        })
    }
}

/// The HEAD card keeps its blank columns.
pub fn renumber_advanced(cards: &[String]) -> Vec<String> {
    let mut counter = Counter::FIRST;
    let renumber = |text: &String| {
        let rest: String = card_image(text).chars().skip(SEQUENCE.end).collect();
        counter.take() + &rest
    };
    let head = cards.iter().take(1).map(|text| card_image(text));
    head.chain(cards.iter().skip(1).map(renumber)).collect()
}

/// REFR: gives stacked programs new pages and lines, and makes their addresses follow. Unless
/// `consecutive`, each program begins at page 1.
pub fn renumber_basic(cards: &[String], consecutive: bool) -> Translation {
    let entries: Vec<Entry> = cards
        .iter()
        .zip(0..)
        .map(|(text, card)| Entry::punched(text, card))
        .collect();
    let mut renumbering = Renumbering {
        counter: Counter::FIRST,
        cards: Vec::new(),
        problems: Vec::new(),
    };
    for program in entries.split_inclusive(|entry| entry.operation().is("END")) {
        if !consecutive {
            renumbering.counter = Counter::FIRST;
        }
        renumbering.add_program(program);
    }
    renumbering.finish()
}

struct Renumbering {
    counter: Counter,
    /// Each new card with its old page and line.
    cards: Vec<(Entry, String)>,
    problems: Vec<Problem>,
}

impl Renumbering {
    fn add_program(&mut self, program: &[Entry]) {
        let first = self.cards.len();
        let mut new_names = BTreeMap::new();
        for entry in program {
            if let Some(rest) = entry.columns.strip_prefix(SPECIFICATION) {
                match Counter::specified(&rest) {
                    Ok(counter) => self.counter = counter,
                    Err(problem) => self.problems.push(problem),
                }
                continue;
            }
            let (old, mut entry) = (entry.sequence(), entry.clone());
            if !entry.operation().is("HEAD") {
                let new = Field::punched(&self.counter.take(), old.place());
                entry.replace(SEQUENCE.start, &new);
                if !is_blank(&old) && new_names.insert(old.trim_end().text(), new).is_some() {
                    self.problems
                        .push(old.problem(complaint!(EARLIER_CARD_PAGE)));
                }
            }
            self.cards.push((entry, old.text()));
        }
        for (entry, _) in &mut self.cards[first..] {
            self.problems.extend(follow_references(entry, &new_names));
        }
    }

    fn finish(mut self) -> Translation {
        self.problems.sort();
        let mut pages = listing::pages("REFR", "RE-REFERENCED BASIC ASSEMBLER SYMBOLICS", "");
        pages.heading = pages.heading.replace("AS OF:", "      ");
        pages.subheading = "WAS     NOW".to_owned();
        for (entry, old) in &self.cards {
            pages.line(format!("{old}  {}", entry.columns.text()));
        }
        for problem in &self.problems {
            pages.line(format!("*** CARD {}", problem.place.card + 1));
            listing::list_problem(&mut pages, problem);
        }
        listing::summarize(&mut pages, self.problems.len());
        if !self.problems.is_empty() {
            self.cards.clear();
        }
        Translation {
            segments: Vec::new(),
            listing: pages.into_lines(),
            object: Vec::new(),
            source: self
                .cards
                .iter()
                .map(|(entry, _)| entry.columns.text())
                .collect(),
            errors: self.problems.into_iter().map(SourceError::from).collect(),
        }
    }
}

fn follow_references(entry: &mut Entry, new_names: &BTreeMap<String, Field>) -> Vec<Problem> {
    let holds_text = ["HEAD", "CST", "RSV", "HDG", "END"]
        .iter()
        .any(|name| entry.operation().is(name));
    let mut problems = Vec::new();
    for (operand, columns) in entry
        .operands(0)
        .iter()
        .zip(ADDRESSES)
        .filter(|_| !holds_text)
    {
        if let Ok(Tag::Name(old)) = operand.tag() {
            match new_names.get(&old) {
                Some(new) => entry.replace(columns.start, new),
                None => problems.push(operand.text.problem(complaint!(NO_CARD_PAGE, old))),
            }
        }
    }
    problems
}
