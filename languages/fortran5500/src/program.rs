//! The whole program: its storage, the linking of its units by name, and its code file.

use std::collections::BTreeMap;

use simrun_b5500::object::{self, EntryPoint, Intrinsic, Segment, cell};
use simrun_b5500::{Entry, Word};
use simrun_code5500::{Assembly, Code, Place, entry_of};
use simrun_fortran::ir::{self, Area, Callee, Unit, UnitKind};
use simrun_fortran::library::Function;
use simrun_fortran::runtime::Routine;
use simrun_fortran::{Diagnostic, Position, Severity, Target};
use simrun_language::source_map::Symbol;

use crate::file_card::FileCard;
use crate::glossary::complaint;
use crate::linkage::MARKS;
use crate::storage::{Block, Storage};
use crate::{B5500, generate};

/// Where statements begin.
const STATEMENT_COLUMN: usize = 7;
/// For the core estimate: the stack and buffers, and the most data that is reckoned to be in core.
const FIXED_WORDS: usize = 1_000;
const MOST_DATA_IN_CORE: usize = 12_000;

struct Procedure {
    cell: u16,
    dummies: usize,
}

/// What a call leads to.
#[derive(Clone, Copy)]
pub enum Linked {
    /// A subprogram of the deck, by its PRT cell.
    Own(u16),
    Library(Routine),
    Dummy(ir::VariableId),
}

pub struct Program {
    pub storage: Storage,
    pub diagnostics: Vec<Diagnostic>,
    /// The cells of the main program and of the FORTRAN intrinsic.
    pub main: u16,
    pub intrinsic: u16,
    /// The library routines that are passed as arguments, and so need procedures.
    pub supplied: Vec<(Routine, u16)>,
    pub symbols: Vec<Symbol>,
    procedures: BTreeMap<String, Procedure>,
    commons: BTreeMap<String, Block>,
}

/// A translated program, and the code of each of its segments.
pub struct Object {
    pub program: object::Program,
    pub assemblies: Vec<Assembly>,
    pub places: Vec<Place>,
    pub symbols: Vec<Symbol>,
    pub code_words: usize,
}

/// Small variables share rows only if the PRT has no cell for each.
pub fn translate(units: &[Unit], files: &[FileCard]) -> (Object, Vec<Diagnostic>) {
    let (mut program, mut segments) = Program::generate(units, files, false);
    if program.storage.is_overfull() {
        (program, segments) = Program::generate(units, files, true);
    }
    if program.storage.is_overfull() {
        let message = complaint!(PROGRAM_TOO_LARGE);
        program.error(units[0].at.card, message);
    }
    let mut object = program.object(&segments, files);
    for unit in units {
        let cell = |entry: usize| program.entry_cell(unit, &unit.entries[entry]);
        let entries = unit.entry_symbols(|entry| entry_of(&object.program, cell(entry)));
        object.symbols.extend(entries);
    }
    (object, program.diagnostics)
}

impl Program {
    fn generate(units: &[Unit], files: &[FileCard], is_frugal: bool) -> (Self, Vec<Code>) {
        let mut storage = Storage::new(is_frugal);
        let mut program = Self {
            main: storage.cells(1),
            intrinsic: storage.cells(1),
            storage,
            diagnostics: Vec::new(),
            supplied: Vec::new(),
            symbols: Vec::new(),
            procedures: BTreeMap::new(),
            commons: BTreeMap::new(),
        };
        program.name_procedures(units);
        program.lay_out_commons(units);
        let own: Vec<_> = units
            .iter()
            .map(|unit| generate::unit(&mut program, unit))
            .collect();
        let main = units.iter().find(|unit| unit.kind == UnitKind::Main);
        let mut segments =
            generate::start(&mut program, files, main.map_or(0, |main| main.at.card));
        segments.extend(own.into_iter().flatten());
        (program, segments)
    }

    fn name_procedures(&mut self, units: &[Unit]) {
        let (mains, others): (Vec<_>, Vec<_>) =
            units.iter().partition(|unit| unit.kind == UnitKind::Main);
        match mains[..] {
            [] => self.error(units[0].at.card, complaint!(NO_MAIN_PROGRAM)),
            [_] => {}
            [_, second, ..] => self.error(second.at.card, complaint!(BEGINS_SECOND_MAIN)),
        }
        for unit in others {
            for entry in &unit.entries {
                let procedure = Procedure {
                    cell: self.storage.cells(1),
                    dummies: entry.dummies.len(),
                };
                if self
                    .procedures
                    .insert(entry.name.clone(), procedure)
                    .is_some()
                {
                    self.error(unit.at.card, complaint!(TWO_SUBPROGRAMS_CALLED, entry.name));
                }
            }
        }
    }

    /// A block is as long as the longest of its declarations.
    fn lay_out_commons(&mut self, units: &[Unit]) {
        let mut sizes = BTreeMap::new();
        for area in units.iter().flat_map(|unit| &unit.areas) {
            if let Some(name) = &area.common {
                let words = sizes.entry(name.clone()).or_default();
                *words = area.words.max(*words);
            }
        }
        for (name, words) in sizes {
            let whole = Area {
                words,
                ..Area::default()
            };
            self.commons.insert(name, self.storage.area(&whole, false));
        }
    }

