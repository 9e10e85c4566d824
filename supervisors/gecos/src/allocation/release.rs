//! Giving files back, each by its disposition code.

use crate::activity::Program;
use crate::files::{Disposition, File, Medium, Unit};
use crate::glossary::message;
use crate::job::Job;
use crate::reason::Failure;
use crate::site::Site;

impl Site {
    pub fn dispose_of(&mut self, job: &mut Job, file: File, disposition: Disposition) {
        if !disposition.keeps() || file.logical_unit.is_none() {
            return self.release(job, &file, disposition);
        }
        if disposition == Disposition::Continue {
            file.handlers()
                .into_iter()
                .for_each(|index| self.protect(job, index));
        }
        job.abeyance.push(file);
    }

    /// A tape that was saved for an activity that never came is still worth keeping.
    pub fn release_leftover(&mut self, job: &Job, file: File) {
        self.release(job, &file, Disposition::Dismount);
    }

    fn release(&mut self, job: &Job, file: &File, disposition: Disposition) {
        self.should_allocate = true;
        match &file.medium {
            Medium::Mass(mass) => match &mass.access {
                Some(access) => self.catalog.detach(access),
                None => self.storage.return_links(mass.store, &mass.links),
            },
            Medium::Tape(..) => file
                .handlers()
                .into_iter()
                .for_each(|index| self.release_handler(job, index, disposition)),
            Medium::Unit(Unit::Printer) => {
                self.printer.skip(self.now(), 1);
                self.owners.remove(&Unit::Printer);
            }
            Medium::Unit(unit) => _ = self.owners.remove(unit),
            Medium::Sysout => {}
        }
    }

    fn protect(&mut self, job: &Job, index: usize) {
        let handler = &mut self.tapes.handlers[index];
        handler.remove_ring();
        handler.has_just_written = false;
        let message = message!(PRO_TAPE_S_RING, job.snumb, handler.address, handler.name);
        self.type_out(&message);
    }

    fn release_handler(&mut self, job: &Job, index: usize, disposition: Disposition) {
        let now = self.now();
        let handler = &mut self.tapes.handlers[index];
        (handler.owner, handler.wanted, handler.has_just_written) = (None, None, false);
        let is_mounted = handler.drive.rewind(now).is_ok();
        if is_mounted && handler.is_dedicated && !handler.holds_scratch() {
            return;
        }
        if is_mounted && (disposition != Disposition::Release || !handler.holds_scratch()) {
            let message = message!(
                DMT_TAPE_S,
                job.snumb,
                handler.address,
                handler.name,
                handler.reel_name()
            );
            self.type_out(&message);
            self.tapes.dismount(index);
        }
        self.tapes.handlers[index].mount_scratch();
    }
}

impl Program {
    /// Deletes a job whose activity has not reached core.
    pub fn withdraw(&mut self, site: &mut Site, failure: Failure) {
        if let Some(activity) = self.activity.take() {
            self.job.abeyance.extend(activity.files);
        }
        self.job.delete(site, failure);
        site.should_allocate = true;
    }
}
