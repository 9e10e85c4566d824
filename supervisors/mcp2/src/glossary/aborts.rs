//! Why MCP II refuses a call, or discontinues a program.

simrun_glossary::table! {
    ABORTS, abort;
    Abort {
        DIS "DIS", DIS_NAMED "DIS - {}", DIS_PROGRAM "DIS - {}"
            => "The program or function was discontinued: by the operator, at its own request, or \
                after the error typed just before.";
        ERRORS_IN_SOURCE "ERRORS IN SOURCE", ERRORS "{:03} ERRORS"
            => "The assembler found errors, and wrote no object program. The listing has each \
                under its card.";
        INVALID_CALL "INVALID CALL"
            => "The card is no call that MCP II knows. A call has ≥≥≥ (or >>>) in columns 1 to 3 \
                and a function in 4 to 7.";
        INVALID_PARAMETER "INVALID PARAMETER", FORMAT_ERROR "FORMAT ERROR"
            => "A parameter, a reply or a detail card is not in the form that the function takes. \
                Standard error points at the columns.";
        NOT_IN_LIBRARY "{} NOT IN LIBRARY",
        OVERLAY_NOT_IN_LIBRARY "{} NOT IN LIBRARY",
        DETAIL_NOT_IN_LIBRARY "NOT IN LIBRARY"
            => "The library has no program or overlay of this name. Add it with PADR and LPAT \
                first, and keep it with --disk FILE.";
        NOT_IN_MIX "{} NOT IN MIX", NOT_WAITING "{} NOT WAITING"
            => "No running program of this name can be discontinued, or is waiting for a reply. \
                MXTB lists the mix.";
        INV_PT "INV PT"
            => "Invalid program type: a serial program cannot join a mix, and LALG cannot load a \
                relocatable one or overlays. Call it when the mix has ended, or from the library.";
        FC_MP "FC MP"
            => "This function cannot be used while programs are in the mix. Call it when they have \
                ended.";
        INV_DATE "INV DATE"
            => "The program's request for dates is malformed. Check the date codes and addresses \
                of its BEGN.";
        FN_O "FN/O" => "The program read or wrote a file that is not open. OPEN it first.";
        O_ERR "O ERR {}"
            => "The file cannot be opened: it is open already, or its description is wrong. Check \
                its FILE and RECD entries.";
        UNIT_NOT_AVAILABLE "UNIT NOT AVAILABLE", I_F_S "{} I/F S"
            => "The file needs a unit that BEGN does not declare, or that the system I/O table \
                lacks. Add it to BEGN's units.";
        ER "{} ER",
        TRANSFER_ERROR "{} ER",
        RD_ERR_U "RD ERR U{}",
        WR_ER_U "WR ER U{}",
        DSK_RD_ER "DSK RD ER",
        VERIFICATION_ERROR_RESTART "VERIFICATION ERROR RESTART"
            => "A transfer failed, even when tried again. Use a sound reel, or check the disk \
                address; a READ can have an error exit.";
        END_OF_TAPE "{} END OF TAPE", DSKLMT "DSKLMT{}"
            => "The file has reached the end of its reel or its disk area. Give it more room, or \
                give the WRIT an exit for that.";
        NO_INPUT_TAPE "NO INPUT TAPE"
            => "No reel holds what the function reads, most often because the step before it \
                failed. Mend that step, or supply the reel with --tape.";
        NOT_AUTO_LOAD "NOT AUTO-LOAD",
        NOT_ADD_TAPE "NOT ADD TAPE",
        NOT_SYSTEM_TAPE "NOT SYSTEM TAPE",
        NOT_ML "NOT ML",
        TAPE_LABEL_ERR "TAPE LABEL ERR"
            => "The cards or the reel are not of the kind that the function reads. Run the step \
                that makes them first: ASOP, PADR, CMLT or a dump.";
        CD_SEQ_ERR "CD SEQ ERR",
        OUT_OF_SEQUENCE "OUT OF SEQUENCE",
        SECOND_OUT_OF_SEQUENCE "{} OUT OF SEQUENCE"
            => "A card or a program is missing or out of order. Sort them by number, or by name.";
        IDENT_ERR "IDENT ERR", ADRS_ERR "ADRS ERR"
            => "An auto-load card has another program's identity, or an address outside the \
                program's core. Assemble again; programs begin at 800.";
        NO_PADD_RECORD "NO PADD RECORD",
        NO_BEGIN_LABEL "NO BEGIN LABEL",
        NO_OVERLAY_LABEL "NO OVERLAY LABEL"
            => "The object program lacks the record or label by which the library knows it. BEGN \
                and OVR make them; a serial program must have its own.";
        BLK_COUNT_ERR "BLK COUNT ERR", COUNT_ERR "COUNT ERR"
            => "A count of blocks, programs or overlays does not agree with what is there. Leave \
                BEGN's counts blank, or raise LPAT's.";
        NO_ROOM "NO ROOM"
            => "The library or the disk is full. Delete programs with DPDL, or start a new library \
                with LPAT.";
        RESTORE_ERR "RESTORE ERR"
            => "The rolled-out program has been overwritten, and cannot go on. Run it again.";
        N_1ST_RECORD_NOT "1ST RECORD NOT HEAD",
        INV_HEAD "INV HEAD",
        WORKING_STORAGE_INV "WORKING STORAGE INV",
        INV_IO "INV I/O",
        TYPE_HEADER_NOT_SPEC "TYPE FOR HEADER NOT SPEC AS C T M B D E F"
            => "The assembler cannot use its call or its HEAD card. The first card has the name in \
                columns 7 to 11 and HEAD in 13 to 16; standard error points at the fault.";
        MACRO_LIBRARY_ERR "MACRO LIBRARY ERR"
            => "CMLT found errors in the macros, and wrote no tape. The listing has them.";
        INVALID_BLOCK_NUMBER "INVALID BLOCK NUMBER",
        INVALID_WORD_NUMBER "INVALID WORD NUMBER",
        OLD_WORD_NOT_EQUAL "OLD WORD NOT EQUAL"
            => "A correction names a word that the program lacks, or that holds something else. \
                List the program with LDPL or LLTP, and copy the old word exactly.";
        PROGRAM_NOT_FOUND_TAPE "PROGRAM NOT FOUND ON TAPE",
        NAMED_PROGRAM_NOT_FOUND "PROGRAM NOT FOUND ON TAPE {}",
        REQUESTED_PROGRAM_NOT_FOUND "PROGRAM NOT FOUND ON TAPE {}",
        NO_END_RECORD "{} NO END RECORD"
            => "The source tape has no program of this name, or no end to it. Check the name, the \
                order of the cards and the end flag.";
        INVALID_UPDATE_CONTROL_CARD "INVALID UPDATE CONTROL CARD"
            => "An update begins with ≥≥≥ADD, ≥≥≥REPLACE or ≥≥≥DELETE.";
        NOT_ON_TAPE "NOT ON TAPE", NOT_DELETED "NOT DELETED", DUPLICATE_NAME "DUPLICATE NAME"
            => "The function cannot be deleted or added: it is not there, the Executive needs it, \
                or its name is taken.";
        COBOL_COMPILER_NOT_PROVIDED "COBOL COMPILER NOT PROVIDED"
            => "The B 500's COBOL compiler is not provided. Write the program in ASOP.";
    }
}
