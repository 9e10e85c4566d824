//! The mix: up to three relocated programs, each running until it enters the Executive.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use simrun_b500::{Address, Stop, Unit};
use simrun_peripherals::Time;
use simrun_supervisor::inspect::ProgramMap;
use simrun_supervisor::{JobId, Pause, Progress, Severity, Status};

use super::admission::{MOST_PROGRAMS, UnitTable};
use super::calls::{Call, Source};
use super::files::File;
use super::serial::want_continue;
use crate::characters::{BLANK, BLOCK};
use crate::functions;
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::library::program::CallRecord;
use crate::low_core::{self, PROGRAMS};
use crate::media::tape_unit;
use crate::site::{Event, Site};
use crate::task::{Want, Work};

/// What the Executive's part in one entry counts as.
pub const INSTRUCTIONS_PER_ENTRY: u64 = 10;
pub const ZIP: &str = "ZIPPADD";

#[derive(Clone, Debug)]
pub enum State {
    /// From this time on.
    Ready(Time),
    /// For a unit, or with `None` at a halt.
    Stalled(Option<Unit>, Want),
    Accepting(Want),
}

#[derive(Clone, Debug)]
pub struct Member {
    pub ident: String,
    pub job: JobId,
    call: Image,
    /// In blocks from `800`.
    pub offset: usize,
    pub blocks: usize,
    /// The units taken from the system I/O table.
    pub reserved: UnitTable,
    /// The program I/O table: those of them that no file has open.
    pub unopened: UnitTable,
    /// How many more printer files may go to tape.
    pub back_ups: usize,
    pub files: Vec<File>,
    pub resume: Address,
    indicator: Ordering,
    pub state: State,
    /// The I/O control segment of a transfer that found its unit not ready.
    pub retry: Option<Vec<u8>>,
    pub map: Arc<ProgramMap>,
}

impl Member {
    pub fn new(job: JobId, call: &Image, record: &CallRecord, start: Address) -> Self {
        Self {
            ident: record.ident(),
            job,
            call: call.clone(),
            offset: 0,
            blocks: record.core_blocks(),
            reserved: [BLANK; 12],
            unopened: [BLANK; 12],
            back_ups: 0,
            files: Vec::new(),
            resume: start,
            indicator: Ordering::Equal,
            state: State::Ready(Time::ZERO),
            retry: None,
            map: Arc::default(),
        }
    }

    pub fn area(&self) -> Range<usize> {
        let origin = PROGRAMS + self.offset * BLOCK;
        origin..origin + self.blocks * BLOCK
    }

