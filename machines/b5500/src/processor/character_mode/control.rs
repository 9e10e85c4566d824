//! Loops, computed counts, computed jumps and the way back to word mode.

use super::repeat_field;
use crate::control_word::{LoopWord, ReturnWord};
use crate::memory::after;
use crate::processor::{Processor, SYLLABLE_ADDRESS_MASK};
use crate::syllable::CharacterOperator;
use crate::{Interrupt, Memory, Syllable, Word};

impl Processor {
    /// CRF: gives the next syllable with its count taken from a cell. For a count of zero it gives
    /// a forward jump, by the count that the next syllable was written with.
    pub(super) fn call_repeat_field(
        &mut self,
        memory: &Memory,
        mut syllable: Syllable,
    ) -> Syllable {
        for _ in 0..SYLLABLE_ADDRESS_MASK {
            self.clock += u64::from(CharacterOperator::Crf.definition().clocks);
            self.syllables += 1;
            let count = self
                .read_through_a(memory, self.cell(repeat_field(syllable)))
                .field(42, 6) as u16;
            let next = self.fetch(memory);
            if count == 0 {
                return CharacterOperator::Jfw.with(repeat_field(next));
            }
            syllable = Syllable::new(count << 6 | next.bits() & 0o77);
            if syllable.bits() & 0o77 != Syllable::CRF.bits() {
                break;
            }
        }
        syllable
    }

    /// BNS: saves the enclosing loop on the stack. A count of zero runs the body once.
    #[inline(always)]
    pub(super) fn begin_loop(&mut self, memory: &mut Memory, count: u8) {
        let f = after(self.current_loop.f, 1);
        self.write(memory, f, self.current_loop.pack());
        let (c, l) = self.position();
        self.current_loop = LoopWord {
            a_full: false,
            repeat: count.saturating_sub(1),
            f,
            c,
            l,
        };
        self.source = None;
    }

    /// ENS.
    #[inline(always)]
    pub(super) fn end_loop(&mut self, memory: &Memory) {
        if self.current_loop.repeat == 0 {
            return self.leave_loop(memory);
        }
        self.current_loop.repeat -= 1;
        self.source = None;
        self.jump(memory, self.current_loop.c, self.current_loop.l);
    }

    #[inline(always)]
    fn leave_loop(&mut self, memory: &Memory) {
        let enclosing = LoopWord::unpack(self.read_through_a(memory, self.current_loop.f));
        self.current_loop = LoopWord {
            a_full: false,
            ..enclosing
        };
    }

    /// JNS and JNC.
    pub(super) fn jump_out_of_loop(&mut self, memory: &Memory, distance: i32) {
        self.leave_loop(memory);
        self.jump_by(memory, distance);
    }

    /// SCA: stores the position of the next syllable.
    pub(super) fn store_control_address(&mut self, memory: &mut Memory, cell: u8) {
        let (c, l) = self.position();
        self.store_cell(
            memory,
            cell,
            Word::ZERO
                .with_field(10, 2, l.into())
                .with_f_field(self.f)
                .with_c_field(c),
        );
    }

    /// RCA: goes to a descriptor's address, or one syllable past a position that SCA stored, which
    /// steps over the jump that followed the SCA.
    pub(super) fn recall_control_address(&mut self, memory: &Memory, cell: u8) {
        let target = self.read_through_a(memory, self.cell(cell));
        if !target.flag() {
            let stored = u32::from(target.c_field()) * 4 + target.field(10, 2) as u32;
            self.jump_to_syllable(memory, stored + 1);
        } else if self.require_presence(target) {
            self.jump(memory, target.c_field(), 0);
        }
    }

    /// EXC, and CMX, which goes on with the next syllable.
    pub(super) fn exit_character_mode(&mut self, memory: &mut Memory, in_line: bool) {
        self.release_destination(memory);
        let word = self.read_through_a(memory, self.f);
        if !word.flag() {
            (self.s, self.destination) = (self.f, Some(word));
            return self.fault(Interrupt::FlagBit);
        }
        let return_word = ReturnWord::unpack(word);
        self.restore_from_return_word(return_word);
        if !in_line {
            self.jump(memory, return_word.c, return_word.l);
        }
        self.unwind_to_mark(memory, return_word.f);
        (self.character_mode, self.held, self.m) = (false, 0, 0);
        self.pause();
    }
}
