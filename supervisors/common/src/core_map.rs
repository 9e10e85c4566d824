//! Who held which part of core when.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use simrun_peripherals::Time;

use crate::JobId;

/// Past either limit every other moment is dropped, so that a long run's map stays small.
const MOST_MOMENTS: usize = 4_000;
const MOST_AREAS: usize = 30_000;
const FINEST_RESOLUTION: Time = Time::from_millis(5);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CoreArea {
    pub addresses: Range<usize>,
    /// `None` for the supervisor's own.
    pub job: Option<JobId>,
    pub content: &'static str,
}

impl CoreArea {
    pub fn supervisor(addresses: Range<usize>) -> Self {
        Self {
            addresses,
            job: None,
            content: "supervisor",
        }
    }

    pub fn of(job: JobId, content: &'static str, addresses: Range<usize>) -> Self {
        Self {
            addresses,
            job: Some(job),
            content,
        }
    }
}

/// An area for as long as it stayed the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tenancy {
    pub area: CoreArea,
    pub start: Time,
    pub end: Time,
}

/// Core as it was from one time until the next moment's.
#[derive(Clone, Debug)]
struct Moment {
    time: Time,
    areas: Arc<[CoreArea]>,
}

#[derive(Clone, Debug, Default)]
pub struct CoreHistory {
    /// How much core there is; 0 if no supervisor shares it out.
    pub size: usize,
    /// What an address counts: "words" or "characters".
    pub unit: &'static str,
    resident: Vec<CoreArea>,
    moments: Vec<Moment>,
    areas: usize,
    /// Changes that come within this long of a moment are taken into it.
    resolution: Time,
}

impl CoreHistory {
    /// `supervisor` is what no job ever gets.
    pub fn new(size: usize, unit: &'static str, supervisor: &[Range<usize>]) -> Self {
        let resident = supervisor.iter().cloned().map(CoreArea::supervisor);
        Self {
            size,
            unit,
            resident: resident.collect(),
            resolution: FINEST_RESOLUTION,
            ..Self::default()
        }
    }

    /// Whether a change now would be a moment of its own. If not, a costly survey may be put off.
    pub fn is_due(&self, now: Time) -> bool {
        let last = self.moments.last();
        last.is_none_or(|last| now >= last.time + self.resolution)
    }

    /// Enters all that core holds from now on, apart from the resident supervisor.
    pub fn record(&mut self, now: Time, areas: impl IntoIterator<Item = CoreArea>) {
        let mut areas = Vec::from_iter(areas);
        areas.retain(|area| !area.addresses.is_empty());
        areas.dedup_by(join);
        let latest = self.moments.last().map_or(&[][..], |last| &last.areas);
        if *latest == areas {
            return;
        }
        self.push(Moment {
            time: now,
            areas: areas.into(),
        });
        while self.moments.len() > MOST_MOMENTS || self.areas > MOST_AREAS && self.moments.len() > 1
        {
            self.coarsen();
        }
    }

    /// Every tenancy up to `end`, the resident supervisor's first.
    pub fn tenancies(&self, end: Time) -> Vec<Tenancy> {
        let lasting = |area: &CoreArea, start| Tenancy {
            area: area.clone(),
            start,
            end: end.max(start),
        };
        let resident = self.resident.iter();
        let mut all: Vec<_> = resident.map(|area| lasting(area, Time::ZERO)).collect();
        let mut open: HashMap<&CoreArea, usize> = HashMap::new();
        for Moment { time, areas } in &self.moments {
            let mut ended = std::mem::take(&mut open);
            for area in areas.iter() {
                let index = ended.remove(area).unwrap_or_else(|| {
                    all.push(lasting(area, *time));
                    all.len() - 1
                });
                open.insert(area, index);
            }
            ended.into_values().for_each(|index| all[index].end = *time);
        }
        all
    }

    fn push(&mut self, moment: Moment) {
        self.areas += moment.areas.len();
        let is_due = self.is_due(moment.time);
        match self.moments.last_mut() {
            Some(last) if !is_due => {
                self.areas -= last.areas.len();
                last.areas = moment.areas;
            }
            _ => self.moments.push(moment),
        }
    }

    fn coarsen(&mut self) {
        self.resolution = self.resolution.max(FINEST_RESOLUTION) * 2;
        self.areas = 0;
        for moment in std::mem::take(&mut self.moments) {
            self.push(moment);
        }
    }
}

/// Extends `kept` over `next` if the two are alike and touch, and says whether they did.
fn join(next: &mut CoreArea, kept: &mut CoreArea) -> bool {
    let is_alike = (kept.job, kept.content) == (next.job, next.content);
    let is_joined = is_alike && kept.addresses.end == next.addresses.start;
    if is_joined {
        kept.addresses.end = next.addresses.end;
    }
    is_joined
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Journal;

    fn seconds(tenancy: &Tenancy) -> (Range<usize>, u64, u64) {
        let whole = |time: Time| time.as_micros() / 1_000_000;
        let addresses = tenancy.area.addresses.clone();
        (addresses, whole(tenancy.start), whole(tenancy.end))
    }

    #[test]
    fn an_area_lasts_until_a_moment_lacks_it() {
        let job = Journal::default().begin_job("A", Time::ZERO);
        let code = |addresses| CoreArea::of(job, "code", addresses);
        let mut history = CoreHistory::new(100, "words", &[0..10, 90..100]);
        history.record(Time::from_secs(1), [code(10..20), code(20..30)]);
        history.record(Time::from_secs(2), [code(10..30), code(50..60)]);
        history.record(Time::from_secs(3), [code(50..60)]);
        let tenancies = history.tenancies(Time::from_secs(4));
        let expected = [
            (0..10, 0, 4),
            (90..100, 0, 4),
            (10..30, 1, 3),
            (50..60, 2, 4),
        ];
        assert_eq!(Vec::from_iter(tenancies.iter().map(seconds)), expected);
    }

    #[test]
    fn a_long_history_is_thinned_and_keeps_its_last_state() {
        let job = Journal::default().begin_job("A", Time::ZERO);
        let mut history = CoreHistory::new(100_001, "words", &[]);
        for step in 0..100_000 {
            let area = CoreArea::of(job, "code", step..step + 1);
            history.record(Time::from_secs(step as u64), [area]);
        }
        let tenancies = history.tenancies(Time::from_secs(100_000));
        assert!((MOST_MOMENTS / 2..=MOST_MOMENTS).contains(&tenancies.len()));
        assert_eq!(tenancies.last().unwrap().area.addresses, 99_999..100_000);
    }
}
