//! The three processors.

use simrun_peripherals::Time;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    #[default]
    Ibm7090,
    /// Adds double precision, four more index registers and a few index instructions.
    Ibm7094,
    /// The same word and arithmetic with fewer instructions, and some for handling characters.
    Ibm7040,
}

impl Model {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ibm7090 => "7090",
            Self::Ibm7094 => "7094",
            Self::Ibm7040 => "7040",
        }
    }

    /// One storage cycle, the unit in which instructions are timed.
    pub const fn cycle(self) -> Time {
        Time::from_nanos(match self {
            Self::Ibm7090 => 2_180,
            Self::Ibm7094 => 2_000,
            Self::Ibm7040 => 8_000,
        })
    }
}
