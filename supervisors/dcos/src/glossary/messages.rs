//! The messages of appendix B. Each is typed after the computer that sent it (4 or 9) and the time.

simrun_glossary::table! {
    MESSAGES, message;
    Message {
        IN_QUEUE_JOB "IN QUEUE. $JOB {}"
            => "The 7040 has read the job's cards onto the disk, and given it this octal number. \
                It now waits for setup and for the 7090.";
        ON_90 "ON 90" => "The job has the 7090, and its program is running.";
        IS_PRINTING_ON "IS PRINTING ON {}"
            => "The 7040 is printing the job's listing from the disk, while the 7090 does other \
                work.";
        PURGED "PURGED" => "The job is over, and its space on the disk is free again.";
        IBM_7090_IS_IDLE "7090 IS IDLE"
            => "No job is ready for the 7090. The 7040 may still be reading or printing.";
        IBM_7090_IDLE_SETUP "7090 IS IDLE, SETUP PENDING"
            => "The 7090 has nothing to do until reels are mounted. If the run ends here, supply \
                them with --tape NAME=FILE.";
        ALL_7090_JOBS_7040 "ALL 7090 JOBS AND 7040 SUPPORT FUNCTIONS ARE COMPLETE"
            => "Every job has been run and printed. Nothing is needed.";
        READY_ON_UNIT "READY {} ON UNIT {}{}"
            => "The job's $SETUP card wants this reel. The built-in operator mounts it; --tape \
                NAME=FILE supplies it, and --write-tape with a ring.";
        READY_FORM_ON "READY {} FORM ON {}"
            => "The output wants other forms, which the built-in operator puts in.";
        IBM_90_STOPPED_AT "90 {} STOPPED AT {:05o}"
            => "The program halted here, at this octal address. WAS means that it was restarted or \
                ended; after IS, type KEY 50 to go on or KEY 10 to end it.";
        PROCEEDING "PROCEEDING" => "The 7090 goes on after a pause or a halt.";
        IN "IN {} {}"
            => "The answer to LOCATE: the job's stage, and whether it is queued for that or in \
                process.";
        BEEN_GIVEN_HIGHEST_PRIORITY "HAS BEEN GIVEN HIGHEST PRIORITY"
            => "The answer to DO: the job goes first in each stage.";
        BEING_DELETED_FROM_QUEUE "BEING DELETED FROM QUEUE"
            => "The answer to DELETE: the job is being taken out.";
        JOB_NOT_QUEUE "JOB {:03o} IS NOT IN THE QUEUE",
        REPEAT_REQUEST_INCLUDE_VALID "REPEAT REQUEST, INCLUDE VALID JOB NUMBER"
            => "No job has that number. Use the octal number of its IN QUEUE message.";
        REPEAT_REQUEST_VALID_VERB "REPEAT REQUEST WITH VALID VERB",
        REPEAT_LAST_REQUEST "REPEAT LAST REQUEST"
            => "The line was not understood, or cannot be served now. `simrun explain -m ibm7090 \
                --kind verbs` lists the verbs.";
        OCTAL_KEYS_SET "OCTAL KEYS {:02o} SET"
            => "The 7040 has taken the code from its keys: 50 resumes the 7090, and 10 ends its \
                job.";
        KEYS_OUT_RANGE_TRY "KEYS OUT OF RANGE, TRY AGAIN"
            => "The 7040 knows no such key code. Use KEY 50 or KEY 10.";
        ON_PUNCH_REPEAT "ON PUNCH REPEAT", REPEAT_DEVICE "REPEAT {}", DISCONTINUE "DISCONTINUE {}"
            => "As the operator asked, the job's output is given again or cut short.";
        TAPE_READ_ERRS_WRITE "<TAPE {} - {:03} READ ERRS {:03} WRITE ERRS"
            => "The errors that were retried on this reel during the job. Nothing is needed unless \
                the job failed.";
        NOISE_RECORD_ON "NOISE RECORD ON {}"
            => "A record too short to be data was read with an error, and passed over. The job \
                goes on.";
        UNIT_FILE_REC_PERMANENT "UNIT {} FILE {:05} REC. {:05} PERMANENT READ REDUNDANCY"
            => "DC-IOEX could not read this record. The program gets it with the error flag on.";
        NO_ASSIGNMENT_MADE "{} NO ASSIGNMENT MADE"
            => "No unit could be given to this function or file. Add a $SETUP card for it, or \
                check the unit's name.";
        ILLEGAL_SYSUNI_DEFINITION "ILLEGAL SYSUNI DEFINITION"
            => "The card names no system unit function, and is ignored. Use a name such as SYSUT1, \
                in column 16.";
        ILLEGAL_DATE "ILLEGAL DATE"
            => "The $DATE card is ignored. Punch the date as mmddyy in column 16.";
        NOT_BASIC_MONITOR_CONTROL "NOT A BASIC MONITOR CONTROL CARD", CARD_IGNORED "CARD IGNORED"
            => "DC-IBSYS cannot use this card here. Check its spelling, and that $EXECUTE IBJOB \
                comes before IBJOB's cards.";
        IGNORED_PROCEEDING "{} IGNORED. PROCEEDING"
            => "The card cannot be applied to that unit, and the job goes on without it.";
        DEBUGGING_POSTPROCESSOR_NOT_PROVIDED "DEBUGGING POSTPROCESSOR NOT PROVIDED"
            => "$ATEND asked for POST, which is not provided. Use DUMP instead.";
        SYSTEMS_CORE_DUMP_TAKEN "SYSTEMS CORE DUMP TAKEN AT THIS POINT"
            => "A dump of the 7090's core follows in the listing, as $ATEND or the program asked.";
        IBJOB_HAS_CONTROL "IBJOB HAS CONTROL."
            => "IBJOB has begun to translate and load the job's decks.";
        FLOATING_POINT_SPILL "0{} AT {:05o} IN {}"
            => "A floating-point result was too large (OVERFLOW) or too small (UNDRFLOW). The \
                largest number, or zero, is used; scale the calculation.";
        ERROR_TRACE_CALLS_REVERSE "0ERROR TRACE. CALLS IN REVERSE ORDER."
            => "FORTRAN's library met an error. The routines and lines that led to it follow, the \
                innermost first.";
        FURTHER_ERRORS_FUNCTIONS_WILL "0FURTHER ERRORS OF FUNCTIONS WILL NOT BE PRINTED."
            => "Functions have been given many bad arguments, and no more are reported. Mend the \
                first.";
    }
}
