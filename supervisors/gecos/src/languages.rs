//! The control cards that GECOS needs around a plain source.

use simrun_supervisor::{Language, Source};

pub const ALL: &[Language] = &[Language {
    name: "gmap",
    extensions: &["gmap"],
    wrap: gmap,
}];

fn gmap(source: &Source) -> Vec<String> {
    let ident = format!("$      IDENT   1,{}", source.name);
    let before = ["$      SNUMB   1", &ident, "$      GMAP    NDECK"];
    source.between(&before, &["$      EXECUTE"], &["$      ENDJOB"])
}
