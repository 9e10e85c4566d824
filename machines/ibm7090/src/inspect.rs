//! A 7090, 7094 or 7040 as a debugger sees it.

use simrun_machine::inspect::{
    self, Address, Bits, Datum, Disassembly, Form, Notation, Readings, Register, pack_text,
    parse_octal, show_real, split_real,
};

use crate::arithmetic::Accumulator;
use crate::arithmetic::float::{BIAS, FRACTION_BITS};
use crate::channel::{Command, Order};
use crate::instruction::disassemble;
use crate::{ADDRESS_MASK, Core, Model, Processor, Word, character};

const DECIMAL_DIGITS: usize = 8;
/// A list of channel commands may loop.
const MOST_COMMANDS: usize = 16;

struct Octal;

impl Notation for Octal {
    fn word_bits(&self) -> u32 {
        36
    }

    fn address_form(&self) -> &'static str {
        "octal, up to 77777"
    }

    fn show_address(&self, address: Address) -> String {
        format!("{address:05o}")
    }

    fn parse_address(&self, text: &str) -> Option<Address> {
        parse_octal(text).filter(|&address| address <= ADDRESS_MASK.into())
    }

    fn read(&self, bits: Bits, _width: u32) -> Readings {
        let word = Word::new(bits as u64);
        let characteristic = (word.magnitude() >> FRACTION_BITS) as i32;
        let fraction = word.magnitude() % (1 << FRACTION_BITS);
        let scale = 2_f64.powi(characteristic - BIAS - FRACTION_BITS as i32);
        let sign = if word.is_negative() { -1.0 } else { 1.0 };
        let is_normal = fraction >> (FRACTION_BITS - 1) != 0 || word.magnitude() == 0;
        Readings {
            integer: Some(word.to_integer().into()),
            real: is_normal.then(|| show_real(sign * fraction as f64 * scale, DECIMAL_DIGITS)),
            text: Some(character::text(&[word])),
            special: None,
        }
    }

    fn address_in(&self, word: Bits) -> Address {
        Word::new(word as u64).address().into()
    }

    fn encode(&self, datum: Datum, _width: u32) -> Option<Bits> {
        let (is_negative, magnitude) = match datum {
            Datum::Text(text) => return pack_text(text, (6, 6), character::code),
            Datum::Integer(value) => (value < 0, value.unsigned_abs()),
            Datum::Real(0.0) => (false, 0),
            Datum::Real(value) => {
                let (exponent, fraction) = split_real(value.abs(), FRACTION_BITS, 1)?;
                let characteristic = u64::try_from(exponent + BIAS).ok()?;
                (value < 0.0, characteristic << FRACTION_BITS | fraction)
            }
        };
        let fits = magnitude <= Word::MAX_MAGNITUDE;
        fits.then(|| Word::signed(is_negative, magnitude).bits().into())
    }
}

impl Processor {
    fn tags(&self) -> &'static [u8] {
        match self.model() == Model::Ibm7094 && !self.index.multiple_tag_mode() {
            true => &[1, 2, 3, 4, 5, 6, 7],
            false => &[1, 2, 4],
        }
    }

    fn set_numbered(&mut self, name: &str, value: Bits) {
        let number = |prefix| name.strip_prefix(prefix)?.parse::<u8>().ok();
        if let Some(tag) = number("XR") {
            self.index.set(tag, value as u16);
        } else if let Some(light) = number("LIGHT") {
            self.lights[usize::from(light) - 1] = value != 0;
        } else if let Some(switch) = number("SW") {
            self.switches[usize::from(switch) - 1] = value != 0;
        }
    }
}

impl inspect::Core for Processor {
    fn notation(&self) -> &'static dyn Notation {
        &Octal
    }

    fn counter(&self) -> Address {
        self.next_address().into()
    }

    fn registers(&self) -> Vec<Register> {
        let mut registers = vec![
            Register::new("IC", Form::Address, self.next_address()),
            Register::new("AC", Form::Word, self.ac.word().bits()),
            Register::new("MQ", Form::Word, self.mq.bits()),
            Register::new("SI", Form::Bits(36), self.indicators.bits()),
        ];
        let index = |&tag| Register::new(format!("XR{tag}"), Form::Bits(15), self.index.get(tag));
        registers.extend(self.tags().iter().map(index));
        registers.extend([
            Register::flag("Q", self.ac.magnitude & Accumulator::Q != 0),
            Register::flag("P", self.ac.magnitude & Accumulator::P != 0),
            Register::flag("ACOV", self.ac_overflow),
            Register::flag("MQOV", self.mq_overflow),
            Register::flag("DIVCK", self.divide_check),
        ]);
        for (name, flags) in [("LIGHT", &self.lights[..]), ("SW", &self.switches)] {
            let flag = |(number, &is_on)| Register::flag(format!("{name}{number}"), is_on);
            registers.extend((1..).zip(flags).map(flag));
        }
        registers
    }

    fn set_register(&mut self, name: &str, value: Bits) {
        let (word, is_on) = (Word::new(value as u64), value != 0);
        let magnitude = self.ac.magnitude;
        let with_bit = |bit: u64| (magnitude & !bit) | (bit * u64::from(is_on));
        match name {
            "IC" => self.jump(value as u16),
            "AC" => self.ac = word.into(),
            "MQ" => self.mq = word,
            "SI" => self.indicators = word,
            "Q" => self.ac.magnitude = with_bit(Accumulator::Q),
            "P" => self.ac.magnitude = with_bit(Accumulator::P),
            "ACOV" => self.ac_overflow = is_on,
            "MQOV" => self.mq_overflow = is_on,
            "DIVCK" => self.divide_check = is_on,
            _ => self.set_numbered(name, value),
        }
    }

    fn word(&self, address: Address) -> Option<Bits> {
        Some(self.core.words().get(address as usize)?.bits().into())
    }

    fn set_word(&mut self, address: Address, word: Bits) {
        self.core[address as u16] = Word::new(word as u64);
    }

    fn disassemble(&self, address: Address) -> Option<Disassembly> {
        let word = *self.core.words().get(address as usize)?;
        Some(Disassembly::single(word, disassemble(word, self.model())))
    }
}

/// Whether a channel fetches another command by itself after this one.
pub fn proceeds(command: Command) -> bool {
    use Order::{Iocp, Iorp, Iosp, Tch};
    matches!(command.order, Iocp | Iorp | Iosp | Tch)
}

/// The commands that a channel would work through from `first`, each behind its address.
pub fn command_list(core: &Core, first: u16) -> Vec<String> {
    let successor = |&address: &u16| {
        let command = Command::decode(core[address]);
        let next = match command.order {
            Order::Tch => command.address,
            _ => (address + 1) & ADDRESS_MASK,
        };
        proceeds(command).then_some(next)
    };
    let addresses = std::iter::successors(Some(first), successor).take(MOST_COMMANDS);
    let line = |address| format!("{address:05o} {}", Command::decode(core[address]));
    addresses.map(line).collect()
}
