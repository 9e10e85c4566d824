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
/// The codes that GET, PUT and PRINT give to GEBORT.
#[rustfmt::skip]
const RECORD_LIBRARY: [(&str, &str); 5] = [
    ("G1", "No card defines the file code that is in A. Add one after $ EXECUTE."),
    ("G2", "The program read an output file, or wrote an input file. CLOSE it first."),
    ("G3", "A length or slew is out of range. Write counts as plain numbers, not as literals."),
    ("G4", "A transfer failed, or the file is full. Give it more links, or a sound reel."),
    ("G5", "GET met the end of its file. Give the call an error return, as in GET(F,A,14)DONE."),
];

pub fn entries() -> Vec<Entry> {
    let mut entries = [messages::MESSAGES, verbs::VERBS, cards::CARDS, calls::CALLS].concat();
    entries.extend(reasons());
    entries.extend(instructions());
    entries.extend(simrun_gmap::glossary::entries());
    entries.extend(simrun_fortran635::glossary::entries());
    entries
}

/// The console gives a deletion's words without their code.
fn reasons() -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut add = |form: String, meaning| entries.push(Entry::new(Kind::Abort, form, meaning));
    for &(Reason(code, words), meaning) in abort::MEANINGS {
        add(format!("{code} {words}"), meaning);
    }
    for (code, meaning) in RECORD_LIBRARY {
        add(
            format!("{code} {}", message!(RECORD_LIBRARY_ERROR)),
            meaning,
        );
    }
    for &(Reason(code, words), meaning) in delete::MEANINGS {
        if !code.is_empty() {
            add(format!("{code} {words}"), meaning);
        }
        add(words.to_owned(), meaning);
    }
    entries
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
