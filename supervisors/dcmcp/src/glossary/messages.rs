//! What DCMCP types on the console (Handbook, "Output Messages").

simrun_glossary::table! {
    MESSAGES, message;
    Message {
        H_L_MARK_DCMCP "-H/L MARK DCMCP {} MODS {:@<8}-"
            => "The MCP has been started by a Halt/Load. R stands for each memory module that is \
                ready. Nothing is needed.";
        DT_PLEASE "#DT PLEASE"
            => "The MCP wants the date. The built-in operator answers; you can type DT \
                month/day/year.";
        TR_PLEASE "#TR PLEASE"
            => "The MCP wants the time. The built-in operator answers; you can type TR hhmm.";
        BOJ "{} BOJ {}"
            => "Beginning of job: it has entered the mix. Its priority comes first, and its mix \
                index after the = sign.";
        EOJ "EOJ" => "End of job: the program, or its compilation, has ended normally.";
        SCHEDULED_NEEDS "{} SCHEDULED {}, NEEDS {}", IN_FOR_SEC_NEEDS "{} IN FOR {} SEC, NEEDS {}"
            => "The job waits in the schedule until that many words of core are free. Let other \
                jobs end, give it a smaller CORE card, or force it in with XS.";
        NOT_XSED_TOO_MANY "{} NOT XS-ED, TOO MANY JOBS"
            => "The mix is full, so XS could not start the job. Wait for a job to end.";
        NULL_SCHEDULE "NULL SCHEDULE", NULL_MIX "NULL MIX" => "No job is there. Nothing is needed.";
        FACTOR_MAX_CORE_USING "FACTOR = {}.{:02}, MAX CORE = {}, USING {}"
            => "The answer to TF or SF. Jobs are admitted while their estimates fit in core times \
                this factor; a large factor invites thrashing.";
        NO_FILE "NO FILE"
            => "The job waits for an input file of this name. Give its deck a ?DATA card with that \
                name, or supply a reel with --tape NAME=FILE.";
        DUP_FIL "DUP FIL"
            => "Several tapes have the label that the job wants. Choose one with n IL unit.";
        NO_FIL_ON_DISK "NO FIL ON DISK"
            => "The job waits for a disk file that is not in the directory. Create or LOAD it \
                first, keep it with --disk FILE, or end the job with n DS.";
        MT_RQD "MT RQD"
            => "The job needs a scratch tape, which the built-in operator mounts. If you meant the \
                printer, declare the file PRINT: a file with no type is a tape.";
        LP_RQD "LP RQD", LP_PBT_MT_RQD "LP, PBT MT RQD", PBT_MT_RQD "PBT MT RQD"
            => "The job waits for the printer, or a tape for printer backup. It goes on when one \
                is free; n OU DK sends its lines to disk instead.";
        CP_RQD "CP RQD"
            => "The job waits for the card punch. It goes on when the punch is free; RY CPA \
                readies one that was saved.";
        FM_RQD "FM RQD", FORMS_FOR_BACKUP "#FM RQD {} FOR {} OF {}"
            => "The file wants special forms in the printer. The built-in operator answers n FM \
                LPA.";
        DUP_LIBRARY "DUP LIBRARY"
            => "The job wants to keep a disk file under a name that is taken. n RM removes the old \
                file, as the built-in operator does; n DS ends the job.";
        NO_USER_DISK "#NO USER DISK: {}", NO_ROOM_TO_LOAD "NO USER DISK:"
            => "The disk has no room for the file. REMOVE some files, or declare fewer or shorter \
                rows.";
        NO_MEM "{} NO MEM"
            => "The job with this mix index finds no core, even after overlay. It waits for \
                another job to end; use smaller rows, fewer SAVE arrays or a smaller mix.";
        OK_MEM "{} OK MEM" => "The job that was short of core has found some, and goes on.";
        NO_BACKUP_DISK "NO BACKUP DISK"
            => "The disk has no room for overlaid rows. REMOVE some files, or use smaller arrays.";
        PAUSE "#{} PAUSE"
            => "The program has executed PAUSE. n OK lets it go on, as the built-in operator \
                does.";
        ACCEPT "#{} ACCEPT"
            => "The program is reading from the console. Answer with n AX text, as in --type '1 AX \
                42'.";
        OPRTR_STED "#OPRTR ST-ED {}" => "The operator has suspended the job. n OK resumes it.";
        REPLIES_TO_NO_FILE "IL UL OF OK DS",
        REPLIES_TO_NEXT_REEL "IL UL FR OK DS",
        REPLIES_TO_DUPLICATE_FILE "IL UL OK DS",
        REPLIES_TO_NO_PRINTER "OU OK DS",
        REPLIES_TO_FORMS "FM OK DS",
        REPLIES_TO_DUPLICATE_NAME "RM OK DS",
        REPLIES_TO_ACCEPT "AX DS",
        REPLIES_TO_ANY "OK DS"
            => "The answer to WY: the verbs that can end this job's wait. Type one after its mix \
                index.";
        BRANCH "{} BRANCH {}{}"
            => "The program met this fault, and its own fault label caught it. The job goes on.";
        INV_KBD "INV KBD {}"
            => "Invalid keyboard message: the verb is unknown, or does not apply to that job or \
                unit. `simrun explain -m b5500 --kind verbs` lists the verbs.";
        EIO "EIO" => "The answer to EI, which only shows that the console works.";
        MCP "MCP {}" => "The answer to WM: the MCP's version.";
        DATE_IS_DAY "DATE IS {}DAY, {}", TIME_IS "TIME IS {}"
            => "The answer to WD or WT. DT and TR set the date and time.";
        TIME_FOR_IS "TIME FOR {} IS {} {} {}"
            => "The answer to TI: the job's processor time so far, in hours, minutes and seconds.";
        LIMITS_FOR_PROCESS_IO "LIMITS FOR {}: PROCESS {}, IO {}"
            => "The job's time limits. n CT sets them, and n XT extends them.";
        SAVE_OLAY_WROTE_AREAS "{}:SAVE={} OLAY={}, WROTE {} AREAS, READ {} BACK"
            => "The answer to CU: the job's words in core that must stay and that may be overlaid, \
                and its overlay traffic. Much traffic means thrashing.";
        OPTION_SET "{} {} SET",
        OPTION_RESET "{} {} RESET",
        OPTION_WITHOUT_EFFECT "{} {} SET, TO NO EFFECT: {}"
            => "The state of an option, with its number. SO sets it and RO resets it.";
        IN "IN", OUT "OUT", REL "REL"
            => "A job has opened a file on this unit for input (IN) or output (OUT), or has \
                released it (REL). The options open and close show these.";
        SCRATCH "SCRATCH",
        READY "READY",
        SAVED "SAVED",
        TO_BE_SAVED "TO BE SAVED",
        RW_L "RW/L",
        LABELED "LABELED {}",
        LABELED_TAPE "LABELED {}",
        IN_USE_BY "IN USE BY {}{}",
        USE_PRNPBT_DISK "IN USE BY PRNPBT/DISK"
            => "The state of a unit. SV takes a unit out of use, RY readies it, RW rewinds and \
                locks it, and PG makes its tape scratch.";
        PURGED "PG-ED" => "The tape's label has been purged, and it is now a scratch tape.";
        NOT_READY "NOT READY", UNIT_NOT_READY "{} NOT READY", READER_NOT_READY "{} NOT READY"
            => "The unit has no medium, or has failed. Supply a reel with --tape NAME=FILE, or \
                ready the unit with RY.";
        WRITE_LOCK "WRITE LOCK", UNIT_WRITE_LOCK "{} WRITE LOCK"
            => "The reel has no write ring. Give it with --write-tape if it is to be written.";
        WR_PARITY "WR PARITY", PARITY_ON "PARITY ON {}"
            => "A tape record could not be written, or read, without a parity error. Use another \
                reel, or take the [[fault]] out of the job file.";
        UNIT_PURGED "{} PG-ED" => "The tape's label has been purged, and it is now a scratch tape.";
        UNIT_LOCKED "{} RW/L", RW_L_LIBRARY_DUMP "{} RW/L {} (LIBRARY DUMP)"
            => "The tape is rewound and locked, so that it can be taken off. --out DIR keeps it.";
        RET_UNTIL "{} RET {} UNTIL {:05}"
            => "The reel has a ring, but is to be retained until that date. PG makes it scratch \
                all the same.";
        NULL_CD_TABLE "NULL CD TABLE", NULL_UNIT_TABLE "NULL {} TABLE"
            => "The answer to OL: no unit of that kind has anything to show.";
        NO_DUMP_COBOL_PUTS "NO DUMP: ONLY COBOL PUTS A BREAK FILE ON TAPE"
            => "RS found no break file on the tape. ALGOL's break files are on disk: restart one \
                with EXECUTE.";
        LP_BACKUP_ON "LP BACKUP ON {}", NEW_PBT_ON "NEW PBT ON {}"
            => "This tape holds printer backup. PB unit prints it, as the built-in operator does \
                when the system is idle.";
        PBD_REL "PBD {:04} REL: {}"
            => "A file of printer backup is complete on the disk. PB and its number prints it.";
        NOT_PRINTER_BACKUP_TAPE "NOT PRINTER BACKUP TAPE", NULL_PB "NULL PB{:04}"
            => "PB named a tape or a number that is no printer backup. PD PBD/= lists the files \
                that are.";
        QTED "{} QT-ED {}", NULL_QT "NULL QT {}"
            => "The answer to QT: the rest of the backup file was skipped, or (NULL) none was \
                being printed.";
        DECK_REMOVED "DECK {:04} REMOVED"
            => "The deck has been used up or dropped, and is no longer on the disk.";
        DECK_ON_DISK "DECK #{:04}: {}",
        IN_USE_DECK "{} IN USE: DECK #{:04}",
        LABELED_DECK "{} LABELED DECK #{:04}"
            => "A deck on the disk, or in a pseudo reader. RN 1 starts a pseudo reader, and RD \
                removes a deck.";
        NO_DECKS_ON_DISK "NO DECKS ON DISK", DECK_USE_NOT_DISK "DECK {:04} IN USE OR NOT ON DISK"
            => "There is no such deck to list or remove. LD DK copies a CONTROL/DECK to the disk.";
        READ_ERROR_FOR "READ ERROR FOR", MORE_12000_CARDS "MORE THAN 12000 CARDS IN"
            => "The deck could not be copied to the disk whole, and is dropped. Mend the tape, or \
                divide the deck.";
        NULL_FILES "NULL {} {}", NULL_STATIONS "NULL {}{} {}"
            => "Nothing answers to the question that was typed.";
        EXPIRED "{} EXPIRED"
            => "The file has outlived its save factor. It stays until a REMOVE card takes it \
                away.";
        IGNORED_INTRINSICS_BUILT "{} {} IGNORED: THE INTRINSICS ARE BUILT IN"
            => "CI and XI have nothing to change, since the intrinsics are part of simrun.";
        REMOVED "{} REMOVED",
        CHANGED_TO "{} CHANGED TO {}",
        DUMPED "{} DUMPED",
        LOADED "{} LOADED,{}"
            => "A library card has done this to a disk file. Nothing is needed.";
        NOT_LOADED_NOT_TAPE "{} NOT LOADED (NOT ON TAPE)"
            => "The library tape has no file of this name. Check the name and the reel.";
        LIBRARY_MAINTENANCE_IGNORED "{} LIBRARY MAINTENANCE IGNORED",
        RENAMING_IGNORED "{} LIBRARY MAINTENANCE IGNORED",
        MAINTENANCE_BY_INVALID_USER "{} LIBRARY MAINTENANCE IGNORED (INVALID USER)",
        LIBRARY_TAPE_FULL "{} LIBRARY MAINTENANCE IGNORED (TAPE FULL)"
            => "The file was left alone: it is in use or another user's, the new name is taken, or \
                the tape is full. Give the owner's USER card, or try when the file is free.";
        SECURITY_MAINT_IGNORED "{} SECURITY MAINT IGNORED ({})"
            => "The file's security was not changed, for the reason in parentheses. Only its owner \
                may change it, and not while it is in use.";
        FREE_FILE "FREE FILE",
        PUBLIC_FILE "PUBLIC FILE",
        UNLOCKED "UNLOCKED",
        LOCKED "LOCKED",
        SECURED_WITH "SECURED WITH {}"
            => "The file's security has been set. A locked file is its owner's alone; the cards \
                LOCK, UNLOCK, PUBLIC, FREE and USE change that.";
        LOG_HALF_FULL "LOG HALF FULL",
        LOGOUT_DISK_AUTO_SCHED "LOGOUT/DISK AUTO SCHED",
        LOG_WRAP_AROUND "LOG WRAP AROUND"
            => "SYSTEM/LOG is filling; once it wraps around, its oldest entries are lost. LN \
                prints and empties it, and the MCP does so itself in time.";
        ZIP_ERROR_IGNORED "ZIP ERROR - IGNORED"
            => "A program's ZIP statement gave control cards that are in error. Correct their text \
                in the program.";
        CAN_T_BREAK "--CAN-T BREAK {}: {}"
            => "BREAK could not save the job, because of this file or because it is inside an I/O \
                list. Close the file first. The job goes on.";
        BUILT "{}: {} BUILT", RESTARTED "{} RESTARTED"
            => "A break file has been written, or a job restarted from one. EXECUTE with the \
                file's name restarts it.";
        GONE "GONE" => "The job that read a break file has given way to the job that it restarts.";
        MIX_WAY "--MIX: {} IN THE WAY OF {}"
            => "A restart needs core that these jobs hold. It goes on when they end.";
        WRONG_FILE_WRONG "--WRONG FILE {}: {}, WRONG {}"
            => "A restart found a file that differs from the one it had. Supply the right file and \
                type n OK, or end the job with n DS.";
        STATION_AT "STATION {} {} AT {}{}"
            => "A remote station has logged in or out, or hung up. Nothing is needed.";
        RUNNING "{} RUNNING" => "The program is already in the mix, and the station has joined it.";
        FROM "FROM {}: {}" => "A message sent with SS, from the console or a station.";
        SPO_CONSOLES_ARE "SPO CONSOLES ARE: {}", STA_MARKED_NON_SPO "STA {} MARKED NON-SPO"
            => "Which stations act as the console. BS adds one; US and RR take that away.";
        REMOTE_SPO_Q_VALUE "REMOTE SPO Q VALUE = {} SECS"
            => "How long a station's unread input is kept; 0 is for ever. QV = seconds sets it.";
        ASSIGNED_TO "{} ASSIGNED TO {}", USED_BY "{} USED BY {}"
            => "The answer to WP, WA or WU: the program, or the user, that has this station.";
        NO_STATIONS_ON_MIX "NO {}STATIONS ON MIX = {}"
            => "No station of that job takes messages. n SS ALL: text reaches every one that is \
                attached.";
        INV_STN "-INV STN {}"
            => "No such station is connected and takes messages. Check its address, such as 1/0.";
        NULL_REMOTE_LOG "#NULL REMOTE/LOG",
        REMOTE_LOG_FULL "#REMOTE/LOG FULL",
        DUMP_REMOTE_LOG "#DUMP REMOTE/LOG"
            => "The file REMOTE/LOG is missing, full or filling. Stations work without it; create \
                or empty it to have their use logged.";
        CELL "{}:R+{:o}={}" => "The answer to OT or IN: what this cell of the job's PRT holds.";
    }
}
