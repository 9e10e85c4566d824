//! The dispatcher: the most urgent activity that is ready has the processor, and equals take turns.

use std::cmp::Reverse;

use simrun_ge635::{BaseRegister, Fault, Stop, TICK};
use simrun_peripherals::Time;
use simrun_supervisor::{JobId, Pause};

use crate::activity::{Courtesy, Slave, Wait};
use crate::reason::{Failure, abort};
use crate::system::Gecos;

/// A time slice is 64 milliseconds.
const SLICE_TICKS: u32 = 4_096;
const COURTESY_TIME: Time = Time::from_micros(200);

/// Who has the processor, and until when.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub job: JobId,
    end: Time,
}

/// What the processor has been given to.
pub enum Dispatch {
    Nobody,
    /// Work of GECOS's own for an activity, which is now done.
    Service,
    /// The instructions of the activity whose turn it is, until this time.
    Program(Time),
}

impl Gecos {
    pub fn holder(&mut self) -> Option<Slave<'_>> {
        let job = self.turn?.job;
        let program = self
            .programs
            .iter_mut()
            .find(|program| program.job.id == job)?;
        program.slave(&mut self.site)
    }

    /// After an instruction with bit 28 set, the next runs before anything else can happen.
    pub fn is_uninterruptible(&mut self) -> bool {
        let is_ready = |slave: Slave| slave.activity.is_ready(slave.site.now());
        self.site.processor.is_inhibited() && self.holder().is_some_and(is_ready)
    }

    /// Runs the program whose turn it is or, if it `poises`, only loads its registers.
    pub fn execute(&mut self, until: Time, instructions: u64, poises: bool) -> Option<Pause> {
        let mut slave = self.holder()?;
        slave.load_registers();
        if poises && !slave.site.processor.has_run_out() {
            return Some(Pause::Bound);
        }
        slave.execute(until, instructions);
        None
    }

    pub fn dispatch(&mut self, until: Time) -> Dispatch {
        let now = self.site.now();
        if self.turn.is_some_and(|turn| turn.end <= now) {
            self.holder().iter_mut().for_each(Slave::relinquish);
            self.turn = None;
        }
        let ready = self.programs.iter().filter_map(|program| {
            let activity = program
                .activity
                .as_ref()
                .filter(|activity| activity.is_ready(now))?;
            Some((
                Reverse(program.job.urgency),
                activity.ticket,
                program.job.id,
            ))
        });
        let Some((.., job)) = ready.min() else {
            self.turn = None;
            return Dispatch::Nobody;
        };
        let turn = self.turn.filter(|turn| turn.job == job).unwrap_or_else(|| {
            self.site.processor.set_timer(SLICE_TICKS);
            Turn {
                job,
                end: now + TICK * SLICE_TICKS.into(),
            }
        });
        self.turn = Some(turn);
        match self.holder() {
            Some(mut slave) => slave.proceed(until.min(turn.end)),
            None => Dispatch::Service,
        }
    }
}

impl Slave<'_> {
    /// Goes behind the others of its urgency.
    pub fn relinquish(&mut self) {
        self.activity.ticket = self.site.ticket();
    }

    fn proceed(&mut self, until: Time) -> Dispatch {
        let now = self.site.now();
        let time_left =
            self.activity.time_limit.min(self.activity.loop_limit) - self.activity.processor_time;
        let until = until.min(now + time_left);
        if time_left == Time::ZERO {
            self.abort(self.time_exhausted());
        } else if self.activity.owed > Time::ZERO {
            self.site.advance_to(until.min(now + self.activity.owed));
            self.activity.owed = self.activity.owed - self.account_time(now);
        } else if let Some(sequel) = self.activity.sequel.take() {
            self.end(sequel);
        } else if self.activity.loader_words > 0 {
            self.site.core.trim(
                self.job.id,
                0,
                std::mem::take(&mut self.activity.loader_words),
            );
            self.site.should_allocate = true;
        } else {
            return self.resume(until);
        }
        Dispatch::Service
    }

    pub fn time_exhausted(&self) -> Failure {
        let seconds = self.activity.time_limit.as_secs_f64();
        abort::TIME.because(match self.activity.loop_limit < self.activity.time_limit {
            true => "the time that GELOOP allowed has run out".to_owned(),
            false => format!("the activity has used its {seconds:.0} seconds of processor time; the first field of $ LIMITS allows more"),
        })
    }

    fn account_time(&mut self, start: Time) -> Time {
        let now = self.site.now();
        self.site
            .journal
            .occupy(self.job.id, "processor", start, now);
        self.activity.processor_time += now - start;
        now - start
    }

    /// Goes on with a courtesy call if one is due, and otherwise with the main program.
    fn resume(&mut self, until: Time) -> Dispatch {
        let activity = &mut *self.activity;
        if activity.courtesy.is_none()
            && let Some(address) = activity.courtesy_calls.pop_front()
        {
            activity.courtesy = Some(Courtesy {
                interrupted: activity.registers.clone(),
                time_left: COURTESY_TIME,
            });
            activity.registers.ic = address;
        }
        if activity.courtesy.is_none() {
            activity.wait = Wait::Nothing;
        }
        match self.own_time_left().copied() {
            Some(Time::ZERO) if self.activity.courtesy.is_some() => {
                self.abort(abort::TIME.because("a courtesy call may take 200 microseconds"));
            }
            Some(Time::ZERO) => self.leave_window(Fault::TimerRunout),
            left => {
                let end = self.site.now() + left.unwrap_or(Time::NEVER);
                return Dispatch::Program(until.min(end));
            }
        }
        Dispatch::Service
    }

    /// The time of a courtesy call, or of a program under GELBAR.
    fn own_time_left(&mut self) -> Option<&mut Time> {
        match (&mut self.activity.courtesy, &mut self.activity.window) {
            (Some(courtesy), _) => Some(&mut courtesy.time_left),
            (None, window) => window.as_mut().map(|window| &mut window.time_left),
        }
    }

    fn base_register(&self) -> BaseRegister {
        let whole = self.site.core.region(self.job.id);
        match self
            .activity
            .window
            .filter(|_| self.activity.courtesy.is_none())
        {
            Some(window) => BaseRegister::new(whole.base() + window.bar.base(), window.bar.words()),
            None => whole,
        }
    }

    pub fn load_registers(&mut self) {
        self.activity.registers.bar = self.base_register();
        self.activity.registers.indicators.master = false;
        let processor = &mut self.site.processor;
        processor.registers.clone_from(&self.activity.registers);
    }

    fn execute(&mut self, until: Time, mut instructions: u64) {
        let start = self.site.now();
        let processor = &mut self.site.processor;
        if let Some(trace) = &mut self.site.trace {
            trace.push(format!("{:5} {}", self.job.snumb, processor.trace_line()));
            instructions = 1;
        }
        let stop = processor.run(instructions, until);
        self.activity.registers.clone_from(&processor.registers);
        let elapsed = self.account_time(start);
        if let Some(left) = self.own_time_left() {
            *left = *left - elapsed;
        }
        match stop {
            // At a timer runout the turn is over, which the dispatcher sees for itself.
            Stop::Bound | Stop::Fault(Fault::TimerRunout) => {}
            Stop::Fault(fault) => self.take_fault(fault),
            _ => self.take_fault(Fault::Command),
        }
    }
}
