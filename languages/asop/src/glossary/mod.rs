//! ASOP's wording, with the meanings that `simrun explain` gives.

mod errors;
mod messages;
mod operations;

use simrun_glossary::Entry;

pub(crate) use self::errors::complaint;
pub(crate) use self::messages::message;
pub(crate) use self::operations::operation;

pub fn entries() -> Vec<Entry> {
    [
        errors::ERRORS,
        messages::MESSAGES,
        simrun_language::glossary::ERRORS,
        operations::OPERATIONS,
    ]
    .concat()
}
