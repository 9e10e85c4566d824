//! An activity's files: its peripheral assignment table, and the media behind it.
//!
//! `device` moves one block, for GEINOS and for native programs alike. `record` and `stream` keep
//! logical records in those blocks, and `saved` keeps programs in them.

pub mod device;
pub mod mass;
pub mod perforated;
pub mod record;
mod reposition;
pub mod saved;
pub mod stream;
pub mod tape;
mod tape_commands;
mod unit_record;

pub use self::tape_commands::DECIMAL_ZERO;

use std::fmt;

use simrun_ge635::{Word, character};
use simrun_peripherals::Time;

use self::mass::MassFile;
use self::stream::Cursor;

/// The size of an activity's peripheral assignment table.
pub const MOST_FILES: usize = 60;

/// Two characters, as they lie in bits 24 to 35 of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileCode(u32);

impl FileCode {
    pub const OBJECT: Self = Self::system(0o22);
    pub const PUNCHED_OBJECT: Self = Self::system(0o23);
    pub const GMAP_SOURCE: Self = Self::system(0o27);
    pub const LINKS: Self = Self::system(0o30);
    pub const INPUT: Self = Self::system(0o31);
    pub const COMPRESSED: Self = Self::system(0o42);
    pub const LIBRARY: Self = Self::system(0o43);
    pub const PRINT: Self = Self::system(0o47);
    pub const LOADER: Self = Self::system(0o51);
    pub const FORTRAN_SOURCE: Self = Self::system(0o62);
    pub const TYPEWRITER: Self = Self::system(0o63);
    pub const DIRECTIVES: Self = Self::system(0o64);
    pub const ALTERS: Self = Self::system(0o21);

    /// A letter and an asterisk.
    const fn system(letter: u32) -> Self {
        Self(letter << 6 | 0o54)
    }

    pub fn read(text: &str) -> Option<Self> {
        let codes: Vec<u8> = text.chars().map(character::code).collect::<Option<_>>()?;
        match codes[..] {
            [0, 0] => None,
            [first, second] => Some(Self(u32::from(first) << 6 | u32::from(second))),
            _ => None,
        }
    }

    pub fn of(word: Word) -> Self {
        Self(word.field(24, 12) as u32)
    }

    pub fn bits(self) -> u32 {
        self.0
    }

    pub fn plus(self, step: u32) -> Self {
        Self::of(Word::from_halves(0, self.0 + step))
    }
}

impl fmt::Display for FileCode {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let glyphs = [self.0 >> 6, self.0 & 0o77].map(|code| character::glyph(code as u8));
        formatter.pad(&String::from_iter(glyphs))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disposition {
    Save,
    /// Saves a tape without its write ring.
    Continue,
    Dismount,
    Release,
}

impl Disposition {
    pub fn of_letter(letter: char) -> Option<Self> {
        let all = [Self::Save, Self::Continue, Self::Dismount, Self::Release];
        all.into_iter()
            .find(|disposition| disposition.letter() == letter)
    }

    pub fn letter(self) -> char {
        match self {
            Self::Save => 'S',
            Self::Continue => 'C',
            Self::Dismount => 'D',
            Self::Release => 'R',
        }
    }

    pub fn keeps(self) -> bool {
        matches!(self, Self::Save | Self::Continue)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Dispositions {
    pub normal: Disposition,
    pub aborted: Disposition,
}

impl Dispositions {
    pub fn both(disposition: Disposition) -> Self {
        Self {
            normal: disposition,
            aborted: disposition,
        }
    }
}

/// A unit that a program may have to itself, or in the typewriter's case share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Reader,
    Punch,
    Printer,
    Typewriter,
    /// For perforated tape.
    RollReader,
    RollPunch,
}

impl Unit {
    pub const ALL: [Self; 6] = [
        Self::Reader,
        Self::Punch,
        Self::Printer,
        Self::Typewriter,
        Self::RollReader,
        Self::RollPunch,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Reader => "CR1",
            Self::Punch => "PUA",
            Self::Printer => "PRA",
            Self::Typewriter => "TY1",
            Self::RollReader => "PTR",
            Self::RollPunch => "PTP",
        }
    }
}

#[derive(Clone, Debug)]
pub enum Medium {
    Mass(MassFile),
    /// The handler in use, and the one that GEFILS switches to.
    Tape(usize, Option<usize>),
    Unit(Unit),
    Sysout,
}

/// Where a device is on the input/output controller.
#[derive(Clone, Copy, Debug)]
pub struct Address {
    pub channel: usize,
    pub device: usize,
}

impl Address {
    pub const CHANNELS: usize = 16;

    pub fn of_handler(handler: usize) -> Self {
        // Neighbours are on different channels, so allocation in order spreads the load.
        Self {
            channel: 2 + handler % 2,
            device: 1 + handler / 2,
        }
    }

    /// As GEFADD gives it in bits 6 to 17.
    pub fn bits(self) -> u32 {
        (self.device << 6 | self.channel) as u32
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "0-{:02}-{:02}", self.channel, self.device)
    }
}

impl Medium {
    pub fn address(&self) -> Option<Address> {
        let channel = match self {
            Self::Mass(file) => file.store as usize,
            Self::Tape(handler, _) => return Some(Address::of_handler(*handler)),
            Self::Unit(unit) => 8 + *unit as usize,
            Self::Sysout => return None,
        };
        Some(Address { channel, device: 1 })
    }
}

/// What the execution report tells of a file.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    pub busy: Time,
    pub connects: u32,
    pub errors: u32,
    pub first_position: String,
    pub first_size: String,
}

#[derive(Clone, Debug)]
pub struct File {
    /// Two cards with one logical unit give a file two codes.
    pub codes: Vec<FileCode>,
    pub logical_unit: Option<String>,
    pub dispositions: Dispositions,
    pub medium: Medium,
    pub reel_sequence: u32,
    pub cursor: Cursor,
    pub usage: Usage,
    /// After GESPEC, the next request waits for the operator to ready the unit.
    pub awaits_special: bool,
}

impl File {
    pub fn new(code: FileCode, medium: Medium) -> Self {
        Self {
            codes: vec![code],
            logical_unit: None,
            dispositions: Dispositions::both(Disposition::Release),
            medium,
            reel_sequence: 1,
            cursor: Cursor::default(),
            usage: Usage::default(),
            awaits_special: false,
        }
    }

    pub fn code(&self) -> FileCode {
        self.codes[0]
    }

    pub fn disposition(&self, has_aborted: bool) -> Disposition {
        if has_aborted {
            self.dispositions.aborted
        } else {
            self.dispositions.normal
        }
    }

    pub fn mass(&self) -> Option<&MassFile> {
        match &self.medium {
            Medium::Mass(file) => Some(file),
            _ => None,
        }
    }

    pub fn handlers(&self) -> Vec<usize> {
        match self.medium {
            Medium::Tape(first, second) => [first].into_iter().chain(second).collect(),
            _ => Vec::new(),
        }
    }
}
