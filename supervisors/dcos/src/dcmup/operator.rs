//! What the operator can do to the 7040's jobs and devices, and the routine part of it.

use simrun_peripherals::{Reel, Speaker};
use simrun_supervisor::{JobId, Severity, Status};

use super::Dcmup;
use super::unspooling::Unspooling;
use crate::glossary::{abort, message};
use crate::job::{Job, Stage};
use crate::message::Message;
use crate::site::Site;

impl Dcmup {
    pub fn locate(&mut self, id: JobId) -> Option<Message> {
        let job = self.queue.job(id)?;
        let stage = format!("{:?}", job.stage).to_uppercase();
        let state = if job.in_process { "PROCESS" } else { "QUEUE" };
        Some(job.message(message!(IN, stage, state)))
    }

    pub fn promote(&mut self, id: JobId) -> Option<Message> {
        self.queue.promote(id);
        let job = self.queue.job(id)?;
        Some(job.message(message!(BEEN_GIVEN_HIGHEST_PRIORITY)))
    }

    /// Sends a job that is not on the 7090 straight to the purge stage.
    pub fn delete(&mut self, id: JobId, site: &mut Site) {
        let Some(job) = self.queue.job(id) else {
            return;
        };
        if job.stage == Stage::Input {
            site.type_out(&super::input::skipping());
        }
        let why = "the operator deleted this job";
        job.diagnose(site, job.card.diagnose(Severity::Error, why));
        job.fail(Status::Aborted, abort!(DELETED_FROM_QUEUE));
        let stage = job.stage;
        self.queue.roused.push(stage);
        self.queue.advance(id, Stage::Purge);
    }

    /// Repeats or discontinues the output on `PUNCH` or `PRINTER n`.
    pub fn redirect(&mut self, device: &str, repeat: bool) -> Option<Message> {
        let (_, current) = self.devices().find(|(name, _)| name == device)?;
        match repeat {
            true => current.repeat = true,
            false => current.discontinue(),
        }
        let words = match (device, repeat) {
            ("PUNCH", true) => message!(ON_PUNCH_REPEAT).to_owned(),
            ("PUNCH", false) => abort!(ON_PUNCH_DISCONTINUED).to_owned(),
            (_, true) => message!(REPEAT_DEVICE, device),
            (_, false) => message!(DISCONTINUE, device),
        };
        let id = current.job;
        self.queue.roused.extend([Stage::Punch, Stage::Print]);
        Some(self.queue.job(id)?.message(words))
    }

    /// The printers and the punch that are at work, by name.
    fn devices(&mut self) -> impl Iterator<Item = (String, &mut Unspooling)> {
        let printers = self.printers.iter_mut();
        let printers = printers.map(|routine| (routine.name(), &mut routine.current));
        let all = printers.chain([("PUNCH".to_owned(), &mut self.punch.current)]);
        all.filter_map(|(name, current)| Some((name, current.as_mut()?)))
    }

    /// Writes a name on a blank reel and puts it on the shelf, unless a reel has that name.
    pub fn label_blank(&mut self, name: &str, site: &mut Site) -> bool {
        let is_new = site.tapes.reels().iter().all(|reel| reel.name != name);
        if is_new {
            site.tapes.shelve(Reel::scratch(name));
        }
        is_new
    }

    /// The built-in operator mounts one job's reels or changes a form, if that can be done.
    pub fn operate(&mut self, site: &mut Site) -> bool {
        self.mount_reels(site) || self.change_form(site)
    }

    /// All of a job's reels go up together, so that two jobs never each hold what the other needs.
    fn mount_reels(&mut self, site: &mut Site) -> bool {
        let asking = self.queue.in_stage(Stage::Setup).find(|job| {
            let mut drives = job.drives.iter().map(|&drive| &site.tapes.drives[drive]);
            drives.any(|drive| !drive.is_mounted()) && obstacles(job, site).is_empty()
        });
        let Some(job) = asking else {
            return false;
        };
        for &drive in &job.drives {
            if let Some(deed) = site.tapes.mount(drive, site.now) {
                site.log(Speaker::Operator, format!("({deed})"));
            }
        }
        self.queue.roused.push(Stage::Setup);
        true
    }

    pub(super) fn change_form(&mut self, site: &mut Site) -> bool {
        let change =
            |(name, current): (_, &mut Unspooling)| Some((name, current.change_form(site.now)?));
        let Some((device, form)) = self.devices().find_map(change) else {
            return false;
        };
        site.log(
            Speaker::Operator,
            format!("({form} FORM READIED ON {device})"),
        );
        self.queue.roused.extend([Stage::Punch, Stage::Print]);
        true
    }

    /// The reels that nobody has supplied.
    pub fn waiting_for(&self, site: &Site) -> Vec<String> {
        let asking = self.queue.jobs().filter(|job| job.stage == Stage::Setup);
        let wants = asking.flat_map(|job| match job.in_process {
            true => obstacles(job, site),
            false => vec![format!(
                "job {:03o} needs tape drives that other jobs hold; tapes under [installation] adds more",
                job.number
            )],
        });
        wants.collect()
    }
}

fn obstacles(job: &Job, site: &Site) -> Vec<String> {
    let drives = job.drives.iter().map(|&drive| &site.tapes.drives[drive]);
    let unmounted = drives
        .zip(&job.mounts)
        .filter(|(drive, _)| !drive.is_mounted());
    let obstacles = unmounted.filter_map(|(drive, mount)| {
        let (reel, remedy) = (mount.reel.as_ref()?, site.tapes.obstacle(mount)?);
        let (number, unit) = (job.number, &drive.name);
        Some(format!(
            "job {number:03o} needs reel {reel} on unit {unit}; {remedy}"
        ))
    });
    obstacles.collect()
}
