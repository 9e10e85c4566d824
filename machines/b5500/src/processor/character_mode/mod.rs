//! Character mode: one line for each operator, and one file for each family.
//!
//! A syllable's upper six bits are a count, a character, or a cell below F.

mod compare;
mod control;
mod decimal;
mod pointers;
mod transfer;

use std::cmp::Ordering;

use super::{Processor, Request, decode};
use crate::syllable::{CharacterOperator, Operator};
use crate::{Memory, Syllable, Word};

impl Processor {
    pub(super) fn run_character_mode(&mut self, memory: &mut Memory) {
        while self.clock < self.horizon {
            let mut syllable = self.fetch(memory);
            // CRF and the syllable that it alters run as one, with no interrupt between them.
            if syllable.bits() & 0o77 == Syllable::CRF.bits() {
                syllable = self.call_repeat_field(memory, syllable);
            }
            let decoded = decode::character_mode(syllable);
            self.clock += u64::from(decoded.clocks);
            self.syllables += 1;
            match decoded.action {
                Some(operator) => self.stream(memory, operator, repeat_field(syllable)),
                None => self.operate_in_either_mode(memory, syllable),
            }
        }
    }

    #[inline(always)]
    fn stream(&mut self, memory: &mut Memory, operator: CharacterOperator, field: u8) {
        use CharacterOperator::*;

        let distance = i32::from(field);
        match operator {
            Sfs => self.skip_source(distance),
            Srs => {
                self.align_source();
                self.skip_source(-distance);
            }
            Sfd => self.skip_destination(memory, distance),
            Srd => {
                self.align_destination(memory);
                self.skip_destination(memory, -distance);
            }
            Bss => self.skip_source_bits(field),
            Bsd => self.skip_destination_bits(memory, field),
            Ses => self.point_source(self.cell(field), 0),
            Sed => self.point_destination(memory, self.cell(field), 0),
            Rsa => self.recall_source(memory, field),
            Rda => self.recall_destination(memory, field),
            Ssa => self.store_source(memory, field),
            Sda => self.store_destination(memory, field),
            Tsa => self.transfer_source_address(memory),
            Tda => self.transfer_destination_address(memory),

            Trs => self.transfer_characters(memory, field),
            Trn => self.transfer_numerics(memory, field),
            Trz => self.transfer_zones(memory, field),
            Trw => self.transfer_words(memory, field),
            Trp => self.transfer_program_characters(memory, field),
            Tbn => self.blank_non_numerics(memory, field),
            Bis => self.fill_bits(memory, field, true),
            Bir => self.fill_bits(memory, field, false),

            Teq => self.test(memory, field, Ordering::is_eq),
            Tne => self.test(memory, field, Ordering::is_ne),
            Teg => self.test(memory, field, Ordering::is_ge),
            Tgr => self.test(memory, field, Ordering::is_gt),
            Tel => self.test(memory, field, Ordering::is_le),
            Tls => self.test(memory, field, Ordering::is_lt),
            Tan => self.test_alphanumeric(memory, field),
            Bit => self.test_bit(memory, field),
            Ceq => self.marked = self.compare_strings(memory, field).is_eq(),
            Cne => self.marked = self.compare_strings(memory, field).is_ne(),
            Ceg => self.marked = self.compare_strings(memory, field).is_ge(),
            Cgr => self.marked = self.compare_strings(memory, field).is_gt(),
            Cel => self.marked = self.compare_strings(memory, field).is_le(),
            Cls => self.marked = self.compare_strings(memory, field).is_lt(),

            Fad | Fax => self.add_fields(memory, field, false),
            Fsu | Fsx => self.add_fields(memory, field, true),
            Icv => self.input_convert(memory, field),
            Ocv => self.output_convert(memory, field),

            Sec => self.set_tally(field),
            Inc => self.set_tally(self.tally() + field),
            Stc => {
                self.release_destination(memory);
                self.store_cell(memory, field, Word::new(self.tally().into()));
            }

            Jfc | Jrc | Jnc if self.marked => {}
            Jfw | Jfc => self.jump_by(memory, distance),
            Jrv | Jrc => self.jump_by(memory, -distance),
            Jns | Jnc => self.jump_out_of_loop(memory, distance),
            Bns => self.begin_loop(memory, field),
            Ens => self.end_loop(memory),
            Sca => self.store_control_address(memory, field),
            Rca => self.recall_control_address(memory, field),
            Exc | Cmx => self.exit_character_mode(memory, field & 1 == 1),
            // Only an endless run of CRFs leaves one over.
            Crf => self.raise(crate::Interrupt::InvalidAddress),
        }
    }

    /// Three word-mode codes keep their meaning. The other unassigned codes do nothing.
    fn operate_in_either_mode(&mut self, memory: &mut Memory, syllable: Syllable) {
        match syllable {
            Syllable::ZP1 => self.ask(Request::ConditionalHalt),
            Syllable::SFI => self.privileged(memory, Operator::Sfi),
            Syllable::SFT => self.privileged(memory, Operator::Sft),
            _ => {}
        }
    }

    #[inline(always)]
    fn tally(&self) -> u8 {
        (self.r >> 6) as u8 & 0o77
    }

    #[inline(always)]
    fn set_tally(&mut self, tally: u8) {
        self.r = u16::from(tally & 0o77) << 6;
    }
}

#[inline(always)]
fn repeat_field(syllable: Syllable) -> u8 {
    (syllable.bits() >> 6) as u8
}
