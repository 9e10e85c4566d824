//! What only the B5500's FORTRAN has to say of a program.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        WRITE_FILE_CARD "write a FILE card as FILE 3 = NAME, UNIT = TAPE",
        RECORD_TIMES_BLOCKING "RECORD times BLOCKING is at most {} words",
        NOT_FILE_CARD "'{}' is not for a FILE card, which takes {}",
        UNIT_READER_PRINTER "UNIT is READER, PRINTER, PUNCH, TAPE or DISK",
        TAKES_NUMBER_FROM "{} takes a number from 1 to {}"
            => "The FILE card in the source is wrong. Write it from column 1, as FILE 3 = NAME, \
                UNIT = TAPE.";
        CARD_READ_NO "the card is read no further than {}: the options are {}"
            => "The $ card names an unknown option, and the rest of it is passed over. Take that \
                word out.";
        TAKES_ARGUMENTS_GIVEN "{} takes {} arguments, and is given {}",
        B5500_SUBPROGRAM_MOST "a B5500 subprogram has at most {} arguments"
            => "A call must have as many arguments as its subprogram. Pass a long list through \
                COMMON instead.";
        DECK_HOLDS_NO "this deck holds no statements",
        NO_MAIN_PROGRAM "there is no main program in this deck",
        BEGINS_SECOND_MAIN "this begins a second main program",
        TWO_SUBPROGRAMS_CALLED "two subprograms are called {}",
        NOT_DECK_LIBRARY "{} is not in this deck or in the library"
            => "The deck must hold one main program, and once each the subprograms that it calls. \
                Check the spelling of names, and each END.";
        PROGRAM_TOO_LARGE "the program is too large for the B5500: its subprograms, and its data \
            in rows of 512 words, need more than the 1,023 cells of the PRT",
        STATEMENT_MORE_CODE "this statement has more code than a segment holds"
            => "This is more than the B5500 can address. Make the arrays smaller, or divide the \
                statement.";
    }
}

/// With those that FORTRAN has on every machine.
pub fn entries() -> Vec<simrun_glossary::Entry> {
    [&simrun_fortran::glossary::entries(), ERRORS].concat()
}
