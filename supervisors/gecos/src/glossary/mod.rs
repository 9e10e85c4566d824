//! What the system says and understands, with the meanings that `simrun explain` gives.

use simrun_ge635::instruction::TABLE;
use simrun_glossary::{Entry, Kind};

pub fn entries() -> Vec<Entry> {
    let code = |code| format!("Operation code {code:03o}.");
    let rows = TABLE.iter();
    rows.map(|row| Entry::new(Kind::Instruction, row.mnemonic, code(row.code)))
        .collect()
}
