//! MCP II, the Burroughs B500's Master Control Program, written from its *Reference Manual* (1972).
//!
//! Programs run on the processor, and enter this crate by branching below `800`.
//!
//! | Module | Job |
//! |---|---|
//! | `system` | the outer loop |
//! | `site`, `low_core` | all that a run changes, and where the Executive's tables lie |
//! | `executive` | the automatic functions: loading, the mix, the controller, roll-out, dates |
//! | `functions` | what a card, the operator or a program can call |
//! | `task`, `dialogue`, `media` | how a function waits, asks, reads and writes |
//! | `library` | auto-load decks, add tapes, and the libraries on disk and tape |
//! | `reels`, `panel` | the tape rack, and what the operator does by hand |

mod characters;
mod dialogue;
mod executive;
mod functions;
mod glossary;
mod image;
mod inspect;
mod installation;
mod languages;
mod library;
mod low_core;
mod media;
mod panel;
mod reels;
mod site;
mod sources;
mod system;
mod task;
#[cfg(test)]
mod tests;

use simrun_b500::character::{self, CARD_CODE};
use simrun_supervisor::{Bare, Date, Descriptor, Media};

pub const B500: Descriptor = Descriptor {
    name: "b500",
    aliases: &[],
    description: "Burroughs B500 under MCP II, with the ASOP assembler",
    languages: languages::ALL,
    data_place: languages::data_place,
    glossary: glossary::entries,
    times_are_estimates: true,
    card_code: &CARD_CODE,
    media: Media {
        tape_glyph: |frame| character::glyph(character::from_bcl(frame)),
        core_glyph: character::glyph,
        word_frames: 12,
        loads_text: true,
        filing: Ok(library::filing::FILING),
    },
    date: Date {
        year: 1971,
        month: 9,
        day: 9,
    },
    recognises: executive::calls::recognises,
    start: |setup| Ok(Box::new(system::Mcp2::start(setup)?)),
    start_bare: |setup| Bare::start(installation::Installation::of(&setup)?.machine(), setup),
};
