//! The keyboard messages that concern remote stations, and what a station may ask of the MCP.

use simrun_supervisor::JobId;

use super::{Address, Station};
use crate::cards::{ControlCards, Source};
use crate::glossary::{message, verb};
use crate::keyboard::{Answer, SILENCE, line, lines_or, numbers, parts};
use crate::name::{FileId, Name};
use crate::resources::Resources;
use crate::system::Dcmcp;

const MOST_ALTERNATE_SPOS: usize = 4;
const LONGEST_Q_SECONDS: u64 = 1_000_000;

/// What any station may ask, and what it may do to a job that it is attached to.
const OPEN_MESSAGES: [&str; 15] = [
    verb!(BS),
    verb!(CU),
    verb!(EX),
    verb!(MX),
    verb!(OL),
    verb!(PD),
    verb!(SC),
    verb!(TF),
    verb!(TS),
    verb!(US),
    verb!(WD),
    verb!(WM),
    verb!(WP),
    verb!(WT),
    verb!(WU),
];
const OWN_JOB_MESSAGES: [&str; 15] = [
    verb!(AX),
    verb!(CT),
    verb!(CU),
    verb!(DS),
    verb!(IN),
    verb!(OF),
    verb!(OK),
    verb!(OT),
    verb!(RM),
    verb!(ST),
    verb!(TI),
    verb!(TL),
    verb!(WA),
    verb!(WU),
    verb!(WY),
];

impl Station {
    fn takes_messages(&self) -> bool {
        self.is_spo_capable && self.teletype.is_connected()
    }
}

impl Resources {
    fn announce_station(&mut self, place: usize, event: &str, ending: &str) {
        let address = self.datacom.stations[place].address;
        let time = self.calendar.military(self.machine.now());
        self.say(message!(STATION_AT, address, event, time, ending));
    }

    pub(super) fn log_out(&mut self, place: usize, event: &str) {
        if let Some(user) = self.datacom.stations[place].user.take() {
            self.log_visit(place, user, false);
            self.announce_station(place, event, "");
        }
    }

    /// Whatever follows the user code, such as a password, is passed over.
    fn log_in(&mut self, place: usize, rest: &str) {
        self.log_out(place, "LOGGED OUT");
        let mut words = rest.split(|c: char| !c.is_ascii_alphanumeric());
        let code = words.find(|word| !word.is_empty());
        let user = code.map_or(Name::NONE, Name::new);
        let station = &mut self.datacom.stations[place];
        (station.user, station.is_spo_capable, station.wants_messages) = (Some(user), true, true);
        self.log_visit(place, user, true);
        let by = code.map_or(String::new(), |_| format!(" BY {user}"));
        self.announce_station(place, "LOGGED IN", &by);
    }
}

impl Dcmcp {
    fn job_with_index(&self, mix: usize) -> Option<JobId> {
        let slot = self.mix.iter().find(|slot| slot.job.mix == mix)?;
        Some(slot.job.sheet.job)
    }

    /// Obeys what a station has typed after its question mark. The station sees the answer, and
    /// whatever the console says at once.
    pub(super) fn message_from_station(&mut self, place: usize, message: &str) {
        let answer = self.answer_station(place, message);
        let answer = answer.unwrap_or_else(|| vec![message!(INV_KBD, message)]);
        let (now, station) = (self.now(), &mut self.mcp.datacom.stations[place]);
        station.is_owed_echo =
            self.mcp.machine.units.spo.has_lines() && !message.starts_with(verb!(SS));
        for text in &answer {
            station.teletype.print_line(now, text);
        }
        self.mcp.loose_lines += answer.len();
        if self.mcp.options.discond && message == verb!(LO) {
            self.mcp.drop_line(place);
        }
    }

