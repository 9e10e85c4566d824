//! The outer loop: whatever is due is done, then the program runs, and idle time is skipped.

use simrun_peripherals::Time;
use simrun_supervisor::{Journal, Output, Pause, Progress, Setup, SetupError, System};

use crate::input::Delivery;
use crate::job::{Job, Next, Outcome, Phase};
use crate::output::records::Spacing;
use crate::program::{Program, Task};
use crate::site::Site;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The operator has yet to press the IPL key.
    Off,
    /// IPL waits for the Signal key.
    StatusReport,
    Running,
    /// Restart waits for the Signal key.
    RestartDump,
    /// With the message that said so.
    Down(String),
}

#[derive(Clone, Debug)]
pub struct Mcp {
    pub site: Site,
    pub stage: Stage,
    pub current: Option<(Job, Phase)>,
    pub has_been_loaded: bool,
    /// Nothing has happened since `run` last found nothing to do.
    pub is_idle: bool,
    /// The built-in operator has put in a card to change the mode, and no job has run since.
    pub has_tried_card: bool,
    lines_reported: usize,
}

impl Mcp {
    pub fn start(setup: Setup) -> Result<Box<dyn System>, SetupError> {
        Ok(Box::new(Self {
            site: Site::new(setup)?,
            stage: Stage::Off,
            current: None,
            has_been_loaded: false,
            is_idle: false,
            has_tried_card: false,
            lines_reported: 0,
        }))
    }

    pub fn program(&self) -> Option<&Program> {
        match &self.current {
            Some((_, Phase::Running(program))) => Some(program),
            _ => None,
        }
    }

    pub fn with_program<T>(&mut self, work: impl FnOnce(&mut Task) -> T) -> Option<T> {
        match &mut self.current {
            Some((job, Phase::Running(program))) => {
                Some(work(&mut Task::new(&mut self.site, job, program)))
            }
            _ => None,
        }
    }

    /// MCP cannot go on until it is loaded again.
    pub fn stop(&mut self, message: &str) {
        self.site.say(message);
        self.stage = Stage::Down(message.to_owned());
    }

    /// Ends the current job at once, with no dump.
    pub fn abandon_job(&mut self, outcome: Outcome) {
        let Some((mut job, phase)) = self.current.take() else {
            return;
        };
        let reason = outcome.reason.as_deref().unwrap_or_default();
        self.site.output.print(Spacing::Double, reason);
        if let Phase::Running(mut program) | Phase::Loading(mut program, _) = phase {
            let mut task = Task::new(&mut self.site, &mut job, &mut program);
            task.release_reads();
            task.give_back_units(false);
        }
        job.finish(&mut self.site, outcome);
    }

    /// Does one thing that is due, and says whether there was any.
    fn attend(&mut self) -> bool {
        let (now, site) = (self.site.now(), &mut self.site);
        if site.exchange.next_event() <= now {
            site.exchange.advance(now, &mut site.processor.storage);
        } else if let Some(act) = site.desk.take_due(now) {
            self.perform(act);
        } else if self.stage == Stage::Off {
            self.load_from_tape();
        } else {
            return site.attend_output()
                || self.stage == Stage::Running && (self.attend_job() || self.attend_input());
        }
        true
    }

    fn attend_input(&mut self) -> bool {
        let site = &mut self.site;
        let wants_job = self.current.is_none() && !site.output.has_backlog();
        match site.take_delivery(wants_job) {
            Some(Delivery::Command(card, source)) => self.obey_card(&card, source),
            Some(Delivery::Job(deck)) => {
                let (job, next) = Job::begin(site, deck);
                self.has_tried_card = false;
                self.go_on(job, next);
            }
            None => return site.attend_input(wants_job),
        }
        true
    }

    fn attend_job(&mut self) -> bool {
        if let Some(has_worked) = self.with_program(|task| task.attend()) {
            return has_worked || self.conclude_program();
        }
        // What an abandoned program had started is of interest to nobody.
        let is_quiet = |site: &Site| site.exchange.next_event() == Time::NEVER;
        if self.site.exchange.take_interrupt().is_some() {
            return true;
        }
        let site = &self.site;
        let is_due = |(job, _): &mut (Job, Phase)| {
            job.resume_at <= site.now() && !site.output.is_behind() && is_quiet(site)
        };
        let Some((mut job, phase)) = self.current.take_if(is_due) else {
            return false;
        };
        let next = job.advance(&mut self.site, phase);
        self.go_on(job, next);
        true
    }

