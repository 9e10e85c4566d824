//! DCOS, the operating system of the IBM 7090-7040 direct couple, after its Programmer's Guide
//! (C28-6382-3).
//!
//! | Part of the real system | Module |
//! |---|---|
//! | DCMUP in the 7040: the commutator and six of the seven stages | `dcmup` |
//! | The execution stage: the 7040's side of the coupling, in both modes | `coupling` |
//! | DC-IBSYS in the 7090: supervisor, nucleus, DC-IOEX and the dump program | `ibsys` |
//! | The IBJOB Processor | `ibjob` |
//! | FORTRAN's run-time library | `fortran` |
//! | Control cards | `control` |
//! | The DCOS record format, the disk and the tapes | `store` |
//! | The simulated 7090 units | `iobase`, `units` |
//! | The 1014 and the operator's hands | `inquiry` |

mod bare;
mod control;
mod coupling;
mod dcmup;
mod fortran;
mod glossary;
mod ibjob;
mod ibsys;
mod inquiry;
mod inspect;
mod installation;
mod iobase;
mod job;
mod languages;
mod message;
mod site;
mod store;
mod system;
mod units;

use simrun_ibm7090::character::{self, CARD_CODE};
use simrun_supervisor::{Date, Descriptor, Media};

use self::system::Dcos;

pub const IBM7090: Descriptor = Descriptor {
    name: "ibm7090",
    aliases: &["7090", "dcos", "ibm7094", "7094"],
    description: "IBM 7090 or 7094 coupled to a 7040 under DCOS, with MAP and FORTRAN IV",
    languages: languages::ALL,
    data_place: languages::data_place,
    glossary: glossary::entries,
    times_are_estimates: false,
    card_code: &CARD_CODE,
    media: Media {
        tape_glyph: |frame| character::glyph(character::from_tape(frame)),
        core_glyph: character::glyph,
        word_frames: 6,
        loads_text: false,
        filing: Err(system::NOTHING_STAYS_ON_DISK),
    },
    date: Date {
        year: 1965,
        month: 6,
        day: 14,
    },
    recognises: control::recognises,
    start: Dcos::start,
    start_bare: bare::start,
};
