//! Between disk and tape: DTSJ and TDSJ, DTTR and TTDR, and DDDL (section 3).

use std::ops::RangeInclusive;

use super::disk_utilities::{area, length};
use crate::characters::codes;
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::library::disk::disk_address;
use crate::reels::DUMP;
use crate::site::SEGMENT;
use crate::task::{Function, Stop};

const UNIT: usize = 1;
const MODULE_SEGMENTS: u64 = 40_000;
const AREA_WANTED: &str = "the first and last disk addresses, as 14 digits";

/// How segments lie on a tape, behind a label record with their first and last addresses.
#[derive(Clone, Copy)]
enum Layout {
    Single,
    /// A control character, zero, and up to ten segments.
    Blocked,
}

impl Layout {
    fn prefix(self) -> Vec<u8> {
        match self {
            Self::Single => Vec::new(),
            Self::Blocked => codes("0"),
        }
    }

    fn record_length(self) -> usize {
        match self {
            Self::Single => SEGMENT,
            Self::Blocked => 10 * SEGMENT,
        }
    }
}

fn label(area: &RangeInclusive<u64>) -> String {
    disk_address(*area.start()) + &disk_address(*area.end())
}

fn dump(function: &mut Function, area: &RangeInclusive<u64>, layout: Layout) -> Result<(), Stop> {
    function.mount_output(UNIT, DUMP)?;
    let data = function.site.read_disk(*area.start(), length(area))?;
    let mut records = vec![codes(&label(area))];
    let pieces = data.chunks(layout.record_length());
    records.extend(pieces.map(|piece| [&layout.prefix(), piece].concat()));
    let mut rest = function.fill_reel(UNIT, DUMP, &records)?;
    for role in further_reels() {
        if rest.is_empty() {
            break;
        }
        rest = function.fill_reel(UNIT, &role, rest)?;
    }
    Ok(())
}

fn further_reels() -> impl Iterator<Item = String> {
    (2..).map(|number| format!("{DUMP}{number}"))
}

/// The area that the label names, and its contents.
fn read_dump(
    function: &mut Function,
    layout: Layout,
) -> Result<(RangeInclusive<u64>, Vec<u8>), Stop> {
    let mut records = function.read_file(UNIT, DUMP)?;
    let wrong_tape = function.refuse(
        abort!(TAPE_LABEL_ERR),
        "the tape does not hold what its label says: DTSJ's tapes are for TDSJ, and DTTR's and \
         DDDL's for TTDR or DDDL",
    );
    let label = records
        .drain(..records.len().min(1))
        .next()
        .unwrap_or_default();
    let Ok(area) = area(function, &Image::new(&label, None), 1) else {
        return Err(wrong_tape);
    };
    let (mut data, size) = (Vec::new(), length(&area) as usize * SEGMENT);
    for role in further_reels() {
        for record in &records {
            let expected = layout.record_length().min(size - data.len());
            match record.strip_prefix(layout.prefix().as_slice()) {
                Some(segments) if segments.len() == expected => data.extend(segments),
                _ => return Err(wrong_tape),
            }
        }
        if data.len() == size {
            break;
        }
        records = function.read_next_reel(UNIT, &role)?;
    }
    Ok((area, data))
}

pub fn segments_to_tape(function: &mut Function) -> Result<(), Stop> {
    let area = area(function, function.call, 8)?;
    dump(function, &area, Layout::Single)
}

pub fn segments_from_tape(function: &mut Function) -> Result<(), Stop> {
    let target = area(function, function.call, 8)?;
    let (labelled, mut data) = read_dump(function, Layout::Single)?;
    let question = message!(TAPE_LABEL_CORRECT, label(&labelled));
    if labelled != target && !function.confirm(&question, None)? {
        return Err(Stop::Cleared);
    }
    data.truncate(length(&target) as usize * SEGMENT);
    function.site.write_disk(*target.start(), &data)
}

pub fn blocks_to_tape(function: &mut Function) -> Result<(), Stop> {
    let reply = function.ask(message!(ENTER_SEGMENT_ADDRESS), AREA_WANTED)?;
    let area = area(function, &reply, 1)?;
    dump(function, &area, Layout::Blocked)
}

pub fn blocks_from_tape(function: &mut Function) -> Result<(), Stop> {
    let (area, data) = read_dump(function, Layout::Blocked)?;
    function.halt(&message!(TAPE_LABEL_IS, label(&area)))?;
    function.site.write_disk(*area.start(), &data)
}

pub fn dump_or_load_module(function: &mut Function) -> Result<(), Stop> {
    if function.choose(message!(DUMP_OR_LOAD), &["DUMP", "LOAD"], None)? == "LOAD" {
        return load_module(function);
    }
    let reply = function.ask(message!(ENTER_MODULE_NUMBER), "2 digits, from 00")?;
    let first = reply.number(1, 2, "the module number")? * MODULE_SEGMENTS;
    let end = function.site.disk_segments().min(first + MODULE_SEGMENTS);
    if first >= end {
        return Err(reply.invalid(1, 2, "the disk has no such module"));
    }
    dump(function, &(first..=end - 1), Layout::Blocked)?;
    let (_, written) = read_dump(function, Layout::Blocked)?;
    if written != function.site.read_disk(first, end - first)? {
        return Err(function.refuse(
            abort!(VERIFICATION_ERROR_RESTART),
            "the tape differs from the disk",
        ));
    }
    function.say(&message!(SEGMENTS_VERIFIED, disk_address(end - first)));
    Ok(())
}

fn load_module(function: &mut Function) -> Result<(), Stop> {
    let (module, data) = read_dump(function, Layout::Blocked)?;
    loop {
        let reply = function.ask(
            message!(ENTER_SEGMENT_ADDRESS),
            &format!("ALL, or {AREA_WANTED}"),
        )?;
        if reply.text() == "ALL" {
            return function.site.write_disk(*module.start(), &data);
        }
        let part = area(function, &reply, 1)?;
        if !module.contains(part.start()) || !module.contains(part.end()) {
            let problem = format!("the tape holds only {}", label(&module));
            return Err(reply.invalid(1, 14, problem));
        }
        let start = (part.start() - module.start()) as usize * SEGMENT;
        let wanted = &data[start..][..length(&part) as usize * SEGMENT];
        function.site.write_disk(*part.start(), wanted)?;
        if !function.confirm(message!(MORE_AREAS), None)? {
            return Ok(());
        }
    }
}
