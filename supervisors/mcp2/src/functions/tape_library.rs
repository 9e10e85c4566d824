//! The add tape and the tape library: PADR, PLTM, DPTL, LLTP and LTON (section 4).

use simrun_supervisor::Status;

use crate::characters::{collating_key, text};
use crate::glossary::abort;
use crate::image::Image;
use crate::library::auto_load;
use crate::library::program::{self, Program};
use crate::library::system_tape::SystemTape;
use crate::reels::{ADD, AUTO_LOAD};
use crate::task::{Function, Stop};

const AUTO_LOAD_UNIT: usize = 1;
pub const ADD_UNIT: usize = 2;

pub fn create_add_tape(function: &mut Function) -> Result<(), Stop> {
    let call = function.call;
    let media = "C (cards), B (tape), P (paper tape), or D, E or F (disk)";
    let medium = call.choice(8, "CBPDEF", media)?;
    let is_system = match call.field(9, 2).as_str() {
        "" => false,
        "SY" => true,
        _ => return Err(call.invalid(9, 2, "columns 9-10 must be SY or blank")),
    };
    let cards = match medium {
        'C' => function.read_auto_load_decks()?,
        'B' => function.read_images(AUTO_LOAD_UNIT, AUTO_LOAD)?,
        'P' => function.read_paper_tape(|_| false)?,
        _ => function.read_disk_images(call.number(11, 7, "the disk address")?)?,
    };
    add_programs(function, &cards, is_system)
}

pub fn add_programs(function: &mut Function, cards: &[Image], is_system: bool) -> Result<(), Stop> {
    let programs = checked_programs(function, cards)?;
    if is_system {
        let mut tape = SystemTape::master();
        tape.merge(programs.clone());
        function.write_system_tape(&tape)?;
    } else {
        function.write_binary(ADD_UNIT, ADD, &program::to_records(&programs))?;
    }
    for program in &programs {
        function.list_program(program)?;
    }
    function.say(&program::counts(&programs));
    Ok(())
}

pub fn checked_programs(function: &Function, cards: &[Image]) -> Result<Vec<Program>, Stop> {
    let cards = cards.iter().filter(|card| !card.is_end_of_file());
    let programs = auto_load::programs(&cards.cloned().collect::<Vec<_>>())?;
    if programs.is_empty() {
        return Err(function.refuse(
            abort!(NOT_AUTO_LOAD),
            "there are no auto-load records to read",
        ));
    }
    Ok(programs)
}

pub fn read_add_tape(function: &mut Function) -> Result<Vec<Program>, Stop> {
    let records = function.read_file(ADD_UNIT, ADD)?;
    program::from_records(&records).ok_or_else(|| {
        function.refuse(
            abort!(NOT_ADD_TAPE),
            "the reel on unit 2 was not made by PADR or DPDL",
        )
    })
}

pub fn merge(function: &mut Function) -> Result<(), Stop> {
    let additions = read_add_tape(function)?;
    let key = |program: &Program| collating_key(program.call.ident_codes());
    if let Some(pair) = additions
        .windows(2)
        .find(|pair| key(&pair[0]) >= key(&pair[1]))
    {
        let (first, second) = (pair[0].ident(), pair[1].ident());
        let problem =
            format!("the add tape must be in order of name, but {second} follows {first}");
        return Err(function.refuse(&abort!(SECOND_OUT_OF_SEQUENCE, second), problem));
    }
    let mut tape = function.read_system_tape()?;
    tape.merge(additions);
    function.write_system_tape(&tape)?;
    function.say(&program::counts(&tape.programs));
    Ok(())
}

/// A detail that cannot be carried out is reported, and the others go ahead.
pub fn reject(function: &mut Function, detail: &Image, message: &str, problem: String) {
    function.say(&format!("{} {message}", detail.ident()));
    function.diagnose(detail.error(8, 5, problem));
    function.fail(Status::Aborted, message);
}

pub fn reject_missing(function: &mut Function, detail: &Image) {
    let problem = format!("there is no program {} in the library", detail.ident());
    reject(function, detail, abort!(DETAIL_NOT_IN_LIBRARY), problem);
}

pub fn delete(function: &mut Function) -> Result<(), Stop> {
    let details = function.read_details(Some("PDEL"))?;
    let mut tape = function.read_system_tape()?;
    function.heading("PROGRAMS DELETED")?;
    let mut passed = 0;
    for detail in &details {
        let mut programs = tape.programs.iter();
        match programs.position(|program| program.ident() == detail.ident()) {
            None => reject_missing(function, detail),
            Some(index) if index < passed => {
                let problem = "deletions must be in the order of the library".to_owned();
                reject(function, detail, abort!(OUT_OF_SEQUENCE), problem);
            }
            Some(index) => {
                function.print(&text(&tape.programs.remove(index).call.0))?;
                passed = index;
            }
        }
    }
    function.write_system_tape(&tape)
}

pub fn list(function: &mut Function) -> Result<(), Stop> {
    let details = function.read_details(Some("LTAP"))?;
    let tape = function.read_system_tape()?;
    list_chosen(function, &tape.programs, &details)
}

pub fn list_chosen(
    function: &mut Function,
    programs: &[Program],
    details: &[Image],
) -> Result<(), Stop> {
    for detail in details {
        let ident = detail.ident();
        if ident == "ALLPG" {
            programs
                .iter()
                .try_for_each(|program| function.list_program(program))?;
        } else if let Some(program) = programs.iter().find(|program| program.ident() == ident) {
            function.list_program(program)?;
        } else {
            reject_missing(function, detail);
        }
    }
    Ok(())
}

pub fn list_names(function: &mut Function) -> Result<(), Stop> {
    let tape = function.read_system_tape()?;
    let date = function.site.dashed_date();
    function.heading(&format!("TAPE OVERLAY NAMES AS OF-{date}."))?;
    function.print("OP SYSTEM OVERLAYS.")?;
    for (name, _) in &tape.functions {
        function.print(name)?;
    }
    function.print("")?;
    function.print("PROGRAM OVERLAYS.")?;
    for program in &tape.programs {
        function.print(&program.ident())?;
        for overlay in program.overlays() {
            function.print(&format!("  {}", overlay.name))?;
        }
    }
    Ok(())
}