    fn answer_station(&mut self, place: usize, message: &str) -> Answer {
        let first_word = message.split_whitespace().next()?;
        if ["RUN", "EXECUTE", "COMPILE"].contains(&first_word) {
            return self.control_cards_from(place, message);
        }
        let (index, verb, rest) = parts(message)?;
        let job = index.and_then(|mix| self.job_with_index(mix));
        let station = &mut self.mcp.datacom.stations[place];
        let is_own_job = job.is_some_and(|job| station.is_attached_to(job));
        let is_allowed = match index {
            None => OPEN_MESSAGES.contains(&verb),
            Some(_) => is_own_job && OWN_JOB_MESSAGES.contains(&verb),
        };
        match (index, verb) {
            (None, verb!(CC)) => return self.control_cards_from(place, rest.trim()),
            (None, verb!(LI)) => self.mcp.log_in(place, rest),
            (None, verb!(LO)) if station.user.is_some() => self.mcp.log_out(place, "LOGGED OUT"),
            (None, verb!(SM) | verb!(HM)) => station.wants_messages = verb == verb!(SM),
            (Some(_), verb!(SM) | verb!(HM)) => {
                station.attachment(job?)?.wants_messages = verb == verb!(SM)
            }
            (Some(_), verb!(HR)) if is_own_job => self.mcp.detach(place, |held| Some(held) == job),
            (_, verb!(SS)) => {
                let sender = station.address.to_string();
                return self.send_message(index, rest, &sender);
            }
            _ if is_allowed || station.is_console => return self.answer_to(message),
            _ => return None,
        }
        SILENCE
    }

    /// The station is attached to each job that it starts, and by RUN to one that is running.
    fn control_cards_from(&mut self, place: usize, text: &str) -> Answer {
        let now = self.now();
        let station = &mut self.mcp.datacom.stations[place];
        let mut jobs = self.mix.iter().map(|slot| &slot.job);
        if let Some(job) =
            program_to_run(text).and_then(|id| jobs.find(|job| job.sheet.program == id))
        {
            station.attach(&job.sheet, now, true);
            return line(message!(RUNNING, job.specifier()));
        }
        let user = station.user.filter(|&user| user != Name::NONE);
        let earlier_jobs = self.mcp.journal.jobs().len();
        let mut cards = ControlCards::new(Source::Keyboard).for_user(user);
        cards.accept_text(&mut self.mcp, text);
        cards.run_out(&mut self.mcp);
        self.obey(cards.take_requests());
        let is_new = |job: JobId| job.index() >= earlier_jobs;
        for sheet in self.schedule.iter().filter(|sheet| is_new(sheet.job)) {
            self.mcp.datacom.stations[place].attach(sheet, now, true);
            self.mcp.log_control_card(place, text);
        }
        SILENCE
    }

    /// BS, US, SC, SS, QV, RR, LR, WA, WP and WU.
    pub fn remote_message(&mut self, index: Option<usize>, verb: &str, rest: &str) -> Answer {
        let datacom = &mut self.mcp.datacom;
        match (index, verb) {
            (_, verb!(SS)) => self.send_message(index, rest, "SPO"),
            (Some(_), verb!(WA)) | (None, verb!(WP)) | (_, verb!(WU)) => {
                self.who_message(index, verb, rest)
            }
            (None, verb!(BS) | verb!(US)) if rest == "SPO" => {
                datacom.is_spo_silenced = verb == verb!(US);
                SILENCE
            }
            (None, verb!(BS) | verb!(US) | verb!(RR)) => {
                self.mark_station(verb, Address::parse(rest)?)
            }
            (None, verb!(SC)) => {
                let consoles = datacom.stations.iter().filter(|station| station.is_console);
                let spo = (!datacom.is_spo_silenced).then(|| "SPO".to_owned());
                let names = spo
                    .into_iter()
                    .chain(consoles.map(|s| s.address.to_string()));
                line(message!(SPO_CONSOLES_ARE, Vec::from_iter(names).join(", ")))
            }
            (None, verb!(QV)) => {
                if !rest.is_empty() {
                    datacom.q_seconds =
                        *numbers(rest).first().filter(|&&q| q <= LONGEST_Q_SECONDS)?;
                }
                line(message!(REMOTE_SPO_Q_VALUE, datacom.q_seconds))
            }
            (None, verb!(LR)) => {
                self.mcp.call_out("LOGOUTR/DISK");
                SILENCE
            }
            _ => None,
        }
    }

