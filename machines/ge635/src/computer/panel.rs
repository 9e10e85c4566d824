//! The operator's side of the bare machine.

use std::mem;

use simrun_machine::inspect::Core;
use simrun_machine::{Machine, Output, Pause, Progress, SetupError};
use simrun_peripherals::{ConsoleLine, Disk, Feed, Reel, Time};

use super::controller::TAPES;
use super::{Computer, State};
use crate::word::HALF_MASK;

fn tape_unit(name: &str) -> Result<usize, SetupError> {
    let number = name
        .to_ascii_uppercase()
        .strip_prefix("MT")
        .and_then(|number| number.parse().ok());
    number.filter(|&number| number < TAPES).ok_or_else(|| {
        SetupError(format!(
            "the GE-635 has no unit {name}; its tapes are MT0 to MT7"
        ))
    })
}

impl Computer {
    /// If it `poises`, it goes no further than the start of an instruction.
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        loop {
            if self.controller.typewriter.has_lines() {
                return Pause::Console;
            }
            if self.progress().has_reached(bound) {
                return Pause::Bound;
            }
            if let Some(pause) = self.advance(bound, poises) {
                return pause;
            }
        }
    }
}

impl Machine for Computer {
    fn stack_cards(&mut self, cards: Vec<Feed>) {
        self.controller.reader.stack(cards);
    }

    fn mount(&mut self, reel: Reel) -> Result<(), SetupError> {
        let drive = &mut self.controller.tapes[tape_unit(&reel.name)?];
        self.unloaded_reels.extend(drive.mount(reel));
        Ok(())
    }

    fn attach_disk(&mut self, _: Disk) -> Result<(), SetupError> {
        Err(SetupError(
            "the bare GE-635 has no disc; leave out --disk or --bare".into(),
        ))
    }

    fn set_switch(&mut self, _: u8) -> Result<(), SetupError> {
        Err(SetupError("the GE-635 has no sense switches".into()))
    }

    fn enable_trace(&mut self) {
        self.trace.get_or_insert_default();
    }

    fn load(&mut self, unit: Option<&str>) -> Result<(), SetupError> {
        self.state = State::Unloaded(unit.map(tape_unit).transpose()?);
        Ok(())
    }

    fn start(&mut self) {
        if self.state == State::Halted {
            self.state = State::Running;
        }
    }

    fn key_in(&mut self, line: &str) {
        self.controller.typewriter.key_in(line);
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
        self.processor.clock = self.processor.clock.max(time);
    }

    fn progress(&self) -> Progress {
        Progress {
            instructions: self.processor.instructions,
            time: self.processor.clock,
            pages: self.controller.printer.pages(),
        }
    }

    /// A halted machine shows the instruction that stopped it.
    fn address(&self) -> String {
        let behind = u32::from(self.state == State::Halted);
        format!(
            "{:06o}",
            self.processor.registers.ic.wrapping_sub(behind) & HALF_MASK
        )
    }

    fn waiting_for(&self) -> Vec<String> {
        let wanted = match self.state {
            State::Unloaded(None) => {
                "a card to load from: give a deck, or a tape with --boot".to_owned()
            }
            State::Unloaded(Some(unit)) => {
                format!("a record to load from on MT{unit}: use --tape MT{unit}=FILE")
            }
            _ if self.keyboard_request.is_some() => {
                "a line on the typewriter: use --type TEXT".to_owned()
            }
            _ => return Vec::new(),
        };
        vec![wanted]
    }

    fn take_console(&mut self) -> Vec<ConsoleLine> {
        self.controller.typewriter.take_lines()
    }

    fn take_trace(&mut self) -> Vec<String> {
        self.trace.as_mut().map(mem::take).unwrap_or_default()
    }

    fn output(&self) -> Output {
        let mounted = self
            .controller
            .tapes
            .iter()
            .filter_map(|drive| drive.reel());
        Output {
            paper: self.controller.printer.paper().clone(),
            punched: self.controller.punch.cards().to_vec(),
            reels: self.unloaded_reels.iter().chain(mounted).cloned().collect(),
            disk: None,
        }
    }
}
