//! The machine with no supervisor: the Load button, and whatever the cards then do.

use simrun_machine::inspect::Core;
use simrun_machine::{Machine as _, Output, Pause, Progress, SetupError};
use simrun_peripherals::{ConsoleLine, Disk, Feed, Printer, Reel, Time};

use super::Machine;
use super::central_control::{CentralControl, next_tick};
use super::spin::{Spin, SpinDetector};
use crate::io::{IoDescriptor, ResultDescriptor, Unit, result_cell};
use crate::processor::{HANDOVER_CELL, Request};

/// Where Load puts its words, and starts.
const LOAD_ADDRESS: u16 = 0o20;
/// A program that has waited this long with only the timer to wake it is waiting for the operator.
const PATIENCE: Time = Time::from_secs(70);
/// So is one that has tried this many times in a row to use a unit that is not ready.
const FUTILE_TRIES: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Running,
    /// The program spins, and nothing will change before this time.
    Skipping(Time),
    Idle,
    /// At this word.
    Halted(u16),
}

/// A B5500 under the operator's panel, with the Stop Operator switch on so that ZP1 halts.
#[derive(Clone, Debug)]
pub struct BareMachine {
    pub machine: Machine,
    state: State,
    detector: SpinDetector,
    /// Time skipped with no I/O in progress, since the operator last saw or did anything.
    waited: Time,
    /// How many tries in a row have found a unit not ready, and the lowest unit tried.
    refusals: Option<(Unit, u32)>,
}

impl Default for BareMachine {
    fn default() -> BareMachine {
        BareMachine::new(Machine::default())
    }
}

impl BareMachine {
    /// Halted until Load or Start is pressed.
    pub fn new(machine: Machine) -> BareMachine {
        let detector = SpinDetector::new(&machine.processor);
        BareMachine {
            machine,
            state: State::Halted(0),
            detector,
            waited: Time::ZERO,
            refusals: None,
        }
    }

    fn resume(&mut self) {
        self.state = State::Running;
        self.detector = SpinDetector::new(&self.machine.processor);
    }

    /// After the operator has done something that a waiting program might notice.
    fn attend(&mut self) {
        (self.waited, self.refusals) = (Time::ZERO, None);
        if !matches!(self.state, State::Halted(_)) {
            self.resume();
        }
    }

    fn is_interrupted(&self) -> bool {
        self.machine.processor.in_normal_state() && !self.machine.control.pending.is_empty()
    }

    fn enter_interrupt(&mut self) {
        self.machine.interrupt_now();
        self.machine.branch_to_interrupt();
    }

    fn run_burst(&mut self, bound: Progress) {
        let machine = &mut self.machine;
        let allowance = self.detector.allowance(&machine.processor);
        let due = machine.control.next_due;
        let request = machine.run_burst(
            allowance.min(bound.instructions - machine.syllables_executed()),
            bound.time,
        );
        match request {
            Some(Request::ConditionalHalt) => {
                self.state = State::Halted(machine.processor.current_word())
            }
            Some(Request::InitiateIo) => self.note_io(),
            _ if machine.now() >= due => self.detector.look_afresh(),
            _ => {
                if let Some(spin) =
                    self.detector
                        .observe(&machine.processor, &machine.memory, request)
                {
                    self.state = self.state_of(spin);
                }
            }
        }
    }

    fn note_io(&mut self) {
        self.resume();
        let Machine { memory, units, .. } = &self.machine;
        let now = self.machine.now();
        match IoDescriptor(memory[memory[HANDOVER_CELL].c_field()]).unit() {
            // An idle MCP still writes the time of day to disk.
            None | Some(Unit::Disk | Unit::Drum(_)) => {}
            Some(unit) if units.is_ready(unit, now) || units.next_rewind_end(now).is_some() => {
                self.attend()
            }
            Some(unit) => {
                let (first, tries) = self.refusals.unwrap_or((unit, 0));
                self.refusals = Some((first.min(unit), tries + 1));
                if tries >= FUTILE_TRIES {
                    self.state = State::Idle;
                }
            }
        }
    }

    fn state_of(&mut self, spin: Spin) -> State {
        let Machine { control, units, .. } = &self.machine;
        let now = self.machine.now();
        let rewind_end = units.next_rewind_end(now);
        let tick = spin.reads_timer.then(|| next_tick(now, 1));
        let wakes = [rewind_end, tick]
            .into_iter()
            .flatten()
            .fold(control.next_due, Time::min);
        if control.next_completion().is_some() || rewind_end.is_some() {
            return State::Skipping(wakes);
        }
        let waits_for_keyboard = control.waiting_for_keyboard().is_some();
        if (spin.takes_interrupts || spin.reads_timer)
            && !waits_for_keyboard
            && self.waited < PATIENCE
        {
            self.waited += wakes - now;
            State::Skipping(wakes)
        } else if spin.takes_interrupts
            || spin.reads_timer
            || spin.reads_unit_status
            || waits_for_keyboard
        {
            State::Idle
        } else {
            State::Halted(spin.lowest_address)
        }
    }

