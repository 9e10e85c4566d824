//! Address modification: R, RI, IR and IT.

use super::{Fault, LOCKUP, Outcome, Processor};
use crate::Word;
use crate::instruction::{self, tag, tag_of};
use crate::word::{HALF_MASK, WORD_BITS};

pub(super) const INDIRECT_NANOSECONDS: u32 = 1_700;
const TALLY_REWRITE_NANOSECONDS: u32 = 800;

/// Where an instruction's operand is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Storage(u32),
    /// DU: the address itself, as an upper half.
    Upper(u32),
    /// DL.
    Lower(u32),
    /// CI and SC.
    Character(CharacterAt),
    /// Under RPL: a word whose upper half, the link, reads as zero.
    Link(u32),
}

impl Operand {
    /// For an instruction that needs a whole word of storage.
    #[inline(always)]
    pub fn address(self) -> Outcome<u32> {
        match self {
            Self::Storage(address) => Ok(address),
            _ => Err(Fault::IllegalOperation.into()),
        }
    }

    /// The effective address, however it was reached.
    pub fn number(self) -> u32 {
        match self {
            Self::Storage(number)
            | Self::Upper(number)
            | Self::Lower(number)
            | Self::Link(number) => number,
            Self::Character(at) => at.address(),
        }
    }
}

/// An address, with a character's first bit and width above it. Packed, an operand stays in the
/// host's registers.
#[derive(Clone, Copy, Debug)]
pub(super) struct CharacterAt(u32);

impl CharacterAt {
    const FIRST_SHIFT: u32 = 18;
    const WIDTH_SHIFT: u32 = 24;

    fn new(address: u32, first: u32, width: u32) -> Self {
        Self(address | first << Self::FIRST_SHIFT | width << Self::WIDTH_SHIFT)
    }

    pub fn address(self) -> u32 {
        self.0 & HALF_MASK
    }

    fn first(self) -> u32 {
        self.0 >> Self::FIRST_SHIFT & 0o77
    }

    fn width(self) -> u32 {
        self.0 >> Self::WIDTH_SHIFT
    }

    pub fn take(self, word: Word) -> Word {
        Word::new(word.field(self.first(), self.width()))
    }

    pub fn put(self, word: Word, character: Word) -> Word {
        word.with_field(self.first(), self.width(), character.bits())
    }
}

/// An indirect word with an address, a tally in bits 18-29, and a tag, step or character position.
#[derive(Clone, Copy)]
struct Tally(Word);

impl Tally {
    fn count(self) -> u64 {
        self.0.field(18, 12)
    }

    fn advanced(self, step: u32) -> Self {
        let word = self.0.with_upper(self.0.upper() + step);
        Self(word.with_field(18, 12, self.count().wrapping_sub(1)))
    }

    fn retreated(self, step: u32) -> Self {
        let word = self.0.with_upper(self.0.upper().wrapping_sub(step));
        Self(word.with_field(18, 12, self.count() + 1))
    }

    /// Bit 30 chooses nine-bit bytes, and bits 33-35 the position.
    fn character(self) -> Outcome<CharacterAt> {
        let width = if self.0.bit(30) { 9 } else { 6 };
        let first = self.0.field(33, 3) as u32 * width;
        if first >= WORD_BITS {
            return Err(Fault::IllegalOperation.into());
        }
        Ok(CharacterAt::new(self.0.upper(), first, width))
    }

    fn past(self, at: CharacterAt) -> Self {
        let is_last = at.first() + at.width() == WORD_BITS;
        let position = if is_last { 0 } else { self.0.field(33, 3) + 1 };
        Self(self.advanced(is_last.into()).0.with_field(33, 3, position))
    }
}

impl Processor {
    #[inline(always)]
    pub(super) fn operand(&mut self, instruction: Word, tag: u8) -> Outcome<Operand> {
        let address = instruction.upper();
        if tag == tag::N {
            Ok(Operand::Storage(address))
        } else if tag & tag::KIND == tag::REGISTER {
            Ok(self.modified_by_register(address, tag))
        } else {
            self.indirect_operand(address, tag)
        }
    }

