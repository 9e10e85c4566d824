//! Machine instructions, in the twelve formats of the manual's pages 3 and 4.

use std::collections::HashMap;
use std::sync::LazyLock;

use simrun_ibm7030::arithmetic::field::Format;
use simrun_ibm7030::arithmetic::floating::exponent_bits;
use simrun_ibm7030::arithmetic::integer::{Number, Radix};
use simrun_ibm7030::exchange::control;
use simrun_ibm7030::instruction::format::{self, field, floating, transmit};
use simrun_ibm7030::instruction::{
    self as set, Direct, Floating, Immediate, InputOutput, Miscellaneous, Operation, Spelling,
};
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_ibm7030::{BitAddress, Bits};
use simrun_language::assembler::Field;

use crate::glossary::{complaint, operation};
use crate::head::{Head, fields};
use crate::scope::{Scope, Warning};
use crate::value::{Description, Mode, Value};
use crate::words::{Code, Slot, put_index};
use crate::{Result, smac};

/// Mnemonics for CTL with its code.
#[rustfmt::skip]
const CONTROLS: &[(&str, u8)] = &[
    (operation!(BS), control::BACKSPACE),          (operation!(BSFL), control::BACKSPACE_FILE),   (operation!(CRDRUN), control::CARD_RUN_OUT),
    (operation!(ECC), control::ECC),               (operation!(ERG), control::ERASE_GAP),         (operation!(EVEN), control::EVEN),
    (operation!(GONG), control::GONG),             (operation!(HD), control::HIGH_DENSITY),       (operation!(KLN), control::CHECK_LIGHT_ON),
    (operation!(LD), control::LOW_DENSITY),        (operation!(NOECC), control::NO_ECC),          (operation!(ODD), control::ODD),
    (operation!(ODDECC), control::ECC),            (operation!(ODDNEC), control::ODD),            (operation!(REW), control::REWIND),
    (operation!(RLF), control::RESERVED_LIGHT_OFF), (operation!(RLN), control::RESERVED_LIGHT_ON), (operation!(RWDUNL), control::UNLOAD),
    (operation!(SP), control::SPACE),              (operation!(SPFL), control::SPACE_FILE),       (operation!(TILF), control::TAPE_INDICATOR_OFF),
    (operation!(UNLOAD), control::UNLOAD),         (operation!(WEF), control::WRITE_TAPE_MARK),
];
const INDEX_REGISTERS: i64 = 16;
const LARGEST_AMOUNT: u64 = 2047;

/// A mnemonic's meanings: in floating point, and otherwise.
#[derive(Clone, Copy, Default)]
struct Meanings {
    floating: Option<&'static Spelling>,
    other: Option<&'static Spelling>,
}

static MNEMONICS: LazyLock<HashMap<&str, Meanings>> = LazyLock::new(|| {
    let mut mnemonics: HashMap<&str, Meanings> = HashMap::new();
    for spelling in set::spellings() {
        let meanings = mnemonics.entry(&spelling.mnemonic).or_default();
        match spelling.operation {
            Operation::Floating(_) => meanings.floating = Some(spelling),
            _ => meanings.other = Some(spelling),
        }
    }
    mnemonics.insert(operation!(SU), mnemonics["LOC"]);
    mnemonics
});

impl Scope {
    pub fn instruction(&mut self, head: &Head, variable: &Field) -> Result<Code> {
        let mnemonic = head.mnemonic.text();
        if mnemonic == "," {
            return self.half_word(variable);
        }
        let Some(&meanings) = MNEMONICS.get(mnemonic.as_str()) else {
            return self.control(head, variable);
        };
        match meanings.other {
            Some(spelling)
                if !matches!(
                    spelling.operation,
                    Operation::Integer(_) | Operation::Connect(_)
                ) =>
            {
                self.undescribed(spelling, head, variable)
            }
            _ => self.described(meanings, head, variable),
        }
    }

    /// With no operation: the first half of a full-length instruction.
    fn half_word(&mut self, variable: &Field) -> Result<Code> {
        let [address] = fields(variable)?;
        let mut code = Code::new(
            format::LENGTH_MARK.place(format::FULL_LENGTH),
            HALF_WORD_BITS,
        );
        self.fill(&mut code, Slot::BIT, &address).map(|()| code)
    }

