//! Drives a system to the end of a run, with the operator at its console.

mod tape_limit;
#[cfg(test)]
mod tests;

use simrun_peripherals::{ConsoleLine, Speaker, Teletype, Time};
use simrun_supervisor::inspect::Inspect;
use simrun_supervisor::{Descriptor, Diagnostic, Pause, Progress, Setup, System};

use self::tape_limit::TapeLimit;
use crate::operator::Script;
use crate::options::Options;
use crate::{Error, interrupt};

/// Instructions between one collection of the trace and the next.
const TRACE_SLICE: u64 = 4_096;
/// Instructions between one look for an interrupt and the next.
const SLICE: u64 = 1 << 20;
const MOST_CONSOLE_LINES: usize = 100_000;
/// A rule that answers the reply to its own answer would otherwise never reach a limit.
const MOST_FRUITLESS_REPLIES: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    /// Which limit, and how to raise it.
    Limit(String),
    /// What is wanted, and how to supply it.
    Waiting(Vec<String>),
}

/// Where [`Session::run_to`] has stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Arrival {
    /// The very next thing to happen is an instruction.
    Poised,
    Time,
    Ended(Ending),
}

/// Told what happens as it happens.
pub trait Observer {
    fn trace(&mut self, _lines: &[String]) {}
    fn console(&mut self, _line: &ConsoleLine) {}
    fn diagnostic(&mut self, _diagnostic: &Diagnostic) {}
    fn progress(&mut self, _progress: Progress) {}
}

pub struct Silent;

impl Observer for Silent {}

#[derive(Clone)]
pub struct Session {
    system: Box<dyn System>,
    script: Script,
    limits: Progress,
    tape_limit: TapeLimit,
    slice: u64,
    lines_seen: usize,
    diagnostics_seen: usize,
    /// Replies since the processor last executed an instruction.
    fruitless_replies: usize,
    /// The built-in operator leaves the routine work to the user.
    pub is_manual: bool,
}

impl Session {
    pub fn start(machine: &Descriptor, setup: Setup, options: &Options) -> Result<Self, Error> {
        let start = if options.is_bare() {
            machine.start_bare
        } else {
            machine.start
        };
        let mut system = start(setup).map_err(Error::new)?;
        let live = options
            .telnet
            .iter()
            .map(|port| Teletype::live(&port.station));
        for teletype in options.stations.iter().cloned().chain(live) {
            system.connect(teletype).map_err(Error::new)?;
        }
        Ok(Self::new(system, options))
    }

    fn new(system: Box<dyn System>, options: &Options) -> Self {
        Self {
            system,
            script: Script::new(&options.rules, &options.typed),
            limits: options.limits(),
            tape_limit: TapeLimit::default(),
            slice: if options.trace { TRACE_SLICE } else { SLICE },
            lines_seen: 0,
            diagnostics_seen: 0,
            fruitless_replies: 0,
            is_manual: false,
        }
    }

    pub fn system(&self) -> &dyn System {
        &*self.system
    }

    pub fn run(&mut self, observer: &mut dyn Observer) -> Ending {
        let ending = loop {
            if let Some(ending) = self.run_for(Time::NEVER, observer) {
                break ending;
            }
        };
        self.conclude(ending, observer)
    }

    /// Runs for at most `time` on the simulated clock. Only a limit need be the end: a system that
    /// has finished or is waiting may yet be given more to do.
    pub fn run_for(&mut self, time: Time, observer: &mut dyn Observer) -> Option<Ending> {
        match self.step(u64::MAX, self.system.progress().time + time, observer) {
            _ if interrupt::take() => Some(Ending::Limit(interrupt::LIMIT.to_owned())),
            Some(Arrival::Ended(ending)) => Some(ending),
            _ => None,
        }
    }

    /// Runs to the start of the first instruction that has at least `instructions` behind it,
    /// unless the time `until` or an ending comes first.
    pub fn run_to(
        &mut self,
        instructions: u64,
        until: Time,
        observer: &mut dyn Observer,
    ) -> Arrival {
        loop {
            if let Some(arrival) = self.step(instructions, until, observer) {
                return arrival;
            }
        }
    }

    pub fn type_in(&mut self, line: &str) {
        self.system.type_in(line);
    }

    pub fn inspect_mut(&mut self) -> &mut dyn Inspect {
        &mut *self.system
    }

    pub fn teletypes(&mut self) -> Vec<&mut Teletype> {
        self.system.teletypes_mut()
    }

    pub fn conclude(&mut self, ending: Ending, observer: &mut dyn Observer) -> Ending {
        if ending != Ending::Finished {
            self.system.wind_down(self.limits.pages);
        }
        self.observe(observer);
        ending
    }

