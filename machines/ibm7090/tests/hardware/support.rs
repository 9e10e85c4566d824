//! A very small absolute assembler, and ways to run what it makes.

use std::collections::HashMap;

use simrun_ibm7090::instruction::lookup;
use simrun_ibm7090::{BareMachine, Model, Processor, Stop, Word, character};
use simrun_machine::{Machine, Pause, Progress};
use simrun_peripherals::{Feed, Reel, Time};

/// Programs for the processor alone start here, clear of the trap cells.
pub const ORIGIN: u16 = 0o100;
const COMMANDS: [&str; 8] = [
    "IOCD", "TCH", "IORP", "IORT", "IOCP", "IOCT", "IOSP", "IOST",
];
pub const BOUND: Progress = Progress {
    instructions: 1_000_000,
    ..Progress::UNBOUNDED
};

pub struct Assembly {
    pub words: Vec<Word>,
    symbols: HashMap<String, u16>,
}

impl Assembly {
    /// A statement, `LABEL: OP address,tag,decrement`, makes one word and ends at a semicolon or
    /// with its line. Numbers are decimal but for `OCT`. `BCI` takes six characters, `_` for blank.
    pub fn new(origin: u16, source: &str) -> Self {
        let lines = source.lines().map(|line| line.split("//").next().unwrap());
        let statements = lines
            .flat_map(|line| line.split(';'))
            .filter(|s| !s.trim().is_empty());
        let mut assembly = Self {
            words: Vec::new(),
            symbols: HashMap::new(),
        };
        let mut bodies = Vec::new();
        for (address, statement) in (origin..).zip(statements) {
            let (label, body) = statement.split_once(':').unwrap_or(("", statement));
            assembly.symbols.insert(label.trim().to_owned(), address);
            bodies.push((address, body.trim()));
        }
        assembly.words = bodies
            .iter()
            .map(|&(here, body)| assembly.word(here, body))
            .collect();
        assembly
    }

    pub fn at(&self, label: &str) -> u16 {
        self.symbols[label]
    }

    fn word(&self, here: u16, body: &str) -> Word {
        let (operation, operands) = body.split_once(' ').unwrap_or((body, ""));
        let (mnemonic, operands) = (operation.trim_end_matches('*'), operands.trim());
        let base = match (
            mnemonic,
            COMMANDS.iter().position(|&command| command == mnemonic),
        ) {
            ("OCT", _) => return octal(operands),
            ("DEC", _) => return Word::from_integer(operands.parse().unwrap()),
            ("BCI", _) => return character::word(&operands.replace('_', " ")),
            ("PZE", _) => Word::ZERO,
            (_, Some(prefix)) => Word::ZERO.with_prefix(prefix as u8),
            _ => lookup(mnemonic).expect(mnemonic).word,
        };
        let mut fields = operands.split(',').map(|field| self.value(here, field));
        let mut field = || fields.next().unwrap_or(0);
        let word = base | Word::from_fields(0, field(), field() as u8, field());
        if operation.ends_with('*') {
            word | Word::INDIRECT
        } else {
            word
        }
    }

    fn value(&self, here: u16, expression: &str) -> u16 {
        if let Some(split) = expression.rfind(['+', '-']) {
            let left = self.value(here, &expression[..split]);
            let right = self.value(here, &expression[split + 1..]);
            let is_sum = expression[split..].starts_with('+');
            return if is_sum {
                left.wrapping_add(right)
            } else {
                left.wrapping_sub(right)
            };
        }
        match expression {
            "" => 0,
            "*" => here,
            _ => expression.parse().unwrap_or_else(|_| self.at(expression)),
        }
    }

    /// Row binary cards, 24 words to each.
    pub fn cards(&self) -> Vec<Feed> {
        let cards = self.words.chunks(24).map(character::from_row_binary);
        cards.map(Feed::Card).collect()
    }
}

pub fn octal(digits: &str) -> Word {
    Word::new(u64::from_str_radix(digits, 8).unwrap())
}

/// A processor that has stopped, and the program that it ran.
pub struct Run {
    pub processor: Processor,
    pub stop: Stop,
    pub assembly: Assembly,
}

impl Run {
    pub fn on(model: Model, source: &str) -> Self {
        let assembly = Assembly::new(ORIGIN, source);
        let mut processor = Processor::new(model);
        processor.core.load(ORIGIN, &assembly.words);
        processor.location = ORIGIN;
        let stop = processor.run(10_000, Time::NEVER);
        Self {
            processor,
            stop,
            assembly,
        }
    }

    pub fn new(source: &str) -> Self {
        Self::on(Model::Ibm7090, source)
    }

    pub fn word(&self, label: &str) -> Word {
        self.processor.core[self.assembly.at(label)]
    }

    pub fn halt_address(&self) -> u16 {
        match self.stop {
            Stop::Halt(halt) => halt.location,
            other => panic!("no halt but {other:?}"),
        }
    }

    #[track_caller]
    pub fn assert_halted_at(&self, label: &str) {
        assert_eq!(self.halt_address(), self.assembly.at(label));
    }
}

/// A machine that has been loaded from cards.
pub struct Bare {
    pub machine: BareMachine,
    pub assembly: Assembly,
}

impl Bare {
    /// Puts the program at cell 16 behind a loader, with `trap` in channel A's trap cell.
    pub fn program(trap: &str, source: &str, reels: Vec<Reel>) -> Self {
        let unused = "PZE;".repeat(7);
        let loader = format!(
            "IOCD 3,,LAST-2; TCOA *; TRA 16; {unused} CELL: PZE; {trap}; PZE; PZE; PZE; PZE"
        );
        Self::load(None, &format!("{loader}\n{source}\nLAST: PZE"), reels)
    }

    pub fn load(unit: Option<&str>, source: &str, reels: Vec<Reel>) -> Self {
        let assembly = Assembly::new(0, source);
        let mut machine = BareMachine::new(Model::Ibm7090);
        machine.stack_cards(assembly.cards());
        reels
            .into_iter()
            .for_each(|reel| machine.mount(reel).unwrap());
        machine.load(unit).unwrap();
        Self { machine, assembly }
    }

    #[track_caller]
    pub fn run_to(&mut self, label: &str) {
        assert_eq!(
            self.machine.run(BOUND),
            Pause::Halted,
            "{:?}",
            self.machine.waiting_for()
        );
        assert_eq!(
            self.machine.address(),
            format!("{:05o}", self.assembly.at(label))
        );
    }

    pub fn words(&self, label: &str, count: u16) -> Vec<u64> {
        let (core, first) = (&self.machine.processor().core, self.assembly.at(label));
        (first..first + count)
            .map(|address| core[address].bits())
            .collect()
    }
}
