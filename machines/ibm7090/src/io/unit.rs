//! The addresses and names of units.

use std::fmt;

use simrun_peripherals::Parity;

pub const CHANNELS: usize = 8;
pub const TAPES_PER_CHANNEL: u8 = 10;

const UNIT_MASK: u16 = 0o777;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TapeUnit {
    pub channel: u8,
    /// From 1 to 10, which the dial shows as 0.
    pub number: u8,
}

impl TapeUnit {
    /// From a name such as `A1` or `B0`.
    pub fn named(name: &str) -> Option<Self> {
        let (letter, number) = match *name.as_bytes() {
            [letter, b'0'] | [letter, b'1', b'0'] => (letter, TAPES_PER_CHANNEL),
            [letter, digit @ b'1'..=b'9'] => (letter, digit - b'0'),
            _ => return None,
        };
        let channel = letter.to_ascii_uppercase().checked_sub(b'A')?;
        (usize::from(channel) < CHANNELS).then_some(Self { channel, number })
    }
}

impl fmt::Display for TapeUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let letter = char::from(b'A' + self.channel);
        write!(formatter, "{letter}{}", self.number % TAPES_PER_CHANNEL)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// Even parity is BCD mode.
    Tape(TapeUnit, Parity),
    Reader,
    Punch,
    Printer,
    /// The printer, printing a 1 for each bit of two words.
    BinaryPrinter,
}

impl Unit {
    pub fn name(self) -> String {
        match self {
            Self::Tape(tape, _) => format!("tape {tape}"),
            Self::Reader => "the reader".to_owned(),
            Self::Punch => "the punch".to_owned(),
            Self::Printer | Self::BinaryPrinter => "the printer".to_owned(),
        }
    }

    /// The unit that a select addresses. Only channel A has card machines.
    pub fn at(channel: u8, address: u16) -> Option<Self> {
        let number = (address & 0o17) as u8;
        let tape = TapeUnit { channel, number };
        match (channel, address & UNIT_MASK) {
            (_, 0o201..=0o212) => Some(Self::Tape(tape, Parity::Even)),
            (_, 0o221..=0o232) => Some(Self::Tape(tape, Parity::Odd)),
            (0, 0o321) => Some(Self::Reader),
            (0, 0o341) => Some(Self::Punch),
            (0, 0o361) => Some(Self::Printer),
            (0, 0o362) => Some(Self::BinaryPrinter),
            _ => None,
        }
    }
}
