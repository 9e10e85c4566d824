//! A job's description and files, from its `$JOB` card to its purge.

use std::cmp::Reverse;

use simrun_peripherals::{Origin, Time};
use simrun_supervisor::{Date, Diagnostic, JobId, Status};

use crate::control::{AtEnd, CardText, JobCard, Spacing, UnitSetup, Utility};
use crate::iobase::{IoBase, Unit};
use crate::message::Message;
use crate::site::Site;
use crate::store::{File, Mount, Record};
use crate::units::Units;

/// A place in [`Job::files`].
pub type FileId = usize;

pub const INPUT_FILE: FileId = 0;
pub const LISTING_FILE: FileId = 1;
pub const PUNCH_FILE: FileId = 2;
/// The cards between `$ROW` and `$ENDROW`.
pub const READER_FILE: FileId = 3;
const STANDARD_FILES: usize = 4;
/// What a job description block has room for.
pub const MOST_TASKS: usize = 147;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Input,
    Setup,
    Utility,
    Execution,
    Breakdown,
    Punch,
    Print,
    Purge,
}

/// The least is selected first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    promotion: Reverse<u32>,
    priority: Reverse<u32>,
    pub job: JobId,
}

/// A file that waits for the printer or the punch.
#[derive(Clone, Debug)]
pub struct Spooled {
    pub file: FileId,
    pub spacing: Spacing,
    pub form: Option<String>,
}

impl Spooled {
    pub fn plain(file: FileId) -> Self {
        Self {
            file,
            spacing: Spacing::Program,
            form: None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Account {
    pub entered: Time,
    pub time_on_7090: Time,
    pub cards_read: u32,
    pub cards_punched: u32,
    pub lines_written: u32,
    pub lines_printed: u32,
    pub tapes_used: u32,
}

#[derive(Clone, Debug)]
pub struct Job {
    pub id: JobId,
    pub number: u16,
    pub card: CardText,
    pub identification: String,
    pub estimates: JobCard,
    /// The operator has asked for it to go first; a later request goes before an earlier.
    pub promotion: u32,
    pub date: Date,
    pub stage: Stage,
    /// It has left the queue for its stage.
    pub in_process: bool,

    pub iobase: Option<IoBase>,
    pub at_end: Option<AtEnd>,
    pub setups: Vec<(Unit, UnitSetup)>,
    /// Each with the disk file that it reads or writes.
    pub utilities: Vec<(Utility, FileId)>,
    pub mounts: Vec<Mount>,
    /// The drive for each mount, while the job holds them.
    pub drives: Vec<usize>,

    pub files: Vec<File>,
    pub units: Units,
    /// Where each entry of the input file came from.
    pub origins: Vec<Option<Origin>>,
    pub to_print: Vec<Spooled>,
    pub to_punch: Vec<Spooled>,

    pub account: Account,
    pub status: Status,
    pub reason: Option<String>,
}

impl Job {
    /// Its stage in the terms that all systems share.
    pub fn journal_stage(&self) -> simrun_supervisor::Stage {
        use simrun_supervisor::Stage as Common;
        match self.stage {
            Stage::Input => Common::Input,
            Stage::Setup => Common::Setup,
            Stage::Purge => Common::Output,
            _ if !self.in_process => Common::Queued,
            Stage::Utility | Stage::Execution => Common::Execution,
            Stage::Breakdown => Common::Breakdown,
            Stage::Punch | Stage::Print => Common::Output,
        }
    }

    /// Enters a job in the journal.
    pub fn begin(number: u16, card: CardText, site: &mut Site) -> Self {
        let identification = JobCard::identification(&card);
        let name = match identification.is_empty() {
            true => format!("JOB {number:03o}"),
            false => identification.clone(),
        };
        let id = site.journal.begin_job(name, site.now);
        Self {
            id,
            number,
            card,
            identification,
            estimates: JobCard::default(),
            promotion: 0,
            date: site.date,
            stage: Stage::Input,
            in_process: true,
            iobase: None,
            at_end: None,
            setups: Vec::new(),
            utilities: Vec::new(),
            mounts: Vec::new(),
            drives: Vec::new(),
            files: vec![File::on_disk(id); STANDARD_FILES],
            units: Units::default(),
            origins: Vec::new(),
            to_print: vec![Spooled::plain(LISTING_FILE)],
            to_punch: vec![Spooled::plain(PUNCH_FILE)],
            account: Account {
                entered: site.now,
                ..Account::default()
            },
            status: Status::Ok,
            reason: None,
        }
    }

    pub fn rank(&self) -> Rank {
        Rank {
            promotion: Reverse(self.promotion),
            priority: Reverse(self.estimates.priority),
            job: self.id,
        }
    }

    pub fn base(&self) -> IoBase {
        self.iobase.unwrap_or_default()
    }

    pub fn add_file(&mut self, file: File) -> FileId {
        self.files.push(file);
        self.files.len() - 1
    }

    /// One of DCMUP's messages about this job.
    pub fn message(&self, words: impl AsRef<str>) -> Message {
        Message::dcmup(format!("JOB {:03o} {}", self.number, words.as_ref()))
    }

    /// Adds a line of the system's to the listing. Its first character controls the carriage.
    pub fn list_line(&mut self, site: &mut Site, line: &str) {
        self.account.lines_written += 1;
        let record = Record::of_text(line);
        self.files[LISTING_FILE].write_from_reserve(site, record.into());
    }

    pub fn list_card(&mut self, site: &mut Site, card: &CardText) {
        self.list_line(site, &format!(" {}", card.text));
    }

    /// Writes a message off-line. With switch 2 on, the 7090's are typed too.
    pub fn list(&mut self, site: &mut Site, message: &Message) {
        self.list_line(site, &format!(" {}", message.line(site.now)));
        if site.switch_2 && message.is_from_7090() {
            site.type_out(message);
        }
    }

    /// Writes a message both off-line and on-line.
    pub fn announce(&mut self, site: &mut Site, message: &Message) {
        self.list_line(site, &format!(" {}", message.line(site.now)));
        site.type_out(message);
    }

    pub fn diagnose(&self, site: &mut Site, diagnostic: Diagnostic) {
        site.journal.diagnose(self.id, diagnostic);
    }

    /// Records a failure. The first stands, but that a failure to assemble outranks the others.
    pub fn fail(&mut self, status: Status, reason: impl Into<String>) {
        if self.status == Status::Ok || status == Status::SyntaxError {
            (self.status, self.reason) = (status, Some(reason.into()));
        }
    }

    /// DCMUP gives a job up: the message, the explanation and the status.
    pub fn refuse(&mut self, site: &mut Site, status: Status, words: &str, why: Diagnostic) {
        self.announce(site, &self.message(words));
        self.diagnose(site, why);
        self.fail(status, words);
    }
}
