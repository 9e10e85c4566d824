//! The time of day and the date, as the operator has calibrated them.

use simrun_peripherals::Time;
use simrun_supervisor::{Date, clock_face, within_day};

use crate::glossary::message;

const MINUTE: u64 = 60;
const HOUR: u64 = 60 * MINUTE;
const DAY: u64 = 24 * HOUR;
/// When the built-in operator starts the system.
pub const START_OF_SHIFT: [u8; 3] = [8, 0, 0];

#[derive(Clone, Debug, Default)]
pub struct Clock {
    /// The time of day, in seconds, at which the system was switched on.
    calibration: u64,
    /// Month, day and year.
    date: [u8; 3],
}

pub fn month_day_year(date: Date) -> [u8; 3] {
    [date.month, date.day, (date.year % 100) as u8]
}

fn whole_seconds(time: Time) -> u64 {
    time.as_nanos() / Time::from_secs(1).as_nanos()
}

impl Clock {
    /// Answers with MCP's acknowledgment, or `None` for a time that does not exist. A time of
    /// zero leaves the clock as it is.
    pub fn set(&mut self, now: Time, time: [u8; 3], date: Option<[u8; 3]>) -> Option<String> {
        let [hours, minutes, seconds] = time.map(u64::from);
        if hours * HOUR >= DAY || minutes >= MINUTE || seconds >= MINUTE {
            return None;
        }
        let before = self.time(now, ':');
        let wanted = hours * HOUR + minutes * MINUTE + seconds;
        if wanted != 0 {
            self.calibration = (wanted + DAY - whole_seconds(now) % DAY) % DAY;
        }
        self.date = date.unwrap_or(self.date);
        let (after, date) = (self.time(now, ':'), self.date());
        Some(message!(TIME_DATE, before, after, date))
    }

    pub fn time(&self, now: Time, separator: char) -> String {
        let time = within_day(Time::from_secs(self.calibration) + now);
        let [hours, minutes, seconds] = clock_face(time);
        format!("{hours:02}{separator}{minutes:02}{separator}{seconds:02}")
    }

    pub fn date(&self) -> String {
        let [month, day, year] = self.date;
        format!("{month:02}/{day:02}/{year:02}")
    }
}
