//! GECOS's side of the run-time library.

use simrun_fortran::library::Arithmetic;
use simrun_fortran::runtime::{Host, Record, Role, Served, Use};
use simrun_fortran635::Ge635;
use simrun_ge635::Word;
use simrun_ge635::units::PRINT_POSITIONS;
use simrun_peripherals::Time;
use simrun_supervisor::Severity;

use super::trace::Call;
use super::units::record_of;
use crate::activity::Slave;
use crate::files::FileCode;
use crate::files::record::Item;
use crate::reason::Failure;
use crate::switches;

/// An estimate for the library's instructions.
const INSTRUCTION_TIME: Time = Time::from_micros(2);
const SENSE_SWITCHES: u32 = 6;

pub struct Library<'a> {
    pub slave: Slave<'a>,
    /// The address of the instruction that is being obeyed.
    pub call: u32,
}

impl Host for Library<'_> {
    type Abort = Failure;

    const MACHINE: &'static dyn Arithmetic = &Ge635;
    const LONGEST_LINE: usize = PRINT_POSITIONS + 1;

    fn word(&self, address: u32) -> Option<u64> {
        self.slave
            .memory()
            .get(address as usize)
            .map(|word| word.bits())
    }

    fn set_word(&mut self, address: u32, word: u64) {
        self.slave.memory_mut()[address as usize] = Word::new(word);
    }

    fn charge(&mut self, instructions: usize) {
        self.slave.charge(INSTRUCTION_TIME * instructions as u64);
    }

    fn role(&self, unit: i64) -> Role {
        self.role_of(unit)
    }

    fn open(&mut self, unit: i64, _: Use) -> Served<Self> {
        self.supply_file(unit)
    }

    fn read(&mut self, unit: i64) -> Served<Self, Record> {
        self.read_unit(unit)
    }

    fn write(&mut self, unit: i64, record: Record) -> Served<Self> {
        Ok(self.write_unit(unit, record)?)
    }

    fn step_back(&mut self, unit: i64) -> Served<Self, Option<Record>> {
        let passed = self.records_passed(unit);
        *passed = passed.saturating_sub(1);
        Ok(match self.slave.backspace(self.file_code(unit))? {
            Some(Item::Record(record)) => Some(record_of(&record)),
            _ => None,
        })
    }

    fn rewind(&mut self, unit: i64) -> Served<Self> {
        *self.records_passed(unit) = 0;
        Ok(self.slave.rewind(self.file_code(unit))?)
    }

    fn end_file(&mut self, unit: i64) -> Served<Self> {
        let code = self.file_code(unit);
        self.slave.turn_to_writing(code)?;
        Ok(self.slave.end_file(code)?)
    }

    fn print(&mut self, line: &str) -> Result<(), Failure> {
        self.print_on(FileCode::PRINT, line)
    }

    fn tell_operator(&mut self, text: &str) {
        let (snumb, number) = (&self.slave.job.snumb, self.slave.activity.number);
        self.slave
            .site
            .type_out(&format!("{snumb}-{number:02} {text}"));
    }

    fn warn(&mut self, message: String) {
        let diagnostic = self.diagnostic(Severity::Warning, message);
        self.slave
            .site
            .journal
            .diagnose(self.slave.job.id, diagnostic);
    }

    fn trace(&self) -> Vec<String> {
        let line =
            |Call {
                 routine,
                 line,
                 location,
             }| format!("IN {routine:6}  LINE {line:4}  AT {location:06o}");
        self.calls().map(line).collect()
    }

    /// The options ON1 to ON6 of `$ EXECUTE`.
    fn switch(&self, number: i64) -> Option<bool> {
        let index = u32::try_from(number)
            .ok()?
            .checked_sub(1)
            .filter(|&index| index < SENSE_SWITCHES)?;
        Some(self.slave.job.switches.bit(switches::FIRST_SENSE + index))
    }
}
