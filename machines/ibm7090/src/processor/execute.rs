//! One line for each operation. Whatever takes more than a line is in its family's file.

use std::convert::identity;

use super::Processor;
use crate::Word;
use crate::arithmetic::fixed::FULL_LENGTH;
use crate::arithmetic::float::Form::{Normalized, Unnormalized};
use crate::arithmetic::{Accumulator, fixed};
use crate::instruction::Operation::{self, *};

const RIGHT_HALF: Word = Word::new(0o777777);

fn right_mask(word: Word) -> Word {
    word & RIGHT_HALF
}

fn left_mask(word: Word) -> Word {
    Word::new(word.bits() << 18)
}

fn plus(word: Word) -> Word {
    word.with_sign(false)
}

fn minus(word: Word) -> Word {
    word.with_sign(true)
}

/// Positions 12 to 17.
fn count(word: Word) -> u32 {
    u32::from(word.decrement() & 0o77)
}

impl Processor {
    /// `next` is the address of the instruction after this one. Returns that of the instruction to
    /// execute next; an arm with no `return` goes on in sequence.
    #[inline(always)]
    #[rustfmt::skip]
    pub(super) fn execute(&mut self, operation: Operation, word: Word, next: u16) -> u16 {
        match operation {
            // Control
            Nop => {}
            Hpr => return self.halt(Hpr, next, next),
            Htr => return self.halt_and_transfer(word, next),
            Xec => self.execute_remote(word),
            Str => return self.store_location_and_trap(next),
            Ttr => return self.effective(word),
            Esnt => return self.nullify_storage(word),
            Tsl => return self.transfer_and_store_location(word, next),
            Tra => return self.transfer_if(true, word, next),
            Tze => return self.transfer_if(self.ac.magnitude == 0, word, next),
            Tnz => return self.transfer_if(self.ac.magnitude != 0, word, next),
            Tpl => return self.transfer_if(!self.ac.negative, word, next),
            Tmi => return self.transfer_if(self.ac.negative, word, next),
            Tqp => return self.transfer_if(!self.mq.is_negative(), word, next),
            Tlq => return self.transfer_if(fixed::compare(self.ac, self.mq).is_gt(), word, next),
            Tov => return self.transfer_on_overflow(true, word, next),
            Tno => return self.transfer_on_overflow(false, word, next),
            Tqo => return self.transfer_on_mq_overflow(word, next),
            Cas => return self.compare(word, next, fixed::compare),
            Las => return self.compare(word, next, |ac, operand| ac.magnitude.cmp(&operand.bits())),
            Zet => return self.test(word, next, |_, operand| operand.magnitude() == 0),
            Nzt => return self.test(word, next, |_, operand| operand.magnitude() != 0),

            // Loads and stores
            Cla => self.ac = self.operand(word).into(),
            Cls => self.ac = self.operand(word).negated().into(),
            Cal => self.ac = Accumulator::from_logical(self.operand(word)),
            Ldq => self.mq = self.operand(word),
            Dld => return self.double_load(word, next),
            Dst => self.double_store(word),
            Stz => self.store(word, |_| Word::ZERO),
            Sto => self.store_from(self.ac.word(), word, |_, ac| ac),
            Slw => self.store_from(self.ac.logical(), word, |_, ac| ac),
            Stq => self.store_from(self.mq, word, |_, mq| mq),
            Sta => self.store_from(self.ac.logical(), word, |old, ac| old.with_address(ac.address())),
            Std => self.store_from(self.ac.logical(), word, |old, ac| old.with_decrement(ac.decrement())),
            Stt => self.store_from(self.ac.logical(), word, |old, ac| old.with_tag(ac.tag())),
            Stp => self.store_from(self.ac.logical(), word, |old, ac| old.with_prefix(ac.prefix())),
            Slq => self.store_from(self.mq, word, |old, mq| old & RIGHT_HALF | mq & !RIGHT_HALF),
            Stl => self.store(word, |old| old.with_address(next)),
            Xca => (self.ac, self.mq) = (self.mq.into(), self.ac.word()),
            Xcl => (self.ac, self.mq) = (Accumulator::from_logical(self.mq), self.ac.logical()),

            // Fixed point and logic
            Add => self.add(word, identity),
            Sub => self.add(word, Word::negated),
            Adm => self.add(word, plus),
            Sbm => self.add(word, minus),
            Acl => self.add_logical(word),
            Mpy => self.multiply(word, 0, FULL_LENGTH),
            Vlm => self.multiply(word, 0, count(word)),
            Vma => self.multiply(word, self.ac.magnitude, count(word)),
            Mpr => self.multiply_and_round(word),
            Dvh | Dvp => return self.divide(operation, word, FULL_LENGTH, next),
            Vdh | Vdp => return self.divide(operation, word, count(word), next),
            Ana => self.ac = Accumulator::from_logical(self.operand(word) & self.ac.logical()),
            Era => self.ac = Accumulator::from_logical(self.operand(word) ^ self.ac.logical()),
            Ora => self.ac.magnitude |= self.operand(word).bits(),
            Ans => self.store_from(self.ac.logical(), word, |old, ac| old & ac),
            Ors => self.store_from(self.ac.logical(), word, |old, ac| old | ac),

            // Floating point
            Fad => return self.floating_add(word, identity, Normalized, next),
            Ufa => return self.floating_add(word, identity, Unnormalized, next),
            Fsb => return self.floating_add(word, Word::negated, Normalized, next),
            Ufs => return self.floating_add(word, Word::negated, Unnormalized, next),
            Fam => return self.floating_add(word, plus, Normalized, next),
            Uam => return self.floating_add(word, plus, Unnormalized, next),
            Fsm => return self.floating_add(word, minus, Normalized, next),
            Usm => return self.floating_add(word, minus, Unnormalized, next),
            Fmp => return self.floating_multiply(word, Normalized, next),
            Ufm => return self.floating_multiply(word, Unnormalized, next),
            Fdh | Fdp => return self.floating_divide(operation, word, next),
            Dfad => return self.double_add(word, identity, Normalized, next),
            Dufa => return self.double_add(word, identity, Unnormalized, next),
            Dfsb => return self.double_add(word, Word::negated, Normalized, next),
            Dufs => return self.double_add(word, Word::negated, Unnormalized, next),
            Dfam => return self.double_add(word, plus, Normalized, next),
            Duam => return self.double_add(word, plus, Unnormalized, next),
            Dfsm => return self.double_add(word, minus, Normalized, next),
            Dusm => return self.double_add(word, minus, Unnormalized, next),
            Dfmp => return self.double_multiply(word, Normalized, next),
            Dufm => return self.double_multiply(word, Unnormalized, next),
            Dfdh | Dfdp => return self.double_divide(operation, word, next),

            // Shifts and conversions
            Als => self.accumulator_left(word),
            Ars => self.accumulator_right(word),
            Lls => self.long_left(word),
            Lrs => self.long_right(word),
            Lgl => self.logical_left(word),
            Lgr => self.logical_right(word),
            Rql => self.rotate_mq(word),
            Cvr => self.convert(word, Self::replace_from_ac),
            Crq => self.convert(word, Self::replace_from_mq),
            Caq => self.convert(word, Self::add_from_mq),

            // Index registers
            Tsx => return self.transfer_and_set_index(word, next),
            Txi => return self.transfer_with_index_incremented(word, next),
            Tix => return self.count_down(true, word, next),
            Tnx => return self.count_down(false, word, next),
            Txh => return self.transfer_to(self.index_is_high(word), word.address(), next),
            Txl => return self.transfer_to(!self.index_is_high(word), word.address(), next),
            Axt => self.load_index(word, word.address()),
            Axc => self.load_index(word, word.address().wrapping_neg()),
            Lxa => self.load_index(word, self.unindexed(word).address()),
            Lxd => self.load_index(word, self.unindexed(word).decrement()),
            Lac => self.load_index(word, self.unindexed(word).address().wrapping_neg()),
            Ldc => self.load_index(word, self.unindexed(word).decrement().wrapping_neg()),
            Pax => self.load_index(word, self.ac.logical().address()),
            Pdx => self.load_index(word, self.ac.logical().decrement()),
            Pac => self.load_index(word, self.ac.logical().address().wrapping_neg()),
            Pdc => self.load_index(word, self.ac.logical().decrement().wrapping_neg()),
            Sxa => self.store_index(word, identity, Word::with_address),
            Sxd => self.store_index(word, identity, Word::with_decrement),
            Sca => self.store_index(word, u16::wrapping_neg, Word::with_address),
            Scd => self.store_index(word, u16::wrapping_neg, Word::with_decrement),
            Pxa => self.place_index(word, identity, Word::with_address),
            Pxd => self.place_index(word, identity, Word::with_decrement),
            Pca => self.place_index(word, u16::wrapping_neg, Word::with_address),
            Pcd => self.place_index(word, u16::wrapping_neg, Word::with_decrement),

            // Sense indicators
            Pai => self.indicators = self.ac.logical(),
            Pia => self.ac = Accumulator::from_logical(self.indicators),
            Ldi => self.indicators = self.operand(word),
            Sti => self.store_from(self.indicators, word, |_, indicators| indicators),
            Oai => self.indicators = self.indicators | self.ac.logical(),
            Osi => self.indicators = self.indicators | self.operand(word),
            Sil => self.indicators = self.indicators | left_mask(word),
            Sir => self.indicators = self.indicators | right_mask(word),
            Ria => self.indicators = self.indicators & !self.ac.logical(),
            Ris => self.indicators = self.indicators & !self.operand(word),
            Ril => self.indicators = self.indicators & !left_mask(word),
            Rir => self.indicators = self.indicators & !right_mask(word),
            Iia => self.indicators = self.indicators ^ self.ac.logical(),
            Iis => self.indicators = self.indicators ^ self.operand(word),
            Iil => self.indicators = self.indicators ^ left_mask(word),
            Iir => self.indicators = self.indicators ^ right_mask(word),
            Tio => return self.transfer_if(self.are_on(self.ac.logical()), word, next),
            Tif => return self.transfer_if(self.are_off(self.ac.logical()), word, next),
            Ont => return self.test(word, next, Self::are_on),
            Oft => return self.test(word, next, Self::are_off),
            Lnt => return self.skip_if(self.are_on(left_mask(word)), next),
            Rnt => return self.skip_if(self.are_on(right_mask(word)), next),
            Lft => return self.skip_if(self.are_off(left_mask(word)), next),
            Rft => return self.skip_if(self.are_off(right_mask(word)), next),

            // The 7040's characters and signs
            Pcs => self.place_character(word),
            Sac | Msm | Msp => self.store_character(word),
            Ccs | Mit | Plt => return self.compare_character(word, next),

            Pse | Mse | Clm | Lbt | Chs | Ssp | Enk | Iot | Com | Etm | Rnd | Frn | Dct | Rct | Lmtm
            | Slf | Sln | Swt | Pbt | Eftm | Ssm | Lftm | Estm | Ectm | Ltm | Lsnm | Emtm | Slt
            | Btt | Ett | Rdc | Ric | Spr | Spt | Spu | Hey => return self.sense(word, next),

            // For the caller to carry out
            Rds | Wrs | Bsr | Bsf | Wef | Rew | Run | Sdn => return self.request_by_address(operation, word, next),
            Tco | Tcn | Trc | Tef | Rch | Lch | Sch | Sdc | Enb | Cpy | Cad | Lda
            | Trt | Ict | Tmt | Src | Hrc | Mpt | Trr => return self.request_by_code(operation, word, next),

            Undefined => self.undefined(word, next),
        }
        next
    }

    #[inline]
    fn store_from(&mut self, register: Word, word: Word, merge: impl FnOnce(Word, Word) -> Word) {
        self.store(word, |old| merge(old, register));
    }

    #[inline]
    fn are_on(&self, mask: Word) -> bool {
        self.indicators.contains(mask)
    }

    #[inline]
    fn are_off(&self, mask: Word) -> bool {
        self.indicators & mask == Word::ZERO
    }
}
