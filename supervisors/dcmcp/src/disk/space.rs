//! The available-disk table.

use std::collections::BTreeMap;
use std::ops::Range;

/// Free runs of segments, by address.
#[derive(Clone, Debug)]
pub struct FreeSpace(BTreeMap<u64, u64>);

impl FreeSpace {
    pub fn new(area: Range<u64>) -> Self {
        Self(BTreeMap::from([(area.start, area.end)]))
    }

    /// The lowest run of `length` free segments.
    pub fn allocate(&mut self, length: u64) -> Option<u64> {
        let (&start, _) = self.0.iter().find(|&(start, end)| end - start >= length)?;
        self.claim(start..start + length).then_some(start)
    }

    /// Takes a given run, if all of it is free.
    pub fn claim(&mut self, run: Range<u64>) -> bool {
        let around = self.0.range(..=run.start).next_back();
        let Some((&start, &end)) = around.filter(|&(_, &end)| end >= run.end) else {
            return false;
        };
        self.0.remove(&start);
        let rests = [(start, run.start), (run.end, end)];
        self.0
            .extend(rests.into_iter().filter(|(start, end)| start < end));
        true
    }

    pub fn release(&mut self, run: Range<u64>) {
        let end = self.0.remove(&run.end).unwrap_or(run.end);
        let before = self.0.range(..run.start).next_back();
        let touching = before.filter(|&(_, &end)| end == run.start);
        self.0
            .insert(touching.map_or(run.start, |(&start, _)| start), end);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn released_runs_join_their_neighbours() {
        let mut space = FreeSpace::new(10..40);
        let starts = [10, 10, 10].map(|length| space.allocate(length));
        assert_eq!(starts, [Some(10), Some(20), Some(30)]);
        space.release(10..20);
        space.release(30..40);
        assert_eq!(space.allocate(11), None);
        assert!(!space.claim(15..25));
        space.release(20..30);
        assert_eq!(space.allocate(30), Some(10));
    }
}
