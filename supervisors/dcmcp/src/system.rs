//! The running system: DCMCP's outer loop, which gives the processor to one job at a time.

use std::collections::VecDeque;

use simrun_b5500::control_word::InitiateWord;
use simrun_b5500::io::Unit;
use simrun_b5500::{Interrupt, Memory, Stop};
use simrun_peripherals::{CarriageTape, Feed, Time};
use simrun_supervisor::{Journal, Output, Pause, Progress, Setup, SetupError, System};

use crate::calendar::Calendar;
use crate::cards::{ControlCards, Decks};
use crate::disk::Directory;
use crate::files::{Spool, Tapes};
use crate::installation::Installation;
use crate::intrinsics;
use crate::mix::{Slot, Work};
use crate::program::Run;
use crate::resources::{Resources, Task};
use crate::sheet::Sheet;
use crate::storage::Storage;

/// The release whose messages and listings are followed.
pub const VERSION: &str = "XIII.0";

#[derive(Clone)]
pub struct Dcmcp {
    pub mcp: Resources,
    /// In order of mix index.
    pub mix: Vec<Slot>,
    pub mix_limit: usize,
    /// In the order of selection.
    pub schedule: Vec<Sheet>,
    /// Whether the schedule or the mix has changed since selection last looked.
    pub must_select: bool,
    pub reader: ControlCards,
    pub keyboard: ControlCards,
    /// Lines that the operator is typing, and when each will be finished.
    pub typing: VecDeque<(Time, String)>,
    /// Nothing starts until the operator has given these.
    pub needs_date: bool,
    pub needs_time: bool,
    pub turns: u64,
    /// The place in the mix of the program whose registers the processor holds, and since when.
    running: Option<(usize, Time)>,
}

impl Dcmcp {
    /// Halt/Load.
    pub fn start(setup: Setup) -> Result<Box<dyn System>, SetupError> {
        let installation = Installation::of(&setup)?;
        let mut machine = installation.machine();
        if let Some(switch) = setup.switches.first() {
            return Err(SetupError(format!(
                "DCMCP reads no sense switch, so --switch {switch} has no use"
            )));
        }
        if let Some(disk) = setup.disk {
            machine.units.attach_disk(disk)?;
        }
        machine.units.readers[0].stack(setup.cards);
        machine.set_trace(setup.trace);
        intrinsics::install(&mut machine.memory);
        let mut mcp = Resources {
            storage: Storage::new(&mut machine.memory),
            directory: Directory::open(&mut machine.units.disk.disk)?,
            machine,
            decks: Decks::default(),
            tapes: Tapes::default(),
            spool: Spool::default(),
            punch_is_taken: false,
            calendar: Calendar::new(setup.date),
            options: installation.options,
            journal: Journal::default(),
            zipped: VecDeque::new(),
            loose_lines: 0,
            changed: false,
        };
        mcp.tapes
            .shelf
            .extend(setup.reels.into_iter().map(|reel| (reel, false)));
        let modules = mcp.machine.memory.words().len() / Memory::MODULE_WORDS;
        mcp.say(format!(
            "-H/L MARK DCMCP {VERSION} MODS {:@<8}-",
            "R".repeat(modules)
        ));
        let (needs_date, needs_time) = (mcp.options.date, mcp.options.time);
        let mut system = Self {
            mcp,
            mix: Vec::new(),
            mix_limit: installation.mix,
            schedule: Vec::new(),
            must_select: false,
            reader: ControlCards::new(Unit::CRA),
            keyboard: ControlCards::new(Unit::SPO),
            typing: VecDeque::new(),
            needs_date,
            needs_time,
            turns: 0,
            running: None,
        };
        system.ask_for_date_or_time();
        Ok(Box::new(system))
    }

    pub fn now(&self) -> Time {
        self.mcp.machine.now()
    }

    fn is_up(&self) -> bool {
        !self.needs_date && !self.needs_time
    }

    /// When the next control card can be read, if one is to be.
    fn card_due(&self) -> Option<Time> {
        let reader = &self.mcp.machine.units.readers[0];
        let has_work = reader.is_ready() || self.mcp.decks.unended.is_some();
        (self.is_up() && has_work && !self.mcp.decks.block_reader()).then(|| reader.free_at())
    }

