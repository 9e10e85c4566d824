//! The built-in operator, who does the routine work and can say what else is wanted.

use simrun_b5500::io::Unit;
use simrun_peripherals::Reel;

use crate::files::{TapeStatus, holds, labels};
use crate::job::{Job, Want};
use crate::name::{Label, Name};
use crate::system::Dcmcp;

/// Whether the user has named a reel for this file, by any of the file's names.
fn is_named_for(reel: &Reel, label: &Label, internal_name: &str) -> bool {
    let id = label.id;
    [internal_name, &id.to_string()].contains(&reel.name.as_str())
        || [id.prefix, id.name].contains(&Name::new(&reel.name))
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
        let waiting = self
            .mix
            .iter()
            .filter_map(|slot| Some((slot.job.mix, slot.job.waits_for()?.clone())));
        let waiting: Vec<_> = waiting.collect();
        let answer = waiting
            .iter()
            .find_map(|(mix, want)| self.answer(*mix, want));
        answer.or_else(|| self.is_idle().then(|| self.break_deadlock()).flatten())
    }

    /// With every job suspended, the printer's holder will not let go and no core will come free.
    fn break_deadlock(&self) -> Option<String> {
        let jobs = || self.mix.iter().map(|slot| &slot.job);
        if let Some(job) = jobs().find(|job| matches!(job.waits_for(), Some(Want::Printer(_)))) {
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
            Want::Input(label, name) => self.supply_input(mix, label, name),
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
            .filter(|(_, state, _)| matches!(state.status, TapeStatus::Free | TapeStatus::Locked));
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
        let has_data = |reel: &Reel| !reel.tape.blocks().is_empty();
        let unit = self.find_reel(|reel, _| holds(&reel.tape, label));
        let unit = unit.or_else(|| {
            self.find_reel(|reel, _| has_data(reel) && is_named_for(reel, label, name))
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
        let named = self.find_reel(|reel, _| reel.ring && is_named_for(reel, label, name));
        let spare =
            |reel: &Reel, was_used: bool| reel.ring && !was_used && unit_named(reel).is_some();
        let unit = named.or_else(|| self.find_reel(spare)).or_else(|| {
            let (unit, reel) = (self.mcp.spare_tape_unit()?, self.mcp.tapes.new_scratch());
            self.mcp.mount(unit, reel, false);
            Some(unit)
        })?;
        Some(format!("PG {}", Unit::Tape(unit)))
    }

    /// What an idle system still lacks, in the user's terms.
    pub fn wants(&self) -> Vec<String> {
        let jobs = self
            .mix
            .iter()
            .map(|slot| format!("{} {}", slot.job.name(), self.need(&slot.job)));
        let scheduled = self.schedule.iter().map(|sheet| {
            format!(
                "{} is still in the schedule, behind the jobs that wait",
                sheet.program
            )
        });
        let strays = self
            .mcp
            .decks
            .unopened()
            .filter(|(_, deck)| deck.owner.is_none());
        let strays = strays.map(|(_, deck)| format!("no program has opened the deck {}; put it before the ?END of the job that reads it", deck.label.id));
        jobs.chain(scheduled).chain(strays).collect()
    }

    fn need(&self, job: &Job) -> String {
        let mix = job.mix;
        let want = match job.waits_for() {
            None => return format!("has been stopped; --type '{mix} OK' lets it go on"),
            Some(Want::Answer) => {
                return format!("waits for an answer; --type '{mix} AX text' gives it");
            }
            Some(Want::Input(label, name)) => {
                let id = label.id;
                let other = self.mcp.decks.available_to(job.sheet.serial).next();
                match other.map(|(_, deck)| deck.label.id) {
                    Some(other) => format!(
                        "the file {id}, but its deck is called {other}: write ?DATA {id}, or add ?FILE {name} = {other}"
                    ),
                    None => format!(
                        "the file {id}: put its cards behind ?DATA {id}, before ?END, or mount it with --tape {}=FILE",
                        id.name
                    ),
                }
            }
            Some(Want::DiskFile(id)) => format!(
                "the disk file {id}: an earlier job, or a run with the same --disk, must write and LOCK it"
            ),
            Some(Want::Punch(id)) => format!("the punch, for {id}, which another file has"),
            Some(Want::Duplicate(id)) => {
                format!("another file to let go of {id}, which it is to replace")
            }
            Some(Want::DiskSpace) => "room on the disk".into(),
            Some(_) => "a unit that other jobs have".into(),
        };
        format!("waits for {want}; --type '{mix} DS' ends the job")
    }
}
