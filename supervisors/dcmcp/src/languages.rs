//! The control cards that DCMCP needs around a plain source, and a whole deck's place for data.

use simrun_supervisor::{DataPlace, Language, Source};

use crate::glossary::card;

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

/// The last deck after the last job's source. A new one has the name that [`ALL`] would give it.
pub fn data_place(deck: &[String]) -> DataPlace {
    let is_control = |card: &String| card.starts_with('?');
    let says = |card: &String, wanted: &[&str]| {
        let statements = card.strip_prefix('?').unwrap_or_default().split(';');
        let mut verbs = statements.filter_map(|text| text.trim_start().split([' ', '.']).next());
        verbs.any(|verb| wanted.contains(&verb))
    };
    let (compile, execute) = (
        [card!(COMPILE), "C"],
        [card!(EXECUTE), "EX", card!(RUN), "R"],
    );
    let starts_job = |card: &String| says(card, &compile) || says(card, &execute);
    let job = deck.iter().rposition(starts_job).unwrap_or(0);
    let sources = deck.get(job).is_some_and(|card| says(card, &compile));
    let headers = (job..deck.len()).filter(|&place| says(&deck[place], &[card!(DATA)]));
    if let Some(header) = headers.skip(sources.into()).last() {
        return DataPlace::from(deck, header + 1, is_control);
    }
    let end = DataPlace::from(deck, job, |card| says(card, &[card!(END)]))
        .cards
        .end;
    let is_fortran = deck
        .iter()
        .any(|card| is_control(card) && card.contains("FORTRAN"));
    DataPlace::new_at(
        end,
        Some(if is_fortran {
            "?DATA FILE5"
        } else {
            "?DATA CARD"
        }),
    )
}
