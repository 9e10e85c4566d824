//! Processor 2, which has no control state and so only runs programs.

use simrun_peripherals::Time;

use super::{Machine, Stop, clock_at};
use crate::{Interrupt, Word};

/// How a program has left the second processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halted {
    pub initiate_word: Word,
    /// The program's own interrupt, if that is what stopped it.
    pub cause: Option<Interrupt>,
    /// By the second processor's clock, which runs ahead of [`Machine::now`].
    pub time: Time,
}

impl Machine {
    /// IP2: the second processor resumes the program whose stack an INCW names.
    pub fn initiate_second(&mut self, initiate_word: Word) {
        self.second.clock = self.processor.clock;
        self.second.initiate(&self.memory, initiate_word);
    }

    /// As [`run_normal`](Self::run_normal), but neither the timer nor a unit interrupts it, and
    /// the registers stay until [`halt_second`](Self::halt_second).
    pub fn run_second(&mut self, max_syllables: u64, until: Time) -> Stop {
        let last_syllable = self.second.syllables.saturating_add(max_syllables);
        loop {
            let (clock, mut syllables) = (
                self.second.clock,
                last_syllable.saturating_sub(self.second.syllables),
            );
            if self.second.is_interrupted() || !self.second.in_normal_state() {
                return Stop::Interrupted;
            } else if clock >= clock_at(until) {
                return Stop::TimeReached;
            } else if syllables == 0 {
                return Stop::SyllableLimit;
            }
            if let Some(lines) = &mut self.trace {
                lines.push(format!("{} P2", self.second.trace_line(&self.memory)));
                syllables = 1;
            }
            let horizon = clock_at(until).min(clock.saturating_add(syllables));
            self.second.run(&mut self.memory, horizon);
        }
    }

    /// HP2: stores the second processor's registers as an interrupt would.
    pub fn halt_second(&mut self) -> Halted {
        let initiate_word = self.second.store_for_interrupt(&mut self.memory);
        let mut pending = self.second.take_pending();
        Halted {
            initiate_word,
            cause: std::iter::from_fn(|| pending.take_first())
                .find(|cause| cause.is_program_fault()),
            time: Time::from_micros(self.second.clock),
        }
    }
}