    /// The data description, written or implied, chooses between floating point and a field.
    fn described(&mut self, meanings: Meanings, head: &Head, variable: &Field) -> Result<Code> {
        let [address, offset] = fields(variable)?;
        let value = self.evaluate(&address)?;
        let written = head
            .description
            .as_ref()
            .map(|written| self.description(written))
            .transpose()?;
        let description = written.or(value.description);
        let is_floating = description.is_some_and(|description| description.mode.is_floating());
        let spelling = match (meanings.floating, meanings.other) {
            (Some(floating), Some(_)) if is_floating => Some(floating),
            (floating, other) => other.or(floating),
        };
        let spelling = spelling.expect("a mnemonic is in the table for some meaning");
        let agrees = is_floating == matches!(spelling.operation, Operation::Floating(_));
        if let (Some(written), false) = (&head.description, agrees) {
            return Err(written.problem(complaint!(CANNOT_USED_MODE, spelling.mnemonic)));
        }
        if description.is_none()
            && meanings.floating.and(meanings.other).is_some()
            && self.problems.is_empty()
        {
            self.warnings.push(Warning::NO_MODE);
        }
        let description = description.filter(|_| agrees);
        let mut code = Code::new(spelling.pattern, set::length(spelling.pattern));
        if let Operation::Floating(which) = spelling.operation {
            head.without_secondary()?;
            fields::<1>(variable)?;
            self.floating(&mut code, which, description, &value, &address)?;
        } else {
            let description = description.unwrap_or(Description::of_mode(Mode::BinaryUnsigned));
            self.variable_field(&mut code, head, description, &value, &address)?;
            self.offset(&mut code, &offset)?;
        }
        Ok(code)
    }

    fn floating(
        &mut self,
        code: &mut Code,
        which: Floating,
        description: Option<Description>,
        value: &Value,
        address: &Field,
    ) -> Result<()> {
        let scales = matches!(
            which,
            Floating::AddImmediateToExponent | Floating::AddToExponent | Floating::ShiftFraction
        );
        let is_unnormalized =
            description.map_or(scales, |description| description.mode == Mode::Unnormalized);
        code.put(floating::UNNORMALIZED, is_unnormalized.into());
        if !matches!(
            which,
            Floating::ShiftFraction | Floating::AddImmediateToExponent
        ) {
            return self.fill_with(code, Slot::WORD, value, address.place());
        }
        if value.number().unsigned_abs() > LARGEST_AMOUNT {
            return Err(address.problem(complaint!(SHIFT_EXPONENT_MOST, LARGEST_AMOUNT)));
        }
        code.put(floating::AMOUNT, exponent_bits(value.number() as i32));
        put_index(code, Some(format::I), value, address.place())
    }

    fn variable_field(
        &mut self,
        code: &mut Code,
        head: &Head,
        mut description: Description,
        value: &Value,
        address: &Field,
    ) -> Result<()> {
        let is_immediate = field::ADDRESSING.get(code.word) == field::IMMEDIATE;
        if is_immediate {
            head.without_secondary()?;
            description.length.get_or_insert(BitAddress::BITS);
        } else if let Some(addressing) = head.secondary(&field::PROGRESSIVE)? {
            code.put(field::ADDRESSING, addressing);
            if value.index.unwrap_or(0) == 0 {
                return Err(address.problem(complaint!(PROGRESSIVE_INDEXING_NEEDS)));
            }
        }
        if let (Some(written), true) = (&head.description, description.byte_size > u8::BITS) {
            return Err(written.problem(complaint!(BYTE_SIZE_INSTRUCTION)));
        }
        code.put(field::LENGTH, description.field_length().into());
        code.put(field::BYTE_SIZE, description.byte_size.into());
        if matches!(set::decode(code.word), Some(Operation::Integer(_))) {
            code.put(field::UNSIGNED, (!description.mode.is_signed()).into());
            code.put(field::DECIMAL, description.mode.is_decimal().into());
        } else {
            description.mode = Mode::BinaryUnsigned;
        }
        if is_immediate && value.bits.is_none() {
            let operand = self.immediate_operand(value, description, address)?;
            return self.fill_with(code, Slot::BIT, &operand, address.place());
        }
        self.fill_with(code, Slot::BIT, value, address.place())
    }

