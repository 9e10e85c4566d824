//! Codes +0760 and -0760, whose effective address says what they do.

use std::mem::take;

use super::Processor;
use crate::arithmetic::Accumulator;
use crate::instruction::Operation::*;
use crate::{ADDRESS_MASK, Word};

impl Processor {
    #[inline]
    pub(super) fn sense(&mut self, word: Word, next: u16) -> u16 {
        let address = self.indexed(word);
        // Lights and switches are numbered from 1. One that is not there is never on.
        let number = usize::from(address & 0o17).wrapping_sub(1);
        match self.decoder.sense(word, address) {
            Clm => self.ac.magnitude = 0,
            Com => self.ac.magnitude ^= Accumulator::MAX_MAGNITUDE,
            Chs => self.ac.negative = !self.ac.negative,
            Ssp => self.ac.negative = false,
            Ssm => self.ac.negative = true,
            Rnd => self.round(),
            Frn => return self.floating_round(next),
            Lbt => return self.skip_if(self.ac.magnitude & 1 != 0, next),
            Pbt => return self.skip_if(self.ac.magnitude & Accumulator::P != 0, next),
            Dct => {
                let was_on = take(&mut self.divide_check);
                return self.skip_if(!was_on, next);
            }

            Enk => self.mq = self.keys,
            Swt => return self.skip_if(self.switches.get(number) == Some(&true), next),
            Slf => self.lights.fill(false),
            Sln => self
                .lights
                .get_mut(number)
                .into_iter()
                .for_each(|light| *light = true),
            Slt => {
                let was_on = self.lights.get_mut(number).is_some_and(take);
                return self.skip_if(was_on, next);
            }

            Etm => self.transfer_trap_mode = true,
            Ltm => self.transfer_trap_mode = false,
            Eftm => (self.floating_trap_mode, self.mq_overflow) = (true, false),
            Lftm => self.floating_trap_mode = false,
            Emtm => self.index.set_multiple_tag_mode(true),
            Lmtm => self.index.set_multiple_tag_mode(false),
            Estm => self.select_trap_mode = true,
            Ectm => self.copy_trap_mode = true,
            Lsnm => self.address_mask = ADDRESS_MASK,

            // Nothing answers to the address, though a 704's equipment might have.
            Pse | Mse if !self.select_trap_mode => {}
            operation => return self.request_by_address(operation, word, next),
        }
        next
    }
}
