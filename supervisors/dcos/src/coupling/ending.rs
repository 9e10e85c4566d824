//! Halts, and the ways in which a job is ended.

use simrun_ibm7090::instruction::Operation;
use simrun_ibm7090::{ADDRESS_MASK, Halt, Word};
use simrun_supervisor::{Severity, Status};

use super::{Coupled, Phase};
use crate::glossary::{abort, message};
use crate::ibsys::transfer;
use crate::message::{Abort, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Normal,
    Abnormal,
}

impl Coupled<'_> {
    /// The rules of "Direct- and Compatibility-Mode Systems", items 6 and 13.
    pub(super) fn halt(&mut self, halt: Halt) -> Result<(), Abort> {
        let (location, resume) = (halt.location, halt.resume);
        self.site.journal.halt(format!("{location:05o}"));
        let is_terminal = match halt.operation {
            Operation::Htr => resume == 0 || resume == location,
            Operation::Hpr => self.processor.core[resume] == transfer(location),
            _ => false,
        };
        self.settle_channel()?;
        let stopped = |tense| message!(IBM_90_STOPPED_AT, tense, location);
        if self.site.switch_2 {
            self.job
                .announce(self.site, &self.job.message(stopped("IS")).urgent());
        }
        if is_terminal {
            self.end_at_halt(location);
        } else if self.site.switch_2 {
            self.stand_still(format!(
                "job {:03o} has halted at {location:05o}",
                self.job.number
            ));
        } else if self.state.last_halt.replace(location) == Some(location) {
            self.processor.jump(location + 1);
            return Err(Abort::dcmup(
                "",
                "the program halted at one address twice running",
            ));
        } else {
            self.job
                .announce(self.site, &self.job.message(stopped("WAS")).urgent());
        }
        Ok(())
    }

    /// The 7040 finishes the transfer in hand before it looks at a halt, and may trap at once.
    fn settle_channel(&mut self) -> Result<(), Abort> {
        self.finish_read()?;
        self.part_if_loaded()?;
        self.processor.wait_until(self.state.channel.free_at);
        self.state.channel.exempt_until = 0;
        Ok(())
    }

    fn end_at_halt(&mut self, location: u16) {
        if self.state.has_nucleus && self.processor.core[location] == Word::ZERO {
            let why = format!(
                "the program came to a word of zeros at {location:05o}, \
                 which is HTR 0 and ends the job"
            );
            self.diagnose_segment(Severity::Warning, why);
        }
        self.post_mortem(Ending::Normal, location);
        self.end_job();
    }

    pub fn diagnose_segment(&mut self, severity: Severity, why: String) {
        let diagnostic = self.state.supervisor.card.diagnose(severity, why);
        self.job.diagnose(self.site, diagnostic);
    }

    /// The operator restarts the 7090.
    pub fn resume(&mut self) {
        if self.restart_clock() {
            self.job
                .announce(self.site, &Message::ibsys(message!(PROCEEDING)).urgent());
        }
    }

    /// The operator ends the job.
    pub fn interrupt(&mut self, abort: Abort) {
        self.restart_clock();
        if self.state.phase != Phase::Finished {
            self.abort(abort);
        }
    }

    /// Ends the job with the manual's messages, an explanation and a dump.
    pub(super) fn abort(&mut self, abort: Abort) {
        _ = self.disconnect();
        self.announce_abort(&abort);
        let mut why = abort.explanation;
        if self.state.phase == Phase::Program {
            let next = self
                .state
                .ioex
                .interrupted()
                .unwrap_or(self.processor.location);
            let location = next.wrapping_sub(1) & ADDRESS_MASK;
            why += &format!(" (the 7090 was at {location:05o})");
            self.post_mortem(Ending::Abnormal, location);
        }
        self.diagnose_segment(Severity::Error, why);
        self.state.phase = Phase::Finished;
        self.wait_for_files();
    }

    fn announce_abort(&mut self, abort: &Abort) {
        let mut words = abort.message.text.clone();
        if abort.is_illegal_operation() {
            words += &format!(" (90 OP {})", self.state.operation);
        }
        if abort.message.is_from_7090() {
            self.job.announce(self.site, &abort.message);
        } else if !words.is_empty() {
            self.job.announce(self.site, &self.job.message(&words));
        }
        let verdict = match abort.is_possible_loop {
            true => abort!(TERMINATED_POSSIBLE_LOOP),
            false => abort!(TERMINATED),
        };
        self.job.announce(self.site, &self.job.message(verdict));
        self.job.fail(
            Status::Aborted,
            if words.is_empty() { verdict } else { &words },
        );
    }
}
