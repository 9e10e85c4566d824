//! Word mode: one line for each operator, and one file for each family.

mod access;
mod branch;
mod control;
mod fields;
mod numeric;
mod subroutine;

use std::cmp::Ordering;

use self::branch::{Direction, Reach};
use self::subroutine::Call;
use super::decode::{self, CALL_CLOCKS, LITERAL_CLOCKS};
use super::{Processor, Request};
use crate::arithmetic::{self, Double};
use crate::memory::after;
use crate::syllable::Operator;
use crate::{Memory, Syllable, Word};

const FLAG: u64 = 1 << 47;
/// A syllable's last two bits are 0 in a literal, 1 in an operator, 2 in OPDC and 3 in DESC.
const CALL_BIT: u16 = 2;
const LOW_BIT: u16 = 1;

fn truth(condition: bool) -> Word {
    Word::new(condition.into())
}

impl Processor {
    /// The host keeps a local copy in its own registers, so long as no call is given its address.
    /// So each method that the cycle calls is either inlined or called through [`Self::apart`].
    #[inline(never)]
    pub(super) fn run_word_mode(&mut self, memory: &mut Memory) {
        let mut local = *self;
        local.cycle(memory);
        *self = local;
    }

    /// Carries out a rare operator on a copy of the registers.
    #[inline(always)]
    fn apart(&mut self, operator: impl FnOnce(&mut Self)) {
        let mut copy = *self;
        operator(&mut copy);
        *self = copy;
    }

    #[inline(always)]
    fn cycle(&mut self, memory: &mut Memory) {
        while self.clock < self.horizon {
            let syllable = self.fetch(memory);
            self.syllables += 1;
            let operand = syllable.bits() >> 2;
            // Two tests of a bit each, which the host predicts better than a jump through a table.
            if syllable.bits() & CALL_BIT != 0 {
                self.clock += CALL_CLOCKS;
                match syllable.bits() & LOW_BIT {
                    0 => self.call(memory, operand, Call::Operand),
                    _ => self.call(memory, operand, Call::Descriptor),
                }
            } else if syllable.bits() & LOW_BIT == 0 {
                self.clock += LITERAL_CLOCKS;
                self.push(memory, Word::new(operand.into()));
            } else {
                let decoded = decode::word_mode(syllable);
                self.clock += u64::from(decoded.clocks);
                self.operate(memory, decoded.action, syllable);
            }
        }
    }

