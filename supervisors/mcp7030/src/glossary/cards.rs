//! The definition cards, with `B` in column 1 and the statement from column 10.

simrun_glossary::table! {
    CARDS, card;
    ControlCard {
        JOB "JOB" => "JOB,name begins a job, and ends the one before it.";
        TYPE "TYPE"
            => "TYPE,COMPILGO,chain translates and runs, with the chain STRAP, SMAC or FORTRAN. \
                COMPILE only translates, and GO loads a binary deck.";
        LIM "LIM"
            => "LIM,lower,upper gives a binary deck's storage, in octal words. The assembler \
                punches it.";
        IOD "IOD"
            => "name IOD,type,exits defines a logical unit, and the table through which its \
                interrupts come.";
        REEL "REEL"
            => "REEL,PLBname names a tape's reels: P or N for protected or not, then LB or UL for \
                labelled or not.";
        COMD "COMD"
            => "COMD,command gives one of the operator's commands, between jobs or at the \
                console.";
        IOCD "IOCD", MCPP "MCPP"
            => "At the very head of the deck, IOCD describes a channel and its units, and MCPP \
                sets the running mode.";
        TITLE "TITLE"
            => "TITLE, from column 1 after a TYPE card with that option, heads the program's \
                pages.";
        SUBTYPE "SUBTYPE"
            => "With T in column 1, SUBTYPE,FORTRAN begins a source deck, and STRAP, BIN, FIOD or \
                DATA the other parts of a FORTRAN job.";
    }
}
