//! Damaged programs get messages inside their cards, and whatever compiles also assembles.

use std::fs;

use fastrand::Rng;
use simrun_map::Severity;

use crate::compile;

const DECKS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/ibm7090");
const TRIALS_PER_DECK: usize = 60;
const CHARACTERS: &[u8] = b"()(),,=*/+-.$' 0199HIXDAE";

fn damage(cards: &mut Vec<String>, random: &mut Rng) {
    let (card, other) = (random.usize(..cards.len()), random.usize(..cards.len()));
    let column = random.usize(..cards[card].len() + 1);
    let character = char::from(CHARACTERS[random.usize(..CHARACTERS.len())]);
    match random.usize(..6) {
        0 => cards.swap(card, other),
        1 => cards.insert(card, cards[other].clone()),
        2 => cards[card].truncate(column),
        3 if column < cards[card].len() => _ = cards[card].remove(column),
        _ => cards[card].insert(column, character),
    }
}

fn programs() -> Vec<Vec<String>> {
    let mut paths = Vec::from_iter(
        fs::read_dir(DECKS)
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    paths.retain(|path| {
        path.to_string_lossy().contains("fortran-") && path.extension().unwrap() == "cards"
    });
    paths.sort();
    let source = |path| {
        let text = fs::read_to_string(path).unwrap().to_uppercase();
        let cards = text
            .lines()
            .take_while(|card| !card.starts_with("$DATA") && !card.starts_with("$IBMAP"));
        cards
            .filter(|card| !card.starts_with('$'))
            .map(String::from)
            .collect()
    };
    paths.into_iter().map(source).collect()
}

#[test]
fn damaged_programs() {
    let mut random = Rng::with_seed(1966);
    let programs = programs();
    assert!(programs.len() >= 20);
    for program in programs
        .iter()
        .flat_map(|program| [program; TRIALS_PER_DECK])
    {
        let mut cards = program.clone();
        for _ in 0..=random.usize(..3) {
            damage(&mut cards, &mut random);
        }
        let compilation = compile(&cards);
        for message in &compilation.messages {
            let place = message.problem.place;
            assert!(
                place.card < cards.len() && (1..=73).contains(&place.column),
                "{message:?}"
            );
        }
        let has_error = compilation
            .messages
            .iter()
            .any(|message| message.severity != Severity::Warning);
        let assembled = compilation
            .assemblies
            .iter()
            .filter(|assembly| assembly.deck.is_some());
        let expected = (!has_error, compilation.assemblies.len());
        let found = (!compilation.assemblies.is_empty(), assembled.count());
        assert_eq!(found, expected, "{cards:#?}\n{:?}", compilation.messages);
    }
}
