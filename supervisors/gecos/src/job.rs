//! A job between input and output.

use std::sync::Arc;

use simrun_ge635::Word;
use simrun_peripherals::Card;
use simrun_supervisor::{JobId, Status};

use crate::control::{ControlCard, Step};
use crate::files::File;
use crate::glossary::message;
use crate::reason::Failure;
use crate::site::Site;
use crate::sysout::Spool;

/// A job of this urgency that cannot be allocated holds back the less urgent.
pub const THRESHOLD: u32 = 40;
pub const HIGHEST_URGENCY: u32 = 63;

#[derive(Clone, Debug)]
pub struct Job {
    pub id: JobId,
    pub snumb: String,
    pub first_urgency: u32,
    /// At zero the job is held.
    pub urgency: u32,
    /// J*, with its parts of *J.
    pub steps: Arc<Vec<Step>>,
    pub next_step: usize,
    /// The `$ IDENT` card in force.
    pub ident: Option<ControlCard>,
    pub switches: Word,
    /// How many activities have been begun.
    pub activities: u32,
    pub last_aborted: bool,
    /// Only translations run until `$ BREAK`.
    pub is_aborting: bool,
    /// A translation failed under NXEC.
    pub skips_execution: bool,
    /// R* and B*, gathered for the next `$ EXECUTE`.
    pub loader_input: Vec<Card>,
    pub object_decks: Vec<Vec<Card>>,
    pub sources: crate::sources::Sources,
    pub fortran_sources: Vec<crate::fortran::Compiled>,
    /// Files saved for a later activity.
    pub abeyance: Vec<File>,
    pub status: Status,
    pub reason: Option<String>,
    /// The execution report.
    pub report: Spool,
    /// What its activities wrote on SYSOUT.
    pub output: Spool,
}

impl Job {
    pub fn new(id: JobId, snumb: String) -> Self {
        Self {
            id,
            snumb,
            first_urgency: 0,
            urgency: 0,
            steps: Arc::default(),
            next_step: 0,
            ident: None,
            switches: Word::ZERO,
            activities: 0,
            last_aborted: false,
            is_aborting: false,
            skips_execution: false,
            loader_input: Vec::new(),
            object_decks: Vec::new(),
            sources: Default::default(),
            fortran_sources: Vec::new(),
            abeyance: Vec::new(),
            status: Status::Ok,
            reason: None,
            report: Spool::default(),
            output: Spool::default(),
        }
    }

    /// Who the file system takes the job's owner to be.
    pub fn user(&self) -> String {
        let name = self.ident.as_ref().map(|ident| ident.field(1).text);
        name.unwrap_or_default()
    }

    /// The first trouble decides how the job is said to have ended.
    pub fn fail(&mut self, status: Status, reason: String) {
        if self.status == Status::Ok {
            (self.status, self.reason) = (status, Some(reason));
        }
    }

    /// Gives up what is left of the job.
    pub fn delete(&mut self, site: &mut Site, failure: Failure) {
        let card = failure
            .card_number
            .map(|number| format!(" $ CARD #{number:02}"));
        let (verdict, status) = match self.activities {
            0 => (message!(JOB_DELETED), Status::Rejected),
            _ => (message!(ALLOCATION_DENIED), Status::Aborted),
        };
        let cause = format!("{}{}", failure.text, card.unwrap_or_default());
        let message = format!("{} {verdict} {cause}", failure.code)
            .trim()
            .to_owned();
        site.type_out(&message!(DLT, self.snumb, cause));
        site.journal.diagnose(self.id, *failure.diagnostic);
        self.report.line("");
        self.report.line(format!("* {message}"));
        self.fail(status, message);
        self.next_step = self.steps.len();
    }
}
