//! The date, the time and the options: DT, TR, WD, WT, SO, RO and TO.

use simrun_supervisor::Date;

use super::{Answer, SILENCE, line, numbers};
use crate::glossary::{message, verb};
use crate::options::Options;
use crate::system::Dcmcp;

impl Dcmcp {
    pub fn ask_for_date_or_time(&mut self) {
        if self.needs_date {
            self.mcp.say(message!(DT_PLEASE));
        } else if self.needs_time {
            self.mcp.say(message!(TR_PLEASE));
        }
    }

    pub(super) fn calendar_message(&mut self, verb: &str, rest: &str) -> Answer {
        let (now, calendar) = (self.now(), &mut self.mcp.calendar);
        match (verb, &numbers(rest)[..]) {
            (verb!(WD), _) => {
                let (weekday, date) = (calendar.weekday(), calendar.short_date());
                return line(message!(DATE_IS_DAY, weekday, date));
            }
            (verb!(WT), _) => return line(message!(TIME_IS, calendar.military(now))),
            (verb!(DT), &[month @ ..=12, day @ ..=31, year @ ..=99]) => {
                let date = Date {
                    year: calendar.date.year / 100 * 100 + year as u16,
                    month: month as u8,
                    day: day as u8,
                };
                calendar.date = Some(date).filter(|date| date.exists())?;
                self.needs_date = false;
            }
            (verb!(TR), &[time]) if time / 100 < 24 && time % 100 < 60 => {
                calendar.set_time(now, time / 100, time % 100);
                self.needs_time = false;
            }
            _ => return None,
        }
        self.mcp.changed = true;
        self.ask_for_date_or_time();
        SILENCE
    }

    pub(super) fn option_message(&mut self, verb: &str, rest: &str) -> Answer {
        let named = rest.split_whitespace().next_back().map(Options::spelling);
        let options = self.mcp.options.all().into_iter();
        let chosen = options.filter(|(bit, name, _)| match named {
            Some(named) => named == *name || named == bit.to_string(),
            None => verb == verb!(TO),
        });
        let answers = chosen.map(|(bit, name, is_set)| {
            *is_set = if verb == verb!(TO) {
                *is_set
            } else {
                verb == verb!(SO)
            };
            match (*is_set, Options::inert(name)) {
                (true, Some(why)) => message!(OPTION_WITHOUT_EFFECT, bit, name, why),
                (true, None) => message!(OPTION_SET, bit, name),
                (false, _) => message!(OPTION_RESET, bit, name),
            }
        });
        Some(answers.collect::<Vec<_>>()).filter(|answers| !answers.is_empty())
    }
}
