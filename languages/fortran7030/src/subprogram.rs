//! One program unit as a STRAP subprogram (the manual, chapter 13): the cards for BSS, the
//! transfer vector, the code, and storage. A generated name has eight characters, so no FORTRAN
//! name that is kept can be the same.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use simrun_fortran::accumulator::{self, Address, Base, Program, Register, Step, Text};
use simrun_fortran::ir::{Area, Label, Unit, UnitKind};
use simrun_ibm7030::storage::MOST_WORDS;

use crate::{CONVENTIONS, MAIN};

/// Where the caller's index registers are kept.
pub const SAVED: &str = "SAVEDXRS";
/// Two words, for the sequences of arithmetic.
pub const WORK: &str = "WORKPAIR";
const END: &str = "LASTWORD";
/// What is left of a card's 72 columns after the apostrophe.
const REMARK_WIDTH: usize = 70;

pub struct Writer<'a> {
    pub unit: &'a Unit,
    pub program: &'a Program,
    pub passed_labels: BTreeSet<Label>,
    text: Text,
    next_name: Option<String>,
    areas: Vec<String>,
    /// The words that the sequences of instructions have asked for.
    constants: BTreeMap<u64, String>,
}

pub fn write(unit: &Unit, source: &[String]) -> Text {
    let program = accumulator::lower(unit, CONVENTIONS);
    let names = accumulator::area_names(unit, &program, CONVENTIONS);
    let symbol = |(index, name): (usize, Option<String>)| match unit.areas[index].common.as_deref()
    {
        Some(block) if !block.is_empty() => (CONVENTIONS.external_name)(block),
        _ => name.unwrap_or_else(|| format!("AREA{index:04}")),
    };
    let mut writer = Writer {
        unit,
        program: &program,
        passed_labels: program
            .steps
            .iter()
            .flat_map(|(_, step)| labels_passed(step))
            .collect(),
        text: Text::default(),
        areas: names.into_iter().enumerate().map(symbol).collect(),
        next_name: None,
        constants: BTreeMap::new(),
    };
    writer.text.card = unit.at.card;
    writer
        .text
        .spell((unit, &program), &writer.areas, cell_name, entry_label);
    writer.heading();
    writer.code(source);
    writer.storage();
    writer.text
}

fn labels_passed(step: &Step) -> Vec<Label> {
    let Step::Call { arguments, .. } = step else {
        return Vec::new();
    };
    let labels = arguments
        .iter()
        .filter_map(|passed| match passed.address.base {
            Base::Label(label) => Some(label),
            _ => None,
        });
    labels.collect()
}

fn cell_name(cell: usize) -> String {
    format!("C{cell:07}")
}

pub fn label(label: Label) -> String {
    format!("L{label:07}")
}

pub fn entry_label(entry: usize) -> String {
    format!("ENTRY{entry:03}")
}

pub fn index_register(register: Register) -> String {
    format!("${}", register + 1)
}

/// Addresses wrap round, so one that lies before its base is written as beyond it.
pub fn wrapped(words: i64) -> i64 {
    words.rem_euclid(MOST_WORDS.into())
}

fn is_blank_common(area: &Area) -> bool {
    area.common.as_deref() == Some("")
}

