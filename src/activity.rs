//! The part of the run report that tells how the jobs shared the machine.

use std::collections::BTreeMap;

use serde::Serialize;
use simrun_peripherals::Time;
use simrun_supervisor::{JobId, Journal, ResourceKind, Tenancy};

/// How one job spent its time.
#[derive(Clone, Debug, Serialize)]
pub struct Passage {
    /// From its first card to the last of its output. `None` until it has ended.
    pub turnaround: Option<f64>,
    pub processor_seconds: f64,
    pub stages: Vec<StageSpan>,
}

#[derive(Clone, Debug, Serialize)]
pub struct StageSpan {
    pub stage: &'static str,
    pub start: f64,
    pub end: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct Resource {
    pub name: String,
    pub kind: &'static str,
    pub busy_seconds: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct Core {
    pub size: usize,
    pub unit: &'static str,
    pub areas: Vec<Area>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Area {
    /// `None` for the supervisor.
    pub job_index: Option<usize>,
    pub content: &'static str,
    pub address: usize,
    pub length: usize,
    pub start: f64,
    pub end: f64,
}

impl Passage {
    pub fn of(job: JobId, journal: &Journal, now: Time) -> Self {
        let stages = journal.stages(job, now);
        let ends = stages.first().zip(stages.last());
        let length = ends.map_or(Time::ZERO, |(first, last)| last.1.end - first.1.start);
        let processor_time = journal
            .usage(job)
            .filter(|usage| ResourceKind::of(usage.resource) == ResourceKind::Processor)
            .fold(Time::ZERO, |sum, usage| sum + usage.busy);
        let stages = stages.into_iter().map(|(stage, span)| StageSpan {
            stage: stage.name(),
            start: span.start.as_secs_f64(),
            end: span.end.as_secs_f64(),
        });
        Self {
            turnaround: journal.job(job).ended.map(|_| length.as_secs_f64()),
            processor_seconds: processor_time.as_secs_f64(),
            stages: stages.collect(),
        }
    }

    pub fn seconds_in(&self, stage: &str) -> f64 {
        let spans = self.stages.iter().filter(|span| span.stage == stage);
        spans.fold(0.0, |sum, span| sum + span.end - span.start)
    }
}

/// Everything that a job used: processors first, then channels, then devices.
pub fn resources(journal: &Journal) -> Vec<Resource> {
    let mut busy = BTreeMap::<_, Time>::new();
    for usage in journal.jobs().flat_map(|(job, _)| journal.usage(job)) {
        let kind = ResourceKind::of(usage.resource);
        *busy.entry((kind, usage.resource)).or_default() += usage.busy;
    }
    let resources = busy.into_iter().map(|((kind, name), busy)| Resource {
        name: name.to_owned(),
        kind: kind.name(),
        busy_seconds: busy.as_secs_f64(),
    });
    resources.collect()
}

impl Core {
    /// `None` for a bare machine.
    pub fn of(journal: &Journal, now: Time) -> Option<Self> {
        let history = &journal.core;
        let tenancies = history.tenancies(now).into_iter();
        let areas = tenancies.map(|Tenancy { area, start, end }| Area {
            job_index: area.job.map(JobId::index),
            content: area.content,
            address: area.addresses.start,
            length: area.addresses.len(),
            start: start.as_secs_f64(),
            end: end.as_secs_f64(),
        });
        (history.size > 0).then(|| Self {
            size: history.size,
            unit: history.unit,
            areas: areas.collect(),
        })
    }
}
