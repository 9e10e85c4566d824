//! The intermediate form to syllables. Each entry of a unit is a procedure.

mod access;
mod call;
mod expression;
mod segments;
mod service;
mod start;
mod statement;

use simrun_b5500::object::cell;
use simrun_b5500::syllable::Relative;
use simrun_b5500::{Entry, Syllable};
use simrun_code5500::Code;
use simrun_fortran::ir::{self, Label, Storage, Unit};
use simrun_fortran::{Survey, Type};

pub use start::start;

use self::access::{Home, Spot, Wanted};
use self::segments::Segments;
use crate::glossary::complaint;
use crate::program::Program;
use crate::storage::{Block, SECOND_WORD};

const JUNK: Relative = Relative::R(cell::JUNK);
/// As far as a syllable can reach below F.
const MOST_DUMMIES: usize = 127;

struct Generator<'a> {
    program: &'a mut Program,
    unit: &'a Unit,
    segments: Segments,
    /// By variable.
    homes: Vec<Home>,
    formats: Vec<Block>,
    /// The END= and ERR= labels of the READ or WRITE under way.
    exits: Vec<Label>,
}

pub fn unit(program: &mut Program, unit: &Unit) -> Vec<Code> {
    let mut generator = Generator::new(program, unit);
    generator.allocate();
    let symbols = unit.variable_symbols(|variable| generator.homes[variable].for_debugger());
    generator.program.symbols.extend(symbols);
    let Some((heading, others)) = unit.entries.split_first() else {
        return Vec::new();
    };
    for entry in others {
        generator.entry(entry);
        generator.statements(&entry.prologue);
    }
    generator.entry(heading);
    generator.statements(&[&heading.prologue[..], &unit.body].concat());
    generator.finish()
}

impl<'a> Generator<'a> {
    fn new(program: &'a mut Program, unit: &'a Unit) -> Self {
        let mut segments = Segments::new(unit.labels);
        segments.code.card = unit.at.card;
        Self {
            program,
            unit,
            segments,
            homes: Vec::new(),
            formats: Vec::new(),
            exits: Vec::new(),
        }
    }

    fn code(&mut self) -> &mut Code {
        &mut self.segments.code
    }

    fn finish(self) -> Vec<Code> {
        self.segments.finish(&mut self.program.storage)
    }

    fn allocate(&mut self) {
        let unit = self.unit;
        let mut has_array = vec![false; unit.areas.len()];
        for variable in &unit.variables {
            if let Storage::Static { area, .. } = variable.storage {
                has_array[area] |= variable.is_array;
            }
        }
        let areas = unit.areas.iter().zip(has_array);
        let blocks: Vec<Block> = areas
            .map(|(area, has)| self.program.place(area, has))
            .collect();
        for (number, variable) in unit.variables.iter().enumerate() {
            let home = match variable.storage {
                Storage::Static { area, offset } => Home::Static(blocks[area], offset as i64),
                Storage::Dummy => Home::Dummy(self.dummy_cell(number), None),
            };
            self.homes.push(home);
        }
        let formats = unit.formats.iter();
        self.formats = formats.map(|format| self.program.text(format)).collect();
    }

    /// With several entries, an address must outlast the call that gave it.
    fn dummy_cell(&mut self, variable: ir::VariableId) -> Relative {
        match &self.unit.entries[..] {
            [entry] => {
                let place = entry.dummies.iter().position(|&dummy| dummy == variable);
                argument_cell(place.unwrap_or_default())
            }
            _ => Relative::R(self.program.storage.cells(1)),
        }
    }

    fn entry(&mut self, entry: &ir::Entry) {
        if entry.dummies.len() > MOST_DUMMIES {
            let message = complaint!(B5500_SUBPROGRAM_MOST, MOST_DUMMIES);
            self.program.error(self.unit.at.card, message);
        }
        let cell = self.program.entry_cell(self.unit, entry);
        self.code().entry_here(cell, Entry::Procedure);
        if self.unit.entries.len() == 1 {
            self.describe_scalars(entry);
        } else {
            for (place, &dummy) in entry.dummies.iter().enumerate() {
                if let Home::Dummy(cell, _) = self.homes[dummy] {
                    self.code().operand_call(argument_cell(place));
                    self.code().store(cell);
                }
            }
        }
    }

    /// Stacks a descriptor of each one-word dummy that is used, so that one syllable reaches it.
    fn describe_scalars(&mut self, entry: &ir::Entry) {
        let surveys = [&entry.prologue, &self.unit.body].map(|code| Survey::of(code));
        let places = || surveys.iter().flat_map(|survey| &survey.places);
        let is_wanted = |&dummy: &ir::VariableId| {
            let variable = &self.unit.variables[dummy];
            let is_used = places().any(|place| place.variable == dummy);
            is_used && !variable.is_array && variable.kind.words() == 1
        };
        let dummies = entry.dummies.iter().copied().take(MOST_DUMMIES);
        for (local, dummy) in (1..).zip(Vec::from_iter(dummies.filter(is_wanted))) {
            if let home @ Home::Dummy(cell, _) = self.homes[dummy] {
                self.reach(&Spot::start_of(home), Wanted::Descriptor);
                self.homes[dummy] = Home::Dummy(cell, Some(Relative::FPlus(local)));
            }
        }
        // The top of the stack is a register, and one more word sends the last of these to memory.
        if !entry.dummies.is_empty() {
            self.code().literal(0);
        }
    }

    /// A function returns its value, and a subroutine the number of its alternate return.
    fn leave(&mut self, alternate: usize) {
        match self.unit.longest_result() {
            Some(result) => {
                let kind = self.unit.variables[result].kind;
                self.fetch(&self.variable(result), kind);
                self.return_value(kind);
            }
            None => {
                self.code().integer(alternate as i64);
                self.return_value(Type::Integer);
            }
        }
    }

    fn return_value(&mut self, kind: Type) {
        if kind.words() == 2 {
            self.code().op(Syllable::XCH);
            self.code().store(Relative::R(SECOND_WORD));
        }
        self.code().op(Syllable::RTN);
    }
}

/// The first argument is stacked last.
fn argument_cell(place: usize) -> Relative {
    Relative::FMinus((place + 1).min(MOST_DUMMIES) as u16)
}
