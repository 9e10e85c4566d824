//! What GMAP and GELOAD have to say of a program.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        NOT_OPERATION_OPERATION "{} is not an operation; the operation begins in column 8",
        MORE_OPERANDS_OPERATION "there are more operands than this operation takes",
        MISSING "{} is missing here"
            => "A field is missing, extra or out of its columns. The label goes in columns 1 to 6, \
                the operation in 8, and the operands in 16, with no blanks among them.";
        NOT_DEFINED "{} is not defined",
        DEFINED_BEFORE_USED "{} must be defined before it is used here",
        NO_MACRO "there is no macro {}"
            => "No card defines this name, or none before it is needed. Check its spelling; \
                another deck's name needs SYMREF.";
        CARD_FOLLOWS_END "this card follows END; each assembly needs its own $ GMAP card",
        END_CARD_MISSING "the END card is missing"
            => "An assembly ends with END. Data follow $ EXECUTE, and each further source has its \
                own $ GMAP card.";
        DOES_NOT_FIT "{} does not fit here; the range is {} to {}",
        LIES_OUTSIDE_MEMORY "this lies outside memory",
        OUT_RANGE_WORD "{} is out of range for a word",
        BUT_FROM "this is {}, but must be from {} to {}",
        THESE_FIELDS_LONGER "these fields are longer than a word",
        PROGRAM_TOO_LONG "the program has grown longer than the largest memory"
            => "The value does not fit in its place. Make it smaller, or check the counts of BSS \
                and DUP.";
        ADDRESS_FILL_HALF "an address must fill a half word, for the loader to relocate it",
        NEITHER_NUMBER_NOR "this is neither a number nor one address plus a number",
        NOT_ADDRESS_ASSEMBLY "this is not an address in this assembly",
        THESE_BOTH_NUMBERS "these must be both numbers, or both addresses in one region",
        THESE_ALL_NUMBERS "these must be all numbers, or all addresses in one region",
        THESE_TWO_VALUES "these two values lie in different regions, so they cannot be combined",
        RELOCATABLE_VALUE_CAN "a relocatable value can only be added, subtracted or multiplied by \
            a number",
        ADDRESS_BUT_NUMBER "{} is an address, but a number is needed here",
        BOOLEAN_EXPRESSION_CANNOT "a Boolean expression cannot hold an address",
        ADDRESS_DOES_NOT "this address does not lie under the present location counter",
        COUNTER_BEGINS_NUMBER "a counter begins at a number, or at an address under an earlier \
            counter"
            => "The loader moves addresses, so they cannot be used as plain numbers here. Use a \
                constant, one label plus a constant, or the difference of two labels.";
        DIVIDES_ZERO "this divides by zero", NOTHING_DIVIDE "there is nothing to divide"
            => "The expression misuses `/`. Check the divisor.";
        NOT_DECIMAL_NUMBER "{} is not a decimal number",
        GE_CODE_NO "the GE code has no `{}`",
        NUMBER_NEEDS_EVEN "this number needs an even address; give it a DEC of its own",
        BCI_NEEDS_COUNT "BCI needs a count of words and a comma, as in BCI 1,ABCDEF",
        FIELD_WIDTH_SLASH "a field is a width, a slash and a value, as in 18/Y, O6/17 or H12/AB",
        NUMBER_BEFORE_H "the number before the H must be the number of characters, blanks included",
        M_LITERAL_HOLDS "an =M literal holds a machine instruction",
        M_LITERAL_CANNOT "an =M literal cannot hold another"
            => "The constant is malformed. Write as in DEC 1.5, =5, =3HABC, BCI 1,ABCDEF or VFD \
                18/A,18/B.";
        DU_DL_GIVE "DU and DL give no address, so there is no indirect word to fetch",
        INSTRUCTION_NEEDS_ADDRESS "this instruction needs an address, so it cannot have DU or DL",
        INSTRUCTION_CANNOT_WORK "this instruction cannot work on a single character",
        NO_INDEX_REGISTER "there is no index register {}; they are 0 to 7",
        INDEX_REGISTER_COMES "the index register comes first, as in LDX 2,Y or LDX2 Y",
        REPEAT_ENDS "a repeat ends on one of {}"
            => "The instruction cannot have this tag or register. DU and DL suit only instructions \
                that read one word, and registers are X0 to X7.";
        BLANK_COMMON_CANNOT "blank common cannot be loaded or named for the loader; use BSS in it",
        DECK_MOST_SYMDEFS "a deck has at most {} SYMDEFs",
        ENTRY_CANNOT_LIE "an entry cannot lie in labelled common",
        DECK_MOST_SYMREFS "a deck has at most {} SYMREFs",
        BLOCK_AMONG_FIRST "a BLOCK must be among the first {} names for the loader",
        ABSOLUTE_PROGRAM_CANNOT "an absolute program cannot use the loader's names or common"
            => "The loader cannot be given this name or these words. Put entries in the program \
                itself, data in labelled common, and fewer names in one deck.";
        PARENTHESIS_NEVER_CLOSED "this parenthesis is never closed",
        CALL_ENDS_NUMBER "a call ends with one number between apostrophes",
        ERROR_RETURN_NEEDS "an error return needs {} SAVE before it",
        FILE_CODE_TWO "a file code has two characters, as in FILCB OUT,P*"
            => "The linkage is malformed. Write CALL NAME(A,B)ERROR, NAME SAVE 2,3, RETURN NAME \
                and FILCB NAME,P*.";
        MACRO_CANNOT_DEFINED "one macro cannot be defined inside another; is an ENDM missing?",
        MACRO_NO_ENDM "this MACRO has no ENDM",
        USES_NO_ARGUMENT "{} uses no argument past #{}; put a list in parentheses",
        ENDM_NO_MACRO "this ENDM has no MACRO",
        IDRP_BELONGS_MACRO "IDRP belongs in a macro, and names an argument such as #1"
            => "The macro's cards do not pair off, or its call has too many arguments. Each MACRO \
                has one ENDM, and IDRP lies between them.";
        NEEDS_TWO_VALUES "this needs two values and a number of cards, as in IFE A,0,2",
        HEAD_TAKES_MOST "HEAD takes at most seven headings",
        HEADING_LETTER_DIGIT "a heading is one letter or digit",
        HEADING_CHARACTER "a heading is one character",
        OPD_TAKES_DECIMAL "OPD takes decimal and octal fields",
        FIRST_18_BITS "the first 18 bits are the address, so they must be zero",
        DECK_LABEL_MOST "a deck's label has at most eight characters",
        NOTHING_ETC_CONTINUE "there is nothing here for ETC to continue",
        ABS_COME_BEFORE "ABS must come before the first word or address",
        FUL_NEEDS_ABS "FUL needs an ABS card before it",
        WAS_NO_SAVE "there was no SAVE for this RESTORE",
        ON_OFF_SAVE "this must be ON, OFF, SAVE or RESTORE"
            => "The pseudo-operation has the wrong operands, or is out of place. Write it as the \
                message says.";
        LODM_NOT_PROVIDED "LODM is not provided; put the macros in the deck",
        TCD_NOT_PROVIDED "TCD is not provided; name the start on the END card",
        ALODR_DECKS_PASS ".ALODR, for the decks of one-pass compilers, is not provided",
        DUMP_DEBUG_CARDS "$ DUMP and its DEBUG cards are not provided; use MME GESNAP",
        LIBRARY_NOT_PROVIDED "{} and its library are not provided"
            => "This is not provided. Take it out, and do as the message says.";
        OBJECT_DECK_NO "this object deck has no $ DKEND card",
        CARD_LIES_OUTSIDE "this card lies outside any object deck; is a $ OBJECT or $ GMAP card \
            missing?",
        LIBRARY_HOLDS_OBJECT "a library holds only object decks",
        CARD_LIBRARY "card {} of library {}: {}",
        CARD_TOO_SHORT "this card counts more words than it holds",
        NOT_BINARY_CARD "this is not a binary card, but it lies in an object deck",
        BINARY_CARD_WRONG "this binary card has a wrong checksum",
        PREFACE_CARD_GIVES "this preface card gives an impossible width for symbol numbers",
        PREFACE_CARD_HOLDS "this preface card holds an unknown kind of symbol",
        PREFACE_CARD_DECK "a preface card of this deck is missing or out of order",
        BINARY_CARD_NO "this binary card is no part of an object deck",
        CARD_REFERS_SYMBOL "this card refers to a symbol that the preface lacks",
        CARD_LOADS_WORDS "this card loads words outside its own program or common region"
            => "An object deck is damaged, incomplete or out of place. Assemble it again, and keep \
                its cards between $ OBJECT and $ DKEND.";
        NUMBER_UP_NEEDED "a number up to {} is needed here",
        FILE_CODE_TWO_CHARACTERS "a file code has two characters",
        DOES_NOT_TAKE "$ {} does not take this many operands",
        LOADER_CANNOT_USE "the loader cannot use a $ {} card here",
        NEEDS_OPERAND_COLUMN "$ {} needs an operand in column 16",
        SET_ERCNT_SAVE "only SET, ERCNT and SAVE take a value",
        NOT_OPTION_LOADER "{} is not an option of the loader",
        EQUATE_WRITTEN_OLD "an equate is written OLD/NEW/ or OLD(10)/NEW/",
        DEFINED_BEFORE_EQUATED "{} must be defined before it is equated",
        MOST_LIBRARIES_CAN "at most {} libraries can be searched",
        OPTION_LINK_NOPAC "the only option of $ LINK is NOPAC",
        FFILE_NEEDS_FILE "$ FFILE needs a file code in column 16",
        ALREADY_FFILE_CARD "{} already has a $ FFILE card",
        NOT_OPTION_FFILE "{} is not an option of $ FFILE in an execution",
        FFILE_NEEDS_OPTION "$ FFILE needs $ OPTION FCB before the program",
        ALREADY_NAME_LINK "{} is already the name of a link or a SYMDEF",
        NO_EARLIER_LINK "no earlier $ LINK card names {}",
        LOWLOAD_COME_BEFORE "$ LOWLOAD must come before every deck, link and common region",
        RELCOM_COME_BEFORE "$ RELCOM must come before every deck",
        LOCOMN_COME_BEFORE "LOCOMN must come before any deck that has blank common"
            => "The loader cannot use this control card as it stands. Its operands begin in column \
                16; docs/gmap.md lists them, and their order.";
        REDEFINED "{} is redefined",
        DEFINED_AGAIN_FIRST "{} is defined again; the first definition stands",
        LABELLED_COMMON_LONGER "labelled common {} is longer here than where it was first loaded"
            => "Two decks define this name differently. Rename one, or load the longest labelled \
                common first.";
        NO_DECK_SYMDEF "no deck has the SYMDEF {}",
        NO_PROGRAM_LOAD "there is no program to load",
        LINK_HOLDS_NO "link {} holds no deck",
        NO_FILE_CARD "no file card after $ EXECUTE has the code {}",
        NO_LIBRARY_CARD "no $ LIBRARY card names {}",
        MISSING_ROUTINE_MME "missing routine {}; MME GEBORT inserted at references",
        MISSING_ROUTINE_MME_GEBORT "missing routine; MME GEBORT inserted at references"
            => "The loader lacks a deck or a routine. Check the name's spelling and its SYMDEF; a \
                FORTRAN job needs $ OPTION FORTRAN.";
        PROGRAM_NEEDS_WORDS "the program needs {} words but has {}; ask for more on a $ LIMITS \
            card",
        COMMON_RUNS_INTO "common runs into the program; leave it room with $ LOWLOAD {}"
            => "The program does not fit in its core. Raise the second operand of $ LIMITS, as in \
                10,32K.";
    }
}
