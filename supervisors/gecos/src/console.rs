//! What the operator can type.

use simrun_peripherals::{Reel, Time};

use crate::activity::{Phase, Program, Wait};
use crate::files::tape::Wanted;
use crate::files::{Medium, Unit};
use crate::glossary::{message, verb};
use crate::ios::State;
use crate::job::HIGHEST_URGENCY;
use crate::reason::{Reason, abort, delete};
use crate::sysout;
use crate::system::Gecos;

/// The time to fetch a reel and thread it.
const MOUNTING_TIME: Time = Time::from_secs(15);
const VERBS: &str = "LSTAL KILL TERM URGC MOUNT READY DEDCAT UNDED RLSE ASGN";

/// What GECOS types when it will not obey.
type Reply = Result<(), String>;

impl Gecos {
    pub fn obey_operator(&mut self, line: &str) {
        let line = line.trim().to_uppercase();
        self.site.console.key_in(&line);
        self.site.console.read_line(self.site.now());
        self.log_console();
        self.site.should_allocate = true;
        let words: Vec<_> = line
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .collect();
        let reply = match words[..] {
            [verb!(LSTAL)] => self.list_jobs(),
            [verb!(KILL), snumb] => self.end_job(snumb, abort::KILL),
            [verb!(TERM), snumb] => self.end_job(snumb, abort::TERM),
            [verb!(URGC), snumb, urgency] => self.change_urgency(snumb, urgency),
            [verb!(MOUNT), reel, handler] => self.mount(reel, handler),
            [verb!(READY), unit] => self.ready(unit),
            [
                verb @ (verb!(DEDCAT) | verb!(UNDED) | verb!(RLSE) | verb!(ASGN)),
                handler,
            ] => self.reserve(verb, handler),
            [answer @ (verb!(YES) | verb!(NO))] if self.answer_rollback(answer == verb!(YES)) => {
                Ok(())
            }
            _ if self.answer_listener(Some(&line)) => Ok(()),
            _ => Err(message!(THE_VERBS_ARE, VERBS)),
        };
        reply.unwrap_or_else(|refusal| self.site.type_out(&refusal));
    }

    fn find_job(&self, snumb: &str) -> Result<usize, String> {
        let found = self
            .programs
            .iter()
            .position(|program| program.job.snumb == snumb);
        found.ok_or_else(|| message!(NOT_IN_SYSTEM, snumb))
    }

    fn find_handler(&self, name: &str) -> Result<usize, String> {
        match name.len() {
            3 => self
                .site
                .tapes
                .named(name)
                .ok_or_else(|| message!(NAME_NOT_FOUND, name)),
            _ => Err(message!(NAME_ILLEGAL, name)),
        }
    }

    fn list_jobs(&mut self) -> Reply {
        for Program { job, activity } in &self.programs {
            let core = self.site.core.region(job.id);
            let state = match activity.as_ref().map(|activity| &activity.phase) {
                Some(Phase::Running | Phase::Ending) => message!(EXECUTING_AT, core.base()),
                _ if job.urgency == 0 => message!(IN_HOLD).to_owned(),
                Some(Phase::Allocated) => message!(WAITING_CORE_OR_MOUNT).to_owned(),
                _ => message!(WAITING_PERIPHERALS).to_owned(),
            };
            let number = activity
                .as_ref()
                .map_or(job.activities, |activity| activity.number);
            self.site.type_out(&format!(
                "{}-{number:02} U{:02} {state}",
                job.snumb, job.urgency
            ));
        }
        if self.programs.is_empty() {
            Err(message!(NO_JOBS).to_owned())
        } else {
            Ok(())
        }
    }

    fn end_job(&mut self, snumb: &str, reason: Reason) -> Reply {
        let index = self.find_job(snumb)?;
        let program = &mut self.programs[index];
        program.job.next_step = program.job.steps.len();
        let explanation = "the operator ended the job";
        match program.slave(&mut self.site) {
            Some(mut slave) if matches!(slave.activity.phase, Phase::Running | Phase::Ending) => {
                slave.abort(reason.because(explanation))
            }
            _ => program.withdraw(&mut self.site, delete::BY_OPERATOR.because(explanation)),
        }
        Ok(())
    }

