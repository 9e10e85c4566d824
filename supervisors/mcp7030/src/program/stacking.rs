//! I/O interrupts: the queue, the tables of exits, and the mainstream, stacked and auto-stacked
//! modes.

use std::collections::VecDeque;

use simrun_ibm7030::exchange::Status;
use simrun_ibm7030::storage::location;
use simrun_ibm7030::word::HALF_WORD_BITS;
use simrun_ibm7030::{BitAddress, Bits, Indicator, Word};
use simrun_peripherals::Time;

use super::call::Call;
use super::ending::{Abend, Ending};
use super::support::Registers;
use super::{Served, Task, Unfinished, WORD_ADDRESS, address_word};
use crate::units::Place;

pub const EXIT_WORDS: u32 = 6;
const STATUS_BITS: Bits = Bits::span(9, 13);
/// The words of a table of exits that hold instructions.
const ERROR_EXIT: u32 = 2;
const END_EXIT: u32 = 3;
const SIGNAL_EXIT: u32 = 4;
const NORMAL_EXIT: u32 = 5;

pub const NOTHING: Status = Status {
    program_check: false,
    unit_check: false,
    end_exception: false,
    end_of_operation: false,
    channel_signal: false,
};
pub const EPGK: Status = Status {
    program_check: true,
    ..NOTHING
};
pub const EE: Status = Status {
    end_exception: true,
    ..NOTHING
};
pub const EOP: Status = Status {
    end_of_operation: true,
    ..NOTHING
};
pub const CS: Status = Status {
    channel_signal: true,
    ..NOTHING
};

