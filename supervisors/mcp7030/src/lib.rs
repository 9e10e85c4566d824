//! MCP, the IBM 7030's Master Control Program, written from its reference manual (C22-6678-1).
//!
//! One program runs at a time, between boundaries that protect all else. It calls MCP by
//! branching to the protected word `$MCP`, and this crate stands in for the interrupt routines.
//!
//! | Module | Job |
//! |---|---|
//! | `system`, `site` | the outer loop, and all that lasts from job to job |
//! | `input`, `output` | the running modes, the output tape and the 1401 |
//! | `cards`, `job`, `chain`, `loader` | a job's way from its definition cards into storage |
//! | `program` | pseudo-operations, interrupts, dumps and FORTRAN's library |
//! | `units`, `tapes`, `prosa` | equipment, reels and labels, and the system's part of the disk |
//! | `console`, `clock` | commands, check-out, IPL, Restart and the operator |

mod cards;
mod chain;
mod clock;
mod console;
mod filing;
mod glossary;
mod input;
mod inspect;
mod installation;
mod job;
mod languages;
mod loader;
mod output;
mod program;
mod prosa;
mod site;
mod system;
mod tapes;
mod units;

use simrun_ibm7030::Computer;
use simrun_ibm7030::character::{self, CARD_CODE};
use simrun_supervisor::{Bare, Date, Descriptor, Media};

pub const IBM7030: Descriptor = Descriptor {
    name: "ibm7030",
    aliases: &["7030", "stretch"],
    description: "IBM 7030 Stretch under MCP, with STRAP II, SMAC and FORTRAN IV",
    languages: languages::ALL,
    data_place: languages::data_place,
    glossary: glossary::entries,
    times_are_estimates: true,
    card_code: &CARD_CODE,
    media: Media {
        tape_glyph: character::bcd_glyph,
        core_glyph: character::bcd_glyph,
        word_frames: 8,
        loads_text: false,
        filing: Ok(filing::FILING),
    },
    date: Date {
        year: 1964,
        month: 6,
        day: 15,
    },
    recognises: cards::recognises,
    start: system::Mcp::start,
    start_bare: |setup| {
        let memory = installation::Installation::of(&setup)?.memory;
        Bare::start(Computer::new(memory), setup)
    },
};
