//! The upkeep of MCP II itself: DUPL, LDOP, STDJ, STTF, DELF and ADDR (sections 2 and 4).

use simrun_supervisor::Status;

use super::AUTOMATIC;
use crate::executive::boot::{self, Version};
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::library::auto_load;
use crate::library::disk::{DiskSystem, MOST_FUNCTIONS, disk_address};
use crate::library::program::CallRecord;
use crate::reels::COPY;
use crate::task::{Function, Stop};

const COPY_UNIT: usize = 1;

pub fn duplicate_tape(function: &mut Function) -> Result<(), Stop> {
    let records = function.read_system_tape()?.records();
    function.write_binary(COPY_UNIT, COPY, &records)?;
    function.verify(COPY_UNIT, &records)
}

pub fn load_disk_system(function: &mut Function) -> Result<(), Stop> {
    let call = function.call;
    let count = call.number(8, 3, "the number of functions")? as usize;
    let base = call.number(11, 7, "the disk address")?;
    if count < AUTOMATIC.len() {
        let problem = format!(
            "the first {:03} functions are the Executive's own",
            AUTOMATIC.len()
        );
        return Err(call.invalid(8, 3, problem));
    }
    let tape = function.read_system_tape()?;
    let count = count.min(tape.functions.len()).min(MOST_FUNCTIONS);
    let last = tape.install(function.site, base, count)?;
    function.site.punch(&boot::disk_loader_card(base))?;
    function.say(&message!(FUNCTIONS_LOADED, count));
    function.say(&format!("{} TO {}", disk_address(base), disk_address(last)));
    Ok(())
}

/// A new Executive would lose the programs that the old one holds.
fn check_idle(function: &Function) -> Result<(), Stop> {
    match function.site.is_busy() {
        true => Err(function.refuse(
            abort!(FC_MP),
            "the Executive cannot be changed while programs run",
        )),
        false => Ok(()),
    }
}

pub fn switch_to_disk(function: &mut Function) -> Result<(), Stop> {
    let base = function.call.number(8, 7, "the disk address of MCP II")?;
    check_idle(function)?;
    let Some(system) = DiskSystem::read(function.site, base) else {
        let problem = "MCP II does not start at this disk address; LDOP puts it on disk";
        return Err(function.call.invalid(8, 7, problem));
    };
    function.site.load_executive(Version::Disk, system);
    function.say(message!(DISK_EXEC_LOADED));
    Ok(())
}

pub fn switch_to_tape(function: &mut Function) -> Result<(), Stop> {
    check_idle(function)?;
    function.read_system_tape()?;
    let system = function.site.disk_system.clone();
    function.site.load_executive(Version::Tape, system);
    function.say(message!(TAPE_EXEC_LOADED));
    Ok(())
}

pub fn delete_functions(function: &mut Function) -> Result<(), Stop> {
    let details = function.read_details(None)?;
    let mut tape = function.read_system_tape()?;
    let mut passed = 0;
    for detail in &details {
        let name = detail.field(1, 4);
        let place = tape
            .functions
            .iter()
            .position(|(known, _)| known.trim_end() == name);
        let (message, problem) = match place {
            None => (abort!(NOT_ON_TAPE), "the disk version has no such function"),
            Some(_) if AUTOMATIC.contains(&name.as_str()) => (
                abort!(NOT_DELETED),
                "the Executive calls this function itself",
            ),
            Some(index) if index < passed => (
                abort!(OUT_OF_SEQUENCE),
                "deletions must be in the order that LDON lists",
            ),
            Some(index) => {
                tape.functions.remove(index);
                passed = index;
                continue;
            }
        };
        function.say(&format!("{name} {message}"));
        function.diagnose(detail.error(1, 4, problem));
        function.fail(Status::Aborted, message);
    }
    function.write_system_tape(&tape)?;
    function.say(&message!(FUNCTIONS, tape.functions.len()));
    Ok(())
}

pub fn add_functions(function: &mut Function) -> Result<(), Stop> {
    let (cards, serial) = (function.read_auto_load_decks()?, CallRecord::new(&[]));
    if cards.is_empty() {
        return Err(function.refuse(abort!(NOT_AUTO_LOAD), "no auto-load deck follows the call"));
    }
    let mut tape = function.read_system_tape()?;
    let same_deck = |one: &Image, next: &Image| auto_load::ident(one) == auto_load::ident(next);
    for deck in cards.chunk_by(same_deck) {
        for segment in auto_load::segments(deck)? {
            let (code, blocks) = auto_load::overlay(&segment, &serial)?;
            let (name, _) = code.overlay_label().unwrap_or_default();
            if super::find(&name).is_some() || AUTOMATIC.contains(&name.as_str()) {
                return Err(function.refuse(
                    abort!(DUPLICATE_NAME),
                    format!("MCP II already has a {name}"),
                ));
            }
            tape.functions.retain(|(known, _)| *known != name);
            tape.functions.push((name, code.blocks(&serial, blocks)));
        }
    }
    function.write_system_tape(&tape)?;
    function.say(&message!(FUNCTIONS, tape.functions.len()));
    Ok(())
}
