//! What only the 7030's FORTRAN has to say of a program.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        SUBPROGRAM_TOO_LARGE "this subprogram is too large for the 7030: {}"
            => "The subprogram does not fit in storage. Make its arrays smaller.";
    }
}

/// With those that FORTRAN has on every machine.
pub fn entries() -> Vec<simrun_glossary::Entry> {
    [&simrun_fortran::glossary::entries(), ERRORS].concat()
}
