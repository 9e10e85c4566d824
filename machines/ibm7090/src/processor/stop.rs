//! Why the processor stops, and how its caller sets it going again.

use super::Processor;
use crate::Word;
use crate::instruction::{CHANNEL_STRIDE, Operation};

/// Select and copy traps use the first cells of the upper half of core.
const COMPATIBILITY_CELL: u16 = 0o40000;
const SELECT_TRAP_ENTRY: u16 = 0o40001;
const COPY_TRAP_ENTRY: u16 = 0o40002;

/// After any of these, `run` goes on as the machine would if Start were pressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The instructions or the time allowed are used up.
    Bound,
    Halt(Halt),
    /// The caller is to carry out this instruction, and may then [`Processor::skip`] or
    /// [`Processor::branch`].
    InputOutput(Request),
    /// The word is no instruction of this model.
    Undefined {
        location: u16,
        word: Word,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halt {
    /// HTR, HPR, or a divide-or-halt.
    pub operation: Operation,
    /// Where the instruction stands, or the XEC that led to it.
    pub location: u16,
    /// Where Start will take the processor.
    pub resume: u16,
}

/// An instruction that concerns the channels, their traps or the other computer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    pub operation: Operation,
    /// From the operation code or the address, A being 0. ENB, RCT and IOT have none.
    pub channel: Option<u8>,
    /// The effective address. For a select it is the unit's, such as 1221.
    pub address: u16,
    /// Where the instruction stands, or the XEC that led to it.
    pub location: u16,
}

impl Processor {
    /// Passes over the next instruction.
    pub fn skip(&mut self) {
        self.location = self.after(self.location, 1);
    }

    /// Ends a request that is a conditional transfer, with regard for transfer trapping.
    pub fn branch(&mut self, taken: bool, address: u16) {
        self.location = self.transfer_to(taken, address, self.location);
    }

    /// Goes to an address, abandoning any XEC under way.
    pub fn jump(&mut self, address: u16) {
        self.remote = None;
        self.location = address & self.address_mask;
    }

    /// Where the next instruction stands, which may be out of line.
    pub fn next_address(&self) -> u16 {
        self.remote.unwrap_or(self.location & self.address_mask)
    }

    /// False between an XEC and its subject, where no trap may come.
    pub fn is_between_instructions(&self) -> bool {
        self.remote.is_none()
    }

    /// A channel or coupling trap: stores the location counter and the cause in `cell`, then
    /// executes the instruction in the cell after it without going there.
    pub fn trap(&mut self, cell: u16, cause: u16) {
        self.address_mask = crate::ADDRESS_MASK;
        self.core[cell] = Word::from_fields(0, self.location, 0, cause);
        self.remote = Some(self.after(cell, 1));
        self.cycles += 1;
    }

    /// XEC. Its subject is a step of its own, so that a chain of them can be cut short.
    #[inline]
    pub(super) fn execute_remote(&mut self, word: Word) {
        self.remote = Some(self.effective(word));
        self.deadline = 0;
    }

    #[cold]
    pub(super) fn halt(&mut self, operation: Operation, next: u16, resume: u16) -> u16 {
        let location = self.before(next);
        self.stop_with(Stop::Halt(Halt {
            operation,
            location,
            resume,
        }));
        resume
    }

    #[cold]
    pub(super) fn undefined(&mut self, word: Word, next: u16) {
        let location = self.before(next);
        self.stop_with(Stop::Undefined { location, word });
    }

    /// An instruction whose address is a word of storage, and whose code may name a channel.
    #[inline(never)]
    pub(super) fn request_by_code(&mut self, operation: Operation, word: Word, next: u16) -> u16 {
        let address = self.effective(word);
        self.request(operation, self.decoder.channel(word), address, next)
    }

    /// An instruction whose address names a channel and a unit.
    #[inline(never)]
    pub(super) fn request_by_address(
        &mut self,
        operation: Operation,
        word: Word,
        next: u16,
    ) -> u16 {
        let address = self.indexed(word);
        let channel = (address / CHANNEL_STRIDE) as u8 & 0o17;
        self.request(operation, channel.checked_sub(1), address, next)
    }

    pub(super) fn request(
        &mut self,
        operation: Operation,
        channel: Option<u8>,
        address: u16,
        next: u16,
    ) -> u16 {
        use Operation::*;
        let trap_entry = match operation {
            Cpy | Cad | Lda => self.copy_trap_mode.then_some(COPY_TRAP_ENTRY),
            Rds | Wrs | Bsr | Bsf | Wef | Rew | Run | Sdn | Btt | Ett | Spr | Spt | Spu | Rdc
            | Trc | Tef | Pse | Mse => self.select_trap_mode.then_some(SELECT_TRAP_ENTRY),
            _ => None,
        };
        if let Some(entry) = trap_entry {
            self.compatibility_trap(next);
            return entry;
        }
        let location = self.before(next);
        self.stop_with(Stop::InputOutput(Request {
            operation,
            channel,
            address,
            location,
        }));
        next
    }

    /// Hands a 704 program's input and output to a routine in the upper half of core.
    fn compatibility_trap(&mut self, next: u16) {
        (self.select_trap_mode, self.copy_trap_mode) = (false, false);
        self.address_mask = crate::ADDRESS_MASK;
        self.store_location(COMPATIBILITY_CELL, next);
    }

    fn stop_with(&mut self, stop: Stop) {
        self.stop = Some(stop);
        self.deadline = 0;
    }
}
