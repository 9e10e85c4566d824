//! Going back. Stretches of the past are replayed, the latest first, to find where to stop; then
//! the run is replayed to there. The present stays as it is until then.

use simrun_peripherals::Time;

use super::forward::Trail;
use super::history::{Cursor, SPACING};
use super::scene::Scene;
use super::{Debugger, Stop};
use crate::session::{Arrival, Silent};

/// In instructions. Each stretch is longer than the one before, since most searches end soon.
const FIRST_STRETCH: u64 = 256;
const LONGEST_STRETCH: u64 = 32_768;
const GROWTH: u64 = 4;

#[derive(Clone, Copy, Debug)]
pub enum Sought {
    /// A breakpoint or a watch, which end any search.
    Point,
    Steps(u64),
    Cards(u64, Trail),
}

/// An instruction at which a search may end.
struct Candidate {
    instructions: u64,
    hit: Option<Stop>,
    /// Whether it is one of the steps or cards that are being counted.
    counts: bool,
}

enum Stage {
    /// Everything after this count has been looked at.
    Looking {
        last: u64,
        length: u64,
    },
    Returning {
        target: u64,
        stop: Stop,
    },
}

pub struct Search {
    sought: Sought,
    stage: Stage,
    /// On its way to where the stage needs it.
    cursor: Option<Cursor>,
}

impl Search {
    /// For something before the instruction that has `present` behind it.
    pub fn before(present: u64, sought: Sought) -> Self {
        let stage = Stage::Looking {
            last: present.saturating_sub(1),
            length: FIRST_STRETCH,
        };
        Self {
            sought,
            stage,
            cursor: None,
        }
    }

    pub fn to(target: u64, stop: Stop) -> Self {
        Self {
            sought: Sought::Point,
            stage: Stage::Returning { target, stop },
            cursor: None,
        }
    }

    /// Counts off a candidate, and says why the search ends there if it does.
    fn settle(&mut self, candidate: Candidate) -> Option<Stop> {
        let left = match &mut self.sought {
            Sought::Steps(left) | Sought::Cards(left, _) if candidate.counts => left,
            _ => return candidate.hit,
        };
        *left -= 1;
        candidate.hit.or((*left == 0).then_some(Stop::Arrived))
    }
}

impl Debugger {
    /// Does one bounded piece of the search.
    pub(super) fn go_backward(&mut self, search: &mut Search) -> Stop {
        let target = match search.stage {
            Stage::Looking { last, length } => last.saturating_sub(length),
            Stage::Returning { target, .. } => target,
        };
        let Some(cursor) = self.fetch(&mut search.cursor, target) else {
            return Stop::Slice;
        };
        match &search.stage {
            Stage::Returning { stop, .. } => {
                self.move_to(cursor);
                stop.clone()
            }
            &Stage::Looking { last, length } => {
                search.stage = self.look_through(search, cursor, last, length);
                Stop::Slice
            }
        }
    }

    pub(super) fn move_to(&mut self, cursor: Cursor) {
        (self.now, self.call_made) = (cursor, None);
        self.points.forget_values();
        self.points.look(&Scene::of(&self.now.session));
    }

    /// Takes a cursor some way toward a count, and gives it up once it is there.
    fn fetch(&mut self, traveller: &mut Option<Cursor>, target: u64) -> Option<Cursor> {
        let cursor = traveller.get_or_insert_with(|| self.history.snapshot_for(target).clone());
        let leg = target.min(cursor.instructions() + SPACING);
        let arrival = self.history.replay(cursor, leg, Time::NEVER, &mut Silent);
        if arrival == Arrival::Poised && cursor.instructions() < target {
            return None;
        }
        if arrival == Arrival::Poised {
            self.history.offer(cursor, FIRST_STRETCH * GROWTH);
        }
        traveller.take()
    }

    /// Looks at the stretch from the cursor to `last`, and says what to do next.
    fn look_through(
        &mut self,
        search: &mut Search,
        cursor: Cursor,
        last: u64,
        length: u64,
    ) -> Stage {
        let (is_first, start) = (last <= length, cursor.instructions());
        let candidates = self.candidates(cursor, last, search.sought);
        // A watch cannot be judged at the start of a stretch, so that is left to the one before.
        let is_judged = |candidate: &Candidate| is_first || candidate.instructions > start;
        for candidate in candidates.into_iter().rev().filter(is_judged) {
            let target = candidate.instructions;
            if let Some(stop) = search.settle(candidate) {
                return Stage::Returning { target, stop };
            }
        }
        match is_first {
            true => Stage::Returning {
                target: 0,
                stop: Stop::Beginning,
            },
            false if start >= last => Stage::Looking {
                last,
                length: length * GROWTH,
            },
            false => Stage::Looking {
                last: start,
                length: (length * GROWTH).min(LONGEST_STRETCH),
            },
        }
    }

    fn candidates(&mut self, mut cursor: Cursor, last: u64, sought: Sought) -> Vec<Candidate> {
        let mut points = self.points.clone();
        points.forget_values();
        let mut trail = match sought {
            Sought::Cards(_, trail) => Some(trail.restarted()),
            _ => None,
        };
        let mut candidates = Vec::new();
        while cursor.is_poised() && cursor.instructions() <= last {
            let (scene, instructions) = (Scene::of(&cursor.session), cursor.instructions());
            candidates.push(Candidate {
                instructions,
                hit: points.look(&scene),
                counts: trail.as_mut().is_none_or(|trail| trail.turns(&scene)),
            });
            if instructions == last {
                break;
            }
            self.history
                .replay(&mut cursor, instructions + 1, Time::NEVER, &mut Silent);
        }
        candidates
    }
}
