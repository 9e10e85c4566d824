//! A disk or drum: numbered sectors of one size.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the disk has no sector {0}")]
pub struct NoSuchSector(pub u64);

/// Sectors of bytes, which most machines fill with one six-bit character each. Only sectors that
/// are not all zero take up room.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disk {
    sector_count: u64,
    zeros: Arc<[u8]>,
    written: Arc<BTreeMap<u64, Arc<[u8]>>>,
}

impl Disk {
    pub fn new(sector_size: usize, sector_count: u64) -> Self {
        Self {
            sector_count,
            zeros: vec![0; sector_size].into(),
            written: Arc::default(),
        }
    }

    pub fn sector_size(&self) -> usize {
        self.zeros.len()
    }

    pub fn sector_count(&self) -> u64 {
        self.sector_count
    }

    pub fn read(&self, sector: u64) -> Result<&[u8], NoSuchSector> {
        self.check(sector)?;
        Ok(self.written.get(&sector).unwrap_or(&self.zeros))
    }

    /// Writes as many sectors from `first` on as the data needs, filling out the last with zeros.
    /// If they do not all exist, nothing is written.
    pub fn write(&mut self, first: u64, data: &[u8]) -> Result<(), NoSuchSector> {
        let size = self.sector_size();
        let count = data.len().div_ceil(size) as u64;
        self.check(first.saturating_add(count.saturating_sub(1)))?;
        let written = Arc::make_mut(&mut self.written);
        for (sector, part) in (first..).zip(data.chunks(size)) {
            if self.zeros.starts_with(part) {
                written.remove(&sector);
            } else {
                written.insert(sector, [part, &self.zeros[part.len()..]].concat().into());
            }
        }
        Ok(())
    }

    /// Makes the sectors all zero.
    pub fn erase(&mut self, sectors: Range<u64>) {
        for sector in sectors {
            if self.written.contains_key(&sector) {
                Arc::make_mut(&mut self.written).remove(&sector);
            }
        }
    }

    /// Each unbroken run of sectors that are not all zero, with its contents.
    pub fn runs(&self, area: Range<u64>) -> Vec<(Range<u64>, Vec<u8>)> {
        let mut runs: Vec<(Range<u64>, Vec<u8>)> = Vec::new();
        for (&sector, data) in self.written.range(area.start..area.end.max(area.start)) {
            match runs.last_mut() {
                Some((run, bytes)) if run.end == sector => {
                    run.end += 1;
                    bytes.extend_from_slice(data);
                }
                _ => runs.push((sector..sector + 1, data.to_vec())),
            }
        }
        runs
    }

    /// The sectors that are not all zero, in order.
    pub(crate) fn written(&self) -> impl ExactSizeIterator<Item = (u64, &[u8])> {
        self.written.iter().map(|(&sector, data)| (sector, &**data))
    }

    fn check(&self, sector: u64) -> Result<(), NoSuchSector> {
        if sector < self.sector_count {
            Ok(())
        } else {
            Err(NoSuchSector(sector))
        }
    }
}
