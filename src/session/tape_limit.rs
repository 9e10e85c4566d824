//! The limit on the tape that a run writes. A reel has an end, but the operator mounts another.

use simrun_peripherals::{Block, Reel, Time};
use simrun_supervisor::System;

/// Ten full reels at the highest density.
const MOST_FRAMES: usize = 230_000_000;
/// No drive fills a reel in this time.
const INTERVAL: Time = Time::from_secs(120);

#[derive(Clone, Default)]
pub struct TapeLimit {
    next_check: Time,
    /// What the reels held when the run began.
    given: Option<usize>,
}

impl TapeLimit {
    /// The limit, if it has been passed.
    pub fn check(&mut self, system: &dyn System) -> Option<String> {
        let now = system.progress().time;
        if now < self.next_check {
            return None;
        }
        self.next_check = now + INTERVAL;
        let held = system.output().reels.iter().map(frames).sum();
        let has_passed = held > *self.given.get_or_insert(held) + MOST_FRAMES;
        has_passed.then(|| format!("{MOST_FRAMES} frames of tape written"))
    }
}

fn frames(reel: &Reel) -> usize {
    let records = reel.tape.blocks().iter().filter_map(Block::record);
    records.map(|record| record.frame_count()).sum()
}
