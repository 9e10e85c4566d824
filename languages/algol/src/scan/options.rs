//! Compiler control cards: those that begin with `$`.

use std::collections::HashMap;

use simrun_b5500::character;

use super::Position;
use super::source::TEXT_COLUMNS;
use crate::glossary::complaint;
use crate::report::{Report, Style};

/// Options that take effect, here or in the merge.
const HONOURED: [&str; 15] = [
    "$", "CARD", "CHECK", "DEBUGN", "LIST", "LISTA", "NEW", "OMIT", "PRT", "SEGS", "SEQ", "SINGLE",
    "TAPE", "VOID", "VOIDT",
];

const OF_THE_MERGE: [&str; 3] = ["NEW", "SEQ", "TAPE"];

/// The first number and the step of `SEQ`, unless the card gives others.
const SEQUENCE_BASE: u64 = 10_000;
const SEQUENCE_STEP: u64 = 1_000;

/// Burroughs options that add output which this compiler does not make.
const NOT_PROVIDED: [&str; 16] = [
    "BEND",
    "CODEFILE",
    "DECK",
    "FORMAT",
    "INFO",
    "INTRINSIC",
    "LIMIT",
    "LISTP",
    "MCP",
    "NEST",
    "PUNCH",
    "PURGE",
    "SEQERR",
    "SEQXEQ",
    "STUFF",
    "XREF",
];

#[derive(Clone, Copy, PartialEq)]
enum Verb {
    /// No SET, RESET or POP: the card replaces every earlier setting.
    Replace,
    Set,
    Reset,
    Pop,
}

pub struct Options {
    /// The history of each option, newest in the low bit, which POP goes back through.
    settings: HashMap<String, u64>,
    /// Cards numbered below this are left out.
    void_until: Option<[u8; 8]>,
    /// The same, for the records of a source file alone.
    void_records_until: Option<[u8; 8]>,
    /// The last card obeyed began one of those two ranges.
    range_began: bool,
    last_sequence: Option<[u8; 8]>,
    next_number: u64,
    number_step: u64,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            settings: HashMap::from([("LIST".to_owned(), 1)]),
            void_until: None,
            void_records_until: None,
            range_began: false,
            last_sequence: None,
            next_number: SEQUENCE_BASE,
            number_step: SEQUENCE_STEP,
        }
    }
}

/// The sequence number of a card, in a form that sorts in collating order.
pub fn sequence(codes: &[u8]) -> [u8; 8] {
    let mut ranks = [character::collating_rank(0); 8];
    for (rank, &code) in ranks.iter_mut().rev().zip(codes.iter().rev()) {
        *rank = character::collating_rank(code);
    }
    ranks
}

/// The words and signs of an option card, each with its column.
fn words(text: &str, first_column: usize) -> Vec<(usize, String)> {
    let mut words: Vec<(usize, String)> = Vec::new();
    let mut in_word = false;
    for (column, character) in (first_column..).zip(text.chars().take_while(|&c| c != '%')) {
        let continues = in_word && character.is_ascii_alphanumeric();
        in_word = character.is_ascii_alphanumeric();
        match words.last_mut() {
            Some((_, word)) if continues => word.push(character),
            _ if matches!(character, ' ' | ',' | '"') => {}
            _ => words.push((column, character.to_string())),
        }
    }
    words
}

impl Options {
    pub fn is_set(&self, option: &str) -> bool {
        self.settings.get(option).is_some_and(|bits| bits & 1 == 1)
    }

    pub fn omits(&self) -> bool {
        self.is_set("OMIT")
    }

    /// Whether a `$VOID` range covers `card`.
    pub fn voids(&mut self, card: &[u8; 80]) -> bool {
        let number = sequence(&card[TEXT_COLUMNS..]);
        self.void_until = self.void_until.filter(|&limit| number < limit);
        self.void_until.is_some()
    }

    /// Whether a `$VOIDT` range covers `record`.
    pub fn voids_record(&mut self, record: &[u8; 80]) -> bool {
        let number = sequence(&record[TEXT_COLUMNS..]);
        self.void_records_until.take_if(|limit| number >= *limit);
        self.void_records_until.is_some()
    }

    pub fn take_range_began(&mut self) -> bool {
        std::mem::take(&mut self.range_began)
    }

    /// The number that `SEQ` gives the next card, if it is set.
    pub fn next_sequence_number(&mut self) -> Option<u64> {
        let number = self.is_set("SEQ").then_some(self.next_number)?;
        self.next_number = number.saturating_add(self.number_step);
        Some(number)
    }

    /// Lists a card of program text, and checks its sequence number under `CHECK`.
    pub fn admit(&mut self, index: usize, card: &[u8; 80], report: &mut Report) {
        report.list_card(index);
        let number = sequence(&card[TEXT_COLUMNS..]);
        if self.last_sequence.replace(number) > Some(number) && self.is_set("CHECK") {
            report.sequence_warning(index);
        }
    }

