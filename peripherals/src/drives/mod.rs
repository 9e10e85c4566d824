//! The units that move a medium, each at the rated speed that its machine gives it.

pub mod disk;
pub mod paper_tape;
pub mod printer;
pub mod punch;
pub mod reader;
pub mod tape;
pub mod teletype;
pub mod typewriter;

use crate::Time;

/// The moving parts of a drive, which do one thing at a time.
#[derive(Clone, Copy, Debug, Default)]
struct Mechanism {
    free_at: Time,
}

impl Mechanism {
    /// Queues work and says when it will be done.
    fn occupy(&mut self, now: Time, duration: Time) -> Time {
        self.free_at = self.free_at.max(now) + duration;
        self.free_at
    }
}
