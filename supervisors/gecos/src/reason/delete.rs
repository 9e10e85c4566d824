//! Why a job is deleted before an activity runs.

reasons! {
    BY_OPERATOR "X1" "BY OPERATOR REQUEST"
        => "The operator ended the job, with TERM or KILL.";
    NO_ACTIVITY "J0" "NO ACTIVITY"
        => "The job calls no program. Add $ GMAP, $ FORTRAN or $ EXECUTE.";
    DUPLICATE "" "DUPL. SNUMB"
        => "A job of this name is already in the system. Give each $ SNUMB its own.";
    NEED_SNUMB "" "NEED $ SNUMB",
    NEED_IDENT "J0" "NEED $ IDENT"
        => "A job begins with $ SNUMB and then $ IDENT. Put $ in column 1, the name in 8 and the \
            operands in 16.";
    IMPROPER_DECK "AD" "IMPROPER DECK SETUP"
        => "A card is misspelt, out of its columns or out of order. Put $ in column 1, the name \
            in 8 and the operands in 16.";
    NOT_PROVIDED "" "NOT PROVIDED",
    NO_DATANET "JL" "DATANET-30 NOT CONFIGURED"
        => "The job needs a part of GECOS that is not provided. GMAP and FORTRAN are, with \
            cards, tape, disc and drum.";
    NO_DEVICE "A4" "NO DEVICE",
    NO_SUCH_NAME "J6" "NO SUCH NAME"
        => "A file card asks for a device that this installation lacks. Check its name, or leave \
            the choice to GECOS.";
    FILE_SIZE "A4" "FILE SIZE"
        => "The file cards ask for more links than the disc or drum has. Ask for fewer.";
    NO_FILE_CODE "J6" "NO FILE CODE",
    NO_DATA_CODE "J2" "NO FILE CODE",
    NO_SYSOUT_CODE "J4" "NO FILE CODE"
        => "The card needs a file code of two characters in column 16.";
    NO_FILE_NAME "J6" "NO FILE NAME"
        => "The card needs the name of a file after its code.";
    NTAPE_EXCESS "A2" "NTAPE EXCESS",
    IMPOSSIBLE "A2" "ALLOCATION IMPOSSIBLE-TAPE"
        => "The activity wants more tape handlers than there are. Use disc files, or raise \
            `tapes` under [installation].";
    CORE_DROUTH "AM" "CORE DROUTH"
        => "The activity wants more core than the machine can give. Lower $ LIMITS, or raise \
            `memory` under [installation].";
    PERMANENT_FILE "" "PFILE ERR"
        => "A permanent file cannot be had: #01 no such catalog, #02 no permission, #03 a wrong \
            name, #14 a wrong password. Keep the catalog with --disk FILE.";
    NO_PROGRAM_NAME "J1" "NO PROGRAM NAME"
        => "$ PROGRAM or $ PRODUCT needs a program's name in column 16.";
    INCODE "J3" "INCODE REQUEST IMPROPER"
        => "$ INCODE takes IBMF, IBMC or IBMEL, and stands just before the cards in that code.";
    OPTION "J5" "INVALID OPTION"
        => "The card has an option or a number that it does not take. Standard error points at \
            it.";
    FILE_CARD "J6" "INVALID FILE CARD",
    NTAPE_CARD "J8" "INVALID NTAPE CARD"
        => "The file card is malformed. Write the code, a logical unit such as X1R, and then its \
            size or reel.";
    TOO_MANY_FILES "J7" "TOO MANY FILES"
        => "An activity may have 60 files. Divide the work between two.";
    READ_ERROR "J9" "INPUT READ ERROR",
    CHECKSUM "JB" "CHECKSUM ERROR"
        => "A card of the deck is damaged. Punch it again; NCKSUM on $ DATA accepts binary cards \
            with no check sum.";
    TOO_LARGE "JA" "INPUT STORAGE EXCEEDED"
        => "A job may have 500,000 cards. Put the data on tape.";
    ZERO_STORAGE "JK" "ZERO STORAGE REQUEST"
        => "$ LIMITS asks for no core. Give its second operand as in 16K, or leave it empty.";
    PERMANENT_DATA "JM" "INVALID DATA ON PERMANENT FILE",
    NESTING "JN" "SELECT NESTED TOO DEEP"
        => "The file that $ SELECT names holds no cards, or selects others more than ten deep.";
    NO_LIBRARY "M8" "NO PRODUCTION LIBRARY"
        => "The job needs the production library. Supply it with --tape PRODUCT=FILE.";
}
