//! From a word to its operation, through arrays filled from the instruction table.

use std::fmt;
use std::sync::OnceLock;

use crate::instruction::{Definition, Format, Operation, definitions};
use crate::{Model, Word};

const OPCODES: usize = 1 << 12;
/// Thirteen bits of a sense instruction's address are decoded, enough to name channel H.
const SENSE_ADDRESSES: usize = 1 << 13;
const SENSE_OPCODE: u16 = 0o0760;
const OPCODE_SIGN: u16 = 0o4000;

#[derive(Clone, Copy)]
pub(super) struct Decoded {
    pub operation: Operation,
    pub cycles: u8,
}

pub(super) struct Decoder {
    by_opcode: [Decoded; OPCODES],
    channels: [Option<u8>; OPCODES],
    /// The plus and the minus sense instructions, by effective address.
    senses: [[Operation; SENSE_ADDRESSES]; 2],
}

impl Decoder {
    pub fn of(model: Model) -> &'static Self {
        static DECODERS: [OnceLock<Box<Decoder>>; 3] = [const { OnceLock::new() }; 3];
        DECODERS[model as usize].get_or_init(|| Self::new(model))
    }

    fn new(model: Model) -> Box<Self> {
        let undefined = Decoded {
            operation: Operation::Undefined,
            cycles: 2,
        };
        let mut decoder = Box::new(Self {
            by_opcode: [undefined; OPCODES],
            channels: [None; OPCODES],
            senses: [
                [Operation::Pse; SENSE_ADDRESSES],
                [Operation::Mse; SENSE_ADDRESSES],
            ],
        });
        // In reverse, so that where two share a code or an address the first in the table has it.
        for definition in definitions()
            .iter()
            .rev()
            .filter(|definition| definition.is_on(model))
        {
            match definition.format {
                Format::Sense | Format::Numbered => decoder.enter_address(definition),
                _ => decoder.enter_opcode(definition, model),
            }
        }
        decoder
    }

    /// An instruction whose operands reach into positions 1 to 11 has a run of codes.
    fn enter_opcode(&mut self, definition: &Definition, model: Model) {
        let first = usize::from(definition.word.opcode());
        let spare = usize::from((!definition.mask(model)).opcode());
        for opcode in first..=first + spare {
            let Definition {
                operation,
                cycles,
                channel,
                ..
            } = *definition;
            self.by_opcode[opcode] = Decoded { operation, cycles };
            self.channels[opcode] = channel;
        }
    }

    fn enter_address(&mut self, definition: &Definition) {
        let Definition {
            word,
            operation,
            format,
            ..
        } = *definition;
        if word.opcode() & !OPCODE_SIGN == SENSE_OPCODE {
            let numbers = match (format, operation) {
                (Format::Sense, _) => 0..=0,
                (_, Operation::Spu) => 1..=2,
                _ => 1..=10,
            };
            let senses = &mut self.senses[usize::from(word.is_negative())];
            numbers.for_each(|number| senses[usize::from(word.address()) + number] = operation);
        }
    }

    #[inline]
    pub fn decode(&self, word: Word) -> Decoded {
        self.by_opcode[usize::from(word.opcode())]
    }

    pub fn channel(&self, word: Word) -> Option<u8> {
        self.channels[usize::from(word.opcode())]
    }

    /// `Pse` or `Mse` if the address means nothing.
    #[inline]
    pub fn sense(&self, word: Word, address: u16) -> Operation {
        self.senses[usize::from(word.is_negative())][usize::from(address) % SENSE_ADDRESSES]
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Decoder").finish_non_exhaustive()
    }
}
