//! STRAP II's mnemonics, which spell an operation together with its modifiers, and the
//! disassembler that writes them.

use std::fmt::Display;
use std::sync::LazyLock;

use super::format::{self, branch, field, floating, transmit};
use super::{Connect, Definition, Floating, Integer, Operation, TABLE, address_fields, decode};
use crate::arithmetic::floating::exponent_of;
use crate::word::HALF_WORD_BITS;
use crate::{BitAddress, Bits, Indicator, Word};

/// A mnemonic, and the bits under `mask` that it stands for.
#[derive(Clone, Debug)]
pub struct Spelling {
    pub mnemonic: String,
    pub operation: Operation,
    pub pattern: Word,
    pub mask: Word,
}

/// Every mnemonic. Of two that mean the same, the usual one is first.
pub fn spellings() -> &'static [Spelling] {
    static SPELLINGS: LazyLock<Vec<Spelling>> =
        LazyLock::new(|| TABLE.iter().flat_map(spell).collect());
    &SPELLINGS
}

fn spell(row: &Definition) -> Vec<Spelling> {
    let bare = Spelling {
        mnemonic: row.mnemonic.into(),
        operation: row.operation,
        pattern: row.pattern,
        mask: row.mask,
    };
    match row.operation {
        Operation::Floating(which) => spell_floating(bare, which),
        Operation::Integer(which) => spell_integer(bare, which),
        Operation::Connect(which) => spell_connective(bare, which),
        Operation::CountAndBranch { .. } => {
            let conditions = suffixed(vec![bare], branch::IF_ON, &["", "Z"]);
            suffixed(conditions, branch::ADVANCE, &["", "H", "+", "-"])
        }
        Operation::BranchOnIndicator => spell_indicators(&bare),
        Operation::BranchOnBit => {
            let condition = branch::IF_ON.in_right_half();
            let conditions = vec![
                bare.with("BB", condition, 1),
                bare.with("BZB", condition, 0),
            ];
            let change = Bits::span(branch::INVERT_BIT.first, branch::CLEAR_BIT.first);
            suffixed(conditions, change, &["", "Z", "N", "1"])
        }
        Operation::Transmit { .. } => {
            let directions = suffixed(vec![bare], transmit::BACKWARD, &["", "B"]);
            suffixed(directions, transmit::IMMEDIATE, &["", "I"])
        }
        _ => vec![bare],
    }
}

impl Spelling {
    fn with(&self, mnemonic: impl Into<String>, bits: Bits, value: u64) -> Self {
        Self {
            mnemonic: mnemonic.into(),
            operation: self.operation,
            pattern: bits.put(self.pattern, value),
            mask: self.mask | bits.mask(),
        }
    }

    fn renamed(&self, mnemonic: impl Into<String>) -> Self {
        Self {
            mnemonic: mnemonic.into(),
            ..self.clone()
        }
    }

    /// An addition is negated by its minus sign, and anything by an N.
    fn signs(&self, negative: Bits) -> Vec<Self> {
        let name = &self.mnemonic;
        let mut forms = vec![self.with(name, negative, 0)];
        match name.split_once('+') {
            Some(("*", _)) => forms.push(self.with("*N+", negative, 1)),
            Some((head, tail)) => forms.extend([
                self.with(format!("{head}-{tail}"), negative, 1),
                self.with(format!("{head}+N{tail}"), negative, 1),
                self.with(format!("{head}-N{tail}"), negative, 0),
            ]),
            None => forms.push(self.with(format!("{name}N"), negative, 1)),
        }
        forms
    }

    /// The suffix A or I, which goes before the plus of `*+` and the I of `E+I`.
    fn lettered(&self, letter: char) -> String {
        let mut name = self.mnemonic.clone();
        let is_inner = matches!(
            self.operation,
            Operation::Floating(Floating::MultiplyAndAdd | Floating::AddImmediateToExponent)
                | Operation::Integer(Integer::MultiplyAndAdd)
        );
        name.insert(name.len() - usize::from(is_inner), letter);
        name
    }

