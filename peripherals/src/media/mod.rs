//! What is recorded: holes, frames, sectors and print.

pub mod card;
pub mod disk;
pub mod fault;
pub mod paper;
pub mod tape;
