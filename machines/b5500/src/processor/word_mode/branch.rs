//! Branches. A holds a distance, or a descriptor of the target.

use crate::memory::{after, before};
use crate::processor::Processor;
use crate::{Memory, Word};

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// Counted from the next syllable.
    Syllables,
    /// Counted from the word that holds the branch.
    Words,
}

impl Processor {
    /// False if the target is absent: the stack must then stay as it is, for the retry.
    #[inline(always)]
    fn go_to(&mut self, memory: &Memory, target: Word, direction: Direction, reach: Reach) -> bool {
        if target.flag() {
            if self.require_presence(target) {
                self.jump(memory, target.c_field(), 0);
            }
            return target.is_present();
        }
        let (syllables, words) = (target.field(36, 12) as i32, target.field(38, 10) as u16);
        match (reach, direction) {
            (Reach::Syllables, Direction::Forward) => self.jump_by(memory, syllables),
            (Reach::Syllables, Direction::Backward) => self.jump_by(memory, -syllables),
            (Reach::Words, Direction::Forward) => {
                self.jump(memory, after(self.current_word(), words), 0)
            }
            (Reach::Words, Direction::Backward) => {
                self.jump(memory, before(self.current_word(), words), 0)
            }
        }
        true
    }

    #[inline(always)]
    pub(super) fn branch(&mut self, memory: &Memory, direction: Direction, reach: Reach) {
        let target = self.top(memory);
        if self.go_to(memory, target, direction, reach) {
            self.delete();
        }
    }

    #[inline(always)]
    pub(super) fn branch_if_false(&mut self, memory: &Memory, direction: Direction, reach: Reach) {
        let (condition, target) = self.top_two(memory);
        if condition.bit(47) || self.go_to(memory, target, direction, reach) {
            self.held = 0;
        }
    }

    /// Branches if the `length` bits of B from G and H are not all zero. With no length it is DEL.
    #[inline(always)]
    pub(super) fn branch_on_field(
        &mut self,
        memory: &Memory,
        length: u8,
        direction: Direction,
        keep: bool,
    ) {
        if length == 0 {
            return self.delete();
        }
        let (tested, target) = self.top_two(memory);
        if self.dialled_field(tested, length.into()) == 0
            || self.go_to(memory, target, direction, Reach::Syllables)
        {
            self.a = tested;
            self.held = keep.into();
        }
    }
}