    fn go_on(&mut self, job: Job, next: Next) {
        match next {
            Ok(phase) => self.current = Some((job, phase)),
            Err(outcome) => job.finish(&mut self.site, outcome),
        }
    }

    /// Deals with a program's ending, once its I/O has come to rest.
    fn conclude_program(&mut self) -> bool {
        let concluded = self.with_program(|task| {
            task.program.ending.as_ref()?;
            task.release_reads();
            let is_at_rest = task.program.io.is_at_rest() && task.program.dumps.is_empty();
            let ending = task.program.ending.take_if(|_| is_at_rest)?;
            Some(task.conclude(ending))
        });
        let Some(outcome) = concluded.flatten() else {
            return false;
        };
        if let Some(outcome) = outcome
            && let Some((job, _)) = self.current.take()
        {
            job.finish(&mut self.site, outcome);
        }
        true
    }

    fn next_event(&self) -> Time {
        let site = &self.site;
        let job = self.current.as_ref().map(|(job, _)| job.resume_at);
        let own = [site.desk.next_event(), site.output_due(), job];
        let program = self.program().into_iter().flat_map(Program::events);
        let all = own
            .into_iter()
            .flatten()
            .chain(site.input_events())
            .chain(program);
        let first = all.filter(|&time| time > site.now()).min();
        first.unwrap_or(Time::NEVER).min(site.exchange.next_event())
    }

    fn can_run(&self) -> bool {
        let is_due = |(job, _): &(Job, Phase)| job.resume_at <= self.site.now();
        self.stage == Stage::Running
            && self.current.as_ref().is_some_and(is_due)
            && self.program().is_some_and(|it| it.can_run(&self.site))
    }

    fn has_new_lines(&mut self) -> bool {
        self.site.tear_off_lines();
        let lines = self.site.journal.console().len();
        std::mem::replace(&mut self.lines_reported, lines) < lines
    }
}

impl System for Mcp {
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        self.is_idle = false;
        loop {
            if self.has_new_lines() {
                return Pause::Console;
            }
            if self.progress().has_reached(bound) {
                return Pause::Bound;
            }
            if self.attend() {
                // Whatever has happened may be what a held call was waiting for.
                self.with_program(|task| task.program.blocked_until = None);
                continue;
            }
            let event = self.next_event();
            if self.can_run() {
                if self.with_program(|task| task.run(bound, event, poises)) == Some(true) {
                    return Pause::Bound;
                }
            } else if event != Time::NEVER {
                self.wait_until(event.min(bound.time));
            } else if let Some(time) = self.settles_at() {
                self.wait_until(time.min(bound.time));
            } else {
                self.is_idle = true;
                return Pause::Idle;
            }
        }
    }

    fn wait_until(&mut self, time: Time) {
        self.site.processor.wait_until(time);
    }

    fn type_in(&mut self, line: &str) {
        self.is_idle = false;
        self.site.take_line(line);
    }

    fn operate(&mut self) -> bool {
        self.do_routine_work()
    }

    fn waiting_for(&self) -> Vec<String> {
        self.wants()
    }

    fn wind_down(&mut self, max_pages: usize) {
        self.with_program(|task| task.give_back_units(false));
        self.site.print_everything(max_pages);
        self.site.tear_off_lines();
    }

    fn take_trace(&mut self) -> Vec<String> {
        let trace = self.site.processor.trace.as_mut();
        trace.map(std::mem::take).unwrap_or_default()
    }

    fn progress(&self) -> Progress {
        Progress {
            instructions: self.site.processor.instructions + self.site.words_moved,
            time: self.site.now(),
            pages: self.site.pages(),
        }
    }

    fn native_work(&self) -> u64 {
        self.site.words_moved
    }

    fn journal(&self) -> &Journal {
        &self.site.journal
    }

    fn separator_cards(&self) -> usize {
        self.site.output.separators
    }

    fn output(&self) -> Output {
        self.site.media()
    }
}
