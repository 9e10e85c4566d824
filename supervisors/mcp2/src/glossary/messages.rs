//! What MCP II types on the supervisory printer as it works, and what its functions ask.

simrun_glossary::table! {
    MESSAGES, message;
    Message {
        DISK_EXEC_CONTROLLER_LOADED "DISK EXEC CONTROLLER LOADED",
        TAPE_EXEC_CONTROLLER_LOADED "TAPE EXEC CONTROLLER LOADED",
        DISK_EXEC_LOADED "DISK EXEC LOADED",
        TAPE_EXEC_LOADED "TAPE EXEC LOADED",
        END_OF_JOB_LTS "END OF JOB - LTS"
            => "This version of MCP II is in core, and waits for a call.";
        BEGIN_RUN "BEGIN RUN - {}" => "The program has been loaded, and starts now.";
        BEGIN_RUN_HALT "BEGIN RUN HALT - {}"
            => "The program's PADD record asks for a halt before it runs. Type CONTINUE.";
        END_OF_JOB "END OF JOB - {}", END_OF_PROGRAM "END OF JOB - {}"
            => "The function or serial program has ended.";
        END_JOB_M_PC "END OF JOB - M/PC" => "The last program of the mix has ended.";
        EOP "EOP" => "End of program: this member of the mix has ended normally.";
        TNK "{} TNK"
            => "The program waits in the tank for core, a place in the mix or a unit, and will \
                start by itself.";
        MIX_LT "MIX LT"
            => "The mix already holds three programs. One more can wait in the tank; a second is \
                rejected.";
        NO_MEM "NO MEM", OVERLAY_NO_MEM "{} NO MEM"
            => "There is not enough free core. A program waits in the tank until another ends; if \
                it is too large even alone, use overlays.";
        NO_IO "NO I/O"
            => "A unit that the program's BEGN declares is taken, so it waits in the tank. A T for \
                the printer lets it use a back-up tape instead.";
        NR "{} NR",
        SERIAL_NOT_READY "{} NR",
        READER_NOT_READY "#01 NR",
        PUNCH_NOT_READY "@00 NR",
        PAPER_READER_NOT_READY "F11 NR",
        PAPER_PUNCH_NOT_READY "E20 NR",
        TP_U_NR "TP U{} NR"
            => "A unit is not ready; the three characters are its operation, variant and number. \
                The built-in operator supplies a reel or cards if there are any.";
        OPENED "O {} {}", CLOSED "C {} {}"
            => "A program has opened (O) or closed (C) this file. The three characters are its \
                operation, variant and unit.";
        PRTR_TP " PRTR TP"
            => "The printer file has gone to a back-up tape, which PRTB prints when the mix has \
                ended.";
        MOUNT_TP_U "MOUNT {} TP U{}",
        MOUNT_FOR_ROLE "MOUNT {} TP U{}",
        MOUNT_INPUT_TP_U "MOUNT INPUT TP U{}"
            => "The function wants this reel on this unit. The built-in operator mounts it; or \
                type MOUNT name ON n.";
        REMOVE_WRITE_RING "REMOVE WRITE RING"
            => "The new tape is complete. The built-in operator goes on with CONTINUE.";
        WORK_TAPES_ON_AND "WORK TAPES ON {} AND {}", LT_R_W_A "LT {} R W/A {}", A_L "A/L {}"
            => "Where the assembler has its label table, its work areas and its auto-load output.";
        PROGRAMS_OVERLAYS "{:03} PROGRAMS {:03} OVERLAYS",
        FUNCTIONS_LOADED "{:03} FUNCTIONS LOADED",
        FUNCTIONS "{:03} FUNCTIONS",
        SEGMENTS_VERIFIED "{} SEGMENTS VERIFIED",
        MEM_PRINTED "MEM PRINTED"
            => "What the function has just written or checked. Nothing is needed.";
        LIBRARY_TO "LIBRARY {} TO {}" => "The disk addresses that the program library now takes.";
        PROGRAMS_OVERLAYS_CORRECT "{:03} PROGRAMS {:03} OVERLAYS AT {} IS THIS CORRECT",
        TAPE_LABEL_CORRECT "TAPE LABEL IS {} IS THIS CORRECT",
        TAPE_LABEL_IS "TAPE LABEL IS {}",
        BEGIN_RUN_CLEAR_DISK "BEGIN RUN - CLEAR DISK WITH"
            => "The function wants this confirmed before it writes on the disk. Type YES or NO; \
                the built-in operator says YES.";
        TODAYS_DATE "TODAYS DATE", REPORT_DATE "REPORT DATE"
            => "The dates that programs can ask for. CHDF changes them.";
        PG "PG #{} {:5} {}", AVAIL_CORE "AVAIL CORE {}", NOT_MP "NOT MP"
            => "The answer to MXTB: each program of the mix with its blocks, and the free core. \
                NOT MP means that the mix is empty.";
        IOT "IOT: {}"
            => "The system I/O table: the readers, punch, printers and tapes that programs may \
                have. IOTB changes it.";
        DATA_COMM_ON "DATA COMM ON", DATA_COMM_OFF "DATA COMM OFF"
            => "The answer to SDCM: whether the terminals are polled.";
        SAVE_MEM_DESIG_UNIT "SAVE MEM-DESIG. UNIT"
            => "The program must be rolled out. Type a tape unit's number, or # for cards; the \
                built-in operator does.";
        LD_CDS_RESTORE_MEM "LD CDS TO RESTORE MEM"
            => "The program was rolled out on cards. Type FEED PUNCHED CARDS, as the built-in \
                operator does.";
        ENTER_SEGMENT_ADDRESS "ENTER SEGMENT ADDRESS"
            => "Answer with --type: a disk address of seven digits, or for a dump the first and \
                the last.";
        ENTER_WORD_NUMBER "ENTER WORD NUMBER",
        OLD_WORD_IS "OLD WORD IS {}",
        OLD_WORD_CORRECT "OLD WORD IS {} IS THIS CORRECT",
        ENTER_NEW_WORD "ENTER NEW WORD",
        MORE_CHANGES "MORE CHANGES"
            => "DCWR's dialogue. Answer with --type: two digits for a word's number, YES or NO, \
                and 12 characters for the new word.";
        DUMP_OR_LOAD "DUMP OR LOAD",
        ENTER_MODULE_NUMBER "ENTER MODULE NUMBER",
        MORE_AREAS "MORE AREAS"
            => "DDDL's dialogue. Answer with --type: DUMP or LOAD, two digits for a module, and \
                YES or NO.";
        ENTER_NUMBER_OF_REELS "ENTER NUMBER OF REELS", ENTER_RECORD_LENGTH "ENTER RECORD LENGTH"
            => "BTTR's dialogue. Answer with --type: one digit, and then four.";
        ENTER_REQUEST "ENTER REQUEST", DEVICE "DEVICE", WHICH_LIST_FUNCTION "WHICH LIST FUNCTION"
            => "COBL's dialogue. Answer with --type: BUILD, LISTPG, ADDPGM, CHANGE, PUNCH or \
                REMOVE; TAPE or CARD; ALL, PGMID or a name.";
        BINARY_CARD_TAPE_REQUIRED "IS BINARY CARD TO TAPE REQUIRED",
        ENTER_TAPE_NAME_TAPE "ENTER TAPE NAME TAPE-DISK-SCP-USER"
            => "STMT asks whether it is to build a new symbolic tape, and of which kind. The \
                built-in operator answers.";
        ENTER_10_CHARACTER_PROG "ENTER 10 CHARACTER PROG HDR ID",
        ENTER_TYPE_OUTPUT_ASBL "ENTER TYPE OF OUTPUT ASBL, ASOP, PCH, LIST OR P&L",
        PROGRAM_TYPE_ADVAN_BASIC "PROGRAM TYPE - ADVAN, BASIC, AUTOL, 80-80",
        CARD_OUTPUT_FOR_ASOP "CARD OUTPUT FOR ASOP"
            => "SSTO asks which program to take from the symbolic tape, and what to do with it. \
                Answer with --type: a name, one of the words offered, or YES or NO.";
        OUTPUT_TYPE_SAME_ALL "IS OUTPUT TYPE SAME FOR ALL ENTRIES",
        OUTPUT_SAME_ALL_ASOP "IS OUTPUT SAME FOR ALL ASOP PROGRAMS",
        PROGRAM_TYPE_SAME_ALL "IS PROGRAM TYPE SAME FOR ALL ENTRIES",
        END_FLAG_SAME_ALL "END FLAG SAME FOR ALL 80-80 ENTRIES"
            => "SSTO asks whether your last answer holds for every program. Type YES or NO.";
        END_FLAG_LENGTH "END FLAG LENGTH",
        END_FLAG_POSITION "END FLAG POSITION",
        END_FLAG_CODE "END FLAG CODE"
            => "SSTO asks how to know the last card of an 80-80 entry. Type the flag's length, its \
                address from 000 to 067, and its characters.";
    }
}
