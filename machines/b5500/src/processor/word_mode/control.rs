//! The operators that serve the MCP: its searches, the ways to call it, and control state.

use super::access::Purpose;
use crate::memory::after;
use crate::processor::{HANDOVER_CELL, Processor, Request};
use crate::syllable::Operator;
use crate::{Interrupt, Memory, Word};

/// The PRT cell in which COM and PRL leave their word.
const COMMUNICATE_CELL: u16 = 0o11;

const CONTINUITY_BIT: u32 = 20;

impl Processor {
    /// SSF: the low two bits of A choose what passes between B and a register.
    pub(super) fn set_or_store_s_or_f(&mut self, memory: &Memory) {
        let (word, choice) = self.top_two(memory);
        self.held = 0;
        match choice.field(46, 2) {
            0 => self.replace_two(word.with_f_field(self.f)),
            1 => self.replace_two(word.with_c_field(self.s)),
            2 => (self.f, self.in_subroutine) = (word.f_field(), true),
            _ => self.s = word.c_field(),
        }
    }

    /// FBS: a descriptor of the first flagged word from the address in A on.
    pub(super) fn search_for_flag(&mut self, memory: &Memory) {
        let start = self.top(memory).c_field();
        self.search(memory, start, |address, word| {
            (!word.flag()).then_some(after(address, 1))
        });
    }

    /// LLL: follows the links from B to the first whose mantissa is not less than A's. Leaves that
    /// link in B and a descriptor of it in A.
    pub(super) fn look_up_link_list(&mut self, memory: &Memory) {
        let (first, wanted) = self.top_two(memory);
        self.b = self.search(memory, first.c_field(), |_, link| {
            (link.mantissa() < wanted.mantissa()).then_some(link.c_field())
        });
    }

    /// Reads words until `onward` gives no further address. Returns the last word, and leaves its
    /// descriptor in A. A search that would never end is an invalid address.
    #[inline(always)]
    fn search(
        &mut self,
        memory: &Memory,
        mut address: u16,
        onward: impl Fn(u16, Word) -> Option<u16>,
    ) -> Word {
        for _ in 0..Memory::MAX_WORDS {
            if !self.may_access(memory, address) {
                break;
            }
            let word = self.read(memory, address);
            let Some(next) = onward(address, word) else {
                self.a = Word::data_descriptor(address, 0);
                return word;
            };
            address = next;
        }
        self.raise(Interrupt::InvalidAddress);
        Word::ZERO
    }

    /// COM, which does nothing in control state.
    pub(super) fn communicate(&mut self, memory: &mut Memory) {
        if self.in_normal_state() {
            let word = self.pop(memory);
            self.write(memory, after(self.r, COMMUNICATE_CELL), word);
            self.raise(Interrupt::Communicate);
        }
    }

    /// Pops the address of an I/O descriptor, and fetches the descriptor.
    fn pop_io_descriptor(&mut self, memory: &Memory) -> Option<(u16, Word)> {
        let word = self.top(memory);
        let address = self.address_in(memory, word, Purpose::Store)?;
        self.delete();
        Some((address, self.read(memory, address)))
    }

    /// PRL: hands a buffer to the MCP. In control state it marks the buffer absent.
    pub(super) fn program_release(&mut self, memory: &mut Memory) {
        let Some((address, descriptor)) = self.pop_io_descriptor(memory) else {
            return;
        };
        if !self.in_normal_state() {
            return self.write(memory, address, descriptor.with_presence(false));
        }
        self.write(
            memory,
            after(self.r, COMMUNICATE_CELL),
            Word::new(address.into()),
        );
        self.raise(if descriptor.bit(CONTINUITY_BIT) {
            Interrupt::ContinuityBit
        } else {
            Interrupt::ProgramRelease
        });
    }

    /// The operators of control state, which do nothing in normal state.
    pub(in crate::processor) fn privileged(&mut self, memory: &mut Memory, operator: Operator) {
        if self.in_normal_state() {
            return;
        }
        match operator {
            Operator::Iti => self.ask(Request::InterrogateInterrupt),
            Operator::Rtr => self.ask(Request::ReadTimer),
            Operator::Iio => self.pass_word(memory, Request::InitiateIo),
            Operator::Ip2 => self.pass_word(memory, Request::InitiateProcessor2),
            Operator::Ior => {
                if let Some((address, descriptor)) = self.pop_io_descriptor(memory) {
                    self.write(memory, address, descriptor.with_presence(true));
                }
            }
            Operator::Sfi => {
                self.store_for_interrupt(memory);
                self.ask(Request::InterrogateInterrupt);
            }
            Operator::Sft => self.store_for_test(memory),
            Operator::Ip1 => {
                let initiate_word = self.pop(memory);
                self.initiate(memory, initiate_word);
            }
            Operator::Ift => {
                let initiate_word = self.pop(memory);
                self.initiate_for_test(memory, initiate_word);
            }
            // HP2 finds no second processor to halt.
            _ => {}
        }
    }

    fn pass_word(&mut self, memory: &mut Memory, request: Request) {
        let word = self.pop(memory);
        self.write(memory, HANDOVER_CELL, word);
        self.ask(request);
    }
}
