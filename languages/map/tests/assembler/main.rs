//! The assembler, through its public interface. Where a test says so, its words are those that
//! IBM's own IBMAP (IBJOB version 5) lists for the same cards.

mod decks;
mod errors;
mod macros;
mod mutation;
mod round_trip;
mod words;

use simrun_language::pages::Pages;
use simrun_map::object::ObjectDeck;
use simrun_map::{Assembly, Options};

/// Lays out statements written as `NAME OPERATION VARIABLE`, with single blanks and with `|`
/// between them, and adds `END`.
fn cards(program: &str) -> Vec<String> {
    let card = |statement: &str| {
        let mut fields = statement.splitn(3, ' ');
        let [name, operation, variable] = [(); 3].map(|()| fields.next().unwrap_or(""));
        format!("{name:<6} {operation:<7} {variable}")
    };
    program.split('|').chain([" END"]).map(card).collect()
}

fn assemble_cards(cards: &[String]) -> (Assembly, Vec<String>) {
    let options = Options {
        deck_name: "TEST".to_owned(),
        list: true,
        cross_reference: true,
        ..Options::default()
    };
    let mut pages = Pages::default();
    (
        simrun_map::assemble(cards, &options, &mut pages),
        pages.into_lines(),
    )
}

fn assemble(program: &str) -> Assembly {
    assemble_cards(&cards(program)).0
}

#[track_caller]
fn deck(program: &str) -> ObjectDeck {
    let assembly = assemble(program);
    assert_eq!(assembly.messages, []);
    assembly.deck.unwrap()
}

/// The words in octal, in the order assembled.
#[track_caller]
fn words(program: &str) -> String {
    let words: Vec<_> = deck(program)
        .text
        .iter()
        .map(|text| text.word.to_string())
        .collect();
    words.join(" ")
}

#[track_caller]
fn addresses(program: &str) -> Vec<u16> {
    deck(program)
        .text
        .iter()
        .map(|text| text.word.address())
        .collect()
}
