//! The functions that a card, the operator or a program can call, and the table that names them.

mod assemblers;
mod cobol_source;
mod corrector;
mod disk_library;
mod disk_utilities;
mod dumps;
mod operator;
mod sources;
mod symbolic;
mod symbolic_output;
mod system;
mod tape_library;
mod tape_utilities;

use self::Place::{Programs, Scratch};
use self::Versions::{Both, Disk, Tape};
use crate::executive::load;
use crate::glossary::{abort, function};
use crate::reels::{ADD, AUTO_LOAD, MACRO};
use crate::task::{Function, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Versions {
    Both,
    Disk,
    Tape,
}

/// Where the original ran, which decides whether an interrupted program is rolled out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The block at `400`.
    Scratch,
    /// From `800` on.
    Programs,
}

type Run = fn(&mut Function) -> Result<(), Stop>;

pub struct Entry {
    pub name: &'static str,
    pub versions: Versions,
    pub place: Place,
    pub run: Run,
}

const fn entry(name: &'static str, versions: Versions, place: Place, run: Run) -> Entry {
    Entry {
        name,
        versions,
        place,
        run,
    }
}

/// The Executive calls these itself, and nobody else may.
pub const AUTOMATIC: [&str; 18] = [
    "EOJF", "DCKF", "NDAF", "ADAF", "DSCL", "IFCC", "FCDF", "SAVD", "FECH", "M/PC", "MEMC", "I/OC",
    "IOFD", "SPFD", "OPNF", "CLSF", "EOPG", "REJC",
];

#[rustfmt::skip]
pub const TABLE: &[Entry] = &[
    entry(function!(DUPL), Both, Programs, system::duplicate_tape),
    entry(function!(CHDF), Both, Programs, operator::change_dates),
    entry(function!(LDOP), Tape, Programs, system::load_disk_system),
    entry(function!(STDJ), Tape, Scratch,  system::switch_to_disk),
    entry(function!(STTF), Disk, Scratch,  system::switch_to_tape),
    entry(function!(LALG), Both, Scratch,  load::load_and_go),
    entry(function!(DISC), Both, Scratch,  operator::discontinue),
    entry(function!(SDCM), Disk, Scratch,  operator::set_data_communications),
    entry(function!(MXTB), Both, Scratch,  operator::list_mix),
    entry(function!(IOTB), Both, Scratch,  operator::change_unit_table),
    entry(function!(AXCE), Both, Scratch,  operator::accept),
    entry(function!(PADD), Both, Scratch,  load::call_program),
    entry(function!(PRME), Both, Scratch,  tape_utilities::print_memory),
    entry(function!(DTSJ), Both, Programs, dumps::segments_to_tape),
    entry(function!(TDSJ), Both, Programs, dumps::segments_from_tape),
    entry(function!(DTTR), Both, Programs, dumps::blocks_to_tape),
    entry(function!(TTDR), Both, Programs, dumps::blocks_from_tape),
    entry(function!(DDDL), Both, Programs, dumps::dump_or_load_module),
    entry(function!(DCCN), Both, Programs, disk_utilities::disk_to_cards),
    entry(function!(CDCN), Both, Programs, disk_utilities::cards_to_disk),
    entry(function!(PRDK), Both, Programs, disk_utilities::print),
    entry(function!(CLDK), Both, Programs, disk_utilities::clear),
    entry(function!(DCWR), Both, Programs, disk_utilities::change_words),
    entry(function!(DTDK), Both, Programs, disk_utilities::copy),
    entry(function!(BTTR), Both, Programs, tape_utilities::copy_binary),
    entry(function!(PRTB), Both, Scratch,  tape_utilities::print_back_up),
    entry(function!(TUTL), Both, Programs, tape_utilities::print_any),
    entry(function!(CARD), Both, Scratch,  tape_utilities::from_cards),
    entry(function!(TAPE), Both, Scratch,  tape_utilities::from_tape),
    entry(function!(PADR), Both, Programs, tape_library::create_add_tape),
    entry(function!(PLTM), Tape, Programs, tape_library::merge),
    entry(function!(TWCR), Tape, Programs, corrector::correct_tape),
    entry(function!(DPTL), Tape, Programs, tape_library::delete),
    entry(function!(LLTP), Tape, Programs, tape_library::list),
    entry(function!(LTON), Tape, Programs, tape_library::list_names),
    entry(function!(DELF), Tape, Programs, system::delete_functions),
    entry(function!(ADDR), Tape, Programs, system::add_functions),
    entry(function!(LPAT), Disk, Programs, disk_library::load_add_tape),
    entry(function!(CPAT), Disk, Programs, disk_library::load_collector_tape),
    entry(function!(DWCR), Disk, Programs, corrector::correct_disk),
    entry(function!(LDPL), Disk, Programs, disk_library::list),
    entry(function!(DPDL), Disk, Programs, disk_library::delete),
    entry(function!(LDON), Disk, Programs, disk_library::list_names),
    entry(function!(COBL), Disk, Programs, cobol_source::maintain),
    entry(function!(STMT), Both, Programs, symbolic::maintain),
    entry(function!(STUR), Both, Programs, symbolic::update),
    entry(function!(SSTO), Both, Programs, symbolic_output::output),
    entry(function!(SG2T), Both, Programs, assemblers::generate_tape_sort),
    entry(function!(SGIV), Both, Programs, assemblers::generate_disk_sort),
    entry(function!(ASBL), Both, Programs, assemblers::basic),
    entry(function!(REFR), Both, Programs, assemblers::renumber),
    entry(function!(ASOP), Both, Programs, assemblers::advanced),
    entry(function!(RFAZ), Both, Programs, assemblers::cross_reference),
    entry(function!(CMLT), Both, Programs, assemblers::create_macro_tape),
    entry(function!(CSTP), Both, Programs, assemblers::create_system_tape),
    entry(function!(COPR), Both, Scratch,  no_cobol),
    entry(function!(BLNK), Both, Scratch,  no_cobol),
    entry(function!(SCCL), Both, Scratch,  no_cobol),
    entry(function!(CMPL), Both, Scratch,  no_cobol),
];

pub fn find(name: &str) -> Option<&'static Entry> {
    TABLE.iter().find(|entry| entry.name == name)
}

/// The functions of the disk version, in the order of the system tape.
pub fn disk_names() -> impl Iterator<Item = &'static str> {
    let callable = TABLE.iter().filter(|entry| entry.versions != Tape);
    AUTOMATIC
        .into_iter()
        .chain(callable.map(|entry| entry.name))
}

/// The reel that the next function of the chain will look for.
pub fn product(name: &str) -> Option<&'static str> {
    match name {
        _ if is_translator(name) => Some(AUTO_LOAD),
        function!(PADR) | function!(DPDL) => Some(ADD),
        function!(CMLT) => Some(MACRO),
        _ => None,
    }
}

fn no_cobol(function: &mut Function) -> Result<(), Stop> {
    Err(function.refuse(
        abort!(COBOL_COMPILER_NOT_PROVIDED),
        "the B 500 COBOL compiler is not provided; ASOP is",
    ))
}

/// Whether the function of this name turns source cards into a program.
pub fn is_translator(name: &str) -> bool {
    matches!(
        name,
        function!(ASOP) | function!(ASBL) | function!(SG2T) | function!(SGIV)
    )
}
