//! A normal-state program in a machine of its own.

use simrun_b5500::control_word::{InitiateWord, InterruptWord, ReturnWord};
use simrun_b5500::syllable::{Relative, pack};
use simrun_b5500::{Entry, Interrupt, Machine, Stop, Syllable, Word};
use simrun_peripherals::Time;

pub const STACK: u16 = 0o2000;
pub const PRT: u16 = 0o2200;
pub const DATA: u16 = 0o5000;
pub const CODE: u16 = 0o6000;

pub const fn lit(value: u16) -> Syllable {
    Syllable::literal(value)
}

/// OPDC on a PRT cell.
pub fn value(cell: u16) -> Syllable {
    Syllable::operand_call(Relative::R(cell))
}

/// DESC on a PRT cell.
pub fn name(cell: u16) -> Syllable {
    Syllable::descriptor_call(Relative::R(cell))
}

pub fn int(value: i64) -> Word {
    Word::from_integer(value)
}

pub struct Job {
    pub machine: Machine,
}

impl Job {
    /// The code is followed by a COM, which ends a run.
    pub fn new(code: &[Syllable]) -> Job {
        Job::on(Machine::default(), code)
    }

    pub fn on(mut machine: Machine, code: &[Syllable]) -> Job {
        machine
            .memory
            .load(CODE, &pack(&[code, &[lit(0), Syllable::COM]].concat()));
        let state = InterruptWord {
            r: PRT,
            ..InterruptWord::default()
        };
        let position = ReturnWord {
            c: CODE,
            ..ReturnWord::default()
        };
        machine.memory.load(STACK, &[state.pack(), position.pack()]);
        machine.memory[PRT + 0o10] = InitiateWord {
            character_mode: false,
            s: STACK + 1,
        }
        .pack();
        Job { machine }
    }

    pub fn with(mut self, cell: u16, word: Word) -> Job {
        self.machine.memory[PRT + cell] = word;
        self
    }

    pub fn with_data(mut self, words: &[Word]) -> Job {
        self.machine.memory.load(DATA, words);
        self
    }

    pub fn with_routine(mut self, cell: u16, entry: Entry, code: &[Syllable]) -> Job {
        let address = CODE + 0o100 * cell;
        self.machine.memory.load(address, &pack(code));
        self.with(cell, Word::program_descriptor(entry, address))
    }

    pub fn cell(&self, cell: u16) -> Word {
        self.machine.memory[PRT + cell]
    }

    pub fn resume(&mut self) {
        self.machine.initiate(self.cell(0o10));
    }

    /// Runs to the next interrupt.
    pub fn run(&mut self) -> Interrupt {
        self.resume();
        assert_eq!(
            self.machine.run_normal(10_000_000, Time::NEVER),
            Stop::Interrupted
        );
        self.machine
            .take_interrupt()
            .expect("an interrupt stopped the program")
    }

    /// Runs to the COM, and gives the stack.
    pub fn finish(&mut self) -> Vec<Word> {
        assert_eq!(self.run(), Interrupt::Communicate);
        self.stack()
    }

    /// The address of the IRCW.
    pub fn top(&self) -> u16 {
        self.cell(0o10).c_field()
    }

    /// What lies under the ICW, bottom first.
    pub fn stack(&self) -> Vec<Word> {
        (STACK..self.top() - 1)
            .map(|address| self.machine.memory[address])
            .collect()
    }

    pub fn interrupt_word(&self) -> InterruptWord {
        InterruptWord::unpack(self.machine.memory[self.top() - 1])
    }

    /// What an MCP does for a retry: drops `words` from the stack and steps back one syllable.
    pub fn back_up(&mut self, words: u16) {
        let (top, memory) = (self.top(), &mut self.machine.memory);
        let mut position = ReturnWord::unpack(memory[top]);
        let syllable = position.c * 4 + u16::from(position.l) - 1;
        (position.c, position.l) = (syllable / 4, (syllable % 4) as u8);
        memory.load(top - 1 - words, &[memory[top - 1], position.pack()]);
        memory[PRT + 0o10] = memory[PRT + 0o10].with_c_field(top - words);
    }
}