    /// Runs to the next pause and lets the operator act on it.
    fn step(
        &mut self,
        instructions: u64,
        until: Time,
        observer: &mut dyn Observer,
    ) -> Option<Arrival> {
        if let Some(limit) = self.tape_limit.check(&*self.system) {
            return Some(Arrival::Ended(Ending::Limit(limit)));
        }
        let before = self.system.progress();
        self.type_due(before.time);
        let bound = Progress {
            time: self.script.next_time().unwrap_or(Time::NEVER).min(until),
            ..self.limits
        };
        let poises = before.instructions >= instructions;
        let pause = if poises {
            self.system.poise(bound)
        } else {
            let slice_end = before.instructions.saturating_add(self.slice);
            self.system.run(Progress {
                instructions: slice_end.min(instructions).min(bound.instructions),
                ..bound
            })
        };
        let after = self.system.progress();
        if after.instructions > before.instructions {
            self.fruitless_replies = 0;
        }

        let messages = self.observe(observer);
        observer.progress(after);
        if let Some(limit) = self.limit_reached(pause) {
            return Some(Arrival::Ended(Ending::Limit(limit)));
        }
        if self.answer(&messages) {
            return None;
        }
        match pause {
            Pause::Halted | Pause::Idle => return self.attend().map(Arrival::Ended),
            _ if !messages.is_empty() => _ = self.operate(),
            Pause::Bound if after.time >= until => return Some(Arrival::Time),
            Pause::Bound if poises && !after.has_reached(bound) => return Some(Arrival::Poised),
            Pause::Bound | Pause::Console => {}
        }
        None
    }

    /// Passes on what is new in the journal, and returns the lines that the system typed.
    fn observe(&mut self, observer: &mut dyn Observer) -> Vec<String> {
        observer.trace(&self.system.take_trace());
        let journal = self.system.journal();
        for (_, diagnostic) in &journal.diagnostics()[self.diagnostics_seen..] {
            observer.diagnostic(diagnostic);
        }
        self.diagnostics_seen = journal.diagnostics().len();

        let lines = &journal.console()[self.lines_seen..];
        self.lines_seen = journal.console().len();
        lines.iter().for_each(|line| observer.console(line));
        let messages = lines.iter().filter(|line| line.from == Speaker::System);
        messages.map(|line| line.text.clone()).collect()
    }

    fn limit_reached(&self, pause: Pause) -> Option<String> {
        let (progress, limits) = (self.system.progress(), self.limits);
        // A system that pauses for another reason may have finished on its last instruction.
        let is_cut_short = pause == Pause::Bound;
        if is_cut_short && progress.instructions >= limits.instructions {
            let most = limits.instructions;
            Some(format!(
                "{most} instructions; --max-instructions N raises it"
            ))
        } else if is_cut_short && progress.pages > limits.pages {
            Some(format!("{} pages; --max-pages N raises it", limits.pages))
        } else if is_cut_short && progress.time == Time::NEVER {
            Some("the end of the simulated clock".to_owned())
        } else if self.lines_seen > MOST_CONSOLE_LINES {
            Some(format!("{MOST_CONSOLE_LINES} console lines"))
        } else if self.fruitless_replies > MOST_FRUITLESS_REPLIES {
            Some(format!(
                "{MOST_FRUITLESS_REPLIES} operator replies with no instruction executed; \
                 does a rule answer the reply to itself?"
            ))
        } else {
            None
        }
    }

    /// Whether a rule answered any of the messages.
    fn answer(&mut self, messages: &[String]) -> bool {
        let mut answered = false;
        for message in messages {
            if let Some(lines) = self.script.answer(message) {
                self.type_lines(&lines);
                self.fruitless_replies += 1;
                answered = true;
            }
        }
        answered
    }

    /// Finds something for an idle or halted system to do, or else ends the run.
    fn attend(&mut self) -> Option<Ending> {
        if let Some(lines) = self.script.take_idle() {
            self.type_lines(&lines);
            return None;
        }
        if self.operate() {
            return None;
        }
        if let Some(time) = self.script.next_time() {
            self.system.wait_until(time);
            self.type_due(time);
            return None;
        }
        let mut wants = self.system.waiting_for();
        wants.extend(self.work_left_to_the_user());
        Some(if wants.is_empty() {
            Ending::Finished
        } else {
            Ending::Waiting(wants)
        })
    }

    /// What the built-in operator would do now if it were on, found by letting it work on a copy.
    fn work_left_to_the_user(&self) -> Option<String> {
        let mut copy = self.is_manual.then(|| self.system.clone())?;
        copy.operate().then_some(())?;
        copy.poise(self.limits);
        let lines = &copy.journal().console()[self.lines_seen..];
        Some(
            match lines.iter().find(|line| line.from == Speaker::Operator) {
                Some(line) => format!("the built-in operator is off; it would type {}", line.text),
                None => "the built-in operator is off, and has routine work to do".to_owned(),
            },
        )
    }

    fn operate(&mut self) -> bool {
        let acted = !self.is_manual && self.system.operate();
        self.fruitless_replies += usize::from(acted);
        acted
    }

    fn type_due(&mut self, now: Time) {
        while let Some(lines) = self.script.take_due(now) {
            self.type_lines(&lines);
        }
    }

    fn type_lines(&mut self, lines: &[String]) {
        lines.iter().for_each(|line| self.system.type_in(line));
    }
}
