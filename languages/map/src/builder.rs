//! Fills in the words of a resolved program and gathers them into an object deck.

use std::ops::Range;

use simrun_ibm7090::{CORE_WORDS, Word};
use simrun_language::assembler::message::{Messages, Severity};
use simrun_language::assembler::{Place, Problem};

use crate::Options;
use crate::glossary::complaint;
use crate::object::{Area, Base, Entry, Location, ObjectDeck, Relocation, Section, TextWord};
use crate::program::{self, Body, Item, NodeId, Part, Pattern, Program, Role};
use crate::resolver::Resolved;
use crate::template::ADDRESS_BITS;
use crate::value::{DECK, Value};

/// `AXT 0,0`, which `EVEN` inserts.
const FILLER: Word = Word::new(0o0774_00000000);

pub struct Built {
    pub deck: ObjectDeck,
    /// For each item, which words of the deck's text are its own.
    pub words: Vec<Range<usize>>,
    pub entry_places: Vec<Place>,
}

pub fn build(
    program: &Program,
    resolved: &Resolved,
    options: &Options,
    messages: &mut Messages,
) -> Built {
    let mut builder = Builder {
        program,
        resolved,
        messages,
        overflowed: false,
        entry_places: Vec::new(),
        deck: ObjectDeck {
            name: options.deck_name.clone(),
            card_label: program.card_label.clone(),
            even: program.even,
            seven_index_registers: options.seven_index_registers,
            virtuals: resolved.virtuals.keys().cloned().collect(),
            files: program.files.iter().map(|(file, _)| file.clone()).collect(),
            ..ObjectDeck::default()
        },
    };
    builder.dictionary();
    let words = program
        .items
        .iter()
        .map(|item| builder.item(item))
        .collect();
    Built {
        deck: builder.deck,
        words,
        entry_places: builder.entry_places,
    }
}

struct Builder<'a> {
    program: &'a Program,
    resolved: &'a Resolved,
    messages: &'a mut Messages,
    deck: ObjectDeck,
    entry_places: Vec<Place>,
    overflowed: bool,
}