    /// When the MCP next has something to attend to, or a sleeping job wakes.
    fn next_event(&self) -> Option<Time> {
        let sleepers = self
            .mix
            .iter()
            .map(|slot| slot.job.asleep_until)
            .filter(|&time| time > self.now());
        let typed = self.typing.front().map(|line| line.0);
        sleepers
            .chain(typed)
            .chain(self.card_due())
            .chain(self.mcp.backup_due())
            .min()
    }

    /// Whether nothing can happen without the operator.
    pub fn is_idle(&self) -> bool {
        let has_work = self.mcp.changed || self.must_select || !self.mcp.zipped.is_empty();
        !has_work
            && self.next_event().is_none()
            && self.mix.iter().all(|slot| slot.job.is_suspended())
    }

    /// Does one piece of the MCP's own work, and says whether any was due.
    fn attend(&mut self) -> bool {
        let now = self.now();
        let is_due = |time: Option<Time>| time.is_some_and(|time| time <= now);
        if let Some((_, line)) = self.typing.pop_front_if(|line| line.0 <= now) {
            self.keyboard_message(&line);
        } else if let Some(text) = self.mcp.zipped.pop_front() {
            let mut zip = ControlCards::new(Unit::SPO);
            zip.accept_text(&mut self.mcp, &text);
            zip.run_out(&mut self.mcp);
            self.obey(zip.take_requests());
        } else if is_due(self.card_due()) {
            match self.mcp.machine.units.readers[0].read(now) {
                Some((Feed::Card(card), _)) => self.reader.accept(&mut self.mcp, card),
                _ => self.reader.run_out(&mut self.mcp),
            }
            let requests = self.reader.take_requests();
            self.obey(requests);
        } else if is_due(self.mcp.backup_due()) {
            self.mcp.print_backup();
        } else if std::mem::take(&mut self.mcp.changed) {
            self.mix
                .iter_mut()
                .for_each(|slot| slot.job.waiting = false);
        } else if std::mem::take(&mut self.must_select) {
            self.select(false);
        } else {
            return false;
        }
        true
    }

    /// With every job suspended, lets later ones past them. Says whether that changed anything.
    fn unblock(&mut self) -> bool {
        if self.select(true) {
            return true;
        }
        let (now, reader) = (self.now(), &mut self.mcp.machine.units.readers[0]);
        let blocked = self.mcp.decks.block_reader();
        self.mcp.decks.set_aside(reader, now);
        blocked
    }

    fn dispatch(&mut self, place: usize) {
        let Slot { job, work } = &mut self.mix[place];
        match work {
            Work::Program(process) if process.pending.is_none() => {
                let mut task = Task {
                    mcp: &mut self.mcp,
                    job,
                };
                task.space_mut().unpin();
                let initiate = task.space().initiate.pack();
                self.mcp.machine.initiate(initiate);
                self.running = Some((place, self.now()));
            }
            _ => {
                self.take_interrupts(place);
                self.work_for(place);
            }
        }
    }

    /// Clears the waiting interrupts, and returns the first that the program caused. At the
    /// timer's, the job goes behind the others of its priority.
    fn take_interrupts(&mut self, place: usize) -> Option<Interrupt> {
        let mut cause = None;
        while let Some(interrupt) = self.mcp.machine.take_interrupt() {
            if interrupt.is_program_fault() {
                cause = cause.or(Some(interrupt));
            } else if interrupt == Interrupt::Timer {
                self.turns += 1;
                self.mix[place].job.turn = self.turns;
                self.retry_for_memory();
            }
        }
        cause
    }

    fn run_program(&mut self, place: usize, since: Time, bound: Progress) {
        let event = self.next_event().unwrap_or(Time::NEVER);
        let machine = &mut self.mcp.machine;
        let syllables = bound.instructions - machine.syllables_executed();
        if machine.run_normal(syllables, event.min(bound.time)) == Stop::Interrupted
            || machine.now() >= event
        {
            self.store_program(place, since);
            self.work_for(place);
        }
    }

