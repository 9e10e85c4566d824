//! What the system says and understands, with the meanings that `simrun explain` gives.

mod aborts;
mod cards;
mod error_types;
mod errors;
mod messages;
mod mnemonics;
mod verbs;

use simrun_glossary::{Entry, Kind};
use simrun_ibm7030::calls::{CALLS, Call};
use simrun_ibm7030::instruction::spellings;

pub(crate) use self::aborts::abort;
pub(crate) use self::cards::card;
pub(crate) use self::errors::complaint;
pub(crate) use self::messages::message;
pub(crate) use self::verbs::verb;

pub fn entries() -> Vec<Entry> {
    let mut entries = [
        messages::MESSAGES,
        aborts::ABORTS,
        errors::ERRORS,
        verbs::VERBS,
        cards::CARDS,
    ]
    .concat();
    entries.extend(error_types::entries());
    entries.extend(CALLS.iter().flat_map(call_forms));
    entries.extend(spellings().iter().map(mnemonics::entry));
    entries.extend(simrun_strap::glossary::entries());
    entries.extend(simrun_fortran7030::glossary::entries());
    entries
}

/// The call's code and its macro, and the same of its S form.
fn call_forms(call: &Call) -> Vec<Entry> {
    let (name, meaning) = (call.name, call.meaning);
    let mut forms = vec![(name.to_owned(), meaning.to_owned())];
    if call.suppressible {
        let quietly = format!("{meaning}, with no interrupt at its normal end");
        forms.push((format!("{name}S"), quietly));
    }
    let both_ways = |(name, meaning): (String, String)| {
        let phrase = format!("{meaning}. Write B,$MCP and then ,${name}; or under SMAC, M{name}");
        ['$', 'M'].map(|mark| Entry::titled(Kind::Call, format!("{mark}{name}"), &phrase))
    };
    forms.into_iter().flat_map(both_ways).collect()
}
