//! The schedule and the core factor: TS, PS, XS, ES, SF and TF.

use simrun_supervisor::{Diagnostic, Severity, Status};

use super::{Answer, SILENCE, file_id, line, lines_or, numbers};
use crate::cards::point_at;
use crate::glossary::{abort, message, verb};
use crate::schedule::core_estimate;
use crate::sheet::Parameter;
use crate::sheet::Sheet;
use crate::system::Dcmcp;

/// A number with up to two digits on each side of its point, in hundredths.
fn hundredths(text: &str) -> Option<u64> {
    let text = text.trim_start_matches(['=', ' ']);
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = format!("{whole:0>2}{fraction:0<2}");
    let is_valid = digits.len() == 4 && !whole.starts_with('+') && !numbers(text).is_empty();
    digits.parse().ok().filter(|_| is_valid)
}

impl Dcmcp {
    pub(super) fn schedule_message(&mut self, verb: &str, rest: &str) -> Answer {
        match verb {
            verb!(TS) => {
                let entries = self
                    .schedule
                    .iter()
                    .enumerate()
                    .map(|(index, sheet)| self.schedule_entry(index, sheet));
                lines_or(entries, message!(NULL_SCHEDULE))
            }
            verb!(SF) => {
                (self.core_factor, self.must_select) = (hundredths(rest)?, true);
                self.type_factor()
            }
            verb!(TF) => self.type_factor(),
            _ => self.scheduled_job_message(self.schedule_index(rest)?, verb, ""),
        }
    }

    /// The job that `index`, `a/b = index` or `a/b` names.
    fn schedule_index(&self, text: &str) -> Option<usize> {
        let last = text.rsplit('=').next()?.trim();
        last.parse().ok().or_else(|| {
            let program = file_id(text)?;
            self.schedule
                .iter()
                .position(|sheet| sheet.program == program)
        })
    }

    fn schedule_entry(&self, index: usize, sheet: &Sheet) -> String {
        let waited = self.now() - self.mcp.journal.job(sheet.job).started;
        let (seconds, needs) = (waited.as_micros() / 1_000_000, core_estimate(sheet));
        message!(IN_FOR_SEC_NEEDS, sheet.ranked(index), seconds, needs)
    }

    fn type_factor(&self) -> Answer {
        let (whole, fraction) = (self.core_factor / 100, self.core_factor % 100);
        let using: u64 = self.mix.iter().map(|slot| slot.job.core_estimate).sum();
        let most = self.core_to_commit();
        line(message!(
            FACTOR_MAX_CORE_USING,
            whole,
            fraction,
            most,
            using
        ))
    }

    pub(super) fn scheduled_job_message(&mut self, index: usize, verb: &str, rest: &str) -> Answer {
        let sheet = self.schedule.get(index)?;
        self.must_select = true;
        match (verb, &numbers(rest)[..]) {
            (verb!(PS), &[priority]) if priority <= Parameter::Priority.most() => {
                let mut sheet = self.schedule.remove(index)?;
                sheet.settings.set(Parameter::Priority, Some(priority));
                let index = self.enter_schedule(sheet);
                line(self.schedule_entry(index, self.schedule.get(index)?))
            }
            (verb!(XS), []) if self.mix.len() >= self.mix_limit => {
                line(message!(NOT_XSED_TOO_MANY, sheet.ranked(index)))
            }
            (verb!(XS), []) => {
                let mut sheet = self.schedule.remove(index)?;
                sheet.progress.is_forced = true;
                self.schedule.insert(sheet);
                SILENCE
            }
            (verb!(ES), []) => {
                let sheet = self.schedule.remove(index)?;
                let reason = abort!(OPRTR_ESED, sheet.program, index);
                let why = "the operator took the job out of the schedule";
                let error = point_at(Diagnostic::new(Severity::Error, why), &sheet.card);
                self.mcp.journal.diagnose(sheet.job, error);
                self.close_record(&sheet, Status::Aborted, Some(reason.clone()));
                line(format!("-{reason}"))
            }
            _ => None,
        }
    }
}
