//! A run is a pure function of what the user did and when. So any moment can be had again from an
//! earlier snapshot, by doing the same things at the same moments.

use simrun_peripherals::Time;
use simrun_supervisor::inspect::{Address, Bits};

use crate::session::{Arrival, Ending, Observer, Session};

/// Instructions from one snapshot to the next, before any are thinned out.
pub const SPACING: u64 = 1_000_000;
const MOST_SNAPSHOTS: usize = 24;

#[derive(Clone, Debug)]
pub enum Act {
    Type(String),
    Manual(bool),
    SetRegister(String, Bits),
    SetWord(Address, Bits),
}

/// How a run came to rest, which says how to bring it to rest there again.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Rest {
    /// It has not run since it was switched on, or since the last act.
    Unmoved,
    Poised,
    /// At the first pause at or after this time.
    Timed(Time),
    Ended(Ending),
}

#[derive(Clone, Debug)]
struct Entry {
    instructions: u64,
    rest: Rest,
    act: Act,
}

/// A run at some moment of its history.
#[derive(Clone)]
pub struct Cursor {
    pub session: Session,
    rest: Rest,
    acts_done: usize,
    /// The count at which it was last poised.
    poised_at: Option<u64>,
}

impl Cursor {
    pub fn new(session: Session) -> Self {
        Self {
            session,
            rest: Rest::Unmoved,
            acts_done: 0,
            poised_at: None,
        }
    }

    pub fn instructions(&self) -> u64 {
        self.session.system().progress().instructions
    }

    pub fn time(&self) -> Time {
        self.session.system().progress().time
    }

    pub fn is_poised(&self) -> bool {
        self.rest == Rest::Poised
    }

    pub fn poised_at(&self) -> Option<u64> {
        self.poised_at
    }

    pub fn ending(&self) -> Option<&Ending> {
        match &self.rest {
            Rest::Ended(ending) => Some(ending),
            _ => None,
        }
    }

    fn perform(&mut self, act: &Act) {
        let session = &mut self.session;
        match act {
            Act::Type(line) => session.type_in(line),
            Act::Manual(is_manual) => session.is_manual = *is_manual,
            Act::SetRegister(name, value) => session.inspect_mut().set_register(name, *value),
            Act::SetWord(address, word) => {
                session.inspect_mut().core_mut().set_word(*address, *word)
            }
        }
        self.acts_done += 1;
        self.rest = Rest::Unmoved;
    }

    fn run_to(&mut self, instructions: u64, until: Time, observer: &mut dyn Observer) -> Arrival {
        match &self.rest {
            Rest::Ended(ending) => return Arrival::Ended(ending.clone()),
            Rest::Poised if self.instructions() >= instructions => return Arrival::Poised,
            _ => {}
        }
        let arrival = self.session.run_to(instructions, until, observer);
        self.rest = match &arrival {
            Arrival::Poised => Rest::Poised,
            Arrival::Time => Rest::Timed(until),
            Arrival::Ended(ending) => Rest::Ended(ending.clone()),
        };
        arrival
    }
}

pub struct History {
    entries: Vec<Entry>,
    /// In order. The first is the system as it was switched on, and the rest are poised.
    snapshots: Vec<Cursor>,
    /// The greatest count that this history has reached.
    pub furthest: u64,
}

impl History {
    pub fn new(start: &Cursor) -> Self {
        Self {
            entries: Vec::new(),
            snapshots: vec![start.clone()],
            furthest: 0,
        }
    }

    /// Does something at the present, in place of all that used to follow it.
    pub fn record(&mut self, now: &mut Cursor, act: Act) {
        let instructions = now.instructions();
        let earlier = self.count_before(instructions);
        self.snapshots.truncate(earlier.max(1));
        self.entries.truncate(now.acts_done);
        self.furthest = instructions;
        let rest = now.rest.clone();
        now.perform(&act);
        self.entries.push(Entry {
            instructions,
            rest,
            act,
        });
    }

    /// Runs to the start of the first instruction that has `target` behind it, doing again all
    /// that was done up to there.
    pub fn replay(
        &mut self,
        cursor: &mut Cursor,
        mut target: u64,
        until: Time,
        observer: &mut dyn Observer,
    ) -> Arrival {
        let arrival = loop {
            let Some(next) = self.entries.get(cursor.acts_done) else {
                break cursor.run_to(target, until, observer);
            };
            let arrival = next.approach(cursor, target, until, observer);
            let is_reached = cursor.instructions() >= next.instructions;
            match arrival {
                Some(Arrival::Poised) if is_reached => target = target.max(cursor.instructions()),
                Some(arrival) => break arrival,
                None => cursor.perform(&next.act),
            }
        };
        self.furthest = self.furthest.max(cursor.instructions());
        if arrival == Arrival::Poised {
            cursor.poised_at = Some(cursor.instructions());
            self.offer(cursor, SPACING);
        }
        arrival
    }

    fn count_before(&self, instructions: u64) -> usize {
        self.snapshots
            .partition_point(|snapshot| snapshot.instructions() < instructions)
    }

    /// The latest snapshot from which a count can be reached.
    pub fn snapshot_for(&self, target: u64) -> &Cursor {
        &self.snapshots[self
            .count_before(target.saturating_add(1))
            .saturating_sub(1)]
    }

    /// Keeps a snapshot of a poised cursor, unless there is one within `spacing` before it.
    pub fn offer(&mut self, cursor: &Cursor, spacing: u64) {
        let instructions = cursor.instructions();
        if instructions < self.snapshot_for(instructions).instructions() + spacing {
            return;
        }
        let place = self.count_before(instructions);
        self.snapshots.insert(place, cursor.clone());
        if self.snapshots.len() > MOST_SNAPSHOTS {
            self.thin_out(instructions);
        }
    }

    /// Drops the snapshot that leaves the smallest gap for its distance from the present, so that
    /// the cost of going back is in proportion to how far one goes.
    fn thin_out(&mut self, present: u64) {
        let count = |index: usize| self.snapshots[index].instructions();
        let worth = |index: usize| {
            let gap = count(index + 1) - count(index - 1);
            gap as f64 / (count(index).abs_diff(present) + 1) as f64
        };
        let inner = 1..self.snapshots.len() - 1;
        if let Some(index) = inner.min_by(|&one, &other| worth(one).total_cmp(&worth(other))) {
            self.snapshots.remove(index);
        }
    }
}

impl Entry {
    /// Runs to the moment of this act, or else says what came first.
    fn approach(
        &self,
        cursor: &mut Cursor,
        target: u64,
        until: Time,
        observer: &mut dyn Observer,
    ) -> Option<Arrival> {
        let is_due = self.instructions <= target;
        let (instructions, time) = match self.rest {
            Rest::Unmoved => return None,
            Rest::Poised => (self.instructions.min(target), until),
            Rest::Timed(time) => (if is_due { u64::MAX } else { target }, time.min(until)),
            Rest::Ended(_) => (if is_due { u64::MAX } else { target }, until),
        };
        let arrival = cursor.run_to(instructions, time, observer);
        let has_come = cursor.rest == self.rest && cursor.instructions() >= self.instructions;
        (!has_come).then_some(arrival)
    }
}
