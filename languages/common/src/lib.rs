//! What the translators share.

pub mod assembler;
pub mod decimal;
pub mod glossary;
pub mod pages;
mod relation;
pub mod source_map;

use assembler::{Place, Problem};
use glossary::complaint;
pub use relation::Relation;

/// In one translation. It bounds the memory that a deck can claim.
pub const MOST_SOURCE_CARDS: usize = 100_000;

/// As much of a source as is worth reading: up to the first card beyond [`MOST_SOURCE_CARDS`].
pub fn cut_short<T>(cards: &[T]) -> &[T] {
    &cards[..cards.len().min(MOST_SOURCE_CARDS + 1)]
}

/// The complaint about the first card beyond [`MOST_SOURCE_CARDS`], if there is one.
pub fn source_too_long<T>(cards: &[T]) -> Option<Problem> {
    let (card, column) = (MOST_SOURCE_CARDS, 1);
    let message = || complaint!(SOURCE_TOO_LONG, MOST_SOURCE_CARDS);
    (cards.len() > MOST_SOURCE_CARDS).then(|| Place { card, column }.problem(message()))
}

/// A translator's complaint about one place in its source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceError {
    /// Index into the cards that the translator was given.
    pub card: usize,
    /// The card column, from 1.
    pub column: usize,
    /// A plain explanation, with the period's error number where there is one.
    pub message: String,
}
