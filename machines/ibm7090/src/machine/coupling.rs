//! The direct couple: the 7040 starts, stops and traps the 7090 and reaches into its storage, and
//! the 7090 traps the 7040. The DCOS Programmer's Guide names these operations but gives no codes,
//! so the details are simrun's own.

use simrun_peripherals::Time;

use super::BareMachine;
use super::computer::State;
use crate::arithmetic::Accumulator;
use crate::instruction::Operation;
use crate::{Request, Stop, Word};

/// The causes that a coupling trap stores in the decrement of cell 3.
const CALLED: u16 = 1;
const HALTED: u16 = 2;
const HALTED_ON_INPUT_OUTPUT: u16 = 4;

/// In the accumulator, for TMT: the address to the right of the bit is in the 7090.
const FROM_GUEST: Word = Word::position(2);
const TO_GUEST: Word = Word::position(20);

impl BareMachine {
    /// The 7040's instructions.
    pub(super) fn couple(
        &mut self,
        Request {
            operation, address, ..
        }: Request,
        now: Time,
    ) {
        let Some(guest) = &mut self.guest else {
            return;
        };
        match operation {
            Operation::Src => {
                guest.processor.jump(address);
                guest.resume(now);
            }
            Operation::Hrc => guest.state = State::Stopped,
            Operation::Mpt => {
                guest.calls |= CALLED;
                guest.take_trap(&mut [], now);
            }
            Operation::Trr => self
                .host
                .processor
                .branch(guest.state == State::Running, address),
            _ => self.transmit(address & 0o377),
        }
    }

    /// TMT moves words from the address in the accumulator's decrement to that in its address, and
    /// leaves both stepped past them.
    fn transmit(&mut self, count: u16) {
        let host = &mut self.host.processor;
        let control = host.ac.logical();
        let (from, to) = (control.decrement(), control.address());
        for offset in 0..count {
            let word = match &self.guest {
                Some(guest) if control.contains(FROM_GUEST) => guest.processor.core[from + offset],
                _ => host.core[from + offset],
            };
            match &mut self.guest {
                Some(guest) if control.contains(TO_GUEST) => {
                    guest.processor.core[to + offset] = word
                }
                _ => host.core[to + offset] = word,
            }
        }
        host.ac = Accumulator::from_logical(
            control
                .with_decrement(from + count)
                .with_address(to + count),
        );
        host.spend(2 * u64::from(count));
    }

    /// The guest has no channels, so an input-output instruction stops it for the host to see to.
    pub(super) fn run_guest(&mut self, allowed: u64, until: Time) {
        let Some(guest) = &mut self.guest else {
            return;
        };
        let allowed = if guest.is_holding_traps() { 1 } else { allowed };
        match guest.processor.run(allowed, until) {
            Stop::Bound => {}
            Stop::InputOutput(request) if guest.control_traps(request) => {}
            Stop::InputOutput(Request {
                operation: Operation::Hey,
                ..
            }) => self.host.calls |= CALLED,
            Stop::InputOutput(_) => {
                guest.state = State::Stopped;
                self.host.calls |= HALTED_ON_INPUT_OUTPUT;
            }
            Stop::Halt(halt) => {
                guest.state = State::Halted(halt);
                self.host.calls |= HALTED;
            }
            Stop::Undefined { location, word } => guest.meet_undefined(location, word),
        }
        let now = guest.processor.time();
        guest.take_trap(&mut [], now);
        if let Some(trace) = &mut self.trace {
            trace.extend(guest.processor.take_trace());
        }
        self.host.take_trap(&mut self.channels, now);
    }
}
