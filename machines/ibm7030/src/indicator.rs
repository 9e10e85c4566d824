//! The 64 indicators, in order of interrupt priority.

use std::fmt;

use crate::{Bits, Word};

/// A bit of the indicator register, under the manual's mnemonic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Indicator(u8);

macro_rules! indicators {
    ($($number:literal $name:ident $meaning:literal,)*) => {
        impl Indicator {
            $(#[doc = $meaning] pub const $name: Self = Self($number);)*
        }

        const NAMES: &[(u8, &str, &str)] = &[$(($number, stringify!($name), $meaning),)*];
    };
}

indicators! {
    0 MK "machine check",
    1 IK "instruction check",
    2 IJ "instruction reject",
    3 EK "exchange control check",
    4 TS "time signal",
    5 CPUS "CPU signal",
    6 EKJ "exchange check reject",
    7 UNRJ "unit not ready reject",
    8 CBJ "channel busy reject",
    9 EPGK "exchange program check",
    10 UK "unit check",
    11 EE "end exception",
    12 EOP "end of operation",
    13 CS "channel signal",
    15 OP "operation code invalid",
    16 AD "address invalid",
    17 USA "unended sequence of addresses",
    18 EXE "execute exception",
    19 DS "data store",
    20 DF "data fetch",
    21 IF "instruction fetch",
    22 LC "lost carry",
    23 PF "partial field",
    24 ZD "zero divisor",
    25 IR "imaginary root",
    26 LS "lost significance",
    27 PSH "preparatory shift greater than 48",
    28 XPFP "exponent flag positive",
    29 XPO "exponent overflow",
    30 XPH "exponent range high",
    31 XPL "exponent range low",
    32 XPU "exponent underflow",
    33 ZM "zero multiply",
    34 RU "remainder underflow",
    35 TF "data flag T",
    36 UF "data flag U",
    37 VF "data flag V",
    38 XF "index flag",
    39 BTR "binary transit",
    40 DTR "decimal transit",
    41 PG0 "program indicator 0",
    42 PG1 "program indicator 1",
    43 PG2 "program indicator 2",
    44 PG3 "program indicator 3",
    45 PG4 "program indicator 4",
    46 PG5 "program indicator 5",
    47 PG6 "program indicator 6",
    48 XCZ "index count zero",
    49 XVLZ "index value less than zero",
    50 XVZ "index value zero",
    51 XVGZ "index value greater than zero",
    52 XL "index low",
    53 XE "index equal",
    54 XH "index high",
    55 MOP "to-memory operation",
    56 RLZ "result less than zero",
    57 RZ "result zero",
    58 RGZ "result greater than zero",
    59 RN "result negative",
    60 AL "accumulator low",
    61 AE "accumulator equal",
    62 AH "accumulator high",
    63 NM "noisy mode",
}

impl Indicator {
    /// Takes the low six bits.
    pub const fn new(number: u8) -> Self {
        Self(number % Word::BITS as u8)
    }

    pub fn named(mnemonic: &str) -> Option<Self> {
        let row = NAMES.iter().find(|row| row.1 == mnemonic)?;
        Some(Self(row.0))
    }

    pub const fn number(self) -> u8 {
        self.0
    }

    /// This indicator's place in the indicator and mask registers.
    #[inline]
    pub const fn bit(self) -> Word {
        Bits::one(self.0 as u32).mask()
    }

    /// [`Self::bit`] if the condition holds, or else nothing.
    #[inline]
    pub const fn when(self, condition: bool) -> Word {
        self.bit() * condition as Word
    }

    pub fn meaning(self) -> &'static str {
        let row = NAMES.iter().find(|row| row.0 == self.0);
        row.map_or("reserved", |row| row.2)
    }
}

/// The mnemonic, or the number of the indicator that has none.
impl fmt::Display for Indicator {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match NAMES.iter().find(|row| row.0 == self.0) {
            Some(row) => formatter.pad(row.1),
            None => self.0.fmt(formatter),
        }
    }
}
