//! The machine as its operator sees it, with no supervisor.

use simrun_machine::inspect::Core;
use simrun_machine::{Machine, Output, Pause, Progress, SetupError};
use simrun_peripherals::{ConsoleLine, Disk, Feed, Reel, Time};

use crate::processor::SENSE_SWITCHES;
use crate::units::index;
use crate::{Address, B500, Instruction, Refusal, Stop, Unit, Units, WORD, character};

impl Machine for B500 {
    fn stack_cards(&mut self, cards: Vec<Feed>) {
        self.units.readers[0].stack(cards);
    }

    fn mount(&mut self, reel: Reel) -> Result<(), SetupError> {
        let name = reel.name.clone();
        let replaced = match Unit::parse(&name) {
            Some(Unit::Tape(number)) => self.units.tapes[index(number)].mount(reel),
            Some(Unit::PaperReader(number)) => self.units.paper_readers[index(number)].mount(reel),
            Some(Unit::PaperPunch) => self.units.paper_punch.mount(reel),
            _ => {
                return Err(SetupError(format!(
                    "the B500 has no tape unit {name}; it has MT1 to MT6, and PTR1, PTR2 and PTP for paper tape"
                )));
            }
        };
        match replaced {
            Some(_) => Err(SetupError(format!("two reels are given for {name}"))),
            None => Ok(()),
        }
    }

    fn attach_disk(&mut self, disk: Disk) -> Result<(), SetupError> {
        if !Units::accepts(&disk) {
            let size = disk.sector_size();
            return Err(SetupError(format!(
                "this disk has segments of {size} characters; a B500's have 96, 240 or 480"
            )));
        }
        self.units.disk.disk = disk;
        Ok(())
    }

    fn set_switch(&mut self, number: u8) -> Result<(), SetupError> {
        let switch = self.switches.get_mut(index(number)).ok_or_else(|| {
            SetupError(format!(
                "the B500 has sense switches 1 to {SENSE_SWITCHES}, and no switch {number}"
            ))
        })?;
        *switch = true;
        Ok(())
    }

    fn enable_trace(&mut self) {
        self.trace.get_or_insert_default();
    }

    /// Reads one card or record to 000, and starts there.
    fn load(&mut self, unit: Option<&str>) -> Result<(), SetupError> {
        let name = unit.unwrap_or("CR1");
        let (unit, order) = match Unit::parse(name) {
            Some(unit @ Unit::Reader(number)) => (unit, format!("#0{number}")),
            Some(unit @ Unit::Tape(number)) => (unit, format!("D9{number}")),
            Some(unit @ Unit::PaperReader(number)) => (unit, format!("F1{number}")),
            _ => {
                return Err(SetupError(format!(
                    "the B500 cannot load from {name}; it loads from CR1, MT1 to MT6, PTR1 and PTR2"
                )));
            }
        };
        let mut word = [0; WORD];
        word[..order.len()].copy_from_slice(&character::encode(&order));
        let loaded = self
            .units
            .perform(Instruction::new(word), &mut self.memory, self.now);
        let completion = loaded.map_err(|refusal| match refusal {
            Refusal::NotReady(_) => {
                SetupError(format!("there is nothing to load: {}", unit.need()))
            }
            _ => SetupError(format!("the first record on {unit} does not fit in core")),
        })?;
        self.now = completion.resume.max(self.units.free_at(unit));
        self.next = Address::ZERO;
        self.standstill = None;
        Ok(())
    }

    fn start(&mut self) {
        self.standstill = None;
    }

    fn key_in(&mut self, line: &str) {
        self.units.spo.key_in(line);
    }

    fn run(&mut self, bound: Progress) -> Pause {
        if matches!(self.standstill, Some(Stop::Halt { .. })) {
            return Pause::Halted;
        }
        self.standstill = None;
        while !self.progress().has_reached(bound) {
            let stop = B500::run(self, bound.instructions - self.instructions, bound.time);
            let pause = match stop {
                Stop::Bound | Stop::Page => continue,
                Stop::Console => return Pause::Console,
                Stop::Halt { .. } => Pause::Halted,
                Stop::NotReady(_) | Stop::Fault(_) | Stop::Supervisor(_) => Pause::Idle,
            };
            self.standstill = Some(stop);
            return pause;
        }
        Pause::Bound
    }

    fn poise(&mut self, _bound: Progress) -> Pause {
        match self.standstill {
            Some(Stop::Halt { .. }) => Pause::Halted,
            _ => Pause::Bound,
        }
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
        Progress {
            instructions: self.instructions,
            time: self.now,
            pages: self.units.pages(),
        }
    }

    fn address(&self) -> String {
        match self.standstill {
            Some(Stop::Halt { at, .. }) => at.to_string(),
            _ => self.next.to_string(),
        }
    }

    fn waiting_for(&self) -> Vec<String> {
        match self.standstill {
            Some(Stop::Fault(fault)) => vec![fault.to_string()],
            Some(Stop::NotReady(unit)) => vec![unit.need()],
            _ => Vec::new(),
        }
    }

    fn take_console(&mut self) -> Vec<ConsoleLine> {
        self.units.spo.take_lines()
    }

    fn take_trace(&mut self) -> Vec<String> {
        self.trace.as_mut().map(std::mem::take).unwrap_or_default()
    }

    fn output(&self) -> Output {
        let [first, second] = &self.units.printers;
        let mut paper = first.paper().clone();
        paper.append(second.paper());
        Output {
            paper,
            punched: self.units.punch.cards().to_vec(),
            reels: self.units.reels().cloned().collect(),
            disk: Some(self.units.disk.disk.clone()),
        }
    }
}
