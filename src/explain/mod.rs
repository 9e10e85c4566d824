//! What a message, a card or a mnemonic means, from the tables that the systems themselves use.

mod command;
mod endings;
mod hint;
mod pattern;
mod search;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use simrun_supervisor::{Descriptor, Entry, Kind};

pub use self::command::Question;
pub(crate) use self::endings::ending;
pub use self::hint::hint;
use self::pattern::Pattern;
pub use self::search::look_up;
use crate::machines::SYSTEMS;

/// One row of one system's tables.
#[derive(Debug)]
pub struct Explanation {
    pub machine: &'static str,
    pub kind: Kind,
    /// As the system writes it, with `…` for a name or a number.
    pub term: String,
    pub meaning: String,
    pattern: Pattern,
}

impl Explanation {
    fn new(machine: &Descriptor, entry: Entry) -> Self {
        let pattern = Pattern::new(&entry.form);
        Self {
            machine: machine.name,
            kind: entry.kind,
            term: pattern.to_string(),
            meaning: entry.meaning.into_owned(),
            pattern,
        }
    }

    pub fn kind_name(&self) -> &'static str {
        match self.kind {
            Kind::Message => "message",
            Kind::Abort => "abort",
            Kind::SourceError => "translator's message",
            Kind::Verb => "operator's verb",
            Kind::ControlCard => "control card",
            Kind::Call => "supervisor call",
            Kind::Instruction => "instruction",
            Kind::PseudoOperation => "pseudo-operation",
        }
    }
}

/// All of a system's rows, in the order of its tables.
pub fn entries(machine: &Descriptor) -> &'static [Explanation] {
    static TABLES: [OnceLock<Vec<Explanation>>; SYSTEMS.len()] =
        [const { OnceLock::new() }; SYSTEMS.len()];
    let gather = || {
        let entries = (machine.glossary)()
            .into_iter()
            .chain(endings::ENDINGS.to_vec());
        Vec::from_iter(entries.map(|entry| Explanation::new(machine, entry)))
    };
    let place = SYSTEMS.iter().position(|known| known.name == machine.name);
    place.map_or(&[], |place| TABLES[place].get_or_init(gather))
}