    /// The place of a station that has SPO capabilities and is ready.
    fn remote_spo(&self, address: Address) -> Option<usize> {
        let datacom = &self.mcp.datacom;
        datacom
            .place_of(address)
            .filter(|&place| datacom.stations[place].takes_messages())
    }

    fn mark_station(&mut self, verb: &str, address: Address) -> Answer {
        let Some(place) = self.remote_spo(address) else {
            return invalid_station(address);
        };
        let stations = &mut self.mcp.datacom.stations;
        let others = stations
            .iter()
            .filter(|s| s.is_console && s.address != address);
        if verb == verb!(BS) && others.count() == MOST_ALTERNATE_SPOS {
            return None;
        }
        stations[place].is_console = verb == verb!(BS);
        if verb != verb!(RR) {
            return SILENCE;
        }
        stations[place].is_spo_capable = false;
        self.mcp.log_out(place, "LOGGED OUT");
        line(message!(STA_MARKED_NON_SPO, address))
    }

    /// `SS station: text`, where the station may be SPO or ALL; or `n SS [ALL]: text`.
    fn send_message(&mut self, index: Option<usize>, rest: &str, sender: &str) -> Answer {
        let (addressee, text) = rest.split_once(':')?;
        let message = message!(FROM, sender, text.trim());
        let everyone = 0..self.mcp.datacom.stations.len();
        let places = match (index, addressee.trim()) {
            (None, "SPO") => {
                self.mcp.say(message);
                return SILENCE;
            }
            (None, "ALL") => everyone.collect(),
            (None, address) => match self.remote_spo(Address::parse(address)?) {
                Some(place) => vec![place],
                None => return invalid_station(Address::parse(address)?),
            },
            (Some(mix), which @ ("" | "ALL")) => {
                let (job, stations) = (self.job_with_index(mix)?, &mut self.mcp.datacom.stations);
                let listens = |&place: &usize| {
                    let attachment = stations[place].attachment(job);
                    attachment.is_some_and(|held| held.wants_messages || which == "ALL")
                };
                let places: Vec<_> = everyone.filter(listens).collect();
                if places.is_empty() {
                    let kind = if which == "ALL" { "" } else { "SM " };
                    return line(message!(NO_STATIONS_ON_MIX, kind, mix));
                }
                places
            }
            _ => return None,
        };
        let now = self.now();
        for place in places {
            let station = &mut self.mcp.datacom.stations[place];
            if station.takes_messages() {
                station.teletype.print_line(now, &message);
            }
        }
        SILENCE
    }

    /// WA, WP and WU: of one job's stations, of one station, or of all.
    fn who_message(&self, index: Option<usize>, verb: &str, rest: &str) -> Answer {
        let job = match index {
            Some(mix) => Some(self.job_with_index(mix)?),
            None => None,
        };
        let address = match rest {
            "" => None,
            _ => Some(Address::parse(rest)?),
        };
        let mut lines = Vec::new();
        for station in &self.mcp.datacom.stations {
            let (name, user) = (station.address, station.user);
            if address.is_some_and(|address| address != name) {
                continue;
            }
            let held = station.attachments.iter();
            let mut held = held.filter(|held| job.is_none_or(|job| job == held.job));
            if verb != verb!(WU) {
                lines.extend(held.map(|held| message!(ASSIGNED_TO, name, held.program)));
            } else if job.is_none() || held.next().is_some() {
                let code = |user: Name| {
                    if user == Name::NONE {
                        String::new()
                    } else {
                        user.to_string()
                    }
                };
                lines.extend(user.map(|user| message!(USED_BY, name, code(user))));
            }
        }
        let index = index.map_or(String::new(), |mix| format!("{mix} "));
        lines_or(
            lines.into_iter(),
            &message!(NULL_STATIONS, index, verb, rest),
        )
    }
}

fn invalid_station(address: Address) -> Answer {
    line(message!(INV_STN, address))
}

/// The program that a RUN card names.
fn program_to_run(card: &str) -> Option<FileId> {
    let (prefix, rest) = card.strip_prefix("RUN ")?.split_once('/')?;
    let name = rest.trim_start().split([' ', ';', '.']).next()?;
    Some(FileId::new(prefix.trim(), name))
}
