//! What FORTRAN's library has to say while a program runs, on every machine.

simrun_glossary::table! {
    FAULTS, fault;
    Abort {
        BAD_DATA_UNIT "bad data on unit {}: {}",
        COLUMN "'{}' at column {} {}",
        COLUMNS_READ "'{}' in columns {}-{}, read by {}, {}"
            => "A data card does not suit the READ. Put each number in its columns, at the right \
                of its field.";
        NOT_NAMELIST "is not in NAMELIST {}",
        NOT_ELEMENT_ARRAY "is not an element of the array",
        NO_NAME_BEFORE "has no name and = before it",
        VALUE_TOO_MANY "is one value too many for {}"
            => "The NAMELIST data are wrong. Write $NAME A = 1, B(2) = 3 $ from column 2, with \
                names that the list has.";
        READ_FOUND_NO "this READ found no more data cards, which ends the program",
        READ_MET_END "this READ met the end of the file on unit {}"
            => "The program read more than there is. Supply more data, count the cards, or use \
                END= in the READ.";
        LIST_LONGER_RECORD "the list is longer than the record on unit {}",
        RECORD_UNIT_WAS "the record on unit {} was not written by FORTRAN",
        RECORD_UNIT "the record on unit {} {}"
            => "The READ does not match the WRITE that made the record. Use a format in both or in \
                neither, and no longer a list.";
        NO_UNIT_5 "there is no unit {}; 5 reads the data cards, 6 prints, 7 punches",
        UNIT_WHICH_CANNOT "unit {} is {}, which cannot be used so; units 1 to 4 are scratch files"
            => "The unit cannot do this. Read cards from 5, print on 6, punch on 7, and use 1 to 4 \
                for scratch files.";
        FLOATING_POINT_OVERFLOW "floating-point overflow at {}; the largest number is used"
            => "A result was too large for the machine. Scale the calculation, or look for a \
                division by almost zero.";
        NO_SENSE "there is no sense {} {}" => "Use a sense light or a switch that the machine has.";
        GO_TO_NO "this GO TO has no statement for the value {}"
            => "A computed GO TO needs a value from 1 to the number of its statements. Test the \
                value first.";
        ADDRESS_OUTSIDE_PROGRAM "address {:06o} is outside the program; a subscript may be out of \
            range",
        PROGRAM_OVERWRITTEN_NAMELIST "the program has overwritten this NAMELIST"
            => "The program has stored or read outside an array. Check its subscripts against the \
                DIMENSION.";
        CALL_LACKS_ARGUMENT "this call lacks argument {}",
        CALL_ARGUMENTS_NEEDS "this call has {} arguments, and needs {}",
        NAMELIST_TAKES_NO "a NAMELIST takes no items",
        NO_READ_WRITE "no READ or WRITE has been begun"
            => "A library routine was called with the wrong arguments, or out of turn. Check the \
                call.";
        FUNCTION_LIST_READ "a function in the list of a READ or WRITE may not read or write"
            => "One READ or WRITE cannot begin inside another. Call the function first, and print \
                its value.";
        CHARACTER_FORMAT_ARRAY "at character {} of the format in the array, {}"
            => "The format that the program read into an array is wrong. Check that data card.";
    }
    Message {
        STOP "STOP", PAUSE "PAUSE"
            => "The program has come to STOP or PAUSE with this number, or the deck to a pause. If \
                the run is left waiting, its last line says what to type.";
    }
}
