//! The job queue table.

use std::collections::{BTreeMap, BTreeSet};

use simrun_peripherals::Time;
use simrun_supervisor::{JobId, Journal};

use crate::job::{Job, Rank, Stage};

const STAGES: usize = Stage::Purge as usize + 1;

/// A job's stage and rank change only here, since it is indexed by them.
#[derive(Clone, Debug, Default)]
pub struct Queue {
    jobs: BTreeMap<JobId, Job>,
    by_number: BTreeMap<u16, JobId>,
    by_stage: [BTreeSet<Rank>; STAGES],
    promotions: u32,
    /// The stages that have been given something to do since the commutator last looked.
    pub(super) roused: Vec<Stage>,
    /// The jobs that have entered or left a stage's queue since the journal was last told.
    moved: Vec<JobId>,
}

impl Queue {
    pub fn insert(&mut self, job: Job) {
        self.by_number.insert(job.number, job.id);
        self.by_stage[job.stage as usize].insert(job.rank());
        self.jobs.insert(job.id, job);
    }

    pub fn remove(&mut self, id: JobId) -> Option<Job> {
        let job = self.jobs.remove(&id)?;
        self.by_number.remove(&job.number);
        self.by_stage[job.stage as usize].remove(&job.rank());
        Some(job)
    }

    pub fn job(&mut self, id: JobId) -> Option<&mut Job> {
        self.jobs.get_mut(&id)
    }

    pub fn numbered(&self, number: u16) -> Option<JobId> {
        self.by_number.get(&number).copied()
    }

    /// In the order in which they were read.
    pub fn jobs(&self) -> impl ExactSizeIterator<Item = &Job> {
        self.jobs.values()
    }

    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// In order of rank.
    pub fn in_stage(&self, stage: Stage) -> impl Iterator<Item = &Job> {
        let ranks = self.by_stage[stage as usize].iter();
        ranks.map(|rank| &self.jobs[&rank.job])
    }

    /// Whether some job has got as far as a stage, and so will give its tracks back.
    pub fn has_reached(&self, stage: Stage) -> bool {
        let mut later = self.by_stage[stage as usize..].iter();
        later.any(|ranks| !ranks.is_empty())
    }

    /// The job that has the best claim to enter a stage.
    pub fn next_for(&self, stage: Stage) -> Option<JobId> {
        Some(self.in_stage(stage).find(|job| !job.in_process)?.id)
    }

    pub fn select(&mut self, stage: Stage) -> Option<&mut Job> {
        let id = self.next_for(stage)?;
        self.moved.push(id);
        let job = self.job(id)?;
        job.in_process = true;
        Some(job)
    }

    pub fn advance(&mut self, id: JobId, stage: Stage) {
        if let Some(mut job) = self.remove(id) {
            (job.stage, job.in_process) = (stage, false);
            self.insert(job);
        }
        self.roused.push(stage);
        self.moved.push(id);
    }

    /// Ranks a job before all others.
    pub fn promote(&mut self, id: JobId) {
        if let Some(mut job) = self.remove(id) {
            self.promotions += 1;
            job.promotion = self.promotions;
            self.insert(job);
        }
    }

    pub fn record_stages(&mut self, journal: &mut Journal, now: Time) {
        for job in self.moved.drain(..).filter_map(|id| self.jobs.get(&id)) {
            journal.enter_stage(job.id, job.journal_stage(), now);
        }
    }
}
