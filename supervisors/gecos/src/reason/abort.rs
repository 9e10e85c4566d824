//! Why an activity is aborted.

reasons! {
    TERM "X1" "OPERATOR REQUESTED TERM",
    KILL "X2" "OPERATOR REQUESTED KILL"
        => "The operator ended the job, with TERM or KILL.";
    IDS "D2" "IDS NOT PROVIDED",
    NO_REMOTE "RC" "DATANET-30 NOT CONFIGURED",
    REMOTE_OPERATION "R5" "GEROUT - INVALID OP CODE"
        => "The job needs a part of GECOS that is not provided. GMAP and FORTRAN are, with \
            cards, tape, disc and drum.";
    SYSOUT_LIMIT "0>" "SYSOUT LIMITS EXCEEDED"
        => "The activity printed more lines than it may. Look for a loop that prints, or raise \
            the fourth operand of $ LIMITS.";
    SYSOUT_CALL "01" "SYOT BUFFER END > LIMITS",
    SYSOUT_ALLOCATION "01" "SYSOUT ALLOCATION ERROR",
    MEDIA_CODE "01" "IMPROPER MEDIA CODE"
        => "A block for SYSOUT, or a compressed deck, is malformed or on the wrong file. Check \
            the call of GESYOT, or use PRINT.";
    PRODUCT_FORMAT "EF" "IMPROPER FORMAT FOR PRODUCT"
        => "The input of PROD is no program that GESAVE wrote. Make it with $ OPTION SAVE/NAME.";
    IRRECOVERABLE "EP" "IRRECOVERABLE I/O ERROR"
        => "A unit failed, or its record cannot be read. Use a sound reel, with a ring if it is \
            written.";
    MEMORY "F0" "MEMORY ADDRESS FAULT"
        => "The program used an address outside its own core. Check the index registers and \
            subscripts at the address given.";
    FAULT_TAG "F1" "FAULT TAG ENCOUNTERED"
        => "An indirect word has the fault tag. Most often the instruction is indirect through a \
            word of data.";
    COMMAND "F2" "COMMAND FAULT"
        => "The program tried an instruction that only GECOS may use. Use an MME instead.";
    DERAIL "F3" "DERAIL FAULT"
        => "The program executed DRL, and has no routine in its fault vector.";
    LOCKUP "F4" "LOCKUP FAULT",
    NOT_COMPLETE "F8" "OP-NOT-COMPLETE FAULT"
        => "The program held off interrupts too long, or a chain of indirect words or XEC does \
            not end.";
    OPERATION "F7" "ZERO OPERATION CODE"
        => "The program ran into zeros or data. Check its transfers, and end it with MME GEFINI.";
    OVERFLOW "F9" "OVERFLOW/UNDERFLOW FAULT"
        => "A result was too large or too small. Scale the numbers, or use ADLA and its like, \
            which cannot overflow.";
    DIVIDE_CHECK "I0" "DIVIDE CHECK FAULT"
        => "The program divided by zero, or the quotient does not fit. Test the divisor first.";
    MME_ADDRESS "I1" "IMPROPER MME ADDRESS",
    IMPROPER_CALL "I1" "IMPROPER GECOS CALL"
        => "The MME does not exist, is reserved to the system, or has a bad argument. `simrun \
            explain -m ge635 --kind calls` lists them.";
    IN_COURTESY_CALL "I2" "GEROAD IN COURTESY CALL",
    NOT_IN_COURTESY_CALL "I6" "GEENDC WHILE NOT IN C.C."
        => "A courtesy call may not wait, and only a courtesy call ends with GEENDC.";
    NO_FILE "I3" "FILE CODE NOT DEFINED",
    SWITCH_FILE "N2" "FILE CODE NOT DEFINED",
    CALL_FILE "M5" "NO PAT FOR GECALL FILE"
        => "No card of the activity defines this file code. Add $ DISC, $ TAPE or $ DATA for it, \
            after $ EXECUTE.";
    NO_FILE_POINTER "I5" "NO GEINOS FILE POINTER",
    FILE_POINTER "K3" "INVALID FILE POINTER",
    STATUS_POINTER "K2" "INVALID STATUS RET. PTR.",
    COURTESY_ADDRESS "K5" "INVALID COURTESY ADDRESS"
        => "An address in the words after MME GEINOS is zero, or outside the program. Check \
            their order.";
    FILE_LIMIT "I7" "ACCESS OUT OF FILE LIMIT"
        => "The address lies beyond the file. Ask for more links on its card.";
    WRITE_PERMIT "I7" "PERM WRITE W/O PERMIT",
    READ_PERMIT "I7" "PERM READ W/O PERMIT"
        => "The file was not attached for this. Ask for R/W on $ PRMFL, and have its owner grant \
            the permit.";
    TIME "I8" "PROCESS TIME EXHAUSTED"
        => "The activity has used its processor time. Look for an endless loop, or raise the \
            first operand of $ LIMITS.";
    DEVICE_COMMAND "K1" "INVALID I/O FOR DEVICE",
    FILE_COMMAND "K6" "INVALID I/O COMMAND-FILE"
        => "The command does not suit the file's device. A linked file takes tape commands, and \
            a random one a seek first.";
    DCW "K4" "IOC LIMITS ERROR",
    SEEK_DCW "K4" "INVALID SEEK DCW",
    TWO_TRANSFERS "K7" "TWO TDCWS IN SUCCESSION"
        => "A data control word is wrong, or names words outside the program. End each list with \
            IOTD.";
    MISSING_ROUTINE "L1" "MISSING SUBROUTINE REQUIRED"
        => "The program called a routine that the loader did not find; the load map names it. A \
            FORTRAN job needs $ OPTION FORTRAN.";
    NO_GO "L2" "NOGO OPTION EXERCISED"
        => "The loader did not start the program: NOGO was given, or it met errors. The load map \
            has them.";
    OVERLAP "L2" "PROGRAM AND LOADER OVERLAP"
        => "The program does not fit in its core. Raise the second operand of $ LIMITS, as in \
            10,32K.";
    LOADING "L3" "FATAL ERROR DURING LOADING"
        => "The loader met a fatal error, which the load map and standard error give.";
    MORE_PARAMETER "M0" "INVALID GEMORE PARAMETER",
    MORE_NO_CODE "M0" "GEMORE - ZERO FILECODE",
    MORE_DUPLICATE "M0" "GEMORE - DUPL. FILECODE",
    MORE_NO_ROOM "M0" "GEMORE - NO ROOM IN PAT",
    MORE_DEVICE "M7" "GEMORE - NOT MASS STORE"
        => "GEMORE was asked for what it cannot give. A new file needs a code of its own, and \
            only a disc or drum file can grow.";
    CALL_DEVICE "M1" "WRONG CALL/SAVE DEVICE",
    SAVE_DEVICE "N5" "WRONG CALL/SAVE DEVICE",
    CALL_NAME "M2" "CALL NAME NOT IN CATALOG",
    CALL_CHECKSUM "M6" "CALL/RSTR CHECKSUM ERROR"
        => "The program cannot be loaded from, or saved on, this file. Check its name, and give \
            H* a random disc file.";
    CALL_MEMORY "M4" "I/O LIMIT CALL/SAVE/RSTR",
    SAVE_COUNT "N4" "NO GESAVE WORD COUNT",
    SAVE_SPACE "N8" "NO SPACE IN GESAVE FILE"
        => "The words to load or save are none, or do not fit in core or in the file. Check the \
            call, and the file's links.";
    RELEASE "MA" "IMPROPER GERELS CALL"
        => "The list after MME GERELS is malformed, or names a file that the activity lacks.";
    ROLLBACK "N3" "ROLLBACK NOT POSSIBLE"
        => "There is no checkpoint to go back to, or the operator said NO. Call GECHEK first.";
    MACRO_DEPTH "P0" "MACRO LEVELS EXCEEDED"
        => "Macros are nested more than 63 deep. Check that none calls itself without end.";
    FORTRAN_ERROR "Q6" "FORTRAN EXECUTION ERROR"
        => "FORTRAN's library could not go on. The listing and standard error give the reason \
            and the statement.";
    DIRECTIVE "U1" "CONTROL DECK ERROR"
        => "A card for UTILITY or FILSYS is wrong. Standard error points at it.";
    COMPARISON "U2" "COMPARISON ERROR"
        => "UTILITY's COMP found that the two files differ. The listing shows where.";
}
