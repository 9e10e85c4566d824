//! What the operator can do to the machine.

use std::mem::{replace, take};

use simrun_machine::inspect::Core;
use simrun_machine::{Machine, Output, Pause, Progress, SetupError};
use simrun_peripherals::{ConsoleLine, Disk, Feed, Parity, Reel, Speaker, Time};

use super::BareMachine;
use super::computer::{Computer, State};
use crate::channel::{Order, Program};
use crate::instruction::Operation;
use crate::io::{Direction, TapeUnit, Unit, offline};
use crate::{Model, Request, Word};

const CONSOLE_HELP: &str = "THE CONSOLE TAKES START, KEYS OCTAL-WORD, AND SWITCH N UP OR DOWN";

/// The entry keys, from up to twelve octal digits.
pub fn parse_keys(digits: &str) -> Option<Word> {
    let bits = u64::from_str_radix(digits, 8).ok()?;
    (bits <= Word::ONES.bits()).then_some(Word::new(bits))
}

impl BareMachine {
    /// Makes the 7040 the host. It has the console, so the switches and keys are its own too.
    fn couple_7040(&mut self) {
        let large = replace(&mut self.host, Computer::new(Model::Ibm7040));
        self.host.processor.switches = large.processor.switches;
        self.host.processor.keys = large.processor.keys;
        self.guest = Some(large);
        if self.trace.is_some() {
            self.host.processor.enable_trace();
        }
    }

    /// A Load key acts as `RDS`, `RCH` of `IOCT 0,,3`, `LCH 0` and `TRA 1` would.
    fn load_from(&mut self, unit: Unit) {
        let mut program = Program::initial_load();
        program.command.order = Order::Ioct;
        let number = if let Unit::Tape(tape, _) = unit {
            tape.channel
        } else {
            0
        };
        let channel = &mut self.channels[usize::from(number)];
        channel.select(unit, Direction::Read, &mut self.units, self.now);
        channel.reset_and_load(
            program,
            &self.host.processor.core,
            &mut self.units,
            self.now,
        );
        self.host.processor.jump(1);
        self.host.state = State::Waiting(Request {
            operation: Operation::Lch,
            channel: Some(number),
            address: 0,
            location: 0,
        });
    }

    fn switch(&mut self, number: u8) -> Option<&mut bool> {
        self.host
            .processor
            .switches
            .get_mut(usize::from(number).checked_sub(1)?)
    }

    fn obey(&mut self, words: &[&str]) -> Option<()> {
        match *words {
            ["KEYS", digits] => self.host.processor.keys = parse_keys(digits)?,
            ["SWITCH", number, setting @ ("UP" | "DOWN")] => {
                *self.switch(number.parse().ok()?)? = setting == "DOWN"
            }
            _ => return None,
        }
        Some(())
    }

    fn log(&mut self, from: Speaker, text: &str) {
        self.console.push(ConsoleLine {
            time: self.now,
            from,
            text: text.to_owned(),
        });
    }
}

impl Machine for BareMachine {
    fn stack_cards(&mut self, cards: Vec<Feed>) {
        self.units.reader.stack(cards);
    }

    fn mount(&mut self, reel: Reel) -> Result<(), SetupError> {
        let name = reel.name.clone();
        let unit = TapeUnit::named(&name).ok_or_else(|| {
            SetupError(format!("there is no tape unit {name}; they are A1 to A9 and A0, and likewise on channels B to H"))
        })?;
        match self.units.mount(unit, reel) {
            Some(_) => Err(SetupError(format!("two tapes are given for unit {unit}"))),
            None => Ok(()),
        }
    }

    fn attach_disk(&mut self, _disk: Disk) -> Result<(), SetupError> {
        Err(SetupError("the bare 7090 has no disk".to_owned()))
    }

    fn set_switch(&mut self, number: u8) -> Result<(), SetupError> {
        let missing = || {
            SetupError(format!(
                "there is no sense switch {number}; they are 1 to 6"
            ))
        };
        *self.switch(number).ok_or_else(missing)? = true;
        Ok(())
    }

    fn enable_trace(&mut self) {
        self.trace.get_or_insert_default();
        self.host.processor.enable_trace();
    }

    fn load(&mut self, unit: Option<&str>) -> Result<(), SetupError> {
        let unit = match unit {
            None | Some("RDA") => Unit::Reader,
            Some("7040") => {
                self.couple_7040();
                Unit::Reader
            }
            Some(name) => {
                let missing = || {
                    SetupError(format!(
                        "cannot load from {name}; --boot takes a tape unit such as A1, RDA or 7040"
                    ))
                };
                Unit::Tape(TapeUnit::named(name).ok_or_else(missing)?, Parity::Odd)
            }
        };
        if unit == Unit::Reader && !self.units.reader.is_ready() {
            return Err(SetupError(
                "there are no cards in the reader to load from".to_owned(),
            ));
        }
        self.load_from(unit);
        Ok(())
    }

    fn start(&mut self) {
        if matches!(self.host.state, State::Halted(_) | State::Stopped) {
            self.host.resume(self.now);
        }
    }

    /// The machine has no typewriter, so the lines work the keys and switches.
    fn key_in(&mut self, line: &str) {
        let line = line.to_uppercase();
        self.log(Speaker::Operator, &line);
        if self
            .obey(&Vec::from_iter(line.split_whitespace()))
            .is_none()
        {
            self.log(Speaker::System, CONSOLE_HELP);
        }
    }

    fn run(&mut self, bound: Progress) -> Pause {
        self.proceed(bound, false)
    }

    fn poise(&mut self, bound: Progress) -> Pause {
        self.proceed(bound, true)
    }

    fn core(&self) -> &dyn Core {
        self
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        self
    }

    fn wait_until(&mut self, time: Time) {
        self.now = self.now.max(time);
    }

    fn progress(&self) -> Progress {
        self.position()
    }

    /// For a halt, the address of the instruction that halted.
    fn address(&self) -> String {
        let address = match &self.host.state {
            State::Halted(halt) => halt.location,
            State::Waiting(request) => request.location,
            _ => self.host.processor.location,
        };
        format!("{address:05o}")
    }

    fn waiting_for(&self) -> Vec<String> {
        self.wants()
    }

    fn take_console(&mut self) -> Vec<ConsoleLine> {
        take(&mut self.console)
    }

    fn take_trace(&mut self) -> Vec<String> {
        self.trace.as_mut().map(take).unwrap_or_default()
    }

    fn output(&self) -> Output {
        let mut output = Output {
            paper: self.units.printer.drive.paper().clone(),
            punched: self.units.punch.cards().to_vec(),
            reels: self.units.reels().cloned().collect(),
            disk: None,
        };
        for reel in self.units.reels() {
            if self.printed_reel.as_ref() == Some(&reel.name) {
                output.paper.append(&offline::tape_to_print(&reel.tape));
            }
            if self.punched_reel.as_ref() == Some(&reel.name) {
                output.punched.extend(offline::tape_to_cards(&reel.tape));
            }
        }
        output
    }
}
