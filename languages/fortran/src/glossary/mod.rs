//! FORTRAN's wording, with the meanings that `simrun explain` gives.

mod errors;
mod faults;

use simrun_glossary::Entry;

pub(crate) use self::errors::complaint;
pub(crate) use self::faults::fault;

pub fn entries() -> Vec<Entry> {
    [errors::ERRORS, faults::FAULTS].concat()
}
