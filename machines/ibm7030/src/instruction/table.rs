//! The 117 operations and their codes (the manual, appendix, and reference card X22-6533).

use super::format::{FLOATING, FULL_LENGTH, LENGTH_MARK};
use crate::{Bits, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Operation {
    Floating(Floating),
    Integer(Integer),
    Connect(Connect),
    Direct(Direct),
    Immediate(Immediate),
    Branch(Branch),
    Miscellaneous(Miscellaneous),
    InputOutput(InputOutput),
    /// The same order, with no signal at its normal end.
    SuppressedInputOutput(InputOutput),
    CountAndBranch {
        refill: bool,
    },
    BranchOnIndicator,
    BranchOnBit,
    /// The prefix of a half-length branch.
    StoreCounterIf,
    Transmit {
        swap: bool,
    },
}

impl Operation {
    pub const fn is_half_length_branch(self) -> bool {
        matches!(
            self,
            Self::Branch(_) | Self::CountAndBranch { .. } | Self::BranchOnIndicator
        )
    }

    /// The instruction with every other field zero.
    pub fn pattern(self) -> Word {
        let row = TABLE.iter().find(|row| row.operation == self);
        row.map_or(0, |row| row.pattern)
    }
}

/// Floating-point operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Floating {
    Add,
    Load,
    AddToMemory,
    Store,
    Compare,
    CompareForRange,
    Multiply,
    Divide,
    AddToMagnitude,
    LoadWithFlag,
    AddMagnitudeToMemory,
    StoreRounded,
    CompareMagnitude,
    CompareMagnitudeForRange,
    MultiplyAndAdd,
    ReciprocalDivide,
    AddDouble,
    LoadDouble,
    LoadFactor,
    StoreLowOrder,
    AddToFraction,
    AddToExponent,
    MultiplyDouble,
    DivideDouble,
    AddDoubleToMagnitude,
    LoadDoubleWithFlag,
    StoreRoot,
    ShiftFraction,
    AddImmediateToExponent,
}

/// Variable-field-length arithmetic and radix conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Integer {
    Add,
    LoadConverted,
    Load,
    AddToMemory,
    LoadFactor,
    Store,
    Compare,
    CompareIfEqual,
    CompareForRange,
    Multiply,
    Convert,
    Divide,
    AddToMagnitude,
    LoadTransitConverted,
    LoadWithFlag,
    AddMagnitudeToMemory,
    AddOneToMemory,
    StoreRounded,
    CompareField,
    CompareFieldIfEqual,
    CompareFieldForRange,
    MultiplyAndAdd,
    ConvertDouble,
    LoadTransitAndSet,
}

/// Where the result of a connective goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connect {
    ToAccumulator,
    ToMemory,
    ForTest,
}

/// Index arithmetic with an operand in storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direct {
    LoadIndex,
    LoadValue,
    LoadCount,
    LoadRefill,
    CompareValue,
    Add,
    AddAndCount,
    AddCountAndRefill,
    StoreIndex,
    StoreValue,
    StoreCount,
    StoreRefill,
    CompareCount,
    LoadValueEffective,
    StoreValueInAddress,
    Rename,
}

/// Index arithmetic with the address as its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Immediate {
    AddToCount,
    LoadValue,
    LoadCount,
    LoadRefill,
    CompareValue,
    Add,
    AddAndCount,
    AddCountAndRefill,
    SubtractFromCount,
    LoadValueNegative,
    CompareCount,
    LoadValueWithSum,
    CompareValueNegative,
    Subtract,
    SubtractAndCount,
    SubtractCountAndRefill,
}

/// Unconditional branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    Enabled,
    Disabled,
    Plain,
    Relative,
    EnabledAndWait,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miscellaneous {
    Refill,
    RefillOnCountZero,
    Execute,
    ExecuteIndirectAndCount,
    StoreZero,
}

/// Orders to the exchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputOutput {
    Read,
    Write,
    Control,
    Locate,
    CopyControlWord,
    Release,
}

/// An instruction is this operation if its bits under `mask` are those of `pattern`.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub mnemonic: &'static str,
    pub operation: Operation,
    pub pattern: Word,
    pub mask: Word,
    pub meaning: &'static str,
}

