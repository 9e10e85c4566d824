//! ASOP's pseudo-operations and standard macros.

simrun_glossary::table! {
    OPERATIONS, operation;
    PseudoOperation {
        HEAD "HEAD"
            => "The first card: the program's name in columns 7 to 11, and in 25 and 26 where its \
                object program goes.";
        SLC "SLC" => "Sets the location counter forward to A.";
        ALC "ALC"
            => "Advances to the word digit in column 17, and the character position in column 18.";
        EQU "EQU" => "Gives the label the address A.";
        CST "CST", RSV "RSV"
            => "Makes a constant from column 21 on, or reserves blanks. The length is in columns \
                17 to 20.";
        SAD2 "SAD2", SAD3 "SAD3" => "Stores two, or three, characters of each address written.";
        GPMK "GPMK", TPMK "TPMK"
            => "Stores a group mark, which ends a message or a record; TPMK stores a tape mark \
                first.";
        HDG "HDG" => "A remark in the listing.";
        OVR "OVR" => "Begins an overlay at A.";
        END "END" => "Ends the program.";
        BEGN "BEGN"
            => "Begins a relocatable program: its start in A, and the units that it needs in B.";
        FILE "FILE", RECD "RECD"
            => "FILE declares a file by name and I/O code. RECD, labelled with that name, gives \
                its record's name, length and blocking.";
        OPEN "OPEN", CLOS "CLOS" => "Opens, or closes, the file in A.";
        READ "READ"
            => "Reads a record of the file in A; to B on an error, and to C at the end. Other \
                programs run meanwhile.";
        WRIT "WRIT"
            => "Writes the record of the file in A; a second card gives a printer's spacing, such \
                as SS. Other programs run meanwhile.";
        POSN "POSN" => "Rewinds (R) or backspaces (B) a tape file, or spaces a printer.";
        DISP "DISP", ACPT "ACPT"
            => "DISP types the message at A, up to its group mark. ACPT waits for the operator's \
                reply.";
        M_PI "M/PI"
            => "Lets the other programs of the mix have a turn. A long calculation should say it \
                often.";
        PF_C "PF/C" => "Calls a function of MCP II, with its parameters.";
        ROVR "ROVR", LDRO "LDRO"
            => "ROVR declares an overlay, and LDRO loads it and goes to its entry.";
        LNK "LNK", SET "SET"
            => "LNK calls the routine at A, whose exit is the BRU at B. SET only sets such an \
                exit.";
        STOP "STOP", ZIP "ZIP" => "Ends the program; ZIP then starts the one named in A.";
    }
}
