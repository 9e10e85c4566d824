//! The running system: DCMCP's outer loop, which gives the processor to one job at a time.

use std::collections::{BTreeSet, VecDeque};

use simrun_b5500::Memory;
use simrun_b5500::io::Unit;
use simrun_peripherals::{CarriageTape, Feed, Teletype, Time};
use simrun_supervisor::{Journal, Output, Pause, Progress, Setup, SetupError, Status, System};

use crate::calendar::Calendar;
use crate::cards::{ControlCards, DeckId, Decks, PseudoReaders, Source};
use crate::datacom::Datacom;
use crate::disk::Directory;
use crate::files::{Spool, Tapes};
use crate::glossary::message;
use crate::installation::Installation;
use crate::intrinsics;
use crate::mix::Slot;
use crate::name::Name;
use crate::processors::Running;
use crate::resources::Resources;
use crate::schedule::Schedule;
use crate::storage::Storage;

/// The release whose messages and listings are followed.
pub const VERSION: &str = "XIII.0";

#[derive(Clone)]
pub struct Dcmcp {
    pub mcp: Resources,
    /// In order of mix index.
    pub mix: Vec<Slot>,
    pub mix_limit: usize,
    /// In hundredths.
    pub core_factor: u64,
    pub schedule: Schedule,
    /// Whether the schedule or the mix has changed since selection last looked.
    pub must_select: bool,
    pub reader: ControlCards,
    pub keyboard: ControlCards,
    /// Lines that the operator is typing, and when each will be finished.
    pub typing: VecDeque<(Time, String)>,
    /// The rest of the answer to the last of them.
    pub untyped: VecDeque<String>,
    /// The CONTROL/DECK for which the built-in operator has last typed LD.
    pub deck_offered: Option<DeckId>,
    /// The built-in operator was called while things were changing, and is to look again.
    pub operator_will_return: bool,
    /// Nothing starts until the operator has given these.
    pub needs_date: bool,
    pub needs_time: bool,
    pub turns: u64,
    pub running: Option<Running>,
    /// When the second processor is free, if there is one.
    pub second_free_at: Option<Time>,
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
            journal: Journal::with_core(Storage::history(&machine.memory)),
            storage: Storage::new(&mut machine),
            directory: Directory::open(&mut machine.units.disk.disk)?,
            machine,
            compiled: Default::default(),
            decks: Decks::default(),
            tapes: Tapes::default(),
            spool: Spool::default(),
            datacom: Datacom::default(),
            punch_is_taken: false,
            pseudo: PseudoReaders::default(),
            saved_units: BTreeSet::new(),
            privileged_user: Name::new(&installation.privileged_user.to_uppercase()),
            calendar: Calendar::new(setup.date),
            options: installation.options,
            zipped: VecDeque::new(),
            loose_lines: 0,
            changed: false,
        };
        mcp.provide_log(installation.log)?;
        mcp.tapes
            .shelf
            .extend(setup.reels.into_iter().map(|reel| (reel, false)));
        let modules = mcp.machine.memory.words().len() / Memory::MODULE_WORDS;
        mcp.say(message!(H_L_MARK_DCMCP, VERSION, "R".repeat(modules)));
        let (needs_date, needs_time) = (mcp.options.date, mcp.options.time);
        let mut system = Self {
            mcp,
            mix: Vec::new(),
            mix_limit: installation.mix,
            core_factor: (installation.factor * 100.0).round() as u64,
            schedule: Schedule::default(),
            must_select: false,
            reader: ControlCards::new(Source::Reader),
            keyboard: ControlCards::new(Source::Keyboard),
            untyped: VecDeque::new(),
            deck_offered: None,
            operator_will_return: false,
            typing: VecDeque::new(),
            needs_date,
            needs_time,
            turns: 0,
            running: None,
            second_free_at: (installation.processors == 2).then_some(Time::ZERO),
        };
        system.ask_for_date_or_time();
        Ok(Box::new(system))
    }

    pub fn now(&self) -> Time {
        self.mcp.machine.now()
    }

    pub fn is_up(&self) -> bool {
        !self.needs_date && !self.needs_time
    }

    /// When the next control card can be read, if one is to be.
    fn card_due(&self) -> Option<Time> {
        let reader = &self.mcp.machine.units.readers[0];
        let has_work = reader.is_ready() || self.mcp.decks.unended.is_some();
        let is_held = self.mcp.decks.block_reader() || self.mcp.saved_units.contains(&Unit::CRA);
        (self.is_up() && has_work && !is_held).then(|| reader.free_at())
    }

    fn answer_due(&self) -> Option<Time> {
        (!self.untyped.is_empty()).then(|| self.mcp.machine.units.spo.free_at())
    }

    /// When the MCP next has something to attend to, or a sleeping job wakes.
    pub fn next_event(&self) -> Option<Time> {
        let sleepers = self
            .mix
            .iter()
            .map(|slot| slot.job.asleep_until)
            .filter(|&time| time > self.now());
        let typed = self.typing.front().map(|line| line.0);
        sleepers
            .chain(typed)
            .chain(self.answer_due())
            .chain(self.card_due())
            .chain(self.datacom_due())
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
        } else if is_due(self.answer_due()) {
            self.type_next_answer();
        } else if let Some((text, user)) = self.mcp.zipped.pop_front() {
            let mut zip = ControlCards::new(Source::Zip).for_user(user);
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
        } else if self.attend_datacom() {
        } else if std::mem::take(&mut self.mcp.changed) {
            self.mix
                .iter_mut()
                .for_each(|slot| slot.job.waiting = false);
            if self.is_up() {
                self.tend_pseudo_readers();
            }
        } else if std::mem::take(&mut self.must_select) {
            self.select(false);
        } else if self.operator_will_return && self.requests_are_settled() {
            let line = self.answer_a_request();
            self.operator_will_return = line.map(|line| self.type_in(&line)).is_some();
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
        let lines = self.relay(lines);
        self.mcp.journal.log(lines);
    }

    fn printed_pages(&self) -> usize {
        self.mcp.machine.units.printers[0].pages()
    }
}

