//! FORTRAN's numbered units, and their BCD records.

use simrun_fortran::editing::Stop;
use simrun_fortran::ir;
use simrun_ibm7090::character;
use simrun_peripherals::{COLUMNS, Origin};
use simrun_supervisor::{Diagnostic, Severity};

use super::Served;
use super::trace::Trouble;
use crate::coupling::Coupled;
use crate::iobase::Unit;
use crate::job::{INPUT_FILE, LISTING_FILE, PUNCH_FILE};
use crate::message::Abort;
use crate::store::{Entry, Mode, Record};
use crate::units::Motion;

const LAST_NUMBER: i64 = 99;
/// The carriage control and 132 print positions.
const LONGEST_LINE: usize = 133;
/// What a record is charged, in instructions, beside its items.
const PER_RECORD: usize = 200;
/// Cards that end a program's data as an end of file would.
const ENDS_OF_DATA: [&str; 4] = ["$EXECUTE", "$IBJOB", "$IBSYS", "$STOP"];

/// A unit as the program numbers it, and as DCOS does.
#[derive(Clone, Copy, Debug)]
pub struct Numbered {
    pub number: i64,
    pub unit: Unit,
}

/// A BCD record that has been read.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub text: String,
    /// Counted from 1 in its file.
    ordinal: usize,
    origin: Option<Origin>,
}

impl Line {
    /// Says where the editor's complaint lies.
    pub fn trouble(&self, stop: Stop, unit: i64) -> Trouble {
        let Stop::BadData {
            column,
            width,
            problem,
        } = stop
        else {
            return Trouble::program(stop.to_string());
        };
        let Some(origin) = &self.origin else {
            let why = format!("record {} of unit {unit}: {problem}", self.ordinal);
            return Trouble::Data(why, None);
        };
        let why = format!("data card {}: {problem}", self.ordinal);
        let card = Diagnostic::new(Severity::Error, &why)
            .on_card(Some(origin.clone()), self.text.trim_end());
        Trouble::Data(why, Some(Box::new(card.at_column(column, width))))
    }
}

