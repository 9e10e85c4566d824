//! The schedule: the jobs that wait to enter the mix, and which of them must wait for which.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use simrun_supervisor::JobId;

use crate::compile;
use crate::library::Maintenance;
use crate::name::FileId;
use crate::sheet::{Destination, Order, Parameter, Sheet};

/// The core of LIBMAIN/DISK and of LDCNTRL/DISK, which is mostly buffers.
const UTILITY_ESTIMATE: u64 = 2_000;

/// The words of core that a job is reckoned to need.
pub fn core_estimate(sheet: &Sheet) -> u64 {
    let stack = sheet.settings.get(Parameter::Stack).unwrap_or(0);
    sheet
        .settings
        .get(Parameter::Core)
        .unwrap_or(match &sheet.order {
            Order::Compile(..) => compile::CORE_ESTIMATE,
            Order::Run(executable) => executable.code.core_estimate as u64 + stack,
            Order::Library(Maintenance::Tape(_)) | Order::LoadDecks => UTILITY_ESTIMATE,
            Order::Execute | Order::Library(_) => 0,
        })
}

/// Jobs that some later jobs must not overtake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    All,
    Maintenance,
    Compiling(FileId),
    Executing(FileId),
}

impl Group {
    /// The groups that a job belongs to.
    fn of(sheet: &Sheet) -> impl Iterator<Item = Self> + use<> {
        let own = match sheet.order {
            Order::Library(_) => Some(Self::Maintenance),
            Order::Compile(_, Destination::Library, _) => Some(Self::Compiling(sheet.program)),
            Order::Execute => Some(Self::Executing(sheet.program)),
            _ => None,
        };
        own.into_iter().chain([Self::All])
    }

    /// The group whose earlier jobs must have ended before one of this group starts. Library
    /// maintenance keeps its place among all jobs, and an EXECUTE among the compilations of its
    /// program.
    fn follows(self) -> Self {
        match self {
            Self::All => Self::Maintenance,
            Self::Maintenance => Self::All,
            Self::Compiling(program) => Self::Executing(program),
            Self::Executing(program) => Self::Compiling(program),
        }
    }
}

/// The priority, and then the order of arrival.
type Rank = (u64, JobId);

fn rank(sheet: &Sheet) -> Rank {
    (sheet.settings.priority(), sheet.job)
}

/// The core that must be uncommitted for a job to start; `None` once the operator has forced it.
fn need(sheet: &Sheet) -> Option<u64> {
    (!sheet.progress.is_forced).then(|| core_estimate(sheet))
}

/// The sheets, with indexes that spare selection a search through all of them.
#[derive(Clone, Debug, Default)]
pub struct Schedule {
    /// In order of rank.
    sheets: VecDeque<Sheet>,
    groups: BTreeMap<Group, BTreeSet<JobId>>,
    needs: BTreeSet<(Option<u64>, JobId)>,
    unannounced: BTreeSet<Rank>,
}

impl Schedule {
    pub fn iter(&self) -> impl Iterator<Item = &Sheet> {
        self.sheets.iter()
    }

    pub fn get(&self, index: usize) -> Option<&Sheet> {
        self.sheets.get(index)
    }

    fn index_of(&self, wanted: Rank) -> usize {
        self.sheets.partition_point(|sheet| rank(sheet) < wanted)
    }

    /// Gives the job's schedule index.
    pub fn insert(&mut self, sheet: Sheet) -> usize {
        for group in Group::of(&sheet) {
            self.groups.entry(group).or_default().insert(sheet.job);
        }
        self.needs.insert((need(&sheet), sheet.job));
        if !sheet.progress.is_announced {
            self.unannounced.insert(rank(&sheet));
        }
        let index = self.index_of(rank(&sheet));
        self.sheets.insert(index, sheet);
        index
    }

    pub fn remove(&mut self, index: usize) -> Option<Sheet> {
        let sheet = self.sheets.remove(index)?;
        for group in Group::of(&sheet) {
            self.groups.entry(group).or_default().remove(&sheet.job);
        }
        self.needs.remove(&(need(&sheet), sheet.job));
        self.unannounced.remove(&rank(&sheet));
        Some(sheet)
    }

    pub fn remove_all(&mut self, is_unwanted: impl Fn(&Sheet) -> bool) -> Vec<Sheet> {
        let ranks = Vec::from_iter(self.iter().filter(|sheet| is_unwanted(sheet)).map(rank));
        ranks
            .into_iter()
            .filter_map(|rank| self.remove(self.index_of(rank)))
            .collect()
    }

    /// The index of a job that has not been announced, which it now has.
    pub fn next_to_announce(&mut self) -> Option<usize> {
        let rank = self.unannounced.pop_first()?;
        let index = self.index_of(rank);
        self.sheets[index].progress.is_announced = true;
        Some(index)
    }

    /// Whether a job arrived after some job of a group, in the schedule or among `active`.
    fn is_behind(&self, job: JobId, group: Group, active: &[&Sheet]) -> bool {
        let first = self.groups.get(&group).and_then(BTreeSet::first);
        let is_ahead = |other: &&Sheet| other.job < job && Group::of(other).any(|own| own == group);
        first.is_some_and(|&first| first < job) || active.iter().any(is_ahead)
    }

    /// The index of the first job whose need `fits`, and that has no earlier job to wait for.
    pub fn first_ready(&self, active: &[&Sheet], fits: impl Fn(u64) -> bool) -> Option<usize> {
        let &(least_need, _) = self.needs.first()?;
        if !least_need.is_none_or(&fits) {
            return None;
        }
        let mut index = 0;
        loop {
            let sheet = self.get(index)?;
            let awaits = |group: Group| self.is_behind(sheet.job, group.follows(), active);
            if awaits(Group::All) {
                // So do all later jobs of its priority.
                let priority = sheet.settings.priority();
                index = self
                    .sheets
                    .partition_point(|other| other.settings.priority() <= priority);
            } else if need(sheet).is_none_or(&fits) && !Group::of(sheet).any(awaits) {
                return Some(index);
            } else {
                index += 1;
            }
        }
    }
}
