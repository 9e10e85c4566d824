//! The built-in operator, who does the routine work.

mod advice;

use simrun_b5500::io::Unit;
use simrun_peripherals::Reel;

use crate::cards::{CONTROL_DECK, LOADER};
use crate::files::{BACKUP_TAPE, TapeStatus, holds, labels};
use crate::job::{Job, Want};
use crate::name::{Label, Name};
use crate::system::Dcmcp;

/// The operator has only so many scratch reels for one file, so that a loop cannot write without end.
const MOST_SCRATCH_REELS: u32 = 4;

/// Whether the user has named a reel for this file, by any of the file's names. A later reel is
/// `NAME-2` and so on, or else one of the plain name that no job has had.
fn is_named_for(reel: &Reel, was_used: bool, label: &Label, internal_name: &str) -> bool {
    let id = label.id;
    let is_files = |name: &str| {
        [internal_name, &id.to_string()].contains(&name)
            || [id.prefix, id.name].contains(&Name::new(name))
    };
    let numbered = reel
        .name
        .rsplit_once('-')
        .filter(|&(name, _)| is_files(name));
    match numbered.and_then(|(_, number)| number.parse::<u32>().ok()) {
        Some(number) => number == label.reel.max(1),
        None => is_files(&reel.name) && (label.reel <= 1 || !was_used),
    }
}

fn unit_named(reel: &Reel) -> Option<u8> {
    match Unit::from_mnemonic(&reel.name)? {
        Unit::Tape(unit) => Some(unit),
        _ => None,
    }
}

impl Dcmcp {
    /// Moves whatever reel must be moved, and gives the line to type next.
    pub fn routine_work(&mut self) -> Option<String> {
        let calendar = self.mcp.calendar;
        if self.needs_date {
            return Some(format!("DT {}", calendar.short_date()));
        }
        if let Some(line) = self.mount_at_start() {
            return Some(line);
        }
        if self.needs_time {
            return Some("TR 0900".into());
        }
        if self.mcp.spool.awaits_forms {
            return Some(format!("0 FM {}", Unit::LPA));
        }
        let answer = self.answer_a_request();
        if answer.is_some() || !self.is_idle() {
            return answer;
        }
        self.start_spooling().or_else(|| self.break_deadlock())
    }

    pub fn answer_a_request(&mut self) -> Option<String> {
        let waiting = self
            .mix
            .iter()
            .filter_map(|slot| Some((slot.job.mix, slot.job.waits_for()?.clone())));
        let waiting: Vec<_> = waiting.collect();
        waiting
            .iter()
            .find_map(|(mix, want)| self.answer(*mix, want))
    }

    /// Whether every job that was waiting has had its chance at the latest change.
    pub fn requests_are_settled(&self) -> bool {
        let is_retrying = |job: &Job| job.want.is_some() && !job.is_suspended();
        self.typing.is_empty()
            && !self.mcp.changed
            && !self.mix.iter().any(|slot| is_retrying(&slot.job))
    }

    /// Has control decks loaded and read, and backup tapes printed.
    fn start_spooling(&mut self) -> Option<String> {
        let mut sheets = self
            .schedule
            .iter()
            .chain(self.mix.iter().map(|slot| &slot.job.sheet));
        let deck = self
            .mcp
            .decks
            .unopened()
            .find(|(_, deck)| deck.label.id == *CONTROL_DECK);
        let deck = deck
            .map(|(id, _)| id)
            .filter(|_| sheets.all(|sheet| sheet.program != *LOADER));
        if deck.is_some() && deck != self.deck_offered {
            self.deck_offered = deck;
            return Some("LD DK".into());
        }
        if self.mcp.pseudo.turned_on.is_none() && self.mcp.waiting_deck().is_some() {
            return Some("RN 1".into());
        }
        let unit = self.mcp.backup_tapes().next()?;
        Some(format!("PB {}", Unit::Tape(unit)))
    }

    /// With every job suspended, the printer's holder will not let go and no core will come free.
    fn break_deadlock(&self) -> Option<String> {
        let jobs = || self.mix.iter().map(|slot| &slot.job);
        if let Some(job) = jobs().find(|job| job.fault.is_some()) {
            return Some(format!("{} DS", job.mix));
        }
        if let Some(job) = jobs().find(|job| matches!(job.waits_for(), Some(Want::Printer(..)))) {
            return Some(format!("{} OU DK", job.mix));
        }
        let starved = jobs().filter(|job| job.waits_for() == Some(&Want::Memory));
        let greediest = starved.max_by_key(|job| self.mcp.storage.words_held(job.mix))?;
        Some(format!("{} DS", greediest.mix))
    }

