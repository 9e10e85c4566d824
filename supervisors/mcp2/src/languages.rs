//! The control cards that MCP II needs around a plain source.

use simrun_supervisor::{Language, Source};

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