    fn ready_at(&self) -> Option<Time> {
        match self.state {
            State::Ready(time) => Some(time),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Tank {
    pub job: JobId,
    pub call: Call,
    pub record: CallRecord,
}

#[derive(Clone, Debug, Default)]
pub struct Mix {
    /// In order of loading.
    pub members: Vec<Member>,
    /// The member whose turn it is.
    pub running: Option<usize>,
    /// Where the search for the next to run begins.
    next_turn: usize,
    pub tank: Option<Tank>,

    /// The card that the operator is holding back, by the number of cards left.
    pub held_card: Option<usize>,
    pub relocatable_on_tape: Vec<String>,
}

impl Mix {
    /// The program of this name that waits at an ACPT.
    pub fn accepting(&self, ident: &str) -> Option<usize> {
        let is_it =
            |member: &Member| member.ident == ident && matches!(member.state, State::Accepting(_));
        self.members.iter().position(is_it)
    }

    pub fn find(&self, ident: &str) -> Option<usize> {
        self.members.iter().position(|member| member.ident == ident)
    }
}

impl Site {
    /// Brings the Executive's tables in low core up to date.
    pub fn publish(&mut self) {
        let members = &self.mix.members;
        let entry = |member: &Member| format!("{:02}{:02}", member.offset, member.blocks);
        let table: String = members.iter().map(entry).collect();
        let count = members.len().to_string();
        let (mode, ident) = match (&self.serial, self.mix.running) {
            (Some(serial), _) => ("1", serial.ident.clone()),
            (None, Some(index)) => ("0", members[index].ident.clone()),
            (None, None) => (if members.is_empty() { " " } else { "0" }, String::new()),
        };
        let is_function = ident.is_empty()
            || functions::find(&ident).is_none() && self.disk_system.address_of(&ident).is_some();
        self.store(low_core::PROGRAM_TABLE, &table);
        self.store(low_core::MIX_COUNT, &count);
        self.store(low_core::MODE, mode);
        self.store(low_core::IDENT, &ident);
        self.store(
            low_core::PROGRAM_OR_FUNCTION,
            if is_function { "F" } else { "P" },
        );
        self.store(
            low_core::TANK_SWITCH,
            if self.mix.tank.is_some() { "1" } else { " " },
        );
    }

    /// The newcomer has the first turn, while its parameters are still at `366`.
    pub fn join_mix(&mut self, member: Member) {
        self.mix.members.push(member);
        let index = self.mix.members.len() - 1;
        match self.declare_files(index) {
            Ok(()) => self.give_turn(index),
            Err(problem) => {
                let message = abort!(I_F_S, self.mix.members[index].ident);
                self.abort_member(index, &message, &problem);
            }
        }
    }

    pub fn give_turn(&mut self, index: usize) {
        let members = &self.mix.members;
        let waiting = (0..MOST_PROGRAMS).map(|later| members.get((index + later) % MOST_PROGRAMS));
        let resume = |member: Option<&Member>| {
            member.map_or(low_core::EMPTY_TURN, |member| member.resume.position())
        };
        let queue: Vec<u8> = waiting
            .flat_map(|member| Address::new(resume(member)).encode())
            .collect();
        let member = &members[index];
        (self.machine.next, self.machine.indicator) = (member.resume, member.indicator);
        let ident = member.ident.clone();
        self.store_from(low_core::RETURN_QUEUE.start, &queue);
        self.store(low_core::IDENT, &ident);
        (self.mix.running, self.mix.next_turn) = (Some(index), index + 1);
    }

    pub fn end_turn(&mut self, index: usize, resume: Address, state: State) {
        let member = &mut self.mix.members[index];
        (member.resume, member.state, member.indicator) = (resume, state, self.machine.indicator);
        self.mix.running = None;
    }

    pub fn run_mix(&mut self, bound: Progress) -> Option<Pause> {
        let is_halted = |member: &Member| matches!(member.state, State::Stalled(None, _));
        if self.mix.members.iter().any(is_halted) {
            return Some(Pause::Halted);
        }
        let Some(index) = self.mix.running else {
            return self.rotate(bound.time);
        };
        if let Some(segment) = self.mix.members[index].retry.take() {
            self.transfer(index, segment);
            return None;
        }
        let (job, ident) = (
            self.mix.members[index].job,
            self.mix.members[index].ident.clone(),
        );
        match self.execute(job, PROGRAMS, bound) {
            Stop::Bound => return Some(Pause::Bound),
            Stop::Console | Stop::Page => {}
            Stop::Supervisor(entry) => self.enter_from_mix(index, entry.position()),
            Stop::Halt { at, display } => {
                self.events.push((job, Event::Halted(at.to_string())));
                let want = Want {
                    routine: None,
                    ..want_continue(&ident, at, &display)
                };
                self.end_turn(index, self.machine.next, State::Stalled(None, want));
            }
            Stop::NotReady(unit) => {
                let want = Want {
                    routine: None,
                    need: format!("{ident} is stopped: {}", unit.need()),
                };
                self.end_turn(index, self.machine.next, State::Stalled(Some(unit), want));
            }
            Stop::Fault(fault) => self.abort_member(index, "", &fault.to_string()),
        }
        None
    }

    /// Gives the next program that is ready its turn, or skips the time until one is.
    fn rotate(&mut self, until: Time) -> Option<Pause> {
        let (members, now) = (&self.mix.members, self.now());
        let mut order =
            (0..members.len()).map(|later| (self.mix.next_turn + later) % members.len());
        if let Some(index) =
            order.find(|&index| members[index].ready_at().is_some_and(|time| time <= now))
        {
            self.give_turn(index);
            return None;
        }
        let Some(earliest) = members.iter().filter_map(Member::ready_at).min() else {
            return Some(Pause::Idle);
        };
        self.machine.now = earliest.min(until);
        None
    }

    pub fn abort_member(&mut self, index: usize, message: &str, problem: &str) {
        if !message.is_empty() {
            self.say(message);
        }
        let Member {
            job, ident, call, ..
        } = &self.mix.members[index];
        let diagnostic = call.diagnostic(
            Severity::Error,
            format!("{ident} was discontinued: {problem}"),
        );
        self.diagnose(*job, diagnostic);
        self.leave_mix(index, Status::Aborted);
    }

    /// EOPG: frees the program's units and core, and looks for a ZIP and at the tank.
    pub fn leave_mix(&mut self, index: usize, status: Status) {
        self.release_files(index, status == Status::Ok);
        let member = self.mix.members.remove(index);
        (self.mix.running, self.mix.next_turn) = (None, index);
        self.return_units(&member.reserved);
        let is_normal = status == Status::Ok;
        self.say(&format!(
            "{} - {}",
            if is_normal {
                message!(EOP)
            } else {
                abort!(DIS)
            },
            member.ident
        ));
        self.end_job(member.job, status, (!is_normal).then_some(abort!(DIS)));
        if let Some(zip) = self
            .calls
            .back()
            .filter(|call| call.source == Source::Executive)
        {
            self.say(&format!("{ZIP}{}", zip.image.ident()));
        }
        self.recall_tank();
        if self.mix.members.is_empty() && self.agenda.is_empty() && self.calls.is_empty() {
            self.say(message!(END_JOB_M_PC));
        }
        self.publish();
    }

    pub fn recall_tank(&mut self) {
        let fits = |tank: &Tank| self.mix.members.is_empty() || self.allot(&tank.record).is_ok();
        if self.mix.tank.as_ref().is_some_and(fits)
            && let Some(tank) = self.mix.tank.take()
        {
            self.agenda.push_back((tank.job, Work::Call(tank.call)));
        }
    }

    pub fn discontinue_tank(&mut self) {
        if let Some(tank) = self.mix.tank.take() {
            self.say(&abort!(DIS_NAMED, tank.record.ident()));
            self.end_job(tank.job, Status::Aborted, Some(abort!(DIS)));
        }
    }

    pub fn discontinue_mix(&mut self) {
        self.discontinue_tank();
        while !self.mix.members.is_empty() {
            self.leave_mix(0, Status::Aborted);
        }
    }

    /// Lets whatever a unit or, for `None`, a halt has stopped try again. Says whether there was any.
    pub fn wake_mix(&mut self, unit: Option<Unit>) -> bool {
        let (now, mut woken) = (self.now(), false);
        for member in &mut self.mix.members {
            if matches!(member.state, State::Stalled(cause, _) if cause == unit) {
                (member.state, woken) = (State::Ready(now), true);
            }
        }
        woken
    }

    pub fn wake_programs(&mut self, tape: Option<usize>) {
        self.wake_serial(tape.map(tape_unit));
        self.wake_mix(tape.map(tape_unit));
    }

    /// What the programs that have the machine are waiting for.
    pub fn wants(&self) -> impl Iterator<Item = &Want> {
        let serial = self.serial.iter().flat_map(|serial| &serial.stall);
        let members = self
            .mix
            .members
            .iter()
            .filter_map(|member| match &member.state {
                State::Ready(_) => None,
                State::Stalled(_, want) | State::Accepting(want) => Some(want),
            });
        serial.map(|stall| &stall.want).chain(members)
    }
}