    /// Reels named for a unit go on it. Others wait on the shelf until a job asks for them.
    fn mount_at_start(&mut self) -> Option<String> {
        let mut shelf = self.mcp.tapes.shelf.iter().enumerate();
        let (place, unit) = shelf.find_map(|(place, (reel, _))| {
            Some((place, unit_named(reel)?)).filter(|&(_, unit)| self.mcp.reel(unit).is_none())
        })?;
        let (reel, was_used) = self.mcp.tapes.shelf.remove(place);
        self.mcp.mount(unit, reel, was_used);
        Some(format!("RY {}", Unit::Tape(unit)))
    }

    fn answer(&mut self, mix: usize, want: &Want) -> Option<String> {
        match want {
            Want::Proceed => Some(format!("{mix} OK")),
            Want::Forms(_) => Some(format!("{mix} FM {}", Unit::LPA)),
            Want::Duplicate(id)
                if self
                    .mcp
                    .directory
                    .get(*id)
                    .is_some_and(|entry| entry.users == 0) =>
            {
                Some(format!("{mix} RM"))
            }
            Want::Input(label, name) | Want::OneOfSeveral(label, name) => {
                self.supply_input(mix, label, name)
            }
            Want::NextReel(label, name) => self
                .supply_input(mix, label, name)
                .or(Some(format!("{mix} FR"))),
            Want::Printer(_, routes) if routes.tape => {
                self.supply_scratch(&Label::new(*BACKUP_TAPE), "")
            }
            Want::ScratchTape(label, name) => self.supply_scratch(label, name),
            _ => None,
        }
    }

    /// The unit of the first idle reel that `suits`, which is also told whether a job has had the
    /// reel. One from the shelf is mounted.
    fn find_reel(&mut self, suits: impl Fn(&Reel, bool) -> bool) -> Option<u8> {
        let mut idle = self
            .mcp
            .mounted()
            .filter(|(_, state, _)| matches!(state.status, TapeStatus::Free | TapeStatus::Locked))
            .filter(|&(unit, ..)| !self.mcp.is_saved_tape(unit));
        let found = idle
            .find(|(_, state, reel)| suits(reel, state.was_used))
            .map(|(unit, ..)| unit);
        drop(idle);
        found.or_else(|| {
            let place = self
                .mcp
                .tapes
                .shelf
                .iter()
                .position(|(reel, was_used)| suits(reel, *was_used))?;
            let unit = self.mcp.spare_tape_unit()?;
            let (reel, was_used) = self.mcp.tapes.shelf.remove(place);
            self.mcp.mount(unit, reel, was_used);
            Some(unit)
        })
    }

    fn supply_input(&mut self, mix: usize, label: &Label, name: &str) -> Option<String> {
        let called = self.mcp.mounted().find(|(_, state, _)| {
            matches!(state.status, TapeStatus::Free | TapeStatus::Locked) && state.is_called(label)
        });
        if let Some((unit, ..)) = called.filter(|&(unit, ..)| !self.mcp.is_saved_tape(unit)) {
            return Some(format!("{mix} UL {}", Unit::Tape(unit)));
        }
        let has_data = |reel: &Reel| !reel.tape.blocks().is_empty();
        let unit = self.find_reel(|reel, _| holds(&reel.tape, label));
        let unit = unit.or_else(|| {
            self.find_reel(|reel, was_used| {
                has_data(reel) && is_named_for(reel, was_used, label, name)
            })
        })?;
        let is_labelled = labels(&self.mcp.reel(unit)?.tape).next().is_some();
        Some(format!(
            "{mix} {} {}",
            if is_labelled { "IL" } else { "UL" },
            Unit::Tape(unit)
        ))
    }

    /// A reel named for the file, else one of the user's that is blank or on its own unit, else a
    /// scratch reel.
    fn supply_scratch(&mut self, label: &Label, name: &str) -> Option<String> {
        let named =
            self.find_reel(|reel, was_used| reel.ring && is_named_for(reel, was_used, label, name));
        let spare =
            |reel: &Reel, was_used: bool| reel.ring && !was_used && unit_named(reel).is_some();
        let unit = named.or_else(|| self.find_reel(spare)).or_else(|| {
            let unit = self
                .mcp
                .spare_tape_unit()
                .filter(|_| label.reel <= MOST_SCRATCH_REELS)?;
            let reel = self.mcp.tapes.new_scratch();
            self.mcp.mount(unit, reel, false);
            Some(unit)
        })?;
        Some(format!("PG {}", Unit::Tape(unit)))
    }
}
