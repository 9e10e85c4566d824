//! The 353 disk storage, addressed by arcs (the manual, pages 157 to 162).

use simrun_peripherals::{Disk, DiskDrive, DiskSpeed, Time};

use super::unit::{Condition, Ending};
use crate::character::{bytes, pack};
use crate::storage::MOST_WORDS;
use crate::{Indicator, Word};

pub const ARCS: u32 = 4096;
pub const ARC_WORDS: u32 = 512;

/// Eight arcs of eight-microsecond words fill a revolution.
const SPEED: DiskSpeed = DiskSpeed {
    revolutions_per_minute: 1_800,
    sectors_per_track: 8,
    seek: Time::from_millis(117),
};

#[derive(Clone, Debug)]
pub struct DiskFile {
    /// An arc is a sector, with eight bytes to a word.
    pub drive: DiskDrive,
    /// Where the next transfer starts.
    pub arc: u32,
}

impl Default for DiskFile {
    fn default() -> Self {
        let disk = Disk::new(ARC_WORDS as usize * size_of::<Word>(), ARCS.into());
        Self {
            drive: DiskDrive::new(SPEED, disk),
            arc: 0,
        }
    }
}

impl DiskFile {
    pub(super) fn locate(&mut self, now: Time, arc: u32) -> Result<Ending, Indicator> {
        if arc >= ARCS {
            return Err(Indicator::EKJ);
        }
        self.arc = arc;
        Ok(Ending::normal(self.drive.access(now, arc.into(), 0)))
    }

    pub(super) fn read(&mut self, now: Time, words: u32) -> (Vec<Word>, Ending) {
        let arcs = if words == 0 { MOST_WORDS } else { words }.div_ceil(ARC_WORDS);
        let Ok((data, at)) = self.drive.read(now, self.arc.into(), arcs.into()) else {
            return (Vec::new(), Ending::prompt(now, Condition::Refused));
        };
        self.arc += arcs;
        (pack(data, 0), Ending::normal(at))
    }

    pub(super) fn write(&mut self, now: Time, block: &[Word]) -> Ending {
        let data: Vec<u8> = bytes(block).collect();
        let Ok(at) = self.drive.write(now, self.arc.into(), &data) else {
            return Ending::prompt(now, Condition::Refused);
        };
        self.arc += (block.len() as u32).div_ceil(ARC_WORDS);
        Ending::normal(at)
    }
}