/// What an operation that has been started is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Awaits {
    Exchange,
    Rewind(Time),
    NextReel,
    /// A message from the operator, for this control word.
    Message(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Operation {
    /// Its IOD's place in the assignment.
    pub unit: usize,
    pub place: Place,
    pub call: Call,
    pub started: Time,
    pub awaits: Awaits,
}

#[derive(Clone, Copy, Debug)]
struct Interrupt {
    unit: usize,
    status: Status,
    actuated: BitAddress,
}

/// A `$WAIT` at which the mainstream stands.
#[derive(Clone, Copy, Debug)]
struct Waiting {
    unit: usize,
    number: u32,
    call: Call,
}

#[derive(Clone, Debug, Default)]
pub struct InputOutput {
    pub operations: Vec<Operation>,
    /// The SIO mode.
    pub is_stacking: bool,
    /// Saved for as long as the program is in the auto-stacked mode.
    pub mainstream: Option<Registers>,
    /// What the console gave when the operator last signalled the program.
    pub console_message: Option<Vec<Word>>,
    queue: VecDeque<Interrupt>,
    waiting: Option<Waiting>,
}

impl InputOutput {
    pub fn is_in_fix_up(&self) -> bool {
        self.mainstream.is_some()
    }

    pub fn rewinds(&self) -> impl Iterator<Item = Time> {
        self.operations.iter().filter_map(|it| match it.awaits {
            Awaits::Rewind(time) => Some(time),
            _ => None,
        })
    }

    /// Whether the exchange has nothing in hand for the program.
    pub fn is_at_rest(&self) -> bool {
        self.operations
            .iter()
            .all(|it| it.awaits != Awaits::Exchange)
    }

    pub fn unreleased(&self) -> u32 {
        let to_come = self.operations.iter().filter(|it| !it.call.suppresses_end);
        (self.queue.len() + to_come.count()) as u32
    }

    /// The reference number in the mainstream's `$WAIT`, or zero.
    pub fn awaited_in_mainstream(&self) -> u32 {
        self.waiting.map_or(0, |waiting| waiting.number)
    }

    pub fn forget_wait(&mut self) {
        self.waiting = None;
    }

    /// Stacks what an operation ended with, unless the call has suppressed it.
    pub fn report(&mut self, unit: usize, call: Call, status: Status) {
        if !(call.suppresses_end && [EOP, CS].contains(&status)) {
            self.stack(unit, call.address, status);
        }
    }

    pub fn stack(&mut self, unit: usize, actuated: BitAddress, status: Status) {
        let is_same = |it: &Interrupt| it.unit == unit && it.status == status;
        if status != CS || !self.queue.iter().any(is_same) {
            self.queue.push_back(Interrupt {
                unit,
                status,
                actuated,
            });
        }
    }

    pub fn discard(&mut self, unit: usize) {
        self.queue.retain(|interrupt| interrupt.unit != unit);
    }

    /// Drops a lone channel signal, and says whether anything else is stacked for the unit.
    pub fn has_stacked(&mut self, unit: usize) -> bool {
        self.queue
            .retain(|interrupt| interrupt.unit != unit || interrupt.status != CS);
        self.queue.iter().any(|interrupt| interrupt.unit == unit)
    }
}

impl Task<'_> {
    /// In the plain mainstream mode an interrupt is released as soon as it is stacked.
    pub(super) fn release_next(&mut self) -> bool {
        let io = &self.program.io;
        let is_open = !io.queue.is_empty() && !io.is_stacking && !io.is_in_fix_up();
        if !is_open || !self.program.is_free_to_go() || self.job.resume_at > self.site.now() {
            return false;
        }
        if !self.site.processor.enabled {
            // The processor will stop for this once the program enables it.
            self.site.processor.raise(Indicator::EOP);
            return false;
        }
        if let Err(abend) = self.release(0) {
            self.program.ending = Some(Ending::Abnormal(abend));
        }
        true
    }

    /// Gives control to the table of exits for the interrupt at this place in the queue.
    fn release(&mut self, position: usize) -> Result<(), Abend> {
        let Some(interrupt) = self.program.io.queue.remove(position) else {
            return Ok(());
        };
        let iod = &self.program.units.logical[interrupt.unit].iod;
        let (number, table) = (iod.number, iod.exit);
        if !self.program.holds(table, EXIT_WORDS) {
            let explanation = format!(
                "IOD {} has an interrupt, and its table of exits, at {table:06o}, is not six \
                 words of the program",
                iod.name
            );
            return Err(Abend::numbered(5, explanation));
        }
        let interrupted = self.save_mainstream(interrupt.unit);
        let in_right_half = |address| address_word(address) >> HALF_WORD_BITS;
        let heading = [
            WORD_ADDRESS.place(number.into()) | in_right_half(interrupt.actuated),
            STATUS_BITS.place(interrupt.status.bits()) | in_right_half(interrupted),
        ];
        self.set_words(table, &heading);
        let time_signal = self.site.processor.is_on(Indicator::TS);
        self.storage().set_word(location::MAIN - 1, 0);
        self.enter(BitAddress::of_word(table + exit_for(interrupt.status)));
        if time_signal {
            self.site.processor.raise(Indicator::TS);
        }
        Ok(())
    }

    /// Answers with the place at which the mainstream will go on: past its `$WAIT`, once the
    /// interrupt that it awaits has been released.
    fn save_mainstream(&mut self, unit: usize) -> BitAddress {
        let current = self.registers().without_time_signal();
        let io = &mut self.program.io;
        let mainstream = io.mainstream.get_or_insert(current);
        if let Some(waiting) = io.waiting.take_if(|waiting| waiting.unit == unit)
            && mainstream.counter == waiting.call.address
        {
            mainstream.counter = waiting.call.slot(1);
        }
        mainstream.counter
    }

    pub(super) fn return_from_fix_up(&mut self) -> Served {
        let io = &mut self.program.io;
        if io.is_in_fix_up() && !io.is_stacking && !io.queue.is_empty() {
            return Ok(self.release(0)?);
        }
        if let Some(mainstream) = io.mainstream.take() {
            self.restore(mainstream);
            self.release_time_signal();
        }
        Ok(())
    }

    pub(super) fn stack_interrupts(&mut self, is_stacking: bool) -> Served {
        self.program.io.is_stacking = is_stacking;
        Ok(())
    }

    pub(super) fn wait(&mut self, call: Call) -> Served {
        let unit = self.logical_unit(call)?;
        let number = self.program.units.logical[unit].iod.number;
        let io = &mut self.program.io;
        let stacked = io.queue.iter().position(|it| it.unit == unit);
        let must_wait = stacked.is_none() && io.operations.iter().any(|it| it.unit == unit);
        if !io.is_in_fix_up() {
            io.waiting = must_wait.then_some(Waiting { unit, number, call });
        }
        match stacked {
            Some(position) => Ok(self.release(position)?),
            None if must_wait => Err(Unfinished::Wait(Time::NEVER)),
            None => Ok(()),
        }
    }
}

fn exit_for(status: Status) -> u32 {
    if status.program_check || status.unit_check {
        ERROR_EXIT
    } else if status.end_exception {
        END_EXIT
    } else if status.end_of_operation {
        NORMAL_EXIT
    } else {
        SIGNAL_EXIT
    }
}
