//! The form of the messages in appendix B, and the reasons for which a job is ended.

use simrun_peripherals::Time;
use simrun_supervisor::{clock_face, within_day};

/// The time of day at which the operator starts the clock.
const START_OF_SHIFT: Time = Time::from_secs(8 * 3_600);

#[derive(Clone, Debug)]
pub struct Message {
    from_7090: bool,
    /// The operator may have to act.
    is_urgent: bool,
    class: char,
    pub text: String,
}

impl Message {
    pub fn dcmup(text: impl Into<String>) -> Self {
        Self {
            from_7090: false,
            is_urgent: false,
            class: ' ',
            text: text.into(),
        }
    }

    pub fn ibsys(text: impl Into<String>) -> Self {
        Self {
            from_7090: true,
            class: '0',
            ..Self::dcmup(text)
        }
    }

    pub fn urgent(self) -> Self {
        Self {
            is_urgent: true,
            ..self
        }
    }

    pub fn of_class(self, class: char) -> Self {
        Self { class, ..self }
    }

    pub fn is_from_7090(&self) -> bool {
        self.from_7090
    }

    /// With its prefix, but for the leading blank, which on the printer controls the carriage.
    pub fn line(&self, now: Time) -> String {
        let origin = if self.from_7090 { '9' } else { '4' };
        let star = if self.is_urgent { '*' } else { ' ' };
        let (time, class, text) = (time_of_day(now), self.class, &self.text);
        let line = format!("{origin}{star}{time} {class} {text}");
        line.trim_end().to_owned()
    }
}

/// As `hhmmss`.
pub fn time_of_day(now: Time) -> String {
    let [hours, minutes, seconds] = clock_face(within_day(START_OF_SHIFT + now));
    format!("{hours:02}{minutes:02}{seconds:02}")
}

/// Why the system ends a job.
#[derive(Clone, Debug)]
pub struct Abort {
    /// The manual's words. DCMUP puts the job's number before its own.
    pub message: Message,
    /// The same in plain words.
    pub explanation: String,
    pub is_possible_loop: bool,
}

/// The codes of the message `ILLEGAL OP CODE`.
#[derive(Clone, Copy, Debug)]
pub enum IllegalOperation {
    UnexpectedTrap = 0o03,
    Nested = 0o04,
    LibraryRead = 0o07,
    LongPeripheralWrite = 0o10,
    Disconnect = 0o11,
    InvalidUnit = 0o12,
    InvalidCall = 0o13,
    UndefinedRoutine = 0o14,
}

impl IllegalOperation {
    pub fn words(self) -> String {
        format!("ILLEGAL OP CODE {:02o}", self as u8)
    }
}

impl Abort {
    pub fn dcmup(words: impl Into<String>, explanation: impl Into<String>) -> Self {
        Self {
            message: Message::dcmup(words),
            explanation: explanation.into(),
            is_possible_loop: false,
        }
    }

    pub fn ibsys(words: impl Into<String>, explanation: impl Into<String>) -> Self {
        Self {
            message: Message::ibsys(words),
            ..Self::dcmup("", explanation)
        }
    }

    pub fn illegal(code: IllegalOperation, explanation: impl Into<String>) -> Self {
        Self::dcmup(code.words(), explanation)
    }

    pub fn is_illegal_operation(&self) -> bool {
        self.message.text.starts_with("ILLEGAL OP CODE")
    }

    pub fn possible_loop(self) -> Self {
        Self {
            is_possible_loop: true,
            ..self
        }
    }
}
