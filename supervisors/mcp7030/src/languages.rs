//! The control cards that MCP needs around a plain source, and a whole deck's place for data.

use simrun_supervisor::{DataPlace, Language, Source};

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

/// In the last job: after FORTRAN's card for data, or after the assembler's last card.
pub fn data_place(deck: &[String]) -> DataPlace {
    let statement = |card: &String, class| {
        card.strip_prefix(class)
            .map(|text: &str| text.replace(' ', ""))
    };
    let defines =
        |card: &String, words| statement(card, "B ").is_some_and(|text| text.starts_with(words));
    let job = deck
        .iter()
        .rposition(|card| defines(card, "JOB,"))
        .unwrap_or(0);
    let is_fortran = deck[job..]
        .iter()
        .any(|card| defines(card, "TYPE,") && card.contains("FORTRAN"));
    let precedes_data = |card: &String| match is_fortran {
        true => statement(card, "T ").is_some_and(|text| text.starts_with("SUBTYPE,DATA")),
        false => ends_assembly(card),
    };
    let is_command = |card: &String| defines(card, "COMD,");
    match deck[job..].iter().position(precedes_data) {
        Some(count) => DataPlace::from(deck, job + count + 1, is_command),
        None => {
            let end = DataPlace::from(deck, job, is_command).cards.end;
            DataPlace::new_at(end, is_fortran.then_some("T        SUBTYPE,DATA"))
        }
    }
}

fn ends_assembly(card: &str) -> bool {
    const BEFORE_STATEMENT: usize = 9;
    let statements = String::from_iter(card.chars().skip(BEFORE_STATEMENT));
    let mut operations =
        (statements.split(';')).filter_map(|text| text.trim().split([',', '\'', ' ']).next());
    operations.any(|operation| matches!(operation, "END" | "MEND"))
}
