//! The setup stage: finds drives, has reels mounted, and blocks those that need it.

use simrun_peripherals::Time;
use simrun_supervisor::Status;

use super::copy::{Copying, Place, Task};
use super::{Queue, Turn, breakdown};
use crate::control::{Disposal, Holder, UnitSetup, UtilityKind};
use crate::glossary::message;
use crate::iobase::Unit;
use crate::job::{FileId, INPUT_FILE, Job, LISTING_FILE, PUNCH_FILE, Spooled, Stage};
use crate::site::Site;
use crate::store::{File, Mount, Purpose};

/// The reels that a job needs, each once.
pub fn mounts(job: &Job) -> Vec<Mount> {
    let for_units = job.setups.iter().flat_map(|(_, setup)| unit_mounts(setup));
    let for_utilities = job.utilities.iter().map(|(utility, _)| {
        let purpose = match utility.kind {
            UtilityKind::CardToTape => Purpose::Output,
            _ => Purpose::Blocked { protected: true },
        };
        Mount::new(Some(&utility.reel), purpose, "")
    });
    let mut mounts: Vec<Mount> = Vec::new();
    for mount in for_units.chain(for_utilities) {
        let is_same = |other: &&mut Mount| mount.reel.is_some() && other.reel == mount.reel;
        match mounts.iter_mut().find(is_same) {
            Some(first) => first.is_written |= mount.is_written,
            None => mounts.push(mount),
        }
    }
    mounts
}

fn unit_mounts(setup: &UnitSetup) -> Vec<Mount> {
    let mut wanted = Vec::new();
    if let Some(name) = &setup.source {
        wanted.push((Some(name), Purpose::Source));
    }
    match &setup.holder {
        &Holder::Reel {
            ref name,
            protected,
        } => wanted.push((Some(name), Purpose::Blocked { protected })),
        Holder::NewReel(name) => wanted.push((Some(name), Purpose::Output)),
        Holder::WorkTape => wanted.push((None, Purpose::Output)),
        Holder::Disk | Holder::Input => {}
    }
    if let Some(Disposal::Deblock(name)) = &setup.disposal {
        wanted.push((Some(name), Purpose::Output));
    }
    let mount = |(reel, purpose): (Option<&String>, _)| Mount::new(reel, purpose, &setup.unit.text);
    wanted.into_iter().map(mount).collect()
}

/// A job that waits for a reel holds up no other.
pub fn turn(blocking: &mut Option<Copying>, queue: &mut Queue, site: &mut Site) -> Turn {
    if let Some(copying) = blocking {
        if let Some(job) = queue
            .job(copying.job)
            .filter(|job| job.stage == Stage::Setup)
        {
            if job.status == Status::Ok && copying.step(job, site) {
                return Turn::Worked;
            }
            let stage = finish(job, site);
            queue.advance(copying.job, stage);
        }
        *blocking = None;
        return Turn::Worked;
    }
    if let Some(job) = best(queue, |job| {
        job.in_process && ready_at(job, site) <= site.now
    }) {
        *blocking = Some(open_units(job, site));
        return Turn::Worked;
    }
    let free = site.tapes.free_count();
    if let Some(job) = best(queue, |job| !job.in_process && job.mounts.len() <= free) {
        ask_for_reels(job, site);
        return Turn::Worked;
    }
    let asking = queue.in_stage(Stage::Setup).filter(|job| job.in_process);
    let soonest = asking.map(|job| ready_at(job, site)).min();
    Turn::Sleeps(soonest.unwrap_or(Time::NEVER))
}

fn best(queue: &mut Queue, is_eligible: impl Fn(&Job) -> bool) -> Option<&mut Job> {
    let id = queue
        .in_stage(Stage::Setup)
        .find(|job| is_eligible(job))?
        .id;
    queue.job(id)
}

fn ready_at(job: &Job, site: &Site) -> Time {
    let drives = job.drives.iter().map(|&drive| &site.tapes.drives[drive]);
    let times = drives.map(|drive| match drive.is_mounted() {
        true => drive.ready_at,
        false => Time::NEVER,
    });
    times.max().unwrap_or_default()
}

