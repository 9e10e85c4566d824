//! Damaged programs must give errors or a sound code file, never a panic.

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

/// A xorshift generator, so that every run tries the same programs.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % limit as u64) as usize
    }
}

fn damage(deck: &mut Vec<[u8; 80]>, dice: &mut Dice) {
    let (card, other) = (dice.below(deck.len()), deck[dice.below(deck.len())]);
    let (column, length) = (dice.below(60), 1 + dice.below(12));
    match dice.below(5) {
        0 => deck[card][column] = dice.below(64) as u8,
        1 => deck[card].copy_within(column + length.., column),
        2 => deck[card][column..][..length].copy_from_slice(&other[dice.below(60)..][..length]),
        3 => deck.insert(card, other),
        _ => drop(deck.remove(card)),
    }
}

#[test]
fn damaged_programs_are_refused_or_compiled() {
    let mut dice = Dice(5500);
    for program in PROGRAMS.map(cards) {
        for _ in 0..200 {
            let mut deck = program.clone();
            (0..=dice.below(4)).for_each(|_| damage(&mut deck, &mut dice));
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
