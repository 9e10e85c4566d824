//! The load table: where each deck, common region and overlay lies, and what each name means.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use simrun_language::assembler::{Field, Place, token};

use super::{Outcome, PREFIX_WORDS};
use crate::glossary::complaint;
use crate::object::{Area, Definition, DefinitionKind, External, ObjectDeck};

const BLANK_COMMON: &str = ".CMN.";
/// Under LOWLOAD two words are left for the control of overlays.
const LINK_CONTROL_WORDS: i64 = 2;

#[derive(Clone, Copy)]
pub enum Address {
    Fixed(i64),
    /// From the start of blank common, which low commons may yet move.
    InCommon(i64),
}

impl Address {
    pub fn plus(self, offset: u32) -> Self {
        match self {
            Self::Fixed(address) => Self::Fixed(address + i64::from(offset)),
            Self::InCommon(address) => Self::InCommon(address + i64::from(offset)),
        }
    }
}

pub struct Symbol {
    pub name: String,
    pub address: Option<Address>,
    /// For a labelled common that the loader made room for.
    pub size: Option<u32>,
    /// Where it was defined.
    pub segment: usize,
    /// The card that first needed it.
    pub needed_at: Option<Place>,
}

pub struct Module {
    pub deck: Arc<ObjectDeck>,
    pub origin: i64,
    pub segment: usize,
    /// The symbol that each of the deck's externals is bound to.
    pub externals: Vec<usize>,
    pub lists_references: bool,
}

impl Module {
    pub fn address_of(&self, definition: &Definition) -> i64 {
        let base = if definition.kind == DefinitionKind::Absolute {
            0
        } else {
            self.origin
        };
        base + i64::from(definition.value)
    }
}

/// The main program, or an overlay.
pub struct Segment {
    pub name: String,
    /// Where its loading began, and how far it has come.
    start: i64,
    next: i64,
    pub entry: Option<(usize, Place)>,
}

impl Segment {
    pub fn extent(&self) -> Range<i64> {
        self.start.min(self.next)..self.start.max(self.next)
    }
}

pub struct Table {
    pub symbols: Vec<Symbol>,
    pub modules: Vec<Module>,
    pub segments: Vec<Segment>,
    /// Blank common.
    pub common: Range<i64>,
    /// The symbols that can still be named.
    names: BTreeMap<String, usize>,
    /// Labelled commons that a later deck wants larger.
    outgrown: Vec<(usize, Place)>,
    memory_words: i64,
    loads_upward: bool,
    has_low_commons: bool,
}

impl Table {
    pub fn new(memory_words: u32) -> Self {
        let top = memory_words.into();
        let mut table = Self {
            symbols: Vec::new(),
            modules: Vec::new(),
            segments: vec![Segment {
                name: String::new(),
                start: top,
                next: top,
                entry: None,
            }],
            common: PREFIX_WORDS..PREFIX_WORDS,
            names: BTreeMap::new(),
            outgrown: Vec::new(),
            memory_words: top,
            loads_upward: false,
            has_low_commons: false,
        };
        table.equate(BLANK_COMMON, Address::InCommon(0));
        table
    }

    pub fn segment_mut(&mut self) -> &mut Segment {
        let last = self.segments.len() - 1;
        &mut self.segments[last]
    }

    /// The symbol of this name, entered as undefined if it is new.
    pub fn refer(&mut self, name: &str, needed_at: Option<Place>) -> usize {
        let index = *self
            .names
            .entry(name.to_owned())
            .or_insert(self.symbols.len());
        if index == self.symbols.len() {
            self.symbols.push(Symbol {
                name: name.to_owned(),
                address: None,
                size: None,
                segment: 0,
                needed_at,
            });
        }
        self.symbols[index].needed_at = self.symbols[index].needed_at.or(needed_at);
        index
    }

    pub fn address_of(&self, name: &str) -> Option<Address> {
        self.symbols[*self.names.get(name)?].address
    }

