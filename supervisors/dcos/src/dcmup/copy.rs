//! The background utilities, which all copy records from one place to another.

use std::collections::VecDeque;

use simrun_peripherals::Block;
use simrun_supervisor::{JobId, Severity, Status};

use crate::control::CardText;
use crate::glossary::{abort, message};
use crate::job::{FileId, Job};
use crate::message::Abort;
use crate::site::Site;
use crate::store::{Entry, LONGEST_BLOCKED, Record, WriteError};
use crate::units;

/// A shorter tape record is noise.
const SHORTEST_BLOCKED: usize = 3;

#[derive(Clone, Copy, Debug)]
pub enum Place {
    File(FileId),
    /// A drive whose tape is not in the DCOS format.
    Plain(usize),
}

#[derive(Clone, Debug)]
pub struct Task {
    from: Place,
    to: Place,
    files: usize,
    /// The file goes on on another reel, so its last mark is left out.
    pub goes_on: bool,
    /// The card that asked for it.
    card: CardText,
    read: usize,
    written: usize,
}

impl Task {
    pub fn new(from: Place, to: Place, files: usize, card: &CardText) -> Self {
        Self {
            from,
            to,
            files,
            goes_on: false,
            card: card.clone(),
            read: 0,
            written: 0,
        }
    }

    /// Copies one entry, and says whether there may be more.
    fn step(&mut self, job: &mut Job, site: &mut Site) -> Result<bool, Abort> {
        let Some(entry) = self.take(job, site)? else {
            return Ok(false);
        };
        match (&entry, self.from) {
            (Entry::Mark, _) => self.files -= 1,
            (Entry::Record(record), Place::Plain(drive))
                if record.words.len() < SHORTEST_BLOCKED =>
            {
                report_noise(job, site, drive);
                return Ok(true);
            }
            (Entry::Record(record), _) => self.check(job, record)?,
        }
        if self.files > 0 || !self.goes_on {
            let given = self.give(job, site, entry);
            given.map_err(|error| units::write_failure(error, &self.target_name(job, site)))?;
        }
        Ok(self.files > 0)
    }

    fn check(&self, job: &Job, record: &Record) -> Result<(), Abort> {
        let (words, longest, hint) = match (self.from, self.to) {
            (Place::Plain(_), _) => (
                abort!(UNABLE_TO_BLOCK_INPUT),
                "a blocking utility",
                "; name the reel with no second option to have it mounted whole",
            ),
            (_, Place::Plain(_)) => (abort!(UNABLE_TO_DEBLOCK_OUTPUT), "a deblocking utility", ""),
            (_, Place::File(file)) => {
                let is_punched = job.to_punch.iter().any(|spooled| spooled.file == file);
                if is_punched && !record.fits_on_a_card() {
                    let why = format!("record {} is too long for a card", self.read);
                    return Err(Abort::dcmup(abort!(ON_PUNCH_DISCONTINUED), why));
                }
                return Ok(());
            }
        };
        let (number, length) = (self.read, record.words.len());
        if length <= LONGEST_BLOCKED {
            return Ok(());
        }
        let why = format!(
            "record {number} has {length} words, and {longest} takes {LONGEST_BLOCKED}{hint}"
        );
        Err(Abort::dcmup(words, why))
    }

    fn take(&mut self, job: &mut Job, site: &mut Site) -> Result<Option<Entry>, Abort> {
        if self.read == 0 {
            self.rewind(job, site);
        }
        self.read += 1;
        let drive = match self.from {
            Place::Plain(drive) => drive,
            Place::File(file) => {
                let file = &mut job.files[file];
                return match (file.read(site), file.drive()) {
                    (None, Some(drive)) if file.is_unreadable() => Err(read_error(site, drive)),
                    (entry, _) => Ok(entry),
                };
            }
        };
        let block = site.tapes.drives[drive].read(site.clock, self.read - 1);
        wait_for_drive(job, site, drive);
        Ok(match block.map_err(|_| read_error(site, drive))? {
            Some(Block::Record(record)) => Some(Record::of_tape(&record).into()),
            Some(Block::Mark) => Some(Entry::Mark),
            None => None,
        })
    }

    /// A file that is being blocked stays open, for it may be made from several reels.
    fn rewind(&self, job: &mut Job, site: &mut Site) {
        if let Place::File(source) = self.from {
            job.files[source].rewind(site);
            if let Place::File(target) = self.to {
                job.files[target].rewind(site);
            }
        }
    }

    fn give(&mut self, job: &mut Job, site: &mut Site, entry: Entry) -> Result<(), WriteError> {
        let (drive, block) = match (self.to, entry) {
            (Place::File(file), entry) => return job.files[file].write(site, entry),
            (Place::Plain(drive), Entry::Mark) => (drive, Block::Mark),
            (Place::Plain(drive), Entry::Record(record)) => {
                (drive, Block::Record(record.on_tape()))
            }
        };
        let written = site.tapes.drives[drive].write(site.clock, self.written, &block);
        self.written += 1;
        wait_for_drive(job, site, drive);
        written.map_err(WriteError::Tape)
    }

    fn target_name(&self, job: &Job, site: &Site) -> String {
        let drive = match self.to {
            Place::File(file) => job.files[file].drive(),
            Place::Plain(drive) => Some(drive),
        };
        drive.map_or_else(String::new, |drive| site.tapes.drives[drive].name.clone())
    }

    fn had_nothing_to_deblock(&self) -> bool {
        matches!(self.to, Place::Plain(_)) && self.written == 0
    }
}

fn read_error(site: &Site, drive: usize) -> Abort {
    let words = abort!(READ_ERROR_ON, site.tapes.drives[drive].name);
    Abort::dcmup(words, "the reel that this card names could not be read")
}

fn wait_for_drive(job: &Job, site: &mut Site, drive: usize) {
    site.occupy_drive(job.id, drive, site.clock);
    site.wait_until(site.tapes.drives[drive].free_at());
}

fn report_noise(job: &mut Job, site: &mut Site, drive: usize) {
    let mut message = job.message(message!(NOISE_RECORD_ON, site.tapes.drives[drive].name));
    message.text.insert(0, '<');
    job.announce(site, &message);
}

/// One job's tasks for one stage.
#[derive(Clone, Debug)]
pub struct Copying {
    pub job: JobId,
    pub tasks: VecDeque<Task>,
    /// What a task that fails makes of the job.
    pub on_failure: Status,
}

impl Copying {
    /// Does one unit of work; `false` when there was none left.
    pub fn step(&mut self, job: &mut Job, site: &mut Site) -> bool {
        let Some(task) = self.tasks.front_mut() else {
            return false;
        };
        match task.step(job, site) {
            Ok(true) => return true,
            Ok(false) if task.had_nothing_to_deblock() => {
                job.list(site, &job.message(abort!(UNABLE_TO_DEBLOCK_OUTPUT)));
                let why = "nothing was written on this unit, so its reel is unchanged";
                job.diagnose(site, task.card.diagnose(Severity::Warning, why));
            }
            Ok(false) => {}
            Err(abort) => {
                let why = task.card.diagnose(Severity::Error, abort.explanation);
                job.refuse(site, self.on_failure, &abort.message.text, why);
            }
        }
        self.tasks.pop_front();
        true
    }
}
