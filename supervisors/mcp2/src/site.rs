//! The machine room: everything that a run changes except the journal, as one value.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use simrun_b500::character::{self, B_BIT, INVALID, NUMERIC, ZONE};
use simrun_b500::{B500, Instruction, Memory, Unit};
use simrun_peripherals::{Card, Feed, Holes, Printer, Time};
use simrun_supervisor::{Diagnostic, JobId, Severity, Status};

use crate::characters::{codes, number, padded, text, word_of};
use crate::executive::boot::Version;
use crate::executive::calls::Call;
use crate::executive::mix::Mix;
use crate::executive::roll_out::Suspended;
use crate::executive::serial::Serial;
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::library::disk::{DiskSystem, disk_address};
use crate::reels::Rack;
use crate::task::{Stop, Work};

pub const SEGMENT: usize = 240;
/// What the native code of one transfer counts as, so that limits hold for it too.
const INSTRUCTIONS_PER_TRANSFER: u64 = 20;
const INSTRUCTION_TIME: Time = Time::from_micros(100);
const STACKER_CAPACITY: usize = 200_000;
pub const PRINT_POSITIONS: usize = 132;
/// Channels of the carriage tape.
const TOP_OF_PAGE: u8 = 1;
pub const END_OF_PAGE: u8 = 12;

/// An entry on its way to the journal.
#[derive(Clone, Debug)]
pub enum Event {
    Ended(Time, Status, Option<String>),
    Diagnosed(Diagnostic),
    Halted(String),
    /// Lines of a program's own.
    Printed(Vec<String>),
    /// `None` is the processor.
    Used(Option<Unit>, Range<Time>),
}

#[derive(Clone, Debug)]
pub struct Site {
    pub machine: B500,
    pub rack: Rack,
    pub version: Version,
    pub disk_system: DiskSystem,
    /// The Executive keeps two digits of a year; this is the one year that may not be 19xx.
    pub year: u16,
    pub serial: Option<Serial>,
    pub mix: Mix,
    /// Interrupted work, the latest last.
    pub suspended: Vec<Suspended>,
    /// What the Executive must do before a program runs again.
    pub agenda: VecDeque<(JobId, Work)>,
    /// Calls that programs have made.
    pub calls: VecDeque<Call>,
    /// Terminals that are ready, each with the overlay that serves it.
    pub terminals: VecDeque<(u8, &'static str)>,
    /// Object decks that lie in the punch's stacker, where the operator can fetch them.
    pub punched_decks: Vec<Image>,
    pub sources: crate::sources::Sources,
    pub events: Vec<(JobId, Event)>,
    /// When the function in hand first and last used each unit.
    pub units_used: BTreeMap<Unit, Range<Time>>,
}

pub fn card_image(card: &Card) -> Image {
    let code = |holes: Holes| character::from_punches(holes.bits()).unwrap_or(INVALID);
    Image::new(&card.columns.map(code), card.origin.clone())
}

impl Site {
    pub fn now(&self) -> Time {
        self.machine.now
    }

    /// Does a program's work, and enters in the journal what that prints.
    pub fn printing_for<T>(&mut self, job: JobId, work: impl FnOnce(&mut Self) -> T) -> T {
        self.machine
            .units
            .printers
            .iter_mut()
            .for_each(Printer::begin_copying);
        let result = work(self);
        let printers = self.machine.units.printers.iter_mut();
        let lines = Vec::from_iter(printers.flat_map(Printer::end_copying));
        if !lines.is_empty() {
            self.events.push((job, Event::Printed(lines)));
        }
        result
    }

    pub fn core(&self) -> &[u8] {
        self.machine.memory.characters()
    }

    pub fn programs_in_core(&self) -> Vec<(JobId, Range<usize>)> {
        let serial = self.serial.iter();
        let serial = serial.map(|serial| (serial.job, serial.floor..self.core().len()));
        let members = self.mix.members.iter();
        serial
            .chain(members.map(|member| (member.job, member.area())))
            .collect()
    }

    pub fn core_mut(&mut self) -> &mut [u8] {
        self.machine.memory.characters_mut()
    }

    pub fn text_at(&self, field: Range<usize>) -> String {
        text(&self.core()[field])
    }

    pub fn number_at(&self, field: Range<usize>) -> Option<u64> {
        number(&self.core()[field])
    }

    /// Fills a field of low core.
    pub fn store(&mut self, field: Range<usize>, contents: &str) {
        let characters = padded(&codes(contents), field.len());
        self.core_mut()[field].copy_from_slice(&characters);
    }

    /// Stores as much as core has room for.
    pub fn store_from(&mut self, start: usize, characters: &[u8]) {
        for (cell, &code) in self.core_mut().iter_mut().skip(start).zip(characters) {
            *cell = code;
        }
    }

    /// Blank where it lies outside core.
    pub fn fetch(&self, start: usize, length: usize) -> Vec<u8> {
        padded(self.core().get(start..).unwrap_or_default(), length)
    }

    pub fn is_busy(&self) -> bool {
        self.serial.is_some() || !self.mix.members.is_empty() || !self.suspended.is_empty()
    }

