//! The instruction table in docs/b500-processor.md is written from the machine's own.

use std::fs;

use simrun_b500::instruction::{Definition, INSTRUCTIONS, MVariant, NVariant};

const MANUAL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/b500-processor.md");
const HEADER: &str = "| Mnemonic | Op | M | N | Effect | Code |\n|---|---|---|---|---|---|\n";

fn row(definition: &Definition) -> String {
    let m = match definition.m {
        MVariant::Is(glyphs) => glyphs
            .chars()
            .map(|glyph| format!("`{glyph}`"))
            .collect::<Vec<_>>()
            .join(", "),
        MVariant::Any => String::new(),
        MVariant::Length => "length".to_owned(),
        MVariant::Words(zone) => ["words", "words, A bit", "words, B bit", "words, both bits"]
            [usize::from(zone >> 4)]
        .to_owned(),
        MVariant::Spacing => "spacing".to_owned(),
    };
    let n = match definition.n {
        NVariant::Unused => String::new(),
        NVariant::Unit(last) => format!("1 to {last}"),
        other => format!("{other:?}").to_lowercase(),
    };
    let Definition {
        mnemonic,
        code,
        effect,
        evidence,
        ..
    } = definition;
    let evidence = format!("{evidence:?}").to_lowercase();
    format!("| {mnemonic} | `{code}` | {m} | {n} | {effect} | {evidence} |\n")
}

#[test]
fn the_table_in_the_manual_is_current() {
    let manual = fs::read_to_string(MANUAL).unwrap().replace("\r\n", "\n");
    let (before, rest) = manual.split_once(HEADER).unwrap();
    let after = &rest[rest.find("\n#").unwrap()..];
    let table: String = INSTRUCTIONS.iter().map(row).collect();
    let current = format!("{before}{HEADER}{table}{after}");
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(MANUAL, &current).unwrap();
    } else {
        assert!(
            manual == current,
            "run INSTA_UPDATE=always cargo test -p simrun-b500 --test manual"
        );
    }
}
