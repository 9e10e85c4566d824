//! Keeps the journal, which stands outside the site because a task may be run again.

use simrun_machine::Machine;
use simrun_supervisor::{CoreArea, JobId, Stage};

use super::Mcp2;
use crate::low_core::PROGRAMS;
use crate::site::Event;
use crate::task::Task;

impl Mcp2 {
    /// Moves what has happened into the journal, less what a task's earlier runs put there.
    pub(super) fn record(&mut self, lines_entered: usize, events_entered: usize) -> (usize, usize) {
        let lines = self.site.machine.take_console();
        let counts = (lines.len(), self.site.events.len());
        self.journal.log(lines.into_iter().skip(lines_entered));
        let is_ending = |(_, event): &(JobId, Event)| matches!(event, Event::Ended(..));
        if self.site.events.iter().any(is_ending) {
            self.record_residents();
        }
        for (job, event) in self.site.events.drain(..).skip(events_entered) {
            match event {
                Event::Ended(time, status, reason) => {
                    self.journal.end_job(job, time, status, reason)
                }
                Event::Diagnosed(diagnostic) => self.journal.diagnose(job, diagnostic),
                Event::Printed(lines) => self.journal.job_mut(job).program.print(lines),
                Event::Halted(address) => self.journal.halt(address),
                Event::Used(None, span) => {
                    self.journal.occupy(job, "processor", span.start, span.end)
                }
                Event::Used(Some(unit), span) => {
                    self.journal
                        .occupy(job, &unit.to_string(), span.start, span.end);
                }
            }
        }
        counts
    }

    /// A function keeps the processor while it waits for its units.
    pub(super) fn record_units_used(&mut self, task: &Task) {
        let job = task.job;
        self.journal
            .occupy(job, "processor", task.started(), self.site.now());
        for (unit, span) in std::mem::take(&mut self.site.units_used) {
            self.journal
                .occupy(job, &unit.to_string(), span.start, span.end);
        }
    }

    /// Enters the programs that are in core, and those that wait for it.
    pub(super) fn record_residents(&mut self) {
        let (site, now) = (&self.site, self.site.now());
        let programs = site.programs_in_core();
        for (job, _) in &programs {
            self.journal.enter_stage(*job, Stage::Execution, now);
        }
        if let Some(tank) = &site.mix.tank {
            self.journal.enter_stage(tank.job, Stage::Queued, now);
        }
        let floor = site.serial.as_ref().map_or(PROGRAMS, |serial| serial.floor);
        let programs = programs.into_iter();
        let programs = programs.map(|(job, area)| CoreArea::of(job, "program", area));
        let executive = CoreArea::supervisor(0..floor);
        self.journal
            .core
            .record(now, [executive].into_iter().chain(programs));
    }
}
