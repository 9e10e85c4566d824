//! The bare machine as a debugger sees it: whichever computer goes next, and the channels.

use simrun_machine::inspect::{Address, Bits, Core, Disassembly, Notation, Panel, Register};

use super::BareMachine;
use super::computer::{Computer, State};
use crate::Processor;
use crate::inspect::{command_list, proceeds};

impl BareMachine {
    fn is_guests_turn(&self) -> bool {
        let is_sooner = |guest: &Computer| guest.next_event() < self.host.next_event();
        self.guest.as_ref().is_some_and(is_sooner)
    }

    fn next_processor(&self) -> &Processor {
        let guest = self.guest.as_ref().filter(|_| self.is_guests_turn());
        &guest.unwrap_or(&self.host).processor
    }

    fn next_processor_mut(&mut self) -> &mut Processor {
        let is_guests_turn = self.is_guests_turn();
        let guest = self.guest.as_mut().filter(|_| is_guests_turn);
        &mut guest.unwrap_or(&mut self.host).processor
    }

    fn channel_panel(&self) -> Panel {
        let mut rows = Vec::new();
        let channels = ('A'..).zip(&self.channels);
        for (name, channel) in channels.filter(|(_, channel)| channel.is_in_operation()) {
            let program = channel.program;
            let command = format!("now   {}", program.command);
            rows.push([name.to_string(), channel.activity(), command]);
            if proceeds(program.command) {
                let rest = command_list(&self.host.processor.core, program.location);
                let row = |line| [String::new(), String::new(), line];
                rows.extend(rest.into_iter().map(row));
            }
        }
        Panel::new("channels", "The channels in operation")
            .with_rows(&["channel", "doing", "commands"], rows)
    }

    fn coupling_panel(&self) -> Panel {
        let row = |computer: &Computer| {
            let state = match computer.state {
                State::Running => "running",
                State::Halted(_) => "halted",
                State::Waiting(_) => "waiting for a channel",
                State::Stuck(_) => "stuck",
                State::Stopped => "stopped",
            };
            [
                computer.processor.model().name().to_owned(),
                state.to_owned(),
                format!("{:05o}", computer.processor.next_address()),
                format!("{:o}", computer.calls),
            ]
        };
        let name = self.next_processor().model().name();
        Panel::new("coupling", format!("The computers; the {name} goes next")).with_rows(
            &["computer", "state", "counter", "traps asked of it"],
            self.computers().map(row),
        )
    }
}

impl Core for BareMachine {
    fn notation(&self) -> &'static dyn Notation {
        self.next_processor().notation()
    }

    fn counter(&self) -> Address {
        self.next_processor().counter()
    }

    fn registers(&self) -> Vec<Register> {
        self.next_processor().registers()
    }

    fn set_register(&mut self, name: &str, value: Bits) {
        self.next_processor_mut().set_register(name, value);
    }

    fn word(&self, address: Address) -> Option<Bits> {
        self.next_processor().word(address)
    }

    fn watched_word(&self, address: Address) -> Option<Bits> {
        self.host.processor.word(address)
    }

    fn set_word(&mut self, address: Address, word: Bits) {
        self.next_processor_mut().set_word(address, word);
    }

    fn disassemble(&self, address: Address) -> Option<Disassembly> {
        let mut instruction = self.next_processor().disassemble(address)?;
        if self.guest.is_some() {
            let name = self.next_processor().model().name();
            instruction.code = format!("{name} {}", instruction.code);
        }
        Some(instruction)
    }

    fn panels(&self) -> Vec<Panel> {
        vec![self.channel_panel(), self.coupling_panel()]
    }
}
