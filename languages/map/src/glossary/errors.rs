//! What MAP has to say of a program.

simrun_glossary::table! {
    ERRORS, complaint;
    SourceError {
        READ_NAME_SINCE "{} is read as a name, since it starts before column 7; the operation \
            belongs in column 8",
        OPERATION_CODE_NOT "operation code {} is not in the dictionary",
        NEEDS_VARIABLE_FIELD "{} needs a variable field, starting no later than column 16",
        NO_CONSTANT_STARTS "no constant starts by column 16; zero is used",
        NEEDS_ZERO_USED "{} needs {}{}; zero is used"
            => "A field is missing or out of its columns, or the code is misspelt. The name goes \
                in columns 1 to 6, the operation in 8, and the operands by 16.";
        INSTRUCTION_CANNOT_INDIRECT "this instruction cannot be indirect; the asterisk is left out",
        INSTRUCTION_MOST_THREE "an instruction has at most three subfields: address, tag and \
            decrement",
        DOES_NOT_TAKE "{} does not take {}",
        INSTRUCTION_CAN_INDIRECT "only an instruction can be indirect"
            => "The operation does not take this operand, or an asterisk. Write \
                address,tag,decrement, and leave out what it has no use for.";
        RUNS_7094_PUT "{} runs only on a 7094; put M94 on the $IBMAP card if that is meant"
            => "The instruction is the 7094's. Run with --machine ibm7094 and M94, or use the \
                7090's instructions.";
        DECK_NO_END "the deck has no END card",
        CARD_FOLLOWS_END "this card follows END; data belongs after $DATA, and another program \
            after $IBMAP"
            => "A deck ends with END. Data follow $DATA, and each further deck has its own $IBMAP \
                card.";
        END_NAME_LOCATION "END must name a location in the program",
        ENTRY_LOCATION_PROGRAM "an entry must be a location in the program",
        ALREADY_ENTRY "{} is already an entry"
            => "END and ENTRY name a label of this deck, and each entry once. Check the symbol.";
        CONTROL_SECTION_LIE "a control section must lie in the deck's relocatable text",
        CONTROL_SECTION_ENDS "this control section ends before it begins",
        OVERLAPS_REPEATS_CONTROL "this overlaps or repeats the control section {}",
        NEITHER_LOCATION_COUNTER "{} is neither a location counter nor a qualifier"
            => "CONTRL needs two labels of this deck in order, a location counter or a qualifier, \
                and sections may not overlap.";
        PROGRAM_RUNS_PAST "the program runs past the 32,768 words of storage here",
        FAR_MORE_WORDS "far more words are generated than storage holds",
        BLOCK_RUNS_PAST "this block runs past the 32,768 words of storage"
            => "The program does not fit in 32,768 words. Check the counts of BSS and DUP, and \
                each ORG.";
        DOES_NOT_FIT "{} does not fit in {} bits and loses its left end",
        OUT_RANGE_WORD "{} is out of range for a word",
        FIELDS_COME_MORE "the fields come to more than 36 bits",
        BOOLEAN_CONSTANT_MOST "a Boolean constant has at most six octal digits"
            => "The value has more bits than its place. Make it smaller, or the field wider.";
        FIELD_UNDER_15 "a field under 15 bits wide, or in two words, must be absolute",
        RELOCATABLE_VALUE_MULTIPLIED "a relocatable value is multiplied by too much",
        OCTAL_OPERAND_ABSOLUTE "an octal operand must be absolute",
        LENGTH_BLOCK_ABSOLUTE "the length of a block must be absolute",
        VALUES_COMPARED_ALL "the values compared must be all absolute or all relocatable",
        TWO_RELOCATABLE_VALUES "two relocatable values cannot be multiplied",
        RELOCATABLE_UNDEFINED_VALUE "a relocatable or undefined value cannot be in a division",
        BOOLEAN_EXPRESSION_CANNOT "a Boolean expression cannot hold a relocatable or undefined \
            symbol"
            => "The loader moves addresses, so they cannot be used as plain numbers here. Use a \
                constant, or the difference of two labels.";
        CANNOT_STAND_DECIMAL "`{}` cannot stand here in a decimal number",
        NOT_DECIMAL_NUMBER "{} is not a decimal number",
        H_LITERAL_EXACTLY "an =H literal has exactly six characters, blanks included",
        CONSTANT_MISSING_AFTER "a constant is missing after the equals sign",
        BCI_NEEDS_COUNT "BCI needs a count of words, a comma and then the text",
        VFD_FIELD_COUNT "a VFD field is a count of bits, a slash and a value"
            => "The constant is malformed. Write as in DEC 1.5, =5, =HABCDEF, BCI 1,ABCDEF or VFD \
                6/1,30/X.";
        CHECK_SUM_BINARY "the check sum of this binary card is wrong",
        BINARY_CARD_OUT "this binary card is out of sequence, or the one before it is missing",
        BINARY_CARDS_AFTER "the binary cards after $TEXT are not a whole text; is the last one \
            missing?",
        BINARY_CARDS_AFTER_CDICT "the binary cards after $CDICT are not the whole dictionary of \
            this text",
        OBJECT_DECK_SHOULD "the object deck should go on with {} here"
            => "The object deck is damaged or out of order. Assemble it again, and keep all its \
                cards together.";
        VALUE_NEEDED_BEFORE "this value is needed before locations are known, so `*` cannot be \
            used",
        VALUE_USED_THOUGH "the value of {} is used, though IBM's assembler takes 1 here unless \
            SET defined it",
        COUNT_KNOWN_BEFORE "the count {} must be known before this card; define it above with SET",
        COUNT_BUT_FROM "the count is {} but must be from 0 to {}",
        BUT_NOT_DEFINED "{}, but {} is not defined in this deck",
        ORIGIN_LOCATION_STORAGE "an origin must be a location in storage",
        DEFINITION_CIRCULAR_VALUE "the definition is circular: this value is needed to work \
            itself out",
        LENGTH_BLOCK_CANNOT "the length of a block cannot be negative"
            => "The assembler needs this value as it reads the card. Define it above, from \
                constants, with SET or EQU.";
        CONDITION_NEEDS_EQUAL "a condition needs = (equal), =+ (greater) or =- (less) here",
        OR_AND_CAN "only ,OR or ,AND can follow a condition",
        TEXT_COMPARED_TEXT "text is compared with text between slashes",
        IFT_IFF_FOLLOW "IFT or IFF must follow a condition that ends in OR or AND"
            => "The condition is malformed. Write IFT A=B, with =+ for greater and =- for less, \
                and ,OR or ,AND before a further IFT.";
        DUP_NEEDS_COUNT "DUP needs a count of cards, a comma and a count of times",
        FEWER_CARDS_FOLLOW "fewer than {} cards follow this DUP"
            => "Write DUP m,n, and follow it with m cards.";
        CALL_NEEDS_NAME "CALL needs the name of a routine",
        PARENTHESIS_NEVER_CLOSED "this parenthesis is never closed",
        SAVE_TAKES_INDEX "SAVE takes index registers from 1 to 7, and the letters I, D and E",
        RETURN_NEEDS_NAME "RETURN needs the name of a SAVE",
        LINK_DIRECTORY_BEEN "the link directory has been placed already"
            => "The linkage is malformed. Write CALL NAME(A,B), NAME SAVE 1,2 and RETURN NAME, \
                with one LDIR at most.";
        MACRO_ENDS "the macro that ends here is {}",
        MACRO_NO_ENDM "this MACRO has no ENDM",
        TAKES_ARGUMENTS_PUT "{} takes only {} arguments; put a list in parentheses",
        ENDM_NO_MACRO "ENDM has no MACRO to end",
        IRP_MACRO_NAME "IRP must be in a macro and name one of its parameters"
            => "The macro's cards do not pair off, or its call has too many arguments. Each MACRO \
                has one ENDM, and IRP lies between them.";
        QUALIFIERS_NESTED_MORE "qualifiers are nested more than {} deep",
        ENDQ_NO_QUAL "ENDQ has no QUAL to end",
        QUALIFIER_ENDED "the qualifier to be ended here is {}",
        QUAL_NO_ENDQ "QUAL {} has no ENDQ",
        NOT_DEFINED_UNDER "{} is not defined under those qualifiers"
            => "Each QUAL needs an ENDQ of the same name, and a symbol inside is reached as \
                q$name.";
        FILE_NAME_1 "a file's name has 1 to 18 characters, and a comma follows it"
            => "Write name FILE ,unit,options.";
        ETC_NO_VARIABLE "ETC has no variable field to continue"
            => "ETC continues the operands of the card before it. Move it there, or take it out.";
        NOT_PROVIDED "{} is not provided"
            => "This pseudo-operation changes nothing here. Take it out.";
        ON_OFF_BLANK "this must be ON, OFF or blank",
        BEGIN_NEEDS_LOCATION "BEGIN needs a location counter, a comma and its origin",
        LOCATION_COUNTER_ALREADY "this location counter already has its beginning"
            => "The operands are not those of this pseudo-operation. Write as the message says, \
                and give a counter only one BEGIN.";
        TOO_MANY_NAMES "too many names are left undefined"
            => "Very many symbols are undefined. Look for a missing part of the deck, or labels \
                out of their columns.";
        NOTHING_STANDS_BEFORE "nothing stands before `/` to be divided",
        DIVISION_ZERO_LEAVES "division by zero leaves the dividend",
        COMPLEMENTS_WHAT_FOLLOWS "`/` complements what follows it; write A*/B for A and not B"
            => "The expression misuses `/`. It divides in arithmetic, and in a Boolean expression \
                complements what follows.";
    }
}
