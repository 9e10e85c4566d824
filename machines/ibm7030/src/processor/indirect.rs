//! Instructions that lead to other instructions: LVE, EX and EXIC (the manual, pages 28 and 49).

use super::{Processor, Step, timing};
use crate::instruction::format::{self, HALF_WORD_ADDRESS};
use crate::instruction::{self, Direct, Miscellaneous, Operation};
use crate::storage::location;
use crate::{BitAddress, Indicator, Word};

/// A chain is cut off after a millisecond.
const MOST_LEVELS: u64 = 1_000_000 / timing::INDIRECTION;

impl Processor {
    /// What LVE would load from the half-word at an address, without its sign or any monitoring.
    /// `None` if the chain leaves storage or does not end.
    pub fn effective_address(&self, mut address: BitAddress) -> Option<BitAddress> {
        for _ in 0..MOST_LEVELS {
            if address.word() >= self.storage.size() {
                return None;
            }
            let (value, leads_on) = self.indirection(self.storage.instruction(address.half_word()));
            address = BitAddress::new(value.unsigned_abs());
            if !leads_on {
                return Some(address);
            }
        }
        None
    }

    /// LVE. Each level after the first counts as an instruction.
    pub(super) fn follow_addresses(&mut self, mut address: BitAddress) -> Step<i32> {
        let mut levels = 1;
        loop {
            self.spend(timing::INDIRECTION);
            let found = self.fetch_half_word(address)?;
            let (value, leads_on) = self.indirection(found);
            if !leads_on {
                return Ok(value);
            }
            if levels == MOST_LEVELS {
                self.raise(Indicator::USA);
                return Ok(value);
            }
            levels += 1;
            self.instructions += 1;
            address = BitAddress::new(value.unsigned_abs()).half_word();
        }
    }

    /// An instruction's effective address, and whether it is another LVE.
    fn indirection(&self, found: Word) -> (i32, bool) {
        let value = match instruction::address_fields(found) {
            (address, Some(index)) => self.signed_address(found, address, index),
            (address, None) => format::BIT_ADDRESS.get(found & address.mask()) as i32,
        };
        (
            value,
            instruction::decode(found) == Some(Operation::Direct(Direct::LoadValueEffective)),
        )
    }

    /// EX and EXIC. Even in a disabled system the subject is monitored, and may interrupt.
    #[inline(never)]
    pub(super) fn execute_subject(&mut self, instruction: Word) -> Step {
        let enabled = self.enabled;
        let outcome = self.find_subject(instruction).and_then(|subject| {
            self.executing = true;
            self.execute(subject)
        });
        self.interrupt_admitted = !enabled && self.pending() != 0;
        self.executing = false;
        self.enabled = enabled;
        self.refresh();
        outcome
    }

    fn find_subject(&mut self, mut instruction: Word) -> Step<Word> {
        for _ in 0..MOST_LEVELS {
            let address = self.half_word_address(instruction);
            let subject = match instruction::decode(instruction) {
                Some(Operation::Miscellaneous(Miscellaneous::Execute)) => address,
                Some(Operation::Miscellaneous(Miscellaneous::ExecuteIndirectAndCount)) => {
                    self.step_counter(address.word())?
                }
                _ => return Ok(instruction),
            };
            self.spend(timing::INDIRECTION);
            self.instructions += 1;
            self.enabled = true;
            self.refresh();
            instruction = self.storage.instruction(subject);
            if subject.word() >= location::MAIN {
                self.monitor_field(subject, instruction::length(instruction), Indicator::IF)?;
            }
        }
        self.suppress(Indicator::USA)
    }

    /// Steps a pseudo-instruction counter past the instruction that it addresses, and answers
    /// with that instruction's address.
    fn step_counter(&mut self, word: u32) -> Step<BitAddress> {
        let address = self.storage.word(word) & HALF_WORD_ADDRESS.mask();
        let subject = BitAddress::new(format::BIT_ADDRESS.get(address) as u32);
        if subject.word() < location::MAIN {
            return self.suppress(Indicator::AD);
        }
        let next = subject.plus(instruction::length(self.storage.instruction(subject)));
        self.store_counter(BitAddress::of_word(word), next)?;
        Ok(subject)
    }
}
