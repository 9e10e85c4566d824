//! One program unit as a GMAP deck: its names for the loader, its code, and storage. A generated
//! name has a period in second place, so no FORTRAN name can be the same.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use simrun_fortran::accumulator::{self, Address, Base, Program, Register, Step, Text};
use simrun_fortran::ir::{Label, Unit, UnitKind};
use simrun_fortran::{Diagnostic, Severity};
use simrun_ge635::Word;
use simrun_ge635::word::HALF_MASK;

use crate::glossary::complaint;
use crate::{CONVENTIONS, LIBRARY, MAIN};

/// Two words, as `SAVE` has them: where the unit was called from, and its name.
pub const LINKAGE: &str = ".E.L..";
/// Where the caller's index registers are kept.
pub const SAVED: &str = "X.SAVE";
/// Two even pairs, for the sequences of arithmetic.
pub const WORK: [&str; 2] = ["W.1", "W.2"];
const FIRST_INDEX: usize = 2;
const REMARK_WIDTH: usize = 71;

pub struct Writer<'a> {
    pub unit: &'a Unit,
    pub program: &'a Program,
    text: Text,
    areas: Vec<String>,
    /// The cells that an instruction has named. The rest need no storage.
    cells: BTreeSet<usize>,
    words: usize,
}

/// The statements, and how many words they fill.
pub fn write(unit: &Unit, source: &[String]) -> Result<(Text, usize), Diagnostic> {
    let program = accumulator::lower(unit, CONVENTIONS);
    let names = accumulator::area_names(unit, &program, CONVENTIONS);
    let symbol =
        |(index, name): (usize, Option<String>)| name.unwrap_or_else(|| format!("A.{index:X}"));
    let mut writer = Writer {
        unit,
        program: &program,
        text: Text::default(),
        areas: names.into_iter().enumerate().map(symbol).collect(),
        cells: BTreeSet::new(),
        words: 0,
    };
    writer.text.card = unit.at.card;
    let entry = |entry| entry_name(unit, entry);
    writer
        .text
        .spell((unit, &program), &writer.areas, cell_name, entry);
    writer.heading();
    writer.code(source)?;
    writer.storage();
    Ok((writer.text, writer.words))
}

pub fn entry_name(unit: &Unit, entry: usize) -> String {
    match unit.entries.get(entry) {
        _ if unit.kind == UnitKind::Main => MAIN.to_owned(),
        Some(entry) => (CONVENTIONS.external_name)(&entry.name),
        None => String::new(),
    }
}

fn cell_name(cell: usize) -> String {
    format!("C.{cell:X}")
}

pub fn label(label: Label) -> String {
    format!("L.{label:X}")
}

pub const fn index_register(register: Register) -> usize {
    FIRST_INDEX + register
}