impl Builder<'_> {
    fn dictionary(&mut self) {
        for section in &self.program.sections {
            let result = self.section(section);
            self.messages.check(result);
        }
        self.deck.sections.sort_by_key(|section| section.start);
        for entry in &self.program.entries {
            let result = self.entry(entry);
            self.messages.check(result);
        }
        if let Some(node) = self.program.start {
            let start = self.location(node, complaint!(END_NAME_LOCATION));
            self.deck.start = self.messages.check(start);
        }
    }

    fn problem(&self, node: NodeId, wanted: &str) -> Problem {
        let message = self.resolved.complaint(&self.resolved.values[node], wanted);
        self.program.nodes[node].place.problem(message)
    }

    fn location(&self, node: NodeId, wanted: &str) -> Result<Location, Problem> {
        let location = self.resolved.values[node].location();
        let inside = location.filter(|location| usize::from(location.address) < CORE_WORDS);
        inside.ok_or_else(|| self.problem(node, wanted))
    }

    fn section(&mut self, section: &program::Section) -> Result<(), Problem> {
        let wanted = complaint!(CONTROL_SECTION_LIE);
        let (start, end) = (
            self.location(section.start, wanted)?,
            self.location(section.end, wanted)?,
        );
        if start.area != Area::Deck || end.area != Area::Deck {
            return Err(self.problem(section.start, wanted));
        }
        let Some(length) = end.address.checked_sub(start.address) else {
            return Err(self.problem(section.end, complaint!(CONTROL_SECTION_ENDS)));
        };
        let clashes = |other: &&Section| {
            other.name == section.name || other.start < end.address && start.address < other.end()
        };
        if let Some(other) = self.deck.sections.iter().find(clashes) {
            let message = complaint!(OVERLAPS_REPEATS_CONTROL, other.name);
            return Err(self.problem(section.start, &message));
        }
        self.deck.length = self.deck.length.max(end.address);
        self.deck.sections.push(Section {
            name: section.name.clone(),
            start: start.address,
            length,
        });
        Ok(())
    }

    fn entry(&mut self, entry: &program::Entry) -> Result<(), Problem> {
        let location = self.location(entry.location, complaint!(ENTRY_LOCATION_PROGRAM))?;
        match self
            .deck
            .entries
            .iter()
            .find(|other| other.name == entry.name)
        {
            Some(other) if other.location == location => {}
            Some(_) => {
                return Err(self.problem(entry.location, &complaint!(ALREADY_ENTRY, entry.name)));
            }
            None => {
                let name = entry.name.clone();
                self.deck.entries.push(Entry { name, location });
                self.entry_places
                    .push(self.program.nodes[entry.location].place);
            }
        }
        Ok(())
    }

    fn item(&mut self, item: &Item) -> Range<usize> {
        let first = self.deck.text.len();
        let start = self.resolved.at(item.position);
        match item.body {
            Body::Words(ref patterns) => self.words(&start, patterns, item.place),
            Body::Even if start.constant & 1 == 1 => {
                self.words(&start, &[Pattern::data(FILLER)], item.place)
            }
            Body::Block { end } => {
                let length = self.resolved.values[end].constant - start.constant;
                self.occupy(&start, length, item.place);
            }
            _ => {}
        }
        first..self.deck.text.len()
    }

    /// Counts words as part of the deck, if they are within storage.
    fn occupy(&mut self, start: &Value, length: i64, place: Place) -> Option<Location> {
        let (Some(first), Some(end)) = (start.location(), start.clone().plus(length).location())
        else {
            if !std::mem::replace(&mut self.overflowed, true) {
                let problem = place.problem(complaint!(PROGRAM_RUNS_PAST));
                self.messages.add(Severity::Fatal, problem);
            }
            return None;
        };
        self.deck
            .occupy(first, end.address.saturating_sub(first.address));
        Some(first)
    }

    fn words(&mut self, start: &Value, patterns: &[Pattern], place: Place) {
        let Some(first) = self.occupy(start, patterns.len() as i64, place) else {
            return;
        };
        for (pattern, address) in patterns.iter().zip(first.address..) {
            let mut text = TextWord {
                location: Location { address, ..first },
                word: pattern.word,
                relocations: Vec::new(),
            };
            for part in &pattern.parts {
                let result = self.insert(part, &mut text);
                self.messages.check(result);
            }
            self.deck.text.push(text);
        }
    }

    fn insert(&mut self, part: &Part, text: &mut TextWord) -> Result<(), Problem> {
        let value = &self.resolved.values[part.node];
        let mask = (1 << part.width) - 1;
        let mut bits = value.constant;
        match part.role {
            Role::Operand if value.is_absolute() && bits.unsigned_abs() > mask => {
                let message = complaint!(DOES_NOT_FIT, bits, part.width);
                self.messages.warn(self.problem(part.node, &message));
            }
            Role::EitherHalf if value.left_half => text.word = text.word | Word::SIGN,
            Role::Straddling { dropped } => bits >>= dropped,
            _ => {}
        }
        text.word = text.word | Word::new((bits.cast_unsigned() & mask) << part.shift);
        for &(base, multiplier) in &value.terms {
            text.relocations
                .push(self.relocation(part, base, multiplier)?);
        }
        Ok(())
    }

    fn relocation(&self, part: &Part, base: Base, multiplier: i64) -> Result<Relocation, Problem> {
        if part.width < ADDRESS_BITS || matches!(part.role, Role::Straddling { .. }) {
            let wanted = complaint!(FIELD_UNDER_15);
            return Err(self.problem(part.node, wanted));
        }
        let multiplier = i8::try_from(multiplier)
            .ok()
            .filter(|small| Relocation::MULTIPLIERS.contains(small));
        let too_large = || self.problem(part.node, complaint!(RELOCATABLE_VALUE_MULTIPLIED));
        Ok(Relocation {
            base: match base {
                DECK => self.piece_of(self.resolved.values[part.node].anchor),
                other => other,
            },
            multiplier: multiplier.ok_or_else(too_large)?,
            shift: part.shift as u8,
            width: part.width as u8,
        })
    }

    /// Words between the same two section boundaries move together, so one anchor does for all.
    fn piece_of(&self, anchor: i64) -> Base {
        let sections = &self.deck.sections;
        let begun = sections.partition_point(|section| i64::from(section.start) <= anchor);
        let anchor = match sections[..begun].last() {
            Some(section) if anchor < section.end().into() => section.start,
            Some(section) => section.end(),
            None => 0,
        };
        Base::Deck { anchor }
    }
}
