//! The control cards that MCP needs around a plain source.

use simrun_supervisor::{Language, Source};

/// A name runs to column 9.
const TAB_STOPS: &[usize] = &[10, 16];

pub const ALL: &[Language] = &[
    Language {
        name: "strap",
        extensions: &["strap"],
        tab_stops: TAB_STOPS,
        wrap: |source| compile_and_go("STRAP", source),
    },
    Language {
        name: "smac",
        extensions: &["smac"],
        tab_stops: TAB_STOPS,
        wrap: |source| compile_and_go("SMAC", source),
    },
    Language::fortran(fortran),
];

fn compile_and_go(chain: &str, source: &Source) -> Vec<String> {
    let job = format!("B        JOB,{}", source.name);
    let kind = format!("B        TYPE,COMPILGO,{chain},NOPUNCH");
    source.between(&[&job, &kind], &[], &[])
}

/// The compiler takes any number of subprograms under one SUBTYPE card.
fn fortran(source: &Source) -> Vec<String> {
    let job = format!("B        JOB,{}", source.name);
    let before = [
        &job,
        "B        TYPE,COMPILGO,FORTRAN,NOPUNCH",
        "T        SUBTYPE,FORTRAN",
    ];
    source.between(&before, &["T        SUBTYPE,DATA"], &[])
}