    pub fn place(&mut self, area: &Area, has_array: bool) -> Block {
        let block = match &area.common {
            Some(name) => self.commons[name],
            None => self.storage.area(area, !has_array),
        };
        for (&offset, &word) in &area.initial {
            self.storage.initialize(block, offset, word);
        }
        block
    }

    pub fn text(&mut self, text: &str) -> Block {
        self.storage.constant(&(&B5500 as &dyn Target).text(text))
    }

    pub fn entry_cell(&self, unit: &Unit, entry: &ir::Entry) -> u16 {
        match unit.kind {
            UnitKind::Main => self.main,
            _ => self.procedures[&entry.name].cell,
        }
    }

    pub fn dummies_of(&self, name: &str) -> Option<usize> {
        Some(self.procedures.get(name)?.dummies)
    }

    /// A subprogram of the deck takes the place of a library routine of the same name.
    pub fn link(&mut self, callee: &Callee, card: usize) -> Linked {
        let own = |name: &str| Some(Linked::Own(self.procedures.get(name)?.cell));
        match *callee {
            Callee::Dummy(dummy) => Linked::Dummy(dummy),
            Callee::Library(function) => {
                let mut names = Function::names().filter(|&(_, known)| known == function);
                let replacement = names.find_map(|(name, _)| own(name));
                replacement.unwrap_or(Linked::Library(Routine::Function(function)))
            }
            Callee::External(ref name) => {
                let found = own(name).or_else(|| MARKS.routine(name).map(Linked::Library));
                found.unwrap_or_else(|| {
                    self.error(card, complaint!(NOT_DECK_LIBRARY, name));
                    Linked::Own(self.main)
                })
            }
        }
    }

    /// The PRT cell of a procedure that is no dummy.
    pub fn cell_of(&mut self, linked: Linked) -> u16 {
        match linked {
            Linked::Own(cell) => cell,
            Linked::Library(routine) => self.supply(routine),
            Linked::Dummy(_) => unreachable!("a dummy is reached by its address"),
        }
    }

    fn supply(&mut self, wanted: Routine) -> u16 {
        if let Some(&(_, cell)) = self.supplied.iter().find(|(known, _)| *known == wanted) {
            return cell;
        }
        let cell = self.storage.cells(1);
        self.supplied.push((wanted, cell));
        cell
    }

    pub fn error(&mut self, card: usize, message: impl Into<String>) {
        self.report(card, Severity::Error, message.into());
    }

    pub fn warn(&mut self, card: usize, message: impl Into<String>) {
        self.report(card, Severity::Warning, message.into());
    }

    fn report(&mut self, card: usize, severity: Severity, message: String) {
        if self
            .diagnostics
            .iter()
            .all(|known| known.message != message)
        {
            let column = STATEMENT_COLUMN;
            self.diagnostics.push(Diagnostic {
                at: Position { card, column },
                severity,
                message,
            });
        }
    }

    fn object(&mut self, segments: &[Code], files: &[FileCard]) -> Object {
        let mut object = Object {
            program: object::Program {
                prt_size: self.storage.cells_used,
                files: files.iter().map(|file| file.parameters.clone()).collect(),
                ..object::Program::default()
            },
            assemblies: Vec::new(),
            places: Vec::new(),
            symbols: std::mem::take(&mut self.symbols),
            code_words: 0,
        };
        for code in segments {
            let assembly = code.assemble();
            if assembly.is_too_long() {
                self.error(code.card, complaint!(STATEMENT_MORE_CODE));
            }
            object.add_code(code, assembly);
        }
        let mut data_words = 0;
        for (&cell, row) in &self.storage.rows {
            data_words += row.words;
            object.code_words += row.initial.len();
            if !row.initial.is_empty() {
                let word = |column| Word::new(row.initial.get(&column).copied().unwrap_or(0));
                let words = (0..row.words).map(word).collect();
                object.add(Segment::Data(words), [(cell, Entry::Label, 0)]);
            }
        }
        for (cell, intrinsic) in [
            (cell::BLOCK_CONTROL, Intrinsic::BlockControl),
            (self.intrinsic, Intrinsic::Fortran),
        ] {
            object.add(Segment::Intrinsic(intrinsic), [(cell, Entry::Procedure, 0)]);
        }
        let in_core = (object.code_words + data_words).min(MOST_DATA_IN_CORE);
        object.program.core_estimate = FIXED_WORDS + self.storage.cells_used + in_core;
        object
    }
}

impl Object {
    /// Adds a segment, with the cells that describe words of it, and gives its number.
    fn add(
        &mut self,
        segment: Segment,
        entries: impl IntoIterator<Item = (u16, Entry, u16)>,
    ) -> u16 {
        self.program.segments.push(segment);
        let segment = self.program.segments.len() as u16;
        let entries = entries.into_iter().map(|(cell, kind, word)| EntryPoint {
            cell,
            segment,
            word,
            kind,
        });
        self.program.entries.extend(entries);
        segment
    }

    fn add_code(&mut self, code: &Code, assembly: Assembly) {
        let words = assembly.words();
        self.code_words += words.len();
        let entries = code.entries.iter();
        let entries =
            entries.map(|&(cell, kind, label)| (cell, kind, (assembly.address(label) / 4) as u16));
        let segment = self.add(Segment::Code(words), entries);
        self.places.extend(assembly.places(segment));
        self.assemblies.push(assembly);
    }
}
