//! What the code of the standard macros and of a generated sort types as it runs.

simrun_glossary::table! {
    MESSAGES, message;
    Message {
        DISPLAY "DISP {}," => "The next line is this program's own message, from its DISP.";
        ACCEPT "AX: {}"
            => "This program waits for the operator's reply. Type ≥≥≥AXCE, its name in five \
            columns, \
                and the text.";
        SORTED "RECORDS SORTED" => "A generated sort has ended normally, with so many records.";
        FULL "SORT WORK AREA FULL"
            => "The sort has run out of disk or tape. Give it a larger work area.";
        UNREADABLE "UNREADABLE RECORD" => "The sort could not read a record. Use a sound reel.";
    }
}
