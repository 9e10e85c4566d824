//! GMAP's pseudo-operations, and the device commands that follow `MME GEINOS`.

simrun_glossary::table! {
    OPERATIONS, operation;
    PseudoOperation {
        DEC "DEC", OCT "OCT"
            => "Makes a word for each decimal, or octal, constant. A point or E makes a decimal \
                one floating, and D double.";
        BCI "BCI" => "BCI n,text makes n words of six characters.";
        VFD "VFD" => "Packs fields of so many bits from the left, as in VFD 18/A,O6/17,H12/AB.";
        ZERO "ZERO" => "Makes a word of two addresses.";
        ARG "ARG", NONOP "NONOP" => "Makes a word with an address and a tag, and no operation.";
        TALLY "TALLY", TALLYB "TALLYB", TALLYD "TALLYD", TALLYC "TALLYC"
            => "Makes an indirect word of an address, a count, and a character, byte, step or \
                tag.";
        IOTD "IOTD", IOTP "IOTP", IONTP "IONTP", TDCW "TDCW"
            => "Makes a data control word: transmit and disconnect, transmit and proceed, skip and \
                proceed, or transfer to another.";
        BSS "BSS", BFS "BFS"
            => "Reserves n words. The name is that of the first (BSS), or of the word after the \
                last (BFS).";
        ORG "ORG", LOC "LOC"
            => "Sets the location counter. After LOC the words are still loaded where they were.";
        EVEN "EVEN", ODD "ODD", EIGHT "EIGHT"
            => "Goes on to an even address, an odd one, or a multiple of eight.";
        USE "USE", BEGIN "BEGIN"
            => "USE name changes to another location counter, and BEGIN says where that one \
                starts.";
        BLOCK "BLOCK"
            => "What follows lies in the labelled common named, or in blank common, until USE.";
        ABS "ABS", FUL "FUL" => "Make an absolute program; FUL punches it for the Load button.";
        LIT "LIT" => "Puts the literals so far here.";
        END "END" => "Ends the assembly, and may name where the program starts.";
        EQU "EQU", BOOL "BOOL", SET "SET"
            => "Gives the name a value: decimal, octal, or (SET) one that may be changed.";
        MIN "MIN", MAX "MAX" => "Gives the name the least, or greatest, value of a list.";
        NULL "NULL" => "Gives the name the present location, and makes no word.";
        HEAD "HEAD" => "Keeps the short symbols that follow apart from others; A$X reaches across.";
        SYMDEF "SYMDEF", SYMREF "SYMREF"
            => "SYMDEF lets other decks use these names, and SYMREF has the loader find them in \
                other decks.";
        OPD "OPD", OPSYN "OPSYN" => "Defines an operation, by fields or as another.";
        MACRO "MACRO", ENDM "ENDM", DELM "DELM"
            => "MACRO and ENDM enclose a macro's definition, whose arguments are #1 on. DELM \
                deletes one.";
        IDRP "IDRP"
            => "In a macro, repeats the cards up to the next IDRP for each item of an argument.";
        CRSM "CRSM", ORGCSM "ORGCSM"
            => "Turn on or off, and number, the symbols created for a macro's missing arguments.";
        DUP "DUP" => "DUP m,n assembles the next m statements n times.";
        IFE "IFE", INE "INE", IFG "IFG", IFL "IFL"
            => "a,b,n assembles the next n statements if a is equal to, unequal to, greater or \
                less than b.";
        ETC "ETC" => "Continues the operands of the card before.";
        LODM "LODM", TCD "TCD"
            => "Is not provided. Put macros in the deck, and name the start on the END card.";
        CALL "CALL"
            => "CALL SUB(A,B) makes the standard calling sequence, with TSX1 and an ARG for each \
                argument.";
        SAVE "SAVE", RETURN "RETURN"
            => "SAVE begins a subroutine and keeps the index registers named. RETURN with its name \
                restores them, and returns.";
        ERLK "ERLK" => "Puts the two words of the error linkage here.";
        FILCB "FILCB"
            => "FILCB name,code makes a file control block and its buffer, for GET, PUT and \
                PRINT.";
        REM "REM", TTL "TTL", TTLS "TTLS", EJECT "EJECT"
            => "Shape the listing: a remark, a title, a subtitle, a new page.";
        LBL "LBL" => "Gives the punched deck its label.";
        LIST "LIST", DETAIL "DETAIL", PMC "PMC", PCC "PCC", REF "REF", EDITP "EDITP"
            => "With ON or OFF, lists statements, all their words, macro expansions, list-control \
                cards, unused symbols, or editing characters.";
        PUNCH "PUNCH"
            => "With ON or OFF, punches the words that follow, or leaves them out of the deck.";
        INHIB "INHIB"
            => "With ON, sets the bit that holds off interrupts in the instructions that follow.";
        RPTX "RPTX", RPLX "RPLX", RPDX "RPDX"
            => "As RPT, RPL or RPD, but the count and conditions are already in X0.";
        RPDA "RPDA", RPDB "RPDB"
            => "As RPD, but only the first (A), or the second (B), instruction has its index \
                stepped.";
    }
    Call {
        REQS "REQS", RESS "RESS" => "A device command: request, or reset, the unit's status.";
        RCB "RCB", RCD "RCD", RCM "RCM"
            => "A device command: read a card in binary, decimal or mixed mode.";
        WCB "WCB", WCD "WCD", WCDE "WCDE"
            => "A device command: punch a card in binary, in decimal, or edited.";
        WPR "WPR", WPRC "WPRC", WPRE "WPRE", WPREC "WPREC"
            => "A device command: print a line. E edits it for slew characters, and C goes on for \
                several lines.";
        RTB "RTB", RTD "RTD", RT9 "RT9", RRTB "RRTB", RRTD "RRTD"
            => "A device command: read, or reread (RR), a tape record in binary, decimal or \
                nine-track mode.";
        WTB "WTB", WTD "WTD", WT9 "WT9"
            => "A device command: write a tape record in binary, decimal or nine-track mode.";
        WEF "WEF", WFM "WFM", WFMD "WFMD"
            => "A device command: write the end-of-file mark, or a mark of one character in binary \
                or decimal.";
        ERASE "ERASE" => "A device command: erase a length of tape.";
        BSR "BSR", BSF "BSF", FSR "FSR", FSF "FSF"
            => "A device command: space a tape backward or forward, over records or a file.";
        REW "REW", REWS "REWS" => "A device command: rewind a tape; REWS also unloads it.";
        SLD "SLD", SHD "SHD" => "A device command: set a tape's low, or high, density.";
        SDIA "SDIA", SDRA "SDRA"
            => "A device command: seek an address on the disc, or the drum. A read or a write \
                follows it.";
        RDIC "RDIC", WDIC "WDIC", WDICV "WDICV"
            => "A device command: read, write, or write and verify the disc.";
        RDR "RDR", WDR "WDR", WDRV "WDRV", DRCV "DRCV"
            => "A device command: read, write, write and verify, or compare the drum.";
        RDPT "RDPT", WPT "WPT", WPTE "WPTE", WPTSC "WPTSC", WPTDC "WPTDC"
            => "A device command: read perforated tape, or punch it plain, edited, or in single or \
                double characters.";
        RTYP "RTYP", WTYP "WTYP", WTYPR "WTYPR"
            => "A device command: read the typewriter, write it, or write and then read.";
    }
}
