//! The operator's side: what can be typed at the console, and what can be done by hand.
//!
//! A line is a message for the typewriter unless it starts with the word for an [`Act`].

pub mod checkout;
pub mod commands;
pub mod iochange;
pub mod ipl;
pub mod operator;
pub mod panel;
pub mod restart;

use std::collections::VecDeque;

use simrun_ibm7030::Indicator;
use simrun_peripherals::{ConsoleLine, Speaker, Time};
use simrun_supervisor::SetupError;

use crate::glossary::{message, verb};
use crate::site::Site;
use crate::units::Place;
use panel::{Panel, Setting};

/// An estimate for a brisk operator, who has the reel at hand.
const MOUNTING_TIME: Time = Time::from_secs(1);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Act {
    /// The Enter key, a message, and the End key.
    Message(String),
    Signal,
    Erase,
    Set(Setting),
    Ipl {
        from_disk: bool,
    },
    Mount(String, Place),
    /// The next tray of cards goes into a reader.
    Feed,
    /// A command is punched and put in the reader.
    Card(String),
    /// The next tray of cards goes to the 1401.
    Tape,
    /// The unloaded output tapes go to the 1401.
    Print,
    /// The customer engineer forces an equipment check.
    Check(Indicator),
}

impl Act {
    /// `None` for a line that is meant for the typewriter.
    fn parse(line: &str) -> Option<Vec<Self>> {
        let line = line.to_uppercase();
        let acts: Option<Vec<_>> = line.split(';').map(Self::parse_one).collect();
        Some(acts?.concat())
    }

    fn parse_one(text: &str) -> Option<Vec<Self>> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let act = match words[..] {
            [verb!(START)] => return Self::parse("KEYS 48; ENTER; KEYS"),
            [verb!(ENTER)] => Self::Message(String::new()),
            [verb!(SIGNAL)] => Self::Signal,
            [verb!(ERASE)] => Self::Erase,
            [verb!(IPL)] => Self::Ipl { from_disk: false },
            [verb!(IPL), "DISK"] => Self::Ipl { from_disk: true },
            [verb!(FEED)] => Self::Feed,
            [verb!(TAPE)] => Self::Tape,
            [verb!(PRINT)] => Self::Print,
            [verb!(CARD), _, ..] => Self::Card(words[1..].join(" ")),
            [verb!(MOUNT), name, "ON", ref place @ ..] => {
                Self::Mount(name.to_owned(), Place::parse(&place.concat())?)
            }
            [verb!(CHECK), name @ ("MK" | "IK" | "IJ" | "EK" | "CPUS")] => {
                Self::Check(Indicator::named(name)?)
            }
            [control, ref values @ ..] => Self::Set(Setting::parse(control, values)?),
            [] => return None,
        };
        Some(vec![act])
    }
}

#[derive(Clone, Debug, Default)]
pub struct Desk {
    pub panel: Panel,
    /// What the operator is doing, in order, and when each will be done.
    acts: VecDeque<(Time, Act)>,
    /// A program's reader that the operator has been asked to fill.
    pub empty_reader: Option<Place>,
}

impl Desk {
    /// `keys` are the binary keys that are latched on.
    pub fn new(keys: &[u8]) -> Result<Self, SetupError> {
        let mut desk = Self::default();
        let unknown = || SetupError("the 7030's console has binary keys 0 to 63".to_owned());
        desk.panel.keys = panel::bits(keys.iter().copied(), u64::BITS).ok_or_else(unknown)?;
        Ok(desk)
    }

    pub fn next_event(&self) -> Option<Time> {
        self.acts.front().map(|(time, _)| *time)
    }

    pub fn take_due(&mut self, now: Time) -> Option<Act> {
        let due = self.acts.pop_front_if(|(time, _)| *time <= now);
        due.map(|(_, act)| act)
    }

    pub fn is_doing(&self, act: impl Fn(&Act) -> bool) -> bool {
        self.acts.iter().any(|(_, queued)| act(queued))
    }

    fn queue(&mut self, now: Time, duration: Time, act: Act) {
        let start = self.acts.back().map_or(now, |(time, _)| now.max(*time));
        self.acts.push_back((start + duration, act));
    }
}

impl Site {
    /// The operator types a line, or sets about what it says.
    pub fn take_line(&mut self, line: &str) {
        let now = self.now();
        let Some(acts) = Act::parse(line) else {
            self.typewriter().key_in(line);
            if let Some((line, typed)) = self.typewriter().read_line(now) {
                self.desk.queue(typed, Time::ZERO, Act::Message(line));
            }
            return;
        };
        self.log(Speaker::Operator, line.trim().to_uppercase());
        for act in acts {
            let mut duration = Time::ZERO;
            if let Act::Mount(name, place) = &act {
                duration = MOUNTING_TIME;
                if let Some(wanted) = self.library.wanted.get_mut(place) {
                    wanted.answer = Some(name.clone());
                }
            }
            self.desk.queue(now, duration, act);
        }
    }

    /// Enters in the console log something that is seen at the console, but not typed.
    pub fn show(&mut self, text: impl AsRef<str>) {
        self.log(Speaker::System, format!("({})", text.as_ref()));
    }

    fn log(&mut self, from: Speaker, text: String) {
        self.tear_off_lines();
        let time = self.now();
        self.journal.log([ConsoleLine { time, from, text }]);
    }

    pub fn tear_off_lines(&mut self) {
        let lines = self.typewriter().take_lines();
        self.journal.log(lines);
    }

    /// A program needs a reel that the operator has done nothing about.
    pub fn repeat_request(&mut self, place: Place) {
        let wanted = self.library.wanted.get(&place);
        if let Some(wanted) = wanted.filter(|it| it.answer.is_none() && !it.is_repeated) {
            let mut wanted = wanted.clone();
            wanted.is_repeated = true;
            self.ask_to_load(place, wanted);
        }
    }

    pub fn withdraw_request(&mut self, place: Place) {
        self.library.wanted.remove(&place);
        let is_moot = |act: &Act| matches!(act, Act::Mount(_, target) if *target == place);
        self.desk.acts.retain(|(_, act)| !is_moot(act));
    }

    pub fn ask_for_cards(&mut self, place: Place) {
        if self.desk.empty_reader.replace(place).is_none() {
            self.say(message!(OPTR_READY, place));
        }
    }
}