impl Writer<'_> {
    /// After a VF the counter is short of a half-word, so `SYN,$` would not do.
    pub fn name_next(&mut self, name: String) {
        match self.next_name.clone() {
            Some(first) => self.define(&name, format!("SYN,{first}")),
            None => self.next_name = Some(name),
        }
    }

    pub fn define(&mut self, name: &str, statement: impl Display) {
        self.text.push(format!(" {name:8}{statement}"));
    }

    pub fn add(&mut self, statement: impl Display) {
        let name = self.next_name.take().unwrap_or_default();
        self.define(&name, statement);
    }

    pub fn constant(&mut self, word: u64) -> String {
        let next = format!("CONST{:03}", self.constants.len());
        self.constants.entry(word).or_insert(next).clone()
    }

    /// Without its index.
    pub fn location(&self, address: &Address) -> String {
        let symbol = match &address.base {
            Base::Absolute => return format!("{}.", wrapped(address.offset)),
            Base::Area(area) => self.areas[*area].clone(),
            Base::Cell(cell) => cell_name(*cell),
            Base::Label(number) => label(*number),
            Base::External(name) => {
                let place = self
                    .program
                    .externals
                    .iter()
                    .position(|known| known == name);
                format!("TV{:06}", place.unwrap_or_default())
            }
        };
        match address.offset % i64::from(MOST_WORDS) {
            0 => symbol,
            offset => format!("{symbol}{offset:+}."),
        }
    }

    pub fn spell(&self, address: &Address) -> String {
        match address.index {
            Some(register) => format!("{}({})", self.location(address), index_register(register)),
            None => self.location(address),
        }
    }

    fn heading(&mut self) {
        let unit = self.unit;
        let blank = unit.areas.iter().find(|area| is_blank_common(area));
        self.add("PRNS");
        self.add("PUNREL");
        self.add(format!(
            "PUNFPC,{END},{}.",
            blank.map_or(0, |area| area.words)
        ));
        for (index, entry) in unit.entries.iter().enumerate() {
            let name = match unit.kind {
                UnitKind::Main => MAIN.to_owned(),
                _ => (CONVENTIONS.external_name)(&entry.name),
            };
            self.define(&name, format!("ENTER,{}", entry_label(index)));
        }
        for (count, (symbol, area)) in self.named_commons().into_iter().enumerate() {
            if count == 0 {
                self.add("PUNCDC");
            }
            self.define(&symbol, format!("COMBLOCK,{}.", area.words));
        }
        let externals = &self.program.externals;
        self.add(format!("XW,0,{}.", externals.len()));
        for (index, name) in externals.iter().enumerate() {
            self.define(
                &format!("TV{index:06}"),
                format!("(A/)DD(BU,64,8),{name:8}/"),
            );
        }
    }

    fn code(&mut self, source: &[String]) {
        let mut listed = None;
        for (card, step) in &self.program.steps {
            self.text.card = *card;
            if listed.replace(*card) != Some(*card) {
                let remark: String = source[*card].chars().take(REMARK_WIDTH).collect();
                self.text.push(format!(" '{}", remark.trim_end()));
            }
            self.step(step);
        }
    }

    fn named_commons<'u>(&self) -> Vec<(String, &'u Area)>
    where
        Self: 'u,
    {
        let unit: &'u Unit = self.unit;
        let areas = self.areas.iter().cloned().zip(&unit.areas);
        areas
            .filter(|(_, area)| area.common.is_some() && !is_blank_common(area))
            .collect()
    }

    fn storage(&mut self) {
        let (unit, program) = (self.unit, self.program);
        self.text.card = unit.at.card;
        // A last call must not seem to have the constants for arguments.
        self.add("NOP; CNOP");
        for (word, name) in std::mem::take(&mut self.constants) {
            self.word(&name, word);
        }
        for (index, cell) in program.cells.iter().enumerate() {
            let words = cell.words.iter().copied().enumerate();
            let initial = words.filter(|&(_, word)| word != 0).collect();
            self.block(&cell_name(index), cell.words.len(), &initial);
        }
        self.define(WORK, "DR(N),2");
        if matches!(unit.kind, UnitKind::Subroutine | UnitKind::Function) {
            self.define(SAVED, "DR(N),16");
        }
        let areas = || unit.areas.iter().enumerate();
        for (index, area) in areas().filter(|(_, area)| area.common.is_none() && area.words > 0) {
            self.block(&self.areas[index].clone(), area.words, &area.initial);
        }
        self.define(END, "DR(N),0");
        for (symbol, area) in self.named_commons() {
            self.add(format!("SLCRCOM,{symbol}"));
            self.block("", area.words, &area.initial);
        }
        for (index, area) in areas().filter(|(_, area)| is_blank_common(area)) {
            self.add("SLCRCOM");
            self.block(&self.areas[index].clone(), area.words, &BTreeMap::new());
        }
        self.add("END");
    }

    fn word(&mut self, name: &str, word: u64) {
        self.define(name, format!("DD(BU,64,8),(8){word:022o}"));
    }

    /// MCP clears storage before it loads a program.
    fn block(&mut self, mut name: &str, words: usize, initial: &BTreeMap<usize, u64>) {
        let mut next = 0;
        for (&offset, &word) in initial {
            if offset > next {
                self.define(
                    std::mem::take(&mut name),
                    format!("DR(N),{}", offset - next),
                );
            }
            self.word(std::mem::take(&mut name), word);
            next = offset + 1;
        }
        if words > next || !name.is_empty() {
            self.define(name, format!("DR(N),{}", words - next));
        }
    }
}
