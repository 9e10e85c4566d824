//! DCMCP, the Burroughs B5500's Master Control Program, written from the *B 5500 Handbook*.
//!
//! Programs run on the processor in normal state. Every interrupt stores their registers on their
//! own stacks, and this crate stands in for control state.
//!
//! | Module | Job |
//! |---|---|
//! | `system`, `processors` | the outer loop, and who runs |
//! | `cards`, `sheet`, `schedule`, `selection`, `mix` | a job's way from its control cards to its end |
//! | `compile`, `source_text`, `program` | the two kinds of work that a user's job does; `saved` encodes a break file |
//! | `storage` | core, presence bits and overlay |
//! | `intrinsics`, `format`, `number` | the run-time routines |
//! | `files`, `disk`, `library` | records, labels, printer backup and the directory |
//! | `datacom` | remote stations |
//! | `keyboard`, `options`, `operator` | the console |
//! | `usage`, `log` | accounts |

mod calendar;
mod cards;
mod compile;
mod datacom;
mod disk;
mod files;
mod format;
mod fortran;
mod glossary;
mod inspect;
mod installation;
mod intrinsics;
mod job;
mod keyboard;
mod languages;
mod library;
mod log;
mod mix;
mod name;
mod number;
mod operator;
mod options;
mod processors;
mod program;
mod resources;
mod saved;
mod schedule;
mod selection;
mod sheet;
mod source_text;
mod storage;
mod system;
#[cfg(test)]
mod tests;
mod usage;

use simrun_b5500::BareMachine;
use simrun_b5500::character::{self, CARD_CODE};
use simrun_supervisor::{Bare, Date, Descriptor, Media};

pub const B5500: Descriptor = Descriptor {
    name: "b5500",
    aliases: &[],
    description: "Burroughs B5500 under DCMCP, with Extended ALGOL and FORTRAN IV",
    languages: languages::ALL,
    data_place: languages::data_place,
    glossary: glossary::entries,
    times_are_estimates: true,
    card_code: &CARD_CODE,
    media: Media {
        tape_glyph: |frame| character::glyph(character::from_bcl(frame)),
        core_glyph: character::glyph,
        word_frames: 8,
        loads_text: false,
        filing: Ok(disk::FILING),
    },
    date: Date {
        year: 1970,
        month: 8,
        day: 17,
    },
    recognises: cards::recognises,
    start: system::Dcmcp::start,
    start_bare: |setup| {
        let machine = installation::Installation::of(&setup)?.bare_machine()?;
        Bare::start(BareMachine::new(machine), setup)
    },
};
