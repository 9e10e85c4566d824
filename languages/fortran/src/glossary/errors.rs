//! What FORTRAN's compiler has to say of a program, on every machine.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        DECK_HOLDS_COMMENTS "this deck holds only comments",
        DATA_AFTER_END "this card follows END and is no statement; if it is data, the control \
            card that begins the data is missing"
            => "The cards are not where the control cards say. Put the source after the card that \
                calls the compiler, and the data after the card that begins them.";
        BEGINS_NEW_SUBPROGRAM "this begins a new subprogram, but the one before it has no END",
        END_STATEMENT_FOLLOW "an END statement must follow this, the last one",
        NOTHING_FOLLOW_END "nothing may follow END"
            => "Each subprogram ends with END, alone on its card. Add the one that is missing.";
        TOO_EARLY "the statement starts before column 7",
        TOO_LATE "the statement runs past column 72",
        C_COLUMN_1 "{}, and its C in column 1 makes it a comment",
        STATEMENT_TAKE_CARDS "a statement may take {} cards",
        REST_NOT_READ "{}; the rest is not read"
            => "The card's columns are wrong. A statement number goes in columns 1 to 5, a \
                continuation mark in 6, and the statement in 7 to 72.";
        EXPECTED_BUT "expected {}, but {}",
        STATEMENT_MISSING "a statement is missing here",
        VARIABLE_ARRAY_ELEMENT "only a variable or an array element may stand left of '='",
        NOT_FORTRAN_STATEMENT "this is not a FORTRAN statement; check its spelling",
        TWO_OPERATORS_STAND "two operators stand together; put this sign in parentheses",
        OCTAL_DIGITS_FOLLOW "octal digits must follow the letter O"
            => "The statement cannot be read at the caret. Check its spelling, commas and \
                operators; FORTRAN IV compares with .EQ., .LT. and the like.";
        RIGHT_PARENTHESIS_CLOSES "this right parenthesis closes nothing",
        LEFT_PARENTHESIS_NEVER "this left parenthesis is never closed",
        NESTED_MORE_DEEP "this is nested more than {} deep",
        EXPRESSION_TOO_LONG "this expression is too long; split the statement"
            => "The parentheses do not pair off, or the expression is too much for one statement. \
                Count them, or compute a part first.";
        PROGRAM_TOO_LONG "the program has more than {} operands and operators"
            => "No machine could hold this much code. A statement function counts again each \
                time that it is used, so make a long one a FUNCTION.";
        HOLLERITH_CONSTANT_NEEDS "a Hollerith constant needs at least one character",
        COUNT_HOLLERITH_CONSTANT "the count of this Hollerith constant runs past the statement's \
            end",
        QUOTED_TEXT_NEVER "this quoted text is never closed",
        TEXT_CUT_SHORT "this text is cut short: a word holds {} characters",
        CHARACTERS_FIT_VALUE "only {} characters fit in a value of type {}"
            => "The text is not as long as its count says, or too long for its place. In 5HHELLO \
                the count includes blanks.";
        NO_BLOCK_IF "FORTRAN IV has no IF-THEN-ELSE; use IF (...) GO TO n",
        NO_END_DO "a FORTRAN IV loop is DO n I = first, last, and ends at statement n",
        NO_OPEN "FORTRAN IV has no OPEN or CLOSE; control cards give a unit its tape",
        FORTRAN_IV_NO_PARAMETER "FORTRAN IV has no PARAMETER; use DATA",
        FORTRAN_IV_NO_SAVE "FORTRAN IV has no SAVE; every variable keeps its value",
        FORTRAN_IV_NO_INTRINSIC "FORTRAN IV has no INTRINSIC; use EXTERNAL",
        FORTRAN_II_WRITE "this is FORTRAN II; write READ (unit,format) list",
        FORTRAN_II_WRITE_WRITE "this is FORTRAN II; write WRITE (unit,format) list",
        FORTRAN_IV_NO_CHARACTER "FORTRAN IV has no character strings; keep text in an array, {} \
            to a word"
            => "This belongs to another FORTRAN than FORTRAN IV. Write it as the message says.";
        ACCEPTED_BUT_REFUSED "{} is accepted, but {} refused it"
            => "This is an extension. The program runs here, but change it if it is to suit the \
                period's compiler.";
        ARITHMETIC_IF_NEEDS "an arithmetic IF needs three statement numbers",
        LOGICAL_IF_CANNOT "a logical IF cannot hold a DO or another logical IF",
        LOGICAL_IF_CAN "a logical IF can hold only an executable statement",
        IF_THREE_NUMBERS "an IF with three numbers cannot test a {} value"
            => "An arithmetic IF tests a number and has three statement numbers. A logical IF \
                holds one plain statement; for more, GO TO around them.";
        LOGICAL_VALUE_CANNOT "a LOGICAL value cannot be used in arithmetic",
        DOUBLE_PRECISION_COMPLEX "DOUBLE PRECISION and COMPLEX cannot be mixed; use SNGL",
        VALUE_TYPE_CANNOT "a value of type {} cannot be stored as {}",
        CONSTANT_TYPE_CANNOT "a constant of type {} cannot be stored as {}",
        INTEGER "{} must be INTEGER, and this is {}",
        EXPECTED_LOGICAL_VALUE "expected a LOGICAL value, and this is {}",
        LOGICAL_VALUES_CANNOT "LOGICAL values cannot be compared; use .AND., .OR. and .NOT.",
        COMPLEX_VALUES_CANNOT "COMPLEX values cannot be compared; compare CABS of their difference",
        SUBSCRIPT_INTEGER "a subscript must be INTEGER, and this is {}",
        INTEGER_VARIABLE_BUT "{} must be an INTEGER variable, but it is an array",
        INTEGER_VARIABLE_BUT_2 "{} must be an INTEGER variable, but it is {}",
        ARGUMENT_NOT "{}'s argument {} is {}, not {}"
            => "A value has the wrong type. Names that begin with I to N are INTEGER unless \
                declared; convert with FLOAT, IFIX, SNGL or DBLE.";
        TAKEN_SUIT_ARGUMENT "{} is taken as {}, to suit its argument",
        CONSTANT_CONVERTED "this {} constant is converted to {}",
        CONSTANT_TOO_SMALL "this constant is too small for the machine, and is taken as zero",
        ARRAY_NO_SUBSCRIPT "{} is an array with no subscript; its first element is used"
            => "The compiler has made a guess, and the program runs. Write what you mean, to be \
                sure of it.";
        USED_BUT_NEVER "{} is used but is never given a value",
        NO_ASSIGN_GIVES "no ASSIGN gives {} a statement number"
            => "The variable is used before anything sets it. Most often its name is misspelt, or \
                a DATA or ASSIGN is missing.";
        CANNOT_CALL_ITSELF "{} cannot call itself: FORTRAN IV has no recursion",
        NO_DIMENSION_FUNCTION "{} has no DIMENSION, and a function cannot use itself"
            => "A subprogram cannot call itself. Use a loop, or if the name is an array, give it a \
                DIMENSION.";
        VARIABLE_IF_ARRAY "{} is a variable; if it is an array, it needs a DIMENSION",
        NOT_SUBPROGRAM "{} is not a subprogram",
        NO_ARRAY_ALREADY "{} is no array, and already has another use",
        SUBSCRIPT_BUT_NO "{} has a subscript but no DIMENSION",
        FUNCTION_SUBROUTINE_NOT "{} is a function or subroutine, not a variable",
        NAMELIST_NOT_VARIABLE "{} is a NAMELIST, not a variable",
        ALREADY_ANOTHER_USE "{} already has another use",
        NEITHER_NAMELIST_NOR "{} is neither a NAMELIST nor an array for a format",
        VARIABLE_ARRAY_ELEMENT_CAN "only a variable or an array element can take a value",
        EXPECTED_VARIABLE_ARRAY "expected a variable or an array element",
        FUNCTION_VALUE_CANNOT "{} is this function's value, and cannot be an array"
            => "The name is used as two kinds of thing. Declare each array with DIMENSION before \
                its first use, and give a subprogram a name of its own.";
        TAKES "{} takes {}",
        STATEMENT_FUNCTION_TAKES "the statement function {} takes {} argument(s)"
            => "The call does not have the arguments that the function takes. Match their number \
                and types.";
        APPEARS_TWICE_AMONG "{} appears twice among the arguments",
        APPEARS_TWICE_HEADING "{} appears twice in this heading",
        ALREADY_BEEN_DECLARED "{} has already been declared {}",
        ALREADY_BEEN_GIVEN "{} has already been given dimensions",
        ALREADY_ENTRY_SUBPROGRAM "{} is already an entry to this subprogram",
        ALREADY_COMMON "{} is already in COMMON",
        GIVEN_TWICE "this is given twice",
        STATEMENT_NUMBER_USED "statement number {} is used twice"
            => "This is given twice. Take one out, or rename it.";
        CHANGED_RANGE_DO "{} is changed in the range of the DO that counts with it",
        STEP_DO_CANNOT "the step of a DO cannot be zero",
        ENCLOSING_DO_ALREADY "an enclosing DO already counts with {}",
        DO_LOOPS_NESTED "DO loops may be nested {} deep",
        STEP_POSITIVE "the step must be positive"
            => "A DO counts upward by a positive step, with a variable that nothing in its range \
                may change. Use another variable.";
        STATEMENT "statement {} {}",
        STATEMENT_CANNOT_END "this statement cannot end a DO; use CONTINUE",
        DO_NEVER_ENDS "this DO never ends"
            => "A DO names the last statement of its range, which must follow it and lie within \
                any loop around it. End each loop on a numbered CONTINUE.";
        FORMAT_NEEDS_STATEMENT "a FORMAT needs a statement number",
        STATEMENT_NUMBER_CANNOT "a statement number cannot be zero",
        NO_STATEMENT_NUMBER "there is no statement number {}",
        STATEMENT_NOT_EXECUTABLE "statement {} is not executable",
        STATEMENT_NOT_FORMAT "statement {} is not a FORMAT",
        STATEMENT_NUMBER_FROM "a statement number is from 1 to {}",
        STATEMENT_NUMBER_ARGUMENT "a statement number may be an argument only of a CALL"
            => "A statement number is missing, or is on the wrong kind of statement. GO TO needs \
                an executable one, and READ and WRITE a FORMAT.";
        HEADING_ALTERNATE_RETURN "the heading has {} alternate return(s), each a *",
        SUBROUTINE_ALTERNATE_RETURNS "only a SUBROUTINE may have alternate returns",
        ENTRY_BELONGS_SUBROUTINE "ENTRY belongs in a SUBROUTINE or a FUNCTION",
        ENTRY_CANNOT_STAND "ENTRY cannot stand in the range of a DO",
        BLOCK_DATA_HOLD "BLOCK DATA may hold only declarations and DATA"
            => "This cannot stand in this kind of subprogram, or at this place in it. Move it, or \
                change the heading.";
        MORE_CONSTANTS_VARIABLES "there are more constants than variables",
        LIST_LONGER_CONSTANTS "the list is longer than the constants by {}",
        DATA_GIVES_MORE "DATA gives more values than storage can hold",
        REPEAT_COUNT_ZERO "this repeat count is zero or too large"
            => "DATA needs as many constants as its list has elements. Count both; 10*0.0 is ten.";
        ARGUMENT_DATA_CANNOT "{} is an argument, so DATA cannot give it a value",
        BLANK_COMMON_WHICH "{} is in blank COMMON, which DATA cannot fill",
        ARGUMENT_NO_STORAGE "{} is an argument, so it has no storage here",
        FUNCTION_VALUE_CANNOT_COMMON "{} is this function's value, and cannot be in COMMON"
            => "This variable has no storage of its own to preset or share. Set it with an \
                assignment, or use labelled COMMON and BLOCK DATA.";
        SUBSCRIPT_DATA_CONSTANT "a subscript in DATA must be constant, or counted by an implied DO",
        EXPECTED_CONSTANT "expected a constant",
        INTEGER_CONSTANT "this must be an integer constant"
            => "The compiler needs this value before the program runs. Write a constant.";
        ELEMENT_LIES_OUTSIDE "this element lies outside the array {}",
        SUBSCRIPT_OUTSIDE_ARRAY "subscript {} is outside the array {}",
        LIES_BEFORE_START "this lies before the start of the array",
        NEEDS_SUBSCRIPT_BUT "{} needs {} subscript{}, but has {}",
        WRONG_NUMBER_SUBSCRIPTS "this has the wrong number of subscripts"
            => "The subscripts do not suit the array's DIMENSION. Give one for each dimension, \
                from 1 to its size.";
        OCTAL_CONSTANT_DOES "this octal constant does not fit in a word",
        CONSTANT_TOO_LARGE "this {} constant is too large for the machine",
        NUMBER_TOO_LARGE "this number is too large here",
        NO_LENGTH "there is no {} of this length",
        THESE_LETTERS_NOT "these letters are not in alphabetical order"
            => "The machine has no such value or length. Correct the number, or scale the \
                problem.";
        ARRAY_DIMENSIONS "an array may have {} dimensions",
        MAKES_BLOCK_WORDS "this makes a block of {} words; the most is {}",
        TOO_LARGE_STORAGE "{} is too large: storage holds {} words",
        LAST_DIMENSION_ARGUMENT "only the last dimension of an argument may be *",
        DIMENSION_IF_BOTH "{} may be a dimension only if both it and {} are arguments",
        DIMENSION_LEAST_1 "a dimension must be at least 1",
        SIZE_ARRAY_NOT "the size of this array is not known; use an implied DO"
            => "The array's size is impossible, too large or unknown. Give constant dimensions; \
                only an argument may have others.";
        EQUIVALENCE_NEEDS_LEAST "EQUIVALENCE needs at least two names",
        CONTRADICTS_EARLIER_EQUIVALENCE "this contradicts an earlier EQUIVALENCE or the order of \
            COMMON",
        EQUIVALENCE_CANNOT_JOIN "EQUIVALENCE cannot join two COMMON blocks",
        WOULD_EXTEND_COMMON "this would extend a COMMON block before its beginning"
            => "The EQUIVALENCE asks for a layout that cannot be. Tie each variable to one place, \
                and within COMMON only forward.";
        READ_WRITE_NAMELIST "a READ or WRITE of a NAMELIST has no list of its own"
            => "READ and WRITE take a NAMELIST's variables from its declaration. Leave the list \
                out.";
        FORMAT_BEGIN_LEFT "a format must begin with a left parenthesis",
        NUMBER_TOO_LARGE_FORMAT "this number is too large for a format",
        FORMAT_NO_CLOSING "the format has no closing parenthesis; check the H counts",
        SCALE_FACTOR_NP "only a scale factor, nP, may have a sign",
        COUNT_FORMAT_CANNOT "a count in a format cannot be zero",
        NOT_FORMAT_CODE "'{}' is not a format code here; check the H counts",
        FORMAT_NEST_DEEP "a format may nest {} deep",
        H_COUNT_RUNS "this H count runs past the end of the format",
        NEEDS_WIDTH_FROM "{} needs a width from 1 to {}",
        NEEDS_DECIMAL_PLACES "{} needs its decimal places, as in {}{}.2",
        FOLLOWS_FORMAT_CLOSING "this follows the FORMAT's closing parenthesis; check the H counts"
            => "The FORMAT cannot be read. Check each H count first, since a wrong one swallows \
                what follows; then the widths, as in I5 and F10.2.";
    }
}
