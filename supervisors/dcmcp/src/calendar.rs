//! The date and time of day that the operator has given the MCP.

use simrun_peripherals::Time;
use simrun_supervisor::Date;

const DAY: u64 = 24 * 60 * 60;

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
        let wanted = Time::from_secs(DAY + (hours * 60 + minutes) * 60);
        self.offset = wanted - Time::from_nanos(now.as_nanos() % Time::from_secs(DAY).as_nanos());
    }

    pub fn time_of_day(&self, now: Time) -> Time {
        Time::from_nanos((now + self.offset).as_nanos() % Time::from_secs(DAY).as_nanos())
    }

    fn hours_and_minutes(&self, now: Time) -> (u64, u64) {
        let minutes = self.time_of_day(now).as_micros() / 60_000_000;
        (minutes / 60, minutes % 60)
    }

    /// HHMM, as the console shows the time.
    pub fn military(&self, now: Time) -> String {
        let (hours, minutes) = self.hours_and_minutes(now);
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
        let Date { year, month, day } = self.date;
        format!("{month:02}/{day:02}/{:02}", year % 100)
    }

    /// As a compiler's heading has it: `SUNDAY, 05/25/86,  10:07 AM.`
    pub fn heading(&self, now: Time) -> String {
        let (hours, minutes) = self.hours_and_minutes(now);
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
