//! What the ALGOL compiler has to say of a program on standard error.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        EXPECTED_BUT_FOUND "expected {}, but found {}",
        EXPECTED_BUT "expected {}, but {} is {}",
        EXPECTED_BUT_BEGINS "expected {}, but {} begins {}",
        NEEDS_BOOLEAN_OPERAND "{} needs a Boolean operand, but {} begins {}",
        CANNOT_FOLLOW "{} cannot follow {}",
        AFTER_OPERATOR_WHAT "after an operator, what begins with {} needs parentheses"
            => "Something else was expected at the caret. Look just before it for a missing \
                semicolon, operator or bracket; × multiplies, and ← or := assigns.";
        NOT_DECLARED "{} is not declared",
        NOT_DECLARED_NOT "{} is not declared, and is not provided as a standard function",
        NOT_DECLARED_LABEL "is not declared; a label needs a LABEL declaration",
        NOT_DECLARED_LABEL_BLOCK "is not declared as a label in this block"
            => "The name is not declared in this block or one around it. Check its spelling; a \
                label too needs a declaration.";
        DECLARED_TWICE_BLOCK "{} is declared twice in this block",
        TWO_PARAMETERS_NAMED "{} has two parameters named {}",
        ALREADY_LABELS_ANOTHER "already labels another statement",
        ALREADY_LABELS_ANOTHER_STATEMENT "{} already labels another statement"
            => "The name is used twice in one block. Rename one.";
        RESERVED_WORD_CANNOT "{} is a reserved word and cannot be declared",
        RESERVED_WORD_CANNOT_DECLARED "{} is a reserved word: it cannot be declared, and cannot \
            follow the word before it"
            => "Reserved words such as FILE, STEP and VALUE cannot be names. Choose another.";
        BELONGS_PROCEDURE_AROUND "{} belongs to the procedure around this one, where the B5500 \
            cannot address it: pass it as a parameter, or declare it OWN or outside both",
        ARRAY_BOUND_NOT "an array bound may not use {}, declared in the same block",
        STREAM_PROCEDURE_CANNOT "a stream procedure cannot use {}, which is declared outside it"
            => "The B5500 cannot reach this name from here. Pass it as a parameter, or declare it \
                further out.";
        NOT_PROVIDED "{} is not provided",
        OPTION_PAGE_NOT "the option PAGE is not provided",
        OPTION_NOT_PROVIDED "the option {} is not provided: put all the text in the deck",
        OPTION_NOT_PROVIDED_2 "the option {} is not provided"
            => "This part of Burroughs' ALGOL is not provided. docs/algol.md lists what is.";
        CARD_OUT_SEQUENCE "this card is out of sequence",
        EXPECTED_A_B "expected $$ A, B or C, the name of a module that is in that library, and \
            perhaps [first card:number of cards]",
        NEEDS_SET_COLUMN "{} needs SET, or the $ in column 1",
        NOT_COMPILER_OPTION "{} is not a compiler option"
            => "A $ card or a sequence number is wrong. Check the option's spelling, and that \
                columns 73 to 80 ascend.";
        COMPILER_STOPPED_AFTER "the compiler stopped after {} errors"
            => "The rest of the program was not read. Mend the first errors, which often cause the \
                others.";
        PROGRAM_MORE_1023 "the program has more than 1023 segments",
        BLOCK_ENDS_SYLLABLES "the block that ends here has {} syllables of code, and a segment \
            holds 4092: make part of it a block or procedure with declarations of its own",
        STATEMENTS_EXPRESSIONS_NESTED "statements and expressions are nested more than 150 deep",
        BLOCKS_PROCEDURES_NESTED "blocks and procedures are nested more than 31 deep",
        TAKES_MORE_1022 "{} takes more than 1022 words",
        FORMAT_TAKES_MORE "the format takes more than 1022 words",
        PROCEDURE_MOST_127 "a procedure has at most 127 parameters",
        PARAMETERS_TAKE_MORE "the parameters of {} take more than 127 stack cells",
        MORE_256_ELEMENTS "{} has more than 256 elements",
        FILL_MOST_1023 "a FILL has at most 1023 words",
        CASE_MORE_1023 "this CASE has more than 1023 statements",
        PROGRAM_NEEDS_MORE "the program needs more than 1023 PRT cells",
        PROCEDURE_NEEDS_MORE "this procedure needs more than 255 stack cells",
        MORE_PARAMETERS_LOCALS "{} has more parameters, locals and far labels than 63 cells hold",
        DIMENSION_ELEMENTS_1 "a dimension of {} has {} elements; 1 to 1023 are allowed"
            => "The program passes one of the B5500's limits. Divide it into procedures and \
                blocks, and a long array into rows.";
        NO_PROGRAM_DECK "there is no program: the deck has no BEGIN",
        DECK_ENDS_BEFORE "the deck ends before the \"END.\" of the program",
        LAST_END_PROGRAM "the last END of the program needs a period",
        END_CLOSES_PROGRAM "this END closes the program's first BEGIN, but no period follows it: \
            there is an END too many, or a BEGIN too few",
        PROGRAM_ENDS_BEGIN "the program ends with {} BEGIN(s) still open"
            => "BEGIN and END do not pair off, or the last END lacks its period. Count them, and \
                check that nothing lies past column 72.";
        ELSE_NO_IF "this ELSE has no IF; a \";\" before ELSE ends the IF statement",
        BEGINS_DECLARATION_WHICH "{} begins a declaration, which must come before the statements \
            of its block; or an END is missing above"
            => "The statement is out of place. Declarations come first in a block, and no \
                semicolon stands before ELSE.";
        DECLARED_FORWARD_BUT "{} is declared FORWARD but has no body",
        DECLARED_FORWARD "{} is declared only FORWARD",
        LABEL_USED_BUT "the label {} is used, but labels no statement of its block",
        LABEL_USED_BUT_LABELS "the label {} is used, but labels no statement",
        DIFFERS_FROM_FORWARD "{} differs from the FORWARD declaration of {}"
            => "What was declared ahead is never defined, or is defined differently. Supply the \
                body or the labelled statement to match.";
        NOT_PARAMETER "{} is not a parameter of {}{}",
        PARAMETER_NO_SPECIFICATION "the parameter {} of {} has no specification",
        CANNOT_SPECIFY_PARAMETER "{} cannot specify a parameter",
        OWN_SAVE_CANNOT "OWN and SAVE cannot be used in a specification",
        FOLLOW_FILE_FORMAT "{} must follow FILE or FORMAT",
        FUNCTION_CANNOT_LABEL "the function {} cannot have a label as a parameter",
        PARAMETERS_STREAM_PROCEDURE "the parameters of a stream procedure take no specifications"
            => "The procedure's heading is wrong. After its parameters come VALUE, and then a type \
                for each of them.";
        PROCEDURE_NO_TYPE "the procedure {} has no type, so it has no value",
        FUNCTION_VALUE_USED "{} is a function, so its value must be used or assigned",
        CAN_GIVEN_VALUE "{} can be given its value only in its own body"
            => "A procedure with a type is used in an expression, and given its value in its own \
                body; one without is a statement.";
        TAKES_PARAMETER_S "{} takes {} parameter(s), and this call has {}",
        BUT_GIVES "{} must be {}, but {} gives {}",
        DIMENSION_S_BUT "{} has {} dimension(s), but {} gives {}",
        STREAM_PROCEDURE_CANNOT_PARAMETER "the stream procedure {} cannot be a parameter",
        CAN_PASSED_STREAM "{} can be passed to a stream procedure only as a VALUE parameter",
        WORD_FILE_BUFFER "a word of a file's buffer can be passed only by name",
        NOT "{} is not {}",
        MERGE_TAKES_FROM "MERGE takes from 2 to 7 files",
        DEFINE_TAKES_PARAMETER "the DEFINE {} takes {} parameter(s)"
            => "The call does not match the declaration. Check the number, order and kinds of its \
                parameters.";
        ROW_CANNOT_STAND "a row of {} cannot stand here: name one element",
        EXPECTED_ROW_LAST "expected a row of {}, with * as its last subscript only",
        TAKES_SUBSCRIPT_S "{} takes {} subscript(s), not {}",
        FOLDED_INTO_ROWS "{} is folded into rows, so only its elements can be named",
        POINTER_NEEDS_ROW "POINTER needs one row or one element of {}",
        STATUS_FILLS_ROW "STATUS fills only one row"
            => "The subscripts do not suit the array. Give one for each dimension, and * only for \
                a whole row.";
        FIELD_DOES_NOT "the field [{}:{}] does not lie within bits 1 to 47",
        FIELDS_DO_NOT "the fields of [{}:{}:{}] do not lie within bits 1 to 47",
        PARTIAL_WORD_CAN "a partial word can be assigned only at the start of a statement"
            => "A partial word is written .[start:length], within bits 1 to 47.";
        REPEAT_COUNT_FORMAT "a repeat count in a format must be at least 1",
        FORMAT_LACKS_CLOSING "the format lacks its closing bracket",
        DOES_NOT_BEGIN "\"{}\" does not begin an editing phrase",
        NEEDS_DECIMAL_PLACES "{} needs decimal places, as in {}12.4",
        PHRASE "this {} phrase {}",
        NUMBER_FORMAT_NOT "a number in a format may not exceed 1023"
            => "The format cannot be read. Write phrases such as I5, F10.2, E15.6 and X3, with \
                commas between them.";
        LABEL_CANNOT_LIST "the label {} cannot be in a list",
        LABEL_CAN_MONITORED "a label can be monitored only in its own block",
        FILE_CAN_STATION "only a file can have a station",
        EXPECTED_FORMAT_BEFORE "expected a format before the list; without one, {} must be a \
            number of words, followed by an array row",
        ARITHMETIC_CONTROL_FOR "{} must be arithmetic to control a FOR"
            => "This cannot stand in this list or statement. Write as in WRITE(LINE, FORM, A, B), \
                or FOR I ← 1 STEP 1 UNTIL N DO.";
        STRING_EXPRESSION_MOST "a string in an expression has at most 8 characters",
        WOULD_SET_FLAG "{} would set the flag bit, which an operand cannot have",
        IDENTIFIER_MORE_63 "an identifier has more than 63 characters",
        TEXT_BETWEEN_TWO "the text between two parameters is not followed by \"(\"",
        STRING_NO_CLOSING "this string has no closing quote within 63 characters",
        INTEGER_FOLLOW_NUMBER "an integer must follow the @ of a number",
        NUMBER_MORE_63 "a number has more than 63 characters",
        TOO_LARGE_TOO "{} is too large or too small for the B5500",
        TOO_LARGE_TOO_SMALL "{} is too large or too small",
        NOT_OCTAL_NUMBER "{} is not an octal number"
            => "The name, number or string is malformed or too long. Check the closing quote; a \
                power of ten is written 1.5@3.";
        NO_ENDS_DEFINE "no # ends the DEFINE of {} within 2047 characters",
        DEFINE_MOST_9 "a DEFINE has at most 9 parameters",
        DEFINE_NESTED_MORE "the DEFINE {} is nested more than 8 deep, or calls itself",
        DEFINES_EXPANDED_TOO "with {}, DEFINEs have expanded to too much text"
            => "The DEFINE does not end, or uses itself. Close its text with #.";
        OPERATOR_DOUBLE_LACKS "an operator of this DOUBLE lacks an operand",
        DOUBLE_LEAVES_VALUE "this DOUBLE leaves a value that it does not store"
            => "DOUBLE takes operands and operators in postfix order, and must store each value \
                that it leaves.";
        NOT_COUNT_FROM "{} is not a count from 0 to 63, as a stream procedure needs",
        JUMP_LIE_DIFFERENT "{} and a jump to it lie in different loops; only JUMP OUT leaves one",
        JUMP_OUT_LEAVES "JUMP OUT leaves more loops than there are around it",
        CAN_TEST_SC "only = can test SC for ALPHA",
        SC_COMPARED_CHARACTER "SC is compared with one character, unless with DC"
            => "A stream procedure cannot do this. Counts go up to 63, and only JUMP OUT leaves a \
                loop.";
    }
}
