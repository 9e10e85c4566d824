//! What the operator types on the 1014, or does by hand. Job numbers are octal.

simrun_glossary::table! {
    VERBS, verb;
    Verb {
        LOCATE "LOCATE" => "LOCATE 3 says which stage job 3 is in.";
        DO "DO" => "DO 3 gives job 3 the highest priority.";
        DELETE "DELETE"
            => "DELETE 3 deletes job 3. On the 7090 it is terminated, and its listing is kept.";
        KEY "KEY", START "START"
            => "KEY 50, or START, resumes the 7090 after a pause or a halt. KEY 10 ends its job as \
                a possible loop.";
        SWITCH "SWITCH"
            => "SWITCH 1 ON (or OFF) sets a sense switch of the 7090. After 7040 SWITCH 2 ON, \
                halts wait for the operator.";
        KEYS "KEYS" => "KEYS 100017 sets the 7090's entry keys, in octal.";
        BLANK "BLANK" => "BLANK R365 puts a blank reel of that name on the shelf.";
        REPEAT "REPEAT", DISCONTINUE "DISCONTINUE"
            => "REPEAT PRINTER 1 (or PUNCH) gives the present job's output again, and DISCONTINUE \
                cuts it short.";
    }
}
