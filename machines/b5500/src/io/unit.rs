//! The names and numbers of the units (handbook, "Unit designation").

use std::fmt;

/// A peripheral unit. Units of a kind are numbered from 0, which is the one lettered A.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    Tape(u8),
    Drum(u8),
    Disk,
    Printer(u8),
    Punch,
    Reader(u8),
    Spo,
}

const TAPE_LETTERS: &[u8; 16] = b"ABCDEFHJKLMNPRST";

impl Unit {
    pub const MTA: Unit = Unit::Tape(0);
    pub const DRA: Unit = Unit::Drum(0);
    pub const DRB: Unit = Unit::Drum(1);
    pub const DKA: Unit = Unit::Disk;
    pub const LPA: Unit = Unit::Printer(0);
    pub const LPB: Unit = Unit::Printer(1);
    pub const CPA: Unit = Unit::Punch;
    pub const CRA: Unit = Unit::Reader(0);
    pub const CRB: Unit = Unit::Reader(1);
    pub const SPO: Unit = Unit::Spo;

    pub fn all() -> impl Iterator<Item = Unit> {
        let others = [
            Unit::DRA,
            Unit::DRB,
            Unit::DKA,
            Unit::LPA,
            Unit::LPB,
            Unit::CPA,
            Unit::CRA,
            Unit::CRB,
            Unit::SPO,
        ];
        (0..16).map(Unit::Tape).chain(others)
    }

    /// The unit that the operator calls `mnemonic`, in either case.
    pub fn from_mnemonic(mnemonic: &str) -> Option<Unit> {
        Unit::all().find(|unit| unit.to_string().eq_ignore_ascii_case(mnemonic))
    }

    /// The number in an I/O descriptor. The punch shares one with the first reader.
    pub const fn designate(self) -> u8 {
        match self {
            Unit::Tape(number) => 2 * (number % 16) + 1,
            Unit::Drum(0) => 4,
            Unit::Drum(_) => 8,
            Unit::Disk => 6,
            Unit::Printer(0) => 22,
            Unit::Printer(_) => 26,
            Unit::Punch | Unit::Reader(0) => 10,
            Unit::Reader(_) => 14,
            Unit::Spo => 30,
        }
    }

    pub(super) fn from_designate(designate: u8, reading: bool) -> Option<Unit> {
        Unit::all().find(|unit| {
            unit.designate() == designate
                && match unit {
                    Unit::Reader(_) => reading,
                    Unit::Punch | Unit::Printer(_) => !reading,
                    _ => true,
                }
        })
    }

    /// The unit's bit in the word that TUS gives, counted from 0 on the right.
    pub(super) const fn ready_bit(self) -> u8 {
        match self {
            Unit::Tape(number) => number,
            Unit::Drum(number) => 16 + number,
            Unit::Disk => 18,
            Unit::Printer(number) => 20 + number,
            Unit::Punch => 22,
            Unit::Reader(number) => 23 + number,
            Unit::Spo => 25,
        }
    }
}

/// The mnemonic: CRA, LPA, MTA and so on.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, number) = match *self {
            Unit::Tape(number) => ("MT", number),
            Unit::Drum(number) => ("DR", number),
            Unit::Disk => ("DK", 0),
            Unit::Printer(number) => ("LP", number),
            Unit::Punch => ("CP", 0),
            Unit::Reader(number) => ("CR", number),
            Unit::Spo => return f.write_str("SPO"),
        };
        write!(
            f,
            "{kind}{}",
            char::from(TAPE_LETTERS[usize::from(number % 16)])
        )
    }
}