    /// If it `poises`, it goes no further than the start of an instruction.
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        loop {
            match self.state {
                _ if self.machine.units.spo.has_lines() => return Pause::Console,
                State::Halted(_) => return Pause::Halted,
                State::Idle => return Pause::Idle,
                _ if self.progress().has_reached(bound) => return Pause::Bound,
                State::Running if self.is_interrupted() => self.enter_interrupt(),
                State::Running if poises => return Pause::Bound,
                State::Running => self.run_burst(bound),
                State::Skipping(until) => {
                    self.machine.advance_to(until.min(bound.time));
                    if self.machine.now() >= until {
                        self.resume();
                    }
                }
            }
        }
    }
}

impl simrun_machine::Machine for BareMachine {
    fn stack_cards(&mut self, cards: Vec<Feed>) {
        self.machine.units.readers[0].stack(cards);
        self.attend();
    }

    fn mount(&mut self, reel: Reel) -> Result<(), SetupError> {
        let Some(Unit::Tape(number)) = Unit::from_mnemonic(&reel.name) else {
            return Err(SetupError(format!(
                "the B5500 has no tape unit {}; its units are MTA to MTT, without G, I, O and Q",
                reel.name
            )));
        };
        let drive = &mut self.machine.units.tapes[usize::from(number)];
        if drive.reel().is_some() {
            return Err(SetupError(format!(
                "tape unit {} already holds a reel",
                reel.name
            )));
        }
        drive.mount(reel);
        self.attend();
        Ok(())
    }

    fn attach_disk(&mut self, disk: Disk) -> Result<(), SetupError> {
        self.machine.units.attach_disk(disk)
    }

    fn set_switch(&mut self, number: u8) -> Result<(), SetupError> {
        Err(SetupError(format!(
            "the B5500 has no sense switches, so switch {number} cannot be set"
        )))
    }

    fn enable_trace(&mut self) {
        self.machine.set_trace(true);
    }

    fn load(&mut self, unit: Option<&str>) -> Result<(), SetupError> {
        let name = unit.unwrap_or("CRA");
        let machine = &mut self.machine;
        let now = machine.now();
        let transfer = Unit::from_mnemonic(name)
            .and_then(|unit| {
                machine
                    .units
                    .start_load(&machine.memory, unit, LOAD_ADDRESS, now)
            })
            .ok_or_else(|| {
                SetupError(format!(
                    "the B5500 cannot load from {name}; it loads from CRA, DKA or DRA"
                ))
            })?;
        machine.advance_to(transfer.finishes);
        let result = transfer.complete(&mut machine.memory);
        if !ResultDescriptor(result).is_clean() {
            return Err(SetupError(format!("Load found nothing to read on {name}")));
        }
        machine.memory[result_cell(0)] = result;
        machine.control = CentralControl::new(machine.now());
        machine.processor.restart_at(&machine.memory, LOAD_ADDRESS);
        self.start();
        Ok(())
    }

    fn start(&mut self) {
        self.resume();
        self.attend();
    }

    fn key_in(&mut self, line: &str) {
        self.machine.key_in(line);
        self.attend();
    }

    fn run(&mut self, bound: Progress) -> Pause {
        self.proceed(bound, false)
    }

    fn poise(&mut self, bound: Progress) -> Pause {
        self.proceed(bound, true)
    }

    fn core(&self) -> &dyn Core {
        &self.machine
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        &mut self.machine
    }

    fn wait_until(&mut self, time: Time) {
        self.machine.advance_to(time);
    }

    fn progress(&self) -> Progress {
        Progress {
            instructions: self.machine.syllables_executed(),
            time: self.machine.now(),
            pages: self.machine.units.printers.iter().map(Printer::pages).sum(),
        }
    }

    fn address(&self) -> String {
        let word = match self.state {
            State::Halted(word) => word,
            _ => self.machine.processor.position().0,
        };
        format!("{word:05o}")
    }

    fn waiting_for(&self) -> Vec<String> {
        let wanted = match self.refusals {
            Some((unit @ Unit::Tape(_), FUTILE_TRIES..)) => {
                format!("a reel on {unit} (--tape {unit}=FILE)")
            }
            Some((unit, FUTILE_TRIES..)) => format!("more cards in {unit} (name another deck)"),
            _ => "a line on the SPO keyboard (--type TEXT)".to_owned(),
        };
        vec![wanted]
    }

    fn take_console(&mut self) -> Vec<ConsoleLine> {
        self.machine.units.spo.take_lines()
    }

    fn take_trace(&mut self) -> Vec<String> {
        self.machine.take_trace()
    }

    fn output(&self) -> Output {
        self.machine.units.output()
    }
}
