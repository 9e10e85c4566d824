//! Where overlaid rows go: a drum if its option is set and it has room, and otherwise the disk.

use simrun_b5500::Word;
use simrun_b5500::io::{Unit, Units};
use simrun_peripherals::DiskDrive;

use crate::disk::{BACKUP_STORAGE, FreeSpace};
use crate::name::{to_characters, to_words};
use crate::resources::Task;

/// The timeline's name for the time spent moving overlaid areas, which their unit shows too.
const OVERLAY: &str = "overlay";
const STORES: [Unit; 3] = [Unit::DRA, Unit::DRB, Unit::DKA];

/// The sectors that hold one row.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    store: usize,
    first: u64,
    sectors: u64,
}

/// The free sectors of each store.
#[derive(Clone, Debug)]
pub struct Backing([FreeSpace; 3]);

/// How many areas a job has had overlaid to make room, and how many of its own have come back.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traffic {
    pub written: u64,
    pub read: u64,
}

fn drive(units: &mut Units, store: usize) -> &mut DiskDrive {
    units.drums.get_mut(store).unwrap_or(&mut units.disk)
}

impl Backing {
    pub fn new(units: &Units) -> Self {
        let [first, second] = units
            .drums
            .each_ref()
            .map(|drum| 0..drum.disk.sector_count());
        Self([first, second, BACKUP_STORAGE].map(FreeSpace::new))
    }
}

impl Extent {
    pub fn words(self, units: &Units, count: usize) -> Vec<Word> {
        let medium = &units.drums.get(self.store).unwrap_or(&units.disk).disk;
        let sectors = (self.first..self.first + self.sectors).filter_map(|at| medium.read(at).ok());
        let mut words = to_words(&Vec::from_iter(sectors).concat());
        words.truncate(count);
        words
    }
}

impl Task<'_> {
    /// `None` if backup storage is full.
    pub(super) fn write_out(&mut self, words: &[Word]) -> Option<Extent> {
        let allowed = [self.mcp.options.dra, self.mcp.options.drb, true];
        let (units, characters) = (&mut self.mcp.machine.units, to_characters(words));
        let extent = (0..STORES.len())
            .filter(|&store| allowed[store])
            .find_map(|store| {
                let medium = &mut drive(units, store).disk;
                let sectors = characters.len().div_ceil(medium.sector_size()) as u64;
                let first = self.mcp.storage.backing.0[store].allocate(sectors)?;
                medium.write(first, &characters).ok()?;
                Some(Extent {
                    store,
                    first,
                    sectors,
                })
            })?;
        self.job.traffic.written += 1;
        self.await_overlay(extent);
        Some(extent)
    }

    pub(super) fn await_return(&mut self, extent: Extent) {
        self.job.traffic.read += 1;
        self.await_overlay(extent);
    }

    /// Code is never written out, and comes back from its code file.
    pub(super) fn await_code_again(&mut self, first: u64, sectors: u64) {
        let store = STORES.len() - 1;
        self.await_return(Extent {
            store,
            first,
            sectors,
        });
    }

    fn await_overlay(
        &mut self,
        Extent {
            store,
            first,
            sectors,
        }: Extent,
    ) {
        let now = self.now();
        let drive = drive(&mut self.mcp.machine.units, store);
        let start = now.max(drive.free_at());
        let end = drive.access(start, first, sectors);
        self.used(STORES[store], start, end);
        self.mcp
            .journal
            .occupy(self.job.sheet.job, OVERLAY, start, end);
        self.sleep_until(end);
    }

    pub(super) fn give_back(
        &mut self,
        Extent {
            store,
            first,
            sectors,
        }: Extent,
    ) {
        if STORES[store] == Unit::DKA {
            self.mcp
                .machine
                .units
                .disk
                .disk
                .erase(first..first + sectors);
        }
        self.mcp.storage.backing.0[store].release(first..first + sectors);
    }
}
