//! The tape rack, and how the built-in operator decides which reel goes on a unit.

use std::ops::RangeInclusive;

use simrun_b500::Unit;
use simrun_peripherals::{Block, Parity, Record, Reel, Tape, TapeDrive};
use simrun_supervisor::JobId;

use crate::library::system_tape::{SYSTEM_UNIT, SystemTape};
use crate::panel;
use crate::site::Site;
use crate::task::Want;

pub const TAPE_UNITS: RangeInclusive<usize> = 1..=6;

// What a reel is for. A program's reel is for the file of that name.
pub const ADD: &str = "ADD";
pub const AUTO_LOAD: &str = "AUTOLOAD";
pub const BACK_UP: &str = "BACKUP";
pub const CARDS: &str = "CARDS";
pub const COBOL: &str = "COBOL";
pub const COLLECTOR: &str = "COLLECTOR";
pub const COPY: &str = "COPY";
pub const DUMP: &str = "DUMP";
pub const LISTING: &str = "LISTING";
pub const MACRO: &str = "MACRO";
pub const SAVE: &str = "SAVE";
pub const SOURCE: &str = "SOURCE";
pub const SYMBOLIC: &str = "SYMBOLIC";
pub const SYSTEM: &str = "SYSTEM";
pub const UPDATE: &str = "UPDATE";
/// A utility that takes whatever it is given.
pub const ANY: &str = "INPUT";

/// These are never offered as somebody's data.
const SYSTEM_ROLES: [&str; 9] = [
    ADD, AUTO_LOAD, BACK_UP, COBOL, DUMP, LISTING, MACRO, SAVE, SYSTEM,
];
const MASTER: &str = "MCPII";
const MOST_REELS: usize = 250;
const MOST_REELS_OF_A_FILE: usize = 10;

/// The sticker on a reel that this run has written.
#[derive(Clone, Debug)]
pub struct Label {
    pub name: String,
    pub role: String,
    unit: usize,
    job: Option<JobId>,
    pub is_unread: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Rack {
    /// The reels that are on no unit.
    pub reels: Vec<Reel>,
    /// The names of the reels that came with the run.
    pub given: Vec<String>,
    /// The reel that the user means for each unit.
    homes: [Option<String>; 6],
    /// The latest last.
    pub labels: Vec<Label>,
    /// The kinds of reel that a function has failed to make.
    pub spoiled: Vec<&'static str>,
    /// The reel that ASOP last read, and how far.
    pub source_position: (String, usize),
}

impl Site {
    pub fn drive(&self, unit: usize) -> &TapeDrive {
        &self.machine.units.tapes[unit - 1]
    }

    pub fn drive_mut(&mut self, unit: usize) -> &mut TapeDrive {
        &mut self.machine.units.tapes[unit - 1]
    }

    pub fn mounted(&self, unit: usize) -> Option<&str> {
        self.drive(unit).reel().map(|reel| reel.name.as_str())
    }

    fn unit_of(&self, name: &str) -> Option<usize> {
        TAPE_UNITS
            .into_iter()
            .find(|&unit| self.mounted(unit) == Some(name))
    }

    pub fn reel(&self, name: &str) -> Option<&Reel> {
        let mut reels = self.machine.units.reels().chain(&self.rack.reels);
        reels.find(|reel| reel.name == name)
    }

    pub fn unload(&mut self, unit: usize) {
        let reel = self.drive_mut(unit).unload();
        self.rack.reels.extend(reel);
    }

    /// A name that no reel has gives a blank one. The user's choice holds for later functions.
    pub fn mount(&mut self, name: &str, unit: usize, is_users_choice: bool) {
        self.unload(unit);
        if let Some(other) = self.unit_of(name) {
            self.unload(other);
        }
        let reel = match self.rack.reels.iter().position(|reel| reel.name == name) {
            Some(index) => self.rack.reels.remove(index),
            None => Reel::scratch(name),
        };
        self.drive_mut(unit).mount(reel);
        if is_users_choice {
            self.rack.homes[unit - 1] = Some(name.to_owned());
        }
    }

    /// Takes off what earlier work left, so that a serial program finds only the user's reels.
    pub fn unload_leftovers(&mut self) {
        for unit in TAPE_UNITS {
            let is_home = self.mounted(unit) == self.rack.homes[unit - 1].as_deref();
            if !is_home && !self.is_system_unit(unit) {
                self.unload(unit);
            }
        }
    }

    pub fn label(&mut self, unit: usize, role: &str, job: Option<JobId>) {
        let Some(name) = self.mounted(unit).map(str::to_owned) else {
            return;
        };
        self.rack.labels.retain(|label| label.name != name);
        self.rack.spoiled.retain(|spoiled| *spoiled != role);
        let role = role.to_owned();
        self.rack.labels.push(Label {
            name,
            role,
            unit,
            job,
            is_unread: true,
        });
    }

    pub fn mark_read(&mut self, unit: usize) {
        let name = self.mounted(unit).map(str::to_owned);
        let labels = self.rack.labels.iter_mut();
        for label in labels.filter(|label| Some(&label.name) == name.as_ref()) {
            label.is_unread = false;
        }
    }

    /// The first reel of a kind that has been written and not read.
    pub fn unread(&self, role: &str) -> Option<&str> {
        let mut labels = self.rack.labels.iter();
        let label = labels.find(|label| label.role == role && label.is_unread)?;
        Some(&label.name)
    }

    /// Whether a reel of this kind is at hand that this run has not already read.
    pub fn has_unread(&self, unit: usize, role: &str) -> bool {
        self.choose_input(unit, role, None).is_some_and(|name| {
            let mut labels = self.rack.labels.iter();
            labels.all(|label| label.name != name || label.is_unread)
        })
    }

