//! The stack, whose top two words live in A and B until something pushes them out.
//!
//! A program can tell which words have reached memory, so words move exactly when the hardware
//! moves them. It cannot tell which register holds a lone word, so that is always A.

use super::Processor;
use crate::memory::{after, before};
use crate::{Interrupt, Memory, Word};

impl Processor {
    /// Puts a word on the part of the stack that is in memory.
    #[inline(always)]
    pub(super) fn spill(&mut self, memory: &mut Memory, word: Word) {
        self.s = after(self.s, 1);
        if self.s & !0o77 == self.r {
            self.fault(Interrupt::StackOverflow);
        }
        self.write(memory, self.s, word);
    }

    #[inline(always)]
    pub(super) fn unspill(&mut self, memory: &Memory) -> Word {
        let word = self.read(memory, self.s);
        self.s = before(self.s, 1);
        word
    }

    /// Moves the stack down a place, so that A can take a new top word.
    #[inline(always)]
    pub(super) fn make_room(&mut self, memory: &mut Memory) {
        if self.held == 2 {
            self.spill(memory, self.b);
        } else {
            self.held += 1;
        }
        self.b = self.a;
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, memory: &mut Memory, word: Word) {
        self.make_room(memory);
        self.a = word;
    }

    /// Brings the top word into A.
    #[inline(always)]
    pub(super) fn top(&mut self, memory: &Memory) -> Word {
        if self.held == 0 {
            self.a = self.unspill(memory);
            self.held = 1;
        }
        self.a
    }

    /// Brings the top two words into the registers, and gives B and A.
    #[inline(always)]
    pub(super) fn top_two(&mut self, memory: &Memory) -> (Word, Word) {
        if self.held != 2 {
            self.top(memory);
            self.b = self.unspill(memory);
            self.held = 2;
        }
        (self.b, self.a)
    }

    #[inline(always)]
    pub(super) fn delete(&mut self) {
        if self.held == 0 {
            self.s = before(self.s, 1);
        } else {
            self.a = self.b;
            self.held -= 1;
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, memory: &Memory) -> Word {
        let word = self.top(memory);
        self.delete();
        word
    }

    /// Replaces the words in both registers with one.
    #[inline(always)]
    pub(super) fn replace_two(&mut self, word: Word) {
        self.a = word;
        self.held = 1;
    }

    #[inline(always)]
    pub(super) fn exchange(&mut self, memory: &Memory) {
        (self.a, self.b) = self.top_two(memory);
    }

    /// Empties both registers into memory.
    #[inline(always)]
    pub(super) fn flush(&mut self, memory: &mut Memory) {
        if self.held == 2 {
            self.spill(memory, self.b);
        }
        if self.held != 0 {
            self.spill(memory, self.a);
        }
        self.held = 0;
    }
}