    pub fn is_wanted(&self, name: &str) -> bool {
        self.names.contains_key(name) && self.address_of(name).is_none()
    }

    pub fn value(&self, symbol: usize) -> Option<i64> {
        Some(match self.symbols[symbol].address? {
            Address::Fixed(address) => address,
            Address::InCommon(offset) => self.common.start + offset,
        })
    }

    /// Says whether the name had a meaning before.
    pub fn equate(&mut self, name: &str, address: Address) -> bool {
        let index = self.refer(name, None);
        let symbol = &mut self.symbols[index];
        (symbol.segment, symbol.size) = (self.segments.len() - 1, None);
        symbol.address.replace(address).is_some()
    }

    /// Makes room in the present segment.
    pub fn allot(&mut self, words: u32, multiple: i64) -> i64 {
        let (upward, words) = (self.loads_upward, i64::from(words));
        let next = &mut self.segment_mut().next;
        let wanted = if upward {
            *next + multiple - 1
        } else {
            *next - words
        };
        let origin = wanted - wanted.rem_euclid(multiple);
        *next = if upward { origin + words } else { origin };
        origin
    }

    /// Makes room in the main program, clear of every overlay. No deck may follow.
    pub fn allot_beyond_overlays(&mut self, words: u32) -> i64 {
        let ends = self.segments.iter().map(|segment| segment.next);
        let farthest = if self.loads_upward {
            ends.max()
        } else {
            ends.min()
        };
        let last = self.segments.len() - 1;
        self.segments.swap(0, last);
        self.segment_mut().next = farthest.unwrap_or_default();
        let origin = self.allot(words, 2);
        self.segments.swap(0, last);
        origin
    }

    /// For a deck that has no names of its own, and refers to none.
    pub fn add_beyond_overlays(&mut self, deck: Arc<ObjectDeck>) -> i64 {
        let origin = self.allot_beyond_overlays(deck.length);
        self.modules.push(Module {
            deck,
            origin,
            segment: 0,
            externals: Vec::new(),
            lists_references: false,
        });
        origin
    }

    pub fn add_common(&mut self, name: &str, size: u32, is_low: bool, place: Place) -> usize {
        let index = self.refer(name, None);
        match self.symbols[index].address {
            Some(Address::InCommon(offset)) => self.extend_common(offset + i64::from(size)),
            Some(_) if self.symbols[index].size.is_some_and(|room| room < size) => {
                self.outgrown.push((index, place))
            }
            Some(_) => {}
            None => {
                let is_low = is_low || self.has_low_commons;
                let origin = if is_low {
                    self.allot_below_common(size)
                } else {
                    self.allot(size, 8)
                };
                self.equate(name, Address::Fixed(origin));
                self.symbols[index].size = Some(size);
                if is_low {
                    self.symbols[index].segment = 0;
                }
            }
        }
        index
    }

    /// Gives back the names that were defined already.
    pub fn add_deck(
        &mut self,
        deck: Arc<ObjectDeck>,
        place: Place,
        lists_references: bool,
    ) -> Vec<String> {
        let origin = self.allot(
            deck.length,
            if deck.needs_multiple_of_eight { 8 } else { 2 },
        );
        self.extend_common(deck.blank_common.into());
        let segment = self.segments.len() - 1;
        let mut module = Module {
            deck: deck.clone(),
            origin,
            segment,
            externals: Vec::new(),
            lists_references,
        };
        let mut doubled = Vec::new();
        for definition in &deck.definitions {
            if self.address_of(&definition.name).is_some() {
                doubled.push(definition.name.clone());
            } else {
                self.equate(
                    &definition.name,
                    Address::Fixed(module.address_of(definition)),
                );
            }
        }
        let bind = |external: &External| match external.size {
            Some(size) => self.add_common(&external.name, size, false, place),
            None => self.refer(&external.name, Some(place)),
        };
        module.externals = deck.externals.iter().map(bind).collect();
        self.modules.push(module);
        doubled
    }

