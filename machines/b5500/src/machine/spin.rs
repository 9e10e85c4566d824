//! Telling when a bare program is only waiting.
//!
//! If a loop brings back the same registers and the same memory, it will go on doing so until
//! something outside the processor changes, and the time until then can be skipped. Looking for
//! such a loop is slow, so it is done now and then, and less often the longer a program computes.

use crate::processor::Request;
use crate::{Memory, Processor};

/// Syllables between looks.
const SHORTEST_REST: u64 = 64;
const LONGEST_REST: u64 = 1 << 20;
/// The syllables in the longest loop that is recognised.
const LONGEST_LOOP: u32 = 512;

/// A loop that changes nothing, and what it watches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spin {
    pub lowest_address: u16,
    pub takes_interrupts: bool,
    pub reads_timer: bool,
    pub reads_unit_status: bool,
}

#[derive(Clone, Debug)]
struct Look {
    registers: Processor,
    /// Copied only once the registers have come round.
    memory: Option<Memory>,
    steps: u32,
    spin: Spin,
}

#[derive(Clone, Debug)]
pub(super) struct SpinDetector {
    rest: u64,
    /// The syllable count at which the next look starts.
    next_look: u64,
    look: Option<Look>,
}

impl SpinDetector {
    /// A detector that will look soon.
    pub fn new(processor: &Processor) -> SpinDetector {
        SpinDetector {
            rest: SHORTEST_REST,
            next_look: processor.syllables + SHORTEST_REST,
            look: None,
        }
    }

    /// Something outside the processor has changed, so what has been seen no longer holds.
    pub fn look_afresh(&mut self) {
        self.look = None;
    }

    /// How many syllables may run before [`observe`](Self::observe) must be called.
    pub fn allowance(&self, processor: &Processor) -> u64 {
        self.next_look.saturating_sub(processor.syllables).max(1)
    }

    pub fn observe(
        &mut self,
        processor: &Processor,
        memory: &Memory,
        request: Option<Request>,
    ) -> Option<Spin> {
        if processor.syllables < self.next_look {
            return None;
        }
        let (address, _) = processor.position();
        let Some(look) = &mut self.look else {
            let spin = Spin {
                lowest_address: address,
                takes_interrupts: false,
                reads_timer: false,
                reads_unit_status: false,
            };
            self.look = Some(Look {
                registers: *processor,
                memory: None,
                steps: 0,
                spin,
            });
            return None;
        };
        look.steps += 1;
        look.spin.lowest_address = look.spin.lowest_address.min(address);
        look.spin.takes_interrupts |=
            processor.in_normal_state() || request == Some(Request::InterrogateInterrupt);
        look.spin.reads_timer |= request == Some(Request::ReadTimer);
        look.spin.reads_unit_status |= request == Some(Request::InterrogateUnits);

        match (&look.memory, processor.same_registers(&look.registers)) {
            (None, true) => (look.memory, look.steps) = (Some(memory.clone()), 0),
            (Some(earlier), true) if earlier == memory => return Some(look.spin),
            (_, false) if look.steps < LONGEST_LOOP => {}
            _ => {
                self.rest = (2 * self.rest).min(LONGEST_REST);
                self.next_look = processor.syllables + self.rest;
                self.look = None;
            }
        }
        None
    }
}
