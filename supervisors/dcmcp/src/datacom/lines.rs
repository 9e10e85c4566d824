//! The outer loop's work for the stations: taking their input, waking the jobs that wait for it,
//! and passing console messages on.

use simrun_b5500::character::encode;
use simrun_peripherals::{ConsoleLine, Keying, Speaker, Time};
use simrun_supervisor::JobId;

use super::{Attachment, Datacom, Event};
use crate::job::{Job, Want};
use crate::resources::Resources;
use crate::system::Dcmcp;

/// Unread messages beyond this many are lost, which the status word shows as an input error.
const MOST_UNREAD: usize = 64;

impl Datacom {
    /// Brings up to date what the stations know of a job in the mix.
    pub(super) fn read_meters(&mut self, job: &Job) {
        let times = [job.processor_time, job.io_time];
        let stations = self.stations.iter_mut();
        for attachment in stations.filter_map(|station| station.attachment(job.sheet.job)) {
            attachment.specifier = Some(job.specifier());
            if let Some(meter) = &mut attachment.meter {
                for (kind, time) in times.into_iter().enumerate() {
                    attachment.charges[kind] += time - meter[kind];
                }
                *meter = times;
            }
        }
    }

    /// The scripts that have stuck, for the user of an idle system.
    pub fn wants(&self) -> impl Iterator<Item = String> {
        self.stations.iter().filter_map(|station| {
            let (address, cue) = (station.address, station.teletype.missing_cue()?);
            Some(format!(
                "the script of station {address} waits for {cue:?} to be printed"
            ))
        })
    }
}

impl Attachment {
    /// A job that never got into the mix is known only by its program's name.
    fn is_subject_of(&self, message: &str, has_ended: bool) -> bool {
        match &self.specifier {
            Some(specifier) => message.contains(specifier),
            None => has_ended && message.contains(&self.program.to_string()),
        }
    }
}

impl Resources {
    /// Parts a station from the jobs that `is_leaving` picks.
    pub(super) fn detach(&mut self, place: usize, is_leaving: impl Fn(JobId) -> bool) {
        let attachments = &mut self.datacom.stations[place].attachments;
        let left: Vec<_> = attachments
            .extract_if(.., |held| is_leaving(held.job))
            .collect();
        for attachment in left {
            self.log_statistics(place, &attachment);
            self.changed = true;
        }
    }

    /// Either end has hung up.
    pub(super) fn drop_line(&mut self, place: usize) {
        self.detach(place, |_| true);
        self.log_out(place, "DISCONNECT");
        let station = &mut self.datacom.stations[place];
        station.teletype.disconnect();
        station.input.clear();
        station.is_console = false;
        self.changed = true;
    }
}

impl Dcmcp {
    /// When a typist next acts, or a job's patience runs out.
    pub fn datacom_due(&self) -> Option<Time> {
        let stations = self.mcp.datacom.stations.iter().filter(|_| self.is_up());
        let deadlines = self
            .mix
            .iter()
            .filter_map(|slot| match slot.job.waits_for()? {
                Want::Event(_, deadline) => *deadline,
                _ => None,
            });
        let typists = stations.filter_map(|station| station.teletype.due());
        typists.chain(deadlines).min()
    }

    /// Does what is due for stations and for jobs that await events; false if nothing was.
    pub fn attend_datacom(&mut self) -> bool {
        let has_woken = self.wake_for_events();
        if self.mcp.datacom.stations.is_empty() || !self.is_up() {
            return has_woken;
        }
        self.read_meters();
        let mut has_acted = has_woken;
        for place in 0..self.mcp.datacom.stations.len() {
            self.tidy_station(place);
            let (now, teletype) = (self.now(), &mut self.mcp.datacom.stations[place].teletype);
            has_acted |= teletype.due().is_some_and(|due| due <= now);
            if let Some(keying) = teletype.attend(now) {
                self.accept_keying(place, keying);
                break;
            }
        }
        has_acted
    }

