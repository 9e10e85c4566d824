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
}

pub const TABLE: &[Definition] = &[
    floating("+", 0, Floating::Add),
    floating("L", 1, Floating::Load),
    floating("M+", 2, Floating::AddToMemory),
    floating("ST", 3, Floating::Store),
    floating("K", 4, Floating::Compare),
    floating("KR", 5, Floating::CompareForRange),
    floating("*", 6, Floating::Multiply),
    floating("/", 7, Floating::Divide),
    floating("+MG", 8, Floating::AddToMagnitude),
    floating("LWF", 9, Floating::LoadWithFlag),
    floating("M+MG", 10, Floating::AddMagnitudeToMemory),
    floating("SRD", 11, Floating::StoreRounded),
    floating("KMG", 12, Floating::CompareMagnitude),
    floating("KMGR", 13, Floating::CompareMagnitudeForRange),
    floating("*+", 14, Floating::MultiplyAndAdd),
    floating("R/", 15, Floating::ReciprocalDivide),
    floating("D+", 16, Floating::AddDouble),
    floating("DL", 17, Floating::LoadDouble),
    floating("LFT", 18, Floating::LoadFactor),
    floating("SLO", 19, Floating::StoreLowOrder),
    floating("F+", 20, Floating::AddToFraction),
    floating("E+", 21, Floating::AddToExponent),
    floating("D*", 22, Floating::MultiplyDouble),
    floating("D/", 23, Floating::DivideDouble),
    floating("D+MG", 24, Floating::AddDoubleToMagnitude),
    floating("DLWF", 25, Floating::LoadDoubleWithFlag),
    floating("SRT", 27, Floating::StoreRoot),
    floating("SHF", 28, Floating::ShiftFraction),
    floating("E+I", 29, Floating::AddImmediateToExponent),
    integer("+", 0, Integer::Add),
    integer("LCV", 1, Integer::LoadConverted),
    integer("L", 2, Integer::Load),
    integer("M+", 4, Integer::AddToMemory),
    integer("LFT", 5, Integer::LoadFactor),
    integer("ST", 6, Integer::Store),
    integer("K", 8, Integer::Compare),
    integer("KE", 9, Integer::CompareIfEqual),
    integer("KR", 10, Integer::CompareForRange),
    integer("*", 12, Integer::Multiply),
    integer("CV", 13, Integer::Convert),
    integer("/", 14, Integer::Divide),
    integer("+MG", 16, Integer::AddToMagnitude),
    integer("LTRCV", 17, Integer::LoadTransitConverted),
    integer("LWF", 18, Integer::LoadWithFlag),
    integer("M+MG", 20, Integer::AddMagnitudeToMemory),
    integer("M+1", 21, Integer::AddOneToMemory),
    integer("SRD", 22, Integer::StoreRounded),
    integer("KF", 24, Integer::CompareField),
    integer("KFE", 25, Integer::CompareFieldIfEqual),
    integer("KFR", 26, Integer::CompareFieldForRange),
    integer("*+", 28, Integer::MultiplyAndAdd),
    integer("DCV", 29, Integer::ConvertDouble),
    integer("LTRS", 30, Integer::LoadTransitAndSet),
    connect("C", 0, Connect::ToAccumulator),
    connect("CM", 1, Connect::ToMemory),
    connect("CT", 2, Connect::ForTest),
    direct("LX", 0, Direct::LoadIndex),
    direct("LV", 1, Direct::LoadValue),
    direct("LC", 2, Direct::LoadCount),
    direct("LR", 3, Direct::LoadRefill),
    direct("KV", 4, Direct::CompareValue),
    direct("V+", 5, Direct::Add),
    direct("V+C", 6, Direct::AddAndCount),
    direct("V+CR", 7, Direct::AddCountAndRefill),
    direct("SX", 8, Direct::StoreIndex),
    direct("SV", 9, Direct::StoreValue),
    direct("SC", 10, Direct::StoreCount),
    direct("SR", 11, Direct::StoreRefill),
    direct("KC", 12, Direct::CompareCount),
    direct("LVE", 13, Direct::LoadValueEffective),
    direct("SVA", 14, Direct::StoreValueInAddress),
    direct("RNX", 15, Direct::Rename),
    immediate("C+I", 0, Immediate::AddToCount),
    immediate("LVI", 1, Immediate::LoadValue),
    immediate("LCI", 2, Immediate::LoadCount),
    immediate("LRI", 3, Immediate::LoadRefill),
    immediate("KVI", 4, Immediate::CompareValue),
    immediate("V+I", 5, Immediate::Add),
    immediate("V+IC", 6, Immediate::AddAndCount),
    immediate("V+ICR", 7, Immediate::AddCountAndRefill),
    immediate("C-I", 8, Immediate::SubtractFromCount),
    immediate("LVNI", 9, Immediate::LoadValueNegative),
    immediate("KCI", 10, Immediate::CompareCount),
    immediate("LVS", 11, Immediate::LoadValueWithSum),
    immediate("KVNI", 12, Immediate::CompareValueNegative),
    immediate("V-I", 13, Immediate::Subtract),
    immediate("V-IC", 14, Immediate::SubtractAndCount),
    immediate("V-ICR", 15, Immediate::SubtractCountAndRefill),
    branch("BE", 0, Branch::Enabled),
    branch("BD", 1, Branch::Disabled),
    branch("B", 2, Branch::Plain),
    branch("BR", 3, Branch::Relative),
    branch("BEW", 4, Branch::EnabledAndWait),
    branch("NOP", 6, Branch::Never),
    miscellaneous("R", 0, Miscellaneous::Refill),
    miscellaneous("RCZ", 1, Miscellaneous::RefillOnCountZero),
    miscellaneous("EX", 2, Miscellaneous::Execute),
    miscellaneous("EXIC", 3, Miscellaneous::ExecuteIndirectAndCount),
    miscellaneous("Z", 4, Miscellaneous::StoreZero),
    input_output("RD", 0, InputOutput::Read),
    input_output("W", 1, InputOutput::Write),
    input_output("CTL", 2, InputOutput::Control),
    input_output("LOC", 3, InputOutput::Locate),
    input_output("CCW", 8, InputOutput::CopyControlWord),
    input_output("REL", 9, InputOutput::Release),
    suppressed("RD(SEOP)", 4, InputOutput::Read),
    suppressed("W(SEOP)", 5, InputOutput::Write),
    suppressed("CTL(SEOP)", 6, InputOutput::Control),
    suppressed("LOC(SEOP)", 7, InputOutput::Locate),
    suppressed("REL(SEOP)", 13, InputOutput::Release),
    half("CB", Operation::CountAndBranch { refill: false }).with(25, 29, 0b10010),
    half("CBR", Operation::CountAndBranch { refill: true }).with(25, 29, 0b10011),
    half("BI", Operation::BranchOnIndicator).with(25, 28, 0b1000),
    full("BB", Operation::BranchOnBit).with(51, 59, 0b111_000_000),
    full("SIC", Operation::StoreCounterIf),
    full("T", Operation::Transmit { swap: false }).with(57, 59, 0b010),
    full("SWAP", Operation::Transmit { swap: true }).with(57, 59, 0b110),
];

impl Definition {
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
    }
}

const fn full(mnemonic: &'static str, operation: Operation) -> Definition {
    Definition {
        mnemonic,
        operation,
        pattern: LENGTH_MARK.place(FULL_LENGTH),
        mask: LENGTH_MARK.mask(),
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
