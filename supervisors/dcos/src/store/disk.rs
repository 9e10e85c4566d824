//! The 1301, which holds one DCOS record on each track.

use simrun_peripherals::{Disk, DiskDrive, DiskSpeed, Time};

use super::block::BLOCK_WORDS;

const TRACKS_PER_MODULE: u64 = 10_000;
/// Kept for the messages and the dump of the job that fills the disk.
const RESERVE: u64 = 700;
const SPEED: DiskSpeed = DiskSpeed {
    revolutions_per_minute: 1_790,
    sectors_per_track: 1,
    seek: Time::from_millis(50),
};

#[derive(Clone, Debug)]
pub struct Spool {
    pub(super) drive: DiskDrive,
    /// No track from this one on has been used.
    untouched: u64,
    returned: Vec<u64>,
}

impl Spool {
    pub fn new(modules: u64) -> Self {
        let disk = Disk::new(BLOCK_WORDS * 6, modules * TRACKS_PER_MODULE);
        Self {
            drive: DiskDrive::new(SPEED, disk),
            untouched: 0,
            returned: Vec::new(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.free_tracks() < RESERVE
    }

    /// Whether new work had better wait for a purge.
    pub fn is_crowded(&self) -> bool {
        self.free_tracks() < 3 * RESERVE
    }

    fn free_tracks(&self) -> u64 {
        self.drive.disk.sector_count() - self.untouched + self.returned.len() as u64
    }

    pub(super) fn allocate(&mut self) -> Option<u64> {
        if self.returned.is_empty() && self.free_tracks() > 0 {
            self.untouched += 1;
            return Some(self.untouched - 1);
        }
        self.returned.pop()
    }

    pub(super) fn release(&mut self, tracks: impl DoubleEndedIterator<Item = u64>) {
        self.returned.extend(tracks.rev());
    }
}
