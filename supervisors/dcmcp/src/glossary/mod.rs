//! What the system says and understands, with the meanings that `simrun explain` gives.

use simrun_b5500::syllable::{CharacterOperator, Operator};
use simrun_glossary::{Entry, Kind};

pub fn entries() -> Vec<Entry> {
    instructions().collect()
}

fn instructions() -> impl Iterator<Item = Entry> {
    let words = Operator::ALL.iter().map(|one| (one.definition(), "word"));
    let characters = (CharacterOperator::ALL.iter()).map(|one| (one.definition(), "character"));
    words.chain(characters).map(|(row, mode)| {
        let phrase = format!("{}. An operator of {mode} mode", row.description);
        Entry::titled(Kind::Instruction, row.mnemonic, &phrase)
    })
}