    /// Obeys the options that follow the `$` at `dollar`.
    pub fn obey(&mut self, card: &[u8; 80], dollar: Position, report: &mut Report) {
        let text = character::decode(&card[dollar.column + 1..TEXT_COLUMNS]);
        if text.starts_with('$') {
            let message = complaint!(EXPECTED_A_B);
            return report.error(501, dollar, "$$", message);
        }
        let words = words(&text, dollar.column + 1);
        let mut rest = &words[..];
        let mut verb = None;
        while let [(column, word), after @ ..] = rest {
            rest = after;
            let at = Position {
                column: *column,
                ..dollar
            };
            match word.as_str() {
                "SET" => verb = Some(Verb::Set),
                "RESET" => verb = Some(Verb::Reset),
                "POP" => verb = Some(Verb::Pop),
                "PAGE" => report.warn(at, complaint!(OPTION_PAGE_NOT).to_owned()),
                "VOID" | "VOIDT" if verb.is_none() => {
                    let limit = rest.first().map(|(_, limit)| character::encode(limit));
                    let limit = Some(sequence(limit.as_deref().unwrap_or(&card[TEXT_COLUMNS..])));
                    match word.as_str() {
                        "VOID" => self.void_until = limit,
                        _ => self.void_records_until = limit,
                    }
                    self.range_began = true;
                    break;
                }
                "+" => {
                    let step = rest
                        .split_off_first()
                        .and_then(|(_, step)| step.parse().ok());
                    self.number_step = step.unwrap_or(self.number_step);
                }
                _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
                    self.next_number = word.parse().unwrap_or(self.next_number);
                }
                _ => {
                    if verb.is_none() {
                        self.settings.clear();
                    }
                    let verb = *verb.get_or_insert(Verb::Replace);
                    let value = match rest {
                        [(_, sign), after @ ..] if sign == "=" => {
                            rest = after;
                            self.condition(&mut rest, 0)
                        }
                        [(_, tape), after @ ..] if word == "NEW" && tape == "TAPE" => {
                            rest = after;
                            true
                        }
                        _ => true,
                    };
                    if verb == Verb::Replace && dollar.column > 0 && OF_THE_MERGE.contains(&&**word)
                    {
                        report.warn(at, complaint!(NEEDS_SET_COLUMN, word));
                    }
                    self.change(word, verb, value, at, report);
                }
            }
        }
        report.style = Style {
            list: self.is_set("LIST") || self.is_set("LISTA") || self.is_set("DEBUGN"),
            single: self.is_set("SINGLE"),
            cells: self.is_set("PRT"),
            segments: self.is_set("SEGS"),
            code: self.is_set("DEBUGN"),
        };
        if self.is_set("$") && dollar.column == 0 {
            report.list_card(dollar.card);
        }
    }

    fn change(&mut self, name: &str, verb: Verb, value: bool, at: Position, report: &mut Report) {
        let bits = self.settings.entry(name.to_owned()).or_default();
        *bits = match verb {
            Verb::Replace | Verb::Set => *bits << 1 | u64::from(value),
            Verb::Reset => *bits << 1,
            Verb::Pop => *bits >> 1,
        };
        if *bits & 1 == 0 || HONOURED.contains(&name) {
            return;
        }
        if name == "INCLUDE" {
            let message = complaint!(OPTION_NOT_PROVIDED, name);
            report.error(601, at, name, &message);
        } else if NOT_PROVIDED.contains(&name) {
            report.warn(at, complaint!(OPTION_NOT_PROVIDED_2, name));
        } else if verb == Verb::Replace {
            report.warn(at, complaint!(NOT_COMPILER_OPTION, name));
        }
    }

    /// The value of the expression in `SET X = …`. Level 0 binds least.
    fn condition(&self, rest: &mut &[(usize, String)], level: usize) -> bool {
        let eat = |rest: &mut &[(usize, String)], wanted: &str| {
            let found = rest.first().is_some_and(|(_, word)| word == wanted);
            *rest = &rest[usize::from(found)..];
            found
        };
        let Some(&operator) = ["EQV", "OR", "AND"].get(level) else {
            if eat(rest, "NOT") {
                return !self.condition(rest, level);
            }
            if eat(rest, "(") {
                let value = self.condition(rest, 0);
                eat(rest, ")");
                return value;
            }
            let option = rest.split_off_first();
            return option.is_some_and(|(_, name)| self.is_set(name));
        };
        let mut value = self.condition(rest, level + 1);
        while eat(rest, operator) {
            let right = self.condition(rest, level + 1);
            value = match operator {
                "EQV" => value == right,
                "OR" => value | right,
                _ => value & right,
            };
        }
        value
    }
}
