//! What the system says and understands, with the meanings that `simrun explain` gives.

mod aborts;
mod functions;
mod messages;
mod verbs;

use simrun_b500::instruction::{Definition, INSTRUCTIONS};
use simrun_glossary::{Entry, Kind};

pub(crate) use self::aborts::abort;
pub(crate) use self::functions::function;
pub(crate) use self::messages::message;
pub(crate) use self::verbs::verb;

pub fn entries() -> Vec<Entry> {
    let mut entries = [messages::MESSAGES, aborts::ABORTS, verbs::VERBS].concat();
    entries.extend(functions::FUNCTIONS.iter().map(call_card));
    let instruction = |row: &Definition| Entry::titled(Kind::Instruction, row.mnemonic, row.effect);
    entries.extend(INSTRUCTIONS.iter().map(instruction));
    entries.extend(simrun_asop::glossary::entries());
    entries
}

/// On a card the parameters follow the function's name with no blank between.
fn call_card(function: &Entry) -> Entry {
    Entry {
        form: format!("≥≥≥{}{{}}", function.form).into(),
        ..function.clone()
    }
}
