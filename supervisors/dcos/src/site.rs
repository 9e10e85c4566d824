//! What every routine of both machines works with: the clock, the console, the disk and the tapes.

use simrun_peripherals::{ConsoleLine, Speaker, Time};
use simrun_supervisor::{Date, JobId, Journal};

use crate::message::Message;
use crate::store::{Spool, Tapes};

#[derive(Clone, Debug)]
pub struct Site {
    /// The time of the present step, which never goes back.
    pub now: Time,
    /// How far the routine that has the step has got, with what it has had to wait for.
    pub clock: Time,
    pub journal: Journal,
    pub disk: Spool,
    pub tapes: Tapes,
    pub date: Date,
    /// 7040 sense switch 2: halts wait for the operator, and all 7090 messages are typed.
    pub switch_2: bool,
    pub has_compatibility: bool,
    pub blocks_moved: u64,
    /// The work of native routines for the 7090. It counts as instructions, so that the limit on
    /// those bounds it too.
    pub service: u64,
    /// Written for the punch by all jobs so far. No estimate on a `$JOB` card limits them.
    pub cards_spooled: usize,
}

impl Site {
    pub fn wait_until(&mut self, time: Time) {
        self.clock = self.clock.max(time);
    }

    /// The typewriter and the 1014 share one log.
    pub fn type_out(&mut self, message: &Message) {
        self.log(Speaker::System, message.line(self.now));
    }

    pub fn log(&mut self, from: Speaker, text: String) {
        let time = self.now;
        self.journal.log([ConsoleLine { time, from, text }]);
    }

    /// Enters a drive's latest work in the timeline.
    pub fn occupy_drive(&mut self, job: JobId, drive: usize, start: Time) {
        let drive = &self.tapes.drives[drive];
        let resource = format!("tape {}", drive.name);
        self.journal.occupy(job, &resource, start, drive.free_at());
        self.journal
            .occupy_channel(job, &drive.name[..1], start, drive.free_at());
    }
}
