//! Timing processes against one another on a host whose speed drifts.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use wait4::Wait4;

/// simrun's exit code when it cannot start or save.
const CANNOT_RUN: i32 = 2;

/// What one command took in each round.
#[derive(Default)]
pub struct Timings {
    pub seconds: Vec<f64>,
    pub peak_megabytes: f64,
}

impl Timings {
    pub fn median(&self) -> f64 {
        median(self.seconds.clone())
    }

    /// How many times longer than `other` it took: the median of the rounds' ratios.
    pub fn over(&self, other: &Self) -> f64 {
        let pairs = self.seconds.iter().zip(&other.seconds);
        median(pairs.map(|(own, other)| own / other).collect())
    }

    /// Without the time to start and end, which a run that does next to nothing shows.
    pub fn less(mut self, idle: &Self) -> Self {
        let overhead = idle.median();
        self.seconds.iter_mut().for_each(|time| *time -= overhead);
        self
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Runs the commands in turn, round after round, with their output discarded.
pub fn interleaved(commands: &mut [Command], rounds: usize) -> Result<Vec<Timings>> {
    let mut all: Vec<Timings> = commands.iter().map(|_| Timings::default()).collect();
    for _ in 0..rounds {
        for (command, timings) in commands.iter_mut().zip(&mut all) {
            command.stdin(Stdio::null());
            command.stdout(Stdio::null()).stderr(Stdio::null());
            let started = Instant::now();
            let usage = command.spawn()?.wait4()?;
            timings.seconds.push(started.elapsed().as_secs_f64());
            let has_run = usage.status.code().is_some_and(|code| code != CANNOT_RUN);
            ensure!(has_run, "{command:?} failed: {}", usage.status);
            let megabytes = usage.rusage.maxrss as f64 / 1e6;
            timings.peak_megabytes = timings.peak_megabytes.max(megabytes);
        }
    }
    Ok(all)
}

pub fn alone(command: Command, rounds: usize) -> Result<Timings> {
    Ok(interleaved(&mut [command], rounds)?.remove(0))
}
