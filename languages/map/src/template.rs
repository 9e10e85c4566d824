//! The operations that assemble to one word: the machine's instructions, MAP's own names for
//! some of them, channel commands and prefix codes.

use simrun_ibm7090::instruction::{self, Definition, Field as Need, Format, Operation};
use simrun_ibm7090::{Model, Word};

use crate::glossary::operation;

pub const ADDRESS_BITS: u32 = 15;
pub const TAG_BITS: u32 = 3;
pub const HALF_WORD_BITS: u32 = 18;

const COMMAND_INDIRECT: Word = Word::position(18);
const COMMAND_NO_TRANSMIT: Word = Word::position(19);
/// MAP gives a tape's binary address in the selects for which the mode does not matter.
const BINARY_MODE: Word = Word::new(0o20);

/// In order of their three bits.
const PREFIX_CODES: [&[&str]; 8] = [
    &[operation!(PZE), "", "...", "***"],
    &[operation!(PON), operation!(ONE)],
    &[operation!(PTW), operation!(TWO)],
    &[operation!(PTH), operation!(THREE), operation!(BRN)],
    &[operation!(MZE), operation!(FOR), operation!(FOUR)],
    &[operation!(MON), operation!(FVE), operation!(FIVE)],
    &[operation!(MTW), operation!(SIX)],
    &[
        operation!(MTH),
        operation!(SVN),
        operation!(SEVEN),
        operation!(BRA),
    ],
];
const COMMANDS: [&str; 8] = [
    operation!(IOCD),
    operation!(TCH),
    operation!(IORP),
    operation!(IORT),
    operation!(IOCP),
    operation!(IOCT),
    operation!(IOSP),
    operation!(IOST),
];
/// Instructions that give zero when they name no index register.
const UNTAGGED: [(&str, &str); 3] = [
    (operation!(ZAC), "PXD"),
    (operation!(ZSA), "SXA"),
    (operation!(ZSD), "SXD"),
];
/// Instructions whose half of the indicators is chosen by an `LBOOL` or `RBOOL` symbol.
const EITHER_HALF: [(&str, &str); 5] = [
    (operation!(BFT), "RFT"),
    (operation!(BNT), "RNT"),
    (operation!(IIB), "IIR"),
    (operation!(RIB), "RIR"),
    (operation!(SIB), "SIR"),
];

/// How the listing divides a word's digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Data,
    /// Prefix, decrement, tag and address.
    Prefixed,
    /// Operation, flag, tag and address.
    Instruction,
    /// Operation and an 18-bit mask, which is written in octal.
    Mask,
}

#[derive(Clone, Copy, Debug)]
pub struct Template {
    pub word: Word,
    pub shape: Shape,
    /// Address, tag and decrement.
    pub needs: [Need; 3],
    pub decrement_bits: u32,
    /// The bits that an asterisk after the operation sets.
    pub indirect: Option<Word>,
    pub either_half: bool,
    pub only_7094: bool,
}

impl Template {
    pub fn lookup(mnemonic: &str) -> Option<Self> {
        let renamed = |table: &[(&str, &str)]| {
            let &(_, own) = table.iter().find(|&&(name, _)| name == mnemonic)?;
            Self::instruction(own)
        };
        if let Some(template) = Self::instruction(mnemonic) {
            Some(template)
        } else if let Some(mut template) = renamed(&UNTAGGED) {
            template.needs[1] = Need::Forbidden;
            Some(template)
        } else if let Some(template) = renamed(&EITHER_HALF) {
            Some(Self {
                either_half: true,
                ..template
            })
        } else if let Some(prefix) = PREFIX_CODES
            .iter()
            .position(|names| names.contains(&mnemonic))
        {
            Some(Self::free(Word::ZERO.with_prefix(prefix as u8)))
        } else {
            Self::command(mnemonic)
        }
    }

    /// A word to which any operand may be added.
    pub fn free(word: Word) -> Self {
        let is_prefixed = word.decrement() == 0;
        Self {
            word,
            shape: if is_prefixed {
                Shape::Prefixed
            } else {
                Shape::Instruction
            },
            needs: [Need::Allowed; 3],
            decrement_bits: ADDRESS_BITS,
            indirect: Some(Word::INDIRECT),
            either_half: false,
            only_7094: false,
        }
    }

    fn command(mnemonic: &str) -> Option<Self> {
        let (stem, flag) = match mnemonic.strip_suffix('N') {
            Some(stem) if stem.starts_with("IO") => (stem, COMMAND_NO_TRANSMIT),
            _ => (mnemonic, Word::ZERO),
        };
        let prefix = COMMANDS.iter().position(|&name| name == stem)?;
        Some(Self {
            indirect: Some(COMMAND_INDIRECT),
            ..Self::free(flag.with_prefix(prefix as u8))
        })
    }

    fn instruction(mnemonic: &str) -> Option<Self> {
        let definition =
            instruction::lookup(mnemonic).filter(|found| found.is_on(Model::Ibm7094))?;
        let format = definition.format;
        // The supervisor's calling sequences put a flag in the decrement of a TSX.
        let decrement = match definition.operation {
            Operation::Tsx => Need::Allowed,
            _ => format.decrement(),
        };
        Some(Self {
            word: word_of(definition),
            shape: match format {
                Format::Mask => Shape::Mask,
                Format::IndexTransfer | Format::Prefix => Shape::Prefixed,
                _ => Shape::Instruction,
            },
            needs: [format.address(), format.tag(), decrement],
            decrement_bits: match format.decrement_bits() {
                0 => ADDRESS_BITS,
                bits => bits,
            },
            indirect: format.allows_indirect().then_some(Word::INDIRECT),
            either_half: false,
            only_7094: !definition.is_on(Model::Ibm7090),
        })
    }
}

fn word_of(definition: &Definition) -> Word {
    use Operation::{Bsf, Bsr, Rew, Run, Wef};
    let moves_tape = matches!(definition.operation, Bsf | Bsr | Rew | Run | Wef);
    if moves_tape && definition.channel.is_some() {
        definition.word | BINARY_MODE
    } else {
        definition.word
    }
}
