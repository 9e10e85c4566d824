//! Data communications (Handbook, "The Remote SPO Station Facility"): the station table, and the
//! jobs that each station is attached to.
//!
//! | Module | Job |
//! |---|---|
//! | `lines` | what the outer loop does for the stations |
//! | `records`, `services` | a program's READ and WRITE; its STATUS, SEEK, RELEASE, WAIT and DELAY |
//! | `messages` | keyboard messages about stations, and from them |
//! | `log` | REMOTE/LOG |

mod lines;
mod log;
mod messages;
mod records;
mod services;

use std::collections::VecDeque;
use std::fmt;

use simrun_b5500::Word;
use simrun_peripherals::{Keying, Teletype, Time};
use simrun_supervisor::{JobId, SetupError};

pub use records::{Request, Sent};

use crate::job::{Hold, Want};
use crate::name::{FileId, Name};
use crate::resources::Task;
use crate::sheet::Sheet;

/// The most terminal units, and the last buffer of each.
const LARGEST_NUMBER: u8 = 15;

/// Bits of a status word (Handbook, "Station Table Format").
mod bit {
    pub const UNIT: u32 = 9;
    pub const BUFFER: u32 = 14;
    pub const BUSY: u32 = 22;
    pub const ABNORMAL: u32 = 23;
    pub const READ_READY: u32 = 24;
    pub const FULL_BUFFER: u32 = 25;
    pub const BREAK: u32 = 26;
    pub const INPUT_ERROR: u32 = 28;
    pub const NOT_READY: u32 = 30;
    pub const ASSIGNED: u32 = 45;
    pub const LOGGED_IN: u32 = 46;
}

/// A terminal unit and one of its buffers. Unit 0 does not exist.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    unit: u8,
    buffer: u8,
}

impl Address {
    fn parse(text: &str) -> Option<Self> {
        let (unit, buffer) = text.split_once('/')?;
        let number = |text: &str| text.trim().parse().ok().filter(|&n| n <= LARGEST_NUMBER);
        Some(Self {
            unit: number(unit)?,
            buffer: number(buffer)?,
        })
    }

    fn from_word(word: Word) -> Self {
        Self {
            unit: word.field(bit::UNIT, 4) as u8,
            buffer: word.field(bit::BUFFER, 4) as u8,
        }
    }

    fn to_word(self) -> Word {
        Word::ZERO
            .with_field(bit::UNIT, 4, self.unit.into())
            .with_field(bit::BUFFER, 4, self.buffer.into())
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.unit, self.buffer)
    }
}

/// A job's hold on a station.
#[derive(Clone, Debug)]
struct Attachment {
    job: JobId,
    program: FileId,
    since: Time,
    /// By a control card from the station, and not by the program.
    is_by_card: bool,
    wants_messages: bool,
    /// How the console named the job when it was last in the mix.
    specifier: Option<String>,
    /// By LOCK: no other job reads or writes the station.
    is_exclusive: bool,
    /// The job's processor and I/O times when last seen, while the station is charged with them.
    meter: Option<[Time; 2]>,
    charges: [Time; 2],
}

#[derive(Clone, Debug)]
struct Station {
    address: Address,
    teletype: Teletype,
    /// Messages that no program has read, in internal code, each with the time that it came.
    input: VecDeque<(Time, Vec<u8>)>,
    attachments: Vec<Attachment>,
    /// Of whoever is logged in; [`Name::NONE`] if they gave no user code.
    user: Option<Name>,
    is_spo_capable: bool,
    /// An alternate SPO.
    is_console: bool,
    /// Jobs started from here send their console messages back.
    wants_messages: bool,
    /// The console lines that are waiting to be logged came of its own message.
    is_owed_echo: bool,
    has_broken: bool,
    has_lost_input: bool,
}

impl Station {
    fn attachment(&mut self, job: JobId) -> Option<&mut Attachment> {
        self.attachments.iter_mut().find(|held| held.job == job)
    }

    fn is_attached_to(&self, job: JobId) -> bool {
        self.attachments.iter().any(|held| held.job == job)
    }

    fn is_locked_against(&self, job: JobId) -> bool {
        let mut others = self.attachments.iter().filter(|held| held.job != job);
        others.any(|held| held.is_exclusive)
    }

    /// A station that has hung up stays as it is.
    fn attach(&mut self, sheet: &Sheet, now: Time, is_by_card: bool) {
        if self.teletype.is_connected() && !self.is_attached_to(sheet.job) {
            self.attachments.push(Attachment {
                job: sheet.job,
                program: sheet.program,
                since: now,
                is_by_card,
                wants_messages: is_by_card && self.wants_messages,
                specifier: None,
                is_exclusive: false,
                meter: None,
                charges: [Time::ZERO; 2],
            });
        }
    }

