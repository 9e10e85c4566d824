//! What the FORTRAN chain and the BSS loader have to say of a job's subprograms.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        T_SUBTYPE_FORTRAN "`T        SUBTYPE,FORTRAN` must come before each subprogram",
        OPTIONS_SUBTYPE_LSTRAP "the options of SUBTYPE are LSTRAP or NOLIST, and PBIN or NOPUN",
        SUBTYPE_FORTRAN_STRAP "a SUBTYPE is FORTRAN, STRAP, A1, FIOD, BIN or DATA",
        SUBTYPE_CARD_FOLLOW "a SUBTYPE card must follow END; the data follow `T        \
            SUBTYPE,DATA`",
        IOD_REEL_CARDS "only IOD and REEL cards, and END, follow SUBTYPE,FIOD"
            => "Each part of a FORTRAN job follows a card with T in column 1 and SUBTYPE in column \
                10: SUBTYPE,FORTRAN before the source, and SUBTYPE,DATA before the data.";
        SUBPROGRAM_FORTRAN_JOB "a subprogram of a FORTRAN job begins with PUNREL, PUNFPC and \
            ENTER, and has no ORIGIN or IOD",
        DOES_NOT_BEGIN "{} does not begin with `XW,0,n` and the n names that it calls",
        BSS_TAKES_PROGRAM "BSS takes only program, common definition and relocatable cards",
        NODE_DEF_DEFI "NODE, DEF and DEFI cards are not provided",
        SUBPROGRAM_BINARY_DECK "a subprogram's binary deck begins with its program card; source \
            needs TYPE,COMPILGO",
        BINARY_DECK_ENDS "the binary deck ends without a FORTRAN branch card"
            => "This is no subprogram that BSS can link. docs/fortran7030.md shows one in STRAP; \
                keep a binary deck's cards as they were punched.";
        JOB_NO_MAIN "the job has no main program",
        JOB_TWO_MAIN "the job has two main programs",
        TWO_SUBPROGRAMS_NAMED "two subprograms are named {}",
        CALLS_WHICH_NEITHER "{} calls {}, which is in neither the job nor the library; an array \
            needs a DIMENSION"
            => "The job must hold one main program, and once each the subprograms that it calls. \
                Check the spelling of names.";
        PROGRAM_NEEDS_WORDS "the program needs {} words, and this 7030 has {} for it; `memory` in \
            a job file's [installation] adds storage"
            => "The program does not fit in storage. Make its arrays smaller.";
        NAME_FORTRAN_IOD "the name of a FORTRAN IOD is its unit's number, from 1 to 99",
        FORTRAN_UNIT_TAPE "a FORTRAN unit is TAPE, DISK, $READER, $PRINTER or $PUNCH",
        EARLIER_IOD_DEFINES "an earlier IOD defines this unit"
            => "After SUBTYPE,FIOD each IOD card has a unit's number as its name, and a device \
                that FORTRAN can use.";
    }
}
