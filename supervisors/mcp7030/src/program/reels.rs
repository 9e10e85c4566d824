//! A program's tape unit: its reels in turn, their dispositions and the reel history.

use std::collections::VecDeque;

use crate::cards::iod::{Disposition, Iod, ReelRequest};
use crate::glossary::message;
use crate::site::Site;
use crate::tapes::Wanted;
use crate::tapes::label::{Density, Label};
use crate::units::{Owner, Place};

#[derive(Clone, Debug, Default)]
pub struct Counts {
    pub unit_checks: u32,
    pub data_errors: u32,
    pub reads: u32,
    pub writes: u32,
    pub controls: u32,
}

/// One reel's time on the unit.
#[derive(Clone, Debug)]
pub struct Volume {
    pub request: ReelRequest,
    /// Known from its first use.
    pub name: Option<String>,
    pub label: Option<Label>,
    /// Whether it should have a label, which a tape given in place of a scratch need not.
    pub is_labelled: bool,
    /// A scratch tape on which nothing has been written yet.
    pub is_empty: bool,
    /// Set by the first operation after the load point.
    pub density: Option<Density>,
    pub counts: Counts,
    fate: &'static str,
}

impl Volume {
    fn new(request: ReelRequest) -> Self {
        Self {
            name: None,
            label: None,
            is_labelled: request.is_labelled,
            is_empty: request.name.is_none(),
            density: None,
            counts: Counts::default(),
            fate: "NOT SAVED",
            request,
        }
    }

    fn history(&self) -> String {
        let name = self.name.as_ref().or(self.request.name.as_ref());
        let Counts {
            unit_checks,
            data_errors,
            reads,
            writes,
            controls,
        } = self.counts;
        message!(
            REEL_HISTORY,
            self.request.descriptor(),
            name.map_or("*****", String::as_str),
            unit_checks,
            data_errors,
            reads,
            writes,
            controls,
            self.fate
        )
    }
}

#[derive(Clone, Debug)]
pub struct TapeUnit {
    pub place: Place,
    pub volume: Volume,
    /// The reference number and disposition of the IOD used last.
    pub last_iod: u32,
    pub disposition: Disposition,
    /// The names of its IODs, under which a user may give a reel.
    names: Vec<String>,
    job: String,
    earlier: Vec<Volume>,
    later: VecDeque<ReelRequest>,
    is_given_back: bool,
}

impl TapeUnit {
    pub fn new(iods: &[&Iod], job: &str) -> Self {
        let mut later: VecDeque<_> = iods.iter().flat_map(|iod| iod.reels.clone()).collect();
        Self {
            place: Place::default(),
            volume: Volume::new(later.pop_front().unwrap_or(ReelRequest::SCRATCH)),
            last_iod: iods[0].number,
            disposition: iods[0].disposition,
            names: iods.iter().map(|iod| iod.name.clone()).collect(),
            job: job.to_owned(),
            earlier: Vec::new(),
            later,
            is_given_back: false,
        }
    }

    pub fn reels_named(&self) -> usize {
        1 + self.later.len()
    }

    pub fn has_next_reel(&self) -> bool {
        !self.later.is_empty()
    }

    /// Only a unit's first reel may be one that the user has named for the IOD or the unit.
    pub fn aliases(&self, place: Place) -> Vec<String> {
        let names = self.names.iter().cloned().chain([place.reel_name()]);
        names.filter(|_| self.earlier.is_empty()).collect()
    }

    fn wanted(&self, place: Place) -> Wanted {
        let (request, job) = (self.volume.request.clone(), self.job.clone());
        Wanted::new(request, self.aliases(place), Some(job))
    }

    /// Whether a reel that an earlier job has left on a unit will serve as it is.
    fn is_served_at(&self, site: &Site, place: Place) -> bool {
        let (request, wanted) = (&self.volume.request, self.wanted(place));
        site.mounted(place).is_some_and(|reel| match &request.name {
            Some(name) => reel.name == *name && (reel.ring || request.is_protected),
            None if wanted.aliases.contains(&reel.name) => true,
            None => !site.library.is_kept(&reel.name) && site.library.stand_in(&wanted).is_none(),
        })
    }

    /// Lowest for a unit that holds the very reel, highest for one that holds another's.
    pub fn unsuitability(&self, site: &Site, place: Place) -> u8 {
        let mounted = site.mounted(place);
        match mounted.is_some_and(|reel| site.library.is_kept(&reel.name)) {
            true if self.is_served_at(site, place) => 0,
            true => 3,
            false if site.library.has(&place.reel_name()) => 1,
            false => 2,
        }
    }

    pub fn ask_for_first_reel(&mut self, site: &mut Site) {
        let (place, wanted) = (self.place, self.wanted(self.place));
        let reel = wanted.reel_name();
        if self.is_served_at(site, place) {
            return site.say(message!(PP_REQS, place, reel));
        }
        site.say(message!(REEL_ON, reel, place, wanted.protection()));
        site.ask_for(place, wanted);
    }

    /// `$UNLD`. A reel that is not the last is saved unless its IOD says never.
    pub fn change_reel(&mut self, site: &mut Site) {
        let is_saved = !matches!(self.disposition, Disposition::Never);
        let is_saved = is_saved && self.volume.name.is_some();
        if let Some(reel) = site.unload(self.place) {
            site.shelve(reel, is_saved);
        }
        let next = Volume::new(self.later.pop_front().unwrap_or(ReelRequest::SCRATCH));
        let mut done = std::mem::replace(&mut self.volume, next);
        done.fate = if is_saved { "SAVED" } else { done.fate };
        self.earlier.push(done);
        site.ask_for_next(self.place, self.wanted(self.place), is_saved);
    }

    /// Carries out the disposition, at the end of the job or at `$FREE`.
    pub fn give_back(&mut self, site: &mut Site, job: &str, is_complete: bool) {
        if std::mem::replace(&mut self.is_given_back, true) {
            return;
        }
        site.withdraw_request(self.place);
        site.units.give(self.place, Owner::Nobody);
        let Some(reel) = site.mounted(self.place) else {
            return;
        };
        let (name, has_ring) = (reel.name.clone(), reel.ring);
        let is_unused_scratch = self.volume.name.is_none() && self.volume.request.name.is_none();
        let is_saved = match self.disposition {
            _ if is_unused_scratch => false,
            Disposition::Never => false,
            Disposition::IfComplete => is_complete,
            Disposition::IfIncomplete => !is_complete,
            Disposition::Always | Disposition::Pass => true,
        };
        let is_passed =
            self.disposition == Disposition::Pass || site.input.overlap.will_want(&name);
        if is_saved {
            self.volume.fate = if is_passed { "PASSED" } else { "SAVED" };
            site.library.keep(&name);
        }
        if !is_passed && (is_saved || !has_ring) {
            site.dismount(self.place, job, is_saved);
        } else {
            site.rewind(self.place);
        }
    }

    pub fn history(&self) -> Vec<String> {
        let heading = message!(LAST_IOD_NO_8, self.place, self.last_iod);
        let used = self
            .earlier
            .iter()
            .chain([&self.volume])
            .map(Volume::history);
        let unused = self
            .later
            .iter()
            .map(|request| Volume::new(request.clone()).history());
        [heading].into_iter().chain(used).chain(unused).collect()
    }
}
