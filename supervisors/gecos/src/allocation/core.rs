//! Who has which part of core. Slaves are moved together when the free space is scattered.

use simrun_ge635::{BaseRegister, Word};
use simrun_supervisor::{CoreArea, CoreHistory, JobId};

use crate::site::Site;

pub const BLOCK: u32 = 1_024;
/// The resident part of GECOS.
const HARD_CORE: u32 = 16 * BLOCK;
/// The slave service area lies just below each slave.
pub const SERVICE_AREA: u32 = BLOCK;

#[derive(Clone, Copy, Debug)]
struct Region {
    job: JobId,
    base: u32,
    words: u32,
}

#[derive(Clone, Debug)]
pub struct CoreMap {
    installed: u32,
    /// In order of address.
    regions: Vec<Region>,
}

impl CoreMap {
    pub fn new(installed: u32) -> Self {
        Self {
            installed,
            regions: Vec::new(),
        }
    }

    pub fn history(installed: u32) -> CoreHistory {
        let resident = 0..HARD_CORE as usize;
        CoreHistory::new(installed as usize, "words", &[resident])
    }

    pub fn largest_slave(&self) -> u32 {
        self.installed - HARD_CORE - SERVICE_AREA
    }

    /// Empty if the job is not in core.
    pub fn region(&self, job: JobId) -> BaseRegister {
        let region = self.regions.iter().find(|region| region.job == job);
        region.map_or(BaseRegister::new(0, 0), |region| {
            BaseRegister::new(region.base, region.words)
        })
    }

    pub fn release(&mut self, job: JobId) {
        self.regions.retain(|region| region.job != job);
    }

    /// Gives up words at the low and high ends of a job's core.
    pub fn trim(&mut self, job: JobId, low: u32, high: u32) {
        if let Some(region) = self.regions.iter_mut().find(|region| region.job == job) {
            region.base += low;
            region.words -= low + high;
        }
    }

    fn free_words(&self) -> u32 {
        let used: u32 = self
            .regions
            .iter()
            .map(|region| region.words + SERVICE_AREA)
            .sum();
        self.installed - HARD_CORE - used
    }

    /// The first hole that is large enough: its place among the regions, and the slave's base.
    fn first_fit(&self, words: u32) -> Option<(usize, u32)> {
        let starts = [HARD_CORE]
            .into_iter()
            .chain(self.regions.iter().map(|region| region.base + region.words));
        let ends = self
            .regions
            .iter()
            .map(|region| region.base - SERVICE_AREA)
            .chain([self.installed]);
        let mut holes = starts.zip(ends).enumerate();
        let (place, (start, _)) =
            holes.find(|(_, (start, end))| start + SERVICE_AREA + words <= *end)?;
        Some((place, start + SERVICE_AREA))
    }
}

impl Site {
    /// Gives a job cleared core, if there is enough.
    pub fn allocate_core(&mut self, job: JobId, words: u32) -> bool {
        if words + SERVICE_AREA > self.core.free_words() {
            return false;
        }
        if self.core.first_fit(words).is_none() {
            self.compact_core();
        }
        let Some((place, base)) = self.core.first_fit(words) else {
            return false;
        };
        self.core.regions.insert(place, Region { job, base, words });
        self.processor.memory_mut()[base as usize..][..words as usize].fill(Word::ZERO);
        self.survey_core();
        true
    }

    /// Adds core at a job's high end, moving it if need be.
    pub fn extend_core(&mut self, job: JobId, more: u32) -> bool {
        if more > self.core.free_words() {
            return false;
        }
        let old = self.core.region(job);
        let contents =
            self.processor.memory()[old.base() as usize..][..old.words() as usize].to_vec();
        self.core.release(job);
        self.allocate_core(job, old.words() + more);
        let base = self.core.region(job).base() as usize;
        self.processor.memory_mut()[base..][..contents.len()].copy_from_slice(&contents);
        true
    }

    /// Enters core, as it now is, in the journal.
    pub fn survey_core(&mut self) {
        let areas = self.core.regions.iter().flat_map(|region| {
            let base = region.base as usize;
            [
                CoreArea::of(
                    region.job,
                    "service area",
                    base - SERVICE_AREA as usize..base,
                ),
                CoreArea::of(region.job, "program", base..base + region.words as usize),
            ]
        });
        let now = self.now();
        self.journal.core.record(now, areas);
    }

    fn compact_core(&mut self) {
        let mut next = HARD_CORE;
        for region in &mut self.core.regions {
            let old = region.base as usize..(region.base + region.words) as usize;
            region.base = next + SERVICE_AREA;
            self.processor
                .memory_mut()
                .copy_within(old, region.base as usize);
            next = region.base + region.words;
        }
    }
}
