//! The disc and the drum, given out in links of 3,840 words.

use std::collections::BTreeSet;

use simrun_ge635::character::{self, WORD_CHARACTERS};
use simrun_ge635::{Word, units};
use simrun_peripherals::{Disk, DiskDrive, Time};

use crate::catalog::{Catalog, Permits, RESERVED_LINKS};

pub const BLOCK_WORDS: usize = 320;
pub const LINK_BLOCKS: usize = 12;
/// In one file.
pub const MOST_LINKS: usize = 638;

/// Numbered by channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Store {
    Drum,
    Disc,
}

impl Store {
    pub fn name(self) -> &'static str {
        match self {
            Self::Drum => "DRUM",
            Self::Disc => "DISC",
        }
    }

    pub fn links(self) -> usize {
        match self {
            Self::Drum => 204,
            Self::Disc => 1_024,
        }
    }

    pub fn sector_words(self) -> usize {
        match self {
            Self::Drum => 64,
            Self::Disc => 40,
        }
    }

    pub fn link_sectors(self) -> usize {
        LINK_BLOCKS * BLOCK_WORDS / self.sector_words()
    }

    pub fn fresh_disk(self) -> Disk {
        let sectors = self.links() * self.link_sectors();
        Disk::new(self.sector_words() * WORD_CHARACTERS, sectors as u64)
    }
}

/// The terms on which a permanent file was opened.
#[derive(Clone, Debug)]
pub struct Access {
    pub name: String,
    pub permits: Permits,
    pub most_links: usize,
    /// With leave only to append, what is there already may not be written over.
    pub first_writable_block: usize,
}

#[derive(Clone, Debug)]
pub struct MassFile {
    pub store: Store,
    pub links: Vec<usize>,
    pub is_random: bool,
    /// How many blocks have been passed.
    pub position: usize,
    pub access: Option<Access>,
}

impl MassFile {
    pub fn new(store: Store, links: Vec<usize>, is_random: bool) -> Self {
        Self {
            store,
            links,
            is_random,
            position: 0,
            access: None,
        }
    }

    pub fn blocks(&self) -> usize {
        self.links.len() * LINK_BLOCKS
    }

    pub fn sectors(&self) -> usize {
        self.links.len() * self.store.link_sectors()
    }

    pub fn sector_of(&self, block: usize) -> usize {
        block * BLOCK_WORDS / self.store.sector_words()
    }

    /// Where one of the file's sectors is on the device.
    pub fn absolute(&self, sector: usize) -> Option<u64> {
        let length = self.store.link_sectors();
        let link = self.links.get(sector / length)?;
        Some((link * length + sector % length) as u64)
    }

    pub fn permits(&self, permit: Permits) -> bool {
        self.access
            .as_ref()
            .is_none_or(|access| access.permits.includes(permit))
    }

    pub fn may_write(&self, sector: usize) -> bool {
        self.access.as_ref().is_none_or(|access| {
            access.permits.may_change() && sector >= self.sector_of(access.first_writable_block)
        })
    }
}

#[derive(Clone, Debug)]
struct Volume {
    drive: DiskDrive,
    free: BTreeSet<usize>,
}

#[derive(Clone, Debug)]
pub struct Storage([Volume; 2]);

impl Storage {
    pub fn new(disc: Disk, catalog: &Catalog) -> Self {
        let mut free: BTreeSet<_> = (RESERVED_LINKS..Store::Disc.links()).collect();
        catalog.links().for_each(|link| _ = free.remove(&link));
        Self([
            Volume {
                drive: DiskDrive::new(units::DRUM, Store::Drum.fresh_disk()),
                free: (0..Store::Drum.links()).collect(),
            },
            Volume {
                drive: DiskDrive::new(units::DISC, disc),
                free,
            },
        ])
    }

    pub fn disc(&self) -> &Disk {
        &self.0[Store::Disc as usize].drive.disk
    }

    pub fn free_links(&self, store: Store) -> usize {
        self.0[store as usize].free.len()
    }

    /// Links come cleared, so that no job sees what another left.
    pub fn take_links(&mut self, store: Store, count: usize) -> Option<Vec<usize>> {
        if count > self.free_links(store) {
            return None;
        }
        let free = &mut self.0[store as usize].free;
        let links: Vec<_> = (0..count).filter_map(|_| free.pop_first()).collect();
        self.clear(store, &links);
        Some(links)
    }

    pub fn return_links(&mut self, store: Store, links: &[usize]) {
        self.clear(store, links);
        self.0[store as usize].free.extend(links);
    }

    fn clear(&mut self, store: Store, links: &[usize]) {
        let zeros = [0; LINK_BLOCKS * BLOCK_WORDS * WORD_CHARACTERS];
        let disk = &mut self.0[store as usize].drive.disk;
        for link in links {
            let first = (link * store.link_sectors()) as u64;
            disk.write(first, &zeros).expect("a link is on its device");
        }
    }

    /// The time to bring some words of the system's own from the drum.
    pub fn fetch_from_system_storage(&mut self, now: Time, words: usize) -> Time {
        let sectors = words.div_ceil(Store::Drum.sector_words());
        self.0[Store::Drum as usize]
            .drive
            .access(now, 0, sectors as u64)
    }

    /// Reads from a sector of a file on, as far as the file goes.
    pub fn read(
        &mut self,
        now: Time,
        file: &MassFile,
        first: usize,
        count: usize,
    ) -> (Vec<Word>, Time) {
        let drive = &mut self.0[file.store as usize].drive;
        let sectors = (first..).take(count.div_ceil(file.store.sector_words()));
        let (mut codes, mut done) = (Vec::new(), now);
        let sectors: Vec<_> = sectors.map_while(|sector| file.absolute(sector)).collect();
        for run in sectors.chunk_by(|sector, next| sector + 1 == *next) {
            let (read, end) = drive
                .read(done, run[0], run.len() as u64)
                .expect("a link is on its device");
            codes.extend(read.iter().map(|code| code & 0o77));
            done = end;
        }
        let mut words = character::pack(&codes, 0);
        words.truncate(count);
        (words, done)
    }

    /// Writes from a sector of a file on, as far as the file goes.
    pub fn write(&mut self, now: Time, file: &MassFile, first: usize, words: &[Word]) -> Time {
        let drive = &mut self.0[file.store as usize].drive;
        let length = file.store.sector_words();
        let sectors = (first..).take(words.len().div_ceil(length));
        let sectors: Vec<_> = sectors.map_while(|sector| file.absolute(sector)).collect();
        let (mut rest, mut done) = (words, now);
        for run in sectors.chunk_by(|sector, next| sector + 1 == *next) {
            let part;
            (part, rest) = rest.split_at(rest.len().min(run.len() * length));
            done = drive
                .write(done, run[0], &character::unpack(part))
                .expect("a link is on its device");
        }
        done
    }
}
