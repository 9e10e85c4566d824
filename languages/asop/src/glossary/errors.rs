//! What ASOP, the Basic Assembler and the sort generators have to say of a program.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        OPERATION_CODE_BEGIN "an operation code must begin in column 13",
        NOT_OPERATION_BASIC "{} is not an operation of the Basic Assembler",
        NOT_OPERATION_CODE "{} is not an operation code, nor a macro in the library",
        NO_SUCH_MACRO "there is no such macro",
        LABEL_BEGINS_COLUMN "a label begins in column 7 with a letter or a digit, or is a point \
            and a letter",
        ADDRESS_BEGIN_COLUMN "an address must begin in this column",
        NOT_NAME_PROGRAM "{} is not a name, a program point, * or @",
        INCREMENT_END_COLUMN "an increment must end in this column"
            => "A field is misspelt or out of its columns. The label goes in column 7, the \
                operation in 13, M and N in 17 to 20, and A, B and C in 21, 33 and 45.";
        NO_PROGRAM_POINT "no program point .{} is known {} this entry",
        DEFINED_BEFORE_SLC "{} must be defined before SLC, EQU or OVR uses it",
        NOT_DEFINED "{} is not defined",
        NO_CARD_PAGE "no card has the page and line {}"
            => "No entry has this label, or none before it is needed. Check its spelling and its \
                columns.";
        PROGRAM_POINT_USED "a program point may be used only {} times",
        BASIC_ASSEMBLER_NO "the Basic Assembler has no labels: refer to an entry by its page and \
            line",
        ENTRIES_CANNOT_COUNTED "entries cannot be counted from an absolute address",
        LITERAL_STAND_A "a # literal may stand only in A of ADM, or in B of DDC or DEC",
        NO_ENTRY_FAR "there is no entry that far from this one",
        THREE_CHARACTERS_FOLLOW "only three characters may follow @",
        THESE_TWO_COLUMNS "these two columns take @ and a forced last character, or a number of \
            entries",
        INCREMENT_ENDS_DIGIT "an increment ends in a digit, M, N, A, B, C, T, E, # or @"
            => "The address is not in a form that can stand here. Write a name, +A, -A, * or @xyz, \
                with any increment in its last three columns.";
        END_LAST_CARD "END must be the last card",
        PROGRAM_NO_END "the program has no END card",
        HEAD_FIRST_CARD "HEAD must be the first card, and the only one",
        BEGN_FIRST_ENTRY "BEGN must be the first entry",
        CAN_USED_PROGRAM "{} can be used only in a program that begins with BEGN",
        BEGN_NEEDS_IDENTITY "BEGN needs an identity in columns 7 to 11 of the HEAD card"
            => "The program must begin with HEAD, which has its name, and end with END. One that \
                uses the macros has BEGN next after HEAD.";
        CARD_OUT_SEQUENCE "this card is out of sequence",
        EARLIER_CARD_PAGE "an earlier card has this page and line"
            => "The page and line in columns 1 to 6 must ascend. Put the card in order, or leave \
                those columns blank.";
        ADDRESS_CONSTANT_NEEDS "an address constant needs an address",
        ALC_NEEDS_WORD "ALC needs a word digit in column 17 or a character position in column 18",
        EQU_NEEDS_LABEL "EQU needs a label",
        NEEDS_ADDRESS "{} needs its {} address",
        NEEDS_PARAMETER_FIELD "{} needs a parameter in this field",
        TAKES_NO_PARAMETER "{} takes no parameter in this field",
        READ_NEEDS_END "READ needs an end-of-input address"
            => "A field that this operation needs is blank, or one that it does not take is \
                filled. `simrun explain -m b500` with its name says what it takes.";
        M_PART_OPERATION "M is part of this operation code: leave it blank, or force it with @",
        N_CHARACTER_WHOSE "N must be the character whose bits are meant",
        VARIANT_CHARACTER "this variant is one character",
        NUMBER_FROM "{} must be a number from {} to {}",
        MUST_BE_ONE "{} must be one of: {}",
        MOST_CHARACTERS "{} has at most {} characters here",
        NOT_VALID_CHARACTER "this is not a valid character",
        CARD_80_COLUMNS "a card has only 80 columns"
            => "This field holds something that it cannot. Correct the columns at the caret, as \
                the message says.";
        WOULD_SET_LOCATION "this would set the location counter back from {} to {}",
        PROGRAM_OVERLAYS "a program may have only {} overlays",
        CORE_CHARACTERS_NO "a core of {} characters has no address {}",
        PROGRAM_RUNS_PAST "the program runs past the end of a core of {} characters",
        RECORDS_BLOCKS_SIZE "records and blocks of this size do not fit in core"
            => "The program does not fit in core, or goes back over itself. Check each SLC and \
                RSV, or use overlays.";
        RELOCATABLE_PROGRAM_ADDRESS "in a relocatable program an address constant must be a SAD3 \
            in the OP, A, B or C position of a word"
            => "The loader can move only whole address fields. Use SAD3, placed in the A, B or C \
                position of a word.";
        IO_CODE "the I/O code must be one of: {}",
        DISK_FILE_SEGMENTS "only a disk file has segments",
        SEGMENT_SIZE_096 "the segment size must be 096, 240 or 480",
        BLOCK_FIT_SEGMENTS "a block must fit in {} segments",
        NO_RECD_LABELLED "no RECD is labelled {}",
        EVERY_FILE_COME "every FILE must come before the first RECD",
        FILE_ALREADY_DECLARED "the file {} is already declared",
        LABEL_RECD_NAME "the label of RECD must be the name of a FILE",
        FILE_IO_CODE "the FILE has the I/O code {}",
        NO_FILE_BEFORE "no FILE before this is named {}"
            => "The files are declared wrongly. After BEGN come all the FILE entries, then for \
                each a RECD that is labelled with its name and has its I/O code.";
        DISK_FILE_OPENED "a disk file is opened with its first and last disk addresses, of seven \
            digits",
        DISK_FILE_DISK "only a disk file has disk addresses",
        LAST_DISK_ADDRESS "the last disk address is below the first",
        OUTPUT_FILE "this is an output file",
        INPUT_FILE "this is an input file",
        PRINTER_FILE_SPACED "only a printer file is spaced",
        TAPE_POSITIONED_R "a tape is positioned by R or B",
        MAGNETIC_TAPE_PRINTER "only a magnetic tape or a printer can be positioned",
        SPACING_SS_DS "the spacing must be SS, DS, NS, or C and a channel"
            => "The macro does not suit this kind of file. READ is for input, WRIT for output, \
                spacing for a printer, and addresses for a disk.";
        BLOCK_COUNTS_TWO "the block counts are two digits to load and four in all, or blank",
        DATE_CODES_BEGIN "the date codes begin with +D",
        SECOND_CARD_BEGN "the second card of BEGN must say where this date goes"
            => "BEGN's second card is wrong. It gives the places for the dates, and block counts \
                that may be left blank.";
        MACRO_BEGINS_COLUMN "a macro begins with + in column 1 and its name in columns 2 to 5",
        NAME_MACRO_BEGINS "the name of a macro begins in column 2",
        ALREADY_OPERATION_CODE "{} is already an operation code or a standard macro",
        OUT_ORDER_MACROS "{} is out of order: macros must come in ascending order of name",
        MACRO_NOT_BEGIN "a macro may not begin an overlay",
        MACRO_NO_END "this macro has no END card",
        AFTER_END_COMES "after END comes the + card of the next macro"
            => "The macro deck is malformed. Each macro has a + card with a new name, in ascending \
                order, and ends with END.";
        SORT_SPECIFIED_THREE "a sort is specified by three cards: system, files and key",
        PROGRAM_NEEDS_IDENTITY "the program needs an identity",
        WORK_AREA_OVERLAPS "the work area overlaps a file",
        RECORDS_TOO_LONG "the records are too long for this medium",
        FIELD_RUNS_PAST "this field runs past the end of the record",
        KEY_TOO_LONG "the key is too long: SG2T takes 60 characters, and SGIV 96",
        COLUMN_BLANK "this column must be blank"
            => "The sort's three specification cards are wrong at the caret. docs/asop.md gives \
                their columns.";
        NOT_HEAD "1ST RECORD NOT HEAD",
        BAD_INPUT "TYPE FOR HEADER NOT SPEC AS C T M B D E F",
        BAD_WORK "WORKING STORAGE INV",
        BAD_PAIRING "INV I/O"
            => "The assembler cannot use the HEAD card. It comes first, with HEAD in columns 13 to \
                16, and names units and work areas that exist.";
    }
}
