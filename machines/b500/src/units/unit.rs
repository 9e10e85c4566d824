//! The names of the units, and which one an instruction addresses.

use std::fmt;

use super::{PRINTERS, READERS, Refusal, TAPES};
use crate::Instruction;
use crate::character::B_BIT;
use crate::instruction::Operation;

/// Numbers count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    Reader(u8),
    Punch,
    Printer(u8),
    Tape(u8),
    Disk,
    Spo,
    PaperReader(u8),
    PaperPunch,
    Lister,
    Sorter,
    Terminal,
}

impl Unit {
    /// A unit that takes a reel or can be loaded from, by the name that `Display` gives it.
    pub fn parse(name: &str) -> Option<Self> {
        let readers = (1..=READERS as u8)
            .flat_map(|number| [Self::Reader(number), Self::PaperReader(number)]);
        let tapes = (1..=TAPES as u8).map(Self::Tape);
        let mut units = readers.chain(tapes).chain([Self::Disk, Self::PaperPunch]);
        units.find(|unit| unit.to_string().eq_ignore_ascii_case(name))
    }

    pub fn addressed_by(instruction: Instruction) -> Result<Self, Refusal> {
        use Operation::*;
        let numbered = |count: usize| {
            let number = instruction.number();
            let exists = (1..=count).contains(&usize::from(number));
            exists.then_some(number).ok_or(Refusal::Invalid)
        };
        Ok(match instruction.operation().ok_or(Refusal::Invalid)? {
            TestReader | ReadCard | ReadCardUnlessBusy | ReadBinaryCard => {
                Self::Reader(numbered(READERS)?)
            }
            TestPunch | PunchCard | PunchBinaryCard => Self::Punch,
            TestPrinter => Self::Printer(numbered(PRINTERS)?),
            Print | Skip => Self::Printer(1 + u8::from(instruction.m() & B_BIT != 0)),
            TestTapeRead | TestTapeWrite | ReadTape | WriteTape | EraseTape | BackspaceTape
            | RewindTape | WriteMemory | WriteBinaryTape | ReadBinaryTape => {
                Self::Tape(numbered(TAPES)?)
            }
            WriteDisk | ReadDisk | CheckDisk | TestDisk => Self::Disk,
            TestSpo | Type | ReadSpo => Self::Spo,
            TestPaperReader | ReadPaperTape | SpacePaperTape | BackspacePaperTape
            | RewindPaperTape => Self::PaperReader(numbered(READERS)?),
            TestPaperPunch | PunchPaperTape => Self::PaperPunch,
            TestLister | Lister => Self::Lister,
            Sorter => Self::Sorter,
            PollTerminals | Terminal => Self::Terminal,
            _ => return Err(Refusal::Invalid),
        })
    }

    /// What the unit needs when it is not ready, with the flag that supplies it.
    pub fn need(self) -> String {
        match self {
            Self::Reader(number) => format!(
                "card reader {number} is empty; decks named on the command line go in reader 1"
            ),
            Self::Tape(_) | Self::PaperReader(_) | Self::PaperPunch => {
                format!(
                    "{self} is not ready; --tape {self}=FILE mounts a reel to read, and --write-tape {self}=FILE one to write"
                )
            }
            Self::Spo => "the program is waiting for the SPO; --type TEXT types on it".to_owned(),
            Self::Lister => "the tape lister is not ready, for none is provided".to_owned(),
            Self::Sorter => "the cheque sorter is not ready, for none is provided".to_owned(),
            Self::Terminal => "no data communications terminal is provided".to_owned(),
            Self::Punch => "the card punch has run out of cards".to_owned(),
            Self::Printer(_) | Self::Disk => format!("{self} is not ready"),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Reader(number) => write!(formatter, "CR{number}"),
            Self::Printer(number) => write!(formatter, "LP{number}"),
            Self::Tape(number) => write!(formatter, "MT{number}"),
            Self::PaperReader(number) => write!(formatter, "PTR{number}"),
            Self::Punch => formatter.write_str("CP"),
            Self::Disk => formatter.write_str("DISK"),
            Self::Spo => formatter.write_str("SPO"),
            Self::PaperPunch => formatter.write_str("PTP"),
            Self::Lister => formatter.write_str("LISTER"),
            Self::Sorter => formatter.write_str("SORTER"),
            Self::Terminal => formatter.write_str("TERMINAL"),
        }
    }
}
