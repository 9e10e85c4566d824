//! What the system says and understands, with the meanings that `simrun explain` gives.

use simrun_b500::instruction::INSTRUCTIONS;
use simrun_glossary::{Entry, Kind};

pub fn entries() -> Vec<Entry> {
    let rows = INSTRUCTIONS.iter();
    let instructions = rows.map(|row| Entry::titled(Kind::Instruction, row.mnemonic, row.effect));
    instructions.collect()
}