    /// An integer lies at the right of its field, and the field at the left of the address.
    fn immediate_operand(
        &mut self,
        value: &Value,
        description: Description,
        address: &Field,
    ) -> Result<Value> {
        let length = description.field_length().min(BitAddress::BITS);
        if length < description.field_length() && value.integer != 0 {
            self.warnings.push(Warning::LONG_IMMEDIATE);
        }
        let signed = description.mode.is_signed();
        let format = Format {
            length,
            byte_size: description.byte_size.min(u8::BITS),
            signed,
            radix: Radix::Binary,
        };
        let number = Number {
            magnitude: value.integer.unsigned_abs().into(),
            negative: value.integer < 0,
        };
        if number.cut(format.width()).1 {
            return Err(address.problem(complaint!(DOES_NOT_FIT, value.integer, format.width())));
        }
        let bits = if signed {
            format.write(number, 0) as i64
        } else {
            value.integer
        };
        Ok(Value {
            index: value.index,
            ..Value::address(bits << (BitAddress::BITS - length))
        })
    }

    /// A negative offset counts from the left of the accumulator.
    fn offset(&mut self, code: &mut Code, offset: &Field) -> Result<()> {
        let value = self.evaluate(offset)?;
        if !(-128..128).contains(&value.number()) {
            return Err(offset.problem(complaint!(OFFSET_FROM_0)));
        }
        code.put(field::OFFSET, value.number() as u64);
        put_index(
            code,
            Some(format::I.in_right_half()),
            &value,
            offset.place(),
        )
    }

    fn undescribed(&mut self, spelling: &Spelling, head: &Head, variable: &Field) -> Result<Code> {
        if let Operation::InputOutput(which) = spelling.operation {
            let [channel, address] = fields(variable)?;
            let mut code = self.address_channel(which, false, head, &channel)?;
            return self
                .fill(
                    &mut code,
                    Slot::HALF_WORD.counting(WORD_BITS).in_right_half(),
                    &address,
                )
                .map(|()| code);
        }
        head.plain()?;
        let mut code = Code::new(spelling.pattern, set::length(spelling.pattern));
        let conditional = Slot::HALF_WORD.indexed(Some(format::K));
        let whole_words = Slot::HALF_WORD.counting(WORD_BITS);
        let slot = if addresses_words(spelling.operation) {
            whole_words
        } else {
            Slot::HALF_WORD
        };
        match spelling.operation {
            Operation::Immediate(Immediate::LoadValueWithSum) => {
                self.sum_of_values(&mut code, variable)?
            }
            Operation::Direct(_) => self.index_and_address(&mut code, slot, variable)?,
            Operation::Immediate(_) => {
                self.index_and_address(&mut code, slot.indexed(None), variable)?
            }
            Operation::CountAndBranch { .. } => {
                self.index_and_address(&mut code, conditional, variable)?
            }
            Operation::BranchOnIndicator => self.addresses(&mut code, [conditional], variable)?,
            Operation::BranchOnBit => self.addresses(
                &mut code,
                [Slot::BIT, conditional.in_right_half()],
                variable,
            )?,
            Operation::StoreCounterIf => {
                code = Code::new(spelling.pattern, HALF_WORD_BITS);
                self.addresses(&mut code, [Slot::BIT.counting(HALF_WORD_BITS)], variable)?;
            }
            Operation::Transmit { .. } => {
                let [count, from, to] = fields(variable)?;
                code.put(
                    transmit::COUNT,
                    self.index_number(&count, transmit::IMMEDIATE.is_set(code.word))?,
                );
                self.fill(&mut code, Slot::BIT.counting(WORD_BITS), &from)?;
                self.fill(&mut code, whole_words.in_right_half(), &to)?;
            }
            _ => self.addresses(&mut code, [slot], variable)?,
        }
        Ok(code)
    }

