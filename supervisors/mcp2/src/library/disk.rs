//! What MCP II keeps on disk: its own area, and libraries that are a directory and then programs.

use std::ops::Range;

use super::program::{CALL_RECORD, CallRecord, Program};
use crate::characters::{BLOCK, codes, number, padded, text};
use crate::low_core::{self, LARGEST_CORE};
use crate::site::{SEGMENT, Site};
use crate::task::Stop;

pub const STANDARD_MCP_BASE: u64 = 7_500;
pub const STANDARD_LIBRARY_BASE: u64 = 9_000;
pub const SEGMENTS_PER_BLOCK: u64 = (BLOCK / SEGMENT) as u64;

const DIRECTORY_LABEL: &str = "+LIBRARY";
const ENTRY: usize = 40;
const ENTRIES_PER_SEGMENT: usize = SEGMENT / ENTRY;
/// With the label, this puts the first program 16 segments on, as in figure 4-2.
const FEWEST_ENTRIES: usize = 15 * ENTRIES_PER_SEGMENT;

pub fn disk_address(segment: u64) -> String {
    format!("{segment:07}")
}

/// A label segment with the capacity, the count and the next free address; then call records.
pub struct Directory {
    pub base: u64,
    pub capacity: usize,
    /// The first segment that no program uses.
    pub end: u64,
    pub entries: Vec<CallRecord>,
}

impl Directory {
    pub fn new(base: u64, programs: usize) -> Self {
        let capacity = programs.max(FEWEST_ENTRIES);
        Self {
            base,
            capacity,
            end: base + 1 + capacity.div_ceil(ENTRIES_PER_SEGMENT) as u64,
            entries: Vec::new(),
        }
    }

    /// `None` if no library starts there.
    pub fn read(site: &mut Site, base: u64) -> Option<Self> {
        let label = site.read_disk(base, 1).ok()?;
        let fields = label.strip_prefix(codes(DIRECTORY_LABEL).as_slice())?;
        let count = number(&fields[4..8])? as usize;
        let segments = count.div_ceil(ENTRIES_PER_SEGMENT) as u64;
        let entries = site.read_disk(base + 1, segments).ok()?;
        let entries = entries.chunks(ENTRY).take(count);
        Some(Self {
            base,
            capacity: number(&fields[..4])? as usize,
            end: number(&fields[8..15])?,
            entries: entries.map(CallRecord::new).collect(),
        })
    }

    /// The library that `11#` points at; empty if none has been loaded there.
    pub fn current(site: &mut Site) -> Self {
        let base = site.number_at(low_core::LIBRARY_BASE);
        let base = base.unwrap_or(STANDARD_LIBRARY_BASE);
        Self::read(site, base).unwrap_or_else(|| Self::new(base, 0))
    }

    pub fn write(&self, site: &mut Site) -> Result<(), Stop> {
        let (capacity, count, end) = (self.capacity, self.entries.len(), self.end);
        let label = format!("{DIRECTORY_LABEL}{capacity:04}{count:04}{end:07}");
        let mut data = padded(&codes(&label), SEGMENT);
        for entry in &self.entries {
            data.extend(padded(&entry.0[..CALL_RECORD], ENTRY));
        }
        site.write_disk(self.base, &data)
    }

    /// Enters a program behind the others, in place of any of its name, and gives its entry.
    pub fn append(&mut self, program: &Program) -> CallRecord {
        let ident = program.ident();
        self.entries
            .retain(|old| !old.is_deleted() && old.ident() != ident);
        let entry = program.call.with_prefix(&disk_address(self.end));
        self.entries.push(entry.clone());
        self.end += program.blocks.len() as u64 * SEGMENTS_PER_BLOCK;
        entry
    }

    /// Why the library cannot be written as it now stands.
    pub fn lack_of_room(&self, site: &Site) -> Option<String> {
        let system = site.disk_system.extent();
        if self.entries.len() > self.capacity {
            Some(format!(
                "the library's directory holds only {} programs",
                self.capacity
            ))
        } else if self.end > site.disk_segments() {
            Some("the library would run past the end of the disk".to_owned())
        } else if self.base < system.end && system.start < self.end {
            let (first, last) = (disk_address(system.start), disk_address(system.end - 1));
            Some(format!(
                "the library would overwrite MCP II, which lies from {first} to {last}"
            ))
        } else {
            None
        }
    }

