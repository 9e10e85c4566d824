//! GECOS as the command drives it: the loop in which the five phases overlap.

use simrun_peripherals::Time;
use simrun_supervisor::{Journal, Output, Pause, Progress, Setup, SetupError, System};

use crate::activity::{Phase, Program};
use crate::dispatcher::{Dispatch, Turn};
use crate::input::Input;
use crate::site::Site;

/// When something is due, and what deals with it.
type Event = (Time, fn(&mut Gecos));

#[derive(Clone)]
pub struct Gecos {
    pub site: Site,
    pub input: Input,
    /// In the order in which they were read.
    pub programs: Vec<Program>,
    pub turn: Option<Turn>,
    /// The last pause was for want of anything to do.
    pub is_idle: bool,
}

impl Gecos {
    pub fn start(setup: Setup) -> Result<Box<dyn System>, SetupError> {
        Ok(Box::new(Self {
            site: Site::new(setup)?,
            input: Input::default(),
            programs: Vec::new(),
            turn: None,
            is_idle: false,
        }))
    }

    /// Deals with one thing that is due, or else says when the next will be.
    fn attend(&mut self) -> Option<Time> {
        let now = self.site.now();
        if self.site.should_allocate {
            self.allocate();
            return None;
        }
        if self.terminate_one() {
            return None;
        }
        let events: [Event; 4] = [
            (self.next_transfer_event(), Self::serve_transfer),
            (self.next_loading(), Self::finish_loading),
            (
                self.input.next_event(&self.site, &self.programs),
                Self::read_input,
            ),
            (self.site.sysout.next_event(), |gecos| {
                gecos.site.convert_output()
            }),
        ];
        if let Some((_, serve)) = events.iter().find(|(time, _)| *time <= now) {
            serve(self);
            return None;
        }
        let activities = self
            .programs
            .iter()
            .filter_map(|program| program.activity.as_ref());
        let wakenings = activities.map(|activity| activity.next_wakening(now));
        events.iter().map(|event| event.0).chain(wakenings).min()
    }

    fn read_input(&mut self) {
        if let Some(job) = self.input.step(&mut self.site, &self.programs) {
            self.programs.push(Program {
                job,
                activity: None,
            });
        }
    }

    fn next_loading(&self) -> Time {
        let loadings = self
            .site
            .tapes
            .handlers
            .iter()
            .filter_map(|handler| handler.loading_until);
        loadings.min().unwrap_or(Time::NEVER)
    }

    fn finish_loading(&mut self) {
        let now = self.site.now();
        for handler in &mut self.site.tapes.handlers {
            handler.loading_until.take_if(|until| *until <= now);
        }
        self.site.should_allocate = true;
    }

    fn terminate_one(&mut self) -> bool {
        let now = self.site.now();
        let ended = self.programs.iter_mut().find(|program| {
            program.activity.as_ref().is_some_and(|activity| {
                activity.phase == Phase::Ending
                    && activity.requests.is_empty()
                    && activity.held_until <= now
            })
        });
        ended
            .map(|program| program.terminate(&mut self.site))
            .is_some()
    }

    /// `None` while there is more to do.
    fn step(&mut self, bound: Progress, poises: bool) -> Option<Pause> {
        if self.site.console.has_lines() {
            return Some(Pause::Console);
        }
        if self.progress().has_reached(bound) {
            return Some(Pause::Bound);
        }
        if self.is_uninterruptible() {
            return self.execute(Time::NEVER, 1, poises);
        }
        if self.time_out_console() {
            return None;
        }
        let next_event = self.attend()?;
        let until = next_event.min(self.console_deadline()).min(bound.time);
        let instructions = bound.instructions - self.site.processor.instructions;
        match self.dispatch(until) {
            Dispatch::Program(until) => return self.execute(until, instructions, poises),
            Dispatch::Service => return None,
            Dispatch::Nobody => {}
        }
        // A console read alone leaves the system idle, so that the operator gets a word in.
        if next_event == Time::NEVER {
            return Some(Pause::Idle);
        }
        self.site.advance_to(until);
        None
    }

    pub fn log_console(&mut self) {
        self.site.journal.log(self.site.console.take_lines());
    }
}

impl System for Gecos {
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        let pause = loop {
            if let Some(pause) = self.step(bound, poises) {
                break pause;
            }
        };
        self.is_idle = pause == Pause::Idle;
        self.log_console();
        pause
    }

    fn wait_until(&mut self, time: Time) {
        self.site.advance_to(time);
    }

    fn type_in(&mut self, line: &str) {
        self.obey_operator(line);
    }

    fn operate(&mut self) -> bool {
        self.do_routine_work()
    }

    fn waiting_for(&self) -> Vec<String> {
        self.wants()
    }

    fn wind_down(&mut self, max_pages: usize) {
        for program in &mut self.programs {
            if let Some(mut slave) = program.slave(&mut self.site) {
                slave.close_reports();
            }
            let job = &mut program.job;
            job.report.append(std::mem::take(&mut job.output));
            self.site
                .sysout
                .enqueue(job.id, 0, std::mem::take(&mut job.report));
        }
        while self.site.sysout.has_work() && self.progress().pages <= max_pages {
            self.site.convert_output();
        }
        self.log_console();
    }

    fn take_trace(&mut self) -> Vec<String> {
        self.site
            .trace
            .as_mut()
            .map(std::mem::take)
            .unwrap_or_default()
    }

    fn progress(&self) -> Progress {
        Progress {
            instructions: self.site.processor.instructions,
            time: self.site.now(),
            pages: self.site.sysout.printer.pages() + self.site.printer.pages(),
        }
    }

    fn journal(&self) -> &Journal {
        &self.site.journal
    }

    fn output(&self) -> Output {
        let site = &self.site;
        let mut paper = site.sysout.printer.paper().clone();
        paper.append(site.printer.paper());
        let mut reels = site.tapes.reels();
        reels.extend(site.perforated.reels());
        reels.extend(site.accounts.reel());
        let mut disc = site.storage.disc().clone();
        site.catalog.write_to(&mut disc);
        Output {
            paper,
            punched: [site.sysout.punch.cards(), site.punch.cards()].concat(),
            reels,
            disk: Some(disc),
        }
    }
}