    pub fn is_spoiled(&self, role: &str) -> bool {
        self.rack.spoiled.contains(&role) && self.unread(role).is_none()
    }

    /// Puts the master on its unit if the user has brought no system tape.
    pub fn provide_system_tape(&mut self) {
        if self.choose_input(SYSTEM_UNIT, SYSTEM, None).is_some() || self.reel(MASTER).is_some() {
            return;
        }
        let records = SystemTape::master().records();
        let blocks = records
            .iter()
            .map(|record| Block::Record(Record::new(record, Parity::Odd)));
        let tape = Tape::new(blocks.chain([Block::Mark]).collect());
        self.rack.reels.push(Reel {
            name: MASTER.to_owned(),
            tape,
            ring: false,
        });
        let (name, role) = (MASTER.to_owned(), SYSTEM.to_owned());
        let label = Label {
            name,
            role,
            unit: SYSTEM_UNIT,
            job: None,
            is_unread: false,
        };
        self.rack.labels.push(label);
    }

    /// Whether a reel is not in use on another unit.
    fn can_move(&self, name: &str, to: usize) -> bool {
        self.unit_of(name)
            .is_none_or(|unit| unit == to || !self.is_tape_in_use(unit))
    }

    /// The reel of that role or name; else the unit's own; else the likeliest data.
    pub fn choose_input(&self, unit: usize, role: &str, job: Option<JobId>) -> Option<String> {
        let latest = || self.rack.labels.iter().rev();
        let name = |label: &Label| label.name.clone();
        let mut candidates = Vec::new();
        candidates.extend(
            self.unread(role)
                .filter(|_| role == BACK_UP)
                .map(str::to_owned),
        );
        candidates.extend(latest().filter(|label| label.role == role).map(name));
        candidates.push(role.to_owned());
        let is_own = |label: &&Label| job.is_some() && label.job == job && label.unit == unit;
        candidates.extend(latest().filter(is_own).map(name));
        candidates.extend(self.rack.homes[unit - 1].clone());
        if ![ADD, MACRO, SYSTEM].contains(&role) {
            let is_data = |label: &&Label| match role {
                ANY => label.name != MASTER && label.role != SAVE,
                _ => !SYSTEM_ROLES.contains(&label.role.as_str()),
            };
            let was_here = |label: &&Label| role != ANY && label.unit == unit;
            candidates.extend(latest().filter(is_data).filter(was_here).map(name));
            candidates.extend(latest().filter(is_data).map(name));
            let is_spare = |name: &&String| {
                Unit::parse(name).is_none()
                    && (role == ANY || !SYSTEM_ROLES.contains(&name.as_str()))
            };
            candidates.extend(self.rack.given.iter().filter(is_spare).cloned());
        }
        let has_data = |name: &str| {
            self.reel(name)
                .is_some_and(|reel| !reel.tape.blocks().is_empty())
        };
        candidates
            .into_iter()
            .find(|name| has_data(name) && self.can_move(name, unit))
    }

    /// The reel that this job has for the role; else the user's; else a new scratch reel.
    pub fn choose_output(&self, unit: usize, role: &str, job: JobId) -> Option<String> {
        let labels = &self.rack.labels;
        let is_own = |label: &&Label| {
            let goes_on = role == SAVE || role == AUTO_LOAD && label.is_unread;
            label.role == role && role != BACK_UP && (label.job == Some(job) || goes_on)
        };
        let own = labels.iter().rfind(is_own).map(|label| label.name.clone());
        let named = self.rack.given.iter().find(|name| *name == role).cloned();
        let is_needed = |name: &String| {
            let is_system = |role: &str| SYSTEM_ROLES.contains(&role);
            let holds_other = |label: &Label| match label.role.as_str() {
                BACK_UP => label.is_unread,
                other => is_system(role) && other != role,
            };
            labels
                .iter()
                .any(|label| label.name == *name && holds_other(label))
        };
        let users = [named, self.rack.homes[unit - 1].clone()];
        let users = users.into_iter().flatten().filter(|name| !is_needed(name));
        let has_ring = |name: &str| self.reel(name).is_some_and(|reel| reel.ring);
        let mut candidates = own.into_iter().chain(users);
        let found = candidates.find(|name| has_ring(name) && self.can_move(name, unit));
        found.or_else(|| self.scratch_name(role))
    }

    /// A reel to follow a full one. A program that fills this many is writing in a loop.
    pub fn next_reel(&self, role: &str) -> Option<String> {
        let labels = self.rack.labels.iter();
        let used = labels.filter(|label| label.role == role).count();
        self.scratch_name(role)
            .filter(|_| used < MOST_REELS_OF_A_FILE)
    }

    fn scratch_name(&self, role: &str) -> Option<String> {
        let stem: String = role.chars().filter(char::is_ascii_alphanumeric).collect();
        let stem = if stem.is_empty() {
            "TAPE".to_owned()
        } else {
            stem
        };
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let mut names = [stem.clone()].into_iter().chain(numbered);
        names
            .find(|name| self.reel(name).is_none())
            .filter(|_| self.rack.reels.len() < MOST_REELS)
    }
}

/// What the operator is to do about a unit that lacks its reel.
pub fn want_reel(unit: usize, role: &str, chosen: Option<String>, is_output: bool) -> Want {
    let (purpose, flag) = match is_output {
        true => ("write", "--write-tape"),
        false => ("read", "--tape"),
    };
    Want {
        routine: chosen.map(|name| panel::mount_line(&name, unit)),
        need: format!(
            "wants a reel to {purpose} on unit {unit}; \
             {flag} {role}=FILE or {flag} MT{unit}=FILE gives it"
        ),
    }
}
