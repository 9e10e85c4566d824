//! What every assembler has to say of expressions, symbols and macros.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        PARENTHESES_NESTED_TOO "parentheses are nested too deeply",
        PARENTHESIS_NEVER_CLOSED "this parenthesis is never closed"
            => "The parentheses of this expression do not pair off, or nest too deeply. Count \
                them, and name a part with EQU.";
        CANNOT_STAND_EXPRESSION "`{}` cannot stand here in an expression",
        NUMBER_SYMBOL_MISSING "a number or a symbol is missing here"
            => "The expression is cut short or holds a stray character. A blank ends the operands, \
                so leave none inside them.";
        MACRO_GENERATES_FIELD "this macro generates a field of over {} characters",
        MACROS_REPETITIONS_GENERATE "macros and repetitions generate far more statements than \
            storage holds",
        MACROS_NESTED_MORE "macros are nested more than {} deep; does one call itself without end?"
            => "A macro or a repetition does not end. Check that a macro which calls itself has a \
                condition that stops it.";
        SOURCE_TOO_LONG "a source may have at most {} cards"
            => "The source is far longer than storage could hold the program of. Look for a \
                missing END card, or translate it in parts.";
        ALREADY_DEFINED "{} is already defined"
            => "Two cards have this label. Rename one; in a macro, use a created symbol.";
        CANNOT_PART_SYMBOL "`{}` cannot be part of a symbol",
        SYMBOL_MISSING "a symbol is missing here",
        SYMBOL_MORE_SIX "the symbol {} has more than six characters",
        ALL_DIGITS_CANNOT "{} is all digits, so it cannot be a symbol"
            => "A symbol has one to six letters, digits and periods, and not only digits. Rename \
                it, and check that the fields are in their columns.";
        NOT_DIGIT "`{}` is not {} digit", DOES_NOT_FIT "{} does not fit in a word"
            => "The number has a digit that its base lacks, or is too large for a word. Octal has \
                no 8 or 9.";
    }
}
