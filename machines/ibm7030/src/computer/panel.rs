//! The operator's side of the bare machine.

use simrun_machine::inspect::Core;
use simrun_machine::{Machine, Output, Pause, Progress, SetupError};
use simrun_peripherals::{ConsoleLine, Disk, Feed, Reel, Time};

use super::{Computer, State, TAPE_UNITS, channel};
use crate::Bits;
use crate::exchange::Unit;

const BINARY_SWITCHES: u8 = 32;

/// A tape unit is named by its channel and its number: `32.0`.
fn tape_unit(name: &str) -> Result<(u8, usize), SetupError> {
    let parsed = name
        .split_once('.')
        .and_then(|(channel, unit)| Some((channel.parse().ok()?, unit.parse().ok()?)));
    let installed =
        parsed.filter(|(channel, unit)| channel::TAPES.contains(channel) && *unit < TAPE_UNITS);
    installed.ok_or_else(|| {
        SetupError(format!(
            "the 7030 has no tape unit {name}; its units are 32.0 to 32.7 and 33.0 to 33.7"
        ))
    })
}

impl Machine for Computer {
    fn stack_cards(&mut self, cards: Vec<Feed>) {
        if let Some(Unit::Reader(reader)) = self.exchange.unit_mut(channel::READER) {
            reader.drive.stack(cards);
        }
    }

    fn mount(&mut self, reel: Reel) -> Result<(), SetupError> {
        let (channel, unit) = tape_unit(&reel.name)?;
        if let Some(Unit::Tapes(tapes)) = self.exchange.unit_mut(channel) {
            tapes.unloaded.extend(tapes.units[unit].drive.mount(reel));
        }
        Ok(())
    }

    fn attach_disk(&mut self, disk: Disk) -> Result<(), SetupError> {
        let shape = |disk: &Disk| (disk.sector_size(), disk.sector_count());
        match self.exchange.unit_mut(channel::DISK) {
            Some(Unit::Disk(file)) if shape(&file.drive.disk) == shape(&disk) => {
                file.drive.disk = disk
            }
            _ => {
                return Err(SetupError(
                    "this is not a 7030 disk, which has 4,096 arcs of 512 words".into(),
                ));
            }
        }
        Ok(())
    }

    fn set_switch(&mut self, number: u8) -> Result<(), SetupError> {
        if number >= BINARY_SWITCHES {
            return Err(SetupError(format!(
                "the 7030 has no switch {number}; its binary switches are 0 to 31"
            )));
        }
        let [.., switches] = &mut self.console().switches;
        *switches |= Bits::one(number.into()).mask();
        Ok(())
    }

    fn enable_trace(&mut self) {
        self.processor.trace = Some(Vec::new());
    }

    fn load(&mut self, unit: Option<&str>) -> Result<(), SetupError> {
        let (channel, missing) = match unit.filter(|name| !name.eq_ignore_ascii_case("reader")) {
            None => (
                channel::READER,
                "the card reader is empty; give a deck, or --boot 32.0 with a tape".into(),
            ),
            Some(name) => match tape_unit(name)? {
                (channel, 0) => (
                    channel,
                    format!("unit {name} has no reel; --tape {name}=FILE mounts one"),
                ),
                _ => {
                    return Err(SetupError(
                        "a 7030 loads only from unit 0 of a tape channel: 32.0 or 33.0".into(),
                    ));
                }
            },
        };
        self.state = match self.exchange.load(self.processor.now(), channel) {
            Ok(()) => State::Loading,
            Err(_) => State::Stuck(missing),
        };
        Ok(())
    }

    fn start(&mut self) {
        self.processor.waiting = false;
    }

    /// The Enter key signals the console's channel.
    fn key_in(&mut self, line: &str) {
        self.console().drive.key_in(line);
        self.exchange.signal(channel::CONSOLE);
    }

    fn run(&mut self, bound: Progress) -> Pause {
        self.proceed(bound, false)
    }

    fn poise(&mut self, bound: Progress) -> Pause {
        self.proceed(bound, true)
    }

    fn core(&self) -> &dyn Core {
        &self.processor
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        &mut self.processor
    }

    fn wait_until(&mut self, time: Time) {
        self.processor.wait_until(time);
    }

    fn progress(&self) -> Progress {
        let pages = match self.exchange.unit(channel::PRINTER) {
            Some(Unit::Printer(printer)) => printer.drive.pages(),
            _ => 0,
        };
        Progress {
            instructions: self.processor.instructions,
            time: self.processor.now(),
            pages,
        }
    }

    fn address(&self) -> String {
        self.processor.counter.to_string()
    }

    fn waiting_for(&self) -> Vec<String> {
        match &self.state {
            State::Stuck(reason) => vec![reason.clone()],
            _ => Vec::new(),
        }
    }

    fn take_console(&mut self) -> Vec<ConsoleLine> {
        self.console().drive.take_lines()
    }

    fn take_trace(&mut self) -> Vec<String> {
        self.processor
            .trace
            .as_mut()
            .map(std::mem::take)
            .unwrap_or_default()
    }

    fn output(&self) -> Output {
        let mut output = Output::default();
        for (_, unit) in self.exchange.units() {
            match unit {
                Unit::Printer(printer) => output.paper = printer.drive.paper().clone(),
                Unit::Punch(punch) => output.punched = punch.drive.cards().to_vec(),
                Unit::Disk(file) => output.disk = Some(file.drive.disk.clone()),
                Unit::Tapes(tapes) => {
                    let mounted = tapes.units.iter().filter_map(|unit| unit.drive.reel());
                    output.reels.extend(mounted.chain(&tapes.unloaded).cloned());
                }
                Unit::Reader(_) | Unit::Console(_) => {}
            }
        }
        output
    }
}
