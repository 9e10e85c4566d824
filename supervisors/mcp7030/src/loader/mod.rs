//! The loader (*Loader and BSS Processor*, C28-6379).

pub mod bss;
mod octal;

use std::ops::Range;

use simrun_ibm7030::binary::{
    Base, BinaryCard, Load, Relocation, check_sum_agrees, sequence_number,
};
use simrun_ibm7030::character::CARD_CODE;
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_ibm7030::{BitAddress, BitString, Storage};
use simrun_peripherals::{Card, Holes};

use crate::cards::reject::Reject;
use crate::cards::{self, complain};
use crate::glossary::abort;

const SUPER_T: Holes = Holes::rows(&[0, 2, 3]);
const SEQUENCE_NUMBERS: u16 = 1 << 12;
const IDENTIFICATION: Range<usize> = 72..80;
const ADDRESS_BITS: u32 = 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Refusal {
    CheckSum,
    Sequence,
    IllegalType,
    NeedsBss,
    OutsideLimits,
    /// With the column at fault.
    Mispunched(usize),
    NoOriginToCorrect,
    NoOrigin,
}

impl Refusal {
    /// MCP's words, and plain ones.
    fn texts(self) -> (&'static str, &'static str) {
        match self {
            Self::CheckSum => (
                abort!(CHECKSUM_ERROR),
                "the card's punches do not add up to its check sum, in column 4",
            ),
            Self::Sequence => (
                abort!(SEQUENCE_ERROR),
                "a binary card is missing before this one, or the deck is out of order",
            ),
            Self::IllegalType => (
                abort!(ILLEGAL_TYPE_OF_CARD),
                "column 1 is not that of any card that the loader takes",
            ),
            Self::NeedsBss => (
                abort!(ILLEGAL_NON_BSS_FUNCTION),
                "program cards and common storage belong in a FORTRAN job",
            ),
            Self::OutsideLimits => (
                abort!(TRIED_LOAD_OUTSIDE_LIMITS),
                "the card reaches outside the limits on the LIM card; patches need room above \
                 the program",
            ),
            Self::Mispunched(_) => (
                abort!(C_P_D_K),
                "an origin is punched as 000041.0 from column 2, and half-words as \
                 000041.10 00 from columns 12, 28, 44 and 60",
            ),
            Self::NoOriginToCorrect => (
                abort!(NO_ORIGIN_FIRST_C),
                "the card has no origin, and none of its kind comes before it",
            ),
            Self::NoOrigin => (
                abort!(NO_ORIGIN_FIRST_CARD),
                "no origin card, or for a relocatable deck no O card, comes before this one",
            ),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sequence {
    Expects(u16),
    /// After a branch card, a section may go on counting or start again from 1.
    ExpectsOrRestarts(u16),
    TakesAny,
    Unchecked,
}

/// The first word of each common that a subprogram knows.
#[derive(Clone, Debug)]
pub struct Commons {
    pub blank: u32,
    pub named: Vec<u32>,
}

/// Places are bit addresses.
#[derive(Clone, Debug)]
pub struct Loader {
    limits: Range<u32>,
    sequence: Sequence,
    first_origin: Option<u32>,
    /// Where a flow card goes.
    next: Option<u32>,
    /// Above everything loaded, where the next patch goes.
    top: u32,
    /// The word that an O card has given to relocatable cards.
    base: Option<u32>,
    /// Only in a FORTRAN job.
    commons: Option<Commons>,
    continuation: Option<octal::Continuation>,
    last_correct: Option<Card>,
    /// What the latest card has loaded.
    loaded: Vec<Range<u32>>,
}

/// What one card has done.
#[derive(Debug, Default)]
pub struct Loaded {
    /// Where the program starts, if it was a branch card.
    pub entry: Option<BitAddress>,
    pub is_printed: bool,
    pub bits: Vec<Range<u32>>,
}

impl Loader {
    /// `limits` are in words.
    pub fn new(limits: &Range<u32>) -> Self {
        Self {
            limits: limits.start * WORD_BITS..limits.end * WORD_BITS,
            sequence: Sequence::Expects(1),
            first_origin: None,
            next: None,
            top: 0,
            base: None,
            commons: None,
            continuation: None,
            last_correct: None,
            loaded: Vec::new(),
        }
    }

    /// BSS says where the next cards go.
    pub fn begin_subprogram(&mut self, origin: u32, commons: Commons) {
        (self.base, self.commons) = (Some(origin), Some(commons));
    }

    pub fn take(&mut self, card: &Card, storage: &mut Storage) -> Result<Loaded, Reject> {
        let mut loaded = Loaded::default();
        let commons = self.commons.as_ref().map_or(0, |it| it.named.len());
        let outcome = match BinaryCard::read(card, commons as u16) {
            Some(binary) => (self.load_binary(card, binary, storage)).map(|at| loaded.entry = at),
            None => (self.load_text(card, storage)).map(|prints| loaded.is_printed = prints),
        };
        outcome.map_err(|refusal| self.reject(card, refusal))?;
        self.last_correct = Some(card.clone());
        loaded.bits = std::mem::take(&mut self.loaded);
        Ok(loaded)
    }

    fn reject(&self, card: &Card, refusal: Refusal) -> Reject {
        let (reason, explanation) = refusal.texts();
        let mut lines = vec![abort!(LOD_REJ_CD, identify(card), reason)];
        lines.extend(self.last_correct.as_ref().map(|last| {
            let last = match BinaryCard::read(last, 0) {
                Some(_) => format!("SEQUENCE NO. {}", identify(last)),
                None => cards::text(last),
            };
            abort!(LAST_CORRECT_CARD_LOADED, last)
        }));
        let diagnostic = match (refusal, complain(card, explanation)) {
            (Refusal::Mispunched(column), diagnostic) => diagnostic.at_column(column, 1),
            (_, diagnostic) => diagnostic,
        };
        Reject::new(lines, diagnostic)
    }

    /// Says whether the card is one that the loader prints.
    fn load_text(&mut self, card: &Card, storage: &mut Storage) -> Result<bool, Refusal> {
        if card.columns[0] == SUPER_T {
            self.sequence = Sequence::Unchecked;
            return Ok(true);
        }
        match CARD_CODE.glyph(card.columns[0]) {
            Some('T') => self.resynchronise(),
            Some('B') => return Ok(cards::keyword(card) == Some(cards::Keyword::Type)),
            Some('O') => self.adjust(card)?,
            Some(class @ ('C' | 'P' | 'D' | 'K' | 'A' | 'Z')) => {
                self.load_octal(card, class, storage)?;
            }
            _ => return Err(Refusal::IllegalType),
        }
        Ok(cards::is_t_card(card))
    }

    fn resynchronise(&mut self) {
        if self.sequence != Sequence::Unchecked {
            self.sequence = Sequence::TakesAny;
        }
    }

    fn check_sequence(&mut self, number: u16, is_branch: bool) -> Result<(), Refusal> {
        match self.sequence {
            Sequence::Unchecked => return Ok(()),
            Sequence::Expects(next) if number != next => return Err(Refusal::Sequence),
            Sequence::ExpectsOrRestarts(next) if number != next && number != 1 => {
                return Err(Refusal::Sequence);
            }
            _ => {}
        }
        let next = (number + 1) % SEQUENCE_NUMBERS;
        self.sequence = match is_branch {
            true => Sequence::ExpectsOrRestarts(next),
            false => Sequence::Expects(next),
        };
        Ok(())
    }

    /// Answers with the entry that a branch card gives.
    fn load_binary(
        &mut self,
        card: &Card,
        binary: BinaryCard,
        storage: &mut Storage,
    ) -> Result<Option<BitAddress>, Refusal> {
        use BinaryCard::*;
        if !check_sum_agrees(card) {
            return Err(Refusal::CheckSum);
        }
        match binary {
            Origin(_) | Flow(_) | Branch(_) => {
                self.check_sequence(sequence_number(card), matches!(binary, Branch(_)))?;
            }
            _ => self.resynchronise(),
        }
        self.continuation = None;
        match binary {
            Origin(load) => self.load(&load, 0, storage)?,
            Flow(bits) => self.place(self.next.ok_or(Refusal::NoOrigin)?, &bits, storage)?,
            Branch(address) => return self.entry(address).map(Some),
            RelocatableData { base: 0, load } => self.load(&load, self.base_bit()?, storage)?,
            RelocatableInstructions {
                origin,
                bits,
                relocations,
            } => {
                let origin = self.base_bit()? + origin.bits();
                self.first_origin.get_or_insert(origin);
                self.place(origin, &self.relocate(&bits, &relocations)?, storage)?;
            }
            RelocatableData { base, load } => {
                let origin = self.origin_of(Base::Common(base))?;
                self.load(&load, origin * WORD_BITS, storage)?;
            }
            Program { .. } | Commons(_) if self.commons.is_none() => return Err(Refusal::NeedsBss),
            Program { .. } | Commons(_) | FortranBranch => {}
        }
        Ok(None)
    }

    fn entry(&mut self, address: BitAddress) -> Result<BitAddress, Refusal> {
        let first_origin = self.first_origin.take();
        let entry = match address.bits() {
            0 => first_origin.ok_or(Refusal::NoOrigin)?,
            bit => bit,
        };
        self.check_limits(entry, HALF_WORD_BITS)?;
        Ok(BitAddress::new(entry).half_word())
    }

    fn base_bit(&self) -> Result<u32, Refusal> {
        Ok(self.base.ok_or(Refusal::NoOrigin)? * WORD_BITS)
    }

    fn origin_of(&self, base: Base) -> Result<u32, Refusal> {
        let commons = self.commons.as_ref().ok_or(Refusal::NeedsBss);
        match base {
            Base::Program => self.base.ok_or(Refusal::NoOrigin),
            Base::BlankCommon => Ok(commons?.blank),
            Base::Common(number) => {
                let named = commons?.named.get(usize::from(number).wrapping_sub(1));
                named.copied().ok_or(Refusal::IllegalType)
            }
        }
    }

    fn relocate(
        &self,
        bits: &BitString,
        relocations: &[Option<Relocation>],
    ) -> Result<BitString, Refusal> {
        let mut relocated = BitString::default();
        for (half_word, &relocation) in bits.fields(HALF_WORD_BITS).zip(relocations) {
            let half_word = self.relocated(half_word as u32, relocation)?;
            relocated.push(half_word.into(), HALF_WORD_BITS);
        }
        Ok(relocated.slice(0, bits.len()))
    }

    /// Adds the base to the left or right 18 bits, and loses the carry.
    fn relocated(&self, half_word: u32, relocation: Option<Relocation>) -> Result<u32, Refusal> {
        let Some(Relocation { right, base }) = relocation else {
            return Ok(half_word);
        };
        let shift = if right {
            0
        } else {
            HALF_WORD_BITS - ADDRESS_BITS
        };
        let field = ((1 << ADDRESS_BITS) - 1) << shift;
        let sum = half_word.wrapping_add(self.origin_of(base)? << shift);
        Ok(half_word & !field | sum & field)
    }

    fn load(&mut self, load: &Load, base: u32, storage: &mut Storage) -> Result<(), Refusal> {
        let (origin, length, gap) = (base + load.origin.bits(), load.bits.len(), load.gap);
        self.first_origin.get_or_insert(origin);
        let (data, gap_start) = match gap.after {
            true => (origin, origin + length),
            false => (origin + gap.bits, origin),
        };
        self.check_limits(origin, length + gap.bits)?;
        if gap.zeroed {
            for bit in (0..gap.bits).step_by(WORD_BITS as usize) {
                let length = WORD_BITS.min(gap.bits - bit);
                storage.set_field(BitAddress::new(gap_start + bit), length, 0);
            }
        }
        self.place(data, &load.bits, storage)?;
        self.next = Some(origin + length + gap.bits);
        self.top = self.top.max(origin + length + gap.bits);
        Ok(())
    }

    fn place(&mut self, at: u32, bits: &BitString, storage: &mut Storage) -> Result<(), Refusal> {
        self.store(at, bits, storage)?;
        self.next = Some(at + bits.len());
        Ok(())
    }

    fn store(&mut self, at: u32, bits: &BitString, storage: &mut Storage) -> Result<(), Refusal> {
        self.check_limits(at, bits.len())?;
        for bit in (0..bits.len()).step_by(WORD_BITS as usize) {
            let length = WORD_BITS.min(bits.len() - bit);
            storage.set_field(BitAddress::new(at + bit), length, bits.field(bit, length));
        }
        self.top = self.top.max(at + bits.len());
        self.loaded.push(at..at + bits.len());
        Ok(())
    }

    fn check_limits(&self, at: u32, length: u32) -> Result<(), Refusal> {
        let is_inside = at >= self.limits.start && at + length <= self.limits.end;
        is_inside.then_some(()).ok_or(Refusal::OutsideLimits)
    }
}

/// The sequence number, which a card of characters lacks, and columns 73 to 80.
fn identify(card: &Card) -> String {
    let number = BinaryCard::read(card, 0).map_or(0, |_| sequence_number(card));
    let glyph = |&holes| CARD_CODE.glyph(holes).unwrap_or(' ');
    let identification: String = card.columns[IDENTIFICATION].iter().map(glyph).collect();
    format!("{number:04} ID {identification}")
}
