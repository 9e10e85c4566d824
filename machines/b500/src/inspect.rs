//! The B500 as a debugger sees it. An address counts characters, and storage is shown as text.

use std::cmp::Ordering;

use simrun_machine::inspect::{
    self, Bits, Core, Datum, Disassembly, Form, Notation, Readings, Register, pack_text,
};

use crate::character::{self, B_BIT, BLANK, NUMERIC, ZONE};
use crate::{Address, B500, Instruction, WORD};

const CHARACTER_BITS: u32 = 6;
/// The operation with its variants, or one of the addresses.
const FIELD: usize = 3;
const INDICATIONS: [(&str, Ordering); 3] = [
    ("LOW", Ordering::Less),
    ("EQUAL", Ordering::Equal),
    ("HIGH", Ordering::Greater),
];

struct Characters;

fn unpack(bits: Bits, width: u32) -> Vec<u8> {
    let code = |place: u32| (bits >> (place * CHARACTER_BITS)) as u8 & (ZONE | NUMERIC);
    (0..width / CHARACTER_BITS).rev().map(code).collect()
}

/// `None` unless the field is digits, perhaps with a sign over the last.
fn decimal(codes: &[u8]) -> Option<i128> {
    let (&last, rest) = codes.split_last()?;
    let append = |number: i128, digit: u8| (digit <= 9).then(|| 10 * number + i128::from(digit));
    let is_negative = last & ZONE == B_BIT;
    let last = if is_negative { last & NUMERIC } else { last };
    let magnitude = rest.iter().copied().chain([last]).try_fold(0, append)?;
    Some(if is_negative { -magnitude } else { magnitude })
}

impl Notation for Characters {
    fn word_bits(&self) -> u32 {
        WORD as u32 * CHARACTER_BITS
    }

    fn word_length(&self) -> inspect::Address {
        WORD as u32
    }

    fn instruction_unit(&self) -> inspect::Address {
        WORD as u32
    }

    fn offset_length(&self) -> inspect::Address {
        1
    }

    fn field_unit(&self) -> Option<u32> {
        Some(CHARACTER_BITS)
    }

    fn address_form(&self) -> &'static str {
        "three characters: section, word and character, as in 80#"
    }

    fn show_address(&self, address: inspect::Address) -> String {
        Address::new(address as usize).to_string()
    }

    fn parse_address(&self, text: &str) -> Option<inspect::Address> {
        Some(Address::parse(text)?.position() as u32)
    }

    /// A register of less than a character is one bit.
    fn show_bits(&self, bits: Bits, width: u32) -> String {
        match width < CHARACTER_BITS {
            true => bits.to_string(),
            false => format!("'{}'", character::decode(&unpack(bits, width))),
        }
    }

    fn parse_bits(&self, text: &str) -> Option<(Bits, Option<u32>)> {
        let count = Some(text.chars().count()).filter(|count| (1..=WORD).contains(count))?;
        let bits = pack_text(text, (count, CHARACTER_BITS), character::from_glyph)?;
        Some((bits, Some(count as u32 * CHARACTER_BITS)))
    }

    fn read(&self, bits: Bits, width: u32) -> Readings {
        Readings {
            integer: decimal(&unpack(bits, width)),
            ..Readings::default()
        }
    }

    fn address_in(&self, word: Bits) -> inspect::Address {
        let codes = unpack(word, self.word_bits());
        Address::decode([codes[0], codes[1], codes[2]]).position() as u32
    }

    fn encode(&self, datum: Datum, width: u32) -> Option<Bits> {
        let count = (width / CHARACTER_BITS) as usize;
        let pack = |text: &str| pack_text(text, (count, CHARACTER_BITS), character::from_glyph);
        match datum {
            Datum::Text(text) => pack(text),
            Datum::Integer(value) => {
                let sign = if value < 0 { B_BIT } else { 0 };
                Some(pack(&format!("{:0count$}", value.unsigned_abs()))? | Bits::from(sign))
            }
            Datum::Real(_) => None,
        }
    }
}

impl Core for B500 {
    fn notation(&self) -> &'static dyn Notation {
        &Characters
    }

    fn counter(&self) -> inspect::Address {
        self.next.position() as u32
    }

    fn registers(&self) -> Vec<Register> {
        let counter = Register::new("IC", Form::Address, self.counter());
        let lamps = INDICATIONS.map(|(name, order)| Register::flag(name, self.indicator == order));
        let switch = |(number, is_down)| Register::flag(format!("SW{number}"), is_down);
        let switches = (1..).zip(self.switches).map(switch);
        [counter].into_iter().chain(lamps).chain(switches).collect()
    }

    /// One of the three indications is always on, so it goes off only when another is set.
    fn set_register(&mut self, name: &str, value: Bits) {
        let indication = INDICATIONS.iter().find(|indication| indication.0 == name);
        if name == "IC" {
            self.next = Address::new(value as usize).word();
        } else if let Ok(number) = name.trim_start_matches("SW").parse::<usize>() {
            self.switches[number - 1] = value != 0;
        } else if let Some(&(_, order)) = indication.filter(|_| value != 0) {
            self.indicator = order;
        }
    }

    /// Blanks stand for what lies past the end of core.
    fn word(&self, address: inspect::Address) -> Option<Bits> {
        let rest = self.memory.characters().get(address as usize..)?;
        let codes = rest.iter().chain(&[BLANK; WORD]).take(WORD);
        let append = |bits: Bits, &code| bits << CHARACTER_BITS | Bits::from(code);
        (!rest.is_empty()).then(|| codes.fold(0, append))
    }

    fn set_word(&mut self, address: inspect::Address, word: Bits) {
        let positions = &mut self.memory.characters_mut()[address as usize..];
        let codes = unpack(word, Characters.word_bits());
        for (position, code) in positions.iter_mut().zip(codes) {
            *position = code;
        }
    }

    fn disassemble(&self, address: inspect::Address) -> Option<Disassembly> {
        let codes = unpack(self.word(address)?, Characters.word_bits());
        let fields = Vec::from_iter(codes.chunks(FIELD).map(character::decode));
        let definition = Instruction::new(codes.try_into().ok()?).definition();
        Some(Disassembly {
            length: WORD as u32,
            code: fields.join(" "),
            text: definition.map_or("", |row| row.mnemonic).to_owned(),
        })
    }
}