    fn addresses<const COUNT: usize>(
        &mut self,
        code: &mut Code,
        slots: [Slot; COUNT],
        variable: &Field,
    ) -> Result<()> {
        let mut filled = slots.into_iter().zip(fields::<COUNT>(variable)?);
        filled.try_for_each(|(slot, field)| self.fill(code, slot, &field))
    }

    fn index_and_address(&mut self, code: &mut Code, slot: Slot, variable: &Field) -> Result<()> {
        let [index, address] = fields(variable)?;
        code.put(format::J, self.index_number(&index, false)?);
        self.fill(code, slot, &address)
    }

    fn sum_of_values(&mut self, code: &mut Code, variable: &Field) -> Result<()> {
        for (position, field) in variable.subfields().iter().enumerate() {
            let number = self.index_number(field, false)?;
            match Bits::one(number as u32) {
                _ if position == 0 => code.put(format::J, number),
                bit if bit.is_set(code.word) => {
                    return Err(field.problem(complaint!(LVS_CAN_ADD)));
                }
                bit => code.put(bit, 1),
            }
        }
        Ok(())
    }

    /// A J field: an index by its number or its address, or else a count of up to 16.
    fn index_number(&mut self, field: &Field, is_count: bool) -> Result<u64> {
        let value = self.evaluate(field)?;
        let (largest, wanted) = match (is_count, value.bits) {
            (true, _) => (INDEX_REGISTERS, complaint!(IMMEDIATE_COUNT_FROM)),
            (false, Some(_)) => (2 * INDEX_REGISTERS - 1, complaint!(INDEX_FROM_0)),
            (false, None) => (INDEX_REGISTERS - 1, complaint!(INDEX_FROM_0)),
        };
        if !(0..=largest).contains(&value.words()) {
            return Err(field.problem(wanted));
        }
        Ok((value.words() % INDEX_REGISTERS) as u64)
    }

    fn control(&mut self, head: &Head, variable: &Field) -> Result<Code> {
        let mnemonic = head.mnemonic.text();
        let plain = mnemonic.strip_suffix("SEOP");
        let Some(&(_, function)) = CONTROLS
            .iter()
            .find(|row| row.0 == plain.unwrap_or(&mnemonic))
        else {
            let hint = if smac::is_macro(&mnemonic) {
                "; it is a macro, and needs SMAC on the TYPE card"
            } else {
                ""
            };
            return Err(head
                .mnemonic
                .problem(complaint!(NO_OPERATION, mnemonic, hint)));
        };
        let [channel] = fields(variable)?;
        let mut code =
            self.address_channel(InputOutput::Control, plain.is_some(), head, &channel)?;
        code.put(format::WORD_ADDRESS.in_right_half(), function.into());
        Ok(code)
    }

    /// An input-output instruction with its first half filled.
    fn address_channel(
        &mut self,
        which: InputOutput,
        suppressed: bool,
        head: &Head,
        channel: &Field,
    ) -> Result<Code> {
        head.without_description()?;
        let choices: &[_] = if which == InputOutput::CopyControlWord {
            &[]
        } else {
            &[("SEOP", true)]
        };
        let operation = match head.secondary(choices)?.unwrap_or(suppressed) {
            true => Operation::SuppressedInputOutput(which),
            false => Operation::InputOutput(which),
        };
        let mut code = Code::new(operation.pattern(), WORD_BITS);
        self.fill(&mut code, Slot::BIT.counting(HALF_WORD_BITS), channel)
            .map(|()| code)
    }
}

/// Whether only 18 bits of the address are used, so that an integer there counts words.
fn addresses_words(operation: Operation) -> bool {
    use Immediate::{AddToCount, CompareCount, LoadCount, LoadRefill, SubtractFromCount};
    match operation {
        Operation::Direct(which) => matches!(
            which,
            Direct::LoadIndex | Direct::StoreIndex | Direct::Rename
        ),
        Operation::Immediate(which) => matches!(
            which,
            AddToCount | CompareCount | LoadCount | LoadRefill | SubtractFromCount
        ),
        Operation::Miscellaneous(which) => which != Miscellaneous::Execute,
        _ => false,
    }
}
