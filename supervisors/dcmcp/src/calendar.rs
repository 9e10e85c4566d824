//! The date and time of day that the operator has given the MCP.

use simrun_peripherals::Time;
use simrun_supervisor::Date;
use simrun_supervisor::{DAY, clock_face, within_day};

#[derive(Clone, Copy, Debug)]
pub struct Calendar {
    pub date: Date,
    /// What to add to the system's clock to get the time of day.
    offset: Time,
}

/// The MCP's unit of time.
pub fn sixtieths(time: Time) -> u64 {
    time.as_micros() * 60 / 1_000_000
}

impl Calendar {
    /// The day starts at nine.
    pub fn new(date: Date) -> Self {
        Self {
            date,
            offset: Time::from_secs(9 * 60 * 60),
        }
    }

    pub fn set_time(&mut self, now: Time, hours: u64, minutes: u64) {
        let wanted = DAY + Time::from_secs((hours * 60 + minutes) * 60);
        self.offset = wanted - within_day(now);
    }

    pub fn time_of_day(&self, now: Time) -> Time {
        within_day(now + self.offset)
    }

    /// HHMM, as the console shows the time.
    pub fn military(&self, now: Time) -> String {
        let [hours, minutes, _] = clock_face(self.time_of_day(now));
        format!("{hours:02}{minutes:02}")
    }

    /// YYDDD.
    pub fn julian(&self) -> u32 {
        u32::from(self.date.year % 100) * 1000 + u32::from(self.date.day_of_year())
    }

    /// YYDDD of the day that lies `days` ahead.
    pub fn julian_after(&self, days: u32) -> u32 {
        let (mut year, mut day) = (self.date.year, u32::from(self.date.day_of_year()) + days);
        loop {
            let (month, last) = (12, 31);
            let length = Date {
                year,
                month,
                day: last,
            }
            .day_of_year()
            .into();
            if day <= length {
                return u32::from(year % 100) * 1000 + day;
            }
            (year, day) = (year + 1, day - length);
        }
    }

    /// The days from a YYDDD date to today. Years below 50 are in the century after the others.
    pub fn days_since(&self, date: u32) -> i64 {
        let day_number = |date: u32| {
            let year = i64::from((date / 1000 + 50) % 100 + 50);
            365 * year + (year + 3) / 4 + i64::from(date % 1000)
        };
        day_number(self.julian()) - day_number(date)
    }

    /// Without its ending, DAY.
    pub fn weekday(&self) -> &'static str {
        ["SUN", "MON", "TUES", "WEDNES", "THURS", "FRI", "SATUR"][usize::from(self.date.weekday())]
    }

    /// MM/DD/YY.
    pub fn short_date(&self) -> String {
        self.date.digits("/")
    }

    /// As a compiler's heading has it: `SUNDAY, 05/25/86,  10:07 AM.`
    pub fn heading(&self, now: Time) -> String {
        let [hours, minutes, _] = clock_face(self.time_of_day(now));
        format!(
            "{}DAY, {}, {:3}:{minutes:02} {}M.",
            self.weekday(),
            self.short_date(),
            (hours + 11) % 12 + 1,
            if hours < 12 { 'A' } else { 'P' },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The heading is that of a listing by Burroughs' compiler.
    #[test]
    fn the_clock_runs_on_from_the_time_set() {
        let mut calendar = Calendar::new("1988-05-26".parse().unwrap());
        calendar.set_time(Time::from_secs(500), 16, 12);
        let later = Time::from_secs(620);
        assert_eq!(calendar.heading(later), "THURSDAY, 05/26/88,   4:14 PM.");
        assert_eq!(calendar.julian(), 88147);
        assert_eq!(
            [87_365, 89_001].map(|date| calendar.days_since(date)),
            [147, -220]
        );
        assert_eq!(calendar.julian_after(220), 89001);
    }
}
