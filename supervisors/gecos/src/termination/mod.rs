//! Termination (chapter 9): abort, dump, wrap-up and the ABORT subactivity, in that order.

pub mod dump;
mod report;

use simrun_ge635::{Word, character};
use simrun_peripherals::Time;
use simrun_supervisor::Status;

use crate::activity::{Phase, Program, Slave, Wait};
use crate::allocation::core::BLOCK;
use crate::files::File;
use crate::glossary::message;
use crate::prefix;
use crate::reason::{Failure, abort};
use crate::site::Site;
use crate::switches;

/// Added to the time limit for wrap-up, and again for the subactivity.
const GRACE: Time = Time::from_secs(30);
const UTILITY_WORDS: u32 = 8 * BLOCK;

impl Slave<'_> {
    /// The program that was running has come to an end.
    pub fn end(&mut self, outcome: Result<(), Failure>) {
        match outcome.and_then(|()| self.close_files()) {
            Ok(()) => {
                self.stop();
                self.report_end(message!(NORMAL_TERMINATION));
                self.go_on_to_subactivity();
            }
            Err(failure) => self.abort(failure),
        }
    }

    fn close_files(&mut self) -> Result<(), Failure> {
        let codes: Vec<_> = self.activity.files.iter().map(File::code).collect();
        codes.into_iter().try_for_each(|code| self.close(code))
    }

    fn stop(&mut self) {
        self.abandon_transfers();
        let activity = &mut *self.activity;
        (activity.wait, activity.owed, activity.sequel) = (Wait::Nothing, Time::ZERO, None);
        (activity.window, activity.loop_limit) = (None, Time::NEVER);
    }

    /// The address of the instruction that was last begun.
    fn location(&self) -> u32 {
        self.activity.registers.ic.saturating_sub(1)
    }

    pub fn abort(&mut self, failure: Failure) {
        let is_ending = self.activity.phase == Phase::Ending;
        self.stop();
        self.record_abort(failure);
        if !is_ending && !self.begin_wrapup() {
            // What a native program had written so far is worth keeping, if it can be.
            _ = self.close_files();
            self.go_on_to_subactivity();
        }
    }

    fn record_abort(&mut self, failure: Failure) {
        let (message, location) = (failure.message(), self.location());
        let code = character::words(&format!("0000{:2}", failure.code))[0];
        *self.prefix(prefix::LAST_ABORT) = code | Word::from_halves(location, 0);
        self.safe_store();
        self.report_end(&format!("ABORT {message}"));
        if self.activity.aborts.is_empty() {
            let (snumb, number) = (&self.job.snumb, self.activity.number);
            self.site
                .type_out(&message!(ABT_AT, snumb, number, message, location));
            self.dump_after_abort();
        }
        let mut diagnostic = *failure.diagnostic;
        if diagnostic.text.is_none() {
            diagnostic = self.activity.plan.card.point(diagnostic);
        }
        // A system program has not left the call that fetched it, and has no location to give.
        let is_native = (prefix::INITIATION..prefix::IDENTIFICATION).contains(&location)
            || self.activity.has_run_subactivity;
        let place = if is_native {
            String::new()
        } else {
            format!(" at {location:06o}")
        };
        diagnostic.message = format!("abort {}{place}: {}", failure.code, diagnostic.message);
        self.site.journal.diagnose(self.job.id, diagnostic);
        self.job.fail(Status::Aborted, message);
        self.activity.aborts.push(failure.code);
    }

    fn extend_time(&mut self) {
        self.activity.time_limit =
            self.activity.time_limit.max(self.activity.processor_time) + GRACE;
    }

    fn begin_wrapup(&mut self) -> bool {
        let address = self.prefix(prefix::WRAPUP).upper();
        let has_had_its_chance = self.activity.has_wrapped_up || self.activity.has_run_subactivity;
        if address == 0 || address >= self.size() || has_had_its_chance {
            return false;
        }
        *self.prefix(prefix::WRAPUP) = Word::ZERO;
        self.activity.has_wrapped_up = true;
        self.activity.registers.ic = address;
        self.extend_time();
        self.job.report.line(message!(WRAPUP_BEGUN_AT, address));
        true
    }

    /// Runs UTILITY if the activity aborted and has a `$ ABORT` card; otherwise it is over.
    fn go_on_to_subactivity(&mut self) {
        let is_wanted =
            !self.activity.aborts.is_empty() && self.job.switches.bit(switches::ABORT_SUBACTIVITY);
        if !is_wanted || self.activity.has_run_subactivity {
            self.activity.phase = Phase::Ending;
            return;
        }
        self.activity.has_run_subactivity = true;
        if self.size() < UTILITY_WORDS {
            return self
                .abort(abort::CALL_MEMORY.because("the ABORT subactivity needs 8K of core"));
        }
        self.extend_time();
        self.job.report.line(message!(ABORT_SUBACTIVITY_BEGUN));
        self.run_system_program("UTILIT");
    }
}

impl Program {
    /// Accounts for an activity that is over, and gives back its core and peripherals.
    pub fn terminate(&mut self, site: &mut Site) {
        let Some(mut slave) = self.slave(site) else {
            return;
        };
        slave.report_accounts();
        slave.close_reports();
        let Slave {
            site,
            job,
            activity,
        } = slave;
        site.account_activity(job, activity);
        let has_aborted = !activity.aborts.is_empty();
        for file in std::mem::take(&mut activity.files) {
            let disposition = file.disposition(has_aborted);
            site.dispose_of(job, file, disposition);
        }
        site.journal
            .occupy(job.id, "core", activity.started, site.now());
        site.core.release(job.id);
        site.should_allocate = true;
        job.last_aborted = has_aborted;
        job.is_aborting |= has_aborted;
        job.switches = job.switches & switches::LASTING;
        self.activity = None;
    }
}
