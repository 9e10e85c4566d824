//! The one DC channel, over which the 7040 carries out 7607 commands for either mode.

use std::collections::VecDeque;
use std::mem;

use simrun_ibm7090::channel::{Conditions, Demand, Order, Program, Traps};
use simrun_ibm7090::{ADDRESS_MASK, CORE_WORDS, Word};
use simrun_peripherals::Time;

use super::Coupled;
use super::direct::Progress;
use crate::glossary::abort;
use crate::iobase::{self, Unit};
use crate::message::{Abort, IllegalOperation};
use crate::store::{Entry, Mode, Record};

/// Channels A to D.
pub const CHANNELS: usize = 4;
/// One 7040 storage cycle.
const WORD_TIME: Time = Time::from_micros(8);
/// The 7040's work in taking up a request.
pub const RESPONSE: Time = Time::from_micros(200);
/// A list of commands that takes more words and commands than this is taken to be endless.
const MOST_STEPS: usize = 1 << 20;
/// What [`Demand::Nothing`] stands for.
const IDLE_COMMANDS: usize = 64;

/// The bits that a trap leaves in the decrement of its cell.
pub struct Cause;

impl Cause {
    pub const COMMAND: u16 = 1;
    pub const REDUNDANCY: u16 = 2;
    pub const END_OF_FILE: u16 = 4;
}

#[derive(Clone, Debug, Default)]
pub struct Channel {
    /// When the latest operation is complete.
    pub free_at: Time,
    /// Compatibility mode: the unit last selected.
    pub transfer: Option<Transfer>,
    /// Compatibility mode: commands for reading, whose words have not yet come.
    pub pending_read: Option<Program>,
    /// An ENB has come since, so that read leaves its record when it is done.
    pub parts_after_read: bool,
    /// Direct mode: the call that is being served.
    pub call: Option<Progress>,
    pub conditions: [Conditions; CHANNELS],
    pub traps: Traps,
    /// No trap comes until the processor has executed this many instructions.
    pub exempt_until: u64,
    /// The cell in which the latest trap stored the location counter.
    pub trap_cell: u16,
    /// What SCH would store.
    pub registers: Word,
    pub io_check: bool,
    /// The latest input-output instruction was an RCH.
    pub was_reset: bool,
    /// The latest select was one that DCMUP passes over, and so it does the commands for it.
    pub is_passing: bool,
}

impl Channel {
    /// When something will next happen without the 7090's doing.
    pub fn next_event(&self, now: Time) -> Option<Time> {
        let is_under_way = self.call.is_some() || self.pending_read.is_some();
        let matters = is_under_way || self.traps.enabled != Word::ZERO;
        (matters && self.free_at > now).then_some(self.free_at)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connection {
    /// No command has been given yet.
    Selected,
    /// An IOCT, IORT or IOST is done, and an LCH would go on in the same record.
    AwaitingLoad,
    /// The record has been left, and an LCH would go on with the next.
    Parted,
}

#[derive(Clone, Debug)]
pub struct Transfer {
    pub unit: Unit,
    pub channel: usize,
    pub is_write: bool,
    pub mode: Mode,
    pub connection: Connection,
    pub is_redundant: bool,
    /// What is left of the record that is being read.
    unread: Option<VecDeque<Word>>,
    written: Vec<Word>,
}

impl Transfer {
    pub fn new(unit: Unit, channel: usize, is_write: bool, mode: Mode) -> Self {
        Self {
            unit,
            channel,
            is_write,
            mode,
            connection: Connection::Selected,
            is_redundant: false,
            unread: None,
            written: Vec::new(),
        }
    }
}

/// How a list of commands ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Trap,
    Disconnect,
    Mark,
}

impl Coupled<'_> {
    /// Carries out commands until one ends the list, and notes when that will have been done.
    pub(super) fn run_commands(
        &mut self,
        transfer: &mut Transfer,
        mut program: Program,
    ) -> Result<End, Abort> {
        let mut steps = 0;
        // Marks the command that read the latest word, if it wants more.
        let mut reader = None;
        let end = loop {
            let demand = program.demand(&self.processor.core);
            self.check_command(&program, steps)?;
            steps += 1;
            match demand {
                Demand::Nothing => steps += IDLE_COMMANDS,
                Demand::Reload => break End::Trap,
                Demand::Disconnect => break End::Disconnect,
                Demand::Word if transfer.is_write => self.take_word(transfer, &mut program)?,
                _ if !transfer.is_write && !self.open_record(transfer)? => break End::Mark,
                Demand::Word => self.give_word(transfer, &mut program, &mut reader)?,
                Demand::EndOfRecord => {
                    self.close_record(transfer)?;
                    program.end_record();
                }
            }
        };
        self.site.service += steps as u64;
        self.state.channel.registers = program.registers();
        self.state.channel.free_at = self.site.clock + RESPONSE + WORD_TIME * steps as u64;
        Ok(end)
    }

