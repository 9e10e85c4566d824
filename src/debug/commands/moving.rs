//! The commands that set the run going, in either direction.

use super::{Reply, count};
use crate::Error;
use crate::debug::backward::{Search, Sought};
use crate::debug::forward::{Aim, Departure};
use crate::debug::{Debugger, Goal, Stop};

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

    pub(super) fn step(&mut self, steps: &str) -> Reply {
        self.aim_at(Aim::Steps(count(steps, 1)?))
    }

    pub(super) fn next(&mut self, cards: &str) -> Reply {
        self.aim_at(Aim::Cards(count(cards, 1)?, self.departure()?))
    }

    pub(super) fn resume(&mut self, _: &str) -> Reply {
        self.aim_at(Aim::Onward)
    }

    pub(super) fn back(&mut self, steps: &str) -> Reply {
        self.seek(Sought::Steps(count(steps, 1)?))
    }

    pub(super) fn reverse_next(&mut self, cards: &str) -> Reply {
        let mut departure = self.departure()?;
        if self.scene().card_beginning().is_none() {
            departure.forget_card();
        }
        self.seek(Sought::Cards(count(cards, 1)?, departure))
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

    fn departure(&self) -> Result<Departure, Error> {
        let scene = self.scene();
        if self.has_program() {
            scene
                .source()
                .map_err(|why| Error::new(format!("{why}; step by instructions")))?;
        }
        Ok(Departure::new(&scene))
    }

    pub(super) fn type_line(&mut self, line: &str) -> Reply {
        let unquoted = ['\'', '"'].map(|mark| line.strip_prefix(mark)?.strip_suffix(mark));
        self.type_in(unquoted.into_iter().flatten().next().unwrap_or(line));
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
