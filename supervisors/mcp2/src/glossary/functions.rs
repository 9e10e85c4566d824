//! The functions that a card, the operator or a program can call, after three tape marks.

simrun_glossary::table! {
    FUNCTIONS, function;
    ControlCard {
        PADD "PADD"
            => "Runs the program of the library that is named in columns 8 to 12. Its data follow, \
                and end with ≥≥≥ EOF.";
        LALG "LALG"
            => "Loads a serial auto-load deck and runs it: its start in three characters, then C \
                for cards or B and a tape unit.";
        DISC "DISC" => "Discontinues the program named, or *ALL*.";
        AXCE "AXCE" => "Answers a program's ACPT: its name in five columns, and the text.";
        MXTB "MXTB" => "Lists the mix and the free core.";
        IOTB "IOTB" => "Shows the system I/O table, or replaces it with 12 characters.";
        CHDF "CHDF" => "Shows the dates, or sets them: Tmmddyy for today, Rmmddyy for reports.";
        SDCM "SDCM" => "Turns the polling of terminals on or off.";
        STTF "STTF", STDJ "STDJ" => "Switch to the tape version of MCP II, or to the disk version.";
        LDOP "LDOP"
            => "Puts the functions of the system tape on disk, and punches the card that loads \
                them.";
        DUPL "DUPL" => "Copies the system tape, and verifies the copy.";
        ASOP "ASOP"
            => "Assembles the source that follows; C1 says that it is in card reader 1. The HEAD \
                card says where the object program goes.";
        ASBL "ASBL", REFR "REFR" => "Assemble, or renumber, a program for the Basic Assembler.";
        RFAZ "RFAZ" => "Lists each name of a source with its address and its uses.";
        CMLT "CMLT" => "Builds the macro tape from the macros that follow.";
        CSTP "CSTP" => "Assembles every program of the symbolic tape onto a new system tape.";
        SG2T "SG2T", SGIV "SGIV"
            => "Generate a tape sort, or a disk sort, from three specification cards.";
        PADR "PADR"
            => "Checks object programs, from tape (B) or cards (C), and makes an add tape of them \
                for LPAT or PLTM.";
        LPAT "LPAT", CPAT "CPAT"
            => "Put programs in the library on disk: their number, their overlays, and a disk \
                address or U to add, as in LPAT001000U. CPAT reads auto-load records.";
        PLTM "PLTM" => "Merges an add tape into the system tape.";
        DWCR "DWCR", TWCR "TWCR"
            => "Correct words of library programs, on disk or on tape, as ≥≥≥WCOR cards say.";
        DPDL "DPDL", DPTL "DPTL"
            => "Delete the programs that ≥≥≥PDEL cards name, from the library on disk or on tape.";
        LDPL "LDPL", LLTP "LLTP" => "List library programs word by word, from disk or from tape.";
        LDON "LDON", LTON "LTON" => "List the names in use, on disk or on tape.";
        DELF "DELF", ADDR "ADDR" => "Delete functions from the system tape, or add them.";
        COBL "COBL" => "Keeps COBOL source on tape, by a dialogue.";
        STMT "STMT", STUR "STUR"
            => "Keep source on the symbolic tape, by whole programs or by lines.";
        SSTO "SSTO" => "Assembles, punches or lists programs of the symbolic tape, by a dialogue.";
        PRME "PRME" => "Prints core between two addresses.";
        PRDK "PRDK", CLDK "CLDK", DTDK "DTDK"
            => "Print, fill or copy the disk between two addresses of seven digits.";
        DCWR "DCWR" => "Changes words on disk, by a dialogue.";
        DCCN "DCCN", CDCN "CDCN" => "Copy the disk to cards, and back.";
        DTSJ "DTSJ", TDSJ "TDSJ", DTTR "DTTR", TTDR "TTDR"
            => "Copy the disk to tape and back: a segment to a record, or (DTTR, TTDR) ten.";
        DDDL "DDDL" => "Dumps or loads a module or areas of the disk, by a dialogue.";
        BTTR "BTTR" => "Copies binary tapes.";
        TUTL "TUTL", PRTB "PRTB" => "Print any tape, or a printer back-up tape.";
        CARD "CARD", TAPE "TAPE"
            => "Copy the cards that follow, or a tape of cards: to tape (T), or else to the \
                printer or punch.";
        COPR "COPR", BLNK "BLNK", SCCL "SCCL", CMPL "CMPL"
            => "Belongs to the COBOL compiler, which is not provided.";
    }
}
