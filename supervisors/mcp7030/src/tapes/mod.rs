//! Reels off the machine: the shelf, the scratch pool, and what MCP has asked to have mounted.

pub mod label;

use std::collections::{BTreeMap, BTreeSet};

use simrun_peripherals::{Reel, Time};

use crate::cards::iod::ReelRequest;
use crate::glossary::message;
use crate::site::Site;
use crate::units::{Device, Place};
use label::Label;

/// The reels on which a user may give or keep the system's own tapes.
pub const INPUT_REEL: &str = "SYSIN";
pub const OUTPUT_REEL: &str = "SYSOUT";
pub const MCP_NAME: &str = "**MCP**";
/// The operator gives out no new reel once this many have been saved.
const MOST_SAVED: usize = 50;

/// A mounting request.
#[derive(Clone, Debug)]
pub struct Wanted {
    pub reel: ReelRequest,
    /// Names under which the user may have given a reel that no card names.
    pub aliases: Vec<String>,
    /// `None` for MCP itself.
    pub job: Option<String>,
    /// The reel with which the operator is on the way.
    pub answer: Option<String>,
    pub is_repeated: bool,
}

impl Wanted {
    pub fn new(reel: ReelRequest, aliases: Vec<String>, job: Option<String>) -> Self {
        Self {
            reel,
            aliases,
            job,
            answer: None,
            is_repeated: false,
        }
    }

    pub fn reel_name(&self) -> &str {
        self.reel.name.as_deref().unwrap_or("SCRATCH")
    }

    pub fn job_name(&self) -> &str {
        self.job.as_deref().unwrap_or(MCP_NAME)
    }

