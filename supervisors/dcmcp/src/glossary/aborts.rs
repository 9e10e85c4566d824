//! Why DCMCP ends or refuses a job. S and A in a message are the segment and word of the fault.

simrun_glossary::table! {
    ABORTS, abort;
    Abort {
        SYNTAX_ERR "SYNTAX ERR"
            => "The compiler found errors, so the program is not run. Each is marked in the \
                listing, and standard error points at its card.";
        DSED "DS-ED"
            => "The job has been discontinued. The line before, which begins with a minus sign, \
                says why.";
        OPRTR_DSED "OPRTR DS-ED", OPRTR_ESED "OPRTR ES-ED {}={:2}"
            => "The operator ended the job, or dropped it from the schedule. The built-in operator \
                does so only when no job can go on for want of core.";
        CONTROL_CARD_ERROR_AT "CONTROL CARD ERROR {} AT {}:{}"
            => "A control card is wrong at the word after AT, and its job is rejected. Check that \
                the card begins with ? and that a program's name has two parts, as in A/B.";
        NOT_IN_DIRECTORY "{} NOT IN DIRECTORY",
        PATTERN_NOT_IN_DIRECTORY "{} NOT IN DIRECTORY",
        OLD_NOT_IN_DIRECTORY "{} NOT IN DIRECTORY",
        LOG_NOT_IN_DIRECTORY "{} NOT IN DIRECTORY"
            => "The disk has no file of this name. Compile the program to LIBRARY first, and keep \
                the disk between runs with --disk FILE.";
        NOT_EXECUTABLE_CODE "{} NOT EXECUTABLE CODE", DAMAGED_CODE "NOT EXECUTABLE CODE"
            => "The file is no compiled program or break file. Check its name, or compile it \
                again.";
        INVALID_USER_OF "INVALID USER OF {}", INVALID_USER "INVALID USER {}:"
            => "The file belongs to another user. Put its owner's USER card in the deck, or have \
                the owner make it PUBLIC or FREE.";
        DIV_BY_ZERO "DIV BY ZERO"
            => "The program divided by zero. Test the divisor first, or catch the fault with \
                MONITOR ZERO. S and A give the segment and word, as at the right of the listing.";
        EXPON_OVRFLW "EXPON OVRFLW"
            => "A result was above about 4.3@68. Scale the numbers down, or look for a value that \
                grows without end.";
        INTGR_OVRFLW "INTGR OVRFLW"
            => "A value above 549,755,813,887 was stored in an INTEGER or used as one. Make the \
                variable REAL.";
        INVALID_INDEX "INVALID INDEX"
            => "A subscript lies outside its array; the message ends with its value, counted from \
                the lower bound. Check the loop's limits and the array's bounds.";
        FLAG_BIT "FLAG BIT"
            => "A word with its flag bit on was used as a number, as happens with eight characters \
                of text. Keep text in the low seven characters of a word.";
        STACK_OVRFLW "STACK OVRFLW"
            => "The stack is full, most often through recursion without end. If the depth is \
                meant, add a card such as ?STACK = 2000.";
        INVALID_ADRSS "INVALID ADRSS"
            => "The program used an address that is not its own. Look for a stream procedure or a \
                pointer that runs past its array.";
        EXCESS_TIME "EXCESS TIME"
            => "The job used more time than its PROCESS or IO card allows. Look for an endless \
                loop, or raise the limit.";
        NEGTV_ARGMNT_SQRT "NEGTV ARGMNT SQRT",
        NEGTV_ARGMNT_LN "NEGTV ARGMNT LN",
        ZERO_ARGMNT_LN "ZERO ARGMNT LN",
        MAXN_ARGMNT_EXP "MAXN ARGMNT EXP"
            => "A function's argument is out of range: SQRT needs zero or more, LN more than zero, \
                and EXP at most about 158. Test it before the call.";
        INVALID_ARG_CONCAT "INVALID ARG CONCAT"
            => "The bit fields of a concatenation do not lie within a word. Check their starts and \
                length.";
        DEC_ERR_ARRAY_DIMENSION "DEC ERR:ARRAY DIMENSION= {},",
        DEC_ERR_NO_DISK "DEC ERR:NO. DISK ROWS= {},"
            => "A declaration is impossible: a dimension or a record has 1 to 1,023 words, and a \
                disk file at most 20 rows. Use two dimensions, or longer rows.";
        EOF_NO_LABEL "EOF NO LABEL"
            => "A READ met the end of its file. Give it an end-of-file label, as in READ(F, /, \
                X)[DONE], or supply more data.";
        EOT_NO_LABEL "EOT NO LABEL"
            => "A WRITE found its file full. Declare more or longer rows, or give the WRITE an \
                action label.";
        PAR_NO_LABEL "PAR NO LABEL"
            => "A record had a parity error, or a station has gone. Give the READ a second action \
                label, as in [DONE:BAD].";
        RER_NO_LABEL "RER NO LABEL"
            => "A data card does not suit the READ. Check its columns; every free-field value ends \
                with a comma, the last too.";
        FMT_ERR_NO_LBL "FMT ERR NO LBL"
            => "The format has no phrase for an item of the list, or a phrase that cannot be used \
                so. Match the format to the list.";
        SELECT_ERROR "SELECT ERROR", SELECT_ERROR_ON_FILE "SELECT ERROR {}:"
            => "The file's unit cannot do this, as in reading a printer. Check the file's type and \
                its FILE card.";
        DATA_ERROR "DATA ERROR"
            => "A FORTRAN READ met a card that does not suit its format. Standard error points at \
                the columns.";
        FORTRAN_ERROR "FORTRAN ERROR"
            => "FORTRAN's library could not go on. The line before it in the listing, and standard \
                error, say why.";
        INVALID_PRL "INVALID PRL"
            => "RELEASE was given something that is no file, or a disk file under the option \
                reltog. Use CLOSE or LOCK instead.";
        INVALID_COM "INVALID COM"
            => "The program asked the MCP for a service that it does not have. Its code is \
                damaged; compile it again.";
        WRONG_MEMORY "WRONG MEMORY"
            => "The break file was made with more core than this system has. Give the same \
                `memory` under [installation].";
        DC_TU_NOT_OUTPUT "DC TU NOT OUTPUT POSSIBLE"
            => "The program wrote to a station that has hung up. Give the WRITE an action label \
                for that.";
        ACTV_INTRGT_TU_0 "ACTV INTRGT TU 0"
            => "STATUS was asked about terminal unit 0. Name a station, in bits [9:4] and [14:4] \
                of the word.";
        NULL_LIBRARY "NULL LIBRARY {}:"
            => "A DUMP card named no file that exists, so no tape is written. PD lists the files.";
        LIB_MAINT_ERROR "LIB MAINT ERROR, {}, {}",
        DUMP_ABORTED "LIB MAINT ERROR, {}, DUMP ABORTED:",
        NOT_LOADED "LIB MAINT ERROR, {}, {} NOT LOADED:"
            => "The library tape could not be written, or is damaged or of another kind. Use a \
                reel that DUMP wrote.";
    }
}
