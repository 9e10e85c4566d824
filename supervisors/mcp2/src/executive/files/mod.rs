//! A relocatable program's files, and the I/O control segments that describe them.

mod services;

use std::ops::Range;

use simrun_b500::Unit;
use simrun_peripherals::Printer;

use super::admission::{PRINTERS, PUNCH, READERS, TAPES};
use crate::characters::BLANK;
use crate::reels::BACK_UP;

/// The fields of an I/O control segment (section 2), counted from 0.
pub mod segment {
    use std::ops::Range;

    /// Its place behind the file's address.
    pub const OFFSET: usize = 30;
    pub const LENGTH: usize = 42;
    pub const ERROR: usize = 0;
    pub const END: usize = 3;
    pub const UNIT: usize = 9;
    pub const BACK_UP_CODE: usize = 10;
    pub const DISK_SEGMENT_SIZE: Range<usize> = 12..15;
    pub const INTERROGATE: usize = 15;
    pub const INSTRUCTION: usize = 21;
    pub const RETURN: usize = 39;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Reader,
    PaperReader,
    Punch,
    PaperPunch,
    Printer,
    /// A printer file that goes to tape.
    BackUp,
    TapeInput,
    TapeOutput,
    Disk,
}

impl Kind {
    fn of(code: &str) -> Option<Self> {
        Some(match code {
            "#0" => Self::Reader,
            "F1" | "F2" => Self::PaperReader,
            "@0" | "@1" | "@2" => Self::Punch,
            "E2" => Self::PaperPunch,
            "A0" | "A+" => Self::Printer,
            "P0" | "P+" => Self::BackUp,
            "D1" => Self::TapeInput,
            "D2" => Self::TapeOutput,
            "K0" | "K2" => Self::Disk,
            _ => return None,
        })
    }

    fn places(self) -> Range<usize> {
        match self {
            Self::Reader | Self::PaperReader => READERS,
            Self::Punch | Self::PaperPunch => PUNCH,
            Self::Printer => PRINTERS,
            Self::BackUp | Self::TapeInput | Self::TapeOutput => TAPES,
            Self::Disk => 0..0,
        }
    }

    /// The unit at a place of an I/O table, if it is one of this kind.
    fn unit(self, place: usize, entry: u8) -> Option<Unit> {
        let number = (place - self.places().start + 1) as u8;
        let is_paper = entry >= 10;
        match self {
            _ if entry == BLANK => None,
            Self::Reader => (!is_paper).then_some(Unit::Reader(number)),
            Self::PaperReader => is_paper.then_some(Unit::PaperReader(number)),
            Self::Punch => (!is_paper).then_some(Unit::Punch),
            Self::PaperPunch => is_paper.then_some(Unit::PaperPunch),
            Self::Printer => Some(Unit::Printer(number)),
            Self::Disk => Some(Unit::Disk),
            Self::BackUp | Self::TapeInput | Self::TapeOutput => Some(Unit::Tape(number)),
        }
    }

    fn interrogate(self) -> &'static str {
        match self {
            Self::Reader => "ICR",
            Self::PaperReader => "IPR",
            Self::Punch => "ICP",
            Self::PaperPunch => "IPP",
            Self::Printer => "ILP",
            Self::TapeInput => "IMR",
            Self::BackUp | Self::TapeOutput => "IMW",
            Self::Disk => "DFI",
        }
    }

    pub fn writes_tape(self) -> bool {
        matches!(self, Self::BackUp | Self::TapeOutput)
    }
}

/// How far a tape file has got with its reel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReelState {
    Unchecked,
    /// The operator has been asked, so whatever is mounted next is right.
    Asked,
    Mounted,
    /// It has been written to its end.
    Full,
}

#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    pub code: String,
    pub kind: Kind,
    segment: usize,
    /// The place in the I/O table that it has, or last had.
    place: Option<usize>,
    pub open_on: Option<Unit>,
    pub reel: ReelState,
    /// A tape output file gets no tape mark once the program has moved it back.
    pub is_writing: bool,
    /// Follows the carriage for a file on back-up tape, so that it sees the ends of its pages.
    pub carriage: Option<Printer>,
}

impl File {
    /// The unit as position 10 of the segment holds it.
    pub fn unit_digit(&self) -> Option<u8> {
        Some(match self.open_on? {
            Unit::Reader(number) | Unit::PaperReader(number) => number,
            Unit::Printer(number) | Unit::Tape(number) => number,
            _ => 0,
        })
    }

    /// The operation, M and N that messages show.
    pub fn order(&self) -> String {
        let code = if self.kind == Kind::BackUp {
            "D2"
        } else {
            &self.code
        };
        format!("{code}{}", self.unit_digit().unwrap_or(0))
    }

    pub fn role(&self) -> &str {
        if self.kind == Kind::BackUp {
            BACK_UP
        } else {
            &self.name
        }
    }
}
