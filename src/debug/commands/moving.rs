//! The commands that set the run going, in either direction.

use simrun_peripherals::Time;

use super::{Reply, count};
use crate::Error;
use crate::debug::backward::{Search, Sought};
use crate::debug::forward::{Aim, Trail};
use crate::debug::scene::Scene;
use crate::debug::value::between_quotes;
use crate::debug::{Debugger, Goal, Stop};
use crate::session::{Arrival, Silent};

/// In instructions.
const LONGEST_ENTRY: usize = 100;

impl Debugger {
    fn aim_at(&mut self, aim: Aim) -> Reply {
        self.goal = Some(Goal::Forward(aim));
        Ok(String::new())
    }

    fn search(&mut self, search: Search) -> Reply {
        self.goal = Some(Goal::Backward(search.into()));
        Ok(String::new())
    }

    fn seek(&mut self, sought: Sought) -> Reply {
        match self.now.instructions() {
            0 => self.search(Search::to(0, Stop::Beginning)),
            present => self.search(Search::before(present, sought)),
        }
    }

    /// Runs only as far as the start of an instruction, if it is not at one.
    pub fn settle(&mut self) {
        self.goal = Some(Goal::Forward(Aim::Count(self.now.instructions())));
    }

    /// Runs past the few instructions with which a loader enters a program, if cards follow them.
    pub fn settle_on_a_card(&mut self) {
        let mut ahead = self.session().clone();
        let mut count = self.now.instructions();
        for _ in 0..LONGEST_ENTRY {
            if ahead.run_to(count, Time::NEVER, &mut Silent) != Arrival::Poised {
                return;
            }
            count = ahead.system().progress().instructions;
            if Scene::of(&ahead).current_card().is_some() {
                self.goal = Some(Goal::Forward(Aim::Count(count)));
                return;
            }
            count += 1;
        }
    }

    pub(super) fn step(&mut self, steps: &str) -> Reply {
        self.aim_at(Aim::Steps(count(steps, 1)?))
    }

    pub(super) fn next(&mut self, cards: &str) -> Reply {
        self.aim_at(Aim::Cards(count(cards, 1)?, self.trail()?))
    }

    pub(super) fn resume(&mut self, _: &str) -> Reply {
        self.aim_at(Aim::Onward)
    }

    pub(super) fn back(&mut self, steps: &str) -> Reply {
        self.seek(Sought::Steps(count(steps, 1)?))
    }

    pub(super) fn reverse_next(&mut self, cards: &str) -> Reply {
        self.seek(Sought::Cards(count(cards, 1)?, self.trail()?))
    }

    pub(super) fn reverse(&mut self, _: &str) -> Reply {
        match self.points.is_empty() {
            true => self.search(Search::to(0, Stop::Beginning)),
            false => self.seek(Sought::Point),
        }
    }

    pub(super) fn go_to(&mut self, text: &str) -> Reply {
        let target = if text == "0" { 0 } else { count(text, 0)? };
        match target < self.now.instructions() {
            true => self.search(Search::to(target, Stop::Arrived)),
            false => self.aim_at(Aim::Count(target)),
        }
    }

    fn trail(&self) -> Result<Trail, Error> {
        let scene = self.scene();
        match scene.system.is_supervised() {
            true => Ok(Trail::from_here(&scene)),
            false => Err(Error::new(
                "a bare machine has no source cards; step by instructions",
            )),
        }
    }

    pub(super) fn type_line(&mut self, line: &str) -> Reply {
        self.type_in(between_quotes(line).unwrap_or(line));
        self.settle();
        Ok(String::new())
    }

    pub(super) fn operator(&mut self, setting: &str) -> Reply {
        let (is_manual, reply) = match setting.to_lowercase().as_str() {
            "on" => (false, "The built-in operator does the routine work."),
            "off" => (true, "The routine work is yours."),
            _ => return Err(Error::new("write it as `operator on` or `operator off`")),
        };
        self.set_manual(is_manual);
        Ok(reply.to_owned())
    }
}
