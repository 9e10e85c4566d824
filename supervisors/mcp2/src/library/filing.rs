//! What lies on the disk, for `simrun disk`.
//!
//! The library has programs by name. Data has no directory: a program names its own segments.

use std::ops::Range;

use simrun_peripherals::{COLUMNS, Disk};
use simrun_supervisor::{Contents, DiskFile, Filing, NewFile, Setup, SetupError, looks_like_text};

use super::auto_load;
use super::disk::{Directory, disk_address};
use super::program::{self, Program};
use crate::characters::{BLANK, BLOCK, text};
use crate::site::{SEGMENT, Site, card_image};
use crate::task::Stop;

pub const FILING: Filing = Filing { files, add };

const SEGMENT_PREFIX: &str = "SEGMENT/";

fn open(disk: Disk) -> Result<Site, SetupError> {
    Site::switch_on(Setup {
        disk: Some(disk),
        ..Setup::new(Vec::new(), crate::B500.date)
    })
}

fn explain(stop: Stop) -> SetupError {
    let Stop::Refused(_, diagnostic) = stop else {
        return SetupError("the disk's library cannot be read".to_owned());
    };
    let place = diagnostic
        .origin
        .map(|at| format!("{}: card {}: ", at.file, at.card));
    SetupError(place.unwrap_or_default() + &diagnostic.message)
}

/// The segments of MCP II and of its library.
fn reserved(site: &Site, library: &Directory) -> [Range<u64>; 2] {
    let mut areas = [site.disk_system.extent(), library.base..library.end];
    areas.sort_by_key(|area| area.start);
    areas
}

fn files(disk: Disk) -> Result<Vec<DiskFile>, SetupError> {
    let mut site = open(disk)?;
    let library = Directory::current(&mut site);
    let programs = library.programs(&mut site).map_err(explain)?;
    let [low, high] = reserved(&site, &library);
    let disk = &site.machine.units.disk.disk;
    let others = [
        0..low.start,
        low.end..high.start,
        high.end.max(low.end)..u64::MAX,
    ];
    let data = others
        .into_iter()
        .flat_map(|area| disk.runs(area))
        .map(data_file);
    Ok(programs.into_iter().map(program_file).chain(data).collect())
}

fn program_file(program: Program) -> DiskFile {
    DiskFile {
        name: program.ident(),
        description: format!(
            "program of type {}, {} blocks, {} overlays",
            program.call.kind(),
            program.blocks.len(),
            program.overlays().len()
        ),
        bytes: program::to_records(&[program]).concat(),
        lines: None,
    }
}

fn data_file((segments, bytes): (Range<u64>, Vec<u8>)) -> DiskFile {
    let line = |record| text(record).trim_end().to_owned();
    let mut lines: Vec<String> = bytes.chunks(COLUMNS).map(line).collect();
    while lines.pop_if(|line| line.is_empty()).is_some() {}
    DiskFile {
        name: format!("{SEGMENT_PREFIX}{}", disk_address(segments.start)),
        description: format!("{} segments", segments.count()),
        lines: looks_like_text(text(&bytes).chars()).then_some(lines),
        bytes,
    }
}

fn add(disk: Disk, file: &NewFile) -> Result<Disk, SetupError> {
    let mut site = open(disk)?;
    let library = Directory::current(&mut site);
    file.check_six_bits()?;
    match file.name.strip_prefix(SEGMENT_PREFIX) {
        Some(address) => add_data(&mut site, &library, address, file)?,
        None => add_program(&mut site, library, file)?,
    }
    Ok(site.machine.units.disk.disk)
}

fn add_data(
    site: &mut Site,
    library: &Directory,
    address: &str,
    file: &NewFile,
) -> Result<(), SetupError> {
    let first: u32 = address
        .parse()
        .map_err(|_| file.refusal("SEGMENT/ takes a disk address"))?;
    let mut data: Vec<u8> = match &file.contents {
        Contents::Cards(cards) => {
            let codes = |card| card_image(card).codes().to_vec();
            cards.iter().flat_map(codes).collect()
        }
        Contents::Bytes(bytes) => bytes.clone(),
    };
    data.resize(data.len().next_multiple_of(SEGMENT), BLANK);
    let segments = u64::from(first)..u64::from(first) + (data.len() / SEGMENT) as u64;
    let overlaps = |area: &Range<u64>| area.start < segments.end && segments.start < area.end;
    if reserved(site, library).iter().any(overlaps) {
        return Err(file.refusal("MCP II or its library lies there"));
    }
    file.write_on_unused(&mut site.machine.units.disk.disk, segments.start, &data)
}

fn add_program(site: &mut Site, mut library: Directory, file: &NewFile) -> Result<(), SetupError> {
    let programs = match &file.contents {
        Contents::Cards(cards) => {
            auto_load::programs(&Vec::from_iter(cards.iter().map(card_image))).map_err(explain)?
        }
        Contents::Bytes(bytes) => {
            let records: Vec<_> = bytes.chunks(BLOCK).map(<[u8]>::to_vec).collect();
            program::from_records(&records).unwrap_or_default()
        }
    };
    if !matches!(&programs[..], [program] if program.ident() == file.name) {
        return Err(file.refusal("this is not one program of that name; data is named SEGMENT/n"));
    }
    if library.find(&file.name).is_some() {
        return Err(file.name_is_taken());
    }
    let (start, data) = (library.end, programs[0].blocks.concat());
    library.append(&programs[0]);
    if let Some(problem) = library.lack_of_room(site) {
        return Err(file.refusal(&problem));
    }
    file.write_on_unused(&mut site.machine.units.disk.disk, start, &data)?;
    library.write(site).map_err(explain)
}
