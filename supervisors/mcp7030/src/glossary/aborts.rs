//! Why MCP ends or refuses a job (appendix E).

simrun_glossary::table! {
    ABORTS, abort;
    Abort {
        ERROR_TYPE "JOB ENDED, - ERROR TYPE {:02}"
            => "The program broke one of MCP's rules, and a dump follows. The number says which.";
        ERRORS_TRANSLATION_NO_DECK "ERRORS IN TRANSLATION. NO DECK IS PUNCHED OR RUN."
            => "The assembler or compiler found errors. The listing has them, and standard error \
                points at each card.";
        EXECUTION_TERMINATED "EXECUTION TERMINATED."
            => "FORTRAN's library could not go on. The lines before this one give the reason and \
                the statement.";
        ABNORMAL_EOJ_REQUESTED_PROGRAM "ABNORMAL EOJ REQUESTED BY PROGRAM"
            => "The program called $ABEOJ, which ends it with a dump. MEOJ ends it normally.";
        EOJ_REQUESTED_BY_OPERATOR "EOJ REQUESTED BY OPERATOR",
        ABNORMAL_EOJ_REQUESTED_OPERATOR "ABNORMAL EOJ REQUESTED BY OPERATOR"
            => "The operator ended the job. The built-in operator does so when the program waits \
                for an interrupt that cannot come.";
        ABNORMAL_EOJ_P_P "ABNORMAL EOJ TO P. P. MCP NEEDS CHANNEL."
            => "IOCHANGE took away one of the program's units. Run the job again.";
        JOB_LOST_AT_IPL "JOB LOST AT IPL"
            => "MCP was loaded again while the job ran. Run it again.";
        NO_JOB_CARD_FILE "$NO JOB CARD IN THIS FILE.",
        PRINTED_NO_JOB_CARD "NO JOB CARD IN THIS FILE."
            => "Cards came before any JOB card. Begin with B in column 1 and JOB,name in column \
                10.";
        JOB_REJECTED "JOB REJECTED {}"
            => "MCP refuses the job's definition cards, for the reason that follows. Standard \
                error points at the card.";
        OPERATOR_PHASE "BY OPERATOR IN PHASE ONE."
            => "A COMD,REJECT card follows the job. Take it out to have the job run.";
        DUE_REPEATED_UKS_SCANNING "DUE TO REPEATED UKS IN SCANNING.",
        JOB_CANNOT_RUN_BECAUSE "JOB CANNOT BE RUN BECAUSE OF INPUT UK DIFFICULTIES."
            => "The job could not be read from the input tape. Use a sound reel.";
        TYPE_CARD_ERROR "TYPE CARD ERROR."
            => "The card after JOB must be TYPE with GO, COMPILE or COMPILGO, a chain and known \
                options, as in TYPE,COMPILGO,SMAC.";
        LIM_CARD_ERROR "LIM CARD ERROR."
            => "A binary deck needs LIM,lower,upper in octal, from 41 up. Use the card that the \
                assembler punched.";
        IOD_CARD_ERROR "IOD CARD {:04o} ERROR.",
        TYPE_ILLEGAL_IOD_CARD "TYPE IS ILLEGAL ON AN IOD CARD.",
        FIRST_IOD_CARD_ILLEGAL "FIRST IOD CARD IS ILLEGAL.",
        IOD_CARD_INVALID_REFERENCE "IOD CARD HAS AN INVALID REFERENCE NUMBER."
            => "An IOD card is malformed. Write name IOD,type,exits, with the type TAPE, DISK, \
                TRACK, READER, PUNCH, PRINTER or CONSOLE.";
        IOD_CARD_TYPE_ERROR "IOD CARD HAS A TYPE {} ERROR."
            => "A tape's IOD card has a bad disposition (1), mode (2) or density (4); the number \
                is their sum.";
        REEL_CARD_FOLLOWS_NON "REEL CARD FOLLOWS A NON-TAPE IOD."
            => "A REEL card belongs straight after the IOD card of its tape.";
        TAPE_UNIT_CHANNEL_CONFLICT "TAPE UNIT-CHANNEL CONFLICT.",
        IO_REQ_INCOMP_MACH "I/O REQ. INCOMP WITH MACH CONF."
            => "The IOD cards ask for more units or channels than the machine has free. Share \
                units, or add `channels` under [installation].";
        TWO_INFINITY_DISK_REQUESTS "TWO INFINITY DISK REQUESTS.",
        TOO_MUCH_DISK_REQUESTED "TOO MUCH DISK REQUESTED."
            => "The IOD cards ask for more than the 3,840 arcs of the disk, or two ask for all the \
                rest. Give each a number of arcs.";
        LIMIT_TOO_HIGH_IO "LIMIT IS TOO HIGH FOR I/O REQUESTS TO BE HONORED."
            => "The program and its I/O tables do not fit below MCP. Make it smaller, or raise \
                `memory` under [installation].";
        NO_BRANCH_CARD_CURRENT "NO BRANCH CARD IN CURRENT DECK-JOB REJECTED."
            => "The binary deck ends with no branch card. Its last card is missing.";
        LOD_REJ_CD "LOD. REJ. CD. {} {}", LAST_CORRECT_CARD_LOADED "LAST CORRECT CARD LOADED IS {}"
            => "The loader refuses this card of the binary deck, for the reason given.";
        CHECKSUM_ERROR "CHECKSUM ERROR.", SEQUENCE_ERROR "SEQUENCE ERROR."
            => "A binary card is damaged, missing or out of order. Assemble the program again.";
        ILLEGAL_TYPE_OF_CARD "ILLEGAL TYPE OF CARD.",
        ILLEGAL_NON_BSS_FUNCTION "ILLEGAL NON-BSS FUNCTION"
            => "This card does not belong in the binary deck. A FORTRAN deck needs \
                TYPE,GO,FORTRAN, and data follow the branch card.";
        TRIED_LOAD_OUTSIDE_LIMITS "-TRIED TO LOAD OUTSIDE LIMITS."
            => "The card loads outside the program's storage. Raise the upper limit on the LIM \
                card.";
        C_P_D_K "C, P, D, K, A, OR Z CD PUNCH ERR.",
        NO_ORIGIN_FIRST_C "NO ORIGIN ON FIRST C OR K CARD.",
        NO_ORIGIN_FIRST_CARD "NO ORIGIN IN FIRST CARD."
            => "A correction card is mispunched, or the deck does not say where to load. An origin \
                goes in columns 2 to 9, and half-words from column 12.";
        BSS_ERROR "BSS ERROR. {}"
            => "The subprograms could not be linked, for the reason given. Most often one that is \
                called is missing, or misspelt.";
    }
}
