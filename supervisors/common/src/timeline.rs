//! Which job held which resource when.

use std::collections::BTreeMap;
use std::ops::Range;

use simrun_peripherals::Time;

use crate::JobId;

/// Beyond this many gaps the shortest are closed, so that a long run's timeline stays small.
const MOST_GAPS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span<'a> {
    pub job: JobId,
    pub resource: &'a str,
    pub start: Time,
    pub end: Time,
}

/// All of one job's use of one resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage<'a> {
    pub resource: &'a str,
    pub busy: Time,
    /// When the last use ended.
    pub until: Time,
}

/// In the order in which a chart shows them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ResourceKind {
    Processor,
    Channel,
    Device,
    /// Residence in core, and transfers to and from the backing store.
    Storage,
}

impl ResourceKind {
    pub fn of(resource: &str) -> Self {
        match resource.split(' ').next() {
            Some("processor") => Self::Processor,
            Some("channel") => Self::Channel,
            Some("core" | "overlay") => Self::Storage,
            _ => Self::Device,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Processor => "processor",
            Self::Channel => "channel",
            Self::Device => "device",
            Self::Storage => "storage",
        }
    }
}

/// One job on one resource.
#[derive(Clone, Debug, Default)]
struct Lane {
    spans: Vec<Range<Time>>,
    busy: Time,
    until: Time,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Timeline {
    lanes: BTreeMap<JobId, BTreeMap<String, Lane>>,
    gaps: usize,
    /// Spans of one job and resource that are no further apart than this are merged.
    resolution: Time,
}

impl Timeline {
    pub(crate) fn record(&mut self, job: JobId, resource: &str, start: Time, end: Time) {
        if start >= end {
            return;
        }
        let lanes = self.lanes.entry(job).or_default();
        let lane = match lanes.get_mut(resource) {
            Some(lane) => lane,
            None => lanes.entry(resource.to_owned()).or_default(),
        };
        // A request may be entered from when it was made, while the last is still being served.
        lane.busy += end - start.max(lane.until);
        lane.until = lane.until.max(end);
        let last = lane.spans.last_mut();
        if !last.is_some_and(|last| absorb(last, &(start..end), self.resolution)) {
            self.gaps += usize::from(!lane.spans.is_empty());
            lane.spans.push(start..end);
        }
        while self.gaps > MOST_GAPS {
            self.coarsen();
        }
    }

    pub(crate) fn spans(&self) -> Vec<Span<'_>> {
        let mut spans = Vec::new();
        for (&job, lanes) in &self.lanes {
            for (resource, lane) in lanes {
                spans.extend(lane.spans.iter().map(|&Range { start, end }| Span {
                    job,
                    resource,
                    start,
                    end,
                }));
            }
        }
        spans.sort_by_key(|span| span.start);
        spans
    }

    pub(crate) fn usage(&self, job: JobId) -> impl Iterator<Item = Usage<'_>> {
        let lanes = self.lanes.get(&job).into_iter().flatten();
        lanes.map(|(resource, lane)| Usage {
            resource,
            busy: lane.busy,
            until: lane.until,
        })
    }

    fn coarsen(&mut self) {
        self.resolution = (self.resolution * 2).max(Time::from_micros(100));
        self.gaps = 0;
        for lane in self.lanes.values_mut().flat_map(BTreeMap::values_mut) {
            lane.spans
                .dedup_by(|next, kept| absorb(kept, next, self.resolution));
            self.gaps += lane.spans.len() - 1;
        }
    }
}

/// Extends `kept` over `next` if the two are close enough, and says whether they were.
fn absorb(kept: &mut Range<Time>, next: &Range<Time>, resolution: Time) -> bool {
    let is_close = next.start <= kept.end + resolution && kept.start <= next.end + resolution;
    if is_close {
        *kept = kept.start.min(next.start)..kept.end.max(next.end);
    }
    is_close
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Journal;

    fn timeline(spans: impl IntoIterator<Item = (&'static str, u64, u64)>) -> Vec<(u64, u64)> {
        let mut journal = Journal::default();
        let job = journal.begin_job("A", Time::ZERO);
        for (resource, start, end) in spans {
            journal.occupy(job, resource, Time::from_secs(start), Time::from_secs(end));
        }
        let seconds = |time: Time| time.as_micros() / 1_000_000;
        let ends = |span: &Span| (seconds(span.start), seconds(span.end));
        journal.timeline().iter().map(ends).collect()
    }

    #[test]
    fn adjacent_spans_of_one_resource_merge() {
        let spans = [("a", 0, 2), ("b", 1, 2), ("a", 2, 3), ("a", 4, 5)];
        assert_eq!(timeline(spans), [(0, 3), (1, 2), (4, 5)]);
    }

    #[test]
    fn a_long_run_loses_its_short_gaps_and_keeps_its_long_ones() {
        let starts = (0..30_000).map(|n| 2 * n).chain([100_000]);
        let spans = starts.map(|start| ("a", start, start + 1));
        assert_eq!(timeline(spans), [(0, 59_999), (100_000, 100_001)]);
    }
}
