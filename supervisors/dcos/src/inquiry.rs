//! What the operator types: the verbs of the 1014, and words for what was done by hand.

use simrun_ibm7090::parse_keys;
use simrun_peripherals::Speaker;
use simrun_supervisor::JobId;

use crate::glossary::{message, verb};
use crate::message::{Abort, Message};
use crate::system::Dcos;

const END_LOOP: u8 = 0o10;
const PUNCH_CLEARED: u8 = 0o34;
const RESUME: u8 = 0o50;

/// The reply, if there is one, or else the complaint.
type Reply = Result<Option<Message>, &'static str>;

const INVALID_VERB: &str = message!(REPEAT_REQUEST_VALID_VERB);
const INVALID_JOB: &str = message!(REPEAT_REQUEST_INCLUDE_VALID);
const INVALID_KEYS: &str = message!(KEYS_OUT_RANGE_TRY);
const CANNOT_SERVE: &str = message!(REPEAT_LAST_REQUEST);

impl Dcos {
    pub fn inquire(&mut self, line: &str) {
        let line = line.trim().to_uppercase();
        self.site.log(Speaker::Operator, line.clone());
        self.site.clock = self.site.now;
        let words: Vec<_> = line.split_whitespace().collect();
        match self.obey(&words) {
            Ok(None) => {}
            Ok(Some(reply)) => self.site.type_out(&reply),
            Err(complaint) => self.site.type_out(&Message::dcmup(complaint).urgent()),
        }
    }

    fn obey(&mut self, words: &[&str]) -> Reply {
        match *words {
            [
                verb @ (verb!(LOCATE) | verb!(DO) | verb!(DELETE)),
                ref rest @ ..,
            ] => self.about_job(verb, rest),
            [verb!(KEY), code] => self.key(u8::from_str_radix(code, 8).or(Err(INVALID_KEYS))?),
            [verb!(START)] => self.key(RESUME),
            [verb!(SWITCH), number, position] => {
                let index = number
                    .parse()
                    .map_or(usize::MAX, |n: usize| n.wrapping_sub(1));
                let switch = self.processor.switches.get_mut(index);
                *switch.ok_or(INVALID_KEYS)? = is_on(position)?;
                Ok(None)
            }
            ["7040", verb!(SWITCH), "2", position] => {
                self.site.switch_2 = is_on(position)?;
                Ok(None)
            }
            [verb!(KEYS), octal] => {
                self.processor.keys = parse_keys(octal).ok_or(INVALID_KEYS)?;
                Ok(None)
            }
            [verb!(BLANK), reel] => match self.dcmup.label_blank(reel, &mut self.site) {
                true => Ok(None),
                false => Err(CANNOT_SERVE),
            },
            [verb @ (verb!(REPEAT) | verb!(DISCONTINUE)), ref device @ ..] => {
                let reply = self
                    .dcmup
                    .redirect(&device.join(" "), verb == verb!(REPEAT));
                reply.map(Some).ok_or(CANNOT_SERVE)
            }
            _ => Err(INVALID_VERB),
        }
    }

    fn about_job(&mut self, verb: &str, words: &[&str]) -> Reply {
        let (["JOB", number] | [number]) = words else {
            return Err(INVALID_JOB);
        };
        let number = u16::from_str_radix(number, 8).or(Err(INVALID_JOB))?;
        let id = self.dcmup.queue.numbered(number);
        Ok(match (verb, id) {
            (verb!(LOCATE), Some(id)) => self.dcmup.locate(id),
            (verb!(LOCATE), None) => {
                let words = message!(JOB_NOT_QUEUE, number);
                Some(Message::dcmup(words))
            }
            (verb!(DO), Some(id)) => self.dcmup.promote(id),
            (_, Some(id)) => self.delete(id),
            (_, None) => return Err(INVALID_JOB),
        })
    }

    /// A job that is on the 7090 is terminated, and what it has printed is kept.
    fn delete(&mut self, id: JobId) -> Option<Message> {
        let reply = self
            .dcmup
            .queue
            .job(id)?
            .message(message!(BEING_DELETED_FROM_QUEUE));
        self.site.type_out(&reply);
        match self.coupled().filter(|coupled| coupled.job.id == id) {
            Some(mut coupled) => {
                coupled.interrupt(Abort::dcmup("", "the operator deleted this job"));
            }
            None => self.dcmup.delete(id, &mut self.site),
        }
        None
    }

    fn key(&mut self, code: u8) -> Reply {
        if ![END_LOOP, PUNCH_CLEARED, RESUME].contains(&code) {
            return Err(INVALID_KEYS);
        }
        let reply = Message::dcmup(message!(OCTAL_KEYS_SET, code));
        self.site.type_out(&reply);
        match (code, self.coupled()) {
            (END_LOOP, Some(mut coupled)) => {
                let why = "the operator ended this job with KEY 10";
                coupled.interrupt(Abort::dcmup("", why).possible_loop());
            }
            (RESUME, Some(mut coupled)) => coupled.resume(),
            _ => {}
        }
        Ok(None)
    }
}

fn is_on(position: &str) -> Result<bool, &'static str> {
    match position {
        "ON" | "DOWN" => Ok(true),
        "OFF" | "UP" => Ok(false),
        _ => Err(INVALID_VERB),
    }
}
