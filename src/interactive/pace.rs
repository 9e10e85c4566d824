//! Holds the simulated clock to the wall clock.

use std::str::FromStr;
use std::time::{Duration, Instant};

use simrun_peripherals::Time;

const FACTORS: std::ops::RangeInclusive<f64> = 0.001..=1_000_000.0;

/// Simulated seconds to a real one.
#[derive(Clone, Copy, Debug)]
pub struct Factor(pub f64);

impl FromStr for Factor {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (least, most) = (FACTORS.start(), FACTORS.end());
        let factor = text.parse().ok().filter(|factor| FACTORS.contains(factor));
        let why =
            || format!("a pace is the simulated seconds in a real one, from {least} to {most}");
        factor.map(Self).ok_or_else(why)
    }
}

#[derive(Clone, Copy)]
pub struct Pace {
    pub factor: Factor,
    started: Instant,
    /// The simulated time then.
    origin: Time,
}

impl Pace {
    pub fn new(factor: Factor, now: Time) -> Self {
        Self {
            factor,
            started: Instant::now(),
            origin: now,
        }
    }

    fn after(self, elapsed: Duration) -> Time {
        self.origin + Time::from_secs_f64(elapsed.as_secs_f64() * self.factor.0)
    }

    /// How far the simulated clock may have come.
    pub fn due(self) -> Time {
        self.after(self.started.elapsed())
    }

    /// Whether the simulated clock is no more than `slack` behind.
    pub fn is_kept(self, now: Time, slack: Duration) -> bool {
        now >= self.after(self.started.elapsed().saturating_sub(slack))
    }
}
