//! The units, and what an input or output instruction does with them.
//!
//! Readers, punches and printers have buffers, and the disk has its own control: the processor
//! waits only until such a unit is free, and then goes on beside it. Magnetic tape, paper tape
//! readers and the SPO hold the processor until they have finished, except in a rewind.

mod disk;
mod tape;
mod unit;
mod unit_record;

use simrun_peripherals::{
    CardPunch, CardReader, CarriageTape, Disk, DiskDrive, DiskSpeed, PaperTapeDrive, Printer,
    PrinterSpeed, Reel, TapeDrive, TapeSpeed, Time, Typewriter,
};
pub use unit::Unit;

use crate::instruction::{Field, Operation};
use crate::{Instruction, Memory, OutsideCore};

const READERS: usize = 2;
const PRINTERS: usize = 2;
const TAPES: usize = 6;

const READER_CARDS_PER_MINUTE: u64 = 800;
const PUNCH_CARDS_PER_MINUTE: u64 = 300;
/// The cards, or paper tape for as many, after which a punch runs out. It stops a runaway program.
const PUNCH_SUPPLY: usize = 200_000;
const SPO_CHARACTERS_PER_SECOND: u64 = 10;
const PAPER_READER_FRAMES_PER_SECOND: u64 = 1000;
const PAPER_PUNCH_FRAMES_PER_SECOND: u64 = 100;
const PRINTER: PrinterSpeed = PrinterSpeed {
    lines_per_minute: 700,
    skipped_lines_per_second: 150,
};
const TAPE: TapeSpeed = TapeSpeed {
    inches_per_second: 90,
    rewind_inches_per_second: 320,
    frames_per_inch: 556,
};
const DISK: DiskSpeed = DiskSpeed {
    revolutions_per_minute: 1500,
    sectors_per_track: 16,
    seek: Time::ZERO,
};
const SEGMENT_SIZES: [usize; 3] = [96, 240, 480];
const USUAL_SEGMENT: usize = 240;
/// Five storage modules.
const DISK_SEGMENTS: u64 = 200_000;

/// The address field by which an instruction leaves, if any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Next,
    A,
    B,
    C,
}

impl Exit {
    pub fn field(self) -> Option<Field> {
        match self {
            Self::Next => None,
            Self::A => Some(Field::A),
            Self::B => Some(Field::B),
            Self::C => Some(Field::C),
        }
    }

    /// This exit if the condition holds, and else the next instruction.
    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::Next }
    }

    fn at(self, resume: Time) -> Performed {
        Ok(Completion { exit: self, resume })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Completion {
    pub exit: Exit,
    /// When the processor may go on. The unit may be busy for longer.
    pub resume: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("{0} is not ready")]
    NotReady(Unit),
    #[error("the word is not an instruction to any unit")]
    Invalid,
    #[error(transparent)]
    OutsideCore(#[from] OutsideCore),
}

type Performed = Result<Completion, Refusal>;

/// An instruction on its way to a unit.
struct Order<'a> {
    instruction: Instruction,
    operation: Operation,
    unit: Unit,
    memory: &'a mut Memory,
    now: Time,
}

#[derive(Clone, Debug)]
pub struct Units {
    pub readers: [CardReader; READERS],
    pub punch: CardPunch,
    pub printers: [Printer; PRINTERS],
    pub tapes: [TapeDrive; TAPES],
    /// A segment holds internal code, and its number is its seven-digit address.
    pub disk: DiskDrive,
    pub spo: Typewriter,
    pub paper_readers: [PaperTapeDrive; READERS],
    pub paper_punch: PaperTapeDrive,
    /// The latest disk order named a segment that does not exist.
    disk_failed: bool,
}

impl Default for Units {
    fn default() -> Self {
        use std::array::from_fn;
        Self {
            readers: from_fn(|_| CardReader::new(READER_CARDS_PER_MINUTE)),
            punch: CardPunch::new(PUNCH_CARDS_PER_MINUTE),
            printers: from_fn(|_| Printer::new(PRINTER, CarriageTape::STANDARD)),
            tapes: from_fn(|_| TapeDrive::new(TAPE)),
            disk: DiskDrive::new(DISK, Disk::new(USUAL_SEGMENT, DISK_SEGMENTS)),
            spo: Typewriter::new(SPO_CHARACTERS_PER_SECOND),
            paper_readers: from_fn(|_| PaperTapeDrive::new(PAPER_READER_FRAMES_PER_SECOND)),
            paper_punch: PaperTapeDrive::new(PAPER_PUNCH_FRAMES_PER_SECOND),
            disk_failed: false,
        }
    }
}

