//! A machine with no supervisor, as a system.

use simrun_machine::Machine;
use simrun_peripherals::{ConsoleLine, Speaker, Time};

use crate::inspect::{Core, Inspect};
use crate::{Journal, Output, Pause, Progress, Setup, SetupError, System};

#[derive(Clone, Debug)]
pub struct Bare<M> {
    machine: M,
    journal: Journal,
    /// The machine stands at a halt that the journal already has.
    halted: bool,
}

impl<M: Machine> Bare<M> {
    /// Puts the media on a machine, which the caller has built to the installation, and presses Load.
    pub fn start(mut machine: M, setup: Setup) -> Result<Box<dyn System>, SetupError> {
        machine.stack_cards(setup.cards);
        for reel in setup.reels {
            machine.mount(reel)?;
        }
        if let Some(disk) = setup.disk {
            machine.attach_disk(disk)?;
        }
        for number in setup.switches {
            machine.set_switch(number)?;
        }
        if setup.trace {
            machine.enable_trace();
        }
        machine.load(setup.boot.as_deref())?;
        Ok(Box::new(Self {
            machine,
            journal: Journal::default(),
            halted: false,
        }))
    }
}

impl<M: Machine> Inspect for Bare<M> {
    fn core(&self) -> &dyn Core {
        self.machine.core()
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        self.machine.core_mut()
    }

    fn is_supervised(&self) -> bool {
        false
    }
}

impl<M: Machine> System for Bare<M> {
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        let pause = match poises {
            true => self.machine.poise(bound),
            false => self.machine.run(bound),
        };
        self.journal.log(self.machine.take_console());
        if pause == Pause::Halted && !self.halted {
            self.halted = true;
            self.journal.halt(self.machine.address());
        }
        pause
    }

    fn wait_until(&mut self, time: Time) {
        self.machine.wait_until(time);
    }

    /// The word `start` presses Start; anything else goes to the keyboard.
    fn type_in(&mut self, line: &str) {
        if !line.trim().eq_ignore_ascii_case("start") {
            return self.machine.key_in(line);
        }
        self.journal.log([ConsoleLine {
            time: self.machine.progress().time,
            from: Speaker::Operator,
            text: "START".to_owned(),
        }]);
        self.halted = false;
        self.machine.start();
    }

    /// Nobody knows what routine work unknown software needs.
    fn operate(&mut self) -> bool {
        false
    }

    fn waiting_for(&self) -> Vec<String> {
        if self.halted {
            return Vec::new();
        }
        let mut wants = self.machine.waiting_for();
        if wants.is_empty() {
            let address = self.machine.address();
            wants.push(format!(
                "the machine is idle at {address} and has not halted; --type TEXT types on its console"
            ));
        }
        wants
    }

    /// Nothing is spooled.
    fn wind_down(&mut self, _max_pages: usize) {}

    fn take_trace(&mut self) -> Vec<String> {
        self.machine.take_trace()
    }

    fn progress(&self) -> Progress {
        self.machine.progress()
    }

    fn journal(&self) -> &Journal {
        &self.journal
    }

    fn output(&self) -> Output {
        self.machine.output()
    }
}
