//! Damaged programs must give errors or a sound code file, never a panic.

use fastrand::Rng;
use simrun_b5500::object::CodeFile;

use crate::{cards, compile_cards};

const PROGRAMS: [&str; 7] = [
    include_str!("../../../../tests/b5500/algol-blocks-and-jumps.cards"),
    include_str!("../../../../tests/b5500/algol-call-by-name.cards"),
    include_str!("../../../../tests/b5500/algol-expressions.cards"),
    include_str!("../../../../tests/b5500/algol-files-and-lists.cards"),
    include_str!("../../../../tests/b5500/algol-monitor.cards"),
    include_str!("../../../../tests/b5500/algol-stream-procedures.cards"),
    include_str!("../../../../tests/b5500/algol-strings-and-sort.cards"),
];

fn damage(deck: &mut Vec<[u8; 80]>, dice: &mut Rng) {
    let (card, other) = (dice.usize(..deck.len()), deck[dice.usize(..deck.len())]);
    let (column, length) = (dice.usize(..60), 1 + dice.usize(..12));
    match dice.usize(..5) {
        0 => deck[card][column] = dice.usize(..64) as u8,
        1 => deck[card].copy_within(column + length.., column),
        2 => deck[card][column..][..length].copy_from_slice(&other[dice.usize(..60)..][..length]),
        3 => deck.insert(card, other),
        _ => drop(deck.remove(card)),
    }
}

#[test]
fn damaged_programs_are_refused_or_compiled() {
    let mut dice = Rng::with_seed(5500);
    for program in PROGRAMS.map(cards) {
        for _ in 0..200 {
            let mut deck = program.clone();
            (0..=dice.usize(..4)).for_each(|_| damage(&mut deck, &mut dice));
            let compilation = compile_cards(&deck);
            match compilation.code {
                Some(code) => assert!(CodeFile::parse(&code).is_some()),
                None => assert!(!compilation.errors.is_empty()),
            }
            for error in &compilation.errors {
                assert!(
                    error.card < deck.len() && (1..=73).contains(&error.column),
                    "{error:?}"
                );
            }
        }
    }
}
