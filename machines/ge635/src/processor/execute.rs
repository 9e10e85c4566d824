//! From an operation to the routine that carries it out: a line for each mnemonic.

use super::fixed::Adder::*;
use super::floating::Finish::*;
use super::floating::Precision::*;
use super::logic::Gate::*;
use super::modify::Operand;
use super::moves::Register::{A, Q, X};
use super::registers::{exponent_word, timer_word};
use super::{Fault, Outcome, Processor, Stop};
use crate::Word;
use crate::arithmetic::fixed;
use crate::character::CHARACTER_BITS;
use crate::instruction::{Operation, register_of};

const BYTE_BITS: u32 = 9;

impl Processor {
    /// For XEC and the repeats, so that only the inner loop holds a copy of [`Self::execute`].
    #[inline(never)]
    pub(super) fn execute_out_of_line(
        &mut self,
        operation: Operation,
        instruction: Word,
        operand: Operand,
    ) -> Outcome {
        self.execute(operation, instruction, operand)
    }

    #[inline(always)]
    pub(super) fn execute(
        &mut self,
        operation: Operation,
        instruction: Word,
        operand: Operand,
    ) -> Outcome {
        use Operation::*;
        let number = register_of(instruction);
        let index = X(number);
        let indicators = &self.registers.indicators;
        match operation {
            // Loads and stores
            Lda => self.load(A, operand),
            Ldq => self.load(Q, operand),
            Ldx => self.load(index, operand),
            Lxl => self.load_lower(index, operand),
            Ldaq => self.load_pair(operand),
            Lca => self.load_complement(A, operand),
            Lcq => self.load_complement(Q, operand),
            Lcx => self.load_complement(index, operand),
            Lcaq => self.load_complement_pair(operand),
            Eaa => self.load_address(A, operand),
            Eaq => self.load_address(Q, operand),
            Eax => self.load_address(index, operand),
            Lreg => self.load_registers(operand),
            Ldi => self.load_indicators(operand),
            Sta => self.write(operand, self.registers.a),
            Stq => self.write(operand, self.registers.q),
            Stz => self.write(operand, Word::ZERO),
            Staq => self.write_pair(operand, self.registers.aq()),
            Stx => self.store_upper(operand, self.registers.x[number]),
            Sxl => self.store_lower(operand, self.registers.x[number]),
            Sreg => self.store_registers(operand),
            Stca => self.store_selected(instruction, self.registers.a, CHARACTER_BITS),
            Stcq => self.store_selected(instruction, self.registers.q, CHARACTER_BITS),
            Stba => self.store_selected(instruction, self.registers.a, BYTE_BITS),
            Stbq => self.store_selected(instruction, self.registers.q, BYTE_BITS),
            Sti => self.store_indicators(operand),
            Stt => self.write(operand, timer_word(self.timer())),
            Sbar => self.store_upper(operand, self.registers.bar.bits()),
            Stc1 => self.store_counter(operand),
            Stc2 => self.store_upper(operand, self.registers.ic + 1),

            // Shifts
            Als => self.shift_left(A, operand),
            Qls => self.shift_left(Q, operand),
            Lls => self.shift_pair_left(operand),
            Ars => self.shift(fixed::shift_right, A, operand),
            Qrs => self.shift(fixed::shift_right, Q, operand),
            Lrs => self.shift_pair(fixed::shift_pair_right, operand),
            Arl => self.shift(fixed::shift_right_logical, A, operand),
            Qrl => self.shift(fixed::shift_right_logical, Q, operand),
            Lrl => self.shift_pair(fixed::shift_pair_right_logical, operand),
            Alr => self.shift(fixed::rotate, A, operand),
            Qlr => self.shift(fixed::rotate, Q, operand),
            Llr => self.shift_pair(fixed::rotate_pair, operand),

            // Fixed point
            Ada => self.add(Add, A, operand),
            Adq => self.add(Add, Q, operand),
            Adx => self.add(Add, index, operand),
            Adaq => self.add_pair(Add, operand),
            Adla => self.add(AddLogical, A, operand),
            Adlq => self.add(AddLogical, Q, operand),
            Adlx => self.add(AddLogical, index, operand),
            Adlaq => self.add_pair(AddLogical, operand),
            Sba => self.add(Subtract, A, operand),
            Sbq => self.add(Subtract, Q, operand),
            Sbx => self.add(Subtract, index, operand),
            Sbaq => self.add_pair(Subtract, operand),
            Sbla => self.add(SubtractLogical, A, operand),
            Sblq => self.add(SubtractLogical, Q, operand),
            Sblx => self.add(SubtractLogical, index, operand),
            Sblaq => self.add_pair(SubtractLogical, operand),
            Awca => self.add(AddWithCarry, A, operand),
            Awcq => self.add(AddWithCarry, Q, operand),
            Swca => self.add(SubtractWithCarry, A, operand),
            Swcq => self.add(SubtractWithCarry, Q, operand),
            Asa => self.add_stored(Add, A, operand),
            Asq => self.add_stored(Add, Q, operand),
            Asx => self.add_stored(Add, index, operand),
            Ssa => self.add_stored(Subtract, A, operand),
            Ssq => self.add_stored(Subtract, Q, operand),
            Ssx => self.add_stored(Subtract, index, operand),
            Adl => self.add_low(operand),
            Aos => self.add_one_to_storage(operand),
            Mpy => self.multiply(operand),
            Mpf => self.multiply_fraction(operand),
            Div => self.divide(operand),
            Dvf => self.divide_fraction(operand),
            Bcd => self.convert_digit(operand),
            Neg => self.set_complement(A, self.registers.a),
            Negl => self.set_complement_pair(self.registers.aq()),
            Gtb => self.set(A, fixed::gray_to_binary(self.registers.a)),

            // Boolean operations and comparisons
            Ana => self.combine(And, A, operand),
            Anq => self.combine(And, Q, operand),
            Anx => self.combine(And, index, operand),
            Anaq => self.combine_pair(And, operand),
            Ansa => self.combine_stored(And, A, operand),
            Ansq => self.combine_stored(And, Q, operand),
            Ansx => self.combine_stored(And, index, operand),
            Ora => self.combine(Or, A, operand),
            Orq => self.combine(Or, Q, operand),
            Orx => self.combine(Or, index, operand),
            Oraq => self.combine_pair(Or, operand),
            Orsa => self.combine_stored(Or, A, operand),
            Orsq => self.combine_stored(Or, Q, operand),
            Orsx => self.combine_stored(Or, index, operand),
            Era => self.combine(Exclusive, A, operand),
            Erq => self.combine(Exclusive, Q, operand),
            Erx => self.combine(Exclusive, index, operand),
            Eraq => self.combine_pair(Exclusive, operand),
            Ersa => self.combine_stored(Exclusive, A, operand),
            Ersq => self.combine_stored(Exclusive, Q, operand),
            Ersx => self.combine_stored(Exclusive, index, operand),
            Cana => self.test(And, A, operand),
            Canq => self.test(And, Q, operand),
            Canx => self.test(And, index, operand),
            Canaq => self.test_pair(And, operand),
            Cnaa => self.test(AndNot, A, operand),
            Cnaq => self.test(AndNot, Q, operand),
            Cnax => self.test(AndNot, index, operand),
            Cnaaq => self.test_pair(AndNot, operand),
            Cmpa => self.compare(A, operand),
            Cmpq => self.compare(Q, operand),
            Cmpx => self.compare(index, operand),
            Cmpaq => self.compare_pair(operand),
            Cwl => self.compare_with_limits(operand),
            Cmg => self.compare_magnitude(operand),
            Cmk => self.compare_masked(operand),
            Szn => self.test_storage(operand),

            // Floating point
            Fld => self.float_load(Single, operand),
            Dfld => self.float_load(Double, operand),
            Fdv => self.float_divide(Single, operand),
            Dfdv => self.float_divide(Double, operand),
            Fdi => self.float_divide_inverted(Single, operand),
            Dfdi => self.float_divide_inverted(Double, operand),
            Fcmp => self.float_compare(Single, operand),
            Dfcmp => self.float_compare(Double, operand),
            Fcmg => self.float_compare_magnitude(Single, operand),
            Dfcmg => self.float_compare_magnitude(Double, operand),
            Fad => self.float_add(Single, Normalized, operand),
            Dfad => self.float_add(Double, Normalized, operand),
            Ufa => self.float_add(Single, Unnormalized, operand),
            Dufa => self.float_add(Double, Unnormalized, operand),
            Fsb => self.float_subtract(Single, Normalized, operand),
            Dfsb => self.float_subtract(Double, Normalized, operand),
            Ufs => self.float_subtract(Single, Unnormalized, operand),
            Dufs => self.float_subtract(Double, Unnormalized, operand),
            Fmp => self.float_multiply(Single, Normalized, operand),
            Dfmp => self.float_multiply(Double, Normalized, operand),
            Ufm => self.float_multiply(Single, Unnormalized, operand),
            Dufm => self.float_multiply(Double, Unnormalized, operand),
            Fst => self.write(operand, self.eaq().to_single()),
            Dfst => self.write_pair(operand, self.eaq().to_double()),
            Fstr => self.float_store_rounded(operand),
            Lde => self.add_exponent(0, operand),
            Ade => self.add_exponent(self.registers.e, operand),
            Ste => self.store_upper(operand, exponent_word(self.registers.e).upper()),
            Fneg => self.set_float(Normalized, self.eaq().negated()),
            Fno => self.float_normalize(),
            Fszn => self.float_test(operand),

            // Transfers
            Tra => self.transfer_if(true, operand),
            Tze => self.transfer_if(indicators.zero, operand),
            Tnz => self.transfer_if(!indicators.zero, operand),
            Tmi => self.transfer_if(indicators.negative, operand),
            Tpl => self.transfer_if(!indicators.negative, operand),
            Trc => self.transfer_if(indicators.carry, operand),
            Tnc => self.transfer_if(!indicators.carry, operand),
            Ttf => self.transfer_if(!indicators.tally_runout, operand),
            Tov => self.transfer_and_reset(|all| &mut all.overflow, operand),
            Teo => self.transfer_and_reset(|all| &mut all.exponent_overflow, operand),
            Teu => self.transfer_and_reset(|all| &mut all.exponent_underflow, operand),
            Tsx => self.transfer_and_set_index(number, operand),
            Tss => self.transfer_and_set_slave(operand),
            Ret => self.return_through(operand),

            // Control
            Nop => Ok(()),
            Xec => self.execute_single(operand),
            Xed => self.execute_double(operand),
            Rpt => self.repeat_single(instruction),
            Rpd => self.repeat_double(instruction),
            Rpl => self.repeat_link(instruction),
            Mme => Err(Fault::MasterModeEntry(operand.number()).into()),
            Drl => Err(Fault::Derail(operand.number()).into()),
            Illegal => Err(Fault::IllegalOperation.into()),

            // Master mode
            Lbar => self.load_base(operand),
            Ldt => self.load_timer(operand),
            Smic => self.set_interrupt_cells(),
            Smcm => self.set_masks(),
            Rmcm => self.read_masks(),
            Dis => self.signal(Stop::Delay),
            Cioc => self.signal(Stop::Connect(operand.address()?)),
        }
    }
}
