//! Leaving normal state and coming back: store for interrupt, and initiate.

use super::{PROTECTED_WORDS, Processor};
use crate::control_word::{InitiateWord, InterruptWord, LoopWord, MarkStackWord, ReturnWord};
use crate::memory::after;
use crate::{Memory, Word};

/// The PRT cell that receives the INCW.
const INITIATE_CELL: u16 = 0o10;
/// Where ITI puts the stack.
const INTERRUPT_STACK: u16 = 0o100;

impl Processor {
    /// Puts every register on the program's stack and the INCW, which it returns, at R+@10, and
    /// enters control state.
    pub(crate) fn store_for_interrupt(&mut self, memory: &mut Memory) -> Word {
        self.floor = 0;
        let b_full = if self.character_mode {
            self.store_stream_registers(memory)
        } else {
            let both = self.held == 2;
            self.flush(memory);
            both
        };
        let Processor {
            r,
            marked,
            in_subroutine,
            variant,
            m,
            character_mode,
            ..
        } = *self;
        self.spill(
            memory,
            InterruptWord {
                r,
                marked,
                in_subroutine,
                variant,
                m,
            }
            .pack(),
        );
        self.spill(memory, self.return_word(b_full));

        if character_mode {
            // R holds the tally, and the PRT's address is in the stream procedure's MSCW.
            let mark = self.read(memory, self.f).f_field();
            self.r = MarkStackWord::unpack(self.read(memory, mark)).r;
        }
        let initiate_word = InitiateWord {
            character_mode,
            s: self.s,
        }
        .pack();
        self.write(memory, after(self.r, INITIATE_CELL), initiate_word);

        (self.r, self.m) = (0, 0);
        (
            self.marked,
            self.in_subroutine,
            self.variant,
            self.character_mode,
        ) = (false, false, false, false);
        self.pause();
        initiate_word
    }

    /// Pushes A, B and the ILCW above the innermost loop's word. Says whether B was full.
    fn store_stream_registers(&mut self, memory: &mut Memory) -> bool {
        let (source, destination) = (self.source.take(), self.destination.take());
        let loop_word = LoopWord {
            a_full: source.is_some(),
            f: self.s,
            ..self.current_loop
        };
        self.s = self.current_loop.f;
        for word in [source, destination, Some(loop_word.pack())]
            .into_iter()
            .flatten()
        {
            self.spill(memory, word);
        }
        destination.is_some()
    }

    /// IP1: takes the registers back from the stack that an INCW names, and enters normal state.
    pub(crate) fn initiate(&mut self, memory: &Memory, initiate_word: Word) {
        self.floor = 0;
        self.restore_registers(memory, initiate_word);
        self.floor = PROTECTED_WORDS;
    }

    fn restore_registers(&mut self, memory: &Memory, initiate_word: Word) {
        InitiateWord {
            character_mode: self.character_mode,
            s: self.s,
        } = InitiateWord::unpack(initiate_word);
        let return_word = ReturnWord::unpack(self.unspill(memory));
        self.restore_from_return_word(return_word);
        self.jump(memory, return_word.c, return_word.l);
        let state = InterruptWord::unpack(self.unspill(memory));
        (self.r, self.marked) = (state.r, state.marked);
        (self.in_subroutine, self.variant) = (state.in_subroutine, state.variant);
        (self.held, self.m) = (0, 0);

        if self.character_mode {
            self.m = state.m;
            let loop_word = LoopWord::unpack(self.unspill(memory));
            self.destination = return_word.descriptor_call.then(|| self.unspill(memory));
            self.source = loop_word.a_full.then(|| self.unspill(memory));
            self.current_loop = LoopWord {
                a_full: false,
                f: self.s,
                ..loop_word
            };
            self.s = loop_word.f;
        }
        self.pause();
    }

    /// SFT: stores A and B whether full or not, then goes where the word in cell 0 points.
    pub(super) fn store_for_test(&mut self, memory: &mut Memory) {
        if !self.character_mode {
            self.held = 2;
        }
        self.store_for_interrupt(memory);
        (self.g, self.h, self.k, self.v) = (0, 0, 0, 0);
        let target = self.read(memory, 0).c_field();
        self.jump(memory, target, 0);
    }

    /// IFT: undoes SFT. Bit `[27:1]` of the INCW chooses normal state.
    pub(super) fn initiate_for_test(&mut self, memory: &Memory, initiate_word: Word) {
        self.restore_registers(memory, initiate_word);
        if !self.character_mode {
            self.top_two(memory);
        }
        if initiate_word.bit(27) {
            self.floor = PROTECTED_WORDS;
        }
    }

    /// The branch that ITI makes when an interrupt is waiting.
    pub(crate) fn enter_interrupt_cell(&mut self, memory: &Memory, cell: u16) {
        self.s = INTERRUPT_STACK;
        self.jump(memory, cell, 0);
    }

    /// Clears every register and goes to `address` in control state.
    pub(crate) fn restart_at(&mut self, memory: &Memory, address: u16) {
        *self = Processor {
            clock: self.clock,
            syllables: self.syllables,
            ..Processor::default()
        };
        self.jump(memory, address, 0);
    }
}
