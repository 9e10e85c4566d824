//! The stages that a job passes through between its first card and its last line.

use std::ops::Range;

use simrun_peripherals::Time;

/// A job that loops through its stages for longer than this stays in the last.
const MOST_CHANGES: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Input,
    /// It waits for its turn, for core or for a unit.
    Queued,
    /// Its reels are being mounted and made ready.
    Setup,
    Translation,
    Execution,
    /// Its reels are being written out and taken down.
    Breakdown,
    Output,
}

impl Stage {
    pub const ALL: [Self; 7] = [
        Self::Input,
        Self::Queued,
        Self::Setup,
        Self::Translation,
        Self::Execution,
        Self::Breakdown,
        Self::Output,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Queued => "queued",
            Self::Setup => "setup",
            Self::Translation => "translation",
            Self::Execution => "execution",
            Self::Breakdown => "breakdown",
            Self::Output => "output",
        }
    }
}

/// When a job entered each stage.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stages(Vec<(Time, Stage)>);

impl Stages {
    pub(crate) fn enter(&mut self, stage: Stage, now: Time) {
        // Native work is booked ahead of the clock, so a later change may be dated earlier.
        let now = self.0.last().map_or(now, |last| last.0.max(now));
        self.0.pop_if(|last| last.0 == now);
        if self.0.last().is_none_or(|last| last.1 != stage) && self.0.len() < MOST_CHANGES {
            self.0.push((now, stage));
        }
    }

    pub(crate) fn spans(&self, end: Time) -> Vec<(Stage, Range<Time>)> {
        let ends = self.0.iter().skip(1).map(|next| next.0).chain([end]);
        let spans = self.0.iter().zip(ends);
        spans
            .map(|(&(start, stage), until)| (stage, start..until.min(end)))
            .filter(|(_, span)| !span.is_empty())
            .collect()
    }
}

#[test]
fn a_stage_that_takes_no_time_is_left_out() {
    let at = Time::from_secs;
    let mut stages = Stages::default();
    stages.enter(Stage::Input, at(0));
    stages.enter(Stage::Execution, at(1));
    stages.enter(Stage::Queued, at(3));
    stages.enter(Stage::Execution, at(3));
    let expected = [
        (Stage::Input, at(0)..at(1)),
        (Stage::Execution, at(1)..at(5)),
    ];
    assert_eq!(stages.spans(at(5)), expected);
}
