//! MAP's pseudo-operations, and its own names for words.

simrun_glossary::table! {
    OPERATIONS, operation;
    PseudoOperation {
        DEC "DEC", OCT "OCT"
            => "Makes a word for each decimal, or octal, constant of a list. A point or an E makes \
                a decimal one floating.";
        BCI "BCI" => "BCI n,text makes n words of six characters.";
        VFD "VFD" => "Packs fields of so many bits from the left, as in VFD 6/1,O12/777,H18/ABC.";
        BSS "BSS", BES "BES"
            => "Reserves n words. The name is that of the first (BSS), or of the word after the \
                last (BES).";
        COMMON "COMMON" => "Reserves n words in blank common.";
        EQU "EQU", SYN "SYN" => "Gives the name the value of an expression.";
        MAX "MAX", MIN "MIN" => "Gives the name the greatest, or least, value of a list.";
        NULL "NULL" => "Gives the name the present location, and makes no word.";
        BOOL "BOOL", LBOOL "LBOOL", RBOOL "RBOOL"
            => "Gives the name an 18-bit octal value; LBOOL and RBOOL tie it to the left or right \
                half of the indicators.";
        SET "SET" => "Gives the name a value, which a later SET may change.";
        ORG "ORG" => "Sets the location counter.";
        EVEN "EVEN" => "Goes on to an even location, as double precision needs.";
        USE "USE", BEGIN "BEGIN"
            => "USE name changes to another location counter, and BEGIN name,origin says where \
                that one starts.";
        LORG "LORG", LITORG "LITORG", LIT "LIT"
            => "Put all literals here; put those so far here; add some to the pool.";
        QUAL "QUAL", ENDQ "ENDQ"
            => "Enclose a part whose symbols are kept apart, and are q$name from outside.";
        ENTRY "ENTRY" => "Lets other decks use this symbol.";
        EXTERN "EXTERN" => "Has the loader find these names in other decks.";
        CONTRL "CONTRL" => "Makes a control section, of which the loader keeps one copy.";
        FILE "FILE" => "name FILE ,unit,options defines a file for the library's READF and WRITEF.";
        OPSYN "OPSYN", OPD "OPD", OPVFD "OPVFD"
            => "Defines an operation: as another, by an octal word, or by fields.";
        DUP "DUP" => "DUP m,n assembles the next m statements n times.";
        IFT "IFT", IFF "IFF"
            => "Assembles the next statement only if the condition is true (IFT), or false (IFF).";
        MACRO "MACRO", ENDM "ENDM" => "Enclose a macro's definition; its parameters follow MACRO.";
        IRP "IRP"
            => "In a macro, repeats the cards up to the next IRP for each element of a parameter.";
        NOCRS "NOCRS", ORGCRS "ORGCRS"
            => "Stop, and resume, creating symbols for a macro's missing arguments.";
        CALL "CALL"
            => "CALL S(A,B) makes the standard calling sequence, with TSX S,4 and a word for each \
                argument.";
        SAVE "SAVE", SAVEN "SAVEN"
            => "Begins a subroutine, and saves the index registers named. SAVE also makes it an \
                entry.";
        RETURN "RETURN" => "Restores the registers of the SAVE named, and returns.";
        LDIR "LDIR" => "Puts the link directory here.";
        ETC "ETC" => "Continues the operands of the card before.";
        LBL "LBL" => "Gives the punched cards their identification.";
        END "END" => "Ends the deck, and may name where the program starts.";
        TTL "TTL", EJECT "EJECT", SPACE "SPACE", REM "REM", INDEX "INDEX"
            => "Shape the listing: a subtitle, a new page, blank lines, a remark, a table of these \
                symbols.";
        LIST "LIST", UNLIST "UNLIST" => "Resume, and stop, the listing.";
        DETAIL "DETAIL", TITLE "TITLE" => "List every word of a statement, or only the first.";
        PMC "PMC", PCC "PCC"
            => "With ON, list what macros generate (PMC), or the list-control and skipped cards \
                (PCC).";
        KEEP "KEEP", PUNCH "PUNCH", UNPNCH "UNPNCH"
            => "Is not provided, and draws a warning. Leave it out.";
        PZE "PZE", PON "PON", PTW "PTW", PTH "PTH", MZE "MZE", MON "MON", MTW "MTW", MTH "MTH"
            => "Makes a word of address, tag and decrement. Its prefix is plus or minus (P, M) \
                zero, one, two or three.";
        ONE "ONE",
        TWO "TWO",
        THREE "THREE",
        FOUR "FOUR",
        FOR "FOR",
        FIVE "FIVE",
        FVE "FVE",
        SIX "SIX",
        SEVEN "SEVEN",
        SVN "SVN"
            => "Makes a word of address, tag and decrement, with this number as its three prefix \
                bits.";
    }
    Instruction {
        BRA "BRA", BRN "BRN" => "A TXL that always branches, and a TXH that never does.";
        ZAC "ZAC", ZSA "ZSA", ZSD "ZSD"
            => "Clears the accumulator, a word's address, or a word's decrement.";
        BFT "BFT", BNT "BNT", IIB "IIB", RIB "RIB", SIB "SIB"
            => "Off test, on test, invert, reset or set, on the half of the indicators that the \
                mask's LBOOL or RBOOL symbol chooses.";
        IOCD "IOCD", IOCP "IOCP", IOCT "IOCT"
            => "A channel command: move a count of words, and then disconnect (D), proceed to the \
                next command (P), or transfer or trap (T). A final N moves nothing.";
        IORP "IORP", IORT "IORT"
            => "A channel command: move a record, and then proceed (P), or transfer or trap (T). A \
                final N moves nothing.";
        IOSP "IOSP", IOST "IOST"
            => "A channel command: move words until the count or the record ends, and then proceed \
                (P), or transfer or trap (T). A final N moves nothing.";
        TCH "TCH" => "A channel command: take the next command from this address.";
    }
}
