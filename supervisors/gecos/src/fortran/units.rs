//! FORTRAN's numbered units. Unit n is the file whose code is n in two digits.

use simrun_fortran::runtime::{Record, Role, Served, Trouble};
use simrun_ge635::units::Slew;
use simrun_ge635::{Word, character};

use super::host::Library;
use crate::files::mass::Store;
use crate::files::record::{self, Item, media, report};
use crate::files::{File, FileCode, MOST_FILES, Medium, Unit};
use crate::reason::Failure;

/// What a unit holds, as the library sees it.
pub fn record_of(record: &record::Record) -> Record {
    match record.media {
        media::BINARY_CARD => Record::Binary(record.words.iter().map(|word| word.bits()).collect()),
        media::PRINT_LINE => Record::Text(record.line().0),
        _ => Record::Text(character::text(&record.words)),
    }
}

impl Library<'_> {
    pub(super) fn file_code(&self, unit: i64) -> FileCode {
        let activity = &self.slave.activity;
        let mut described = activity.fortran.logical_units.iter();
        let described = described.find(|&&(number, _)| i64::from(number) == unit);
        let name = described.map_or_else(|| format!("{unit:02}"), |(_, code)| code.clone());
        match (FileCode::read(&name), Role::standard(unit)) {
            (Some(code), role) if activity.has_file(code) || role == Role::Tape => code,
            (_, Role::Reader) => FileCode::INPUT,
            _ => FileCode::PRINT,
        }
    }

    pub(super) fn role_of(&self, unit: i64) -> Role {
        let (code, activity) = (self.file_code(unit), &self.slave.activity);
        let medium = activity
            .find_file(code)
            .map(|index| &activity.files[index].medium);
        let is_system_output = code == FileCode::PRINT || matches!(medium, Some(Medium::Sysout));
        match medium {
            _ if is_system_output && Role::standard(unit) == Role::Punch => Role::Punch,
            _ if is_system_output => Role::Printer,
            _ if code == FileCode::INPUT => Role::Reader,
            Some(Medium::Unit(Unit::Reader)) => Role::Reader,
            Some(Medium::Unit(Unit::Punch)) => Role::Punch,
            Some(Medium::Unit(_)) => Role::Printer,
            _ => Role::Tape,
        }
    }

    /// A unit that has no file card is given a scratch file on the disc.
    pub(super) fn supply_file(&mut self, unit: i64) -> Served<Self> {
        let (code, slave) = (self.file_code(unit), &mut self.slave);
        if !slave.activity.has_file(code) {
            let has_room = slave.activity.files.len() < MOST_FILES;
            let medium = has_room
                .then(|| slave.new_mass(Some(Store::Disc), 1, false))
                .flatten();
            let medium = medium.ok_or_else(|| {
                Trouble::program(format!("no scratch file is left for unit {unit}"))
            })?;
            slave.activity.files.push(File::new(code, medium));
        }
        Ok(())
    }

    pub(super) fn records_passed(&mut self, unit: i64) -> &mut usize {
        self.slave
            .activity
            .fortran
            .records_passed
            .entry(unit)
            .or_default()
    }

    pub(super) fn read_unit(&mut self, unit: i64) -> Served<Self, Record> {
        let item = self.slave.get_reversibly(self.file_code(unit))?;
        *self.records_passed(unit) += 1;
        match item {
            Item::Record(record) => Ok(record_of(&record)),
            Item::Foreign(_) => Err(Trouble::data(format!(
                "unit {unit} is not in standard system format"
            ))),
            Item::EndOfFile => Err(Trouble::EndOfFile),
        }
    }

    pub(super) fn write_unit(&mut self, unit: i64, record: Record) -> Result<(), Failure> {
        let (code, role) = (self.file_code(unit), self.role_of(unit));
        let (media, words) = match record {
            Record::Text(line) if role == Role::Printer => {
                self.print_on(code, &line)?;
                self.slave.program_record().printed.push(line);
                return Ok(());
            }
            Record::Text(line) => (media::DECIMAL_CARD, character::words(&line)),
            Record::Binary(words) => (
                media::BINARY_CARD,
                words.into_iter().map(Word::new).collect(),
            ),
        };
        let report = if role == Role::Punch {
            report::OBJECT_DECK
        } else {
            0
        };
        self.slave.turn_to_writing(code)?;
        self.slave.put(
            code,
            &record::Record {
                media,
                report,
                words,
            },
        )
    }

    /// The printer moves its paper after a line, so any further motion is an empty line's.
    pub(super) fn print_on(&mut self, code: FileCode, line: &str) -> Result<(), Failure> {
        let mut characters = line.chars();
        let before = match characters.next() {
            Some('1') => Some(Slew::Channel(1)),
            Some('0') => Some(Slew::Lines(1)),
            _ => None,
        };
        let lines = before
            .map(|slew| ("", slew))
            .into_iter()
            .chain([(characters.as_str(), Slew::Lines(1))]);
        for (text, slew) in lines {
            self.slave
                .put(code, &record::Record::of_line(text, slew, report::FORTRAN))?;
        }
        Ok(())
    }
}
