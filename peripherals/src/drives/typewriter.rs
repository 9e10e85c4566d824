//! The console typewriter.

use std::collections::VecDeque;

use super::Mechanism;
use crate::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Speaker {
    System,
    Operator,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConsoleLine {
    pub time: Time,
    pub from: Speaker,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Typewriter {
    character_time: Time,
    keyed: VecDeque<String>,
    typed: Vec<ConsoleLine>,
    mechanism: Mechanism,
}

impl Typewriter {
    pub fn new(characters_per_second: u64) -> Self {
        Self {
            character_time: Time::from_secs(1) / characters_per_second,
            keyed: VecDeque::new(),
            typed: Vec::new(),
            mechanism: Mechanism::default(),
        }
    }

    /// Types one line for the machine, and says when the carriage has returned.
    pub fn type_out(&mut self, now: Time, text: &str) -> Time {
        self.type_line(now, Speaker::System, text)
    }

    /// The operator has a line to type, and asks for the keyboard.
    pub fn key_in(&mut self, line: &str) {
        self.keyed.push_back(line.to_owned());
    }

    pub fn has_input(&self) -> bool {
        !self.keyed.is_empty()
    }

    /// Unlocks the keyboard: the operator's next line, and when it has been typed.
    pub fn read_line(&mut self, now: Time) -> Option<(String, Time)> {
        let line = self.keyed.pop_front()?;
        let done = self.type_line(now, Speaker::Operator, &line);
        Some((line, done))
    }

    /// Whether [`Self::take_lines`] has anything to give.
    pub fn has_lines(&self) -> bool {
        !self.typed.is_empty()
    }

    /// Tears off the lines that either side has typed since the last call.
    pub fn take_lines(&mut self) -> Vec<ConsoleLine> {
        std::mem::take(&mut self.typed)
    }

    pub fn free_at(&self) -> Time {
        self.mechanism.free_at
    }

    fn type_line(&mut self, now: Time, from: Speaker, text: &str) -> Time {
        let text = text.trim_end().to_owned();
        let strokes = text.chars().count() as u64 + 1;
        self.typed.push(ConsoleLine {
            time: now,
            from,
            text,
        });
        self.mechanism.occupy(now, self.character_time * strokes)
    }
}