    fn status(&self, now: Time) -> Word {
        let is_ready = self.teletype.is_connected();
        let conditions = [
            (bit::BUSY, is_ready && self.teletype.free_at() > now),
            (bit::ABNORMAL, self.has_broken || !is_ready),
            (bit::READ_READY, !self.input.is_empty()),
            (bit::BREAK, self.has_broken),
            (bit::INPUT_ERROR, self.has_lost_input),
            (bit::NOT_READY, !is_ready),
            (bit::ASSIGNED, !self.attachments.is_empty()),
            (bit::LOGGED_IN, self.user.is_some()),
        ];
        let set = |word: Word, (bit, is_on): (u32, bool)| word.with_field(bit, 1, is_on.into());
        conditions.into_iter().fold(self.address.to_word(), set)
    }

    fn user_code(&self) -> Word {
        self.user.map_or(Word::ZERO, Name::to_word)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Datacom {
    /// In order of address.
    stations: Vec<Station>,
    /// How long unread input is kept, in seconds; 0 for ever.
    q_seconds: u64,
    /// By US SPO.
    is_spo_silenced: bool,
    has_missed_log: bool,
}

impl Datacom {
    pub fn connect(&mut self, teletype: Teletype) -> Result<(), SetupError> {
        let name = teletype.name();
        let address = Address::parse(name).filter(|address| address.unit > 0);
        let address = address.ok_or_else(|| {
            SetupError(format!(
                "a station cannot be called {name:?}: its address is a terminal unit from 1 to 15 \
                 and a buffer from 0 to 15, such as 1/0"
            ))
        })?;
        let Err(place) = self.stations.binary_search_by_key(&address, |s| s.address) else {
            return Err(SetupError(format!(
                "two stations have the address {address}"
            )));
        };
        let station = Station {
            address,
            teletype,
            input: VecDeque::new(),
            attachments: Vec::new(),
            user: None,
            is_spo_capable: true,
            is_console: false,
            wants_messages: true,
            is_owed_echo: false,
            has_broken: false,
            has_lost_input: false,
        };
        self.stations.insert(place, station);
        Ok(())
    }

    pub fn teletypes(&self) -> Vec<&Teletype> {
        self.stations.iter().map(|s| &s.teletype).collect()
    }

    pub fn teletypes_mut(&mut self) -> Vec<&mut Teletype> {
        self.stations.iter_mut().map(|s| &mut s.teletype).collect()
    }

    fn place_of(&self, address: Address) -> Option<usize> {
        self.stations.iter().position(|s| s.address == address)
    }

    fn places_of(&self, job: JobId) -> Vec<usize> {
        let places = 0..self.stations.len();
        places
            .filter(|&place| self.stations[place].is_attached_to(job))
            .collect()
    }

    /// A program looks for input from the stations at `places`. Since it may do so for ever, this
    /// is also the time for unattached stations to address the MCP.
    fn invite(&mut self, places: &[usize], now: Time) {
        for (place, station) in self.stations.iter_mut().enumerate() {
            let next = station.teletype.held_back();
            let is_for_mcp = matches!(next, Some(Keying::Message(text)) if text.starts_with('?'));
            let is_asked = places.contains(&place) && station.input.is_empty();
            if is_asked || is_for_mcp && station.attachments.is_empty() {
                station.teletype.invite(now);
            }
        }
    }
}

/// What a job can sleep for, with or without a time limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Input from a station, or another job's release of one.
    Station,
    /// Some bit of the mask is on in the word at this address.
    Bits(u16, Word),
}

impl Event {
    /// For the user of a run that ends with a job waiting for this.
    pub fn describe(self) -> String {
        match self {
            Self::Station => "a remote station, which a [[station]] script drives".to_owned(),
            Self::Bits(address, _) => format!("a bit of the word at @{address:o}, in a WAIT"),
        }
    }
}

impl Task<'_> {
    /// Suspends the job, unless `patience` has run out since its service first waited.
    fn await_event(&self, event: Event, patience: Option<Time>) -> Result<(), Hold> {
        let deadline = match self.job.want {
            Some(Want::Event(_, deadline)) => deadline,
            _ => patience.map(|patience| self.now() + patience),
        };
        match deadline {
            Some(deadline) if deadline <= self.now() => Ok(()),
            _ => Err(Want::Event(event, deadline).into()),
        }
    }
}
