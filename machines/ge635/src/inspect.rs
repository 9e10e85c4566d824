//! The GE-635 as a debugger sees it. In slave mode, addresses count from the program's base.

use simrun_machine::inspect::{
    Address, Bits, Core, Datum, Disassembly, Form, Notation, Panel, Readings, Register, pack_text,
    parse_octal, show_real, split_real,
};

use crate::arithmetic::Float;
use crate::word::{HALF_BITS, HALF_MASK, WORD_BITS};
use crate::{BaseRegister, Indicators, Processor, Word, character, instruction};

const FRACTION_BITS: u32 = 27;
const DECIMAL_DIGITS: usize = 8;
/// From this bit of a word on.
const FIRST_INDICATOR: u32 = 18;
const INDICATORS: [&str; 11] = [
    "zero",
    "negative",
    "carry",
    "overflow",
    "exponent overflow",
    "exponent underflow",
    "overflow mask",
    "tally runout",
    "parity error",
    "parity mask",
    "master mode",
];

struct Octal;

impl Notation for Octal {
    fn word_bits(&self) -> u32 {
        WORD_BITS
    }

    fn address_form(&self) -> &'static str {
        "octal, up to 777777"
    }

    fn show_address(&self, address: Address) -> String {
        format!("{address:06o}")
    }

    fn parse_address(&self, text: &str) -> Option<Address> {
        parse_octal(text).filter(|&address| address <= HALF_MASK)
    }

    fn read(&self, bits: Bits, _width: u32) -> Readings {
        let word = Word::new(bits as u64);
        let number = Float::from_single(word);
        let value = number.fraction as f64 * 2_f64.powi(number.exponent - Float::POINT as i32);
        Readings {
            integer: Some(word.signed().into()),
            real: (word.is_zero() || number == number.normalized())
                .then(|| show_real(value, DECIMAL_DIGITS)),
            text: Some(character::text(&[word])),
            special: None,
        }
    }

    fn address_in(&self, word: Bits) -> Address {
        Word::new(word as u64).upper()
    }

    fn encode(&self, datum: Datum, _width: u32) -> Option<Bits> {
        let word = match datum {
            Datum::Text(text) => return pack_text(text, (6, 6), character::code),
            Datum::Integer(value) => {
                Some(Word::from_signed(value)).filter(|word| word.signed() == value)?
            }
            Datum::Real(value) => {
                let (exponent, fraction) = split_real(value.abs(), FRACTION_BITS, 1)?;
                let magnitude = i128::from(fraction) << (Float::POINT - FRACTION_BITS);
                let fraction = if value < 0.0 { -magnitude } else { magnitude };
                let number = Float { exponent, fraction }.normalized();
                (!number.overflows() && !number.underflows()).then(|| number.to_single())?
            }
        };
        Some(word.bits().into())
    }
}

impl Processor {
    fn absolute(&self, address: Address) -> Option<usize> {
        let bar = self.registers.bar;
        let absolute = match self.registers.indicators.master {
            true => address,
            false => (address < bar.words()).then(|| bar.base() + address)?,
        };
        Some(absolute as usize).filter(|&absolute| absolute < self.memory().len())
    }
}

impl Core for Processor {
    fn notation(&self) -> &'static dyn Notation {
        &Octal
    }

    fn counter(&self) -> Address {
        self.registers.ic
    }

    fn registers(&self) -> Vec<Register> {
        let (registers, half) = (&self.registers, Form::Bits(HALF_BITS));
        let mut shown = vec![
            Register::new("IC", Form::Address, registers.ic),
            Register::new("A", Form::Word, registers.a.bits()),
            Register::new("Q", Form::Word, registers.q.bits()),
            Register::new("E", Form::Bits(i8::BITS), registers.e as u8),
            Register::new("IR", half, registers.indicators.bits()),
            Register::new("BAR", half, registers.bar.bits()),
        ];
        let index = |(number, value)| Register::new(format!("X{number}"), half, value);
        shown.extend(registers.x.into_iter().enumerate().map(index));
        shown
    }

    fn set_register(&mut self, name: &str, value: Bits) {
        let (registers, word) = (&mut self.registers, Word::new(value as u64));
        match name {
            "IC" => registers.ic = word.lower(),
            "A" => registers.a = word,
            "Q" => registers.q = word,
            "E" => registers.e = value as i8,
            "IR" => registers.indicators = Indicators::from_word(word),
            "BAR" => registers.bar = BaseRegister::from_bits(word.lower()),
            _ => {
                if let Ok(number) = name.trim_start_matches('X').parse::<usize>() {
                    registers.x[number] = word.lower();
                }
            }
        }
    }

    fn word(&self, address: Address) -> Option<Bits> {
        Some(self.memory()[self.absolute(address)?].bits().into())
    }

    /// By absolute address, whatever the mode.
    fn watched_word(&self, address: Address) -> Option<Bits> {
        Some(self.memory().get(address as usize)?.bits().into())
    }

    fn set_word(&mut self, address: Address, word: Bits) {
        if let Some(absolute) = self.absolute(address) {
            self.memory_mut()[absolute] = Word::new(word as u64);
        }
    }

    fn disassemble(&self, address: Address) -> Option<Disassembly> {
        let word = self.memory()[self.absolute(address)?];
        Some(Disassembly::single(word, instruction::disassemble(word)))
    }

    fn panels(&self) -> Vec<Panel> {
        let word = self.registers.counter_and_indicators();
        let indicators = (FIRST_INDICATOR..).zip(INDICATORS);
        let on = indicators.filter(|&(bit, _)| word.bit(bit));
        let rows = on.map(|(bit, meaning)| [bit.to_string(), meaning.to_owned()]);
        let panel = Panel::new("indicators", "The indicators that are on");
        vec![panel.with_rows(&["bit", "meaning"], rows)]
    }
}
