//! The control cards that DCMCP needs around a plain source.

use simrun_supervisor::{Language, Source};

pub const ALL: &[Language] = &[Language {
    name: "algol",
    extensions: &["alg"],
    wrap: algol,
}];

/// The data are for the file that the program calls CARD.
fn algol(source: &Source) -> Vec<String> {
    let compile = format!("?COMPILE {}/RUN WITH ALGOL", source.name);
    let before_data = &["?DATA CARD"][..usize::from(!source.data.is_empty())];
    source.between(&[&compile, "?DATA CARD"], before_data, &["?END"])
}