impl Coupled<'_> {
    /// The unit that a call's first argument names.
    pub(super) fn unit_argument(&mut self) -> Served<Numbered> {
        let number = self.integer_argument(0);
        if !(1..=LAST_NUMBER).contains(&number) {
            let why =
                format!("there is no unit {number}; 5 reads the data cards, 6 prints, 7 punches");
            return Err(Trouble::program(why));
        }
        let unit = self.fortran_unit(number);
        let unit =
            unit.ok_or_else(|| Trouble::program(format!("no tape is left for unit {number}")))?;
        Ok(Numbered { number, unit })
    }

    /// What the unit is, if it is one of the job's own streams and so has only one use.
    pub(super) fn stream(
        &mut self,
        Numbered { unit, .. }: Numbered,
    ) -> Option<(&'static str, ir::Direction)> {
        match self.job.file_of(unit) {
            INPUT_FILE => Some(("the job's cards", ir::Direction::Read)),
            LISTING_FILE => Some(("the printer", ir::Direction::Write)),
            PUNCH_FILE => Some(("the punch", ir::Direction::Write)),
            _ => None,
        }
    }

    pub(super) fn longest_line(&mut self, unit: Numbered) -> usize {
        if self.job.file_of(unit.unit) == PUNCH_FILE {
            COLUMNS
        } else {
            LONGEST_LINE
        }
    }

    pub(super) fn read_record(
        &mut self,
        Numbered { number, unit }: Numbered,
        mode: Mode,
    ) -> Served<Record> {
        self.charge(PER_RECORD);
        let file = self.job.file_of(unit);
        let is_job_input = file == INPUT_FILE;
        if self.job.files[file].is_writing() {
            return Err(Trouble::program(format!(
                "unit {number} was written, and needs a REWIND before a READ"
            )));
        }
        let end = Trouble::EndOfFile {
            unit: number,
            is_job_input,
        };
        let record = match self.job.read(self.site, unit, mode) {
            Ok(Entry::Record(record)) => record,
            Err(abort) if self.job.files[file].is_unreadable() => return Err(abort.into()),
            Ok(Entry::Mark) | Err(_) => return Err(end),
        };
        if is_job_input && ends_data(&record) {
            self.job
                .move_unit(self.site, unit, Motion::BackspaceRecord)?;
            return Err(end);
        }
        let ordinal = self.job.position(unit).1;
        let fault = match (record.mode, mode) {
            _ if record.redundant => "has a parity error",
            (Mode::Binary, Mode::Bcd) => "is binary, and a READ with a format needs BCD",
            (Mode::Bcd, Mode::Binary) => "is BCD, and a READ with no format needs binary",
            _ => return Ok(record),
        };
        Err(Trouble::Data(
            format!("record {ordinal} of unit {number} {fault}"),
            None,
        ))
    }

    pub(super) fn read_line(&mut self, unit: Numbered) -> Served<Line> {
        let origin = self.job.next_origin(unit.unit);
        let record = self.read_record(unit, Mode::Bcd)?;
        Ok(Line {
            text: character::text(&record.words),
            ordinal: self.job.position(unit.unit).1,
            origin,
        })
    }

    pub(super) fn write_record(&mut self, unit: Unit, record: Record) -> Result<(), Abort> {
        self.charge(PER_RECORD);
        self.job.write_for_program(self.site, unit, record)
    }

    pub(super) fn write_lines(&mut self, unit: Unit, lines: &[String]) -> Result<(), Abort> {
        (lines.iter())
            .try_for_each(|line| self.write_record(unit, Record::of_text(&format!("{line:1}"))))
    }

    /// The library's own messages go to the listing, wherever unit 6 goes.
    pub(super) fn print_line(&mut self, line: &str) -> Result<(), Abort> {
        self.charge(PER_RECORD);
        let record = Record::of_text(&format!("{line:1}"));
        self.job.write(self.site, crate::iobase::OUTPUT, record)
    }

    pub(super) fn position_unit(&mut self, motion: ir::Motion) -> Served {
        let unit = self.unit_argument()?;
        let motion = match (motion, self.stream(unit)) {
            (ir::Motion::Rewind, None) => Motion::Rewind,
            (ir::Motion::EndFile, None | Some((_, ir::Direction::Write))) => Motion::EndFile,
            (ir::Motion::Backspace, None | Some((_, ir::Direction::Read))) => {
                return self.backspace(unit);
            }
            (_, Some((stream, _))) => return Err(misuse(unit, stream)),
        };
        self.job.move_unit(self.site, unit.unit, motion)?;
        Ok(())
    }

    /// The last physical record is read again, to learn how many belong to it.
    fn backspace(&mut self, Numbered { unit, .. }: Numbered) -> Served {
        let back = |job: &mut Self| job.job.move_unit(job.site, unit, Motion::BackspaceRecord);
        if back(self)? {
            return Ok(());
        }
        let records = match self.job.read(self.site, unit, Mode::Binary)? {
            Entry::Record(Record {
                mode: Mode::Binary,
                words,
                ..
            }) => words.first().map_or(1, |control| control.address()),
            _ => 1,
        };
        for _ in 0..records.max(1) {
            back(self)?;
        }
        Ok(())
    }
}

pub fn misuse(Numbered { number, .. }: Numbered, stream: &str) -> Trouble {
    Trouble::program(format!(
        "unit {number} is {stream}, which cannot be used so; units 1 to 4 are tapes, \
         and $SETUP makes one of any other"
    ))
}

fn ends_data(record: &Record) -> bool {
    let text = character::text(&record.words[..record.words.len().min(2)]);
    ENDS_OF_DATA.contains(&text.split(' ').next().unwrap_or_default())
}
