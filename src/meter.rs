//! A line on the terminal that shows how far a long run has come.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};
use simrun_supervisor::Progress;

/// How long the console must be quiet before the line appears.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Meter {
    quiet_since: Instant,
    line: Option<ProgressBar>,
}

impl Meter {
    /// `None` unless standard error is a terminal.
    pub fn new() -> Option<Self> {
        io::stderr().is_terminal().then(|| Self {
            quiet_since: Instant::now(),
            line: None,
        })
    }

    pub fn show(&mut self, progress: Progress) {
        if self.quiet_since.elapsed() < PATIENCE {
            return;
        }
        let line = self.line.get_or_insert_with(ProgressBar::new_spinner);
        line.set_message(format!(
            "{} instructions, {:.0} simulated s, {} pages; Ctrl-C keeps the output",
            HumanCount(progress.instructions),
            progress.time.as_secs_f64(),
            progress.pages
        ));
        line.tick();
    }

    /// Takes the line away, so that something else can be written.
    pub fn clear(&mut self) {
        self.quiet_since = Instant::now();
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
    }
}
