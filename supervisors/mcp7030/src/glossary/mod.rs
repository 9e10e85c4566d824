//! What the system says and understands, with the meanings that `simrun explain` gives.

use simrun_glossary::{Entry, Kind};
use simrun_ibm7030::instruction::TABLE;

pub fn entries() -> Vec<Entry> {
    let rows = TABLE.iter();
    rows.map(|row| {
        Entry::new(
            Kind::Instruction,
            row.mnemonic,
            format!("{:?}.", row.operation),
        )
    })
    .collect()
}
