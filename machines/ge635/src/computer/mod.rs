//! The whole machine with no software: faults and interrupts go through the vectors in low core.

mod controller;
mod panel;

use simrun_machine::{Pause, Progress};
use simrun_peripherals::{Reel, Time};

use crate::channel::{Chain, Major};
use crate::processor::LARGEST_MEMORY;
use crate::{Fault, Processor, Stop};
use controller::{Activity, Command, Controller, PROCESSOR_PORT, Reply};

/// A pair for each of the 32 cells. A channel sets the cell of its own number when it finishes.
const INTERRUPT_VECTOR: u32 = 0;
const FAULT_VECTOR: u32 = 0o100;
/// Where Load puts the first card or record, and starts.
const BOOT_ADDRESS: u32 = 0o200;
const FIRST_CELL: u32 = 1 << (u32::BITS - 1);

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Load has found no card or record. The unit is a tape, or else the reader.
    Unloaded(Option<usize>),
    Running,
    /// At a DIS.
    Delaying,
    Halted,
}

#[derive(Clone)]
pub struct Computer {
    processor: Processor,
    controller: Controller,
    activities: Vec<Activity>,
    /// The address of a connect that waits for the operator to type.
    keyboard_request: Option<u32>,
    state: State,
    unloaded_reels: Vec<Reel>,
    trace: Option<Vec<String>>,
}

impl Default for Computer {
    fn default() -> Self {
        let mut processor = Processor::new(LARGEST_MEMORY);
        processor.registers.indicators.master = true;
        Self {
            processor,
            controller: Controller::default(),
            activities: Vec::new(),
            keyboard_request: None,
            state: State::Unloaded(None),
            unloaded_reels: Vec::new(),
            trace: None,
        }
    }
}

impl Computer {
    /// Does the next thing, or says why nothing can be done.
    fn advance(&mut self, bound: Progress, poises: bool) -> Option<Pause> {
        self.finish_activities();
        let next_finish = self
            .activities
            .iter()
            .map(|activity| activity.reply.time)
            .min();
        let until = next_finish.unwrap_or(Time::NEVER).min(bound.time);
        let interrupts = self.processor.interrupts;
        let due = interrupts.cells & interrupts.enabled;
        match self.state {
            State::Unloaded(unit) => return (!self.bootload(unit)).then_some(Pause::Idle),
            State::Halted => return Some(Pause::Halted),
            _ if due != 0 && !self.processor.is_inhibited() => self.interrupt(due.leading_zeros()),
            State::Delaying if next_finish.is_some() => self.processor.clock = until,
            State::Delaying if self.keyboard_request.is_some() => return Some(Pause::Idle),
            State::Delaying => self.state = State::Halted,
            State::Running if poises && !self.processor.has_run_out() => return Some(Pause::Bound),
            State::Running => {
                if let Some(trace) = &mut self.trace {
                    trace.push(self.processor.trace_line());
                }
                let allowed = match self.trace {
                    None if due == 0 => bound.instructions - self.processor.instructions,
                    _ => 1,
                };
                let stop = self.processor.run(allowed, until);
                self.attend(stop);
            }
        }
        None
    }

    fn bootload(&mut self, tape: Option<usize>) -> bool {
        let (channel, code) = match tape {
            Some(_) => (controller::TAPE, controller::READ_TAPE_BINARY),
            None => (controller::READER, controller::READ_CARD_BINARY),
        };
        let command = Command {
            code,
            device: tape.unwrap_or(0),
            channel,
        };
        let Some(Reply {
            record: Some(record),
            time,
            ..
        }) = self.controller.start(command, &[], self.processor.clock)
        else {
            return false;
        };
        let area = &mut self.processor.memory_mut()[BOOT_ADDRESS as usize..];
        for (cell, word) in area.iter_mut().zip(record) {
            *cell = word;
        }
        self.processor.clock = time;
        self.processor.registers.ic = BOOT_ADDRESS;
        self.state = State::Running;
        true
    }

    fn attend(&mut self, stop: Stop) {
        match stop {
            Stop::Bound | Stop::InterruptsChanged => {}
            Stop::Delay => self.state = State::Delaying,
            Stop::Connect(address) => {
                if let Err(fault) = self.connect(address) {
                    self.attend(fault.into());
                }
            }
            Stop::Fault(fault) => self.trap(FAULT_VECTOR + 2 * fault.number()),
        }
    }

    fn interrupt(&mut self, cell: u32) {
        self.processor.interrupts.cells &= !(FIRST_CELL >> cell);
        self.state = State::Running;
        self.trap(INTERRUPT_VECTOR + 2 * cell);
    }

    /// A vector that itself faults, as an empty one does, halts the machine.
    fn trap(&mut self, vector: u32) {
        match self.processor.trap(vector) {
            Ok(()) => {}
            Err(Stop::Fault(_)) => self.state = State::Halted,
            Err(Stop::Connect(address)) => {
                if self.connect(address).is_err() {
                    self.state = State::Halted;
                }
            }
            Err(stop) => self.attend(stop),
        }
    }

    fn connect(&mut self, address: u32) -> Result<(), Fault> {
        let (memory, now) = (self.processor.memory(), self.processor.clock);
        let &[operation, pointers, ..] = &memory[address as usize..] else {
            return Err(Fault::OperationNotComplete);
        };
        let command = Command::from_word(operation);
        if command.channel == PROCESSOR_PORT {
            return Err(Fault::Connect);
        }
        let chain = (pointers.lower() != 0).then(|| Chain::follow(memory, pointers.lower()));
        let is_busy = self
            .activities
            .iter()
            .any(|activity| activity.channel == command.channel);
        let reply = match &chain {
            _ if is_busy => Some(Reply::status(Major::Busy, now)),
            Some(Err(_)) => Some(Reply::status(Major::Rejected, now)),
            Some(Ok(chain)) => self.controller.start(command, &chain.gather(memory).0, now),
            None => self.controller.start(command, &[], now),
        };
        match reply {
            None => self.keyboard_request = Some(address),
            Some(reply) => self.activities.push(Activity {
                channel: command.channel,
                status_address: pointers.upper(),
                chain: chain.and_then(Result::ok),
                reply,
            }),
        }
        Ok(())
    }

    /// Stores what is due, and ends a delay if anything was.
    fn finish_activities(&mut self) {
        if self.controller.typewriter.has_input()
            && let Some(address) = self.keyboard_request.take()
        {
            self.attend(Stop::Connect(address));
        }
        let now = self.processor.clock;
        for activity in self
            .activities
            .extract_if(.., |activity| activity.reply.time <= now)
        {
            self.processor.interrupts.cells |= FIRST_CELL >> activity.channel;
            activity.finish(self.processor.memory_mut());
            if self.state == State::Delaying {
                self.state = State::Running;
            }
        }
    }
}
