//! The twelve commands ("Commands"), from the console or from COMD cards.

use simrun_peripherals::Card;
use simrun_supervisor::Status;

use super::iochange::Change;
use crate::cards::{self, Definition};
use crate::glossary::{abort, message, verb};
use crate::input::{RunningMode, Source};
use crate::job::{Outcome, Phase};
use crate::program::ending::{Abend, Ending};
use crate::system::Mcp;

const LONGEST_COMMENT: usize = 40;
pub const ILLEGAL: &str = message!(COMD_REJ_ILEGL);
pub const ILLEGAL_SITUATION: &str = message!(COMD_REJ_ILEGL_SITUATN);

#[derive(Clone, Debug)]
enum Command {
    Mode(RunningMode),
    Rewind,
    Eof,
    Reject,
    Eoj,
    Abeoj,
    Output,
    IoChange(Change),
    Clock([u8; 3], Option<[u8; 3]>),
    Comment(String),
}

impl Command {
    /// From what follows `COMD,`; with its name.
    fn parse(text: &str) -> Option<(String, Self)> {
        let fields: Vec<&str> = text.split(',').map(str::trim).collect();
        let command = match fields[..] {
            [verb!(REWIND)] => Self::Rewind,
            [verb!(EOF)] => Self::Eof,
            [verb!(REJECT)] => Self::Reject,
            [verb!(EOJ)] => Self::Eoj,
            [verb!(ABEOJ)] => Self::Abeoj,
            [verb!(OUTPUT)] => Self::Output,
            [mode] => Self::Mode(RunningMode::named(mode)?),
            [verb!(IOCHANGE), ref fields @ ..] => Self::IoChange(Change::parse(fields)?),
            [verb!(CLOCK), hours, minutes, seconds, ref date @ ..] if date.len() <= 1 => {
                let date = match date.first().filter(|date| !date.is_empty()) {
                    Some(date) => Some(two_digit_numbers(date.split('/'))?),
                    None => None,
                };
                Self::Clock(
                    two_digit_numbers([hours, minutes, seconds].into_iter())?,
                    date,
                )
            }
            [verb!(COMMENT), ..] => {
                let (_, comment) = text.split_once(',')?;
                Self::Comment(comment.trim().chars().take(LONGEST_COMMENT).collect())
            }
            _ => return None,
        };
        Some((fields[0].to_owned(), command))
    }
}

fn two_digit_numbers<'a>(texts: impl Iterator<Item = &'a str>) -> Option<[u8; 3]> {
    let number = |text: &str| text.parse().ok().filter(|&number: &u8| number < 100);
    texts
        .map(number)
        .collect::<Option<Vec<u8>>>()?
        .try_into()
        .ok()
}

pub fn response(name: &str, is_accepted: bool) -> String {
    match is_accepted {
        true => message!(COMMAND_ACCEPTED, name),
        false => ILLEGAL_SITUATION.to_owned(),
    }
}

impl Mcp {
    pub fn obey_card(&mut self, card: &Card, source: Source) {
        let text = Definition::read(card).map(|definition| definition.rest);
        if !self.obey(&text.unwrap_or_default(), source) {
            let origin = card.origin.as_ref();
            let place = origin.map(|origin| format!(", {}:{}", origin.file, origin.card));
            let text = cards::text(card);
            self.site.show(message!(
                THE_CARD_WAS,
                text[1..].trim(),
                place.unwrap_or_default()
            ));
        }
    }

    /// Says whether the command was accepted.
    pub fn obey(&mut self, text: &str, source: Source) -> bool {
        let Some((name, command)) = Command::parse(text) else {
            self.site.say(ILLEGAL);
            return false;
        };
        let (mode, is_from_reader) = (self.site.input.mode, source == Source::Reader);
        let is_last_card = is_from_reader && self.site.hopper().is_empty();
        let is_accepted = match command {
            Command::Mode(RunningMode::Offline) if is_from_reader && !is_last_card => {
                self.site.say(message!(DISREGARD_SYSTEM_TAPE_MOUNTING));
                return false;
            }
            Command::Mode(new) => allows(mode, new, source) && self.site.enter_mode(new),
            Command::Rewind if is_from_reader && mode == RunningMode::Online => {
                self.site.close_write_tape();
                true
            }
            Command::Eof if is_last_card => {
                self.site.input.is_reader_reported = true;
                true
            }
            Command::Reject if is_from_reader && mode == RunningMode::Online => {
                self.site.input.overlap.reject_latest()
            }
            Command::Rewind | Command::Eof | Command::Reject => false,
            Command::Eoj => source != Source::Tape && self.end_job(Ending::ByOperator),
            Command::Abeoj => {
                source != Source::Tape && self.end_job(Ending::Abnormal(Abend::by_operator()))
            }
            Command::Output => {
                self.end_output_tape();
                true
            }
            Command::IoChange(change) => self.change_units(change),
            Command::Clock(time, date) => return self.set_clock(time, date),
            Command::Comment(comment) => {
                self.pass_on(&comment, source);
                true
            }
        };
        self.site.say(response(&name, is_accepted));
        is_accepted
    }

    fn end_output_tape(&mut self) {
        match self.current {
            Some(_) => self.site.output.ends_after_job = true,
            None => self.site.output.end_tape(),
        }
    }

    fn set_clock(&mut self, time: [u8; 3], date: Option<[u8; 3]>) -> bool {
        let now = self.site.now();
        let answer = self.site.clock.set(now, time, date);
        self.site.say(answer.as_deref().unwrap_or(ILLEGAL));
        answer.is_some()
    }

    fn pass_on(&mut self, comment: &str, source: Source) {
        let line = message!(COMD_COMMENT, comment);
        if source != Source::Console {
            self.site.say(format!("${line}"));
        }
        self.site.output.comments.push(line);
    }

    /// Says whether there was a job to end.
    pub fn end_job(&mut self, ending: Ending) -> bool {
        match &mut self.current {
            None => false,
            Some((_, Phase::Running(program))) => {
                let was_running = program.ending.is_none();
                program.ending.get_or_insert(ending);
                was_running
            }
            Some(_) => {
                let message = match &ending {
                    Ending::Abnormal(abend) => &abend.message,
                    _ => abort!(EOJ_REQUESTED_BY_OPERATOR),
                };
                self.abandon_job(Outcome::new(Status::Aborted, message));
                true
            }
        }
    }
}

/// Where each change of mode must come from.
fn allows(old: RunningMode, new: RunningMode, source: Source) -> bool {
    match old {
        _ if old == new => false,
        RunningMode::Offline => source == Source::Console,
        _ => source == Source::Reader,
    }
}
