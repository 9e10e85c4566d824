//! The two passes. The first reads entries, expands macros and gives each line its place; the
//! second resolves addresses and makes the object code.

mod addresses;
mod directives;
mod encode;
mod reading;

use std::collections::{BTreeMap, BTreeSet};

use simrun_b500::LARGE_CORE;
use simrun_b500::instruction::Definition;
use simrun_language::assembler::macros::{Budget, Pending};
use simrun_language::assembler::{CrossReference, Place, Problem, SymbolTable};

pub use addresses::Symbol;
pub use directives::is_directive;

use crate::entry::Entry;
use crate::macros::Declarations;
use crate::object::Object;
use crate::{Head, MacroLibrary};

const DEEPEST_MACRO: usize = 20;

#[derive(Clone, Copy)]
pub enum Language<'a> {
    Advanced(&'a MacroLibrary),
    /// Entries are known by page and line; there are no names, program points or macros.
    Basic,
}

/// What a line puts in the object program or the listing.
#[derive(Clone, Debug)]
pub enum Content {
    /// A blank card, or a further card of a macro call.
    Remark,
    Heading,
    /// It has a location and no characters.
    Mark,
    Overlay,
    Instruction(&'static Definition),
    Characters(Vec<u8>),
    /// So many characters of each address field that is filled.
    Addresses(usize),
}

pub struct Line {
    pub entry: Entry,
    pub content: Content,
    pub location: usize,
    /// 0 for the main program, and from 1 for its overlays.
    pub segment: usize,
    /// How many entries of its scope come before it.
    rank: usize,
}

pub struct Assembly<'a> {
    pub head: Head,
    pub lines: Vec<Line>,
    pub symbols: SymbolTable<Symbol>,
    /// The cards on which each name is used.
    pub references: CrossReference<usize>,
    pub undefined: BTreeSet<String>,
    pub object: Object,
    pub problems: BTreeSet<Problem>,
    language: Language<'a>,
    location: usize,
    segment: usize,
    has_overflowed: bool,
    /// The lines that count as entries, in each scope.
    scopes: Vec<Vec<usize>>,
    /// The lines that define each program point of each scope.
    points: BTreeMap<(usize, char), Vec<usize>>,
    pending: Pending<Entry>,
    budget: Budget,
    declarations: Declarations,
    is_second_pass: bool,
}

impl<'a> Assembly<'a> {
    pub fn of(cards: &[String], language: Language<'a>) -> Self {
        let mut assembly = Self {
            head: Head {
                core_size: LARGE_CORE,
                ..Head::default()
            },
            lines: Vec::new(),
            symbols: SymbolTable::default(),
            references: CrossReference::default(),
            undefined: BTreeSet::new(),
            object: Object::default(),
            problems: BTreeSet::new(),
            language,
            location: 0,
            segment: 0,
            has_overflowed: false,
            scopes: vec![Vec::new()],
            points: BTreeMap::new(),
            pending: Pending::new(DEEPEST_MACRO),
            budget: Budget::default(),
            declarations: Declarations::default(),
            is_second_pass: false,
        };
        assembly.read(cards);
        assembly.supply_end_link();
        assembly.is_second_pass = true;
        assembly.encode();
        assembly
    }

    /// Keeps a problem, so that the assembly can go on and find the others.
    fn note<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.problems.insert(problem)).ok()
    }

    fn complain(&mut self, place: Place, message: impl Into<String>) {
        self.problems.insert(place.problem(message));
    }
}
