//! The cards that steer the loader: `$ENTRY`, `$NAME`, `$USE`, `$OMIT` and `$SIZE`.

use simrun_ibm7090::CORE_WORDS;
use simrun_language::assembler::{Field, Problem};
use simrun_map::object::Virtual;

use super::{Deck, Linked};
use crate::glossary::{card, complaint};
use crate::ibjob::card::ControlCard;
use crate::ibjob::report::Report;

/// The entry that compilers give a main program.
const MAIN_ENTRY: &str = "......";
const LONGEST_NAME: usize = 6;

#[derive(Default)]
pub struct Directives {
    entry: Option<Field>,
    changes: Vec<(Target, Change)>,
    pub common_length: u16,
}

/// `NAME` in every deck, or `DECK(NAME)`.
struct Target {
    deck: Option<Field>,
    name: Field,
}

enum Change {
    Rename(String),
    /// Every other deck gives the name up.
    Use,
    Omit,
}

impl Target {
    fn parse(field: &Field) -> Result<Self, Problem> {
        let (first, rest) = field.span(|glyph| glyph != '(');
        match rest.parenthesized() {
            None if rest.is_empty() => Ok(Self {
                deck: None,
                name: first,
            }),
            Some((name, after)) if after.is_empty() => Ok(Self {
                deck: Some(first),
                name,
            }),
            _ => Err(rest.problem(complaint!(NAME_DECK_NAME))),
        }
    }

    fn covers(&self, deck: &Deck) -> bool {
        self.deck
            .as_ref()
            .is_none_or(|name| name.is(&deck.object.name))
    }
}

impl Deck {
    fn defines(&self, name: &str) -> bool {
        let entries = self.object.entries.iter().map(|entry| &entry.name);
        entries
            .chain(self.object.sections.iter().map(|section| &section.name))
            .any(|own| own == name)
    }

    /// Whether the deck had the name.
    fn rename(&mut self, old: &str, new: &str) -> bool {
        let object = &mut self.object;
        let entries = object.entries.iter_mut().map(|entry| &mut entry.name);
        let sections = object.sections.iter_mut().map(|section| &mut section.name);
        let files = object.files.iter_mut().map(|file| &mut file.name);
        let virtuals = object
            .virtuals
            .iter_mut()
            .map(|(Virtual::Name(name) | Virtual::File(name))| name);
        let mut found = false;
        for name in entries
            .chain(sections)
            .chain(files)
            .chain(virtuals)
            .filter(|name| *name == old)
        {
            new.clone_into(name);
            found = true;
        }
        found
    }
}

impl Directives {
    pub fn add(&mut self, card: &ControlCard) -> Result<(), Problem> {
        let operation = card.operation.text();
        if operation == card!(ENTRY) {
            self.entry = Some(card.variable.clone()).filter(|name| !name.is_empty());
            return Ok(());
        }
        if card.variable.is_empty() {
            return Err(card
                .operation
                .problem(complaint!(NEEDS_VARIABLE_FIELD, operation)));
        }
        for option in card.options() {
            match operation.as_str() {
                card!(SIZE) => self.common_length = common_size(&option)?,
                card!(NAME) => self.changes.push(renaming(&option)?),
                card!(OMIT) => self.changes.push((Target::parse(&option)?, Change::Omit)),
                _ => self.changes.push((Target::parse(&option)?, Change::Use)),
            }
        }
        Ok(())
    }

    /// Makes the changes in the order of their cards.
    pub(super) fn apply(&self, decks: &mut [Deck], report: &mut Report) {
        for (target, change) in &self.changes {
            let name = target.name.text();
            let mut found = false;
            for deck in decks.iter_mut() {
                let covered = target.covers(deck);
                found |= match change {
                    Change::Rename(new) => covered && deck.rename(&name, new),
                    Change::Use | Change::Omit => covered && deck.defines(&name),
                };
                if matches!(
                    (change, covered),
                    (Change::Use, false) | (Change::Omit, true)
                ) {
                    deck.omitted.push(name.clone());
                }
            }
            if !found {
                report.error(target.name.problem(complaint!(NOT_NAME_ANY, name)));
            }
        }
    }

    /// Without `$ENTRY`: a compiled main program, else the first deck whose `END` names a start,
    /// else the first deck.
    pub(super) fn entry_point(&self, linked: &Linked, report: &mut Report) -> u16 {
        let standard = |deck: usize| {
            linked
                .layout
                .address(deck, linked.decks[deck].standard_entry())
        };
        let Some(field) = &self.entry else {
            let main = linked
                .decks
                .iter()
                .position(|deck| deck.object.start.is_some());
            return linked
                .address_of(MAIN_ENTRY)
                .unwrap_or_else(|| standard(main.unwrap_or(0)));
        };
        let name = field.text();
        let deck = linked
            .decks
            .iter()
            .position(|deck| deck.object.name == name);
        linked
            .address_of(&name)
            .or(deck.map(standard))
            .unwrap_or_else(|| {
                report.error(field.problem(complaint!(NEITHER_ENTRY_NOR, name)));
                0
            })
    }
}

fn renaming(option: &Field) -> Result<(Target, Change), Problem> {
    match option.split_once('=') {
        Some((old, new)) if (1..=LONGEST_NAME).contains(&new.len()) => {
            Ok((Target::parse(&old)?, Change::Rename(new.text())))
        }
        _ => Err(option.problem(complaint!(NAME_TAKES_OLD))),
    }
}

fn common_size(option: &Field) -> Result<u16, Problem> {
    let words = option
        .strip_prefix("//=")
        .and_then(|digits| digits.text().parse::<u16>().ok());
    let words = words.filter(|&words| usize::from(words) < CORE_WORDS);
    words.ok_or_else(|| option.problem(complaint!(SIZE_TAKES_WORDS)))
}
