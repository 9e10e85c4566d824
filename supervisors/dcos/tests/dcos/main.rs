//! Whole decks through DCOS. Expected messages and values are the Programmer's Guide's.

mod compatibility;
mod control_cards;
mod direct_mode;
mod harness;
mod queue;
mod random_decks;
mod tapes;
