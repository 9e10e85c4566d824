//! The outer loop: runs whichever of a function, a serial program or the mix has the machine.

mod recording;

use std::collections::VecDeque;

use simrun_machine::Machine;
use simrun_peripherals::Time;
use simrun_supervisor::{
    CoreHistory, JobId, Journal, Output, Pause, Progress, Setup, SetupError, Severity, Stage,
    Status, System,
};

use crate::characters::{codes, text};
use crate::executive::boot;
use crate::executive::calls::{Call, Source};
use crate::functions;
use crate::glossary::abort;
use crate::image::Image;
use crate::panel::Action;
use crate::reels::BACK_UP;
use crate::site::Site;
use crate::task::{Task, Want, Work};

#[derive(Clone, Debug)]
pub struct Mcp2 {
    pub(crate) site: Site,
    task: Option<Task>,
    /// Lines that the operator has typed and nothing has yet read.
    keyboard: VecDeque<String>,
    journal: Journal,
    trace: Vec<String>,
    latest_job: Option<JobId>,
    /// The latest pause was for want of anything to do.
    is_idle: bool,
    /// Cards at the front of the deck may be for a call that the operator has yet to type.
    keeps_first_cards: bool,
}

impl Mcp2 {
    pub fn start(setup: Setup) -> Result<Self, SetupError> {
        let site = Site::switch_on(setup)?;
        let core = CoreHistory::new(site.core().len(), "characters", &[]);
        let mut system = Self {
            site,
            task: None,
            keyboard: VecDeque::new(),
            journal: Journal::with_core(core),
            trace: Vec::new(),
            latest_job: None,
            is_idle: false,
            keeps_first_cards: true,
        };
        system.record_residents();
        Ok(system)
    }

    /// Does one piece of work, or says why there is none.
    fn step(&mut self, bound: Progress, poises: bool) -> Option<Pause> {
        if let Some(task) = self.task.take() {
            return self.advance(task, bound.pages);
        }
        if self.attend_to_panel() {
            return None;
        }
        if let Some((job, work)) = self.next_work() {
            self.record(0, 0);
            self.trace.extend(self.site.machine.take_trace());
            self.task = Some(Task::new(job, work, &self.site));
            return None;
        }
        let instructions = match poises {
            true => self.site.machine.instructions,
            false => bound.instructions,
        };
        let bound = Progress {
            instructions,
            ..bound
        };
        if self.site.serial.is_some() {
            self.site.run_serial(bound)
        } else if !self.site.mix.members.is_empty() {
            self.site.run_mix(bound)
        } else {
            self.pass_stray_cards()
        }
    }

    fn advance(&mut self, mut task: Task, max_pages: usize) -> Option<Pause> {
        if task.want.is_some() {
            // A call is not an answer: it keeps until the function has ended.
            let answer = self
                .keyboard
                .iter()
                .position(|line| !Image::of(line).is_call());
            let Some(line) = answer.and_then(|index| self.keyboard.remove(index)) else {
                self.task = Some(task);
                return Some(Pause::Idle);
            };
            task.heard.push((self.site.now(), line));
            task.want = None;
        }
        let is_done = task.attempt(&mut self.site, max_pages);
        (task.lines_entered, task.events_entered) =
            self.record(task.lines_entered, task.events_entered);
        if is_done {
            self.record_units_used(&task);
            self.record_residents();
        } else {
            self.task = Some(task);
        }
        None
    }

    /// Deals with a typed line that is no call.
    fn attend_to_panel(&mut self) -> bool {
        let is_call = |line: &String| Image::of(line).is_control();
        let index = self.keyboard.iter().position(|line| !is_call(line));
        let Some(line) = index.and_then(|index| self.keyboard.remove(index)) else {
            return false;
        };
        match Action::parse(&line) {
            Some(action) => self.site.act(&line, action),
            None => self.site.offer_to_programs(&line),
        }
        true
    }

    fn next_work(&mut self) -> Option<(JobId, Work)> {
        if let Some(item) = self.site.agenda.pop_front() {
            return Some(item);
        }
        let call = self.site.calls.pop_front();
        if call.is_none()
            && let Some(job) = self.site.job_to_roll_in()
        {
            return Some((job, Work::RollIn));
        }
        let work = call.map(Work::Call).or_else(|| self.poll())?;
        let name = match &work {
            Work::Call(call) => call.job_name(),
            Work::Terminal(_, overlay) => (*overlay).to_owned(),
            Work::Overlay(_) | Work::RollIn => String::new(),
        };
        let job = self.journal.begin_job(name, self.site.now());
        let stage = match functions::is_translator(&self.journal.job(job).name) {
            true => Stage::Translation,
            false => Stage::Execution,
        };
        self.journal.enter_stage(job, stage, self.site.now());
        self.latest_job = Some(job);
        Some((job, work))
    }

