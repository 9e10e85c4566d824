//! The 7030 as a debugger sees it. An address counts bits.

mod notation;

use simrun_machine::inspect::{Address, Bits, Core, Disassembly, Form, Notation, Panel, Register};

use crate::instruction::{self, Operation};
use crate::storage::{location, register};
use crate::word::{HALF_WORD_BITS, WORD_BITS, octal_hex};
use crate::{BitAddress, IndexWord, Indicator, Processor, Word};

const INDEXES: u32 = location::MAIN - location::INDEX;
/// Under STRAP's names.
const REGISTERS: [(&str, u32, Form); 8] = [
    ("L", location::LEFT_ACCUMULATOR, Form::Word),
    ("R", location::RIGHT_ACCUMULATOR, Form::Word),
    ("SB", location::SIGN_BYTE, Form::Bits(u8::BITS)),
    ("IND", location::INDICATORS, Form::Bits(WORD_BITS)),
    ("MASK", location::MASK, Form::Bits(WORD_BITS)),
    ("RM", location::REMAINDER, Form::Word),
    ("FT", location::FACTOR, Form::Word),
    ("TR", location::TRANSIT, Form::Word),
];

/// Each register that lies in storage: its name, address and form.
fn stored_registers() -> impl Iterator<Item = (String, BitAddress, Form)> {
    let named = REGISTERS.map(|(name, word, form)| (name.to_owned(), word, form));
    let index = |number| {
        (
            format!("X{number}"),
            location::INDEX + number,
            Form::Bits(WORD_BITS),
        )
    };
    let all = named.into_iter().chain((0..INDEXES).map(index));
    all.map(|(name, word, form)| (name, BitAddress::of_word(word), form))
}

fn width(form: Form) -> u32 {
    match form {
        Form::Bits(width) => width,
        _ => WORD_BITS,
    }
}

impl Processor {
    fn indicator_panel(&self) -> Panel {
        let mask = self.storage.word(location::MASK) | register::ALWAYS_MASKED_ON.mask();
        let all = (0..WORD_BITS as u8).map(Indicator::new);
        let rows = all.filter(|&it| self.is_on(it)).map(|indicator| {
            let interrupts = mask & indicator.bit() != 0;
            [
                indicator.number().to_string(),
                indicator.to_string(),
                if interrupts { "on" } else { "off" }.to_owned(),
                indicator.meaning().to_owned(),
            ]
        });
        Panel::new("indicators", "The indicators that are on")
            .with_rows(&["bit", "name", "mask", "meaning"], rows)
    }

    fn index_panel(&self) -> Panel {
        let all = (0..INDEXES).map(|number| (number, self.storage.word(location::INDEX + number)));
        let rows = all.filter(|&(_, word)| word != 0).map(|(number, word)| {
            let index = IndexWord(word);
            let sign = if IndexWord::SIGN.is_set(word) {
                '-'
            } else {
                '+'
            };
            [
                format!("X{number}"),
                format!("{sign}{}", BitAddress::new(index.value().unsigned_abs())),
                format!("{:03b}", IndexWord::FLAGS.get(word)),
                index.count().to_string(),
                format!("{:06o}", index.refill()),
            ]
        });
        Panel::new("indexes", "The index words that are not zero")
            .with_rows(&["index", "value", "flags", "count", "refill"], rows)
    }

    fn field_panel(&self) -> Panel {
        let instruction = self.storage.instruction(self.next_address());
        let operation = instruction::decode(instruction);
        let has_field = matches!(
            operation,
            Some(Operation::Integer(_) | Operation::Connect(_))
        );
        let row = has_field.then(|| self.field_of(instruction)).map(|field| {
            let (place, bits) = match field.is_immediate {
                true => {
                    let word = Word::from(field.address.bits()) << (WORD_BITS - BitAddress::BITS);
                    ("immediate".to_owned(), word >> (WORD_BITS - field.length))
                }
                false => {
                    let bits = self.storage.field(field.address, field.length);
                    (field.address.to_string(), bits)
                }
            };
            [
                place,
                field.length.to_string(),
                field.byte_size.to_string(),
                field.offset.to_string(),
                in_bytes(bits, field.length, field.byte_size),
            ]
        });
        Panel::new("field", "The field of the next instruction")
            .with_rows(&["address", "length", "byte size", "offset", "bits"], row)
    }
}

/// Bytes are counted off from the right.
fn in_bytes(bits: Word, length: u32, byte_size: u32) -> String {
    let digits = format!("{bits:0length$b}", length = length as usize);
    let bytes = digits.as_bytes().rchunks(byte_size as usize).rev();
    Vec::from_iter(bytes.map(String::from_utf8_lossy)).join(" ")
}

impl Core for Processor {
    fn notation(&self) -> &'static dyn Notation {
        &notation::Octal
    }

    fn counter(&self) -> Address {
        self.next_address().bits()
    }

    fn registers(&self) -> Vec<Register> {
        let own = [
            Register::new("IC", Form::Address, self.counter.bits()),
            Register::flag("ENABLED", self.enabled),
        ];
        let stored = stored_registers().map(|(name, address, form)| {
            Register::new(name, form, self.storage.field(address, width(form)))
        });
        own.into_iter().chain(stored).collect()
    }

    fn set_register(&mut self, name: &str, value: Bits) {
        match stored_registers().find(|register| register.0 == name) {
            Some((_, address, form)) => self.storage.set_field(address, width(form), value as Word),
            None if name == "IC" => self.counter = BitAddress::new(value as u32).half_word(),
            None => self.enabled = value != 0,
        }
    }

    fn word(&self, address: Address) -> Option<Bits> {
        let exists = address / WORD_BITS < self.storage.size();
        exists.then(|| {
            self.storage
                .field(BitAddress::new(address), WORD_BITS)
                .into()
        })
    }

    fn set_word(&mut self, address: Address, word: Bits) {
        let address = BitAddress::new(address);
        self.storage.set_field(address, WORD_BITS, word as Word);
    }

    fn disassemble(&self, address: Address) -> Option<Disassembly> {
        let word = self.word(address)? as Word;
        let mut code = octal_hex((word >> HALF_WORD_BITS) as u32);
        if instruction::is_full_length(word) {
            code = format!("{code} {}", octal_hex(word as u32));
        }
        Some(Disassembly {
            length: instruction::length(word),
            code,
            text: instruction::disassemble(word),
        })
    }

    fn panels(&self) -> Vec<Panel> {
        vec![
            self.indicator_panel(),
            self.index_panel(),
            self.field_panel(),
        ]
    }
}
