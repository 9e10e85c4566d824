//! Merges the alter file, A*, into a source deck.

use std::ops::Range;

use simrun_language::SourceError;
use simrun_peripherals::Card;

use crate::control::ControlCard;

const OPERAND_COLUMN: usize = 16;
/// Columns 73 to 80, from 0.
const IDENTIFICATION: Range<usize> = 72..80;

pub struct Merged {
    pub cards: Vec<Card>,
    /// They index the alter file. An alter in error is left out, with its cards.
    pub errors: Vec<SourceError>,
}

pub fn merge(source: Vec<Card>, update: Option<&ControlCard>, alters: &[Card]) -> Merged {
    let stamp = update.map(|update| &update.card.columns[IDENTIFICATION]);
    let stamp = stamp.filter(|holes| holes.iter().any(|column| column.bits() != 0));
    let mut merged = Merged {
        cards: Vec::new(),
        errors: Vec::new(),
    };
    let (mut passed, mut is_inserting) = (0, false);
    for (index, card) in alters.iter().enumerate() {
        let Some(control) = ControlCard::read(card) else {
            let mut card = card.clone();
            if let Some(stamp) = stamp {
                card.columns[IDENTIFICATION].copy_from_slice(stamp);
            }
            merged.cards.extend(is_inserting.then_some(card));
            continue;
        };
        let replaced = replaced_cards(&control, passed, source.len());
        is_inserting = replaced.is_ok();
        match replaced {
            Ok(replaced) => {
                merged
                    .cards
                    .extend_from_slice(&source[passed..replaced.start]);
                passed = replaced.end;
            }
            Err(message) => merged.errors.push(SourceError {
                card: index,
                column: OPERAND_COLUMN,
                message,
            }),
        }
    }
    merged.cards.extend_from_slice(&source[passed..]);
    merged
}

/// Counted from 0, and empty for an insertion.
fn replaced_cards(
    alter: &ControlCard,
    passed: usize,
    length: usize,
) -> Result<Range<usize>, String> {
    let numbers: Result<Vec<usize>, _> = alter.fields().map(|field| field.text.parse()).collect();
    let range = match numbers.as_deref() {
        Ok(&[first]) if first > 0 => first - 1..first - 1,
        Ok(&[first, last]) if (1..=last).contains(&first) => first - 1..last,
        _ => {
            return Err(
                "$ ALTER takes M to insert before card M, or M,N to replace cards M to N"
                    .to_owned(),
            );
        }
    };
    if range.start < passed {
        return Err("$ ALTER cards must be in ascending order".to_owned());
    }
    if range.end > length {
        return Err(format!("the source has only {length} cards"));
    }
    Ok(range)
}