    fn immediate(&self) -> Self {
        self.with(self.lettered('I'), field::ADDRESSING, field::IMMEDIATE)
    }
}

/// Each form with each suffix, whose place in the list is the value of the field.
fn suffixed(forms: Vec<Spelling>, bits: Bits, suffixes: &[&str]) -> Vec<Spelling> {
    let mut spellings = Vec::new();
    for form in forms {
        for (suffix, value) in suffixes.iter().zip(0..) {
            spellings.push(form.with(format!("{}{suffix}", form.mnemonic), bits, value));
        }
    }
    spellings
}

fn spell_floating(bare: Spelling, which: Floating) -> Vec<Spelling> {
    let mut forms = Vec::new();
    for form in bare.signs(floating::NEGATIVE) {
        forms.push(form.with(&form.mnemonic, floating::ABSOLUTE, 0));
        forms.push(form.with(form.lettered('A'), floating::ABSOLUTE, 1));
    }
    let synonyms: &[(&str, &str)] = match which {
        Floating::ShiftFraction => &[("SHFL", "SHFA"), ("SHFR", "SHFNA")],
        Floating::StoreRoot => &[("SNRT", "SRTN"), ("SNRTA", "SRTNA")],
        _ => &[],
    };
    for &(synonym, name) in synonyms {
        let form = forms.iter().find(|form| form.mnemonic == name);
        forms.extend(form.map(|form| form.renamed(synonym)));
    }
    forms
}

fn spell_integer(bare: Spelling, which: Integer) -> Vec<Spelling> {
    let direct = bare.signs(field::NEGATIVE);
    if which.changes_storage() || matches!(which, Integer::Convert | Integer::ConvertDouble) {
        return direct;
    }
    let immediate = direct.iter().map(Spelling::immediate);
    immediate.chain(direct.iter().cloned()).collect()
}

fn spell_connective(bare: Spelling, which: Connect) -> Vec<Spelling> {
    const STORAGE: u64 = 0b0011;
    const ACCUMULATOR: u64 = 0b0101;
    let heads = match which {
        Connect::ToMemory => vec![bare.clone()],
        _ => vec![bare.immediate(), bare.clone()],
    };
    let mut forms = Vec::new();
    for head in heads {
        for table in 0..1 << field::CONNECTIVE.length {
            forms.push(head.with(
                format!("{}{table:04b}", head.mnemonic),
                field::CONNECTIVE,
                table,
            ));
        }
    }
    match which {
        Connect::ToAccumulator => {
            let load_field = bare.with("LF", field::CONNECTIVE, STORAGE);
            forms.extend([load_field.immediate(), load_field]);
        }
        Connect::ToMemory => forms.push(bare.with("SF", field::CONNECTIVE, ACCUMULATOR)),
        Connect::ForTest => {}
    }
    forms
}

fn spell_indicators(bare: &Spelling) -> Vec<Spelling> {
    let mut forms = Vec::new();
    for number in 0..Word::BITS as u8 {
        let indicator = bare.with("", branch::INDICATOR, number.into());
        for name in [Indicator::new(number).to_string(), number.to_string()] {
            forms.push(indicator.with(format!("B{name}"), branch::IF_ON, 1));
            forms.push(indicator.with(format!("BZ{name}"), branch::IF_ON, 0));
        }
    }
    suffixed(forms, branch::RESET, &["", "Z"])
}

impl Integer {
    pub const fn changes_storage(self) -> bool {
        matches!(
            self,
            Self::AddToMemory
                | Self::AddMagnitudeToMemory
                | Self::AddOneToMemory
                | Self::Store
                | Self::StoreRounded
        )
    }
}

