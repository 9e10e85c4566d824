//! A whole 7030 with no supervisor: processor, exchange, and the Initial Program Load key.

mod panel;

use simrun_machine::{Machine, Pause, Progress};
use simrun_peripherals::Time;

use crate::exchange::chain::ControlWord;
use crate::exchange::{Console, Exchange, Kind, Status, Unit};
use crate::storage::{location, register};
use crate::{BitAddress, Processor, Stop};

/// Where the bare machine has its units.
pub mod channel {
    pub const DISK: u8 = 0;
    pub const TAPES: [u8; 2] = [32, 33];
    pub const READER: u8 = 48;
    pub const PUNCH: u8 = 49;
    pub const PRINTER: u8 = 50;
    pub const CONSOLE: u8 = 51;
}

const TAPE_UNITS: usize = 8;
/// A waiting program is taken to have halted unless its time signal is due this soon. A timer
/// that was never set, or has just run out, is further off.
const LONGEST_TIMED_WAIT: Time = Time::from_secs(256);

#[derive(Clone, Debug)]
pub struct Computer {
    pub processor: Processor,
    pub exchange: Exchange,
    state: State,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum State {
    Running,
    Loading,
    /// With the reason, for the user.
    Stuck(String),
}

impl Computer {
    pub fn new(words: u32) -> Self {
        let [first_tapes, second_tapes] =
            channel::TAPES.map(|number| (number, Kind::Tapes(TAPE_UNITS)));
        let units = [
            (channel::DISK, Kind::Disk),
            first_tapes,
            second_tapes,
            (channel::READER, Kind::Reader),
            (channel::PUNCH, Kind::Punch),
            (channel::PRINTER, Kind::Printer),
            (channel::CONSOLE, Kind::Console),
        ];
        Self {
            processor: Processor::new(words),
            exchange: Exchange::new(&units),
            state: State::Running,
        }
    }

    fn console(&mut self) -> &mut Console {
        match self.exchange.unit_mut(channel::CONSOLE) {
            Some(Unit::Console(console)) => console,
            _ => unreachable!("the console is installed with the machine"),
        }
    }

    /// The first instruction is the first word that the loaded control word put in storage.
    fn finish_loading(&mut self, status: Status) {
        if !status.end_of_operation || status.unit_check {
            let causes: Vec<&str> = status.indicators().map(|cause| cause.meaning()).collect();
            self.state = State::Stuck(format!(
                "the initial program load ended with {}; its first word must be a control word that covers the program",
                causes.join(" and ")
            ));
            return;
        }
        let first = ControlWord(self.processor.storage.word(location::MAINTENANCE));
        self.processor.counter = BitAddress::of_word(first.address());
        self.processor.storage.set_word(location::MAINTENANCE, 0);
        self.state = State::Running;
    }

    /// A channel reports only to an enabled processor that has dealt with the report before.
    fn present_report(&mut self) {
        let is_clear = !Status::INDICATORS
            .iter()
            .any(|&indicator| self.processor.is_on(indicator));
        if self.processor.enabled
            && is_clear
            && let Some((channel, status)) = self.exchange.take_interrupt()
        {
            let address = register::CHANNEL_ADDRESS.place(channel.into());
            self.processor
                .storage
                .set_word(location::CHANNEL_ADDRESS, address);
            status
                .indicators()
                .for_each(|indicator| self.processor.raise(indicator));
        }
    }

    /// Answers with a pause if the processor can go no further.
    fn compute(&mut self, bound: Progress, poises: bool) -> Option<Pause> {
        self.present_report();
        // A report that is held up goes in as soon as any instruction lets it.
        let most = if self.exchange.has_interrupt() {
            self.processor.instructions + 1
        } else {
            u64::MAX
        };
        let until = bound.time.min(self.exchange.next_event());
        let stop = match poises {
            true => self.processor.poise(until),
            false => Some(self.processor.run(most.min(bound.instructions), until)),
        };
        let Some(stop) = stop else {
            return Some(Pause::Bound);
        };
        match stop {
            Stop::Bound | Stop::Interrupt(_) => {}
            Stop::InputOutput(command) => {
                if let Err(reject) =
                    self.exchange
                        .start(self.processor.now(), command, &mut self.processor.storage)
                {
                    self.processor.raise(reject);
                }
            }
            Stop::Waiting => return self.wait(until),
            Stop::Hung => {
                let cause =
                    crate::Indicator::new(self.processor.indicators().leading_zeros() as u8);
                self.state = State::Stuck(format!(
                    "the processor hung at {} on {cause} ({}), because word 2 does not address an interrupt table",
                    self.address(),
                    cause.meaning()
                ));
            }
        }
        None
    }

    fn wait(&mut self, until: Time) -> Option<Pause> {
        if self.exchange.has_interrupt() {
            return None;
        }
        let signal = self.processor.time_signal_at();
        if self.exchange.next_event() == Time::NEVER
            && signal - self.processor.now() > LONGEST_TIMED_WAIT
        {
            return Some(Pause::Halted);
        }
        self.processor.wait_until(until.min(signal));
        None
    }

    /// If it `poises`, it goes no further than the start of an instruction.
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        loop {
            self.exchange
                .advance(self.processor.now(), &mut self.processor.storage);
            if self.console().drive.has_lines() {
                return Pause::Console;
            }
            if self.progress().has_reached(bound) {
                return Pause::Bound;
            }
            match self.state {
                State::Stuck(_) => return Pause::Idle,
                State::Loading if self.exchange.next_event() != Time::NEVER => {
                    self.processor
                        .wait_until(bound.time.min(self.exchange.next_event()));
                }
                State::Loading => {
                    let (_, status) = self.exchange.take_interrupt().unwrap_or_default();
                    self.finish_loading(status);
                }
                State::Running => {
                    if let Some(pause) = self.compute(bound, poises) {
                        return pause;
                    }
                }
            }
        }
    }
}
