//! Data channel traps: what ENB allows, and the conditions that ask for one.

use std::mem::take;

use crate::Word;

const FIRST_TRAP_CELL: u16 = 0o12;
const COMMAND_CAUSE: u16 = 1;
const REDUNDANCY_CAUSE: u16 = 2;
const END_OF_FILE_CAUSE: u16 = 4;

/// A channel's indicators. Each stays on until it is tested or causes a trap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conditions {
    /// An IOCT, IORT or IOST ended with no LCH waiting.
    pub command_ended: bool,
    pub redundancy: bool,
    pub end_of_file: bool,
    pub beginning_of_tape: bool,
    pub end_of_tape: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traps {
    /// The operand of the last ENB.
    pub enabled: Word,
    /// From a trap until the next ENB or RCT.
    pub inhibited: bool,
}

impl Traps {
    /// Where a channel's trap stores the location counter. Channel A is 0.
    pub const fn cell(channel: u8) -> u16 {
        FIRST_TRAP_CELL + 2 * channel as u16
    }

    /// ENB.
    pub fn enable(&mut self, mask: Word) {
        *self = Self {
            enabled: mask,
            inhibited: false,
        };
    }

    /// Whether the end of a command or a file traps, in which case TEF does not see it.
    pub fn allows_end(&self, channel: u8) -> bool {
        self.enabled.address() >> channel & 1 != 0
    }

    /// Whether a redundancy traps, in which case TRC does not see it.
    pub fn allows_redundancy(&self, channel: u8) -> bool {
        self.enabled.decrement() >> channel & 1 != 0
    }

    /// If a trap is due, turns off the conditions behind it, inhibits others, and gives the cause
    /// for [`Processor::trap`](crate::Processor::trap).
    pub fn take(&mut self, channel: u8, conditions: &mut Conditions) -> Option<u16> {
        if self.inhibited {
            return None;
        }
        let mut cause = 0;
        if self.allows_end(channel) {
            cause |= u16::from(take(&mut conditions.command_ended)) * COMMAND_CAUSE;
            cause |= u16::from(take(&mut conditions.end_of_file)) * END_OF_FILE_CAUSE;
        }
        if self.allows_redundancy(channel) {
            cause |= u16::from(take(&mut conditions.redundancy)) * REDUNDANCY_CAUSE;
        }
        self.inhibited = cause != 0;
        self.inhibited.then_some(cause)
    }
}
