//! What the system says and understands, with the meanings that `simrun explain` gives.

mod aborts;
mod calls;
mod cards;
mod errors;
mod messages;
mod verbs;

use simrun_glossary::{Entry, Kind};
use simrun_ibm7090::Model;
use simrun_ibm7090::instruction::{self, Definition};

pub(crate) use self::aborts::abort;
pub(crate) use self::calls::call;
pub(crate) use self::cards::card;
pub(crate) use self::errors::complaint;
pub(crate) use self::messages::message;
pub(crate) use self::verbs::verb;
use crate::message::IllegalOperation::{self, *};

#[rustfmt::skip]
const ILLEGAL_OPERATIONS: [(IllegalOperation, &str); 8] = [
    (UnexpectedTrap, "The program met a word that is no instruction, or used a channel directly. \
                      Check its transfers, and do input and output through the library"),
    (Nested, "A select routine called on the 7040 while a call was under way. Return first"),
    (LibraryRead, "The program read the system library's unit. Use a utility unit"),
    (LongPeripheralWrite, "A record for the punch has more than 14 words, or 28 in binary"),
    (Disconnect, "The channel's commands do not end as they must. End them with IOCD or IORT"),
    (InvalidUnit, "The request to the 7040 names no unit of the IOBASE. Check the unit's number"),
    (InvalidCall, "The request to the 7040 has no such operation. Check the decrement of THIS"),
    (UndefinedRoutine, "The name after HEY is that of no routine. Check its spelling"),
];

pub fn entries() -> Vec<Entry> {
    let mut entries = [
        messages::MESSAGES,
        aborts::ABORTS,
        errors::ERRORS,
        verbs::VERBS,
        cards::CARDS,
        calls::CALLS,
    ]
    .concat();
    entries.extend(
        ILLEGAL_OPERATIONS.map(|(code, why)| Entry::titled(Kind::Abort, code.words(), why)),
    );
    entries.extend(instruction::definitions().iter().map(instruction));
    entries.extend(simrun_map::glossary::entries());
    entries.extend(simrun_fortran7090::glossary::entries());
    entries
}

fn instruction(row: &'static Definition) -> Entry {
    let mut phrase = row.name.to_owned();
    if let Some(channel) = row.channel {
        phrase += &format!(", for channel {}", char::from(b'A' + channel));
    }
    phrase += match (row.is_on(Model::Ibm7090), row.is_on(Model::Ibm7094)) {
        (true, _) => "",
        (false, true) => ". The 7094 has it, and the 7090 does not",
        (false, false) => ". Only the 7040 has it",
    };
    Entry::titled(Kind::Instruction, &*row.mnemonic, &phrase)
}
