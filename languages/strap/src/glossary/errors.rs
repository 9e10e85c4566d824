//! What STRAP II and SMAC have to say of a program.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        NO_OPERATION "{} is no operation{}",
        COMMA_FOLLOW_OPERATION "a comma must follow the operation",
        FIELD_TOO_MANY "this field is one too many; a comment begins with an apostrophe"
            => "The operation is misspelt, or its fields are not parted as they should be. Write \
                OP,address from column 10; a remark begins with an apostrophe.";
        UNDEF_NOT_DEFINED "UNDEF: {} is not defined; blanks are ignored, and a comment begins \
            with an apostrophe",
        UNDEF_NOT_DEFINED_2 "UNDEF: {} is not defined"
            => "No statement has this name. Check its spelling, and that a remark begins with an \
                apostrophe and holds no semicolon.";
        MULTI_ALREADY_DEFINED "MULTI: {} is already defined, with another value"
            => "Two statements have this name. Rename one.";
        CONTAG_DEFINED_CIRCLE "CONTAG: {} is defined in a circle, or by something in error",
        PSEUDO_VALUE_DEPENDS "PSEUDO: the value of {} depends on itself, or on too long a chain \
            of later symbols"
            => "The name's value cannot be worked out, since it leads back to itself or to another \
                error. Mend the other errors first, and define it earlier.";
        NAME_LETTERS_DIGITS "a name has only letters and digits; the statement starts in column 10",
        NAME_BEGIN_LETTER "a name must begin with a letter",
        NAME_MOST_CHARACTERS "a name has at most {} characters",
        STATEMENT_NEEDS_NAME "this statement needs a name in columns 2-9",
        IOD_CARD_NEEDS "an IOD card needs a name in columns 2-9",
        COMBLOCK_NEEDS_COMMON "COMBLOCK needs the common's name in columns 2-9",
        MACRO_NEEDS_MACRO "MACRO needs the macro's name in columns 2-9",
        CONTINUATION_CARD_FOLLOWS "this continuation card follows no card",
        COLUMN_1_BLANK "column 1 must be blank; a name goes in columns 2-9 and the statement from \
            column 10"
            => "The card's columns are wrong. A name goes in columns 2 to 9, and begins with a \
                letter; the statement starts in column 10.";
        PROGRAM_NO_END "the program has no END card"
            => "The last card must be END, or under SMAC MEND, with the address at which to \
                start.";
        CANNOT_STAND_COMMENT "{} cannot stand here; a comment begins with an apostrophe",
        CANNOT_STAND "{} cannot stand here",
        NUMBER_SYMBOL_MISSING "a number or a symbol is missing here",
        PARENTHESIS_NOT_CLOSED "this parenthesis is not closed",
        PARENTHESES_NESTED_TOO "parentheses are nested too deeply",
        NO_DIGIT_RADIX "{} is no digit in radix {}; a comment begins with an apostrophe",
        NO_SYSTEM_SYMBOL "${} is no system symbol of an address"
            => "The expression cannot be read at the caret. Check its parentheses and digits; a \
                remark begins with an apostrophe.";
        NUMBER_DOES_NOT "this number does not fit in {}",
        NUMBER_NEEDS_MORE "this number needs more than {} bits",
        FLOATING_POINT_NUMBER "a floating-point number is between about 1E-308 and 1E308",
        ARITHMETIC_GOES_FAR "this arithmetic goes far out of range",
        NUMBER_TOO_LARGE "this number is too large for an address",
        DOES_NOT_FIT "{} does not fit in {} bits",
        TOO_LARGE_ADDRESS "this is too large for an address of 18 bits and 6",
        ENTRY_ENDS_BEYOND "this entry ends beyond the statement's {} bits",
        SHIFT_EXPONENT_MOST "a shift or an exponent is at most {}",
        BYTE_SIZE_INSTRUCTION "the byte size of an instruction is at most 8",
        OFFSET_FROM_0 "an offset is from 0 to 127, or from -1 to -128",
        IMMEDIATE_COUNT_FROM "an immediate count is from 1 to 16",
        IMMEDIATE_OPERAND_MOST "an immediate operand has at most 24 bits",
        NUMBER_MOST_RADIX "a number of at most {}, in radix {}, goes here",
        ENTRY_ENDS_BIT "an entry ends at a bit from .0 to .63",
        LEVEL_TAIL_FROM "the level of a tail is from 1 to {}",
        LOADER_TAKES_NAMES "the loader takes names of up to {} characters"
            => "The value does not fit in its field. Make it smaller, or the field longer.";
        DECIMAL_FIELD_HOLDS "a decimal field holds a whole number",
        FRACTION_NEEDS_BINARY "a fraction needs its binary places, as in (F10)",
        FLOATING_POINT_NUMBER_EXPONENT "only a floating-point number has an exponent",
        DIVISION_ZERO "this is a division by zero",
        NUMBER_RADIX_GOES "a number in radix {} goes here; VF makes a constant of a symbol",
        NAMED_CONSTANTS_PI "the named constants are $PI, $E, $M, $N and $INF",
        ENTRY_SUCH_23 "only an entry such as (.23)4 can follow a constant",
        IMMEDIATE_OPERAND_CANNOT "an immediate operand cannot be in floating point",
        NEGATIVE_NUMBER_FIELDS "a negative number of fields cannot be reserved"
            => "The constant does not suit its data description. DD(N) takes a fraction or an \
                exponent, and DD(BU,n) a whole number.";
        ENTRY_MODE_MESSAGE "the entry mode of a message goes before the DD",
        NO_ENTRY_MODE "({}) is no entry mode; a radix is from 2 to 16",
        MESSAGE_DOES_NOT "this message does not end with its terminating character, {}",
        MESSAGE_ENDED_BEFORE "the message has ended at the {} before this",
        ENTRY_MODE_NO "this entry mode has no code for {}",
        DD_DDI_TAKE "only DD and DDI take this entry mode"
            => "The message or its entry mode is malformed. Write (A*)DD(BU),TEXT*, where * is a \
                character that the text lacks.";
        OPERATION_TAKES_DATA "an operation takes only one data description and one secondary \
            operation",
        TAKES_NO_DATA "{} takes no data description",
        NO_SECONDARY_OPERATION "({}) is no secondary operation or data description of {}",
        CANNOT_USED_MODE "{} cannot be used with this mode",
        DATA_NEED_DESCRIPTION "data need a description, such as (N) or (BU,8)",
        P_MODE_NEEDS "the P mode needs a symbol that has a data description",
        FLOATING_POINT_DESCRIPTION "a floating-point description has no field length or byte size",
        NOT_POSSIBLE "{} of {} is not possible"
            => "The data description is missing, or does not suit the operation. Write (N) for \
                floating point, or (mode,length,byte) such as (BU,24,8).";
        FIELD_CAN_SUBSCRIPT "only a field can have a subscript; an index is written as in ($1)",
        ARRAY_TAKES_INTEGER "an array takes one integer for each of its dimensions",
        PROGRESSIVE_INDEXING_NEEDS "progressive indexing needs an index, from $1 to $15, after \
            the address",
        LVS_CAN_ADD "LVS can add an index only once",
        INDEX_FROM_0 "an index, from $0 to $15, goes here",
        N_1_CAN "only $1 can index the address of a conditional branch",
        FIELD_CANNOT_INDEXED "this field cannot be indexed"
            => "The index or subscript is wrong. An index is written ($1) to ($15) after the \
                address, and only some fields take one.";
        RELOCATABLE_ADDRESS_CANNOT "a relocatable address cannot be multiplied or divided",
        THESE_TERMS_RELOCATED "these terms are relocated by different bases",
        LOADER_CANNOT_RELOCATE "the loader cannot relocate this",
        NEEDS_PUNREL_BEFORE "{} needs a PUNREL before it",
        ENTER_FOLLOW_PUNFPC "ENTER must follow PUNFPC or another ENTER",
        COMBLOCK_FOLLOW_PUNCDC "COMBLOCK must follow PUNCDC or another COMBLOCK",
        NOT_NAME_COMBLOCK "this is not the name of a COMBLOCK"
            => "The loader cannot relocate this. Begin with PUNREL, keep ENTER and COMBLOCK behind \
                PUNFPC and PUNCDC, and only add numbers to addresses.";
        NO_ADDRESS_STORAGE "this is no address in storage",
        PROGRAM_RUNS_PAST "the program runs past the end of storage",
        PROGRAM_FILLS_STORAGE "the program fills storage many times over",
        PROGRAM_NOT_LIE "a program may not lie below word 33, which is 41 in octal"
            => "The program lies outside its storage. Check each SLC and DR; a count of words \
                needs its point, as in 33.";
        NUMBER_MESSAGE_GOES "the number of a message goes here",
        STATEMENT_MAKES_NO "this statement makes no bits to enter this in",
        EXT_NEEDS_TWO "EXT needs two of first bit, last bit and count, which must agree on 1 to \
            64 bits",
        DUPLI_CANNOT_STAND "DUPLI cannot stand in or after a macro, or among duplicated cards",
        DUPLI_TAKES_TWO "DUPLI takes two plain numbers: how many cards, and how many times",
        CHAIN_TAKES_SUBTYPES "this chain takes only the subtypes STRAP and A1"
            => "The pseudo-operation has the wrong operands, or is out of place. Write it as the \
                message says.";
        PARAMETERS "{} has only {} parameters",
        ENDM_CLOSES_NO "this ENDM closes no MACRO",
        MACRO_NO_ENDM "the macro {} has no ENDM",
        MACRO_CANNOT_DEFINED "a macro cannot be defined inside another",
        NO_PLACE_PARAMETER "{} has no place for this parameter"
            => "The macro's cards do not pair off, or its call has too many parameters. Each MACRO \
                has one ENDM.";
        NO_MODE_BU_64 "NO MODE; (BU,64,8) IS ASSUMED"
            => "Warning 92: the operation could be floating or not. Write its mode, such as (N).";
        ADDRESS_FIELD_BEEN_TRUNCATED "ADDRESS FIELD HAS BEEN TRUNCATED"
            => "Warning 116: the address has bits that this field drops. Put CNOP before data that \
                must begin a word.";
        SLC_INTEGER_WHICH_COUNTS "SLC HAS AN INTEGER, WHICH COUNTS BITS"
            => "Warning 119: an integer counts bits. Write a point after it, as in SLC,64.";
        FIELD_LENGTH_MORE_24 "FIELD LENGTH MORE THAN 24"
            => "Warning 130: an immediate operand has at most 24 bits. Give a shorter field \
                length.";
        QUEST_MULT_DEFINED_SYM "QUEST: MULT. DEFINED SYM WITH NO CONTRADICTION"
            => "Warning 131: the symbol is defined twice with one value. Take one out.";
    }
}
