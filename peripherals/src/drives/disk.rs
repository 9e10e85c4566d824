//! The disk or drum unit.

use super::Mechanism;
use crate::{Disk, NoSuchSector, Time};

#[derive(Clone, Copy, Debug)]
pub struct DiskSpeed {
    pub revolutions_per_minute: u64,
    pub sectors_per_track: u64,
    /// The time to reach another track: zero for a drum or a head-per-track disk.
    pub seek: Time,
}

#[derive(Clone, Debug)]
pub struct DiskDrive {
    /// A native supervisor may use the medium directly, and charge for it with [`Self::access`].
    pub disk: Disk,
    speed: DiskSpeed,
    track: u64,
    mechanism: Mechanism,
}

impl DiskDrive {
    pub fn new(speed: DiskSpeed, disk: Disk) -> Self {
        Self {
            disk,
            speed,
            track: 0,
            mechanism: Mechanism::default(),
        }
    }

    pub fn read(
        &mut self,
        now: Time,
        first: u64,
        sectors: u64,
    ) -> Result<(Vec<u8>, Time), NoSuchSector> {
        let mut data = Vec::new();
        for sector in first..first.saturating_add(sectors) {
            data.extend_from_slice(self.disk.read(sector)?);
        }
        Ok((data, self.access(now, first, sectors)))
    }

    /// Writes as [`Disk::write`] does.
    pub fn write(&mut self, now: Time, first: u64, data: &[u8]) -> Result<Time, NoSuchSector> {
        self.disk.write(first, data)?;
        let sectors = data.len().div_ceil(self.disk.sector_size());
        Ok(self.access(now, first, sectors as u64))
    }

    /// Seeks, waits for the first sector to come round and lets the sectors pass, moving no data.
    pub fn access(&mut self, now: Time, first: u64, sectors: u64) -> Time {
        let per_track = self.speed.sectors_per_track;
        let sector_time = Time::per_minute(self.speed.revolutions_per_minute) / per_track;
        let mut on_track = self.free_at().max(now);
        if first / per_track != self.track {
            on_track += self.speed.seek;
        }
        self.track = first.saturating_add(sectors.saturating_sub(1)) / per_track;

        let revolution = (sector_time * per_track).as_nanos();
        let wanted = (sector_time * (first % per_track)).as_nanos();
        let latency = (wanted + revolution - on_track.as_nanos() % revolution) % revolution;
        self.mechanism
            .occupy(on_track, Time::from_nanos(latency) + sector_time * sectors)
    }

    pub fn free_at(&self) -> Time {
        self.mechanism.free_at
    }
}
