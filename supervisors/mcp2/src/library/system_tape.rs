//! The system tape: the disk version's functions as a program of type S, then the user's programs.

use super::disk::{DiskSystem, SEGMENTS_PER_BLOCK, STANDARD_LIBRARY_BASE};
use super::program::{self, CALL_PREFIX, CallRecord, OVERLAY_PREFIX, Program};
use crate::characters::{BLOCK, codes, collating_key, padded};
use crate::functions;
use crate::glossary::abort;
use crate::reels::SYSTEM;
use crate::site::Site;
use crate::task::{Function, Stop};

pub const SYSTEM_UNIT: usize = 6;
const NEW_SYSTEM_UNIT: usize = 1;

#[derive(Clone, Debug)]
pub struct SystemTape {
    /// The name and the blocks of each. A native function is one block that holds only its label.
    pub functions: Vec<(String, Vec<Vec<u8>>)>,
    /// In the collating order of their names.
    pub programs: Vec<Program>,
}

impl SystemTape {
    /// The tape as Burroughs sent it.
    pub fn master() -> Self {
        let function = |name: &str| {
            let label = codes(&format!("{OVERLAY_PREFIX}{name}01"));
            (name.to_owned(), vec![padded(&label, BLOCK)])
        };
        Self {
            functions: functions::disk_names().map(function).collect(),
            programs: Vec::new(),
        }
    }

    pub fn records(&self) -> Vec<Vec<u8>> {
        let blocks = self.functions.iter().flat_map(|(_, blocks)| blocks);
        let mut system = Program {
            call: CallRecord::new(&codes(&format!("{CALL_PREFIX}MCPIIS"))),
            blocks: blocks.cloned().collect(),
        };
        system.call.set_counts(0, system.blocks.len());
        let mut records = program::to_records(&[system]);
        records.extend(program::to_records(&self.programs));
        records
    }

    fn from_records(records: &[Vec<u8>]) -> Option<Self> {
        let programs = program::from_records(records)?;
        let (system, programs) = programs.split_first()?;
        let function = |overlay: program::Overlay| {
            Some((overlay.name, system.blocks.get(overlay.blocks)?.to_vec()))
        };
        let functions = system.overlays().into_iter().map_while(function);
        (system.call.kind() == "S").then(|| Self {
            functions: functions.collect(),
            programs: programs.to_vec(),
        })
    }

    /// A program takes the place of an older one of its name.
    pub fn merge(&mut self, additions: Vec<Program>) {
        for addition in additions {
            self.programs.retain(|old| old.ident() != addition.ident());
            self.programs.push(addition);
        }
        let key = |program: &Program| collating_key(program.call.ident_codes());
        self.programs.sort_by_key(key);
    }

    /// Writes the first `count` functions to disk, and says where they end.
    pub fn install(&self, site: &mut Site, base: u64, count: usize) -> Result<u64, Stop> {
        let mut system = DiskSystem {
            base,
            library_base: STANDARD_LIBRARY_BASE,
            ..DiskSystem::default()
        };
        let (mut next, mut data) = (system.first_function(), Vec::new());
        for (name, blocks) in self.functions.iter().take(count) {
            system.functions.push((name.clone(), next));
            data.extend(blocks.concat());
            next += blocks.len() as u64 * SEGMENTS_PER_BLOCK;
        }
        site.write_disk(system.first_function(), &data)?;
        system.write(site)?;
        Ok(next - 1)
    }
}

impl Function<'_> {
    pub fn read_system_tape(&mut self) -> Result<SystemTape, Stop> {
        self.site.provide_system_tape();
        let records = self.read_file(SYSTEM_UNIT, SYSTEM)?;
        SystemTape::from_records(&records).ok_or_else(|| {
            self.refuse(
                abort!(NOT_SYSTEM_TAPE),
                "the reel on unit 6 is not an MCP II system tape",
            )
        })
    }

    pub fn write_system_tape(&mut self, tape: &SystemTape) -> Result<(), Stop> {
        self.write_binary(NEW_SYSTEM_UNIT, SYSTEM, &tape.records())
    }
}
