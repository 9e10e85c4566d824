//! Branching, and storing the instruction counter (the manual, pages 39 to 42).

use super::index::Counting;
use super::{Processor, Step, timing};
use crate::instruction::format::{HALF_WORD_ADDRESS, J, K, branch};
use crate::instruction::{self, Branch, Operation};
use crate::storage::location;
use crate::word::{HALF_WORD_BITS, WORD_BITS};
use crate::{BitAddress, IndexWord, Indicator, Word};

/// Where a SIC prefix has the counter stored if the branch is taken.
type Link = Option<BitAddress>;

/// What count-and-branch adds to the value, by its advance field.
const ADVANCES: [i32; 4] = [
    0,
    HALF_WORD_BITS as i32,
    WORD_BITS as i32,
    -(WORD_BITS as i32),
];

impl Processor {
    pub(super) fn store_counter_if(&mut self, instruction: Word) -> Step {
        let link = Some(self.bit_address(instruction).half_word());
        let branch = instruction << HALF_WORD_BITS;
        match instruction::decode(branch) {
            Some(Operation::Branch(which)) => self.branch(which, branch, link),
            Some(Operation::CountAndBranch { refill }) => {
                self.count_and_branch(refill, branch, link)
            }
            _ => self.branch_on_indicator(branch, link),
        }
    }

    #[inline]
    pub(super) fn branch(&mut self, which: Branch, instruction: Word, link: Link) -> Step {
        self.spend(timing::BRANCH);
        let address = self.half_word_address(instruction);
        match which {
            Branch::Plain => self.jump(address, link),
            Branch::Relative => self.jump(self.counter.plus(address.bits()), link),
            Branch::Never => Ok(()),
            Branch::Enabled => self.jump_with_interrupts(true, address, link),
            Branch::Disabled => self.jump_with_interrupts(false, address, link),
            Branch::EnabledAndWait => {
                self.jump_with_interrupts(true, address, link)?;
                self.waiting = true;
                self.horizon = 0;
                Ok(())
            }
        }
    }

    #[inline]
    pub(super) fn branch_on_indicator(&mut self, instruction: Word, link: Link) -> Step {
        self.spend(timing::CONDITIONAL_BRANCH);
        let indicator = Indicator::new(branch::INDICATOR.get(instruction) as u8);
        let reset = self.indicators() & indicator.when(branch::RESET.is_set(instruction));
        if self.is_on(indicator) == branch::IF_ON.is_set(instruction) {
            self.jump(self.conditional_target(instruction), link)?;
        }
        self.set_indicators(reset, 0);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn count_and_branch(&mut self, refill: bool, instruction: Word, link: Link) -> Step {
        self.spend(timing::BRANCH);
        let number = J.get(instruction);
        let index = self.index(number);
        if IndexWord::FLAG.is_set(index.0) && self.interrupting & Indicator::XF.bit() != 0 {
            return self.suppress(Indicator::XF);
        }
        let counting = if refill {
            Counting::CountAndRefill
        } else {
            Counting::Count
        };
        let stepped = self.stepped(
            index,
            ADVANCES[branch::ADVANCE.get(instruction) as usize],
            counting,
        )?;
        if (stepped.described.count() == 0) == branch::IF_ON.is_set(instruction) {
            self.jump(self.conditional_target(instruction), link)?;
        }
        self.commit_index(number, stepped);
        Ok(())
    }

    pub(super) fn branch_on_bit(&mut self, instruction: Word) -> Step {
        self.spend(timing::CONDITIONAL_BRANCH + timing::BYTE);
        let address = self.bit_address(instruction);
        let (invert, clear) = (
            branch::INVERT_BIT.is_set(instruction),
            branch::CLEAR_BIT.is_set(instruction),
        );
        let changes = invert || clear;
        self.monitor_field(
            address,
            1,
            if changes {
                Indicator::DS
            } else {
                Indicator::DF
            },
        )?;
        let is_on = self.storage.field(address, 1) == 1;
        let second_half = instruction << HALF_WORD_BITS;
        if is_on == branch::IF_ON.is_set(second_half) {
            self.jump(self.conditional_target(second_half), None)?;
        }
        if changes {
            self.write_field(address, 1, ((is_on && !clear) != invert).into());
        }
        Ok(())
    }

    #[inline]
    fn conditional_target(&self, instruction: Word) -> BitAddress {
        self.effective(instruction, HALF_WORD_ADDRESS, K)
            .half_word()
    }

    /// The system is enabled or disabled even if the branch is then suppressed.
    fn jump_with_interrupts(&mut self, enabled: bool, target: BitAddress, link: Link) -> Step {
        if !self.executing {
            self.enabled = enabled;
            self.refresh();
        }
        self.jump(target, link)
    }

    #[inline]
    fn jump(&mut self, target: BitAddress, link: Link) -> Step {
        if self.executing {
            return self.suppress(Indicator::EXE);
        }
        self.monitor(target.word(), Indicator::IF)?;
        if let Some(link) = link {
            self.store_counter(link, self.counter)?;
        }
        self.counter = target;
        Ok(())
    }

    /// In bits 0 to 18 of a half-word, which may not be a special register.
    pub(super) fn store_counter(&mut self, address: BitAddress, counter: BitAddress) -> Step {
        if address.word() < location::INDEX {
            return self.suppress(Indicator::AD);
        }
        self.monitor(address.word(), Indicator::DS)?;
        self.write_field(
            address,
            HALF_WORD_ADDRESS.length,
            (counter.bits() / HALF_WORD_BITS).into(),
        );
        Ok(())
    }
}