    fn change_urgency(&mut self, snumb: &str, urgency: &str) -> Reply {
        let index = self.find_job(snumb)?;
        let urgency = urgency
            .parse()
            .ok()
            .filter(|&urgency| urgency <= HIGHEST_URGENCY);
        self.programs[index].job.urgency =
            urgency.ok_or(message!(URGENCY_IS_0_TO, HIGHEST_URGENCY))?;
        Ok(())
    }

    fn reserve(&mut self, verb: &str, name: &str) -> Reply {
        let index = self.find_handler(name)?;
        let handler = &mut self.site.tapes.handlers[index];
        match verb {
            verb!(DEDCAT) => handler.is_dedicated = true,
            verb!(RLSE) => handler.is_released = true,
            verb!(ASGN) => handler.is_released = false,
            _ if handler.owner.is_some() => return Err(message!(IN_USE, name)),
            _ => {
                handler.is_dedicated = false;
                self.site.tapes.dismount(index);
                self.site.tapes.handlers[index].mount_scratch();
            }
        }
        Ok(())
    }

    fn mount(&mut self, name: &str, handler_name: &str) -> Reply {
        let index = self.find_handler(handler_name)?;
        let loaded = self.site.now() + MOUNTING_TIME;
        let tapes = &mut self.site.tapes;
        let handler = &tapes.handlers[index];
        let is_open =
            handler.drive.reel().is_none() || (handler.is_dedicated && handler.owner.is_none());
        if !is_open {
            return Err(message!(WANTS_NO_REEL, handler_name));
        }
        let needs_ring = matches!(
            handler.wanted,
            Some(Wanted::Reel {
                needs_ring: true,
                ..
            })
        );
        let reel = match tapes.on_rack(name) {
            Some(place) if needs_ring && !tapes.rack[place].ring => {
                return Err(message!(RING_WANTED, handler_name, name));
            }
            Some(place) => tapes.rack.remove(place),
            None if name == "SCRATCH" => Reel::scratch(""),
            None => return Err(message!(NO_REEL_RACK, name)),
        };
        tapes.dismount(index);
        let handler = &mut tapes.handlers[index];
        handler.drive.mount(reel);
        (handler.wanted, handler.loading_until) = (None, Some(loaded));
        Ok(())
    }

    /// Pressing a unit's OPERATE button sends the special interrupt that GESPEC waits for.
    fn ready(&mut self, name: &str) -> Reply {
        if name == sysout::PRINTER {
            self.site.sysout.wanted_form = None;
            return Ok(());
        }
        let unit = Unit::ALL
            .into_iter()
            .find(|unit| unit.name() == name)
            .ok_or(message!(NAME_NOT_FOUND, name))?;
        for activity in self
            .programs
            .iter_mut()
            .filter_map(|program| program.activity.as_mut())
        {
            let files = activity
                .files
                .iter()
                .filter(|file| matches!(file.medium, Medium::Unit(own) if own == unit));
            let codes: Vec<_> = files.flat_map(|file| &file.codes).collect();
            for request in &mut activity.requests {
                if matches!(request.state, State::AwaitingSpecial) && codes.contains(&&request.code)
                {
                    request.state = State::Queued;
                }
            }
        }
        Ok(())
    }

    pub fn asker_for_rollback(&self) -> Option<usize> {
        let asks = |program: &Program| {
            program
                .activity
                .as_ref()
                .is_some_and(|activity| activity.wait == Wait::RollbackReply)
        };
        self.programs.iter().position(asks)
    }

    fn answer_rollback(&mut self, should_restart: bool) -> bool {
        let slave = self
            .asker_for_rollback()
            .and_then(|index| self.programs[index].slave(&mut self.site));
        slave
            .map(|mut slave| slave.answer_rollback(should_restart))
            .is_some()
    }
}
