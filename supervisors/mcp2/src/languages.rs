//! The control cards that MCP II needs around a plain source, and a whole deck's place for data.

use simrun_supervisor::{DataPlace, Language, Source};

use crate::image::END_OF_FILE;

pub const ALL: &[Language] = &[Language {
    name: "asop",
    extensions: &["asop"],
    // The label, the operation, three addresses and the remarks.
    tab_stops: &[7, 13, 21, 33, 45, 57],
    wrap: asop,
}];

/// The HEAD card has the program's name in columns 7 to 11.
const BEFORE_NAME: usize = 6;
const NAME_LENGTH: usize = 5;

/// Assembles the program, adds it to the library, and calls it out.
fn asop(source: &Source) -> Vec<String> {
    let head = source.cards.first().map_or("", String::as_str);
    let name: String = head.chars().skip(BEFORE_NAME).take(NAME_LENGTH).collect();
    let call = format!("≥≥≥PADD{}", name.trim_end());
    let after = &["≥≥≥ EOF"][..usize::from(!source.data.is_empty())];
    source.between(
        &["≥≥≥ASOPC1"],
        &["≥≥≥PADRB", "≥≥≥LPAT001000U", &call],
        after,
    )
}

/// After the last call of a program from the library.
pub fn data_place(deck: &[String]) -> DataPlace {
    let call = deck.iter().rposition(|card| card.starts_with("≥≥≥PADD"));
    let start = call.map_or(deck.len(), |call| call + 1);
    let place = DataPlace::from(deck, start, |card| card.starts_with("≥≥≥"));
    let is_closed = deck
        .get(place.cards.end)
        .is_some_and(|card| card.starts_with(END_OF_FILE));
    DataPlace {
        closing: (!is_closed).then_some(END_OF_FILE),
        ..place
    }
}
