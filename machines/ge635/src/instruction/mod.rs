//! The instruction word: address 0-17, operation code 18-26, interrupt inhibit 28, tag 30-35.

mod table;
pub mod tag;

pub use table::{Definition, Form, MEANINGS, Operation, TABLE};

use crate::Word;

pub const INHIBIT_BIT: u32 = 28;
const CODES: usize = 512;
const INDEX_REGISTERS: u16 = 8;

pub const fn encode(address: u32, code: u16, tag: u8) -> Word {
    Word::from_halves(address, 0)
        .with_field(18, 9, code as u64)
        .with_field(30, 6, tag as u64)
}

pub const fn code_of(instruction: Word) -> usize {
    instruction.field(18, 9) as usize
}

pub const fn tag_of(instruction: Word) -> u8 {
    instruction.field(30, 6) as u8
}

/// The index register that an instruction such as `LDXn` names.
pub const fn register_of(instruction: Word) -> usize {
    code_of(instruction) % INDEX_REGISTERS as usize
}

impl Definition {
    /// How many operation codes it has: eight if it names an index register.
    pub const fn codes(&self) -> u16 {
        match self.mnemonic.as_bytes() {
            [.., b'n'] => INDEX_REGISTERS,
            _ => 1,
        }
    }
}

/// What the processor needs to know of an operation code.
#[derive(Clone, Copy, Debug)]
pub struct Decoded {
    pub operation: Operation,
    pub form: Form,
    /// Clears a tag that is no modifier.
    pub tag_mask: u8,
    pub nanoseconds: u32,
}

static DECODED: [Decoded; CODES] = {
    let illegal = Decoded {
        operation: Operation::Illegal,
        form: Form::Entry,
        tag_mask: 0,
        nanoseconds: 1_000,
    };
    let mut decoded = [illegal; CODES];
    let mut rest = TABLE;
    while let [definition, following @ ..] = rest {
        let mut code = definition.code;
        while code < definition.code + definition.codes() {
            decoded[code as usize] = Decoded {
                operation: definition.operation,
                form: definition.form,
                tag_mask: if definition.form.is_modified() {
                    0o77
                } else {
                    0
                },
                nanoseconds: definition.nanoseconds as u32,
            };
            code += 1;
        }
        rest = following;
    }
    decoded
};

#[inline]
pub fn decode(instruction: Word) -> Decoded {
    DECODED[code_of(instruction)]
}

/// The code and definition of a mnemonic such as `LDA` or `LDX3`.
pub fn find(mnemonic: &str) -> Option<(u16, &'static Definition)> {
    TABLE.iter().find_map(|definition| {
        let register = match definition.mnemonic.strip_suffix('n') {
            None => (definition.mnemonic == mnemonic).then_some(0)?,
            Some(stem) => match mnemonic.strip_prefix(stem)?.as_bytes() {
                [digit @ b'0'..=b'7'] => u16::from(digit - b'0'),
                _ => return None,
            },
        };
        Some((definition.code + register, definition))
    })
}

/// The word as GMAP would have it, but with an octal address.
pub fn disassemble(instruction: Word) -> String {
    let Some(definition) = TABLE.get(decode(instruction).operation as usize) else {
        return format!("OCT    {instruction}");
    };
    let mnemonic = definition
        .mnemonic
        .replace('n', &register_of(instruction).to_string());
    let modifier = match tag_of(instruction) {
        0 => String::new(),
        tag if definition.form.is_modified() => format!(",{}", tag::spell(tag)),
        tag => format!(",{tag:02o}"),
    };
    format!("{mnemonic:<7}{:06o}{modifier}", instruction.upper())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_175_mnemonics_and_329_codes() {
        assert_eq!(TABLE.len(), 175);
        assert_eq!(TABLE.iter().map(Definition::codes).sum::<u16>(), 329);
        let defined = DECODED
            .iter()
            .filter(|decoded| decoded.operation != Operation::Illegal);
        assert_eq!(defined.count(), 329);
    }

    #[test]
    fn words_are_disassembled() {
        let text = |bits| disassemble(Word::new(bits));
        assert_eq!(text(0o004301_236007), "LDQ    004301,DL");
        assert_eq!(text(0o000002_223031), "LDX3   000002,1*");
        assert_eq!(text(0o000100_751070), "STCA   000100,70");
        assert_eq!(text(5), "OCT    000000000005");
        assert_eq!(find("TSX1").map(|(code, _)| code), Some(0o701));
        assert!(find("TSX8").is_none());
    }
}