    /// The Executive's interrogation of the SPO, the terminals and card reader 1.
    fn poll(&mut self) -> Option<Work> {
        if !self.site.is_polling() {
            return None;
        }
        if let Some(line) = self.keyboard.pop_front() {
            self.site.echo(&line);
            return Some(Work::Call(Call::new(Image::of(&line), Source::Spo)));
        }
        if let Some((number, overlay)) = self.site.poll_terminals() {
            return Some(Work::Terminal(number, overlay));
        }
        let image = self.site.poll_reader()?;
        self.keeps_first_cards = false;
        Some(Work::Call(Call::new(image, Source::Reader)))
    }

    /// With nothing running, the Executive reads on to the next call.
    fn pass_stray_cards(&mut self) -> Option<Pause> {
        let is_stray = |card: &Image| !card.is_call() && !boot::is_loader_card(card);
        let keeps_cards = self.keeps_first_cards;
        let is_kept = |card: &Image| {
            keeps_cards && is_stray(card) && !card.is_blank() && !card.is_end_of_file()
        };
        let Some(card) = self.site.read_card_if(|card| !is_kept(card)) else {
            return Some(Pause::Idle);
        };
        if card.is_end_of_file() || card.is_blank() || self.site.boot_from(&card) {
            return None;
        }
        let mut count = 1;
        while let Some(card) = self.site.read_card_if(is_stray) {
            count += usize::from(!card.is_end_of_file());
        }
        let Some(job) = self.latest_job else {
            let job = self.journal.begin_job("CARDS", self.site.now());
            let problem =
                "a deck for MCP II starts with a call, such as ≥≥≥ASOPC1 (typed }}}ASOPC1)";
            self.site.say(abort!(INVALID_CALL));
            self.site.diagnose(job, card.error(1, 7, problem));
            self.site
                .end_job(job, Status::Rejected, Some(abort!(INVALID_CALL)));
            return None;
        };
        if self.journal.job(job).status == Status::Ok {
            let note = match count {
                1 => "no function or program read this card".to_owned(),
                _ => format!("no function or program read the {count} cards from here on"),
            };
            self.site
                .diagnose(job, card.diagnostic(Severity::Warning, note));
        }
        None
    }

    fn wants(&self) -> Vec<&Want> {
        match &self.task {
            Some(task) => task.want.iter().collect(),
            None => self.site.wants().collect(),
        }
    }

    fn is_free(&self) -> bool {
        self.is_idle && self.task.is_none() && !self.site.is_busy()
    }

    fn routine_work(&self) -> Option<String> {
        if let Some(line) = self
            .wants()
            .into_iter()
            .find_map(|want| want.routine.clone())
        {
            return Some(line);
        }
        let latest = self.latest_job.map(|job| self.journal.job(job));
        let has_failed = latest.is_some_and(|job| job.name == "PRTB" && job.status != Status::Ok);
        let has_back_up = self.site.unread(BACK_UP).is_some();
        (self.is_free() && has_back_up && !has_failed).then(|| "≥≥≥PRTB".to_owned())
    }
}

impl System for Mcp2 {
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        let lines = self.journal.console().len();
        self.is_idle = false;
        loop {
            let pause = match self.progress().has_reached(bound) {
                true => Some(Pause::Bound),
                false => self.step(bound, poises),
            };
            self.record(0, 0);
            if self.journal.console().len() > lines {
                return Pause::Console;
            }
            if let Some(pause) = pause {
                self.is_idle = pause == Pause::Idle;
                return pause;
            }
        }
    }

    fn wait_until(&mut self, time: Time) {
        self.site.machine.wait_until(time);
    }

    /// A reel's name may have characters that the SPO lacks.
    fn type_in(&mut self, line: &str) {
        let line = line.trim_end().to_uppercase();
        self.keyboard.push_back(match Action::parse(&line) {
            Some(_) => line,
            None => text(&codes(&line)),
        });
    }

    fn operate(&mut self) -> bool {
        let is_answered = self.keyboard.iter().any(|line| !Image::of(line).is_call());
        let line = self.routine_work().filter(|_| !is_answered);
        let has_typed = line.map(|line| self.keyboard.push_back(line)).is_some();
        has_typed || (self.is_free() && std::mem::take(&mut self.keeps_first_cards))
    }

    fn waiting_for(&self) -> Vec<String> {
        self.wants()
            .into_iter()
            .map(|want| want.need.clone())
            .collect()
    }

    fn wind_down(&mut self, max_pages: usize) {
        if let Some(task) = self.task.take() {
            self.record_units_used(&task);
        }
        self.site.print_back_up_reels(max_pages);
    }

    fn take_trace(&mut self) -> Vec<String> {
        self.trace.extend(self.site.machine.take_trace());
        std::mem::take(&mut self.trace)
    }

    fn progress(&self) -> Progress {
        self.site.machine.progress()
    }

    fn journal(&self) -> &Journal {
        &self.journal
    }

    fn output(&self) -> Output {
        let mut output = self.site.machine.output();
        output.reels.extend(self.site.rack.reels.iter().cloned());
        output.reels.sort_by(|one, other| one.name.cmp(&other.name));
        output
    }
}
