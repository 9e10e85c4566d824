//! The operator's keyboard messages (Handbook, "Keyboard Input Messages"), a module to a group.

mod directory;
mod jobs;
mod schedule;
mod settings;
mod spooling;
mod units;
mod waits;

use simrun_b5500::io::Unit;

use crate::glossary::{message, verb};
use crate::name::FileId;
use crate::system::Dcmcp;

/// The lines to type; `None` for a message that is not understood, or does not apply.
pub type Answer = Option<Vec<String>>;

pub const SILENCE: Answer = Some(Vec::new());

pub fn line(text: impl Into<String>) -> Answer {
    Some(vec![text.into()])
}

pub fn lines_or(lines: impl Iterator<Item = String>, if_none: &str) -> Answer {
    let lines: Vec<_> = lines.collect();
    if lines.is_empty() {
        line(if_none)
    } else {
        Some(lines)
    }
}

/// The whole numbers in a text, whatever separates them.
pub fn numbers(text: &str) -> Vec<u64> {
    text.split(|c: char| !c.is_ascii_digit())
        .filter_map(|number| number.parse().ok())
        .collect()
}

fn file_id(text: &str) -> Option<FileId> {
    let (prefix, name) = text.split_once('/')?;
    let [prefix, name] = [prefix, name].map(|name| name.trim().trim_matches('"'));
    Some(FileId::new(prefix, name))
}

/// A message's leading index, its two letters, and the rest as typed.
pub fn parts(message: &str) -> Option<(Option<usize>, &str, &str)> {
    let from_verb = message.trim_start_matches(|c: char| c.is_ascii_digit());
    let index = match &message[..message.len() - from_verb.len()] {
        "" => None,
        digits => Some(digits.parse().ok()?),
    };
    let from_verb = from_verb.trim_start();
    let (verb, rest) = match from_verb.strip_prefix('?') {
        Some(rest) => (verb!(CC), rest),
        None => from_verb.split_at_checked(2)?,
    };
    Some((index, verb, rest))
}

impl Dcmcp {
    pub fn keyboard_message(&mut self, typed: &str) {
        let message = typed.trim().to_uppercase();
        if message == verb!(BK) {
            return self.untyped.clear();
        }
        while self.type_next_answer() {}
        match self.answer_to(&message) {
            Some(answer) => {
                self.untyped.extend(answer);
                self.type_next_answer();
            }
            None => {
                self.mcp.say(message!(INV_KBD, message));
                self.ask_for_date_or_time();
            }
        }
    }

    /// A long answer goes out a line at a time, so that BK can cut it short. False if none is left.
    pub fn type_next_answer(&mut self) -> bool {
        let next = self.untyped.pop_front();
        next.map(|line| self.mcp.say(line)).is_some()
    }

    pub fn answer_to(&mut self, message: &str) -> Answer {
        match parts(message)? {
            (Some(index), verb @ (verb!(PS) | verb!(XS) | verb!(ES)), rest) => {
                self.scheduled_job_message(index, verb, rest)
            }
            (
                index,
                verb @ (verb!(BS)
                | verb!(US)
                | verb!(SC)
                | verb!(SS)
                | verb!(QV)
                | verb!(RR)
                | verb!(LR)
                | verb!(WA)
                | verb!(WP)
                | verb!(WU)),
                rest,
            ) => self.remote_message(index, verb, rest.trim()),
            // PRNPBT/DISK runs within the MCP, whose mix index is 0.
            (Some(0), verb!(QT), _) => self.quit_message(Unit::LPA),
            (Some(0), verb!(FM) | verb!(OK), _) if self.mcp.spool.awaits_forms => {
                self.mcp.spool.awaits_forms = false;
                SILENCE
            }
            (Some(mix), verb, rest) => self.job_message(self.place_of(mix)?, verb, rest),
            (None, verb, rest) => self.system_message(verb, rest.trim()),
        }
    }

    fn place_of(&self, mix: usize) -> Option<usize> {
        self.mix.iter().position(|slot| slot.job.mix == mix)
    }

    fn system_message(&mut self, verb: &str, rest: &str) -> Answer {
        match verb {
            verb!(CC) => {
                self.keyboard.accept_text(&mut self.mcp, rest);
                let requests = self.keyboard.take_requests();
                self.obey(requests);
                SILENCE
            }
            verb!(MX) | verb!(CU) | verb!(DS) | verb!(PR) => self.mix_message(verb, rest),
            verb!(TS) | verb!(XS) | verb!(ES) | verb!(SF) | verb!(TF) => {
                self.schedule_message(verb, rest)
            }
            verb!(OL) | verb!(PG) | verb!(RW) | verb!(RY) | verb!(SV) | verb!(CL) | verb!(RS) => {
                self.unit_message(verb, rest)
            }
            verb!(PD) | verb!(EX) | verb!(CI) | verb!(XI) => self.directory_message(verb, rest),
            verb!(LD)
            | verb!(CD)
            | verb!(RD)
            | verb!(ED)
            | verb!(RN)
            | verb!(PB)
            | verb!(QT)
            | verb!(LN) => self.spooling_message(verb, rest),
            verb!(DT) | verb!(TR) | verb!(WD) | verb!(WT) => self.calendar_message(verb, rest),
            verb!(SO) | verb!(RO) | verb!(TO) => self.option_message(verb, rest),
            verb!(WM) => line(message!(MCP, crate::system::VERSION)),
            verb!(EI) => line(message!(EIO)),
            _ => None,
        }
    }
}