    pub fn charge(&mut self, instructions: u64) {
        self.machine.instructions += instructions;
        self.machine.now += INSTRUCTION_TIME * instructions;
    }

    /// A function does not overlap its own transfers.
    pub fn wait_for(&mut self, unit: Unit) {
        let start = self.now();
        self.machine.now = start.max(self.machine.units.free_at(unit));
        self.units_used.entry(unit).or_insert(start..start).end = self.machine.now;
        self.machine.instructions += INSTRUCTIONS_PER_TRANSFER;
    }

    pub fn say(&mut self, message: &str) {
        self.machine.now = self.machine.units.spo.type_out(self.now(), message);
    }

    /// Takes a line from the operator's hands onto the paper.
    pub fn echo(&mut self, line: &str) {
        self.machine.units.spo.key_in(line);
        while let Some((_, done)) = self.machine.units.spo.read_line(self.now()) {
            self.machine.now = done;
        }
    }

    pub fn end_job(&mut self, job: JobId, status: Status, reason: Option<&str>) {
        let event = Event::Ended(self.now(), status, reason.map(str::to_owned));
        self.events.push((job, event));
    }

    pub fn diagnose(&mut self, job: JobId, diagnostic: Diagnostic) {
        self.events.push((job, Event::Diagnosed(diagnostic)));
    }

    /// The next card in reader 1. The End of File key shows as the end-of-file card.
    pub fn peek_card(&self, ahead: usize) -> Option<Image> {
        Some(match self.machine.units.readers[0].waiting().get(ahead)? {
            Feed::Card(card) => card_image(card),
            Feed::EndOfFile => Image::of(crate::image::END_OF_FILE),
        })
    }

    pub fn read_card_if(&mut self, is_wanted: impl Fn(&Image) -> bool) -> Option<Image> {
        let image = self.peek_card(0).filter(is_wanted)?;
        self.machine.units.readers[0].read(self.machine.now);
        self.wait_for(Unit::Reader(1));
        Some(image)
    }

    pub fn punch(&mut self, image: &Image) -> Result<(), Stop> {
        if self.machine.units.punch.cards().len() >= STACKER_CAPACITY {
            return Err(Stop::plain(
                message!(PUNCH_NOT_READY),
                "the punch has run out of cards",
            ));
        }
        let holes = |column: usize| Holes::from_bits(character::punches(image.codes()[column]));
        let card = Card::new(std::array::from_fn(holes));
        self.machine.units.punch.punch(self.machine.now, card);
        self.wait_for(Unit::Punch);
        Ok(())
    }

    pub fn new_page(&mut self, printer: u8) {
        self.machine.units.printers[usize::from(printer) - 1].skip(self.machine.now, TOP_OF_PAGE);
    }

    /// Gives printer 1 the operation, M and N of a back-up record. `None` if they are no print order.
    pub fn print_as_ordered(&mut self, order: &[u8], line: &[u8]) -> Option<()> {
        let mut word = word_of(order);
        word[1] &= !B_BIT;
        let instruction = Instruction::new(word);
        matches!(text(&order[..1]).as_str(), "A" | "B").then_some(())?;
        let mut buffer = Memory::new(PRINT_POSITIONS);
        buffer
            .characters_mut()
            .copy_from_slice(&padded(line, PRINT_POSITIONS));
        let now = self.now();
        self.machine
            .units
            .perform(instruction, &mut buffer, now)
            .ok()?;
        self.wait_for(Unit::Printer(1));
        Some(())
    }

    pub fn disk_segments(&self) -> u64 {
        self.machine.units.disk.disk.sector_count()
    }

    pub fn read_disk(&mut self, first: u64, segments: u64) -> Result<Vec<u8>, Stop> {
        if segments == 0 {
            return Ok(Vec::new());
        }
        let read = self
            .machine
            .units
            .disk
            .read(self.machine.now, first, segments);
        let (mut data, _) = read.map_err(|missing| self.beyond_disk(missing.0))?;
        data.iter_mut().for_each(|byte| *byte &= ZONE | NUMERIC);
        self.machine.instructions += segments * INSTRUCTIONS_PER_TRANSFER;
        self.wait_for(Unit::Disk);
        Ok(data)
    }

    /// Writes all or nothing.
    pub fn write_disk(&mut self, first: u64, data: &[u8]) -> Result<(), Stop> {
        if data.is_empty() {
            return Ok(());
        }
        let written = self.machine.units.disk.write(self.machine.now, first, data);
        written.map_err(|missing| self.beyond_disk(missing.0))?;
        self.machine.instructions += data.len() as u64;
        self.wait_for(Unit::Disk);
        Ok(())
    }

    fn beyond_disk(&self, segment: u64) -> Stop {
        let (segment, last) = (
            disk_address(segment),
            disk_address(self.disk_segments().saturating_sub(1)),
        );
        let problem = format!("there is no segment {segment}: the disk ends at {last}");
        Stop::refused(abort!(DSK_RD_ER), Diagnostic::new(Severity::Error, problem))
    }
}
