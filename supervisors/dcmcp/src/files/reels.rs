//! A file's reels: which it has, and going from one to the next.

use simrun_b5500::io::Unit;
use simrun_b5500::object::Disposition;
use simrun_supervisor::{Diagnostic, Severity};

use super::{File, Found, Medium, TapeStatus};
use crate::glossary::message;
use crate::job::Served;
use crate::name::{Label, Name};
use crate::resources::Task;

const LAST_REEL: u32 = 999;

impl File {
    /// The unit that the file has open, or has left its reel on.
    pub fn tape_unit(&self) -> Option<u8> {
        match &self.medium {
            Some(Medium::Tape(tape)) => Some(tape.unit),
            _ => self.held_tape,
        }
    }

    /// The label that the open file has on its tape.
    pub fn tape_label(&self) -> Option<Label> {
        match &self.medium {
            Some(Medium::Tape(tape)) => tape.label(),
            _ => None,
        }
    }

    /// Whether its drive has dropped out of ready.
    pub fn has_stopped(&self, task: &Task) -> bool {
        self.tape_unit()
            .is_some_and(|unit| task.mcp.has_stopped(unit))
    }

    pub fn lock_library_tape(&mut self, task: &mut Task, name: Name) {
        let Some(unit) = self.held_tape.take() else {
            return;
        };
        task.mcp.rewind(unit, task.now(), TapeStatus::Locked);
        task.mcp
            .say(message!(RW_L_LIBRARY_DUMP, Unit::Tape(unit), name));
        if task.mcp.is_scratch_reel(unit) && self.first_reel.is_none() {
            let note =
                format!("the library tape is a scratch reel; --write-tape {name}=FILE keeps it");
            task.diagnose(Diagnostic::new(Severity::Note, note));
        }
    }

    fn reel_number(&self) -> u32 {
        self.label.reel.max(1)
    }

    /// Ends a full reel, so that the next write opens another. False if there can be no other.
    pub(super) fn leave_full_reel(&mut self, task: &mut Task) -> bool {
        let reel = self.reel_number();
        let Some(Medium::Tape(tape)) = &mut self.medium else {
            return true;
        };
        if !tape.is_full(task) || !tape.has_ring(task) {
            return true;
        }
        if reel == LAST_REEL {
            return false;
        }
        tape.end_reel(task);
        self.change_reel(task, reel + 1);
        true
    }

    /// After the end of one reel's data, goes on with the next or the one before, if there is one.
    pub(super) fn read_on(&mut self, task: &mut Task, backward: bool) -> Served<Found> {
        let reel = self.reel_number();
        let next = match &self.medium {
            Some(Medium::Tape(_)) if backward && self.first_reel.is_some() && reel > 1 => reel - 1,
            Some(Medium::Tape(tape)) if !backward && reel < LAST_REEL && tape.continues(task) => {
                reel + 1
            }
            _ => return Ok(Found::End),
        };
        self.change_reel(task, next);
        self.read(task, backward)
    }

    /// Locks the reel that is open and asks for another. The file is closed until that is found.
    fn change_reel(&mut self, task: &mut Task, reel: u32) {
        let first = self.first_reel.take().unwrap_or(self.label.reel);
        self.name_unlabelled_reel(task);
        self.follows_unlabelled = self.tape_label().is_none();
        let closed = self.close(task, Disposition::LockRelease);
        debug_assert!(closed.is_ok(), "only a disk file waits to be closed");
        (self.first_reel, self.label.reel) = (Some(first), reel);
    }

    /// Lets the operator find a reel again that has no label to say which of the file's it is.
    fn name_unlabelled_reel(&self, task: &mut Task) {
        if let Some(Medium::Tape(tape)) = &self.medium
            && tape.label().is_none()
        {
            let mut alias = self.label;
            alias.reel = self.reel_number();
            task.mcp.tape_unit(tape.unit).alias = Some(alias);
        }
    }

    /// Closing a later reel takes the file back to its first. A rewind then has to give the reel up.
    pub(super) fn return_to_first_reel(
        &mut self,
        task: &mut Task,
        disposition: Disposition,
    ) -> Disposition {
        let Some(first) = self
            .first_reel
            .take_if(|_| disposition != Disposition::CloseInPlace)
        else {
            return disposition;
        };
        self.name_unlabelled_reel(task);
        (self.label.reel, self.follows_unlabelled) = (first, false);
        match disposition {
            Disposition::Rewind => Disposition::CloseRelease,
            other => other,
        }
    }

    /// Warns a user who keeps tapes that a later reel will not outlast the run.
    pub(super) fn warn_of_scratch_reel(&self, task: &mut Task, unit: u8) {
        let is_kept = |(_, _, reel): (_, _, &simrun_peripherals::Reel)| {
            reel.ring && !super::tape_units::is_scratch(reel)
        };
        let is_new = self.first_reel.is_some() && self.held_tape.is_none();
        if is_new && task.mcp.is_scratch_reel(unit) && task.mcp.mounted().any(is_kept) {
            let (id, reel) = (self.label.id, self.label.reel);
            let name = id.reel_name();
            let message = format!(
                "reel {reel} of {id} is a scratch tape; --write-tape {name}-{reel}=FILE keeps it"
            );
            task.diagnose(Diagnostic::new(Severity::Warning, message));
        }
    }
}
