//! One of the two computers: a processor, what it is doing, and the traps that may interrupt it.

use std::mem::take;

use simrun_peripherals::Time;

use crate::channel::Traps;
use crate::instruction::Operation;
use crate::io::{DataChannel, Want};
use crate::{Halt, Model, Processor, Request, Word};

/// Where a trap from the other computer stores the location counter.
const COUPLING_CELL: u16 = 3;
/// The position of ENB's operand that allows that trap, next above the eight channels'.
const COUPLING_ENABLE: Word = Word::position(27);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum State {
    Running,
    Halted(Halt),
    /// Held on an instruction until a channel has done something.
    Waiting(Request),
    /// Held on an instruction that can never be completed.
    Stuck(Want),
    /// Not started yet, or stopped by the other computer.
    Stopped,
}

#[derive(Clone, Debug)]
pub(super) struct Computer {
    pub processor: Processor,
    pub state: State,
    pub traps: Traps,
    /// The causes for which the other computer has asked for a trap.
    pub calls: u16,
    /// No trap comes until this many instructions have been executed.
    held_until: u64,
}

impl Computer {
    pub fn new(model: Model) -> Self {
        Self {
            processor: Processor::new(model),
            state: State::Stopped,
            traps: Traps::default(),
            calls: 0,
            held_until: 0,
        }
    }

    /// When its next instruction begins.
    pub fn next_event(&self) -> Time {
        match self.state {
            State::Running => self.processor.time(),
            _ => Time::NEVER,
        }
    }

    pub fn resume(&mut self, now: Time) {
        self.processor.wait_until(now);
        self.state = State::Running;
    }

    /// Lets the next instruction be executed before any trap, so that a trap routine can leave and
    /// a select can be followed by its RCH.
    pub fn hold_traps(&mut self) {
        self.held_until = self.processor.instructions() + 1;
    }

    pub fn is_holding_traps(&self) -> bool {
        self.processor.instructions() < self.held_until || !self.processor.is_between_instructions()
    }

    /// Takes the trap of highest priority, if one is due. An HTR or a `TCO *` is executed again
    /// afterwards; a select or an LCH that is waiting is completed first.
    pub fn take_trap(&mut self, channels: &mut [DataChannel], now: Time) {
        if self.traps.inhibited || self.traps.enabled == Word::ZERO || self.is_holding_traps() {
            return;
        }
        let return_to = match self.state {
            State::Halted(Halt {
                operation: Operation::Htr,
                location,
                ..
            }) => location,
            State::Running | State::Halted(_) => self.processor.location,
            State::Waiting(request) if request.operation == Operation::Tco => request.location,
            _ => return,
        };
        if let Some((cell, cause)) = self.take_call().or_else(|| self.take_condition(channels)) {
            self.resume(now);
            self.processor.location = return_to;
            self.processor.trap(cell, cause);
        }
    }

    fn take_call(&mut self) -> Option<(u16, u16)> {
        self.traps.inhibited = self.calls != 0 && self.traps.enabled.contains(COUPLING_ENABLE);
        self.traps
            .inhibited
            .then(|| (COUPLING_CELL, take(&mut self.calls)))
    }

    fn take_condition(&mut self, channels: &mut [DataChannel]) -> Option<(u16, u16)> {
        (0..).zip(channels).find_map(|(number, channel)| {
            let cause = self.traps.take(number, &mut channel.conditions)?;
            Some((Traps::cell(number), cause))
        })
    }

    /// ENB, RCT, TRT and ICT. False for any other instruction.
    pub fn control_traps(&mut self, request: Request) -> bool {
        match request.operation {
            Operation::Enb => self.traps.enable(self.processor.core[request.address]),
            Operation::Rct => self.traps.inhibited = false,
            Operation::Ict => self.traps.inhibited = true,
            Operation::Trt => {
                self.traps.inhibited = false;
                self.processor.jump(request.address);
            }
            _ => return false,
        }
        self.hold_traps();
        true
    }

    pub fn meet_undefined(&mut self, location: u16, word: Word) {
        let model = self.processor.model();
        let hint = match crate::instruction::identify(word, Model::Ibm7094) {
            Some(definition) if model == Model::Ibm7090 => {
                format!("; {} needs --machine ibm7094", definition.mnemonic)
            }
            _ => String::new(),
        };
        let name = model.name();
        self.state = State::Stuck(format!(
            "{word} at {location:05o} is not a {name} instruction{hint}"
        ));
    }
}
