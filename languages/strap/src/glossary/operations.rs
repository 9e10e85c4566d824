//! STRAP II's pseudo-operations, and its names for CTL with a code.

simrun_glossary::table! {
    OPERATIONS, operation;
    PseudoOperation {
        DD "DD"
            => "Defines data, as in DD(N),1.5 or DD(BU,8),255. (A*)DD(BU),TEXT* makes a message.";
        DR "DR", DRZ "DRZ" => "Reserves so many fields of this description; DRZ also clears them.";
        SYN "SYN", DDI "DDI"
            => "Gives a name to an address or an integer (SYN), or to an immediate operand (DDI).";
        XW "XW" => "Makes an index word of value, count, refill and flags.";
        VF "VF", CF "CF", RF "RF"
            => "Makes a half-word that holds a value, a count or a refill field.";
        CW "CW" => "CW(op),address,count,next makes a control word for input or output.";
        INDMK "INDMK" => "Makes a word with the bits of the indicators listed.";
        EXT "EXT" => "EXT(first,last)statement keeps only those bits of the statement.";
        SLC "SLC", SLCR "SLCR" => "Sets the location counter; after SLCR nothing is punched.";
        CNOP "CNOP" => "Goes on to a whole word, with a NOP if need be.";
        END "END", TLB "TLB", MEND "MEND"
            => "Punches a branch card for this address. END and MEND end the assembly; after TLB \
                it goes on.";
        LINK "LINK" => "Loads $15 with the return address, for the branch that follows.";
        DUPLI "DUPLI", REPEAT "REPEAT" => "DUPLI,cards,times repeats the next cards.";
        TAIL "TAIL", UNTAIL "UNTAIL"
            => "Begin and end a part whose symbols are kept apart from others.";
        PRNS "PRNS", PRND "PRND", PRNNOR "PRNNOR", NOPRNT "NOPRNT", SKIP "SKIP"
            => "Steer the listing: single spacing, double (PRND, PRNNOR), none, a new page.";
        PRNID "PRNID", PRINID "PRINID" => "Gives the listing a title.";
        PRNTALL "PRNTALL", SPNUS "SPNUS"
            => "List all symbols, or leave out the list of those not used.";
        PUNNOR "PUNNOR", PUNORG "PUNORG", PUNFUL "PUNFUL", NOPUN "NOPUN"
            => "Punch ordinary cards, origin cards, full cards, or none.";
        PUNID "PUNID", NOSEQ "NOSEQ", RESEQ "RESEQ"
            => "Identify the punched cards; stop numbering them; number them from 1.";
        PUNSYM "PUNSYM", PUNALL "PUNALL" => "Punch SYN cards for these symbols, or for all.";
        PUNREL "PUNREL", ORIGIN "ORIGIN"
            => "Punch relocatable cards, and say where they are loaded.";
        PUNFPC "PUNFPC", ENTER "ENTER", FEND "FEND"
            => "Begin a subprogram that FORTRAN can call, name its entries, and end it.";
        PUNCDC "PUNCDC", COMBLOCK "COMBLOCK", SLCRCOM "SLCRCOM"
            => "Define common blocks, name one, and lay out its words.";
        SEM "SEM", REM "REM" => "Silence warnings, and bring them back: all, or by number.";
        MACRO "MACRO", ENDM "ENDM", IRP "IRP"
            => "Under SMAC, MACRO and ENDM enclose a macro, and IRP repeats a part for each \
                element of a parameter.";
    }
    Instruction {
        BS "BS", BSFL "BSFL", SP "SP", SPFL "SPFL"
            => "A CTL that moves a tape back (BS) or forward (SP) over a record, or a file (FL).";
        REW "REW", RWDUNL "RWDUNL", UNLOAD "UNLOAD"
            => "A CTL that rewinds a tape; the last two also unload it.";
        WEF "WEF", ERG "ERG", TILF "TILF"
            => "A CTL that writes a tape mark, erases a long gap, or turns the tape indicator \
                off.";
        HD "HD",
        LD "LD",
        EVEN "EVEN",
        ODD "ODD",
        ODDNEC "ODDNEC",
        ECC "ECC",
        ODDECC "ODDECC",
        NOECC "NOECC"
            => "A CTL that sets a unit's density, its parity, or its error-correcting code.";
        RLN "RLN", RLF "RLF", KLN "KLN", GONG "GONG"
            => "A CTL that turns the reserved light on or off, turns the check light on, or sounds \
                the gong.";
        CRDRUN "CRDRUN" => "A CTL that runs the cards out of the punch.";
        SU "SU" => "Selects a unit of a tape channel; it is LOC under another name.";
    }
}
