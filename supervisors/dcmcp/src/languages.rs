//! The control cards that DCMCP needs around a plain source.

use simrun_supervisor::{Language, Source};

pub const ALL: &[Language] = &[
    Language::fortran(fortran),
    Language {
        name: "algol",
        extensions: &["alg"],
        tab_stops: Language::USUAL_TAB_STOPS,
        wrap: algol,
    },
];

/// The data are for the file that the program calls CARD.
fn algol(source: &Source) -> Vec<String> {
    let compile = format!("?COMPILE {}/RUN WITH ALGOL", source.name);
    let before_data = &["?DATA CARD"][..usize::from(!source.data.is_empty())];
    source.between(&[&compile, "?DATA CARD"], before_data, &["?END"])
}

/// The keypunch has no apostrophe, so a quotation mark takes its place or, in a source that has
/// both, the `@` that shares its punch.
fn fortran(source: &Source) -> Vec<String> {
    let compile = format!("?COMPILE {}/RUN WITH FORTRAN", source.name);
    let deck = source.between(&[&compile, "?DATA CARD"], &["?DATA FILE5"], &["?END"]);
    let is_quoted = |card: &String| !card.starts_with(['C', 'c', '*']) && card.contains('"');
    let mark = if source.cards.iter().any(is_quoted) {
        "@"
    } else {
        "\""
    };
    deck.iter().map(|card| card.replace('\'', mark)).collect()
}