    fn check_command(&mut self, program: &Program, steps: usize) -> Result<(), Abort> {
        let place = program.location.wrapping_sub(1) & ADDRESS_MASK;
        if self.state.is_direct && program.command.order == Order::Iocd {
            self.state.operation = self.processor.core[place];
            let why = format!(
                "the command at {place:05o} is an IOCD; in direct mode a list of commands \
                 must end with IOCT, IORT or IOST"
            );
            return Err(Abort::illegal(IllegalOperation::Disconnect, why));
        }
        if steps > MOST_STEPS {
            self.site.service += steps as u64;
            return Err(too_large(format!("the commands at {place:05o} never end")));
        }
        Ok(())
    }

    fn take_word(&mut self, transfer: &mut Transfer, program: &mut Program) -> Result<(), Abort> {
        if transfer.written.len() == CORE_WORDS {
            return Err(too_large(
                "one record may have 32,768 words at most".to_owned(),
            ));
        }
        transfer.written.push(program.supply(&self.processor.core));
        Ok(())
    }

    fn give_word(
        &mut self,
        transfer: &mut Transfer,
        program: &mut Program,
        reader: &mut Option<u16>,
    ) -> Result<(), Abort> {
        let order = program.command.order;
        if let Some(word) = transfer.unread.as_mut().and_then(VecDeque::pop_front) {
            program.accept(&mut self.processor.core, word);
            *reader = (program.command.count > 0).then_some(program.location);
            let is_last = transfer.unread.as_ref().is_none_or(VecDeque::is_empty);
            if !(is_last && matches!(order, Order::Iosp | Order::Iost)) {
                return Ok(());
            }
        }
        let goes_by_count = matches!(order, Order::Iocd | Order::Iocp | Order::Ioct);
        // Card loaders rely on the count to carry them from card to card.
        if goes_by_count && *reader == Some(program.location) && transfer.unit != iobase::READER {
            let (name, excess) = (self.job.unit_name(transfer.unit), program.command.count);
            let why = format!(
                "a command's count is {excess} words more than the record on unit {name} has; \
                 IORT and IOST stop at a record's end"
            );
            let order = format!("{order:?}").to_uppercase();
            return Err(Abort::dcmup(abort!(ERROR_SPANS_RECORD_GAP, order), why));
        }
        (transfer.unread, *reader) = (None, None);
        program.end_record();
        Ok(())
    }

    /// Sees that a record is being read; `false` if a mark came instead.
    pub(super) fn open_record(&mut self, transfer: &mut Transfer) -> Result<bool, Abort> {
        if transfer.unread.is_none() {
            let Entry::Record(record) = self.job.read(self.site, transfer.unit, transfer.mode)?
            else {
                return Ok(false);
            };
            transfer.is_redundant |= record.redundant || record.mode != transfer.mode;
            transfer.unread = Some(record.words.into());
        }
        Ok(true)
    }

    /// Passes the rest of the record being read, or ends the one being written.
    pub(super) fn close_record(&mut self, transfer: &mut Transfer) -> Result<(), Abort> {
        transfer.unread = None;
        let words = mem::take(&mut transfer.written);
        if words.is_empty() {
            return Ok(());
        }
        let record = Record::new(words, transfer.mode);
        self.job.write_for_program(self.site, transfer.unit, record)
    }

    /// If a trap is ready, how many instructions must come before it.
    pub(super) fn instructions_before_trap(&self) -> Option<u64> {
        let channel = &self.state.channel;
        let is_ready = match self.state.is_direct {
            true => self.is_call_complete(),
            false => self.trapping_channel().is_some(),
        };
        let exempt = channel
            .exempt_until
            .saturating_sub(self.processor.instructions());
        let is_due = is_ready && self.processor.time() >= channel.free_at;
        is_due.then(|| exempt.max(u64::from(!self.processor.is_between_instructions())))
    }

    pub(super) fn trap(&mut self) -> Result<(), Abort> {
        let (cell, cause) = match self.state.is_direct {
            true => self.complete_call(),
            false => self.take_channel_trap()?,
        };
        // The 7040 makes the 7090 go to the next cell, where a channel would only have it executed.
        self.processor.core[cell] = Word::from_fields(0, self.processor.location, 0, cause);
        self.processor.jump(cell + 1);
        self.state.channel.trap_cell = cell;
        Ok(())
    }
}

fn too_large(why: String) -> Abort {
    Abort::dcmup(abort!(SINGLE_RECORD_EXCEEDS_BUFFER), why)
}
