//! The control cards that GECOS needs around a plain source, and a whole deck's place for data.

use simrun_supervisor::{DataPlace, Language, Source};

use crate::glossary::card;

pub const ALL: &[Language] = &[
    Language::fortran(fortran),
    Language {
        name: "gmap",
        extensions: &["gmap"],
        tab_stops: Language::USUAL_TAB_STOPS,
        wrap: gmap,
    },
];

fn gmap(source: &Source) -> Vec<String> {
    let ident = format!("$      IDENT   1,{}", source.name);
    let before = ["$      SNUMB   1", &ident, "$      GMAP    NDECK"];
    source.between(&before, &["$      EXECUTE"], &["$      ENDJOB"])
}

/// The compiler takes any number of subprograms under one card. The limits are generous, as a
/// plain source has no way to raise them.
fn fortran(source: &Source) -> Vec<String> {
    let ident = format!("$      IDENT   1,{}", source.name);
    let before = [
        "$      SNUMB   1",
        &ident,
        "$      OPTION  FORTRAN",
        "$      FORTRAN NDECK",
    ];
    let execute = ["$      EXECUTE", "$      LIMITS  100,64K,,50000"];
    source.between(&before, &execute, &["$      ENDJOB"])
}

/// After the control cards of the last execution.
pub fn data_place(deck: &[String]) -> DataPlace {
    let is_control = |card: &String| card.starts_with("$ ") || card.starts_with(card!(EOF));
    let is_named =
        |card: &String, name| is_control(card) && card[1..].split_whitespace().next() == Some(name);
    let execute = deck.iter().rposition(|card| is_named(card, card!(EXECUTE)));
    let ends_controls = |card: &String| !is_control(card) || is_named(card, card!(ENDJOB));
    let controls = DataPlace::from(deck, execute.unwrap_or(deck.len()), ends_controls);
    DataPlace::from(deck, controls.cards.end, is_control)
}