/// `None` for a code that is not assigned.
pub fn mnemonic(instruction: Word) -> Option<&'static str> {
    let operation = decode(instruction)?;
    let fits =
        |form: &&Spelling| form.operation == operation && instruction & form.mask == form.pattern;
    Some(&spellings().iter().find(fits)?.mnemonic)
}

/// The instruction as a STRAP statement, with its addresses in octal.
pub fn disassemble(instruction: Word) -> String {
    let (Some(operation), Some(name)) = (decode(instruction), mnemonic(instruction)) else {
        return "?".into();
    };
    let right = instruction << HALF_WORD_BITS;
    let (address, index) = address_fields(instruction);
    let first = match operation {
        Operation::Floating(Floating::ShiftFraction | Floating::AddImmediateToExponent) => indexed(
            exponent_of(floating::AMOUNT.get(instruction)),
            instruction,
            index,
        ),
        _ => operand(instruction, address, index),
    };
    let second = |index| operand(right, format::HALF_WORD_ADDRESS, Some(index));
    match operation {
        Operation::Floating(_) if floating::UNNORMALIZED.is_set(instruction) => {
            format!("{name}(U),{first}")
        }
        Operation::Floating(_) => format!("{name}(N),{first}"),
        Operation::Integer(_) | Operation::Connect(_) => {
            format!(
                "{name}{},{first}{}",
                description(instruction, operation),
                offset(instruction)
            )
        }
        Operation::Direct(_) | Operation::Immediate(_) | Operation::CountAndBranch { .. } => {
            format!("{name},${},{first}", format::J.get(instruction))
        }
        Operation::Branch(_) | Operation::Miscellaneous(_) | Operation::BranchOnIndicator => {
            format!("{name},{first}")
        }
        Operation::InputOutput(_) | Operation::SuppressedInputOutput(_) => {
            format!("{name},{first},{}", second(format::I))
        }
        Operation::BranchOnBit => format!("{name},{first},{}", second(format::K)),
        Operation::StoreCounterIf => format!("{name},{first};{}", disassemble(right)),
        Operation::Transmit { .. } => {
            let sign = if transmit::IMMEDIATE.is_set(instruction) {
                ""
            } else {
                "$"
            };
            format!(
                "{name},{sign}{},{first},{}",
                transmit::COUNT.get(instruction),
                second(format::I)
            )
        }
    }
}

fn operand(instruction: Word, address: Bits, index: Option<Bits>) -> String {
    let address = BitAddress::new(format::BIT_ADDRESS.get(instruction & address.mask()) as u32);
    indexed(address, instruction, index)
}

fn indexed(base: impl Display, instruction: Word, index: Option<Bits>) -> String {
    match index.map_or(0, |index| index.get(instruction)) {
        0 => base.to_string(),
        index => format!("{base}(${index})"),
    }
}

fn description(instruction: Word, operation: Operation) -> String {
    let is_integer = matches!(operation, Operation::Integer(_));
    let radix = if is_integer && field::DECIMAL.is_set(instruction) {
        "D"
    } else {
        "B"
    };
    let sign = if is_integer && !field::UNSIGNED.is_set(instruction) {
        ""
    } else {
        "U"
    };
    let size = |bits: Bits| match bits.get(instruction) {
        0 => 1 << bits.length,
        size => size,
    };
    let addressing = field::ADDRESSING.get(instruction);
    let progressive = field::PROGRESSIVE.iter().find(|row| row.1 == addressing);
    let progressive = progressive.map_or(String::new(), |row| format!("({})", row.0));
    format!(
        "{progressive}({radix}{sign},{},{})",
        size(field::LENGTH),
        size(field::BYTE_SIZE)
    )
}

fn offset(instruction: Word) -> String {
    match (
        field::OFFSET.get(instruction),
        format::I.in_right_half().get(instruction),
    ) {
        (0, 0) => String::new(),
        (offset, 0) => format!(",{offset}"),
        (offset, index) => format!(",{offset}(${index})"),
    }
}