#[rustfmt::skip]
pub const TABLE: &[Definition] = &[
    floating("+", 0, Floating::Add).means("add"),
    floating("L", 1, Floating::Load).means("load the accumulator"),
    floating("M+", 2, Floating::AddToMemory).means("add the accumulator to storage"),
    floating("ST", 3, Floating::Store).means("store the accumulator"),
    floating("K", 4, Floating::Compare).means("compare with the accumulator"),
    floating("KR", 5, Floating::CompareForRange).means("compare for range, after a compare"),
    floating("*", 6, Floating::Multiply).means("multiply"),
    floating("/", 7, Floating::Divide).means("divide"),
    floating("+MG", 8, Floating::AddToMagnitude).means("add to the accumulator's magnitude"),
    floating("LWF", 9, Floating::LoadWithFlag).means("load, with the data flags"),
    floating("M+MG", 10, Floating::AddMagnitudeToMemory)
        .means("add the accumulator's magnitude to storage"),
    floating("SRD", 11, Floating::StoreRounded).means("store, rounded"),
    floating("KMG", 12, Floating::CompareMagnitude).means("compare magnitudes"),
    floating("KMGR", 13, Floating::CompareMagnitudeForRange).means("compare magnitudes for range"),
    floating("*+", 14, Floating::MultiplyAndAdd).means("multiply by the factor register, and add"),
    floating("R/", 15, Floating::ReciprocalDivide).means("divide storage by the accumulator"),
    floating("D+", 16, Floating::AddDouble).means("add, keeping 96 bits"),
    floating("DL", 17, Floating::LoadDouble).means("load, clearing the low 48 bits"),
    floating("LFT", 18, Floating::LoadFactor).means("load the factor register"),
    floating("SLO", 19, Floating::StoreLowOrder).means("store the low 48 bits"),
    floating("F+", 20, Floating::AddToFraction).means("add to the fraction"),
    floating("E+", 21, Floating::AddToExponent).means("add to the exponent"),
    floating("D*", 22, Floating::MultiplyDouble).means("multiply, keeping 96 bits"),
    floating("D/", 23, Floating::DivideDouble).means("divide 96 bits, with a remainder"),
    floating("D+MG", 24, Floating::AddDoubleToMagnitude)
        .means("add to the magnitude, keeping 96 bits"),
    floating("DLWF", 25, Floating::LoadDoubleWithFlag).means("load double, with the data flags"),
    floating("SRT", 27, Floating::StoreRoot).means("store the square root"),
    floating("SHF", 28, Floating::ShiftFraction).means("shift the fraction"),
    floating("E+I", 29, Floating::AddImmediateToExponent).means("add the address to the exponent"),
    integer("+", 0, Integer::Add).means("add"),
    integer("LCV", 1, Integer::LoadConverted).means("load, converting between binary and decimal"),
    integer("L", 2, Integer::Load).means("load the accumulator"),
    integer("M+", 4, Integer::AddToMemory).means("add the accumulator to storage"),
    integer("LFT", 5, Integer::LoadFactor).means("load the factor register"),
    integer("ST", 6, Integer::Store).means("store the accumulator"),
    integer("K", 8, Integer::Compare).means("compare with the accumulator"),
    integer("KE", 9, Integer::CompareIfEqual).means("compare, if the last compare was equal"),
    integer("KR", 10, Integer::CompareForRange).means("compare for range, after a compare"),
    integer("*", 12, Integer::Multiply).means("multiply"),
    integer("CV", 13, Integer::Convert).means("convert between binary and decimal"),
    integer("/", 14, Integer::Divide).means("divide"),
    integer("+MG", 16, Integer::AddToMagnitude).means("add to the accumulator's magnitude"),
    integer("LTRCV", 17, Integer::LoadTransitConverted)
        .means("load the transit register, converting"),
    integer("LWF", 18, Integer::LoadWithFlag).means("load, with the data flags"),
    integer("M+MG", 20, Integer::AddMagnitudeToMemory)
        .means("add the accumulator's magnitude to storage"),
    integer("M+1", 21, Integer::AddOneToMemory).means("add one to storage"),
    integer("SRD", 22, Integer::StoreRounded).means("store, rounded"),
    integer("KF", 24, Integer::CompareField).means("compare with a field of the accumulator"),
    integer("KFE", 25, Integer::CompareFieldIfEqual)
        .means("compare fields, if the last were equal"),
    integer("KFR", 26, Integer::CompareFieldForRange).means("compare fields for range"),
    integer("*+", 28, Integer::MultiplyAndAdd).means("multiply by the factor register, and add"),
    integer("DCV", 29, Integer::ConvertDouble).means("convert, at double length"),
    integer("LTRS", 30, Integer::LoadTransitAndSet)
        .means("load the transit register, and interrupt"),
    connect("C", 0, Connect::ToAccumulator).means("combine bits into the accumulator"),
    connect("CM", 1, Connect::ToMemory).means("combine bits into storage"),
    connect("CT", 2, Connect::ForTest).means("combine bits, and only count the result"),
    direct("LX", 0, Direct::LoadIndex).means("load an index register"),
    direct("LV", 1, Direct::LoadValue).means("load an index's value"),
    direct("LC", 2, Direct::LoadCount).means("load an index's count"),
    direct("LR", 3, Direct::LoadRefill).means("load an index's refill"),
    direct("KV", 4, Direct::CompareValue).means("compare with an index's value"),
    direct("V+", 5, Direct::Add).means("add to an index's value"),
    direct("V+C", 6, Direct::AddAndCount).means("add to the value, and count"),
    direct("V+CR", 7, Direct::AddCountAndRefill).means("add, count, and refill at zero"),
    direct("SX", 8, Direct::StoreIndex).means("store an index register"),
    direct("SV", 9, Direct::StoreValue).means("store an index's value"),
    direct("SC", 10, Direct::StoreCount).means("store an index's count"),
    direct("SR", 11, Direct::StoreRefill).means("store an index's refill"),
    direct("KC", 12, Direct::CompareCount).means("compare with an index's count"),
    direct("LVE", 13, Direct::LoadValueEffective).means("load an effective address as the value"),
    direct("SVA", 14, Direct::StoreValueInAddress).means("store the value in an instruction"),
    direct("RNX", 15, Direct::Rename).means("save an index, and load another"),
    immediate("C+I", 0, Immediate::AddToCount).means("add the address to the count"),
    immediate("LVI", 1, Immediate::LoadValue).means("load the address as the value"),
    immediate("LCI", 2, Immediate::LoadCount).means("load the address as the count"),
    immediate("LRI", 3, Immediate::LoadRefill).means("load the address as the refill"),
    immediate("KVI", 4, Immediate::CompareValue).means("compare the value with the address"),
    immediate("V+I", 5, Immediate::Add).means("add the address to the value"),
    immediate("V+IC", 6, Immediate::AddAndCount).means("add the address to the value, and count"),
    immediate("V+ICR", 7, Immediate::AddCountAndRefill)
        .means("add the address, count, refill at zero"),
    immediate("C-I", 8, Immediate::SubtractFromCount).means("take the address from the count"),
    immediate("LVNI", 9, Immediate::LoadValueNegative).means("load minus the address as the value"),
    immediate("KCI", 10, Immediate::CompareCount).means("compare the count with the address"),
    immediate("LVS", 11, Immediate::LoadValueWithSum).means("load the sum of several values"),
    immediate("KVNI", 12, Immediate::CompareValueNegative)
        .means("compare the value with minus the address"),
    immediate("V-I", 13, Immediate::Subtract).means("take the address from the value"),
    immediate("V-IC", 14, Immediate::SubtractAndCount)
        .means("take the address from the value, and count"),
    immediate("V-ICR", 15, Immediate::SubtractCountAndRefill)
        .means("subtract, count, and refill at zero"),
    branch("BE", 0, Branch::Enabled).means("branch, and enable interrupts"),
    branch("BD", 1, Branch::Disabled).means("branch, and disable interrupts"),
    branch("B", 2, Branch::Plain).means("branch"),
    branch("BR", 3, Branch::Relative).means("branch relative to the counter"),
    branch("BEW", 4, Branch::EnabledAndWait).means("branch, enable, and wait for an interrupt"),
    branch("NOP", 6, Branch::Never).means("no operation"),
    miscellaneous("R", 0, Miscellaneous::Refill).means("refill an index word in storage"),
    miscellaneous("RCZ", 1, Miscellaneous::RefillOnCountZero)
        .means("refill an index word if its count is zero"),
    miscellaneous("EX", 2, Miscellaneous::Execute).means("execute the instruction at the address"),
    miscellaneous("EXIC", 3, Miscellaneous::ExecuteIndirectAndCount)
        .means("execute through a counter, and step it"),
    miscellaneous("Z", 4, Miscellaneous::StoreZero).means("store zero"),
    input_output("RD", 0, InputOutput::Read).means("read, under a control word"),
    input_output("W", 1, InputOutput::Write).means("write, under a control word"),
    input_output("CTL", 2, InputOutput::Control).means("give a unit a control code"),
    input_output("LOC", 3, InputOutput::Locate).means("select a tape unit or a disk arc"),
    input_output("CCW", 8, InputOutput::CopyControlWord).means("copy a channel's control word"),
    input_output("REL", 9, InputOutput::Release).means("release a channel"),
    suppressed("RD(SEOP)", 4, InputOutput::Read).means("read, under a control word"),
    suppressed("W(SEOP)", 5, InputOutput::Write).means("write, under a control word"),
    suppressed("CTL(SEOP)", 6, InputOutput::Control).means("give a unit a control code"),
    suppressed("LOC(SEOP)", 7, InputOutput::Locate).means("select a tape unit or a disk arc"),
    suppressed("REL(SEOP)", 13, InputOutput::Release).means("release a channel"),
    half("CB", Operation::CountAndBranch { refill: false }).with(25, 29, 0b10010)
        .means("count an index down, and branch"),
    half("CBR", Operation::CountAndBranch { refill: true }).with(25, 29, 0b10011)
        .means("count, branch, and refill at zero"),
    half("BI", Operation::BranchOnIndicator).with(25, 28, 0b1000).means("branch on an indicator"),
    full("BB", Operation::BranchOnBit).with(51, 59, 0b111_000_000)
        .means("branch on a bit of storage"),
    full("SIC", Operation::StoreCounterIf).means("store the counter if the next branch is taken"),
    full("T", Operation::Transmit { swap: false }).with(57, 59, 0b010).means("transmit words"),
    full("SWAP", Operation::Transmit { swap: true }).with(57, 59, 0b110).means("exchange words"),
];

