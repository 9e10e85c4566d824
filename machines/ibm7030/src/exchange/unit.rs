//! What is on the far end of a channel, and what all units have in common.

use simrun_peripherals::Time;

use super::control::{CHECK_LIGHT_ON, RESERVED_LIGHT_OFF, RESERVED_LIGHT_ON};
use super::{Console, DiskFile, LinePrinter, Punch, Reader, Tapes};
use crate::word::WORD_BITS;
use crate::{BitString, Indicator, Word};

/// How long a unit takes to change a light or a mode, or to refuse an order.
const RESPONSE: Time = Time::from_micros(80);
/// In the ECC mode eight check bits go before each word.
pub(super) const CHECKED_WORD_BITS: u32 = WORD_BITS + u8::BITS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Reader,
    Punch,
    Printer,
    Console,
    Disk,
    /// A tape control with this many units.
    Tapes(usize),
}

#[derive(Clone, Debug)]
pub enum Unit {
    Reader(Reader),
    Punch(Punch),
    Printer(LinePrinter),
    Console(Console),
    Disk(DiskFile),
    Tapes(Tapes),
}

/// When a unit finishes a block or a control function, and how.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ending {
    pub at: Time,
    pub condition: Condition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Condition {
    Normal,
    EndException,
    DataError,
    Failure,
    /// The order was not one for this unit, or not as it stands.
    Refused,
}

impl Ending {
    pub fn normal(at: Time) -> Self {
        Self {
            at,
            condition: Condition::Normal,
        }
    }

    /// Normal, or with an end exception.
    pub fn excepted_if(exception: bool, at: Time) -> Self {
        let condition = if exception {
            Condition::EndException
        } else {
            Condition::Normal
        };
        Self { at, condition }
    }

    /// With nothing moved.
    pub fn prompt(now: Time, condition: Condition) -> Self {
        Self {
            at: now + RESPONSE,
            condition,
        }
    }

    /// Of a control code that every unit but tape and disk may be given.
    pub fn of_light(now: Time, code: u8) -> Self {
        let is_light = [RESERVED_LIGHT_OFF, RESERVED_LIGHT_ON, CHECK_LIGHT_ON].contains(&code);
        Self::prompt(
            now,
            if is_light {
                Condition::Normal
            } else {
                Condition::Refused
            },
        )
    }
}

impl Unit {
    pub(super) fn new(kind: Kind) -> Self {
        match kind {
            Kind::Reader => Self::Reader(Reader::default()),
            Kind::Punch => Self::Punch(Punch::default()),
            Kind::Printer => Self::Printer(LinePrinter::default()),
            Kind::Console => Self::Console(Console::default()),
            Kind::Disk => Self::Disk(DiskFile::default()),
            Kind::Tapes(units) => Self::Tapes(Tapes::new(units)),
        }
    }

    pub fn is_ready(&self) -> bool {
        match self {
            Self::Reader(reader) => reader.is_ready(),
            Self::Tapes(tapes) => tapes.is_ready(),
            _ => true,
        }
    }

    /// One block. Only a disk, which has no blocks, needs to know how many words are `wanted`.
    pub(super) fn read(&mut self, now: Time, wanted: u32) -> (Vec<Word>, Ending) {
        match self {
            Self::Reader(reader) => reader.read(now),
            Self::Console(console) => console.read(now),
            Self::Disk(disk) => disk.read(now, wanted),
            Self::Tapes(tapes) => tapes.read(now),
            Self::Punch(_) | Self::Printer(_) => {
                (Vec::new(), Ending::prompt(now, Condition::Refused))
            }
        }
    }

    /// Whether the unit itself ends a block after these words.
    pub(super) fn is_full(&self, block: &[Word]) -> bool {
        match self {
            Self::Reader(_) => true,
            Self::Punch(punch) => punch.is_full(block),
            Self::Printer(_) => LinePrinter::is_full(block),
            Self::Console(_) => Console::is_full(block),
            Self::Disk(_) | Self::Tapes(_) => false,
        }
    }

    pub(super) fn write(&mut self, now: Time, block: &[Word]) -> Ending {
        match self {
            Self::Reader(_) => Ending::prompt(now, Condition::Refused),
            Self::Punch(punch) => punch.write(now, block),
            Self::Printer(printer) => printer.write(now, block),
            Self::Console(console) => console.write(now, block),
            Self::Disk(disk) => disk.write(now, block),
            Self::Tapes(tapes) => tapes.write(now, block),
        }
    }

    pub(super) fn control(&mut self, now: Time, code: u8) -> Ending {
        match self {
            Self::Reader(reader) => reader.control(now, code),
            Self::Punch(punch) => punch.control(now, code),
            Self::Printer(_) => Ending::of_light(now, code),
            Self::Console(_) => Console::control(now, code),
            Self::Disk(_) => Ending::prompt(now, Condition::Refused),
            Self::Tapes(tapes) => tapes.control(now, code),
        }
    }

    pub(super) fn locate(&mut self, now: Time, place: u32) -> Result<Ending, Indicator> {
        match self {
            Self::Disk(disk) => disk.locate(now, place),
            Self::Tapes(tapes) => Ok(tapes.locate(now, place)),
            _ => Ok(Ending::prompt(now, Condition::Refused)),
        }
    }

    /// When a rewind will end.
    pub(super) fn next_signal(&self) -> Time {
        match self {
            Self::Tapes(tapes) => tapes.next_signal(),
            _ => Time::NEVER,
        }
    }

    pub(super) fn take_signal(&mut self, now: Time) -> bool {
        match self {
            Self::Tapes(tapes) => tapes.take_signal(now),
            _ => false,
        }
    }
}

/// Words as they are recorded in the ECC mode. The check bits are left zero.
pub(super) fn with_check_bits(words: &[Word]) -> BitString {
    BitString::from_fields(words.iter().copied(), CHECKED_WORD_BITS)
}

pub(super) fn without_check_bits(bits: &BitString, words: u32) -> Vec<Word> {
    (0..words)
        .map(|word| bits.field(word * CHECKED_WORD_BITS + u8::BITS, WORD_BITS))
        .collect()
}