impl System for Dcmcp {
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        loop {
            if self.mcp.machine.units.spo.has_lines() {
                self.log_console();
                return Pause::Console;
            } else if self.progress().has_reached(bound) {
                return Pause::Bound;
            } else if let Some(running) = self.running {
                if poises && self.is_poised(running) {
                    return Pause::Bound;
                }
                self.run_program(running, bound);
            } else if self.attend() || self.dispatch() {
            } else if let Some(time) = self.next_event() {
                self.wait_until(time.min(bound.time));
            } else if !self.unblock() {
                match self.units_settle() {
                    Some(time) => self.wait_until(time.min(bound.time)),
                    None if self.prompt_station() => {}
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
        let is_attended = self.typing.is_empty() && !(self.mcp.changed && self.is_up());
        let line = is_attended.then(|| self.routine_work()).flatten();
        let has_typed = line.map(|line| self.type_in(&line)).is_some();
        self.operator_will_return = !self.requests_are_settled();
        has_typed
    }

    fn waiting_for(&self) -> Vec<String> {
        self.wants()
    }

    fn wind_down(&mut self, max_pages: usize) {
        if let Some(running) = self.running {
            self.store_program(running);
        }
        while self.type_next_answer() {}
        for slot in &mut self.mix {
            slot.abandon(&mut self.mcp);
            self.mcp.account_for(&mut slot.job, Status::Unfinished);
            self.mcp.write_log(&slot.job.sheet.progress.log_entry);
        }

        for unit in self.mcp.backup_tapes().collect::<Vec<_>>() {
            self.mcp.print_from_tape(unit);
        }
        while self.mcp.spool.has_work() && self.printed_pages() <= max_pages {
            self.mcp.spool.awaits_forms = false;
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

    fn connect(&mut self, teletype: Teletype) -> Result<(), SetupError> {
        self.mcp.datacom.connect(teletype)
    }

    fn teletypes(&self) -> Vec<&Teletype> {
        self.mcp.datacom.teletypes()
    }

    fn teletypes_mut(&mut self) -> Vec<&mut Teletype> {
        self.mcp.datacom.teletypes_mut()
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