    /// An overlay begins where `origin` began, or with no origin after the last.
    pub fn begin_link(&mut self, field: &Field, origin: &Field, purges: bool) -> Outcome {
        let name = token::symbol(field)?;
        if self.address_of(&name).is_some()
            || self.segments.iter().any(|segment| segment.name == name)
        {
            return Err(field.problem(complaint!(ALREADY_NAME_LINK, name)));
        }
        let mut start = self.segment_mut().next;
        if !origin.is_empty() {
            let first = self
                .segments
                .iter()
                .position(|segment| origin.is(&segment.name));
            let first =
                first.ok_or_else(|| origin.problem(complaint!(NO_EARLIER_LINK, origin.text())))?;
            start = self.segments[first].start;
            let is_overlaid = |symbol: &Symbol| symbol.address.is_some() && symbol.segment >= first;
            self.names
                .retain(|_, index| !(purges && is_overlaid(&self.symbols[*index])));
        }
        self.segments.push(Segment {
            name,
            start,
            next: start,
            entry: None,
        });
        Ok(())
    }

    pub fn load_upward(&mut self, room_for_common: u32, place: Place) -> Outcome {
        if !self.modules.is_empty()
            || self.segments.len() > 1
            || !self.segments[0].extent().is_empty()
        {
            return Err(place.problem(complaint!(LOWLOAD_COME_BEFORE)));
        }
        let start = PREFIX_WORDS + i64::from(room_for_common) + LINK_CONTROL_WORDS;
        (
            self.segments[0].start,
            self.segments[0].next,
            self.loads_upward,
        ) = (start, start, true);
        Ok(())
    }

    pub fn raise_common(&mut self, words: u32, place: Place) -> Outcome {
        if !self.modules.is_empty() {
            return Err(place.problem(complaint!(RELCOM_COME_BEFORE)));
        }
        self.move_common(words.into());
        Ok(())
    }

    pub fn lower_commons(&mut self, place: Place) -> Outcome {
        if !self.common.is_empty() {
            return Err(place.problem(complaint!(LOCOMN_COME_BEFORE)));
        }
        self.has_low_commons = true;
        Ok(())
    }

    /// All that the segments cover together.
    pub fn extent(&self) -> Range<i64> {
        let widen =
            |all: Range<i64>, one: Range<i64>| all.start.min(one.start)..all.end.max(one.end);
        self.segments
            .iter()
            .map(Segment::extent)
            .fold(self.segments[0].extent(), widen)
    }

    /// The memory that nothing uses.
    pub fn free(&self) -> Range<i64> {
        if self.loads_upward {
            self.extent().end..self.memory_words
        } else {
            self.common.end..self.extent().start
        }
    }

    pub fn outgrown_commons(&self) -> impl Iterator<Item = (&Symbol, Place)> {
        self.outgrown
            .iter()
            .map(|&(index, place)| (&self.symbols[index], place))
    }

    pub fn check_room(&self, place: Place) -> Outcome {
        let texts = self.modules.iter().flat_map(|module| &module.deck.text);
        let absolute = texts
            .filter(|text| text.area == Area::Absolute)
            .map(|text| i64::from(text.address) + 1);
        let needed = (self.memory_words - (self.free().end - self.free().start))
            .max(absolute.max().unwrap_or(0));
        if needed > self.memory_words {
            let given = self.memory_words;
            return Err(place.problem(complaint!(PROGRAM_NEEDS_WORDS, needed, given)));
        }
        if self.common.end > self.extent().start {
            let words = self.common.end - PREFIX_WORDS;
            return Err(place.problem(complaint!(COMMON_RUNS_INTO, words)));
        }
        Ok(())
    }

    fn extend_common(&mut self, length: i64) {
        self.common.end = self.common.end.max(self.common.start + length);
    }

    fn move_common(&mut self, words: i64) {
        self.common = self.common.start + words..self.common.end + words;
    }

    fn allot_below_common(&mut self, size: u32) -> i64 {
        let origin = self.common.start;
        self.move_common(size.next_multiple_of(2).into());
        origin
    }
}
