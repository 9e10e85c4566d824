//! Timing processes against one another on a host whose speed drifts.

use std::env;
use std::ffi::OsString;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// simrun's exit code when it cannot start or save.
const CANNOT_RUN: i32 = 2;

/// What one command took in each round.
#[derive(Default)]
pub struct Timings {
    pub seconds: Vec<f64>,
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
            let status = command.status()?;
            timings.seconds.push(started.elapsed().as_secs_f64());
            let has_run = status.code().is_some_and(|code| code != CANNOT_RUN);
            ensure!(has_run, "{command:?} failed: {status}");
        }
    }
    Ok(all)
}

pub fn alone(command: Command, rounds: usize) -> Result<Timings> {
    Ok(interleaved(&mut [command], rounds)?.remove(0))
}

/// A child's peak counts its parent's size at the start, so a fresh copy of this program starts it.
pub fn peak_megabytes(command: &Command) -> Result<f64> {
    let mut parent = Command::new(env::current_exe()?);
    parent.args(["peak", "--"]).arg(command.get_program());
    let output = parent.args(command.get_args()).output()?;
    let bytes: f64 = String::from_utf8(output.stdout)?.trim().parse()?;
    Ok(bytes / 1e6)
}

/// Runs a command, and prints the most bytes that it had resident.
pub fn print_peak(words: &[OsString]) -> Result<()> {
    let (program, arguments) = words.split_first().context("no command")?;
    let mut command = Command::new(program);
    command.args(arguments).stdout(Stdio::null());
    println!("{}", command.spawn()?.wait4()?.rusage.maxrss);
    Ok(())
}
