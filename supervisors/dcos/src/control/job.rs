//! The cards that describe a job as a whole: `$JOB`, `$ATEND`, `$IOBASE` and `$DATE`.

use std::ops::RangeInclusive;

use simrun_ibm7090::ADDRESS_MASK;
use simrun_peripherals::Time;
use simrun_supervisor::Date;

use super::{CardText, Fault};
use crate::iobase::IoBase;

const MOST_MINUTES: u32 = 32_767;
const MOST_LINES: u32 = 262_143;
const IDENTIFICATION: RangeInclusive<usize> = 31..=60;
const SQUEZY: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub struct JobCard {
    pub priority: u32,
    pub minutes: u32,
    pub lines: u32,
}

impl Default for JobCard {
    fn default() -> Self {
        Self {
            priority: 0,
            minutes: MOST_MINUTES,
            lines: MOST_LINES,
        }
    }
}

impl JobCard {
    pub fn parse(card: &CardText) -> Result<Self, Fault> {
        let [priority, minutes, lines] = card.operands()?;
        let digit = priority.number("", 10, 0..=9).map_err(|_| {
            priority.fault("the priority must be a digit; a job's title begins in column 31")
        })?;
        let minutes = minutes.number("the time estimate", 10, 0..=MOST_MINUTES)?;
        let lines = lines.number("the line estimate", 10, 0..=MOST_LINES)?;
        Ok(Self {
            priority: digit.unwrap_or(0),
            minutes: minutes.unwrap_or(MOST_MINUTES),
            lines: lines.unwrap_or(MOST_LINES),
        })
    }

    pub fn identification(card: &CardText) -> String {
        card.columns(IDENTIFICATION).trim_start().to_owned()
    }

    pub fn time(self) -> Time {
        Time::from_secs(60) * self.minutes.into()
    }
}

/// What is dumped when a program ends.
#[derive(Clone, Debug)]
pub struct AtEnd {
    pub limits: Option<RangeInclusive<u16>>,
    pub format: u32,
    /// Also after a normal end.
    pub always: bool,
    pub postprocessor: bool,
}

impl AtEnd {
    pub fn parse(card: &CardText) -> Result<Self, Fault> {
        let [first, second, format, dump, post] = card.operands()?;
        let core = 0..=u32::from(ADDRESS_MASK);
        let low = first.number("a dump limit", 8, core.clone())?;
        let high = second.number("a dump limit", 8, core)?;
        let limits = match (low, high) {
            (Some(low), Some(high)) => Some(low.min(high) as u16..=low.max(high) as u16),
            (None, None) => None,
            (None, _) => return Err(first.fault("a dump needs both of its limits")),
            (_, None) => return Err(second.fault("a dump needs both of its limits")),
        };
        let format = format.number("the dump format", 10, 1..=6)?;
        Ok(Self {
            limits,
            format: format.unwrap_or(SQUEZY),
            always: dump.is_keyword("DUMP")?,
            postprocessor: post.is_keyword("POST")?,
        })
    }
}

pub fn iobase(card: &CardText) -> Result<IoBase, Fault> {
    let [number] = card.operands()?;
    match number.text.as_str() {
        "0" => Ok(IoBase::Standard),
        "1" => Ok(IoBase::General),
        "2" => Ok(IoBase::FortranMonitor),
        _ => Err(number.fault("the IOBASE must be 0, 1 or 2")),
    }
}

pub fn date(card: &CardText) -> Result<Date, Fault> {
    let [field] = card.operands()?;
    let digits = field.number("", 10, 0..=999_999).ok().flatten();
    let date = digits.filter(|_| field.text.len() == 6).map(|digits| Date {
        month: (digits / 10_000) as u8,
        day: (digits / 100 % 100) as u8,
        year: 1900 + (digits % 100) as u16,
    });
    date.filter(|date| date.exists())
        .ok_or_else(|| field.fault("the date must be six digits: month, day and year"))
}
