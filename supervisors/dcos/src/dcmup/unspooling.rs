//! The walk through a job's output files, which the print and punch stages share.

use simrun_peripherals::Time;
use simrun_supervisor::JobId;

use super::{DORMANT, Turn};
use crate::glossary::message;
use crate::job::{Job, Spooled, Stage};
use crate::site::Site;
use crate::store::{Entry, Record};

const CHANGING_FORMS: Time = Time::from_secs(30);

/// How far a job's output has come on one device.
#[derive(Clone, Debug)]
pub struct Unspooling {
    pub job: JobId,
    /// The place in the job's list of files.
    place: usize,
    is_open: bool,
    /// The operator has been asked for this form.
    pub form_wanted: Option<String>,
    form_ready_at: Option<Time>,
    /// The operator wants it all again.
    pub repeat: bool,
}

pub enum Next {
    Record(Record, Spooled),
    NewFile,
    Wait(Turn),
    End,
}

impl Unspooling {
    pub fn new(job: JobId) -> Self {
        Self {
            job,
            place: 0,
            is_open: false,
            form_wanted: None,
            form_ready_at: None,
            repeat: false,
        }
    }

    pub fn discontinue(&mut self) {
        (self.place, self.form_wanted) = (usize::MAX, None);
    }

    /// The operator puts in the form that was asked for, if any.
    pub fn change_form(&mut self, now: Time) -> Option<String> {
        let form = self.form_wanted.take()?;
        self.form_ready_at = Some(now + CHANGING_FORMS);
        Some(form)
    }

    pub fn next(&mut self, job: &mut Job, site: &mut Site, device: &str) -> Next {
        let files = match job.stage {
            Stage::Punch => &job.to_punch,
            _ => &job.to_print,
        };
        let Some(spooled) = files.get(self.place).cloned() else {
            return Next::End;
        };
        if !self.is_open {
            return self.open(job, site, &spooled, device);
        }
        match job.files[spooled.file].read(site) {
            Some(Entry::Record(record)) => return Next::Record(record, spooled),
            Some(Entry::Mark) => {}
            None => (self.place, self.is_open) = (self.place + 1, false),
        }
        Next::Wait(Turn::Worked)
    }

    fn open(&mut self, job: &mut Job, site: &mut Site, spooled: &Spooled, device: &str) -> Next {
        match (&spooled.form, self.form_ready_at.take()) {
            (Some(form), None) => {
                if self.form_wanted.replace(form.clone()).is_none() {
                    let message = job.message(message!(READY_FORM_ON, form, device));
                    site.type_out(&message.urgent());
                }
                return Next::Wait(DORMANT);
            }
            (_, ready_at) => site.wait_until(ready_at.unwrap_or_default()),
        }
        job.files[spooled.file].rewind(site);
        self.is_open = true;
        Next::NewFile
    }
}
