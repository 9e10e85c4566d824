//! GECOS-III, the operating supervisor of the GE-625/635, after its reference manual (CPB-1518).
//!
//! | Part of the real system | Module |
//! |---|---|
//! | Control cards | `control` |
//! | Input media conversion (GEIN) | `input` |
//! | Allocation of peripherals and core | `allocation` |
//! | The dispatcher, faults and the slave prefix | `dispatcher`, `fault`, `prefix` |
//! | Master mode entries | `mme` |
//! | The I/O supervisor | `ios` |
//! | Devices, error recovery (GEPR) and standard system format | `files` |
//! | GMAP, FORTRAN, GELOAD, UTILITY, FILSYS and PROD as activities | `programs` |
//! | FORTRAN's run-time library | `fortran` |
//! | The permanent file catalog | `catalog` |
//! | Abort, dump, wrap-up and the execution report | `termination` |
//! | Output media conversion | `sysout` |
//! | The console and the operator's hands | `console`, `operator` |

mod accounting;
mod activity;
mod allocation;
mod catalog;
mod console;
mod control;
mod dispatcher;
mod fault;
mod files;
mod fortran;
mod glossary;
mod input;
mod inspect;
mod installation;
mod ios;
mod job;
mod languages;
mod mme;
mod operator;
mod prefix;
mod programs;
mod reason;
mod site;
mod sources;
mod switches;
mod sysout;
mod system;
mod termination;

use simrun_ge635::Computer;
use simrun_ge635::character::{self, CARD_CODE};
use simrun_supervisor::{Bare, Date, Descriptor, Media, Setup, SetupError, System};

use self::files::DECIMAL_ZERO;
use self::system::Gecos;

pub const GE635: Descriptor = Descriptor {
    name: "ge635",
    aliases: &["gecos"],
    description: "GE-635 under GECOS-III, with GMAP and FORTRAN IV",
    languages: languages::ALL,
    data_place: languages::data_place,
    glossary: glossary::entries,
    times_are_estimates: true,
    card_code: &CARD_CODE,
    media: Media {
        tape_glyph: |frame| character::glyph(if frame == DECIMAL_ZERO { 0 } else { frame }),
        core_glyph: character::glyph,
        word_frames: character::WORD_CHARACTERS,
        loads_text: false,
        filing: Ok(catalog::FILING),
    },
    date: Date {
        year: 1968,
        month: 5,
        day: 20,
    },
    recognises: control::recognises,
    start: Gecos::start,
    start_bare,
};

fn start_bare(setup: Setup) -> Result<Box<dyn System>, SetupError> {
    match setup.installation.keys().next() {
        Some(key) => Err(SetupError(format!(
            "[installation]: a bare GE-635 has no setting {key}"
        ))),
        None => Bare::start(Computer::default(), setup),
    }
}
