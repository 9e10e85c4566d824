//! What the system says and understands, with the meanings that `simrun explain` gives.

use simrun_glossary::{Entry, Kind};
use simrun_ibm7090::instruction::{self, Definition};

pub fn entries() -> Vec<Entry> {
    instruction::definitions().iter().map(instruction).collect()
}

fn instruction(row: &'static Definition) -> Entry {
    let phrase = match row.channel {
        Some(channel) => format!("{}, for channel {}", row.name, char::from(b'A' + channel)),
        None => row.name.to_owned(),
    };
    Entry::titled(Kind::Instruction, &*row.mnemonic, &phrase)
}
