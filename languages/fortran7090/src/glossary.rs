//! What only the 7090's FORTRAN has to say of a program.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        LIES_ODD_ADDRESS "{} lies at an odd address, which the 7094's double precision cannot \
            use; the deck is compiled as for M90"
            => "The 7094's double precision needs even addresses. Put double variables first in \
                COMMON to have it used.";
    }
}

/// With those that FORTRAN has on every machine.
pub fn entries() -> Vec<simrun_glossary::Entry> {
    [&simrun_fortran::glossary::entries(), ERRORS].concat()
}