    pub fn protection(&self) -> &'static str {
        if self.reel.is_protected {
            "PROTECT"
        } else {
            ""
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Library {
    pub shelf: Vec<Reel>,
    /// The reels that outlast the run, and whether each may be written. All others are scratch.
    kept: BTreeMap<String, bool>,
    given: usize,
    /// Given with a ring, named by no card, and not yet mounted.
    spare: Vec<String>,
    pub wanted: BTreeMap<Place, Wanted>,
    scratch_reels: u32,
}

impl Library {
    /// `named` holds the names that the deck's IOD and REEL cards use.
    pub fn new(reels: Vec<Reel>, named: &BTreeSet<String>) -> Self {
        let is_spare = |reel: &&Reel| {
            let name = reel.name.as_str();
            let is_spoken_for = named.contains(name) || [INPUT_REEL, OUTPUT_REEL].contains(&name);
            reel.ring && !is_spoken_for && Place::of_reel_name(name).is_none()
        };
        let spare = reels.iter().filter(is_spare).map(|reel| reel.name.clone());
        Self {
            kept: (reels.iter().map(|reel| (reel.name.clone(), reel.ring))).collect(),
            given: reels.len(),
            spare: spare.collect(),
            shelf: reels,
            ..Self::default()
        }
    }

    pub fn is_kept(&self, name: &str) -> bool {
        self.kept.contains_key(name)
    }

    pub fn keep(&mut self, name: &str) {
        self.kept.entry(name.to_owned()).or_insert(true);
    }

    pub fn has(&self, name: &str) -> bool {
        self.shelf.iter().any(|reel| reel.name == name)
    }

    pub fn take(&mut self, name: &str) -> Option<Reel> {
        let index = self.shelf.iter().position(|reel| reel.name == name)?;
        self.spare.retain(|spare| spare != name);
        Some(self.shelf.remove(index))
    }

    /// A reel that is not kept goes back to the pool, and what is on it is forgotten.
    pub fn put_away(&mut self, reel: Reel) {
        self.shelf.extend(self.as_kept(reel));
    }

    /// The reel with the ring that it came with, if it is kept.
    pub fn as_kept(&self, reel: Reel) -> Option<Reel> {
        let ring = *self.kept.get(&reel.name)?;
        Some(Reel { ring, ..reel })
    }

    /// A reel of the user's that should serve in place of a scratch tape.
    pub fn stand_in(&self, wanted: &Wanted) -> Option<String> {
        let spare = self.spare.iter().filter(|_| wanted.job.is_some());
        let mut names = wanted.aliases.iter().chain(spare);
        names
            .find(|name| self.has(name) && !self.is_promised(name))
            .cloned()
    }

    fn is_promised(&self, name: &str) -> bool {
        let mut answers = self.wanted.values().flat_map(|wanted| &wanted.answer);
        answers.any(|answer| answer == name)
    }

    /// The name of the reel that the built-in operator would mount, if there is one.
    pub fn choose(&mut self, wanted: &Wanted) -> Option<String> {
        let has_new_reels = self.kept.len() < self.given + MOST_SAVED;
        if let Some(name) = &wanted.reel.name {
            let may_be_new = has_new_reels && !wanted.reel.is_protected && !self.is_kept(name);
            let is_there = (self.has(name) || may_be_new) && !self.is_promised(name);
            return is_there.then(|| name.clone());
        }
        let has_scratch = has_new_reels || wanted.job.is_none();
        (self.stand_in(wanted)).or_else(|| has_scratch.then(|| self.scratch_name()))
    }

    fn scratch_name(&mut self) -> String {
        loop {
            self.scratch_reels += 1;
            let name = format!("S{:04}", self.scratch_reels % 10_000);
            if !self.is_kept(&name) {
                return name;
            }
        }
    }
}

impl Site {
    pub fn mounted(&self, place: Place) -> Option<&Reel> {
        self.tape(place)?.reel()
    }

    /// Where a reel is, if it is on a unit.
    pub fn place_of(&self, name: &str) -> Option<Place> {
        let holds = |&place: &Place| self.mounted(place).is_some_and(|reel| reel.name == name);
        self.units.all().map(|unit| unit.place).find(holds)
    }

    /// The operator puts a reel on a unit that MCP has asked for; one not on the shelf is new.
    pub fn mount(&mut self, name: &str, place: Place) -> Result<(), String> {
        if self.place_of(name).is_some() {
            return Err(message!(REEL_ELSEWHERE, name));
        }
        let wanted = self.library.wanted.remove(&place);
        let wanted = wanted.ok_or_else(|| message!(NO_REEL_WANTED, place))?;
        let reel = self.library.take(name).unwrap_or(Reel::scratch(name));
        if wanted.reel.name.is_some() && wanted.job.is_some() {
            self.library.keep(name);
        }
        let is_scratch = wanted.reel.name.is_none() && !wanted.aliases.contains(&reel.name);
        let is_unlabelled = match wanted.job.is_none() || is_scratch {
            true => !Label::is_on(&reel.tape),
            false => reel.tape.blocks().is_empty(),
        };
        let mut reel = match wanted.reel.is_labelled && is_unlabelled && reel.ring {
            true => self.labelled(reel),
            false => reel,
        };
        reel.ring &= !wanted.reel.is_protected;
        self.drive(place).mount(reel);
        Ok(())
    }

    /// Labelling is done off the machine, on a drive of the 1401.
    fn labelled(&self, reel: Reel) -> Reel {
        let (mut drive, label) = (crate::output::offline::tape_drive(), Label::new(&reel.name));
        drive.mount(reel.clone());
        label.write(&mut drive, Time::ZERO);
        drive.unload().unwrap_or(reel)
    }

    /// Rewinds the reel and takes it off the unit.
    pub fn unload(&mut self, place: Place) -> Option<Reel> {
        self.rewind(place);
        self.drive(place).unload()
    }

    /// Unloads a reel that nobody has asked to replace, and tells the operator.
    pub fn dismount(&mut self, place: Place, job: &str, is_saved: bool) {
        let Some(reel) = self.unload(place) else {
            return;
        };
        self.say(message!(OPTR_UNLD_JOB, place, job, save(is_saved)));
        self.shelve(reel, is_saved);
    }

    pub fn shelve(&mut self, reel: Reel, is_saved: bool) {
        if is_saved {
            self.library.keep(&reel.name);
        }
        self.library.put_away(reel);
    }

    /// Asks for the next reel on a unit that has just been unloaded.
    pub fn ask_for_next(&mut self, place: Place, wanted: Wanted, is_saved: bool) {
        let (reel, job) = (wanted.reel_name(), wanted.job_name());
        let remarks = format!("{} {}", save(is_saved), wanted.protection());
        let remarks = remarks.trim();
        self.say(message!(OPTR_RPL_RL_JOB, place, reel, job, remarks));
        self.ask_for(place, wanted);
    }

    pub fn ask_to_load(&mut self, place: Place, wanted: Wanted) {
        let (reel, job, protection) = (wanted.reel_name(), wanted.job_name(), wanted.protection());
        self.say(message!(OPTR_LOAD_REEL_JOB, place, reel, job, protection));
        self.ask_for(place, wanted);
    }

    /// Enters a request, first clearing the unit and any idle unit that has the reel.
    pub fn ask_for(&mut self, place: Place, wanted: Wanted) {
        let elsewhere = wanted
            .reel
            .name
            .as_ref()
            .and_then(|name| self.place_of(name));
        let idle = elsewhere.filter(|place| self.units.free(Device::Tape).contains(place));
        for place in idle.into_iter().chain([place]) {
            self.dismount(place, MCP_NAME, false);
        }
        self.library.wanted.insert(place, wanted);
    }
}

fn save(is_saved: bool) -> &'static str {
    if is_saved { "SAVE" } else { "" }
}
