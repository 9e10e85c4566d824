//! What IBJOB and its loader have to say of a job's decks.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        UNDEFINED_DECK_USES "{} is undefined: deck {} uses it, and it is the name of a deck but \
            of no entry",
        UNDEFINED_DECK_USES_NO "{} is undefined: deck {} uses it, and it is no entry of another \
            deck or of the library",
        DECK_USES_FILE "deck {} uses the file {}, which has no $FILE card"
            => "The loader cannot find this name. Check its spelling; another deck must have it as \
                an ENTRY, and a file needs FILE or $FILE.";
        DEFINED_BOTH_DECK "{} is defined in both deck {} and deck {}"
            => "Two decks have an entry of this name. Rename one, or choose with $USE or $OMIT.";
        PROGRAM_DOES_NOT "the program does not fit in storage: it needs {} words, {} of them \
            blank common, and {} are free",
        DECK_WORD_ABSOLUTE "deck {} has a word at absolute location {}, which belongs to the \
            system; ORG must be {} or more"
            => "The program does not fit between the system and the top of core. Make its arrays \
                smaller, and leave ORG out.";
        NOT_UNIT_DCOS "{} is not a unit that DCOS simulates",
        NOT_OPTION_FILE "{} is not an option of a file",
        FILE_NEEDS_NAME "$FILE needs a name of up to 18 characters between apostrophes, a comma \
            and the unit"
            => "The file's definition is wrong. Write $FILE 'name',unit,options, with a unit such \
                as A(1) or UT1.";
        NAME_DECK_NAME "this must be a name, or a deck's name with a name in parentheses",
        NEEDS_VARIABLE_FIELD "{} needs a variable field",
        NOT_NAME_ANY "{} is not a name in any deck that this card speaks of",
        NEITHER_ENTRY_NOR "{} is neither an entry nor a deck",
        NAME_TAKES_OLD "$NAME takes OLD=NEW or DECK(OLD)=NEW, with names of up to six characters",
        SIZE_TAKES_WORDS "$SIZE takes //= and the words of blank common, at most 32767"
            => "The loader cannot use this card. Its operands begin in column 16, and name entries \
                or decks of this job.";
        CARD_NO_DECK "this card is in no deck; a program follows $IBFTC or $IBMAP, and data \
            follows $DATA",
        IBJOB_CARD_COME "a $IBJOB card must come before the first deck",
        SOURCE_DECK_CANNOT "a source deck cannot follow NOSOURCE or $IBREL",
        NO_PROGRAM_FOLLOWS "no program follows this card",
        IBJOB_WAS_GIVEN "IBJOB was given no deck; $IBJOB and then $IBFTC, $IBMAP or $IBLDR are \
            needed",
        NO_MAIN_PROGRAM "there is no main program to run; NOGO on the $IBJOB card only compiles"
            => "The job's cards are out of order, or one is missing. After $IBJOB comes $IBFTC or \
                $IBMAP with each deck, and then $DATA.";
        DECK_NAME_MOST "a deck's name has at most six characters, and its options start in column \
            16",
        NOT_OPTION "{} is not an option of {}"
            => "A deck's name goes in columns 8 to 13, and options from column 16. docs/map.md \
                lists them.";
        OVERLAYS_NOT_PROVIDED "overlays are not provided; all the links are loaded together",
        NOT_PROVIDED_DECK "{} is not provided; the deck is assembled without it"
            => "This is not provided, and the job goes on without it. Take it out.";
    }
}
