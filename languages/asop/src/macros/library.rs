//! The macro library that CMLT builds (section 6, "Create macro library tape call").

use std::collections::BTreeMap;

use simrun_b500::instruction::Definition;
use simrun_language::SourceError;
use simrun_language::assembler::{Field, Place, Problem};

use super::is_standard;
use crate::assembler::is_directive;
use crate::entry::{self, Entry, card_image, collating_key, is_blank};
use crate::glossary::complaint;

/// The first record of the tape.
const TAPE_LABEL: &str = "≥≥≥MACRO LIBRARY";

/// A user's macros. The standard ones are always known, and need no library.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MacroLibrary {
    /// The cards of each, END included.
    bodies: BTreeMap<String, Vec<String>>,
}

impl MacroLibrary {
    /// Each macro is a card with `+` and its name, then its entries, then END.
    pub fn from_cards(cards: &[String]) -> Result<Self, Vec<SourceError>> {
        let mut problems = Vec::new();
        let mut previous = Vec::new();
        let mut library = Self::default();
        let starts = |text: &String| text.starts_with('+');
        let mut first = 0;
        for group in cards.chunk_by(|_, next| !starts(next)) {
            problems.extend(
                group
                    .iter()
                    .zip(first..)
                    .filter_map(|(text, card)| entry::check_characters(text, card).err()),
            );
            let entries: Vec<Entry> = group
                .iter()
                .zip(first..)
                .map(|(text, card)| Entry::punched(text, card))
                .collect();
            first += group.len();
            let Some(name) = entries[0]
                .columns
                .strip_prefix("+")
                .map(|rest| rest.slice(0..4).trim_end())
            else {
                problems.push(entries[0].columns.problem(complaint!(MACRO_BEGINS_COLUMN)));
                continue;
            };
            problems.extend(check_name(&name, &previous).err());
            problems.extend(check_body(&entries[1..], name.place()).err());
            previous = collating_key(&name.text());
            library.bodies.insert(
                name.text(),
                group[1..].iter().map(|text| card_image(text)).collect(),
            );
        }
        problems.sort();
        if problems.is_empty() {
            Ok(library)
        } else {
            Err(problems.into_iter().map(SourceError::from).collect())
        }
    }

    /// Reads text that is known to be sound.
    pub(super) fn from_text(text: &str) -> Self {
        let mut library = Self::default();
        for definition in format!("\n{text}").split("\n+").skip(1) {
            let mut cards = definition.lines().map(str::to_owned);
            library
                .bodies
                .insert(cards.next().unwrap_or_default(), cards.collect());
        }
        library
    }

    /// The card images for the library tape.
    pub fn records(&self) -> Vec<String> {
        let mut records = vec![card_image(TAPE_LABEL)];
        for name in self.names() {
            records.push(card_image(&format!("+{name}")));
            records.extend_from_slice(&self.bodies[name]);
        }
        records
    }

    /// `None` if these are not the records of a library tape.
    pub fn from_records(records: &[String]) -> Option<Self> {
        let (label, cards) = records.split_first()?;
        Self::from_cards(cards)
            .ok()
            .filter(|_| label.trim_end() == TAPE_LABEL)
    }

    /// In ascending order.
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.bodies.keys().map(String::as_str).collect();
        names.sort_by_key(|name| collating_key(name));
        names
    }

    pub(crate) fn body(&self, name: &str) -> Option<&[String]> {
        self.bodies.get(name).map(Vec::as_slice)
    }

    /// Whether a call of this macro may begin in the middle of a word.
    pub(crate) fn begins_with_data(&self, name: &str) -> bool {
        let cards = self.body(name).unwrap_or_default().iter();
        let mut operations = cards.map(|card| Entry::punched(card, 0).operation().text());
        let first = operations.find(|operation| !["", "HDG", "EQU"].contains(&operation.as_str()));
        first.is_some_and(|operation| is_directive(&operation))
    }
}

fn check_name(name: &Field, previous: &[u8]) -> Result<(), Problem> {
    let text = name.text();
    if name.get(0).is_none_or(|first| first == ' ') {
        Err(name.problem(complaint!(NAME_MACRO_BEGINS)))
    } else if Definition::named(&text).is_some()
        || is_directive(&text)
        || is_standard(&text)
        || text == "HEAD"
    {
        Err(name.problem(complaint!(ALREADY_OPERATION_CODE, text)))
    } else if collating_key(&text).as_slice() <= previous {
        Err(name.problem(complaint!(OUT_ORDER_MACROS, text)))
    } else {
        Ok(())
    }
}

fn check_body(body: &[Entry], name: Place) -> Result<(), Problem> {
    let find = |operation| {
        body.iter()
            .position(|entry| entry.operation().is(operation))
    };
    if let Some(index) = find("OVR").or(find("ROVR")) {
        return Err(body[index].operation().problem(complaint!(MACRO_NOT_BEGIN)));
    }
    let end = find("END").ok_or_else(|| name.problem(complaint!(MACRO_NO_END)))?;
    match body[end + 1..]
        .iter()
        .find(|entry| !is_blank(&entry.columns))
    {
        Some(stray) => Err(stray.columns.problem(complaint!(AFTER_END_COMES))),
        None => Ok(()),
    }
}
