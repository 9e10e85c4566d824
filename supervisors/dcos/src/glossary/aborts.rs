//! Why DCOS ends or refuses a job.

simrun_glossary::table! {
    ABORTS, abort;
    Abort {
        ERRORS_IN_TRANSLATION "ERRORS IN TRANSLATION", HAS_BEEN_SUPPRESSED "{} HAS BEEN SUPPRESSED."
            => "The compiler, assembler or loader found errors, so the program is not run. The \
                listing has them, and standard error points at each card.";
        LOADING_SUPPRESSED "LOADING SUPPRESSED"
            => "IBLDR could not link the decks, most often for a name that none defines. Standard \
                error says which.";
        TIME_ESTIMATE_EXCEEDED "TIME ESTIMATE EXCEEDED"
            => "The job used more minutes of the 7090 than its $JOB card allows. Look for an \
                endless loop, or raise the second number in column 16.";
        LIST_ESTIMATE_EXCEEDED "LIST ESTIMATE EXCEEDED"
            => "The job printed more lines than its $JOB card allows. Look for a loop that prints, \
                or raise the third number in column 16.";
        TERMINATED_POSSIBLE_LOOP "TERMINATED POSSIBLE LOOP", TERMINATED "TERMINATED"
            => "The system or the operator ended the job. The message before this one says why.";
        EXECUTION_TERMINATED "EXECUTION TERMINATED",
        EXECUTION_TERMINATED_LINE "0EXECUTION TERMINATED."
            => "FORTRAN's library could not go on. The error trace before this line gives the \
                reason and the statement.";
        END_FILE_READING_UNIT "0END OF FILE READING UNIT {}. EXECUTION TERMINATED."
            => "A READ found no more data, which ends the program. Supply more cards after $DATA, \
                or use END= in the READ.";
        DELETED_FROM_QUEUE "DELETED FROM QUEUE" => "The operator deleted the job with DELETE.";
        MULTI_PROCESSOR_SKIPPING_JOB "MULTI-PROCESSOR SKIPPING FOR $JOB CARD"
            => "Cards came before any $JOB card, and are passed over. Begin the deck with $JOB in \
                column 1.";
        CARD_IN_ERROR "{} CARD IN ERROR", UTIL_CARD_IN_ERROR "UTIL CARD IN ERROR"
            => "This control card is wrong, and the job is refused. Its parameters begin in column \
                16; standard error points at the fault.";
        UTILITY_NOT_AVAILABLE "UTILITY {} NOT AVAILABLE"
            => "$UTILITY names no routine that exists. Use TPPR, TPPU or CDTP.";
        EXCEEDED_JOB_DESCRIPTION_BLOCK "HAS EXCEEDED THE JOB DESCRIPTION BLOCK"
            => "The job has more than 147 tasks, such as $SETUP cards and segments. Divide it into \
                two jobs.";
        CANNOT_SETUP_TOO_MANY "CANNOT BE SETUP TOO MANY TAPES REQUESTED"
            => "The job wants more drives than the 7040 has. Use DISK on its $SETUP cards, or \
                raise `tapes` under [installation].";
        NO_PROGRAM_EXECUTED "NO PROGRAM EXECUTED"
            => "The job's cards were ignored, and nothing ran. It needs $EXECUTE IBJOB, $IBJOB and \
                a deck.";
        SYSTEM_EDITOR_NOT_PROVIDED "SYSTEM EDITOR NOT PROVIDED"
            => "$IBEDT calls the system editor, which is not provided. Leave it out.";
        CONTROL_CARDS_INACCESSIBLE "CONTROL CARDS INACCESSIBLE"
            => "DC-IBSYS cannot read its input unit any more. Do not release or reassign SYSIN1.";
        SYSLB1_SPECIFICATION_CATASTROPHE "SYSLB1 SPECIFICATION CATASTROPHE"
            => "A card would take away the system library's unit. Leave SYSLB1 alone.";
        ERROR_NAME_NOT_RECORD "ERROR NAME NOT IN RECORD NAME TABLE",
        NAMED_RECORD_MISSING "ERROR {} NOT IN RECORD NAME TABLE"
            => "The system has no subsystem or record of this name. $EXECUTE takes IBJOB, CARDS or \
                TAPE.";
        STR_AT "STR AT {:05o}"
            => "The program executed STR at this octal address, most often by running into data or \
                calling a missing routine. Check the transfers before it.";
        FLOATING_POINT_TRAP_AT "FLOATING POINT TRAP AT {:05o}"
            => "A floating-point result overflowed or underflowed here, and the program has no \
                routine for the trap. Scale the numbers, or use LFTM.";
        POST_MORTEM_DUMP_REQUESTED "POST-MORTEM DUMP REQUESTED"
            => "The program ended by transferring to SYSDMP, and its dump follows. CALL EXIT ends \
                it normally.";
        IO_CHECK "I/O CHECK"
            => "The program selected a unit that the IOBASE lacks, or gave the channel an \
                impossible order. Check the unit's address and $IOBASE.";
        ILLEGAL_UNIT_REQUEST_AT "ILLEGAL UNIT REQUEST AT {:05o}"
            => "A call of DC-IOEX at this address names no unit control block. Pass the address of \
                a file block or a system unit.";
        INPUT_EXHAUSTED "UNIT {:02} READING BEYOND VALID INPUT",
        READING_BEYOND_VALID_INPUT "READING BEYOND VALID INPUT"
            => "The program read past all that the unit holds. Test for the end of file, or supply \
                more data.";
        PERMANENT_READ_ERROR "PERMANENT READ ERROR", READ_ERROR_ON "READ ERROR ON {}"
            => "A tape record cannot be read, even after retries. Use a sound reel, or take the \
                [[fault]] out of the job file.";
        ERROR_READ_GIVEN_OUTPUT "ERROR READ GIVEN FOR AN OUTPUT FILE"
            => "The program read the listing, the punch or another unit that is only written. \
                Check the unit.";
        ERROR_WRITE_GIVEN_SYSTEM "ERROR WRITE GIVEN ON SYSTEM LIBRARY"
            => "The program wrote on the system library's unit. Use a utility unit such as \
                SYSUT1.";
        ERROR_WRITE_GIVEN_REEL "ERROR WRITE GIVEN ON A REEL WITH NO RING"
            => "The reel is protected. Give it with --write-tape, and take NORING off its $SETUP \
                card.";
        UNIT_25_ERASES_WRITE "<UNIT {} - 25 ERASES ON WRITE"
            => "A record could not be written, even after 25 erasures. Use another reel.";
        END_TAPE_UNIT "END OF TAPE ON UNIT {}"
            => "The program wrote past the end of the reel. Look for a loop that writes without \
                end.";
        SYSTEM_OUT_TRACKS_PROCEEDING "SYSTEM OUT OF TRACKS, PROCEEDING WITH OUTPUT ONLY."
            => "The disk is full, so the job is ended and its output printed. Write less, or raise \
                `disk-modules` under [installation].";
        ON_PUNCH_DISCONTINUED "ON PUNCH DISCONTINUED"
            => "Punching was cut short, by the operator or because the job punched too many \
                cards.";
        UNABLE_TO_BLOCK_INPUT "UNABLE TO BLOCK INPUT",
        UNABLE_TO_DEBLOCK_OUTPUT "UNABLE TO DEBLOCK OUTPUT"
            => "A utility could not copy the tape to or from the DCOS format. Its records must \
                have 3 to 457 words, and be readable.";
        ERROR_SPANS_RECORD_GAP "ERROR {} SPANS RECORD GAP"
            => "In compatibility mode a channel command may not read on into the next record. Run \
                such a program with --bare.";
        SINGLE_RECORD_EXCEEDS_BUFFER "SINGLE RECORD EXCEEDS BUFFER SPACE RESTRUCTURE I/O"
            => "A record is longer than the 7040's buffers. Write it as several shorter ones.";
        SYSTEM_NOT_ASSEMBLED_COMPATIBILITY "SYSTEM NOT ASSEMBLED FOR COMPATIBILITY MODE"
            => "The program needs compatibility mode, which this installation lacks. Take \
                `compatibility = false` out of the job file.";
    }
}
