//! MCP's side of the run-time library: storage, the system's streams, and messages.

use simrun_fortran::library::Arithmetic;
use simrun_fortran::runtime::{Host, Record, Role, Served, Trouble, Use};
use simrun_fortran7030::Ibm7030;
use simrun_ibm7030::BitAddress;
use simrun_ibm7030::character::CARD_CODE;
use simrun_ibm7030::exchange::{ARC_WORDS, ARCS};
use simrun_peripherals::Time;
use simrun_supervisor::Severity;

use super::disk::DiskFile;
use super::units::Unit;
use crate::output::records::{PRINT_POSITIONS, Spacing, text_codes};
use crate::program::{Task, Unfinished};
use crate::prosa;

/// An estimate for the library's instructions.
const INSTRUCTIONS_PER_MILLISECOND: u64 = 600;
const BINARY_KEYS: u32 = 64;

pub struct Library<'a> {
    pub task: Task<'a>,
    /// Within the statement that is being obeyed.
    pub at: BitAddress,
}

/// A unit, as far as is needed to choose what serves it.
enum Device {
    System(Role),
    Tape(usize),
    Disk,
}

impl Library<'_> {
    fn device(&mut self, unit: i64) -> Device {
        match self.task.program.fortran.unit(unit) {
            Unit::System(role) => Device::System(*role),
            Unit::Tape(iod) => Device::Tape(*iod),
            Unit::Disk(_) => Device::Disk,
        }
    }

    pub(super) fn hold_until(&mut self, time: Time) {
        self.task.job.resume_at = self.task.job.resume_at.max(time);
    }

    /// The disk is used each time that the file passes into another arc.
    fn on_disk<T: Default>(&mut self, unit: i64, work: impl FnOnce(&mut DiskFile) -> T) -> T {
        let Unit::Disk(file) = self.task.program.fortran.unit(unit) else {
            return T::default();
        };
        let before = file.words_passed().div_ceil(ARC_WORDS);
        let result = work(file);
        let after = file.words_passed().div_ceil(ARC_WORDS);
        let (site, start) = (&mut *self.task.site, self.task.job.resume_at);
        let (place, start) = (site.system_disk, start.max(site.now()));
        if let Some(drive) = site
            .disk_mut(place)
            .filter(|_| after != before && after > 0)
        {
            let done = drive.access(start, ((prosa::ARCS + after - 1) % ARCS).into(), 1);
            site.occupy(self.task.job.id, place, start, done);
            self.hold_until(done);
        }
        result
    }

    fn write_disk(&mut self, unit: i64, record: Option<Record>) -> Served<Self> {
        let is_overfull = self.on_disk(unit, |file| {
            file.write(record);
            file.is_overfull()
        });
        if is_overfull || self.task.program.fortran.disk_words() > (ARCS - prosa::ARCS) * ARC_WORDS
        {
            return Err(Trouble::program(format!(
                "the disk has no more room for unit {unit}"
            )));
        }
        Ok(())
    }

    fn read_card(&mut self) -> Served<Self, Record> {
        let slot = self.task.job.cards.pop_front();
        let read = &mut self.task.program.fortran.cards_read;
        if slot.is_some() || !matches!(read.last(), Some(None)) {
            read.push(slot.clone());
        }
        let slot = slot.ok_or(Trouble::EndOfFile)?;
        self.hold_until(slot.ready);
        if !slot.is_readable {
            return Err(Trouble::data(
                "a record of the input tape that holds the data cannot be read".to_owned(),
            ));
        }
        Ok(Record::Text(CARD_CODE.text(&slot.card)))
    }

    fn unread_card(&mut self) {
        if let Some(Some(slot)) = self.task.program.fortran.cards_read.pop() {
            self.task.job.cards.push_front(slot);
        }
    }

    fn print_record(&mut self, line: &str) {
        let (spacing, text) = Spacing::split(line);
        self.task.print_line(spacing, text_codes(text));
    }
}

