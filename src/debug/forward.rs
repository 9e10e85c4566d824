//! Running forward: at full speed, or an instruction at a time when there is something to look for.

use simrun_supervisor::JobId;

use super::history::SPACING;
use super::scene::Scene;
use super::{Debugger, Slice, Stop};
use crate::session::{Arrival, Observer};

/// Follows one job from card to card.
#[derive(Clone, Copy, Debug)]
pub struct Trail {
    job: Option<JobId>,
    card: Option<usize>,
}

impl Trail {
    pub fn from_here(scene: &Scene) -> Self {
        Self {
            job: scene.job,
            card: scene.current_card(),
        }
    }

    /// For the same job, at a moment before which nothing is known.
    #[must_use]
    pub fn restarted(self) -> Self {
        Self { card: None, ..self }
    }

    /// Whether the job turns to another card here. Once it has gone, any other will do.
    pub fn turns(&mut self, scene: &Scene) -> bool {
        let is_loaded = |job| scene.system.program(job).is_some();
        let is_followed = scene.job == self.job || !self.job.is_some_and(is_loaded);
        let counter = scene.core().counter();
        let Some(extent) = scene.extent_at(counter).filter(|_| is_followed) else {
            return false;
        };
        match self.card.replace(extent.card) {
            Some(last) => last != extent.card,
            None => scene.card_beginning_at(counter).is_some(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Aim {
    Onward,
    Steps(u64),
    Cards(u64, Trail),
    /// The first instruction with this count behind it, whatever the breakpoints.
    Count(u64),
}

impl Aim {
    /// Counts off the instruction that has come up, and says whether it is the one aimed at.
    fn is_met(&mut self, scene: &Scene, instructions: u64) -> bool {
        let left = match self {
            Self::Onward => return false,
            Self::Count(count) => return instructions >= *count,
            Self::Steps(left) => left,
            Self::Cards(left, trail) => match trail.turns(scene) {
                true => left,
                false => return false,
            },
        };
        *left -= 1;
        *left == 0
    }
}

impl Debugger {
    pub(super) fn go_forward(
        &mut self,
        aim: &mut Aim,
        slice: Slice,
        observer: &mut dyn Observer,
    ) -> Stop {
        let last = self.now.instructions().saturating_add(slice.instructions);
        while self.now.time() < slice.until {
            let (target, last_poise) = (self.next_target(aim, last), self.now.poised_at());
            let is_last_step = matches!(aim, Aim::Steps(1)) && self.now.is_poised();
            self.call_made = is_last_step.then(|| self.system().call()).flatten();
            let arrival = self
                .history
                .replay(&mut self.now, target, slice.until, observer);
            let is_new = self.now.poised_at() != last_poise;
            let stop = match arrival {
                Arrival::Time => Some(Stop::Slice),
                Arrival::Ended(ending) => Some(Stop::Ended(ending)),
                Arrival::Poised if is_new || matches!(aim, Aim::Count(_)) => self.examine(aim),
                Arrival::Poised => None,
            };
            if let Some(stop) = stop {
                return stop;
            }
            if self.now.instructions() >= last {
                break;
            }
        }
        Stop::Slice
    }

    /// How far it can run without looking.
    fn next_target(&self, aim: &Aim, last: u64) -> u64 {
        let count = self.now.instructions();
        let unwatched = last.min(count + SPACING).max(count + 1);
        match aim {
            Aim::Count(target) => unwatched.min(*target),
            _ if !self.now.is_poised() => count,
            Aim::Onward if self.points.is_empty() => unwatched,
            _ => count + 1,
        }
    }

    fn examine(&mut self, aim: &mut Aim) -> Option<Stop> {
        let scene = Scene::of(&self.now.session);
        let hit = self.points.look(&scene);
        let is_met = aim.is_met(&scene, self.now.instructions());
        hit.filter(|_| !matches!(aim, Aim::Count(_)))
            .or(is_met.then_some(Stop::Arrived))
    }
}
