//! What MCP types on the console, or prints. PP is the problem program, the user's.

simrun_glossary::table! {
    MESSAGES, message;
    Message {
        DATE_IPL_TAPE_MONTH "$ DATE OF IPL TAPE {} MONTH {} DAY.",
        READER_INPUT_SOURCE_CHANNEL "$READER IS INPUT SOURCE ON CHANNEL {}",
        READ_FROM_DISK_OK "$READ FROM DISK OK."
            => "MCP has been loaded (IPL), and says how it stands. Nothing is needed.";
        MCPIPL_MOUNT_REEL_SCRATCH "$ MCPIPL*- MOUNT REEL SCRATCH, ON CHANNEL {}, UNIT {}."
            => "MCP wants a scratch reel for its output tape, which the built-in operator mounts.";
        TIME_DATE "${} - TIME-{} DATE - {}"
            => "The clock has been set: the old time, the new time and the date.";
        JOB "$ JOB {} {} {}" => "This job begins, at this time and date.";
        BEGIN_EXECUTION "$ BEGIN EXECUTION {}", PRINTED_BEGIN_EXECUTION "BEGIN EXECUTION {}"
            => "The program has been loaded, and starts now.";
        OPTR_SERVICE_CARD_READER "$OPTR SERVICE THE CARD READER."
            => "The reader is empty. The built-in operator feeds the next tray, if there is one.";
        OPTR_MOUNT_THESE_TAPES "$OPTR MOUNT THESE TAPES:",
        PP "$ PP {}",
        REEL_ON "$ REEL {} ON {} {}",
        PP_REQS "$ PP REQS {} {}"
            => "The job wants these reels on these units. The built-in operator mounts them; \
                --tape NAME=FILE supplies one.";
        OPTR_LOAD_REEL_JOB "$OPTR LOAD {} WITH REEL {} JOB {} {}",
        OPTR_RPL_RL_JOB "$OPTR RPL {} WITH RL {} JOB {} {}"
            => "MCP wants this reel loaded, or put in another's place. The built-in operator does \
                it; or type MOUNT name ON CH32 UN0.";
        OPTR_UNLD_JOB "$OPTR UNLD {} JOB {} {}"
            => "The reel is finished with. SAVE means that it is kept, and --out DIR writes it to \
                a file.";
        OPTR_READY "$OPTR READY {}." => "The unit is not ready. Supply its reel or its cards.";
        DISREGARD_SYSTEM_TAPE_MOUNTING "$DISREGARD SYSTEM TAPE MOUNTING REQUESTS."
            => "The running mode has changed, so MCP's last requests for reels no longer hold.";
        COMMAND_ACCEPTED "$ {} COMMAND ACCEPTED." => "MCP has obeyed the COMD line or card.";
        COMD_REJ_ILEGL "$COMD REJ - ILEGL.", THE_CARD_WAS "THE CARD WAS {}{}"
            => "The command is unknown or malformed. `simrun explain -m ibm7030 --kind verbs` \
                lists the commands.";
        COMD_REJ_ILEGL_SITUATN "$COMD REJ - ILEGL SITUATN."
            => "The command cannot be given from that source, or in this running mode. See the \
                table of commands in docs/ibm7030.md.";
        COMD_COMMENT "COMD,COMMENT,{}" => "A remark from the operator or from a COMD card.";
        MESSAGE_ERASED "$ MESSAGE ERASED."
            => "The operator pressed Erase, and the line is dropped.";
        NO_PP_CONSL_IOD "$NO PP CONSL IOD."
            => "A line was typed for the program, which has no CONSOLE IOD card to read it \
                through.";
        NEW_IP_READ_TAPE "$ {}-THE NEW IP READ TAPE.",
        UNLOADING_INPUT_FOUND_END "${} IS UNLOADING, INPUT FOUND END OF TAPE.",
        SCAN_TABLES_FULL_PHASE "$THE SCAN TABLES ARE FULL. THE PHASE I TAPE MAY BE STOPPED."
            => "In an overlapped mode MCP is changing its input tapes, or has scanned as many jobs \
                as it can hold. Nothing is needed.";
        STRIP_BEFORE_REUSING "$STRIP {} BEFORE REUSING.",
        FAILURE_FILE_MARKS_LOGICAL "${} FAILURE ON {}, {} FILE MARKS ARE ON LOGICAL END OF TAPE."
            => "The output tape could not be written, and MCP goes on with another. Take the \
                [[fault]] out of the job file.";
        CHANGE_MCP_UNIT_FROM "$ CHANGE MCP UNIT FROM {} TO {}.",
        NO_REPLACEMENT_DELETED_MCP "$NO REPLACEMENT FOR DELETED MCP UNIT."
            => "IOCHANGE has deleted a unit that MCP was using. It takes another if one is free; \
                otherwise ADD one.";
        ABEOJ_PP_UNIT_DOWN "$ABEOJ TO PP. UNIT DOWN.", ABEOJ_PP_MCP_REQ "$ABEOJ TO PP. MCP REQ UN."
            => "IOCHANGE took a unit from the running program, which is ended. Run it again.";
        TYPE_82_ERROR_IPL "$TYPE 82 ERROR. IPL REQD.",
        MCP_IC_IPL_REQD "$MCP {}. IC {} IPL REQD.",
        IPL_THE_TAPE "$IPL THE TAPE",
        NO_CHECK_SUM "$NO CHECK SUM",
        CHECK_SUM_INCORRECT "$CHECK SUM INCORRECT"
            => "MCP cannot go on, after an equipment check or the loss of a unit or of its disk. \
                Type IPL to load it again.";
        PP_IC_CNSL_CS "$PP {}. IC {} CNSL CS TO CONTINUE."
            => "An equipment check struck the program. Type SIGNAL to go on, as the built-in \
                operator does; the job is then ended.";
        STATUS_REPLY_DELETED "$ STATUS REPLY: {} DELETED.",
        STATUS_REPLY_ALL "$ STATUS REPLY: CH{:02} ALL DELETED.",
        MAKE_YOUR_NEXT_IO "$ MAKE YOUR NEXT I/O STATUS REPORT."
            => "At IPL, with key 29, the operator is reporting units that are down. Set the next \
                in NUMBERS, and type SIGNAL.";
        A_TYPE_IPL11_ERROR "$ A TYPE IPL11 ERROR", IPL_ERROR "A TYPE IPL{:02} ERROR: {}"
            => "MCP cannot start with these channels or keys. Correct the IOCD cards, or \
                `channels` under [installation].";
        DATE_TIME_ERROR_USE "$ DATE/TIME ERROR. USE COMD, CLOCK"
            => "The keys held no valid time or date at IPL. Type COMD,CLOCK,hh,mm,ss,mm/dd/yy.";
        IPL_OCCURRED_DURING_JOB "$IPL OCCURRED DURING JOB {} {} MODE WITH IC = {}.",
        BEGIN_WRITE_COMM_OUTPUT "$BEGIN WRITE OF $COMM OUTPUT.",
        END_WRITE_COMM_OUTPUT "$END WRITE OF $COMM OUTPUT.",
        BEGIN_WRITE_OUTPUT_BUFFERS "$BEGIN WRITE OF OUTPUT BUFFERS.",
        END_BUFFER_WRITE "$END BUFFER WRITE",
        NO_OUTPUT "$NO OUTPUT",
        OUTPUT_IPL_TIME_FOLLOWS "OUTPUT AT IPL TIME FOLLOWS. SOME OUTPUT MAY BE REPEATED..."
            => "Restart is saving what it can of the job that was running. Run that job again.";
        MNT_RDY_OUTPUT_TP "$MNT AND RDY OUTPUT TP ON CH{}, UN{}",
        OPTR_PUSH_CNSL_CS "$OPTR PUSH CNSL CS FOR DUMP."
            => "Restart waits for a tape, or for the limits of a dump in NUMBERS. Type SIGNAL when \
                it is ready.";
        SET_IC "$SET IC {} {}",
        DUMP "$DUMP {} {} {}",
        ENT_BK "$ENT BK {} {}",
        DIS_KL "$DIS KL {} {}"
            => "Check-out has set the counter, dumped storage, entered bits or displayed a word, \
                as the panel asked.";
        INCOMPATIBLE_COMBINATION "INCOMPATIBLE COMBINATION", INCORRECT_ADDRESS "INCORRECT ADDRESS"
            => "Check-out cannot use the panel as it is set. Set the keys for one act, and an \
                address within the program.";
        INTERRUPT_AT_LOCATION "{} INTERRUPT AT LOCATION {}"
            => "This indicator came on at this octal address. OP (no instruction), AD (bad \
                address) and DS (a store outside the program) end the job: check the branch or the \
                index there. After most others it goes on.";
        ABEX_TABLE_OUT_PP "$ABEX TABLE IS OUT OF PP BOUNDS"
            => "The table given to $ABEX lies outside the program, so the call is ignored. Reserve \
                32 words for it.";
        PP_GIVEN_CONTROL_VIA "$PP GIVEN CONTROL VIA $ABEX.",
        YOU_BEEN_GIVEN_CONTROL "YOU HAVE BEEN GIVEN CONTROL VIA $ABEX, AT LOCATION {}."
            => "After an error and its dump, the program goes on at its $ABEX table.";
        JOB_REELS "JOB {} - REELS...",
        LAST_IOD_NO_8 "{} LAST IOD NO. ({:o})8",
        REEL_HISTORY "{}{:5} {} UKS {} UK-EOPS {} RDS {} WRTS {} CTLS. {}"
            => "The reel history: each tape's unit checks, reads, writes and controls, and whether \
                it was saved.";
        HOLD_LIGHT "HOLD LIGHT ON, DISPLAY {}"
            => "The program is held at this address, by $HOLD or by check-out. Type START to go \
            on.";
        LIGHT_ON "{} LIGHT ON", KEY_LIGHTS "KEY LIGHTS {:064b}"
            => "What the console's lights show, after check-out or Restart has read the panel.";
        NO_CARDS "THERE ARE NO CARDS, OR NO READER FOR THEM"
            => "FEED, TAPE or CARD has nothing to work with. A line with only ~ parts a deck's trays.";
        NOT_RUNNING "MCP IS NOT RUNNING" => "Nothing reads the console. Type IPL first.";
        REEL_ELSEWHERE "REEL {} IS ON ANOTHER UNIT", NO_REEL_WANTED "NO REEL IS WANTED ON {}"
            => "That reel cannot be mounted there now. Answer MCP's request as it was typed.";
    }
}
