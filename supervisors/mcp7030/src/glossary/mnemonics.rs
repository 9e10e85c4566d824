//! A STRAP mnemonic's meaning: that of its operation, and of the modifiers that it spells.

use simrun_glossary::{Entry, Kind};
use simrun_ibm7030::instruction::format::{branch, field, floating, transmit};
use simrun_ibm7030::instruction::{Operation, Spelling, TABLE};
use simrun_ibm7030::{Bits, Indicator};

const NEGATED: &str = "with the sign changed";
const IMMEDIATE: &str = "with the address as the operand";
/// By the value of the field.
const ADVANCES: [&str; 4] = [
    "",
    "advancing the value by a half-word",
    "advancing the value by a word",
    "stepping the value back a word",
];

pub fn entry(spelling: &'static Spelling) -> Entry {
    let row = TABLE.iter().find(|row| row.operation == spelling.operation);
    let mut phrases = vec![row.map_or("", |row| row.meaning).to_owned()];
    phrases.extend(
        modifiers(spelling)
            .into_iter()
            .filter(|phrase| !phrase.is_empty()),
    );
    Entry::titled(Kind::Instruction, &*spelling.mnemonic, &phrases.join(", "))
}

fn modifiers(spelling: &Spelling) -> Vec<String> {
    let value = |bits: Bits| bits.get(spelling.pattern);
    let either = |bits, on: &str, off: &str| if value(bits) == 0 { off } else { on }.to_owned();
    let when = |bits, phrase| either(bits, phrase, "");
    match spelling.operation {
        Operation::Floating(_) => vec![
            "in floating point".to_owned(),
            when(floating::ABSOLUTE, "taking the absolute value"),
            when(floating::NEGATIVE, NEGATED),
        ],
        Operation::Integer(_) => vec![
            "on a field of 1 to 64 bits".to_owned(),
            when(field::ADDRESSING, IMMEDIATE),
            when(field::NEGATIVE, NEGATED),
        ],
        Operation::Connect(_) => vec![
            format!(
                "giving {:04b} for storage and accumulator bits of 00, 01, 10 and 11",
                value(field::CONNECTIVE)
            ),
            when(field::ADDRESSING, IMMEDIATE),
        ],
        Operation::CountAndBranch { .. } => vec![
            either(
                branch::IF_ON,
                "going if the count is zero",
                "going if the count is not zero",
            ),
            ADVANCES[value(branch::ADVANCE) as usize].to_owned(),
        ],
        Operation::BranchOnIndicator => {
            let indicator = Indicator::new(value(branch::INDICATOR) as u8);
            let state = either(branch::IF_ON, "on", "off");
            let condition = format!("going if {indicator} ({}) is {state}", indicator.meaning());
            vec![condition, when(branch::RESET, "and turn it off")]
        }
        Operation::BranchOnBit => vec![
            either(
                branch::IF_ON.in_right_half(),
                "going if it is 1",
                "going if it is 0",
            ),
            when(branch::CLEAR_BIT, "then clear it"),
            when(branch::INVERT_BIT, "then invert it"),
        ],
        Operation::Transmit { .. } => vec![
            when(transmit::BACKWARD, "backward"),
            either(
                transmit::IMMEDIATE,
                "as many as the instruction says",
                "as many as an index counts",
            ),
        ],
        Operation::SuppressedInputOutput(_) => {
            vec!["with no interrupt at its normal end".to_owned()]
        }
        _ => Vec::new(),
    }
}
