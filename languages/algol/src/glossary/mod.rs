//! ALGOL's wording, with the meanings that `simrun explain` gives.

mod errors;
mod numbers;

use simrun_glossary::Entry;

pub(crate) use self::errors::complaint;
pub(crate) use self::numbers::meaning_of;

pub fn entries() -> Vec<Entry> {
    errors::ERRORS
        .iter()
        .cloned()
        .chain(numbers::entries())
        .collect()
}
