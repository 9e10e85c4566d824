//! Bounds on a run's simulated figures, such as a job's turnaround.

use serde::Deserialize;
use simrun_peripherals::Time;
use simrun_supervisor::{Job, JobId, Journal, Stage, System};

use crate::activity::Passage;

#[derive(Clone, Debug, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a bound, such as { of = \"seconds\", max = 30 }"
)]
pub struct Bound {
    of: Figure,
    job: Option<String>,
    resource: Option<String>,
    min: Option<f64>,
    max: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Figure {
    Seconds,
    Instructions,
    Turnaround,
    Processor,
    Execution,
    Queued,
    Busy,
}

/// Whether a job has a name, or has it as its title after its number.
pub fn is_called(job: &Job, name: &str) -> bool {
    let (own, name) = (job.name.to_uppercase(), name.trim().to_uppercase());
    own == name || own.ends_with(&format!(" {name}"))
}

pub fn no_such_job(name: &str, journal: &Journal) -> String {
    let names = Vec::from_iter(journal.jobs().map(|(_, job)| &*job.name));
    format!("expected a job called {name}, got {}", names.join(", "))
}

impl Bound {
    /// Why no run could be held to it.
    pub fn flaw(&self) -> Option<&'static str> {
        let is_of_the_run = matches!(self.of, Figure::Seconds | Figure::Instructions);
        let mut limits = self.min.iter().chain(&self.max);
        Some(match (self.min, self.max) {
            (None, None) => "a bound needs `min` or `max`",
            _ if !limits.all(|limit| *limit >= 0.0 && limit.is_finite()) => {
                "`min` and `max` are numbers from 0 up"
            }
            (Some(min), Some(max)) if min > max => "`min` is above `max`",
            _ if is_of_the_run && self.job.is_some() => {
                "this figure is the whole run's, so it takes no `job`"
            }
            _ if (self.of == Figure::Busy) != self.resource.is_some() => {
                "`resource` goes with of = \"busy\", and only with that"
            }
            _ => return None,
        })
    }

    /// A figure of jobs must hold for each job that the bound names, or else for all together.
    pub fn shortfall(&self, system: &dyn System) -> Option<String> {
        let (journal, progress) = (system.journal(), system.progress());
        let of_job = |(id, _): (JobId, &Job)| self.of_job(id, system);
        let Some(name) = &self.job else {
            let figures = journal.jobs().map(of_job);
            return self.judge(
                "",
                match self.of {
                    Figure::Seconds => progress.time.as_secs_f64(),
                    Figure::Instructions => progress.instructions as f64,
                    Figure::Turnaround => figures.fold(0.0, f64::max),
                    _ => figures.sum(),
                },
            );
        };
        let mut named = journal
            .jobs()
            .filter(|(_, job)| is_called(job, name))
            .peekable();
        if named.peek().is_none() {
            return Some(no_such_job(name, journal));
        }
        named.find_map(|job| self.judge(&format!(" of {name}"), of_job(job)))
    }

    fn of_job(&self, job: JobId, system: &dyn System) -> f64 {
        let (journal, now) = (system.journal(), system.progress().time);
        let passage = Passage::of(job, journal, now);
        match self.of {
            Figure::Processor => passage.processor_seconds,
            Figure::Execution => passage.seconds_in(Stage::Execution.name()),
            Figure::Queued => passage.seconds_in(Stage::Queued.name()),
            Figure::Busy => {
                let name = self.resource.as_deref().unwrap_or_default();
                let usage = journal
                    .usage(job)
                    .filter(|usage| usage.resource.eq_ignore_ascii_case(name));
                usage
                    .fold(Time::ZERO, |sum, usage| sum + usage.busy)
                    .as_secs_f64()
            }
            _ => passage.turnaround.unwrap_or(f64::INFINITY),
        }
    }

    fn judge(&self, whose: &str, figure: f64) -> Option<String> {
        let (side, limit) = match (self.min, self.max) {
            (Some(min), _) if figure < min => ("at least", min),
            (_, Some(max)) if figure > max => ("at most", max),
            _ => return None,
        };
        let what = match self.of {
            Figure::Instructions => {
                return Some(format!(
                    "expected {side} {limit} instructions, got {figure}"
                ));
            }
            Figure::Seconds => "simulated time".to_owned(),
            Figure::Turnaround => "turnaround".to_owned(),
            Figure::Processor => "processor time".to_owned(),
            Figure::Execution => "time in execution".to_owned(),
            Figure::Queued => "time in the queue".to_owned(),
            Figure::Busy => format!("time on {}", self.resource.as_deref().unwrap_or_default()),
        };
        let got = match figure.is_finite() {
            true => format!("{figure:.3} s"),
            false => "a job that never ended".to_owned(),
        };
        Some(format!(
            "expected the {what}{whose} to be {side} {limit} s, got {got}"
        ))
    }
}