    #[inline(always)]
    fn operate(&mut self, memory: &mut Memory, operator: Operator, syllable: Syllable) {
        use Direction::{Backward, Forward};
        use Operator::*;
        use Reach::{Syllables, Words};

        let field = (syllable.bits() >> 6) as u8;
        match operator {
            Add => self.single(memory, arithmetic::add),
            Sub => self.single(memory, arithmetic::subtract),
            Mul => self.single(memory, arithmetic::multiply),
            Div => self.single(memory, arithmetic::divide),
            Idv => self.single(memory, arithmetic::integer_divide),
            Rdv => self.single(memory, arithmetic::remainder),
            Dla => self.apart(|copy| copy.double(memory, Double::add)),
            Dls => self.apart(|copy| copy.double(memory, Double::subtract)),
            Dlm => self.apart(|copy| copy.double(memory, Double::multiply)),
            Dld => self.apart(|copy| copy.double(memory, Double::divide)),

            Geq => self.relation(memory, Ordering::is_ge),
            Gtr => self.relation(memory, Ordering::is_gt),
            Neq => self.relation(memory, Ordering::is_ne),
            Leq => self.relation(memory, Ordering::is_le),
            Lss => self.relation(memory, Ordering::is_lt),
            Eql => self.relation(memory, Ordering::is_eq),

            Lng => self.unary(memory, |a| Word::new(!a.bits() ^ FLAG)),
            Lor => self.logical(memory, |b, a| b | a),
            Lnd => self.logical(memory, |b, a| b & a),
            Lqv => self.logical(memory, |b, a| !(b ^ a)),
            Mop => self.unary(memory, |a| a.with_bit(0, false)),
            Mds => self.unary(memory, |a| a.with_bit(0, true)),
            Ssp => self.unary(memory, |a| a.with_bit(1, false)),
            Ssn => self.unary(memory, |a| a.with_bit(1, true)),
            Chs => self.unary(memory, |a| a.with_bit(1, !a.is_negative())),

            Ftc => self.binary(memory, |b, a| b.with_c_field(a.f_field())),
            Ftf => self.binary(memory, |b, a| b.with_f_field(a.f_field())),
            Ctc => self.binary(memory, |b, a| b.with_c_field(a.c_field())),
            Ctf => self.binary(memory, |b, a| b.with_f_field(a.c_field())),
            Inx => self.binary(memory, |b, a| {
                a.with_c_field(after(a.c_field(), b.c_field()))
            }),

            Del => self.delete(),
            Xch => self.exchange(memory),
            Dup => self.derive(memory, |a| a),
            Top => self.derive(memory, |a| truth(!a.flag())),

            Lod => self.load(memory),
            Std => self.store(memory, false),
            Snd => self.store(memory, true),
            Isd => self.store_integer(memory, false),
            Isn => self.store_integer(memory, true),
            Cid => self.apart(|copy| copy.store_conditional_integer(memory, false)),
            Cin => self.apart(|copy| copy.store_conditional_integer(memory, true)),
            Coc => self.construct_call(memory, Call::Operand),
            Cdc => self.construct_call(memory, Call::Descriptor),
            Xrt => (self.variant, self.in_subroutine) = (self.in_subroutine, false),

            Bfw => self.branch(memory, Forward, Syllables),
            Bbw => self.branch(memory, Backward, Syllables),
            Lfu => self.branch(memory, Forward, Words),
            Lbu => self.branch(memory, Backward, Words),
            Bfc => self.branch_if_false(memory, Forward, Syllables),
            Bbc => self.branch_if_false(memory, Backward, Syllables),
            Lfc => self.branch_if_false(memory, Forward, Words),
            Lbc => self.branch_if_false(memory, Backward, Words),
            Cfn => self.branch_on_field(memory, field >> 2, Forward, true),
            Cbn => self.branch_on_field(memory, field >> 2, Backward, true),
            Cfd => self.branch_on_field(memory, field >> 2, Forward, false),
            Cbd => self.branch_on_field(memory, field >> 2, Backward, false),

            Mks => self.mark_stack(memory),
            Xit => self.exit(memory),
            Rtn => self.return_normal(memory),
            Rts => self.return_special(memory),
            Brt => self.branch_return(memory),
            Cmn => self.enter_character_mode_in_line(memory),

            Nop => {}
            Dia => (self.g, self.h) = (field >> 3, field & 7),
            Dib => (self.k, self.v) = (field >> 3, field & 7),
            Iso => self.isolate(memory, field >> 3, field & 7),
            Trb => self.transfer_bits(memory, field),
            Fcl => self.compare_fields(memory, field, Ordering::Less),
            Fce => self.compare_fields(memory, field, Ordering::Equal),

            Ssf => self.apart(|copy| copy.set_or_store_s_or_f(memory)),
            Fbs => self.apart(|copy| copy.search_for_flag(memory)),
            Lll => self.apart(|copy| copy.look_up_link_list(memory)),
            Com => self.apart(|copy| copy.communicate(memory)),
            Prl => self.apart(|copy| copy.program_release(memory)),
            Tus => self.ask(Request::InterrogateUnits),
            Tio => self.ask(Request::InterrogateChannels),
            Zp1 => self.ask(Request::ConditionalHalt),
            Iti | Rtr | Ior | Hp2 | Sfi | Sft | Ip1 | Ip2 | Iio | Ift => {
                self.apart(|copy| copy.privileged(memory, operator))
            }
        }
    }

    #[inline(always)]
    fn unary(&mut self, memory: &Memory, operation: impl FnOnce(Word) -> Word) {
        self.a = operation(self.top(memory));
    }

    /// Replaces B and A with `operation(b, a)`.
    #[inline(always)]
    fn binary(&mut self, memory: &Memory, operation: impl FnOnce(Word, Word) -> Word) {
        let (b, a) = self.top_two(memory);
        self.replace_two(operation(b, a));
    }

    /// The result keeps B's flag bit.
    #[inline(always)]
    fn logical(&mut self, memory: &Memory, operation: impl FnOnce(u64, u64) -> u64) {
        self.binary(memory, |b, a| {
            Word::new(operation(b.bits(), a.bits())).with_bit(0, b.flag())
        });
    }

    /// Pushes a word made from the top one, which stays.
    #[inline(always)]
    fn derive(&mut self, memory: &mut Memory, operation: impl FnOnce(Word) -> Word) {
        let word = operation(self.top(memory));
        self.push(memory, word);
    }
}
