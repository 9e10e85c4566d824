//! The 7619 exchange and the disk synchronizer (the manual, pages 104 to 128).
//!
//! A block is fetched from storage when the unit starts to write it, and stored when the unit
//! has finished reading it.

mod cards;
pub mod chain;
mod channel;
mod console;
mod disk;
mod printer;
mod tapes;
mod unit;

use std::collections::BTreeMap;

use simrun_peripherals::Time;

pub use crate::{Command, Order};
pub use cards::{Punch, Reader};
pub use console::Console;
pub use disk::{ARC_WORDS, ARCS, DiskFile};
pub use printer::LinePrinter;
pub use tapes::{Mode, TapeUnit, Tapes};
pub use unit::{Kind, Unit};

use crate::{Indicator, Storage, Word};
use channel::Channel;

/// The codes of CTL. Units differ in what they make of one.
pub mod control {
    pub const RESERVED_LIGHT_OFF: u8 = 0o16;
    pub const TAPE_INDICATOR_OFF: u8 = 0o16;
    pub const RESERVED_LIGHT_ON: u8 = 0o17;
    pub const HIGH_DENSITY: u8 = 0o36;
    pub const LOW_DENSITY: u8 = 0o37;
    pub const ERASE_GAP: u8 = 0o56;
    pub const CARD_RUN_OUT: u8 = 0o56;
    pub const ECC: u8 = 0o57;
    pub const SPACE: u8 = 0o76;
    pub const SPACE_FILE: u8 = 0o77;
    pub const CHECK_LIGHT_ON: u8 = 0o116;
    pub const WRITE_TAPE_MARK: u8 = 0o117;
    pub const REWIND: u8 = 0o136;
    pub const UNLOAD: u8 = 0o137;
    pub const EVEN: u8 = 0o156;
    pub const ODD: u8 = 0o157;
    pub const NO_ECC: u8 = 0o157;
    pub const BACKSPACE: u8 = 0o176;
    pub const BACKSPACE_FILE: u8 = 0o177;
    pub const GONG: u8 = 0o177;
}

/// What a channel has to report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    pub program_check: bool,
    pub unit_check: bool,
    pub end_exception: bool,
    pub end_of_operation: bool,
    pub channel_signal: bool,
}

impl Status {
    /// In the order of their bits, in the indicator register and in a control word.
    pub const INDICATORS: [Indicator; 5] = [
        Indicator::EPGK,
        Indicator::UK,
        Indicator::EE,
        Indicator::EOP,
        Indicator::CS,
    ];

    /// Those that are on.
    pub fn indicators(self) -> impl Iterator<Item = Indicator> {
        let pairs = Self::INDICATORS.into_iter().zip(self.flags());
        pairs.filter_map(|(indicator, is_on)| is_on.then_some(indicator))
    }

    /// Five bits, EPGK leftmost.
    pub fn bits(self) -> u64 {
        self.flags()
            .into_iter()
            .fold(0, |bits, is_on| bits << 1 | u64::from(is_on))
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    fn flags(self) -> [bool; 5] {
        [
            self.program_check,
            self.unit_check,
            self.end_exception,
            self.end_of_operation,
            self.channel_signal,
        ]
    }
}

#[derive(Clone, Debug)]
pub struct Exchange {
    channels: BTreeMap<u8, Channel>,
}

impl Exchange {
    pub fn new(units: &[(u8, Kind)]) -> Self {
        let channel = |&(number, kind): &(u8, Kind)| (number, Channel::new(Unit::new(kind)));
        Self {
            channels: units.iter().map(channel).collect(),
        }
    }

    /// The error is the reject: EKJ, UNRJ or CBJ.
    pub fn start(
        &mut self,
        now: Time,
        command: Command,
        storage: &mut Storage,
    ) -> Result<(), Indicator> {
        self.advance(now, storage);
        let channel = self
            .channels
            .get_mut(&command.channel)
            .ok_or(Indicator::EKJ)?;
        channel.start(now, command, storage)
    }

    /// Starts the read of an initial program load, which ends like any other.
    pub fn load(&mut self, now: Time, channel: u8) -> Result<(), Indicator> {
        self.channels
            .get_mut(&channel)
            .ok_or(Indicator::EKJ)?
            .load(now)
    }

    /// When [`Self::advance`] next has something to do.
    pub fn next_event(&self) -> Time {
        self.channels
            .values()
            .map(Channel::next_event)
            .min()
            .unwrap_or(Time::NEVER)
    }

    /// Does all that is due by `now`, in order of time.
    pub fn advance(&mut self, now: Time, storage: &mut Storage) {
        while let Some(channel) = self
            .channels
            .values_mut()
            .min_by_key(|channel| channel.next_event())
            && channel.next_event() <= now
            && channel.next_event() != Time::NEVER
        {
            channel.step(storage);
        }
    }

    pub fn has_interrupt(&self) -> bool {
        self.channels.values().any(Channel::has_report)
    }

    /// The report of the lowest channel that has one, which frees that channel.
    pub fn take_interrupt(&mut self) -> Option<(u8, Status)> {
        let (&number, channel) = self
            .channels
            .iter_mut()
            .find(|(_, channel)| channel.has_report())?;
        Some((number, std::mem::take(&mut channel.status)))
    }

    /// Whether a channel is working, or has a report waiting.
    pub fn is_busy(&self, channel: u8) -> bool {
        self.channels.get(&channel).is_some_and(Channel::is_busy)
    }

    /// As CCW would copy it.
    pub fn control_word(&self, channel: u8) -> Word {
        self.channels.get(&channel).map_or(0, Channel::control_word)
    }

    /// A unit's Signal key is pressed, or the unit is made ready.
    pub fn signal(&mut self, channel: u8) {
        if let Some(channel) = self.channels.get_mut(&channel) {
            channel.status.channel_signal = true;
        }
    }

    pub fn unit(&self, channel: u8) -> Option<&Unit> {
        Some(&self.channels.get(&channel)?.unit)
    }

    pub fn unit_mut(&mut self, channel: u8) -> Option<&mut Unit> {
        Some(&mut self.channels.get_mut(&channel)?.unit)
    }

    pub fn units(&self) -> impl Iterator<Item = (u8, &Unit)> {
        self.channels
            .iter()
            .map(|(&number, channel)| (number, &channel.unit))
    }
}
