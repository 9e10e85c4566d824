//! The machine room with no supervisor: a 7090 or 7094, a 7040, and one set of channels.
//!
//! The computer that is loaded has the channels and is called the host. A 7090 host stands alone.
//! A 7040 host has the 7090 for its guest, as in the direct couple. Channels and processors each
//! know the time of their next action, and the earliest always goes first.

mod computer;
mod coupling;
mod input_output;
mod inspect;
mod panel;

use simrun_machine::{Pause, Progress};
use simrun_peripherals::{ConsoleLine, Time};

use self::computer::{Computer, State};
pub use self::panel::parse_keys;
use crate::io::{CHANNELS, DataChannel, Units};
use crate::{Model, Processor, Stop};

/// How long a program may go on with every channel at rest and one of them waiting for a unit.
/// It may be looping until the trap comes, and nothing else would end that.
const PATIENCE: Time = Time::from_secs(10);

#[derive(Clone, Debug)]
pub struct BareMachine {
    host: Computer,
    guest: Option<Computer>,
    channels: [DataChannel; CHANNELS],
    units: Units,
    /// The input-output check light, as far as no channel has turned it on.
    check: bool,
    now: Time,
    stalled_since: Option<Time>,
    /// Reels that are printed or punched off line at the end.
    printed_reel: Option<String>,
    punched_reel: Option<String>,
    console: Vec<ConsoleLine>,
    trace: Option<Vec<String>>,
}

impl BareMachine {
    /// The model is the large computer's.
    pub fn new(model: Model) -> Self {
        Self {
            host: Computer::new(model),
            guest: None,
            channels: Default::default(),
            units: Units::new(),
            check: false,
            now: Time::ZERO,
            stalled_since: None,
            printed_reel: None,
            punched_reel: None,
            console: Vec::new(),
            trace: None,
        }
    }

    /// The processor that has the channels.
    pub fn processor(&self) -> &Processor {
        &self.host.processor
    }

    pub fn processor_mut(&mut self) -> &mut Processor {
        &mut self.host.processor
    }

    /// Has the reel of this name listed after whatever the on-line printer printed.
    pub fn print_reel(&mut self, name: &str) {
        self.printed_reel = Some(name.to_owned());
    }

    /// Has the reel of this name punched after whatever the on-line punch punched.
    pub fn punch_reel(&mut self, name: &str) {
        self.punched_reel = Some(name.to_owned());
    }

    fn computers(&self) -> impl Iterator<Item = &Computer> {
        std::iter::once(&self.host).chain(&self.guest)
    }

    fn position(&self) -> Progress {
        Progress {
            instructions: self
                .computers()
                .map(|computer| computer.processor.instructions())
                .sum(),
            time: self.now,
            pages: self.units.printer.drive.pages(),
        }
    }

    /// If it `poises`, it goes no further than the start of an instruction.
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        loop {
            let (channel, channel_due) = self.next_channel();
            let host_due = self.host.next_event();
            let guest_due = self
                .guest
                .as_ref()
                .map_or(Time::NEVER, Computer::next_event);
            let due = channel_due.min(host_due).min(guest_due);
            let deadline = self.deadline(due, channel_due);
            if due >= deadline {
                return self.standstill();
            }
            self.now = self.now.max(due.min(bound.time));
            let position = self.position();
            if position.has_reached(bound) {
                return Pause::Bound;
            }
            let allowed = bound.instructions - position.instructions;
            let until = channel_due.min(bound.time).min(deadline);
            if due == channel_due {
                self.channels[channel].advance(&mut self.host.processor.core, &mut self.units, due);
                self.rouse_host(due);
            } else if poises {
                return Pause::Bound;
            } else if due == host_due {
                // The host wins a tie.
                self.run_host(allowed, until.min(guest_due + Time::from_nanos(1)));
            } else {
                self.run_guest(allowed, until.min(host_due));
            }
        }
    }

    /// When the machine counts as waiting for the operator, whatever the processors are doing.
    fn deadline(&mut self, due: Time, channel_due: Time) -> Time {
        let is_stalled = channel_due == Time::NEVER
            && due != Time::NEVER
            && self.channels.iter().any(|channel| channel.want.is_some());
        self.stalled_since = is_stalled.then(|| self.stalled_since.unwrap_or(due));
        self.stalled_since
            .map_or(Time::NEVER, |since| since + PATIENCE)
    }

    fn next_channel(&self) -> (usize, Time) {
        let events = self
            .channels
            .iter()
            .map(DataChannel::next_event)
            .enumerate();
        events
            .min_by_key(|&(_, due)| due)
            .unwrap_or((0, Time::NEVER))
    }

    fn standstill(&self) -> Pause {
        let is_halted = matches!(self.host.state, State::Halted(_) | State::Stopped);
        if is_halted && self.wants().is_empty() {
            Pause::Halted
        } else {
            Pause::Idle
        }
    }

    fn wants(&self) -> Vec<String> {
        let of_computers = self
            .computers()
            .filter_map(|computer| match &computer.state {
                State::Stuck(want) => Some(want.clone()),
                _ => None,
            });
        let of_channels = self
            .channels
            .iter()
            .filter_map(|channel| channel.want.clone());
        of_channels.chain(of_computers).collect()
    }

    /// Something has changed for which the host may have been waiting.
    fn rouse_host(&mut self, now: Time) {
        self.host.take_trap(&mut self.channels, now);
        if let State::Waiting(request) = self.host.state {
            self.host.resume(now);
            self.carry_out(request, now);
        }
    }

    fn run_host(&mut self, allowed: u64, until: Time) {
        let allowed = if self.host.is_holding_traps() {
            1
        } else {
            allowed
        };
        let stop = self.host.processor.run(allowed, until);
        let now = self.host.processor.time();
        match stop {
            Stop::Bound => {}
            Stop::Halt(halt) => self.host.state = State::Halted(halt),
            Stop::InputOutput(request) => self.carry_out(request, now),
            Stop::Undefined { location, word } => self.host.meet_undefined(location, word),
        }
        if self.host.state != State::Running {
            self.now = self.now.max(now);
        }
        self.host.take_trap(&mut self.channels, now);
        if let Some(trace) = &mut self.trace {
            trace.extend(self.host.processor.take_trace());
        }
    }
}
