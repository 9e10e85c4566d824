//! The control cards. Each has `$` in column 1, its name in column 8 and operands in column 16.

simrun_glossary::table! {
    CARDS, card;
    ControlCard {
        SNUMB "SNUMB"
            => "Begins a job: a name of up to five characters, and an urgency from 1 to 63. A \
                higher urgency gets core and the processor first.";
        IDENT "IDENT" => "Gives the account and the user. It must follow $ SNUMB.";
        ENDJOB "ENDJOB", EOF "***EOF" => "Ends the job's cards.";
        COMMENT "COMMENT" => "Its text is typed on the console before the activity begins.";
        GMAP "GMAP"
            => "Assembles the cards that follow. NDECK punches no object deck, and NLSTOU prints \
                no listing.";
        FORTRAN "FORTRAN"
            => "Compiles the cards that follow. Put $ OPTION FORTRAN before it, and $ EXECUTE \
                after the source.";
        EXECUTE "EXECUTE"
            => "Loads the decks before it and runs them. Data cards follow, as the file I*. DUMP \
                asks for a dump after an abort.";
        LIMITS "LIMITS"
            => "Sets the activity's hundredths of an hour, core, core shared with the loader, and \
                lines, as in 10,32K,,5000.";
        UPDATE "UPDATE", ALTER "ALTER"
            => "Change the source before it is assembled: $ ALTER m inserts before card m, and $ \
                ALTER m,n replaces those cards.";
        DATA "DATA", ENDCOPY "ENDCOPY"
            => "$ DATA code makes a file of the cards that follow. With COPY they may include \
                control cards, up to $ ENDCOPY.";
        INCODE "INCODE"
            => "Says that the cards that follow are punched in an IBM code: IBMF, IBMC or IBMEL.";
        DISC "DISC", DRUM "DRUM", FILE "FILE"
            => "Gives a file code temporary space: code, logical unit, and links such as 5L \
                (linked) or 5R (random).";
        TAPE "TAPE", TAPE9 "TAPE9", NTAPE "NTAPE"
            => "Gives a file code a tape: code, logical unit, second unit, serial number, sequence \
                and name. NTAPE asks for several.";
        READ "READ", PRINT "PRINT", PUNCH "PUNCH", TYPE "TYPE", PPTR "PPTR", PPTP "PPTP"
            => "Gives a file code a reader, printer, punch, typewriter or perforated-tape unit of \
                its own.";
        SYSOUT "SYSOUT"
            => "Sends a file code's records to the system's output, to be printed when the job \
                ends.";
        REPORT "REPORT" => "Asks for a report code to be printed on special forms.";
        PRMFL "PRMFL", PERM "PERM"
            => "Gives a file code a permanent file: code, permits such as R/W, S or R, and \
                CATALOG/FILE.";
        SELECT "SELECT" => "Reads the cards of a permanent file in its place.";
        FILSYS "FILSYS"
            => "Runs the directives that follow, such as CCREAT and FCREAT, on the catalog of \
                permanent files.";
        UTILITY "UTILITY", FUTIL "FUTIL"
            => "$ UTILITY copies, compares, positions and dumps files, as its $ FUTIL cards say: \
                AB,CD,COPY/1F/.";
        ABORT "ABORT" => "The $ FUTIL cards that follow are obeyed only if the activity aborts.";
        FFILE "FFILE"
            => "Describes a file's records, for the loader's file control blocks or for UTILITY.";
        ETC "ETC" => "Continues the card before it.";
        PROGRAM "PROGRAM", PRODUCT "PRODUCT"
            => "Runs a system program by name, or a program of the production library.";
        IF "IF", WHEN "WHEN", GOTO "GOTO"
            => "Skip to a label card: always, or as the switches or ABORT are on.";
        BREAK "BREAK" => "Lets the activities after it run, though an earlier one aborted.";
        SET "SET" => "Turns on user switches, as in 18,20.";
        OBJECT "OBJECT", DKEND "DKEND", SOURCE "SOURCE"
            => "$ OBJECT and $ DKEND enclose an object deck. $ SOURCE marks the place of a deck \
                that this job translates.";
        OPTION "OPTION" => "Gives the loader options, such as FORTRAN, NOMAP, NOGO and SAVE/name.";
        ALGOL "ALGOL",
        COBOL "COBOL",
        JOVIAL "JOVIAL",
        IDS "IDS",
        SYSTEM_44SIM "44SIM",
        SYSTEM_44OPTN "44OPTN",
        SYSTEM_94SIM "94SIM",
        SYSTEM_94OPTN "94OPTN",
        SYSTEM_9SA "9SA",
        SYSTEM_1401SIM "1401SIM",
        SYSTEM_225SIM "225SIM",
        CONVERT "CONVERT",
        FILEDIT "FILEDIT",
        SYSEDIT "SYSEDIT",
        EXTEDIT "EXTEDIT",
        EXTEND "EXTEND",
        REMOTE "REMOTE"
            => "Calls a part of the system that is not provided, and deletes its job. GMAP and \
                FORTRAN are provided.";
    }
}
