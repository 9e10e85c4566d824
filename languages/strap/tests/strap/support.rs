//! Assembles a program from free-form text, loads its binary cards, and runs it.

use std::collections::HashMap;

use simrun_ibm7030::arithmetic::floating::Float;
use simrun_ibm7030::binary::{self, BinaryCard};
use simrun_ibm7030::character::CARD_CODE;
use simrun_ibm7030::storage::location;
use simrun_ibm7030::word::octal_hex;
use simrun_ibm7030::{BitAddress, BitString, IndexWord, Indicator, Processor, Stop, Word};
use simrun_peripherals::{Card, Time};
use simrun_strap::{Assembly, Options};

pub const SMAC: Options = Options {
    macros: true,
    name_references: true,
    sequence: true,
};

/// `NAME: STATEMENT` is laid out in its columns, and what follows a `|` is punched as it stands.
pub fn cards(text: &str) -> Vec<Card> {
    let card = |line: &str| {
        let (name, statement) = line.split_once(": ").unwrap_or(("", line));
        let image = line
            .strip_prefix('|')
            .map_or_else(|| format!(" {name:8}{statement}"), String::from);
        CARD_CODE
            .card(&image)
            .unwrap_or_else(|| panic!("cannot punch {image}"))
    };
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .map(card)
        .collect()
}

pub fn assemble(text: &str) -> Assembly {
    let assembly = simrun_strap::assemble(&cards(text), SMAC);
    assert!(
        assembly.errors.is_empty(),
        "{}",
        assembly.listing.join("\n")
    );
    assembly
}

pub struct Program {
    pub processor: Processor,
    pub symbols: HashMap<String, BitAddress>,
}

impl Program {
    /// The END card is supplied if the text has none.
    pub fn load(text: &str) -> Self {
        let assembly = assemble(&format!("PUNALL\n{text}\nEND"));
        let mut program = Self {
            processor: Processor::new(1 << 15),
            symbols: HashMap::new(),
        };
        let mut next = BitAddress::default();
        for card in &assembly.deck {
            let Some(binary) = BinaryCard::read(card, 0) else {
                continue;
            };
            assert!(binary::check_sum_agrees(card));
            match binary {
                BinaryCard::Origin(load) => next = program.store(load.origin, &load.bits),
                BinaryCard::Flow(bits) => next = program.store(next, &bits),
                BinaryCard::Branch(start) => program.processor.counter = start,
                other => panic!("{other:?} is not absolute"),
            }
        }
        program.symbols = assembly.synonyms.iter().filter_map(symbol).collect();
        program
    }

    /// Up to the first BEW.
    pub fn run(text: &str) -> Self {
        let mut program = Self::load(text);
        assert_eq!(
            program.resume(),
            Stop::Waiting,
            "at {}",
            program.processor.counter
        );
        program
    }

    pub fn resume(&mut self) -> Stop {
        self.processor
            .run(self.processor.instructions + 1_000_000, Time::NEVER)
    }

    fn store(&mut self, origin: BitAddress, bits: &BitString) -> BitAddress {
        for bit in 0..bits.len() {
            self.processor
                .storage
                .set_field(origin.plus(bit), 1, bits.field(bit, 1));
        }
        origin.plus(bits.len())
    }

    /// Fields of one length, from a name on.
    pub fn fields(&self, name: &str, length: u32, count: u32) -> Vec<u64> {
        let field = |number| {
            self.processor
                .storage
                .field(self.symbols[name].plus(number * length), length)
        };
        (0..count).map(field).collect()
    }

    pub fn field(&self, name: &str, length: u32) -> u64 {
        self.fields(name, length, 1)[0]
    }

    /// Host floats hold 48-bit fractions exactly.
    pub fn floats(&self, name: &str, count: u32) -> Vec<f64> {
        let value = |word| {
            let Float {
                exponent,
                fraction,
                negative,
            } = Float::from_word(word);
            let magnitude = fraction as f64 * 2_f64.powi(exponent - 96);
            if negative { -magnitude } else { magnitude }
        };
        self.fields(name, 64, count)
            .into_iter()
            .map(value)
            .collect()
    }

    pub fn word(&self, address: u32) -> Word {
        self.processor.storage.word(address)
    }

    pub fn index(&self, number: u32) -> IndexWord {
        IndexWord(self.word(location::INDEX + number))
    }

    /// Those that are on, among some.
    pub fn indicators(&self, names: &str) -> String {
        let is_on = |name: &&str| self.processor.is_on(Indicator::named(name).unwrap());
        names.split(' ').filter(is_on).collect::<Vec<_>>().join(" ")
    }

    /// As a listing has them.
    pub fn half_words(&self, first: u32, count: usize) -> Vec<String> {
        let field = |number| {
            self.processor
                .storage
                .field(BitAddress::of_word(first).plus(32 * number), 32)
        };
        (0..count as u32)
            .map(|number| octal_hex(field(number) as u32))
            .collect()
    }
}

fn symbol(card: &Card) -> Option<(String, BitAddress)> {
    let text = CARD_CODE.text(card);
    let (word, bit) = text.split_once(",(8)")?.1.split_once('.')?;
    let octal = |digits| u32::from_str_radix(digits, 8).ok();
    Some((
        text[..9].trim().into(),
        BitAddress::of_word(octal(word)?).plus(octal(&bit[..2])?),
    ))
}
