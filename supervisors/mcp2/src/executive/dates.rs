//! Today's date and the report date, in the eight forms that a program's second word can ask for.

use std::ops::Range;

use simrun_supervisor::Date;

use crate::characters::{WORD, codes, number, operand, text};
use crate::glossary::message;
use crate::low_core::{REPORT_DATE, TODAY};
use crate::site::Site;

const MONTHS: [&str; 12] = [
    "JANUARY",
    "FEBRUARY",
    "MARCH",
    "APRIL",
    "MAY",
    "JUNE",
    "JULY",
    "AUGUST",
    "SEPTEMBER",
    "OCTOBER",
    "NOVEMBER",
    "DECEMBER",
];

/// Each date with its name on the SPO.
pub const DATES: [(&str, Range<usize>); 2] = [
    (message!(TODAYS_DATE), TODAY),
    (message!(REPORT_DATE), REPORT_DATE),
];

/// `None` for an unknown type code.
fn format(date: Date, code: &str) -> Option<String> {
    let Date { year, month, day } = date;
    let (short_year, julian) = (year % 100, date.day_of_year());
    let name = MONTHS[usize::from(month) - 1];
    let short_name = if name == "SEPTEMBER" {
        "SEPT"
    } else {
        &name[..3]
    };
    Some(match code {
        "1" => date.digits("-"),
        "2" => format!("{day:02}-{month:02}-{short_year:02}"),
        "3" => format!("{short_year:02}{julian:03}"),
        "4" => format!("{julian:03}{short_year:02}"),
        "A" => format!("{name} {day:02}, {year}"),
        "B" => format!("{day:02} {name} {year}"),
        "J" => format!("{short_name} {day:02} {year}"),
        "K" => format!("{day:02} {short_name} {year}"),
        _ => return None,
    })
}

impl Site {
    /// `None` unless the characters are a day of the calendar, as MMDDYY.
    pub fn parse_date(&self, digits: &[u8]) -> Option<Date> {
        let year = number(&digits[4..6])? as u16;
        let date = Date {
            year: if year == self.year % 100 {
                self.year
            } else {
                1900 + year
            },
            month: number(&digits[..2])? as u8,
            day: number(&digits[2..4])? as u8,
        };
        date.exists().then_some(date)
    }

    pub fn formatted_date(&self, field: Range<usize>, code: &str) -> Option<String> {
        format(self.parse_date(&self.core()[field])?, code)
    }

    /// Today, for the heading of a listing.
    pub fn dashed_date(&self) -> String {
        self.formatted_date(TODAY, "1").unwrap_or_default()
    }

    /// Gives the program at `origin` the dates that it asks for, or says what is wrong.
    pub fn assign_dates(&mut self, origin: usize) -> Result<(), String> {
        let word = self.fetch(origin + WORD, WORD);
        if text(&word[..2]) != "+D" {
            return Ok(());
        }
        for (index, (name, field)) in DATES.into_iter().enumerate() {
            if text(&word[2 + index..][..1]) != "Y" {
                continue;
            }
            let code = text(&word[4 + index..][..1]);
            let Some(date) = self.formatted_date(field, &code) else {
                return Err(format!(
                    "the date type \"{code}\" at 810 is not 1, 2, 3, 4, A, B, J or K"
                ));
            };
            let place = operand(&word[6 + 3 * index..]);
            if !(origin..=self.core().len() - date.len()).contains(&place) {
                return Err(
                    "the word at 810 asks for a date to be put outside the program".to_owned(),
                );
            }
            self.store_from(place, &codes(&date));
            self.say(&format!("{name} {date}"));
        }
        Ok(())
    }
}
