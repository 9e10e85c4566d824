//! A teletype at the end of a telephone line, with the person who sits at it.

use std::collections::VecDeque;

use super::Mechanism;
use crate::Time;

/// Ten characters a second.
const CHARACTER_TIME: Time = Time::from_millis(100);
/// How long the paper must be still before the typist answers.
const THINKING_TIME: Time = Time::from_secs(1);
/// How long a typist with nothing more to say stays on a line that wants input.
const LINGERING_TIME: Time = Time::from_secs(30);
/// The key that ends a message.
const END_OF_MESSAGE: char = '←';

/// Something that the typist does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Keying {
    Message(String),
    Break,
    HangUp,
}

/// What the typist waits for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cue {
    /// The system wants input, and has stopped printing.
    Invitation,
    /// This has been printed since the typist last did anything.
    Text(String),
    Time(Time),
}

#[derive(Clone, Debug)]
pub struct Teletype {
    name: String,
    script: VecDeque<(Cue, Keying)>,
    /// What is being keyed, and when the system will have it.
    keying: Option<(Time, Keying)>,
    /// With a real person at the keys, what has been printed and not yet shown to them.
    unshown: Option<String>,
    is_connected: bool,
    invited_at: Option<Time>,
    /// When the text that the typist waits for will have been printed.
    cued_at: Option<Time>,
    lines: Vec<String>,
    line: Vec<char>,
    column: usize,
    mechanism: Mechanism,
}

impl Teletype {
    /// The typist follows `script`, and hangs up if asked for more.
    pub fn scripted(name: impl Into<String>, script: Vec<(Cue, Keying)>) -> Self {
        Self {
            name: name.into(),
            script: script.into(),
            keying: None,
            unshown: None,
            is_connected: true,
            invited_at: None,
            cued_at: None,
            lines: Vec::new(),
            line: Vec::new(),
            column: 0,
            mechanism: Mechanism::default(),
        }
    }

    /// The keys are pressed through [`Self::press`].
    pub fn live(name: impl Into<String>) -> Self {
        Self {
            unshown: Some(String::new()),
            ..Self::scripted(name, Vec::new())
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_connected(&self) -> bool {
        self.is_connected
    }

    pub fn free_at(&self) -> Time {
        self.mechanism.free_at
    }

    /// Prints text, in which `\r` returns the carriage and `\n` feeds a line.
    pub fn print(&mut self, now: Time, text: &str) -> Time {
        if !self.is_connected {
            return now;
        }
        let holds_cue = self.missing_cue().is_some_and(|cue| {
            let so_far: String = self.line.iter().rev().take(cue.len()).rev().collect();
            (so_far + text).contains(cue)
        });
        if let Some(unshown) = &mut self.unshown {
            unshown.push_str(text);
        }
        self.invited_at = None;
        let done = self.strike(now, text);
        self.cued_at = self.cued_at.or(holds_cue.then_some(done));
        done
    }

    /// Prints text on a line of its own.
    pub fn print_line(&mut self, now: Time, text: &str) -> Time {
        let is_fresh = self.line.is_empty() && self.column == 0;
        let start = if is_fresh { "" } else { "\r\n" };
        self.print(now, &format!("{start}{text}\r\n"))
    }

    fn strike(&mut self, now: Time, text: &str) -> Time {
        for character in text.chars() {
            match character {
                '\r' => self.column = 0,
                '\n' => self.lines.push(self.line.drain(..).collect()),
                ' ' => self.column += 1,
                _ => {
                    self.line.resize(self.line.len().max(self.column + 1), ' ');
                    self.line[self.column] = character;
                    self.column += 1;
                }
            }
        }
        let strokes = text.chars().count() as u64;
        self.mechanism.occupy(now, CHARACTER_TIME * strokes)
    }

    /// The system drops the line.
    pub fn disconnect(&mut self) {
        self.is_connected = false;
        self.keying = None;
        self.script.clear();
    }

    /// The system would take input now.
    pub fn invite(&mut self, now: Time) {
        self.invited_at.get_or_insert(now);
    }

    /// What the typist would do if invited, and not otherwise.
    pub fn held_back(&self) -> Option<&Keying> {
        let (cue, keying) = self.script.front()?;
        (*cue == Cue::Invitation && self.invited_at.is_none()).then_some(keying)
    }

    /// What the typist is waiting to see printed.
    pub fn missing_cue(&self) -> Option<&str> {
        match self.script.front() {
            Some((Cue::Text(text), _)) if self.cued_at.is_none() => Some(text),
            _ => None,
        }
    }

    /// Whether the system wants input and the typist has none on the way.
    pub fn awaits_keys(&self, now: Time) -> bool {
        self.invited_at.is_some() && self.free_at() <= now && !self.has_backlog()
    }

    /// Whether keys that have been pressed are still to reach the paper.
    pub fn has_backlog(&self) -> bool {
        !self.script.is_empty()
    }

    pub fn press(&mut self, keying: Keying) {
        if self.is_connected {
            self.script.push_back((Cue::Time(Time::ZERO), keying));
        }
    }

    /// When [`Self::attend`] next has something to do.
    pub fn due(&self) -> Option<Time> {
        if let Some((done, _)) = self.keying {
            return Some(done);
        }
        let quiet = self.invited_at.map(|time| time.max(self.free_at()));
        match self.script.front() {
            Some((Cue::Invitation, _)) => quiet.map(|time| time + THINKING_TIME),
            Some((Cue::Text(_), _)) => self.cued_at,
            Some((Cue::Time(time), _)) => Some(*time),
            None if self.unshown.is_some() || !self.is_connected => None,
            None => quiet.map(|time| time + LINGERING_TIME),
        }
    }

    /// Lets the typist start on what is due, or gives the system what has been finished.
    pub fn attend(&mut self, now: Time) -> Option<Keying> {
        self.due().filter(|&due| due <= now)?;
        self.invited_at = None;
        if let Some((_, keying)) = self.keying.take() {
            return Some(keying);
        }
        self.cued_at = None;
        let keying = self
            .script
            .pop_front()
            .map_or(Keying::HangUp, |turn| turn.1);
        let done = match &keying {
            Keying::Message(text) => self.strike(now, &format!("{text}{END_OF_MESSAGE}\r\n")),
            Keying::Break | Keying::HangUp => now,
        };
        self.keying = Some((done, keying));
        None
    }

    /// What has been printed for a live typist since the last call.
    pub fn take_unshown(&mut self) -> String {
        self.unshown
            .as_mut()
            .map(std::mem::take)
            .unwrap_or_default()
    }

    /// All that either side has typed.
    pub fn paper(&self) -> String {
        let last = Some(String::from_iter(&self.line)).filter(|line| !line.is_empty());
        let lines = self.lines.iter().chain(&last);
        lines.flat_map(|line| [line, "\n"]).collect()
    }
}
