//! A running program as the FORTRAN library sees it.

use simrun_b5500::Word;
use simrun_fortran::ir::{Direction, Motion};
use simrun_fortran::library::Arithmetic;
use simrun_fortran::runtime::{Host, Record, Role, Served, Trouble, Use};
use simrun_fortran5500::B5500;
use simrun_fortran5500::linkage::{Address, PRT_ROWS};
use simrun_supervisor::{Diagnostic, Severity};

use super::unit::{Read, Unit};
use super::units::Author;
use super::units::PRINTER;
use crate::job::{self, Hold};
use crate::program::Run;
use crate::resources::Task;

/// The time of an average syllable.
const SYLLABLE_MICROS: u64 = 5;

pub struct Program<'a, 'b> {
    run: &'a mut Run<'b>,
    /// Why a word could not be stored.
    hold: Option<Hold>,
}

impl<'a, 'b> Program<'a, 'b> {
    pub fn new(run: &'a mut Run<'b>) -> Self {
        Self { run, hold: None }
    }

    pub fn finish(self) -> job::Served {
        self.hold.map_or(Ok(()), Err)
    }

    /// Makes the rows of the arguments present, before anything is done that cannot be done twice.
    pub fn bring_in(&mut self, addresses: &[u32]) -> job::Served {
        for &address in addresses {
            if let Some((row, _)) = self.locate(address) {
                self.run.make_present(row)?;
            }
        }
        Ok(())
    }

    /// The descriptor of a word's row, and its place there.
    fn locate(&self, address: u32) -> Option<(Word, usize)> {
        let address = Address(address.into());
        let cells = self.run.task.space().executable.code.prt.len() as u16;
        let row = (PRT_ROWS..cells)
            .contains(&address.row())
            .then(|| self.run.prt(address.row()))?;
        let is_within = row.is_data_descriptor() && address.column() < row.size().into();
        is_within.then_some((row, address.column()))
    }

    fn unit(&mut self, number: i64) -> (&mut Unit, &mut Task<'b>) {
        let Run { task, process } = &mut *self.run;
        (process.fortran.units.get(task, number), task)
    }
}

impl Host for Program<'_, '_> {
    type Abort = Hold;

    const MACHINE: &'static dyn Arithmetic = &B5500;
    const LONGEST_LINE: usize = 133;

    /// A later row of a long array is read where it lies, even on the disk.
    fn word(&self, address: u32) -> Option<u64> {
        let (row, column) = self.locate(address)?;
        let word = match row.is_present() {
            true => self.run.memory()[row.c_field() + column as u16],
            false => (self.run.task.row_contents(row.f_field()))
                .map_or(Word::ZERO, |words| words[column]),
        };
        Some(word.bits())
    }

    fn set_word(&mut self, address: u32, word: u64) {
        let Some((row, column)) = self.locate(address) else {
            return;
        };
        // An array may be larger than core, so its earlier rows must be free to go.
        self.run.task.space_mut().unpin();
        match self.run.make_present(row) {
            Ok(row) => {
                self.run.memory_mut()[row.c_field() + column as u16] =
                    Word::new(word).with_bit(0, false)
            }
            Err(hold) => self.hold = Some(hold),
        }
    }

    fn charge(&mut self, instructions: usize) {
        self.run.task.charge(SYLLABLE_MICROS * instructions as u64);
    }

    fn role(&self, unit: i64) -> Role {
        self.run.process.fortran.units.role(&self.run.task, unit)
    }

    fn open(&mut self, unit: i64, purpose: Use) -> Served<Self> {
        let (unit, task) = self.unit(unit);
        Ok(match purpose {
            Use::Transfer(Direction::Read) => unit.open(task, false),
            Use::Transfer(Direction::Write) | Use::Position(Motion::EndFile) => {
                unit.open(task, true)
            }
            Use::Position(_) => Ok(()),
        }?)
    }

    fn read(&mut self, number: i64) -> Served<Self, Record> {
        let (unit, task) = self.unit(number);
        match unit.read(task)? {
            Read::Record(record) => Ok(record),
            Read::End => Err(Trouble::EndOfFile),
            Read::ParityError => Err(Trouble::data(format!(
                "a record of unit {number} has a parity error"
            ))),
        }
    }

    fn write(&mut self, unit: i64, record: Record) -> Served<Self> {
        self.run
            .process
            .fortran
            .units
            .post(unit, record, Author::Program);
        Ok(())
    }

    fn step_back(&mut self, unit: i64) -> Served<Self, Option<Record>> {
        let (unit, task) = self.unit(unit);
        Ok(unit.step_back(task)?)
    }

    fn rewind(&mut self, unit: i64) -> Served<Self> {
        let (unit, task) = self.unit(unit);
        Ok(unit.rewind(task)?)
    }

    fn end_file(&mut self, unit: i64) -> Served<Self> {
        let (unit, task) = self.unit(unit);
        Ok(unit.end_file(task)?)
    }

    fn print(&mut self, line: &str) -> job::Served {
        let line = Record::Text(line.replace('\'', "\""));
        self.run
            .process
            .fortran
            .units
            .post(PRINTER, line, Author::Library);
        Ok(())
    }

    fn tell_operator(&mut self, text: &str) {
        let task = &mut self.run.task;
        task.mcp.loose_lines += 1;
        task.mcp.say(format!("{}: {text}", task.job.specifier()));
    }

    fn warn(&mut self, message: String) {
        let warning = Diagnostic::new(Severity::Warning, message);
        let executable = self.run.task.space().executable.clone();
        let place = self.run.place();
        let card = place.and_then(|(segment, syllable)| executable.card_at(segment, syllable));
        self.run.task.diagnose(match card {
            Some(card) => warning.on_source(card),
            None => warning,
        });
    }

    fn trace(&self) -> Vec<String> {
        let name = self.run.task.job.name();
        vec![format!("IN {name}{}", self.run.terminal_reference())]
    }

    /// The B5500 has no sense switches, so those of a program from another machine are all up.
    fn switch(&self, number: i64) -> Option<bool> {
        (1..=6).contains(&number).then_some(false)
    }
}
