//! What the jobs share, and one job's hold on it while it is being served.

use std::collections::{BTreeSet, VecDeque};

use simrun_b5500::Machine;
use simrun_b5500::io::Unit;
use simrun_peripherals::{Disk, Time};
use simrun_supervisor::{Diagnostic, Journal};

use crate::calendar::Calendar;
use crate::cards::{Decks, PseudoReaders};
use crate::datacom::Datacom;
use crate::disk::Directory;
use crate::files::{Spool, Tapes};
use crate::inspect::Compiled;
use crate::job::Job;
use crate::name::Name;
use crate::options::Options;
use crate::storage::Storage;

#[derive(Clone)]
pub struct Resources {
    pub machine: Machine,
    pub storage: Storage,
    pub directory: Directory,
    pub compiled: Compiled,
    pub decks: Decks,
    pub tapes: Tapes,
    pub spool: Spool,
    pub datacom: Datacom,
    pub punch_is_taken: bool,
    pub pseudo: PseudoReaders,
    /// Taken out of use by SV.
    pub saved_units: BTreeSet<Unit>,
    pub privileged_user: Name,
    pub calendar: Calendar,
    pub options: Options,
    pub journal: Journal,
    /// Control statements that programs have handed over with ZIP, and whose they are.
    pub zipped: VecDeque<(String, Option<Name>)>,
    /// Lines and cards that programs have typed and punched. They count against the page limit,
    /// so that a loop cannot write them without end.
    pub loose_lines: usize,
    /// Something has been freed or supplied, so suspended jobs should try again.
    pub changed: bool,
}

impl Resources {
    /// Types a line on the SPO, and tells when it will be finished.
    pub fn say(&mut self, text: impl AsRef<str>) -> Time {
        let now = self.machine.now();
        self.machine.units.spo.type_out(now, text.as_ref())
    }

    /// Has one of the system's own programs executed.
    pub fn call_out(&mut self, program: &str) {
        self.zipped
            .push_back((format!("EXECUTE {program}"), Some(self.privileged_user)));
    }

    /// The directory with the disk that it describes.
    pub fn library(&mut self) -> (&mut Directory, &mut Disk) {
        (&mut self.directory, &mut self.machine.units.disk.disk)
    }
}

pub struct Task<'a> {
    pub mcp: &'a mut Resources,
    pub job: &'a mut Job,
}

impl Task<'_> {
    pub fn program_record(&mut self) -> &mut simrun_supervisor::Program {
        &mut self.mcp.journal.job_mut(self.job.sheet.job).program
    }

    /// The job's own present. Data moves at once, so within one service this runs ahead of the
    /// processor's clock by the transfers that the job will sleep through.
    pub fn now(&self) -> Time {
        self.mcp.machine.now().max(self.job.asleep_until)
    }

    pub fn sleep_until(&mut self, time: Time) {
        self.job.asleep_until = self.job.asleep_until.max(time);
    }

    /// Spends processor time on the job's behalf.
    pub fn charge(&mut self, micros: u64) {
        let start = self.mcp.machine.now();
        self.mcp
            .machine
            .advance_to(start + Time::from_micros(micros));
        self.ran_since(start);
    }

    pub fn ran_since(&mut self, start: Time) {
        let end = self.mcp.machine.now();
        self.job.processor_time += end - start;
        self.mcp
            .journal
            .occupy(self.job.sheet.job, "processor", start, end);
    }

    /// Records the job's use of a unit.
    pub fn used(&mut self, unit: Unit, start: Time, end: Time) {
        self.job.io_time += end - start;
        self.job.usage.transferred(unit, end - start);
        self.mcp
            .journal
            .occupy(self.job.sheet.job, &unit.to_string(), start, end);
    }

    /// Occupies the disk for a transfer asked for at `asked`, and tells when it ends.
    pub fn access_disk(&mut self, asked: Time, segment: u64, segments: u64) -> Time {
        let drive = &mut self.mcp.machine.units.disk;
        let start = asked.max(drive.free_at());
        let end = drive.access(start, segment, segments);
        self.used(Unit::DKA, start, end);
        end
    }

    /// A disk transfer that the job sleeps through.
    pub fn await_disk(&mut self, segment: u64, segments: u64) {
        let end = self.access_disk(self.now(), segment, segments);
        self.sleep_until(end);
    }

    /// Hands the MCP control statements, which run under the job's user code.
    pub fn zip(&mut self, statements: String) {
        self.mcp.zipped.push_back((statements, self.job.sheet.user));
    }

    pub fn diagnose(&mut self, diagnostic: Diagnostic) {
        self.mcp.journal.diagnose(self.job.sheet.job, diagnostic);
    }
}
