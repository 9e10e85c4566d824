//! The control cards of DCOS and IBJOB. A name is in column 1, and parameters begin in column 16.

simrun_glossary::table! {
    CARDS, card;
    ControlCard {
        JOB "$JOB"
            => "Begins a job. Column 16 has priority (0 to 9), minutes and lines, as in 0,1,500, \
                and column 31 a title.";
        EXECUTE "$EXECUTE"
            => "Calls the subsystem in column 16: IBJOB to translate and run, or CARDS or TAPE to \
                load a program that stands alone.";
        SETUP "$SETUP"
            => "Asks for a unit (column 8) to have a reel (column 16) before the job runs. DISK, \
                PRINT and PUNCH have the 7040 copy it before or after.";
        ASSIGN "$ASSIGN", RELEASE "$RELEASE", SWITCH "$SWITCH"
            => "Give a system function such as SYSUT1 the unit set up for it, take its unit away, \
                or exchange the units of two functions.";
        RESET "$RESET", RESTORE "$RESTORE"
            => "Give each function its usual unit again. $RESTORE also frees the intersystem \
                units.";
        ENDFILE "$ENDFILE", REWIND "$REWIND", REMOVE "$REMOVE", UNLOAD "$UNLOAD"
            => "Write a file mark on the unit of the function in column 16 ($ENDFILE), or rewind \
                it.";
        ATEND "$ATEND"
            => "Asks for a dump at the end: low address, high address, format, and DUMP to have it \
                after a normal end too.";
        DATA "$DATA", EOF "$EOF"
            => "A file mark in the job's input: $DATA ends the decks and begins the data, and $EOF \
                ends the data.";
        DATE "$DATE" => "Sets the date, as mmddyy in column 16.";
        ID "$ID", REMARK "$*" => "A remark, which is listed and typed on the console.";
        PAUSE "$PAUSE" => "Stops the 7090 until the operator goes on; give --type START.";
        ROW "$ROW", ENDROW "$ENDROW" => "Enclose row-binary cards, such as a self-loading program.";
        IOBASE "$IOBASE" => "Chooses table 0, 1 or 2 of the simulated 7090's units.";
        UTILITY "$UTILITY"
            => "Runs a routine on the 7040 alone: TPPR prints a tape, TPPU punches one, and CDTP \
                puts cards on one.";
        ENDREEL "$ENDREEL" => "Ends a job input tape, or among cards the job's input.";
        CARDS "$CARDS", TAPE "$TAPE"
            => "Have DC-IBSYS take its control cards from the reader, or again from the input \
                unit.";
        IBSYS "$IBSYS" => "Gives control back to DC-IBSYS from a subsystem.";
        STOP "$STOP" => "Ends the job.";
        IBJOB "$IBJOB"
            => "Begins a program. Its options include GO or NOGO, MAP for a storage map, and LOGIC \
                for cross references.";
        IBFTC "$IBFTC"
            => "A FORTRAN deck follows. Its name is in column 8, and its options, such as LIST and \
                NODECK, in column 16.";
        IBMAP "$IBMAP"
            => "A MAP deck follows. Its name is in column 8, and its options, such as NODECK and \
                M94, in column 16.";
        IBLDR "$IBLDR", TEXT "$TEXT", CDICT "$CDICT", FDICT "$FDICT", DKEND "$DKEND"
            => "Part of an object deck, which runs from $IBLDR to $DKEND. Keep its cards in the \
                order in which they were punched.";
        IBREL "$IBREL" => "Says that only object decks follow.";
        TITLE "$TITLE" => "Heads the pages that follow.";
        FILE "$FILE"
            => "Defines a file as 'name',unit,options, in place of a deck's own definition.";
        ETC "$ETC" => "Continues the card before it.";
        ENTRY "$ENTRY" => "Names the entry or deck at which the program starts.";
        NAME "$NAME" => "Renames an external name, as old=new or deck(old)=new.";
        USE "$USE", OMIT "$OMIT"
            => "Take, or pass over, one deck's entry or section, as in deck(name).";
        SIZE "$SIZE" => "$SIZE //=n makes blank common at least n words long.";
        ORIGIN "$ORIGIN", INCLUDE "$INCLUDE"
            => "Overlay cards, which draw a warning: all links are loaded together.";
        IBEDT "$IBEDT",
        IBCBC "$IBCBC",
        IBDBL "$IBDBL",
        IBDBC "$IBDBC",
        IEDIT "$IEDIT",
        OEDIT "$OEDIT",
        EDIT "$EDIT",
        POOL "$POOL",
        GROUP "$GROUP",
        LABEL "$LABEL"
            => "For the system editor, COBOL, the debugging package or IOCS, which are not \
                provided. Leave it out.";
    }
}
