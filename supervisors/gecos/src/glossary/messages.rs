//! What GECOS types on the console, and the remarks of its execution report.

simrun_glossary::table! {
    MESSAGES, message;
    Message {
        EOJ "*EOJ"
            => "The job has ended normally, at this time in hours and thousandths. Its listing \
                follows.";
        END "*END"
            => "The job has ended after an abort or source errors. Its execution report says \
                which.";
        ABT_AT "*ABT {}-{:02} {} AT {:06o}"
            => "An activity of the job has aborted, at this octal address. The two characters \
                after its number are the reason's code.";
        DLT "*DLT {} {}", JOB_DELETED "JOB DELETED", ALLOCATION_DENIED "ALLOCATION DENIED"
            => "The job is deleted for the reason given. The number after $ CARD counts its \
                control cards.";
        LIMBO_GET_REEL "*LIMBO {} GET REEL#{}"
            => "The job waits for a reel that nobody has. Supply it with --tape NAME=FILE.";
        COM "*COM {} {}" => "The text of the job's $ COMMENT card.";
        ASN "*ASN {} {} {}" => "This unit has been assigned to the job. Nothing is needed.";
        RDY "*RDY {} {}", READY_UNIT "*RDY {} {}", RDY_TAPE_S_NEXT "*RDY TAPE S#{} {} {} NEXT REEL"
            => "The job wants a reel, or a unit readied. The built-in operator does it.";
        MNT_REEL "*MNT {} REEL#{}"
            => "The job wants this reel mounted. The built-in operator does it, if --tape or an \
                earlier job supplies the reel.";
        RNG "*RNG {} {}", RING_WANTED "*RNG TAPE {} {}"
            => "The reel is to be written, and has no ring. Give it with --write-tape NAME=FILE.";
        PRO_TAPE_S_RING "*PRO TAPE S#{} {} {} RING REMOVED"
            => "The tape is kept for a later activity, with its write ring out.";
        DMT_TAPE_S "*DMT TAPE S#{} {} {} {}"
            => "The reel is dismounted and kept. --out DIR saves it.";
        FORM "*FORM {} {} {}"
            => "The printer needs other paper. The built-in operator puts it in, and types READY.";
        ERR_PARITY_STATUS_RETURNED "*ERR {} {} PARITY, STATUS RETURNED"
            => "A tape record has a parity error that retries did not cure. The program gets it in \
                its status word.";
        RLBK_RESTART_YES_NO "*RLBK {} RESTART? YES OR NO"
            => "The program has asked to go back to its checkpoint. Type YES or NO; the built-in \
                operator allows three.";
        THE_VERBS_ARE "?? THE VERBS ARE {}"
            => "The line is no verb, and no program is reading the console. Type one of those \
                listed.";
        NOT_IN_SYSTEM "{} NOT IN SYSTEM", NO_JOBS "NO JOBS"
            => "There is no such job. LSTAL lists those that there are.";
        NAME_NOT_FOUND "{} NAME NOT FOUND",
        NAME_ILLEGAL "{} NAME ILLEGAL",
        IN_USE "{} IN USE",
        WANTS_NO_REEL "{} WANTS NO REEL"
            => "The verb cannot be applied to this unit now. Handlers are MT1 to MT9, and then MTA \
                on.";
        NO_REEL_RACK "NO REEL {} ON THE RACK"
            => "No reel has this name. Supply it with --tape NAME=FILE.";
        URGENCY_IS_0_TO "URGENCY IS 0 TO {}"
            => "URGC was given an urgency out of range. 0 holds a job, and 63 is the most urgent.";
        EXECUTING_AT "EXECUTING AT {:06o}",
        IN_HOLD "IN HOLD",
        WAITING_CORE_OR_MOUNT "WAITING CORE OR MOUNT",
        WAITING_PERIPHERALS "WAITING PERIPHERALS"
            => "A job's state, as LSTAL lists it. URGC snumb n raises the urgency of one that is \
                held or passed over.";
        NORMAL_TERMINATION "NORMAL TERMINATION"
            => "The activity ended as it should, with MME GEFINI.";
        ACTY_CARD_SW "* ACTY-{:02}  $ CARD #{:02}  {:6}  {}  SW={}"
            => "In the execution report: an activity begins, called by this control card. SW is \
                the switch word.";
        CARD_PASSED_OVER_AFTER "* $ {} ON $ CARD #{:02} IS PASSED OVER AFTER {}"
            => "This activity was not run, since an earlier one failed. Mend that one, or put $ \
                BREAK before this.";
        WRAPUP_BEGUN_AT "* WRAPUP BEGUN AT {:06o}",
        ABORT_SUBACTIVITY_BEGUN "* ABORT SUBACTIVITY BEGUN"
            => "After the abort, the program's wrap-up routine or its $ ABORT cards have been \
                given control.";
    }
    Abort {
        ERROR_UNDER_ON_CARD "{} ERROR{} UNDER $ {} ON $ CARD #{:02}"
            => "The compiler or assembler that this card calls found errors, and left no object \
                deck. The listing has them, and standard error points at each card.";
        ALTER_FILE_ERROR "* ALTER FILE ERROR  {}"
            => "This $ ALTER card is out of order, or names cards that the deck lacks. Its numbers \
                must ascend.";
        RECORD_LIBRARY_ERROR "RECORD LIBRARY ERROR"
            => "GET, PUT or PRINT has failed. The code before these words, G1 to G5, says how.";
        USER_REQUESTED_ABORT "USER REQUESTED ABORT"
            => "The program called MME GEBORT, with this code in Q. MME GEFINI ends it normally.";
    }
}
