//! The front end, the format editor and the library, with the 7090 as their machine. Programs that
//! run are among the snapshot tests.

mod damage;
mod editing;
mod errors;
mod library;

use simrun_fortran7090::Compilation;
use simrun_language::pages::Pages;
use simrun_map::{Options, Severity};

fn compile(cards: &[String]) -> Compilation {
    let options = Options {
        deck_name: "TEST".to_owned(),
        ..Options::default()
    };
    simrun_fortran7090::compile(cards, &options, &mut Pages::default())
}

/// A statement on as many cards as it needs. Digits before a bar are its number.
fn punch(statement: &str) -> Vec<String> {
    let (label, text) = statement.split_once('|').unwrap_or(("", statement));
    let pieces = text.as_bytes().chunks(66).map(String::from_utf8_lossy);
    let card = |(index, piece)| match index {
        0 => format!("{label:>5} {piece}"),
        _ => format!("     1{piece}"),
    };
    pieces.enumerate().map(card).collect()
}

/// Each as `card:column message`, with cards counted from 1.
fn messages(cards: &[String], severity: Severity) -> Vec<String> {
    let messages = compile(cards).messages.into_iter();
    let problems = messages
        .filter(|message| message.severity == severity)
        .map(|message| message.problem);
    problems
        .map(|problem| {
            format!(
                "{}:{} {}",
                problem.place.card + 1,
                problem.place.column,
                problem.message
            )
        })
        .collect()
}