impl Writer<'_> {
    /// A statement that fills no word.
    pub fn direct(&mut self, name: &str, operation: &str, operand: impl Display) {
        self.text.push(format!("{name:7}{operation:8}{operand}"));
    }

    pub fn define(&mut self, name: &str, operation: &str, operand: impl Display) {
        self.words += 1;
        self.direct(name, operation, operand);
    }

    pub fn add(&mut self, operation: &str, operand: impl Display) {
        self.define("", operation, operand);
    }

    /// The number of the line that is being translated.
    pub fn line(&self) -> usize {
        self.text.card + 1
    }

    pub fn spell(&mut self, address: &Address) -> String {
        let symbol = match &address.base {
            Base::Absolute => "0".to_owned(),
            Base::Area(area) => self.areas[*area].clone(),
            Base::Cell(cell) => {
                self.cells.insert(*cell);
                cell_name(*cell)
            }
            Base::Label(number) => label(*number),
            Base::External(name) => name.clone(),
        };
        let location = match address.offset % i64::from(HALF_MASK + 1) {
            0 => symbol,
            offset if address.base == Base::Absolute => offset.to_string(),
            offset => format!("{symbol}{offset:+}"),
        };
        match address.index {
            Some(register) => format!("{location},{}", index_register(register)),
            None => location,
        }
    }

    /// The same, or the value itself with DU or DL if half of its word is zero.
    pub fn spell_operand(&mut self, address: &Address) -> String {
        if let Base::Cell(cell) = address.base
            && self.program.cells[cell].is_literal
            && let [word] = self.program.cells[cell].words[..]
        {
            match Word::new(word) {
                word if word.upper() == 0 => return format!("{},DL", word.lower()),
                word if word.lower() == 0 => return format!("{},DU", word.upper()),
                _ => {}
            }
        }
        self.spell(address)
    }

    fn heading(&mut self) {
        let entries: Vec<String> = (0..self.unit.entries.len())
            .map(|entry| entry_name(self.unit, entry))
            .collect();
        for name in &entries {
            self.direct("", "SYMDEF", name);
        }
        for name in self
            .program
            .externals
            .iter()
            .filter(|name| !entries.contains(name))
        {
            self.direct("", "SYMREF", name);
        }
    }

    fn code(&mut self, source: &[String]) -> Result<(), Diagnostic> {
        let mut listed = None;
        for (card, step) in &self.program.steps {
            self.text.card = *card;
            if listed.replace(*card) != Some(*card) {
                let remark: String = source[*card].chars().take(REMARK_WIDTH).collect();
                self.text.push(format!("*{}", remark.trim_end()));
            }
            self.check_alignment(step, source)?;
            self.step(step);
        }
        Ok(())
    }

    /// A subprogram takes a DOUBLE PRECISION argument to be an even pair. The library does not.
    fn check_alignment(&self, step: &Step, source: &[String]) -> Result<(), Diagnostic> {
        let Step::Call {
            target, arguments, ..
        } = step
        else {
            return Ok(());
        };
        let is_native =
            matches!(&target.base, Base::External(name) if LIBRARY.routine(name).is_some());
        match arguments
            .iter()
            .find_map(|passed| passed.address.misaligned)
        {
            Some(variable) if !is_native => Err(Diagnostic {
                at: self.text.position(self.text.lines.len(), source),
                severity: Severity::Error,
                message: complaint!(COMMON_EQUIVALENCE_PUTS, self.unit.variables[variable].name),
            }),
            _ => Ok(()),
        }
    }

    fn storage(&mut self) {
        let (unit, program) = (self.unit, self.program);
        self.text.card = unit.at.card;
        if unit.kind != UnitKind::BlockData {
            self.define(LINKAGE, "ZERO", "");
            self.add("BCI", format!("1,{}", entry_name(unit, 0)));
            self.direct(SAVED, "BSS", program.registers_used);
            WORK.into_iter()
                .for_each(|name| self.block(name, 2, &BTreeMap::new()));
        }
        for cell in std::mem::take(&mut self.cells) {
            let words = &program.cells[cell].words;
            let initial = words
                .iter()
                .copied()
                .enumerate()
                .filter(|&(_, word)| word != 0);
            self.block(&cell_name(cell), words.len(), &initial.collect());
        }
        for (symbol, area) in std::mem::take(&mut self.areas).iter().zip(&unit.areas) {
            if area.words == 0 {
                continue;
            }
            if let Some(block) = &area.common {
                self.direct("", "BLOCK", (CONVENTIONS.external_name)(block));
            }
            self.block(symbol, area.words, &area.initial);
            if area.common.is_some() {
                self.direct("", "USE", "");
            }
        }
        self.direct("", "END", "");
    }

    /// The loader clears storage.
    fn block(&mut self, mut name: &str, words: usize, initial: &BTreeMap<usize, u64>) {
        if words > 1 {
            self.direct("", "EVEN", "");
        }
        let mut next = 0;
        for (&offset, &word) in initial {
            if offset > next {
                self.direct(std::mem::take(&mut name), "BSS", offset - next);
            }
            self.define(std::mem::take(&mut name), "OCT", Word::new(word));
            next = offset + 1;
        }
        if words > next || !name.is_empty() {
            self.direct(name, "BSS", words - next);
        }
    }
}
