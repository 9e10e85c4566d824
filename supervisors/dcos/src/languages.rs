//! The control cards that DCOS needs around a plain source, and a whole deck's place for data.

use simrun_supervisor::{DataPlace, Language, Source};

use crate::glossary::card;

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

/// After the file mark that follows the last of IBJOB's decks.
pub fn data_place(deck: &[String]) -> DataPlace {
    let is_among =
        |card: &String, names: &[&str]| names.contains(&card.split(' ').next().unwrap_or_default());
    let is_mark = |card: &String| is_among(card, &[card!(DATA), card!(EOF)]);
    let ends_input = |card: &String| {
        is_mark(card)
            || is_among(
                card,
                &[card!(IBSYS), card!(STOP), card!(EXECUTE), card!(JOB)],
            )
    };
    let is_deck = |card: &String| is_among(card, &[card!(IBFTC), card!(IBMAP), card!(IBLDR)]);
    let last_deck = deck.iter().rposition(is_deck).unwrap_or(deck.len());
    let end = DataPlace::from(deck, last_deck, ends_input).cards.end;
    match deck.get(end).is_some_and(is_mark) {
        true => DataPlace::from(deck, end + 1, ends_input),
        false => DataPlace::new_at(end, Some(card!(DATA))),
    }
}
