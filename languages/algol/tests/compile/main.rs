//! What the compiler says about programs. The decks `tests/b5500/algol-*.cards` at the top of the
//! workspace test what the programs then do.

mod damage;
mod errors;
mod limits;
mod listing;
mod merge;

use simrun_algol::{Compilation, Heading};
use simrun_b5500::character::{BLANK, decode, encode};

fn cards(text: &str) -> Vec<[u8; 80]> {
    let card = |line: &str| {
        let codes = encode(line);
        std::array::from_fn(|column| codes.get(column).copied().unwrap_or(BLANK))
    };
    text.lines().map(card).collect()
}

fn compile_cards(cards: &[[u8; 80]]) -> Compilation {
    let date_and_time = "SUNDAY, 05/25/86,  10:07 AM.".to_owned();
    simrun_algol::compile(cards, &Heading { date_and_time })
}

fn compile(text: &str) -> Compilation {
    compile_cards(&cards(text))
}

/// Compiles `text` punched solid, 72 columns to a card.
fn compile_packed(text: &str) -> Compilation {
    let characters: Vec<char> = text.chars().collect();
    let lines: Vec<String> = characters.chunks(72).map(String::from_iter).collect();
    compile(&lines.join("\n"))
}

fn error_numbers(compilation: &Compilation) -> Vec<u16> {
    let number = |message: &str| {
        message[message.len() - "000)".len()..][..3]
            .parse()
            .unwrap()
    };
    compilation
        .errors
        .iter()
        .map(|error| number(&error.message))
        .collect()
}

/// The listing, with the blank lines that its spacing makes.
fn printed(compilation: &Compilation) -> String {
    let lines = compilation.listing.iter();
    lines
        .map(|line| decode(&line.text) + &"\n".repeat(line.spacing.into()))
        .collect()
}