impl Units {
    /// Carries out any input, output or interrogate instruction.
    pub fn perform(
        &mut self,
        instruction: Instruction,
        memory: &mut Memory,
        now: Time,
    ) -> Performed {
        use Operation::*;
        let operation = instruction.operation().ok_or(Refusal::Invalid)?;
        let unit = Unit::addressed_by(instruction)?;
        let order = Order {
            instruction,
            operation,
            unit,
            memory,
            now,
        };
        match (operation, unit) {
            (
                TestReader | TestPaperReader | TestPunch | TestPaperPunch | TestPrinter
                | TestLister | TestTapeRead | TestTapeWrite,
                _,
            ) => self.interrogate(&order).at(now),
            (PollTerminals, _) => Exit::Next.at(now),
            (_, Unit::Reader(number)) => {
                unit_record::read_card(&mut self.readers[index(number)], order)
            }
            (_, Unit::Punch) => unit_record::punch_card(&mut self.punch, &order),
            (_, Unit::Printer(number)) => {
                unit_record::print(&mut self.printers[index(number)], &order)
            }
            (_, Unit::Spo) => unit_record::operate_spo(&mut self.spo, order),
            (_, Unit::Tape(number)) => tape::operate(&mut self.tapes[index(number)], order),
            (_, Unit::PaperReader(number)) => {
                tape::read_paper(&mut self.paper_readers[index(number)], order)
            }
            (_, Unit::PaperPunch) => tape::punch_paper(&mut self.paper_punch, &order),
            (_, Unit::Disk) => self.operate_disk(order),
            (_, Unit::Lister | Unit::Sorter | Unit::Terminal) => Err(Refusal::NotReady(unit)),
        }
    }

    pub fn is_ready(&self, unit: Unit) -> bool {
        match unit {
            Unit::Reader(number) => self
                .readers
                .get(index(number))
                .is_some_and(CardReader::is_ready),
            Unit::Tape(_) | Unit::PaperReader(_) | Unit::PaperPunch => self.reel(unit).is_some(),
            Unit::Punch | Unit::Printer(_) | Unit::Disk | Unit::Spo => true,
            Unit::Lister | Unit::Sorter | Unit::Terminal => false,
        }
    }

    pub fn free_at(&self, unit: Unit) -> Time {
        let time = match unit {
            Unit::Reader(number) => self.readers.get(index(number)).map(CardReader::free_at),
            Unit::Printer(number) => self.printers.get(index(number)).map(Printer::free_at),
            Unit::Tape(number) => self.tapes.get(index(number)).map(TapeDrive::free_at),
            Unit::PaperReader(number) => self
                .paper_readers
                .get(index(number))
                .map(PaperTapeDrive::free_at),
            Unit::Punch => Some(self.punch.free_at()),
            Unit::Disk => Some(self.disk.free_at()),
            Unit::Spo => Some(self.spo.free_at()),
            Unit::PaperPunch => Some(self.paper_punch.free_at()),
            Unit::Lister | Unit::Sorter | Unit::Terminal => None,
        };
        time.unwrap_or(Time::ZERO)
    }

    /// The magnetic or paper tape on a unit.
    pub fn reel(&self, unit: Unit) -> Option<&Reel> {
        match unit {
            Unit::Tape(number) => self.tapes.get(index(number))?.reel(),
            Unit::PaperReader(number) => self.paper_readers.get(index(number))?.reel(),
            Unit::PaperPunch => self.paper_punch.reel(),
            _ => None,
        }
    }

    /// Every reel that is mounted.
    pub fn reels(&self) -> impl Iterator<Item = &Reel> {
        let paper = self.paper_readers.iter().chain([&self.paper_punch]);
        let magnetic = self.tapes.iter().filter_map(TapeDrive::reel);
        magnetic.chain(paper.filter_map(PaperTapeDrive::reel))
    }

    /// Pages begun, on both printers.
    pub fn pages(&self) -> usize {
        self.printers.iter().map(Printer::pages).sum()
    }

    pub(crate) fn accepts(disk: &Disk) -> bool {
        SEGMENT_SIZES.contains(&disk.sector_size())
    }

    fn interrogate(&self, order: &Order) -> Exit {
        let lacks_ring = order.operation == Operation::TestTapeWrite
            && self.reel(order.unit).is_some_and(|reel| !reel.ring);
        if self.free_at(order.unit) > order.now {
            Exit::A
        } else {
            Exit::B.when(lacks_ring || !self.is_ready(order.unit))
        }
    }
}

/// Where a numbered unit lies in its array.
pub(crate) fn index(number: u8) -> usize {
    usize::from(number).wrapping_sub(1)
}
