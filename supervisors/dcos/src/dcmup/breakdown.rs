//! The breakdown stage, which deblocks output and frees drives, and the `$UTILITY` routines.

use std::mem;

use simrun_supervisor::{Severity, Status};

use super::copy::{Copying, Place, Task};
use super::{DORMANT, Queue, Turn};
use crate::control::{Disposal, Holder, Spacing, UtilityKind};
use crate::glossary::message;
use crate::job::{FileId, Job, Spooled, Stage};
use crate::site::Site;
use crate::units;

pub fn turn(current: &mut Option<Copying>, queue: &mut Queue, site: &mut Site) -> Turn {
    let (turn, finished) = copy(current, Stage::Breakdown, deblocking_tasks, queue, site);
    if let Some(job) = finished {
        release_drives(job, site);
        let id = job.id;
        queue.advance(id, Stage::Punch);
        queue.roused.push(Stage::Setup);
    }
    turn
}

pub fn utility_turn(current: &mut Option<Copying>, queue: &mut Queue, site: &mut Site) -> Turn {
    let (turn, finished) = copy(current, Stage::Utility, utility_tasks, queue, site);
    if let Some(id) = finished.map(|job| job.id) {
        queue.advance(id, Stage::Breakdown);
    }
    turn
}

/// One turn of a stage that works through a list of tasks, and the job if that was its last.
fn copy<'a>(
    current: &mut Option<Copying>,
    stage: Stage,
    tasks: fn(&mut Job, &Site) -> Vec<Task>,
    queue: &'a mut Queue,
    site: &mut Site,
) -> (Turn, Option<&'a mut Job>) {
    let Some(mut copying) = current.take() else {
        *current = queue.select(stage).map(|job| Copying {
            job: job.id,
            tasks: tasks(job, site).into(),
            on_failure: Status::Aborted,
        });
        return (current.as_ref().map_or(DORMANT, |_| Turn::Worked), None);
    };
    let mut job = queue.job(copying.job).filter(|job| job.stage == stage);
    if job.as_mut().is_some_and(|job| copying.step(job, site)) {
        *current = Some(copying);
        return (Turn::Worked, None);
    }
    (Turn::Worked, job)
}

fn deblocking_tasks(job: &mut Job, _: &Site) -> Vec<Task> {
    let tasks = job.setups.iter().filter_map(|(unit, setup)| {
        let Some(Disposal::Deblock(reel)) = &setup.disposal else {
            return None;
        };
        let from = Place::File(job.units.0[*unit].file?);
        let to = Place::Plain(job.drive_with(reel));
        let is_on_disk = setup.holder == Holder::Disk;
        let files = if is_on_disk { usize::MAX } else { setup.files };
        Some(Task::new(from, to, files, &setup.card))
    });
    tasks.collect()
}

fn utility_tasks(job: &mut Job, site: &Site) -> Vec<Task> {
    let mut tasks = Vec::new();
    for (utility, file) in job.utilities.clone() {
        let is_new = utility.kind == UtilityKind::CardToTape;
        let tape = job.tape_file(job.drive_with(&utility.reel), is_new, site);
        let spooled = |spacing| Spooled {
            file,
            spacing,
            form: utility.form.clone(),
        };
        match utility.kind {
            UtilityKind::TapeToPrinter(spacing) => job.to_print.push(spooled(spacing)),
            UtilityKind::TapeToPunch => job.to_punch.push(spooled(Spacing::Single)),
            UtilityKind::CardToTape => {}
        }
        let [from, to] = if is_new { [file, tape] } else { [tape, file] }.map(Place::File);
        tasks.push(Task::new(from, to, utility.files, &utility.card));
    }
    tasks
}

/// Closes the job's files on tape, and rewinds and unloads its reels.
pub fn release_drives(job: &mut Job, site: &mut Site) {
    for file in 0..job.files.len() {
        if let Some(drive) = job.files[file].drive() {
            close_tape_file(job, site, file, drive);
        }
    }
    for index in mem::take(&mut job.drives) {
        let drive = &site.tapes.drives[index];
        let (name, reads, writes) = (&drive.name, drive.read_errors, drive.write_errors);
        if reads + writes > 0 {
            let summary = message!(TAPE_READ_ERRS_WRITE, name, reads, writes);
            site.type_out(&job.message(summary));
        }
        site.tapes.release(index, site.clock);
    }
}

/// The last block is written only now, so that is where an error may yet come.
fn close_tape_file(job: &mut Job, site: &mut Site, file: FileId, drive: usize) {
    job.files[file].rewind(site);
    if let (Err(error), Status::Ok) = (job.files[file].check(), job.status) {
        let abort = units::write_failure(error, &site.tapes.drives[drive].name);
        let why = job.card.diagnose(Severity::Error, abort.explanation);
        job.refuse(site, Status::Aborted, &abort.message.text, why);
    }
    job.files[file].purge(site);
}