fn ask_for_reels(job: &mut Job, site: &mut Site) {
    job.in_process = true;
    for mount in job.mounts.clone() {
        let reel = mount.reel.clone().unwrap_or_else(|| "BLANK".to_owned());
        let ring = if mount.is_protected() {
            " WITH NO RING"
        } else {
            ""
        };
        if let Some(drive) = site.tapes.assign(job.id, mount) {
            job.drives.push(drive);
            job.account.tapes_used += 1;
            let unit = &site.tapes.drives[drive].name;
            let message = job.message(message!(READY_ON_UNIT, reel, unit, ring));
            site.type_out(&message.urgent());
        }
    }
}

impl Job {
    fn drive_where(&self, is_wanted: impl Fn(&Mount) -> bool) -> usize {
        let place = self.mounts.iter().position(is_wanted);
        self.drives[place.expect("`mounts` lists every reel that a card of the job names")]
    }

    pub(super) fn drive_with(&self, reel: &str) -> usize {
        self.drive_where(|mount| mount.reel.as_deref() == Some(reel))
    }

    /// The one file on a drive, however many cards name its reel.
    pub(super) fn tape_file(&mut self, drive: usize, is_new: bool, site: &Site) -> FileId {
        let open = self
            .files
            .iter()
            .position(|file| file.drive() == Some(drive));
        open.unwrap_or_else(|| match is_new {
            true => self.add_file(File::on_new_tape(self.id, drive)),
            false => self.add_file(File::on_tape(self.id, drive, site)),
        })
    }
}

/// Gives each unit its file, and lists the reels to be blocked.
fn open_units(job: &mut Job, site: &Site) -> Copying {
    let mut tasks = Vec::new();
    let mut continued = None;
    for (unit, setup) in job.setups.clone() {
        let file = continued.unwrap_or_else(|| open_unit(job, site, unit, &setup));
        job.units.0[unit].file = Some(file);
        continued = setup.more_reels.then_some(file);
        if let Some(reel) = &setup.source {
            let (from, to) = (Place::Plain(job.drive_with(reel)), Place::File(file));
            let mut task = Task::new(from, to, setup.files, &setup.card);
            task.goes_on = setup.more_reels;
            tasks.push(task);
        }
    }
    Copying {
        job: job.id,
        tasks: tasks.into(),
        on_failure: Status::Rejected,
    }
}

fn open_unit(job: &mut Job, site: &Site, unit: Unit, setup: &UnitSetup) -> FileId {
    match (job.units.0[unit].file, &setup.disposal) {
        (Some(file @ LISTING_FILE), Some(Disposal::Print))
        | (Some(file @ PUNCH_FILE), Some(Disposal::Punch)) => return file,
        _ => {}
    }
    let file = match &setup.holder {
        Holder::Reel { name, .. } => job.tape_file(job.drive_with(name), false, site),
        Holder::NewReel(name) => job.tape_file(job.drive_with(name), true, site),
        Holder::WorkTape => {
            let is_own = |mount: &Mount| mount.reel.is_none() && mount.unit == setup.unit.text;
            job.tape_file(job.drive_where(is_own), true, site)
        }
        Holder::Disk => job.add_file(File::on_disk(job.id)),
        Holder::Input => INPUT_FILE,
    };
    match setup.disposal {
        Some(Disposal::Print) => job.to_print.push(Spooled::plain(file)),
        Some(Disposal::Punch) => job.to_punch.push(Spooled::plain(file)),
        _ => {}
    }
    file
}

fn finish(job: &mut Job, site: &mut Site) -> Stage {
    if job.status != Status::Ok {
        breakdown::release_drives(job, site);
        return Stage::Punch;
    }
    let blocked = job
        .setups
        .iter()
        .filter(|(_, setup)| setup.source.is_some());
    for file in blocked.filter_map(|(unit, _)| job.units.0[*unit].file) {
        job.files[file].rewind(site);
    }
    match job.utilities.is_empty() {
        true => Stage::Execution,
        false => Stage::Utility,
    }
}