    #[inline(always)]
    fn modified_by_register(&self, address: u32, designator: u8) -> Operand {
        let registers = &self.registers;
        let offset = match designator {
            tag::X0.. => registers.x[usize::from(designator % tag::X0)],
            tag::DU => return Operand::Upper(address),
            tag::DL => return Operand::Lower(address),
            tag::AU => registers.a.upper(),
            tag::AL => registers.a.lower(),
            tag::QU => registers.q.upper(),
            tag::QL => registers.q.lower(),
            tag::IC => registers.ic.wrapping_sub(1),
            _ => 0,
        };
        Operand::Storage(address.wrapping_add(offset) & HALF_MASK)
    }

    /// Most chains have one word, and are followed without the bookkeeping of a long one.
    #[inline(always)]
    fn indirect_operand(&mut self, mut address: u32, mut tag: u8) -> Outcome<Operand> {
        if tag & tag::KIND == tag::REGISTER_THEN_INDIRECT {
            let indirect = self.indexed_indirect_word(address, tag & tag::DESIGNATOR)?;
            (address, tag) = (indirect.upper(), tag_of(indirect));
        }
        match tag {
            tag::N => Ok(Operand::Storage(address)),
            tag::ID | tag::DI | tag::SC => self.tally(address, tag),
            _ => self.follow_chain(address, tag),
        }
    }

    #[inline(always)]
    fn indexed_indirect_word(&mut self, address: u32, designator: u8) -> Outcome<Word> {
        self.indirect_word(self.modified_by_register(address, designator).address()?)
    }

    #[inline(never)]
    fn follow_chain(&mut self, mut address: u32, mut tag: u8) -> Outcome<Operand> {
        let lockup = self.clock + LOCKUP;
        // The register of the latest IR, which is applied when the chain ends.
        let mut held = None;
        while self.clock < lockup {
            let designator = tag & tag::DESIGNATOR;
            let indirect = match (tag & tag::KIND, held) {
                (tag::REGISTER_THEN_INDIRECT, _) => {
                    self.indexed_indirect_word(address, designator)?
                }
                (tag::INDIRECT_THEN_REGISTER, _) => {
                    held = Some(designator);
                    self.indirect_word(address)?
                }
                _ if tag == tag::F => return Err(Fault::Tag.into()),
                (_, Some(held)) => return Ok(self.modified_by_register(address, held)),
                (tag::REGISTER, None) => return Ok(self.modified_by_register(address, designator)),
                _ if matches!(tag, tag::IDC | tag::DIC) => self.tally_and_continue(address, tag)?,
                _ => return self.tally(address, tag),
            };
            (address, tag) = (indirect.upper(), tag_of(indirect));
        }
        Err(Fault::Lockup.into())
    }

    #[inline(always)]
    fn indirect_word(&mut self, address: u32) -> Outcome<Word> {
        self.spend(INDIRECT_NANOSECONDS);
        self.memory.read(address)
    }

    #[inline(always)]
    fn tally(&mut self, address: u32, variation: u8) -> Outcome<Operand> {
        let old = Tally(self.indirect_word(address)?);
        let old_address = old.0.upper();
        let step = match variation {
            tag::AD | tag::SD => tag_of(old.0).into(),
            _ => 1,
        };
        let (operand, new) = match variation {
            tag::I => return Ok(Operand::Storage(old_address)),
            tag::CI => return Ok(Operand::Character(old.character()?)),
            tag::SC => {
                let at = old.character()?;
                (Operand::Character(at), old.past(at))
            }
            tag::ID | tag::IDC | tag::AD => (Operand::Storage(old_address), old.advanced(step)),
            tag::DI | tag::DIC | tag::SD => {
                let new = old.retreated(step);
                (Operand::Storage(new.0.upper()), new)
            }
            _ => return Err(Fault::IllegalOperation.into()),
        };
        self.spend(TALLY_REWRITE_NANOSECONDS);
        if self.runout_before.0 != self.instructions {
            self.runout_before = (self.instructions, self.registers.indicators.tally_runout);
        }
        self.registers.indicators.tally_runout = new.count() == 0;
        *self.memory.cell(address)? = new.0;
        Ok(operand)
    }

    /// IDC and DIC go on with the tally word's own tag, less any register that would index it.
    fn tally_and_continue(&mut self, address: u32, variation: u8) -> Outcome<Word> {
        let next = self.tally(address, variation)?.number();
        let tag = tag_of(self.memory.read(address)?);
        let tag = match tag & tag::KIND {
            kind @ (tag::REGISTER | tag::REGISTER_THEN_INDIRECT) => kind,
            _ => tag,
        };
        Ok(instruction::encode(next, 0, tag))
    }
}