    pub fn live(&self) -> impl Iterator<Item = &CallRecord> {
        self.entries.iter().filter(|entry| !entry.is_deleted())
    }

    pub fn find(&self, ident: &str) -> Option<usize> {
        let is_it = |entry: &CallRecord| !entry.is_deleted() && entry.ident() == ident;
        self.entries.iter().position(is_it)
    }

    pub fn programs(&self, site: &mut Site) -> Result<Vec<Program>, Stop> {
        self.live().map(|entry| read_program(site, entry)).collect()
    }
}

pub fn read_program(site: &mut Site, call: &CallRecord) -> Result<Program, Stop> {
    let segments = call.total_blocks() as u64 * SEGMENTS_PER_BLOCK;
    let data = site.read_disk(call.disk_address().unwrap_or(0), segments)?;
    Ok(Program {
        call: call.clone(),
        blocks: data.chunks(BLOCK).map(<[u8]>::to_vec).collect(),
    })
}

const EXECUTIVE_LABEL: &str = "+≥OVR≥DKEX01";
const TABLE_ENTRY: usize = 11;
const TABLE_ENTRIES_PER_SEGMENT: usize = 9;
const TABLE_SEGMENTS: u64 = 19;
pub const MOST_FUNCTIONS: usize = TABLE_ENTRIES_PER_SEGMENT * TABLE_SEGMENTS as usize;
const SAVE_SEGMENTS: u64 = (LARGEST_CORE / SEGMENT) as u64;

/// The disk system: the Executive's record, the function table, the save area, the functions.
#[derive(Clone, Debug, Default)]
pub struct DiskSystem {
    pub base: u64,
    pub library_base: u64,
    pub polls_terminals: bool,
    /// Each name with its disk address.
    pub functions: Vec<(String, u64)>,
}

impl DiskSystem {
    pub fn save_area(&self) -> u64 {
        self.base + 1 + TABLE_SEGMENTS
    }

    pub fn first_function(&self) -> u64 {
        self.save_area() + SAVE_SEGMENTS
    }

    /// Up to the first block of the last function.
    pub fn extent(&self) -> Range<u64> {
        let last = self.functions.last().map(|(_, address)| *address);
        self.base..last.unwrap_or(self.first_function()) + SEGMENTS_PER_BLOCK
    }

    pub fn address_of(&self, name: &str) -> Option<u64> {
        let entry = self.functions.iter().find(|(known, _)| known == name);
        entry.map(|(_, address)| *address)
    }

    pub fn read(site: &mut Site, base: u64) -> Option<Self> {
        let data = site.read_disk(base, 1 + TABLE_SEGMENTS).ok()?;
        let record = data.strip_prefix(codes(EXECUTIVE_LABEL).as_slice())?;
        let entries = data
            .chunks(SEGMENT)
            .skip(1)
            .flat_map(|segment| segment.chunks(TABLE_ENTRY).take(TABLE_ENTRIES_PER_SEGMENT));
        let entry = |entry: &[u8]| Some((text(&entry[..4]), number(&entry[4..])?));
        Some(Self {
            base,
            library_base: number(&record[..7])?,
            polls_terminals: number(&record[7..8])? == 1,
            functions: entries.map_while(entry).collect(),
        })
    }

    pub fn write(&self, site: &mut Site) -> Result<(), Stop> {
        let (library, polls) = (self.library_base, u8::from(self.polls_terminals));
        let record = format!("{EXECUTIVE_LABEL}{library:07}{polls}");
        let mut data = padded(&codes(&record), SEGMENT);
        for functions in self.functions.chunks(TABLE_ENTRIES_PER_SEGMENT) {
            let entry = |(name, address): &(String, u64)| codes(&format!("{name}{address:07}"));
            let entries: Vec<u8> = functions.iter().flat_map(entry).collect();
            data.extend(padded(&entries, SEGMENT));
        }
        let length = (1 + TABLE_SEGMENTS as usize) * SEGMENT;
        site.write_disk(self.base, &padded(&data, length))
    }
}