impl Definition {
    const fn means(self, meaning: &'static str) -> Self {
        Self { meaning, ..self }
    }

    /// Fixes bits `first` to `last`.
    const fn with(mut self, first: u32, last: u32, value: u64) -> Self {
        let bits = Bits::span(first, last);
        self.pattern |= bits.place(value);
        self.mask |= bits.mask();
        self
    }
}

const fn half(mnemonic: &'static str, operation: Operation) -> Definition {
    Definition {
        mnemonic,
        operation,
        pattern: 0,
        mask: 0,
        meaning: "",
    }
}

const fn full(mnemonic: &'static str, operation: Operation) -> Definition {
    Definition {
        mnemonic,
        operation,
        pattern: LENGTH_MARK.place(FULL_LENGTH),
        mask: LENGTH_MARK.mask(),
        meaning: "",
    }
}

const fn floating(name: &'static str, code: u64, which: Floating) -> Definition {
    half(name, Operation::Floating(which))
        .with(21, 25, code)
        .with(26, 27, FLOATING)
}

const fn integer(name: &'static str, code: u64, which: Integer) -> Definition {
    full(name, Operation::Integer(which))
        .with(54, 58, code)
        .with(59, 59, 1)
}

const fn connect(name: &'static str, code: u64, which: Connect) -> Definition {
    full(name, Operation::Connect(which))
        .with(55, 56, code)
        .with(57, 59, 0b111)
}

const fn direct(name: &'static str, code: u64, which: Direct) -> Definition {
    half(name, Operation::Direct(which))
        .with(23, 26, code)
        .with(27, 27, 1)
}

const fn immediate(name: &'static str, code: u64, which: Immediate) -> Definition {
    half(name, Operation::Immediate(which))
        .with(28, 31, code)
        .with(23, 27, 0b10000)
}

const fn branch(name: &'static str, code: u64, which: Branch) -> Definition {
    half(name, Operation::Branch(which))
        .with(19, 21, code)
        .with(22, 27, 0)
}

const fn miscellaneous(name: &'static str, code: u64, which: Miscellaneous) -> Definition {
    half(name, Operation::Miscellaneous(which))
        .with(19, 21, code)
        .with(22, 27, 0b100000)
}

const fn input_output(name: &'static str, code: u64, which: InputOutput) -> Definition {
    full(name, Operation::InputOutput(which))
        .with(51, 54, code)
        .with(55, 59, 0b10000)
}

const fn suppressed(name: &'static str, code: u64, which: InputOutput) -> Definition {
    full(name, Operation::SuppressedInputOutput(which))
        .with(51, 54, code)
        .with(55, 59, 0b10000)
}
