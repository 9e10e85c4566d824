//! The control cards that DCOS needs around a plain source.

use simrun_supervisor::{Language, Source};

pub const ALL: &[Language] = &[
    Language::fortran(|source| ibjob("$IBFTC", source)),
    Language {
        name: "map",
        extensions: &["map"],
        tab_stops: Language::USUAL_TAB_STOPS,
        wrap: |source| ibjob("$IBMAP", source),
    },
];

fn ibjob(translator: &str, source: &Source) -> Vec<String> {
    let job = format!("{:30}{}", "$JOB", source.name);
    // A deck may not share its name with an entry, and the source's own name often would.
    let deck = format!("{translator} DECK.1  NODECK");
    let before = [&job, "$EXECUTE       IBJOB", "$IBJOB         GO", &deck];
    source.between(&before, &["$DATA"], &["$EOF"])
}
