//! A channel's registers as it works through a list of commands. Nothing here knows a device or the
//! time: whoever has the records asks for the [`Demand`] and meets it.

use super::{Command, Order};
use crate::{ADDRESS_MASK, Core, Word};

/// How many commands that move no word are followed before the caller is given a turn.
const MOST_IDLE_COMMANDS: usize = 64;

/// What the channel needs next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// [`Program::accept`] or [`Program::supply`]; or, if the record that is being read has no more
    /// words, [`Program::end_record`].
    Word,
    /// Skip the rest of the record, or end the one being written; then [`Program::end_record`].
    EndOfRecord,
    /// An IOCT, IORT or IOST is done. [`Program::start`] again for an LCH, or disconnect and trap.
    Reload,
    /// An IOCD is done.
    Disconnect,
    /// The commands go on without moving a word, perhaps for ever.
    Nothing,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// The count and address move on with each word.
    pub command: Command,
    /// The address of the next command.
    pub location: u16,
    /// The end of a record has finished the command.
    record_ended: bool,
}

impl Program {
    /// RCH or LCH.
    pub fn start(core: &Core, location: u16) -> Self {
        let mut command = Command::decode(core[location]);
        if command.indirect {
            command.address = core[command.address].address();
        }
        Self {
            command,
            location: (location + 1) & ADDRESS_MASK,
            record_ended: false,
        }
    }

    /// What a Load key sets up: three words to cells 0 to 2, then the command in cell 0.
    pub fn initial_load() -> Self {
        let command = Command {
            order: Order::Iocp,
            count: 3,
            ..Command::default()
        };
        Self {
            command,
            ..Self::default()
        }
    }

    /// Goes on to the first command that needs something.
    pub fn demand(&mut self, core: &Core) -> Demand {
        use Order::*;
        for _ in 0..MOST_IDLE_COMMANDS {
            let Command {
                order,
                count,
                address,
                ..
            } = self.command;
            let next = match order {
                Tch => address,
                _ if count > 0 && !self.record_ended => return Demand::Word,
                Iorp | Iort if !self.record_ended => return Demand::EndOfRecord,
                Iocd => return Demand::Disconnect,
                Ioct | Iort | Iost => return Demand::Reload,
                Iocp | Iorp | Iosp => self.location,
            };
            *self = Self::start(core, next);
        }
        Demand::Nothing
    }

    /// Stores a word that has been read.
    pub fn accept(&mut self, core: &mut Core, word: Word) {
        let address = self.step();
        if !self.command.no_transmit {
            core[address] = word;
        }
    }

    /// Fetches a word to be written.
    pub fn supply(&mut self, core: &Core) -> Word {
        core[self.step()]
    }

    /// The end of a record has come. Commands that go by the count alone take no notice.
    pub fn end_record(&mut self) {
        use Order::{Iorp, Iort, Iosp, Iost};
        self.record_ended = matches!(self.command.order, Iorp | Iort | Iosp | Iost);
    }

    /// The registers as SCH stores them.
    pub fn registers(&self) -> Word {
        let Command {
            order,
            address,
            no_transmit,
            ..
        } = self.command;
        Word::from_fields(
            order as u8,
            address,
            u8::from(no_transmit) << 1,
            self.location,
        )
    }

    fn step(&mut self) -> u16 {
        let address = self.command.address;
        self.command.address = (address + 1) & ADDRESS_MASK;
        self.command.count = self.command.count.saturating_sub(1);
        address
    }
}
