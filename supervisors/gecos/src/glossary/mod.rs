//! What the system says and understands, with the meanings that `simrun explain` gives.

mod calls;
mod cards;
mod messages;
mod verbs;

use std::ops::Range;

use simrun_ge635::instruction::{MEANINGS, TABLE};
use simrun_glossary::{Entry, Kind};

pub(crate) use self::calls::call;
pub(crate) use self::cards::card;
pub(crate) use self::messages::message;
pub(crate) use self::verbs::verb;
use crate::reason::{Reason, abort, delete};

const INDEX_REGISTERS: Range<u8> = 0..8;

pub fn entries() -> Vec<Entry> {
    let mut entries = [messages::MESSAGES, verbs::VERBS, cards::CARDS, calls::CALLS].concat();
    entries.extend(reasons());
    entries.extend(instructions());
    entries.extend(simrun_gmap::glossary::entries());
    entries.extend(simrun_fortran635::glossary::entries());
    entries
}

fn reasons() -> impl Iterator<Item = Entry> {
    let rows = delete::MEANINGS.iter().chain(abort::MEANINGS);
    rows.map(|&(Reason(code, words), meaning)| {
        Entry::new(Kind::Abort, format!("{code} {words}"), meaning)
    })
}

/// GMAP also takes a mnemonic without its register, which is then the first operand.
fn instructions() -> Vec<Entry> {
    let mut entries = Vec::new();
    for (row, meaning) in TABLE.iter().zip(MEANINGS) {
        let stem = row.mnemonic.trim_end_matches('n');
        entries.push(Entry::titled(Kind::Instruction, stem, meaning));
        if stem != row.mnemonic {
            let numbered = INDEX_REGISTERS.map(|register| format!("{stem}{register}"));
            entries.extend(numbered.map(|name| Entry::titled(Kind::Instruction, name, meaning)));
        }
    }
    entries
}
