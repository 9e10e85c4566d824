//! Marking the stack, entering subroutines and leaving them.
//!
//! A call leaves `MSCW arguments RCW` on the stack, with F at the RCW. So arguments lie below F
//! and locals above it.

use crate::control_word::{LoopWord, MarkStackWord, ReturnWord};
use crate::memory::{after, before};
use crate::processor::Processor;
use crate::{Interrupt, Memory, Word};

/// The PRT cell that keeps a subroutine's F while it stacks arguments.
pub(super) const MARK_CELL: u16 = 7;

const MODE_BIT: u32 = 4;
const ARGUMENT_BIT: u32 = 5;

/// Whether a value or an address is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Call {
    Operand,
    Descriptor,
}

impl Processor {
    #[inline(always)]
    pub(in crate::processor) fn return_word(&self, descriptor_call: bool) -> Word {
        let Processor { g, h, k, v, f, .. } = *self;
        let (c, l) = self.position();
        ReturnWord {
            descriptor_call,
            g,
            h,
            k,
            v,
            f,
            c,
            l,
        }
        .pack()
    }

    /// Takes back all but C and L.
    #[inline(always)]
    pub(in crate::processor) fn restore_from_return_word(&mut self, word: ReturnWord) {
        ReturnWord {
            g: self.g,
            h: self.h,
            k: self.k,
            v: self.v,
            f: self.f,
            ..
        } = word;
    }

    /// Takes back the registers in the MSCW at `address`, and cuts the stack to below it.
    #[inline(always)]
    pub(in crate::processor) fn unwind_to_mark(&mut self, memory: &Memory, address: u16) {
        MarkStackWord {
            r: self.r,
            marked: self.marked,
            in_subroutine: self.in_subroutine,
            f: self.f,
        } = MarkStackWord::unpack(self.read(memory, address));
        self.s = before(address, 1);
    }

    #[inline(always)]
    fn push_mark(&mut self, memory: &mut Memory) -> Word {
        let Processor {
            r,
            marked,
            in_subroutine,
            f,
            ..
        } = *self;
        let mark = MarkStackWord {
            r,
            marked,
            in_subroutine,
            f,
        }
        .pack();
        self.spill(memory, mark);
        self.f = self.s;
        mark
    }

    /// MKS.
    #[inline(always)]
    pub(super) fn mark_stack(&mut self, memory: &mut Memory) {
        self.flush(memory);
        let mark = self.push_mark(memory);
        if self.in_subroutine && !self.marked {
            self.write(memory, after(self.r, MARK_CELL), mark);
        }
        self.marked = true;
    }

    /// Enters the present program descriptor in A. A label stays where it is, and so does a
    /// procedure when the stack is not marked.
    #[inline(always)]
    pub(super) fn enter(&mut self, memory: &mut Memory, call: Call) {
        let descriptor = self.a;
        let (stream, takes_arguments) = (descriptor.bit(MODE_BIT), descriptor.bit(ARGUMENT_BIT));
        let stays = match takes_arguments {
            true => !self.marked,
            false => stream,
        };
        if stays {
            return;
        }
        self.delete();
        self.flush(memory);
        if !takes_arguments {
            self.push_mark(memory);
        }
        self.spill(memory, self.return_word(call == Call::Descriptor));
        self.f = if takes_arguments {
            self.s
        } else {
            descriptor.f_field()
        };
        (self.in_subroutine, self.marked) = (true, false);
        self.jump(memory, descriptor.c_field(), 0);
        if stream {
            self.start_character_mode();
        }
    }

    /// With S and F at the RCW.
    #[inline(always)]
    fn start_character_mode(&mut self) {
        self.current_loop = LoopWord {
            f: self.s,
            ..LoopWord::default()
        };
        (self.source, self.destination) = (None, None);
        (self.r, self.s, self.m) = (0, 0, 0);
        self.character_mode = true;
        self.pause();
    }

    /// CMN: the last argument is also the destination address.
    #[inline(always)]
    pub(super) fn enter_character_mode_in_line(&mut self, memory: &mut Memory) {
        let destination = self.top(memory);
        self.flush(memory);
        self.spill(memory, self.return_word(false));
        self.f = self.s;
        (self.in_subroutine, self.marked) = (true, false);
        self.start_character_mode();
        (self.s, self.k) = self.stream_address(destination);
        self.v = 0;
    }

    /// Returns through the RCW at S, and says how the subroutine was called. If the RCW's flag is
    /// off, gives back the word instead.
    #[inline(always)]
    fn leave(&mut self, memory: &mut Memory) -> Result<Call, Word> {
        let word = self.read(memory, self.s);
        if !word.flag() {
            self.fault(Interrupt::FlagBit);
            return Err(word);
        }
        let return_word = ReturnWord::unpack(word);
        self.restore_from_return_word(return_word);
        self.jump(memory, return_word.c, return_word.l);
        self.unwind_to_mark(memory, return_word.f);
        if self.marked && self.in_subroutine {
            self.restore_mark_cell(memory);
        }
        Ok(if return_word.descriptor_call {
            Call::Descriptor
        } else {
            Call::Operand
        })
    }

    /// The caller was stacking arguments: its own F is in the first MSCW of the pending calls.
    #[inline(always)]
    fn restore_mark_cell(&mut self, memory: &mut Memory) {
        let mut address = self.f;
        for _ in 0..Memory::MAX_WORDS {
            let mark = self.read(memory, address);
            if !MarkStackWord::unpack(mark).marked {
                return self.write(memory, after(self.r, MARK_CELL), mark);
            }
            address = mark.f_field();
        }
        self.raise(Interrupt::InvalidAddress);
    }

    /// XIT.
    #[inline(always)]
    pub(super) fn exit(&mut self, memory: &mut Memory) {
        (self.s, self.held) = (self.f, 0);
        if let Err(word) = self.leave(memory) {
            self.replace_two(word);
        }
    }

    /// RTN.
    #[inline(always)]
    pub(super) fn return_normal(&mut self, memory: &mut Memory) {
        self.top(memory);
        self.return_value(memory, self.f);
    }

    /// RTS: after accidental entry F belongs to another subroutine, so the RCW is sought at S.
    #[inline(always)]
    pub(super) fn return_special(&mut self, memory: &mut Memory) {
        self.top(memory);
        self.return_value(memory, self.s);
    }

    /// Returns, and finishes the OPDC or DESC that made the call, on the word in A.
    #[inline(always)]
    fn return_value(&mut self, memory: &mut Memory, return_word_address: u16) {
        if self.a.flag() && !self.require_presence(self.a) {
            return;
        }
        (self.s, self.held) = (return_word_address, 1);
        match self.leave(memory) {
            Ok(call) => self.evaluate(memory, 0, call),
            Err(word) => (self.b, self.held) = (word, 2),
        }
    }

    /// BRT: goes to a descriptor's address, leaving the subroutine whose MSCW its F field names.
    #[inline(always)]
    pub(super) fn branch_return(&mut self, memory: &Memory) {
        let descriptor = self.top(memory);
        if self.require_presence(descriptor) {
            self.held = 0;
            self.jump(memory, descriptor.c_field(), 0);
            self.unwind_to_mark(memory, descriptor.f_field());
        }
    }
}
