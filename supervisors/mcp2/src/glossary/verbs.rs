//! What the operator does by hand. Any call can be typed too.

simrun_glossary::table! {
    VERBS, verb;
    Verb {
        CONTINUE "CONTINUE", START "START" => "Goes on after a halt.";
        CLEAR "CLEAR"
            => "Presses CLEAR and CONTINUE, which ends the function, the serial program or the \
                whole mix.";
        MOUNT "MOUNT" => "MOUNT name ON n puts a reel on unit n; a new name is a blank reel.";
        FEED_PUNCHED_CARDS "FEED PUNCHED CARDS"
            => "Carries the cards just punched to the reader, when a function asks for them.";
        TERMINAL "TERMINAL"
            => "TERMINAL n IN, or TERMINAL n OUT, makes a terminal ready; see SDCM.";
    }
}
