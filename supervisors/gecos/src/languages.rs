//! The control cards that GECOS needs around a plain source.

use simrun_supervisor::{Language, Source};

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
