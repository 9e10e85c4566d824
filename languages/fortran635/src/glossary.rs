//! What only the GE-635's FORTRAN has to say of a program.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        SUBPROGRAM_TOO_LARGE "this subprogram is too large for the GE-635: {}"
            => "The subprogram does not fit in storage. Make its arrays smaller.";
        COMMON_EQUIVALENCE_PUTS "COMMON or EQUIVALENCE puts {} at an odd address, and the GE-635 \
            needs a DOUBLE PRECISION argument at an even one"
            => "A pair of words must begin at an even address. Put double variables first in \
                COMMON.";
    }
}

/// With those that FORTRAN has on every machine.
pub fn entries() -> Vec<simrun_glossary::Entry> {
    [&simrun_fortran::glossary::entries(), ERRORS].concat()
}
