//! What the system says and understands, with the meanings that `simrun explain` gives.

mod aborts;
mod cards;
mod messages;
mod verbs;

use simrun_b5500::object::Communicate;
use simrun_b5500::syllable::{CharacterOperator, Operator};
use simrun_glossary::{Entry, Kind};

pub(crate) use self::aborts::abort;
pub(crate) use self::cards::card;
pub(crate) use self::messages::message;
pub(crate) use self::verbs::verb;

/// The syllables that are no operators.
#[rustfmt::skip]
const CALL_SYLLABLES: [(&str, &str); 3] = [
    ("LITC", "literal call: push a number from 0 to 1,023 on the stack"),
    ("OPDC", "operand call: push a cell's value, by indexing or by a call if need be"),
    ("DESC", "descriptor call: push a cell's address, indexing an array if need be"),
];

/// Lines that have no words of the MCP's.
#[rustfmt::skip]
const SHAPES: [(&str, &str); 3] = [
    ("{}/{}={}: {}", "a line that the program with this name and mix index wrote on the console"),
    ("{}:{}/{}={}", "a job, as MX lists it: its priority, its name and its mix index"),
    ("{}/{}", "the name of a disk file, as PD lists it"),
];

pub fn entries() -> Vec<Entry> {
    let mut entries = [
        messages::MESSAGES,
        aborts::ABORTS,
        verbs::VERBS,
        cards::CARDS,
    ]
    .concat();
    entries.extend(SHAPES.map(|(form, what)| Entry::titled(Kind::Message, form, what)));
    entries.extend(communicates());
    entries.extend(CALL_SYLLABLES.map(|(name, what)| Entry::titled(Kind::Instruction, name, what)));
    entries.extend(operators());
    entries.extend(simrun_algol::glossary::entries());
    entries.extend(simrun_fortran5500::glossary::entries());
    entries
}

fn operators() -> impl Iterator<Item = Entry> {
    let words = Operator::ALL.iter().map(|one| (one.definition(), "word"));
    let characters = (CharacterOperator::ALL.iter()).map(|one| (one.definition(), "character"));
    words.chain(characters).map(|(row, mode)| {
        let phrase = format!("{}. An operator of {mode} mode", row.description);
        Entry::titled(Kind::Instruction, row.mnemonic, &phrase)
    })
}

fn communicates() -> impl Iterator<Item = Entry> {
    (0..=Communicate::SetAttribute as u64).filter_map(|number| {
        let service = service(Communicate::from_number(number)?);
        let meaning =
            format!("The COM operator with this number on the stack asks the MCP {service}.");
        Some(Entry::new(Kind::Call, format!("COM {number}"), meaning))
    })
}

fn service(communicate: Communicate) -> &'static str {
    match communicate {
        Communicate::Time => "for the date or a time: ALGOL's TIME",
        Communicate::Wait => "to suspend the job until a bit of a word is on: ALGOL's WAIT",
        Communicate::Delay => "to wait for a bit of a word, with a time limit: ALGOL's DELAY",
        Communicate::When => "to suspend the job for some seconds: ALGOL's WHEN",
        Communicate::Zip => "to start another program: ALGOL's ZIP",
        Communicate::ZipWith => "to obey control cards from an array or a file: ALGOL's ZIP WITH",
        Communicate::EndOfJob => "to end the job",
        Communicate::Fill => "to fill a row from a data segment: ALGOL's FILL",
        Communicate::BlockExit => "to free the arrays and close the files of a block that ends",
        Communicate::Break => "to save the job in a break file: ALGOL's BREAK",
        Communicate::Interrogate => "for a remote station's status word: ALGOL's STATUS",
        Communicate::Station => "to attach, release or describe remote stations",
        Communicate::Search => "whether a file is on the disk: ALGOL's SEARCH",
        Communicate::GetAttribute => "for an attribute of a file",
        Communicate::SetAttribute => "to set an attribute of a file",
    }
}
