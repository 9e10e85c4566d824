//! The instruction set, as the decoder, the assembler and the disassembler all see it.

mod channels;
mod format;
mod table;

use std::collections::HashMap;
use std::sync::LazyLock;

pub use channels::CHANNEL_STRIDE;
pub use format::{Field, Format};
pub use table::Operation;

use crate::{Model, Word};

/// One mnemonic.
#[derive(Clone, Debug)]
pub struct Definition {
    pub operation: Operation,
    pub mnemonic: String,
    /// As the Principles of Operation have it.
    pub name: &'static str,
    /// The instruction with every operand zero. An assembler ORs the operands in.
    pub word: Word,
    pub format: Format,
    pub models: &'static [Model],
    pub cycles: u8,
    /// The channel that the mnemonic names, A being 0.
    pub channel: Option<u8>,
}

impl Definition {
    pub fn is_on(&self, model: Model) -> bool {
        self.models.contains(&model)
    }

    /// The bits that tell this instruction from every other on a model.
    pub(crate) fn mask(&self, model: Model) -> Word {
        const OPCODE: u64 = 0o7777_00000000;
        const CHARACTER: u64 = 0o0000_07000000;
        // The 7040 has instructions of its own under STR's prefix.
        let is_shared_prefix = model == Model::Ibm7040 && self.operation == Operation::Str;
        Word::new(match self.format {
            Format::Prefix | Format::IndexTransfer if !is_shared_prefix => 0o7000_00000000,
            Format::Convert => 0o7774_00000000,
            Format::Sense => OPCODE | 0o77777,
            Format::Numbered => OPCODE | 0o77760,
            _ if self.word.bits() & CHARACTER != 0 => OPCODE | CHARACTER,
            _ => OPCODE,
        })
    }
}

/// Every mnemonic of every model.
pub fn definitions() -> &'static [Definition] {
    static DEFINITIONS: LazyLock<Vec<Definition>> = LazyLock::new(|| {
        let definition =
            |&(operation, mnemonic, bits, format, models, cycles, name): &table::Row| Definition {
                operation,
                mnemonic: mnemonic.to_owned(),
                name,
                word: Word::new(bits),
                format,
                models,
                cycles,
                channel: None,
            };
        table::ROWS
            .iter()
            .map(definition)
            .chain(channels::definitions())
            .collect()
    });
    &DEFINITIONS
}

pub fn lookup(mnemonic: &str) -> Option<&'static Definition> {
    static BY_MNEMONIC: LazyLock<HashMap<&str, &Definition>> = LazyLock::new(|| {
        let entry = |definition: &'static Definition| (definition.mnemonic.as_str(), definition);
        definitions().iter().map(entry).collect()
    });
    BY_MNEMONIC.get(mnemonic).copied()
}

/// The most specific mnemonic for a word: `RTBA` rather than `RDS`.
pub fn identify(word: Word, model: Model) -> Option<&'static Definition> {
    let is_match = |definition: &&Definition| {
        word & definition.mask(model) == definition.word && definition.is_on(model)
    };
    let matches = definitions().iter().filter(is_match);
    matches.min_by_key(|definition| definition.mask(model).bits().count_zeros())
}

/// A word as MAP would take it, but with numbers in octal: `CLA* 01234,4`. A word that is no
/// instruction of the model is shown as `OCT`.
pub fn disassemble(word: Word, model: Model) -> String {
    let Some(definition) = identify(word, model) else {
        return format!("OCT {word}");
    };
    let is_indirect = definition.format.allows_indirect() && word.contains(Word::INDIRECT);
    let star = if is_indirect { "*" } else { "" };
    let text = format!(
        "{}{star} {}",
        definition.mnemonic,
        operands(word, definition.format)
    );
    text.trim_end().to_owned()
}

fn operands(word: Word, format: Format) -> String {
    let address = match format {
        Format::Mask => return format!("{:06o}", word.bits() & 0o777777),
        Format::Sense => String::new(),
        Format::Ignored | Format::IndexOnly if word.address() == 0 => String::new(),
        Format::Numbered => format!("{:o}", word.address() & 0o17),
        Format::Shift => format!("{:o}", word.address()),
        _ => format!("{:05o}", word.address()),
    };
    let third = word.decrement() & ((1 << format.decrement_bits()) - 1);
    match (word.tag(), third) {
        (0, 0) => address,
        (tag, 0) => format!("{address},{tag}"),
        (tag, _) => format!("{address},{tag},{third:o}"),
    }
}