impl Host for Library<'_> {
    type Abort = Unfinished;

    const MACHINE: &'static dyn Arithmetic = &Ibm7030;
    const LONGEST_LINE: usize = PRINT_POSITIONS + 1;

    fn word(&self, address: u32) -> Option<u64> {
        self.task
            .program
            .holds(address, 1)
            .then(|| self.task.word(address))
    }

    fn set_word(&mut self, address: u32, word: u64) {
        self.task.set_words(address, &[word]);
    }

    fn charge(&mut self, instructions: usize) {
        let site = &mut *self.task.site;
        let time = Time::from_micros(instructions as u64 * 1_000 / INSTRUCTIONS_PER_MILLISECOND);
        site.processor.wait_until(site.now() + time);
        site.count_words(instructions);
    }

    fn role(&self, unit: i64) -> Role {
        self.task.program.fortran.role(unit)
    }

    fn open(&mut self, unit: i64, purpose: Use) -> Served<Self> {
        match self.device(unit) {
            Device::Tape(iod) => self.open_tape(iod, purpose),
            _ => Ok(()),
        }
    }

    fn read(&mut self, unit: i64) -> Served<Self, Record> {
        match self.device(unit) {
            Device::System(_) => self.read_card(),
            Device::Tape(iod) => self.read_tape(iod),
            Device::Disk => self.on_disk(unit, DiskFile::read).ok_or(Trouble::EndOfFile),
        }
    }

    fn write(&mut self, unit: i64, record: Record) -> Served<Self> {
        match (self.device(unit), record) {
            (Device::System(Role::Printer), Record::Text(line)) => {
                self.print_record(&line);
                self.task.program_record().printed.push(line);
            }
            (Device::System(_), Record::Text(line)) => {
                CARD_CODE
                    .card(&line)
                    .into_iter()
                    .for_each(|card| self.task.punch_card(card));
            }
            (Device::Tape(iod), record) => self.write_tape(iod, Some(record))?,
            (_, record) => self.write_disk(unit, Some(record))?,
        }
        Ok(())
    }

    fn step_back(&mut self, unit: i64) -> Served<Self, Option<Record>> {
        Ok(match self.device(unit) {
            Device::System(_) => {
                self.unread_card();
                None
            }
            Device::Tape(iod) => self.step_tape_back(iod),
            Device::Disk => self.on_disk(unit, DiskFile::step_back),
        })
    }

    fn rewind(&mut self, unit: i64) -> Served<Self> {
        match self.device(unit) {
            Device::Tape(iod) => self.rewind_tape(iod)?,
            _ => self.on_disk(unit, DiskFile::rewind),
        }
        Ok(())
    }

    fn end_file(&mut self, unit: i64) -> Served<Self> {
        match self.device(unit) {
            Device::Tape(iod) => self.write_tape(iod, None),
            _ => self.write_disk(unit, None),
        }
    }

    fn print(&mut self, line: &str) -> Result<(), Unfinished> {
        self.print_record(line);
        Ok(())
    }

    fn tell_operator(&mut self, text: &str) {
        self.task.site.say(text);
    }

    fn warn(&mut self, message: String) {
        self.task.diagnose(Severity::Warning, self.at, message);
    }

    /// The calling sequence leaves no chain to follow.
    fn trace(&self) -> Vec<String> {
        let subprograms = &self.task.program.fortran.subprograms;
        let place = subprograms
            .iter()
            .find(|(_, words)| words.contains(&self.at.word()));
        let name = place.map_or("THE PROGRAM", |(name, _)| name);
        let card = self
            .task
            .job
            .sources
            .card_near(self.at)
            .filter(|_| place.is_some());
        let statement = card.map_or("", |card| &card.text);
        vec![format!("IN {name} AT {}  {}", self.at, statement.trim())]
    }

    fn switch(&self, number: i64) -> Option<bool> {
        let key = u32::try_from(number)
            .ok()
            .filter(|&key| key < BINARY_KEYS)?;
        Some(self.task.site.desk.panel.key(key))
    }
}
