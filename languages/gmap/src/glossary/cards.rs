//! The control cards that only GELOAD reads.

simrun_glossary::table! {
    CARDS, card;
    ControlCard {
        ENTRY "ENTRY" => "Names the SYMDEF at which the program starts.";
        USE "USE" => "Has the loader fetch a routine, or make a labelled common as name/size/.";
        DUMP "DUMP" => "Begins the loader's DEBUG cards, which are not provided. Use MME GESNAP.";
        EQUATE "EQUATE" => "Gives an address more names, as OLD/NEW/.";
        LIBRARY "LIBRARY", NOLIB "NOLIB"
            => "Names files for the loader to search before the system's library, or not to \
                search.";
        LINK "LINK" => "Begins an overlay: its name, and the link that it replaces.";
        LOWLOAD "LOWLOAD", RELCOM "RELCOM"
            => "Has the loader work upward, above n words for blank common; or raises blank \
                common.";
    }
}
