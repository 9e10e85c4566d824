//! The calendar date of a run.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a date; write it as YYYY-MM-DD")]
pub struct DateError(String);

impl Date {
    /// From 1.
    pub fn day_of_year(self) -> u16 {
        let earlier = (1..self.month).map(|month| u16::from(self.days_in(month)));
        earlier.sum::<u16>() + u16::from(self.day)
    }

    /// 0 is Sunday.
    pub fn weekday(self) -> u8 {
        let years = u32::from(self.year).saturating_sub(1);
        let days = years * 365 + years / 4 - years / 100 + years / 400;
        ((days + u32::from(self.day_of_year())) % 7) as u8
    }

    /// Month, day and year, with two digits each.
    pub fn digits(self, separator: &str) -> String {
        let Self { year, month, day } = self;
        format!("{month:02}{separator}{day:02}{separator}{:02}", year % 100)
    }

    /// Whether the calendar has such a day.
    pub fn exists(self) -> bool {
        (1..=9999).contains(&self.year)
            && (1..=12).contains(&self.month)
            && (1..=self.days_in(self.month)).contains(&self.day)
    }

    fn days_in(self, month: u8) -> u8 {
        let every = |years| self.year.is_multiple_of(years);
        match month {
            2 if every(4) && !every(100) || every(400) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }
}

impl FromStr for Date {
    type Err = DateError;

    fn from_str(text: &str) -> Result<Self, DateError> {
        let parse = || {
            let (year, rest) = text.split_once('-')?;
            let (month, day) = rest.split_once('-')?;
            let date = Self {
                year: year.parse().ok()?,
                month: month.parse().ok()?,
                day: day.parse().ok()?,
            };
            (year.len() == 4 && date.exists()).then_some(date)
        };
        parse().ok_or_else(|| DateError(text.to_owned()))
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_moon_landing_was_on_sunday_the_201st_day() {
        let date: Date = "1969-07-20".parse().unwrap();
        assert_eq!((date.weekday(), date.day_of_year()), (0, 201));
    }

    #[test]
    fn only_days_of_the_calendar_parse() {
        for text in ["1968-02-29", "2000-02-29"] {
            assert_eq!(text.parse::<Date>().unwrap().to_string(), text);
        }
        for text in ["1900-02-29", "1969-13-01", "69-07-20", "7/20/1969", ""] {
            assert_eq!(text.parse::<Date>(), Err(DateError(text.to_owned())));
        }
    }
}