    /// With nothing else to do, invites the first typist who has something to say.
    pub fn prompt_station(&mut self) -> bool {
        let (now, is_up) = (self.now(), self.is_up());
        let mut teletypes = self.mcp.datacom.teletypes_mut().into_iter();
        let willing = teletypes.find(|teletype| is_up && teletype.held_back().is_some());
        willing.map(|teletype| teletype.invite(now)).is_some()
    }

    fn read_meters(&mut self) {
        for slot in &self.mix {
            self.mcp.datacom.read_meters(&slot.job);
        }
    }

    fn wake_for_events(&mut self) -> bool {
        let (now, memory) = (self.now(), &self.mcp.machine.memory);
        let mut has_woken = false;
        for job in self.mix.iter_mut().map(|slot| &mut slot.job) {
            let Some(&Want::Event(event, deadline)) = job.waits_for() else {
                continue;
            };
            let has_come = match event {
                Event::Bits(address, mask) => memory[address].bits() & mask.bits() != 0,
                Event::Station => false,
            };
            job.waiting = !has_come && deadline.is_none_or(|deadline| deadline > now);
            has_woken |= !job.waiting;
        }
        has_woken
    }

    /// Forgets the jobs that have ended, and input that has outlived the Q value.
    fn tidy_station(&mut self, place: usize) {
        let (now, datacom) = (self.now(), &mut self.mcp.datacom);
        let station = &mut datacom.stations[place];
        if datacom.q_seconds > 0 && station.is_spo_capable {
            let kept = Time::from_secs(datacom.q_seconds);
            station.input.retain(|(arrived, _)| now - *arrived <= kept);
        }
        let jobs = station.attachments.iter().map(|held| held.job);
        let ended: Vec<_> = jobs
            .filter(|&job| self.mcp.journal.job(job).ended.is_some())
            .collect();
        self.mcp.detach(place, |job| ended.contains(&job));
    }

    fn accept_keying(&mut self, place: usize, keying: Keying) {
        let (now, station) = (self.now(), &mut self.mcp.datacom.stations[place]);
        self.mcp.changed = true;
        match keying {
            Keying::HangUp => self.mcp.drop_line(place),
            Keying::Break => station.has_broken = true,
            Keying::Message(text) => match text.strip_prefix('?') {
                Some(message) if station.is_spo_capable || message.trim().starts_with("LI") => {
                    self.message_from_station(place, message.trim());
                }
                None if station.is_console && station.attachments.is_empty() => {
                    self.message_from_station(place, text.trim());
                }
                _ if station.input.len() == MOST_UNREAD => station.has_lost_input = true,
                _ => station.input.push_back((now, encode(&text))),
            },
        }
    }

    /// Copies the system's console lines to the alternate SPOs, and to the stations that want the
    /// messages of the job concerned. Gives the lines that the SPO itself types.
    pub fn relay(&mut self, mut lines: Vec<ConsoleLine>) -> Vec<ConsoleLine> {
        self.read_meters();
        let (datacom, journal) = (&mut self.mcp.datacom, &self.mcp.journal);
        for line in lines.iter().filter(|line| line.from == Speaker::System) {
            let is_wanted = |held: &Attachment| {
                let has_ended = journal.job(held.job).ended.is_some();
                held.wants_messages && held.is_subject_of(&line.text, has_ended)
            };
            for station in &mut datacom.stations {
                let hears_all = station.is_console || station.is_owed_echo;
                if hears_all || station.attachments.iter().any(is_wanted) {
                    station.teletype.print_line(line.time, &line.text);
                }
            }
        }
        for station in &mut datacom.stations {
            station.is_owed_echo = false;
        }
        datacom.is_spo_silenced &= datacom.stations.iter().any(|station| station.is_console);
        // A request for the operator is always typed, since the built-in one sits at the SPO.
        lines.retain(|line| {
            !datacom.is_spo_silenced || line.from == Speaker::Operator || line.text.starts_with('#')
        });
        lines
    }
}