    /// Takes the processor from the running program.
    fn store_program(&mut self, place: usize, since: Time) {
        self.running = None;
        self.mcp.machine.interrupt_now();
        let initiate = InitiateWord::unpack(self.mcp.machine.stored_initiate_word());
        let cause = self.take_interrupts(place);
        let Slot { job, work } = &mut self.mix[place];
        let mut task = Task {
            mcp: &mut self.mcp,
            job,
        };
        task.ran_since(since);
        task.space_mut().initiate = initiate;
        if let Work::Program(process) = work {
            Run { task, process }.interrupted(cause);
        }
    }

    fn most_urgent(&self) -> Option<usize> {
        let jobs = self.mix.iter().map(|slot| &slot.job).enumerate();
        let ready = jobs.filter(|(_, job)| !job.is_suspended() && job.asleep_until <= self.now());
        ready
            .min_by_key(|(_, job)| (job.sheet.settings.priority(), job.turn))
            .map(|(place, _)| place)
    }

    /// When the printer, the punch and the typewriter will have caught up, if they have not.
    fn units_settle(&self) -> Option<Time> {
        let units = &self.mcp.machine.units;
        let free = [
            units.printers[0].free_at(),
            units.punch.free_at(),
            units.spo.free_at(),
        ];
        free.into_iter().max().filter(|&time| time > self.now())
    }

    fn log_console(&mut self) {
        let lines = self.mcp.machine.units.spo.take_lines();
        self.mcp.journal.log(lines);
    }

    fn printed_pages(&self) -> usize {
        self.mcp.machine.units.printers[0].pages()
    }
}

impl System for Dcmcp {
    fn run(&mut self, bound: Progress) -> Pause {
        loop {
            if self.mcp.machine.units.spo.has_lines() {
                self.log_console();
                return Pause::Console;
            } else if self.progress().has_reached(bound) {
                return Pause::Bound;
            } else if let Some((place, since)) = self.running {
                self.run_program(place, since, bound);
            } else if self.attend() {
            } else if let Some(place) = self.most_urgent() {
                self.dispatch(place);
            } else if let Some(time) = self.next_event() {
                self.wait_until(time.min(bound.time));
            } else if !self.unblock() {
                match self.units_settle() {
                    Some(time) => self.wait_until(time.min(bound.time)),
                    None => return Pause::Idle,
                }
            }
        }
    }

    fn wait_until(&mut self, time: Time) {
        self.mcp.machine.advance_to(time);
    }

    fn type_in(&mut self, line: &str) {
        let (now, spo) = (self.now(), &mut self.mcp.machine.units.spo);
        spo.key_in(line);
        self.typing
            .extend(spo.read_line(now).map(|(line, done)| (done, line)));
    }

    fn operate(&mut self) -> bool {
        // The jobs must first have had their chance at what was typed last.
        let is_attended = self.typing.is_empty() && !self.mcp.changed;
        let line = is_attended.then(|| self.routine_work()).flatten();
        line.map(|line| self.type_in(&line)).is_some()
    }

    fn waiting_for(&self) -> Vec<String> {
        self.wants()
    }

    fn wind_down(&mut self, max_pages: usize) {
        if let Some((place, since)) = self.running {
            self.store_program(place, since);
        }
        for slot in &mut self.mix {
            slot.abandon(&mut self.mcp);
        }
        while self.mcp.backup_due().is_some() && self.printed_pages() <= max_pages {
            self.mcp.print_backup();
        }
        self.log_console();
    }

    fn take_trace(&mut self) -> Vec<String> {
        self.mcp.machine.take_trace()
    }

    fn progress(&self) -> Progress {
        let unprinted = self.mcp.spool.unprinted + self.mcp.loose_lines;
        Progress {
            instructions: self.mcp.machine.syllables_executed(),
            time: self.now(),
            pages: self.printed_pages() + unprinted / CarriageTape::STANDARD.lines_per_page,
        }
    }

    fn journal(&self) -> &Journal {
        &self.mcp.journal
    }

    fn output(&self) -> Output {
        let mut output = self.mcp.machine.units.output();
        output
            .reels
            .extend(self.mcp.tapes.shelf.iter().map(|(reel, _)| reel.clone()));
        output
    }
}
