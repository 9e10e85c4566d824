//! The disk library: LPAT, CPAT, LDPL, DPDL and LDON (section 4).

use super::tape_library::{ADD_UNIT, checked_programs, list_chosen, read_add_tape, reject_missing};
use crate::glossary::{abort, message};
use crate::library::disk::{Directory, SEGMENTS_PER_BLOCK, disk_address};
use crate::library::program::{self, Program};
use crate::low_core;
use crate::reels::{ADD, COLLECTOR};
use crate::task::{Function, Stop};

/// The library that the call names, once the operator has confirmed it.
fn named_library(function: &mut Function) -> Result<Directory, Stop> {
    let call = function.call;
    let programs = call.number(8, 3, "the number of programs")?;
    let overlays = call.number(11, 3, "the number of overlays")?;
    let directory = if call.field(14, 1) == "U" {
        Directory::current(function.site)
    } else {
        let base = call.number(14, 7, "the library's disk address, unless it is U,")?;
        Directory::new(base, programs as usize)
    };
    let base = disk_address(directory.base);
    let question = message!(PROGRAMS_OVERLAYS_CORRECT, programs, overlays, base);
    match function.confirm(&question, Some(true))? {
        true => Ok(directory),
        false => Err(Stop::Cleared),
    }
}

pub fn load_add_tape(function: &mut Function) -> Result<(), Stop> {
    let directory = named_library(function)?;
    let is_switch = function.call.field(14, 1) != "U"
        && !function.site.has_unread(ADD_UNIT, ADD)
        && Directory::read(function.site, directory.base).is_some();
    if is_switch {
        // The original hung on the missing tape, having already stored the address.
        make_current(function, directory.base)?;
        return function.await_clear(&message!(MOUNT_INPUT_TP_U, ADD_UNIT));
    }
    let programs = read_add_tape(function)?;
    store(function, directory, &programs)
}

pub fn load_collector_tape(function: &mut Function) -> Result<(), Stop> {
    let directory = named_library(function)?;
    let cards = function.read_images(ADD_UNIT, COLLECTOR)?;
    let programs = checked_programs(function, &cards)?;
    store(function, directory, &programs)
}

fn make_current(function: &mut Function, base: u64) -> Result<(), Stop> {
    function
        .site
        .store(low_core::LIBRARY_BASE, &disk_address(base));
    function.site.disk_system.library_base = base;
    function.site.disk_system.clone().write(function.site)
}

fn check_counts(function: &Function, programs: &[Program]) -> Result<(), Stop> {
    let counts = [
        (8, "programs", programs.len()),
        (11, "overlays", program::overlay_count(programs)),
    ];
    for (column, kind, found) in counts {
        if function.call.number(column, 3, kind)? < found as u64 {
            let problem = format!("the tape has more {kind} than this: {found:03}");
            return Err(Stop::refused(
                abort!(COUNT_ERR),
                function.call.error(column, 3, problem),
            ));
        }
    }
    Ok(())
}

fn store(
    function: &mut Function,
    mut directory: Directory,
    programs: &[Program],
) -> Result<(), Stop> {
    check_counts(function, programs)?;
    let (start, mut data, mut added) = (directory.end, Vec::new(), Vec::new());
    for program in programs {
        added.push(directory.append(program));
        data.extend(program.blocks.concat());
    }
    if let Some(problem) = directory.lack_of_room(function.site) {
        return Err(Stop::refused(
            abort!(NO_ROOM),
            function.call.error(14, 7, problem),
        ));
    }
    function.site.write_disk(start, &data)?;
    directory.write(function.site)?;
    make_current(function, directory.base)?;

    let date = function.site.dashed_date();
    function.heading(&format!("LIBRARY LISTING AS OF-{date}"))?;
    function.print(
        "PROGRAM IDENTIFICATION   INITIAL BLOCKS TO CALL IN   TOTAL BLOCKS   TYPE   \
         DISK FILE BEGINNING ADDRESS",
    )?;
    for entry in added {
        let to_load = format!("{:02}", entry.blocks_to_load());
        let total = format!("{:04}", entry.total_blocks());
        let address = disk_address(entry.disk_address().unwrap_or(0));
        let (ident, kind) = (entry.ident(), entry.kind());
        function.print(&format!(
            "{ident:25}{to_load:28}{total:15}{kind:7}{address}"
        ))?;
    }
    let (first, last) = (
        disk_address(directory.base),
        disk_address(directory.end - 1),
    );
    function.say(&message!(LIBRARY_TO, first, last));
    Ok(())
}

pub fn list(function: &mut Function) -> Result<(), Stop> {
    let details = function.read_details(Some("LDSK"))?;
    let programs = Directory::current(function.site).programs(function.site)?;
    list_chosen(function, &programs, &details)
}

pub fn delete(function: &mut Function) -> Result<(), Stop> {
    let details = function.read_details(Some("PDEL"))?;
    function.mount_output(ADD_UNIT, ADD)?;
    let mut directory = Directory::current(function.site);
    for detail in &details {
        match directory.find(&detail.ident()) {
            Some(index) => directory.entries[index].delete(),
            None => reject_missing(function, detail),
        }
    }
    let survivors = directory.programs(function.site)?;
    function.write_binary(ADD_UNIT, ADD, &program::to_records(&survivors))?;
    if !directory.entries.is_empty() {
        directory.write(function.site)?;
    }
    function.say(&program::counts(&survivors));
    Ok(())
}

pub fn list_names(function: &mut Function) -> Result<(), Stop> {
    let scope = function
        .call
        .choice(8, "L ", "L (the user library only) or blank")?;
    let date = function.site.dashed_date();
    function.heading(&format!("DISK OVERLAY NAMES AND ADDRESSES AS OF-{date}."))?;
    if scope == ' ' {
        function.print("OP SYSTEM OVERLAYS.")?;
        for (name, address) in function.site.disk_system.functions.clone() {
            function.print(&format!("{name:8}{}", disk_address(address)))?;
        }
        function.print("")?;
    }
    function.print("PROGRAM OVERLAYS.")?;
    for program in Directory::current(function.site).programs(function.site)? {
        let first = program.call.disk_address().unwrap_or(0);
        function.print(&format!("{:8}{}", program.ident(), disk_address(first)))?;
        for overlay in program.overlays() {
            let address = first + overlay.blocks.start as u64 * SEGMENTS_PER_BLOCK;
            function.print(&format!("  {:6}{}", overlay.name, disk_address(address)))?;
        }
    }
    Ok(())
}
