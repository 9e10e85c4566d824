//! Column-binary cards, as STRAP II punches them and the loader reads them (*Loader and BSS
//! Processor*, C28-6379, appendix A).

use std::ops::RangeInclusive;

use simrun_peripherals::{Card, Holes};

use crate::character::{CARD_CODE, COLUMN_BITS, card_bits, card_of_bits};
use crate::word::HALF_WORD_BITS;
use crate::{BitAddress, BitString, Word};

/// What each kind of card holds, in bits. Instructions share theirs with the relocation bits.
pub const ORIGIN_BITS: u32 = 736;
pub const FLOW_BITS: u32 = 800;
pub const RELOCATABLE_DATA_BITS: u32 = 732;
pub const RELOCATABLE_INSTRUCTION_BITS: u32 = 756;
pub const NAMES_PER_CARD: usize = 9;

const ORIGIN: Holes = Holes::rows(&[7, 8, 9]);
const FLOW: Holes = Holes::rows(&[7, 9]);
const BRANCH: Holes = Holes::rows(&[6, 7, 9]);
const RELOCATABLE_DATA: Holes = Holes::rows(&[6, 7, 8, 9]);
const RELOCATABLE_INSTRUCTIONS: Holes = Holes::rows(&[5, 7, 9]);
const PROGRAM: Holes = Holes::rows(&[5, 6, 7, 9]);
const COMMONS: Holes = Holes::rows(&[5, 7, 8, 9]);
const FORTRAN_BRANCH: Holes = Holes::rows(&[5, 6, 7, 8, 9]);

/// Columns, counted from 0.
const SEQUENCE_COLUMN: usize = 2;
const CHECK_SUM_COLUMN: usize = 3;
const SUMMED_COLUMNS: RangeInclusive<usize> = 0..=70;
const IDENTIFICATION_COLUMN: usize = 72;
/// Everything particular to a kind of card starts in column 5.
const BODY: u32 = 4 * COLUMN_BITS;

const COUNT_BITS: u32 = 10;
const SIZE_BITS: u32 = 18;
/// An entry's address or a common's size, with the unused bits that follow it.
const NAMED_VALUE_BITS: u32 = 20;
const BEFORE_ORIGIN_DATA: u32 = 8;
const BEFORE_FLOW_DATA: u32 = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BinaryCard {
    Origin(Load),
    /// Exactly [`FLOW_BITS`], to follow the card before.
    Flow(BitString),
    /// An address of zero means the first origin.
    Branch(BitAddress),
    /// `base` is 0 for the program, or the number of a named common.
    RelocatableData {
        base: u16,
        load: Load,
    },
    /// With a relocation for each half-word, or part of one.
    RelocatableInstructions {
        origin: BitAddress,
        bits: BitString,
        relocations: Vec<Option<Relocation>>,
    },
    /// Sizes are in words. Each entry point has its name in A8.
    Program {
        size: u32,
        blank_common: u32,
        entries: Vec<(Word, BitAddress)>,
    },
    /// Each named common's name in A8, and its size in words.
    Commons(Vec<(Word, u32)>),
    FortranBranch,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Load {
    pub origin: BitAddress,
    pub bits: BitString,
    pub gap: Gap,
}

/// Storage that is passed over or cleared, before or after a card's contents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gap {
    pub bits: u32,
    pub zeroed: bool,
    pub after: bool,
}

/// A base to be added to the left or right 18 bits of a half-word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relocation {
    pub right: bool,
    pub base: Base,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Program,
    BlankCommon,
    /// Numbered from 1, in the order of their definition.
    Common(u16),
}

/// The relocation bits of one half-word. A common's number takes as many bits as the count of
/// the subprogram's named commons does.
pub fn relocation_bits(relocation: Option<Relocation>, commons: u16) -> BitString {
    let mut bits = BitString::default();
    bits.push(relocation.is_some().into(), 1);
    let Some(Relocation { right, base }) = relocation else {
        return bits;
    };
    bits.push(right.into(), 2);
    match base {
        Base::Program => bits.push(0, 1),
        Base::BlankCommon => bits.push(0b10, 2),
        Base::Common(number) => {
            bits.push(0b11, 2);
            bits.push(number.into(), bit_length(commons));
        }
    }
    bits
}

fn bit_length(number: u16) -> u32 {
    u16::BITS - number.leading_zeros()
}

pub fn sequence_number(card: &Card) -> u16 {
    card.columns[SEQUENCE_COLUMN].bits()
}

/// A blank check sum is not checked.
pub fn check_sum_agrees(card: &Card) -> bool {
    [Holes::NONE, check_sum(card)].contains(&card.columns[CHECK_SUM_COLUMN])
}

/// The columns added as 12-bit numbers, with end-around carry.
fn check_sum(card: &Card) -> Holes {
    let columns = SUMMED_COLUMNS.filter(|&column| column != CHECK_SUM_COLUMN);
    columns.fold(Holes::NONE, |sum, column| {
        let sum = sum.bits() + card.columns[column].bits();
        Holes::from_bits(sum + (sum >> COLUMN_BITS))
    })
}

impl BinaryCard {
    /// `commons` is how many named commons the subprogram has. `identification` goes in
    /// columns 73 to 80.
    pub fn punch(&self, sequence: u16, identification: &str, commons: u16) -> Card {
        let mut bits = BitString::from_fields([0, 0, sequence.into(), 0], COLUMN_BITS);
        let class = self.write_body(&mut bits, commons);
        let mut card = card_of_bits(&bits);
        card.columns[0] = class;
        card.columns[CHECK_SUM_COLUMN] = check_sum(&card);
        for (column, typed) in card.columns[IDENTIFICATION_COLUMN..]
            .iter_mut()
            .zip(identification.chars())
        {
            *column = CARD_CODE.holes(typed).unwrap_or(Holes::NONE);
        }
        card
    }

    /// Answers with the punches of column 1.
    fn write_body(&self, body: &mut BitString, commons: u16) -> Holes {
        match self {
            Self::Origin(load) => {
                load.write(body, 0, BEFORE_ORIGIN_DATA);
                ORIGIN
            }
            Self::Flow(bits) => {
                body.push(0, BEFORE_FLOW_DATA);
                body.append(bits);
                FLOW
            }
            Self::Branch(address) => {
                body.push(address.bits().into(), COLUMN_BITS + BitAddress::BITS);
                BRANCH
            }
            Self::RelocatableData { base, load } => {
                load.write(body, *base, COLUMN_BITS);
                RELOCATABLE_DATA
            }
            Self::RelocatableInstructions {
                origin,
                bits,
                relocations,
            } => {
                body.push(bits.len().into(), COLUMN_BITS);
                body.push(origin.bits().into(), BitAddress::BITS);
                body.push(0, COLUMN_BITS);
                body.append(bits);
                for &relocation in relocations {
                    body.append(&relocation_bits(relocation, commons));
                }
                RELOCATABLE_INSTRUCTIONS
            }
            Self::Program {
                size,
                blank_common,
                entries,
            } => {
                body.push((*size).into(), COLUMN_BITS + SIZE_BITS);
                body.push((*blank_common).into(), SIZE_BITS);
                for &(name, address) in entries {
                    write_named(body, name, address.half_word());
                }
                PROGRAM
            }
            Self::Commons(blocks) => {
                body.push(0, 4 * COLUMN_BITS);
                for &(name, size) in blocks {
                    write_named(body, name, BitAddress::of_word(size));
                }
                COMMONS
            }
            Self::FortranBranch => FORTRAN_BRANCH,
        }
    }

    /// `None` if column 1 is not that of a binary card. The check sum is not looked at.
    pub fn read(card: &Card, commons: u16) -> Option<Self> {
        let mut body = Reader {
            bits: card_bits(card),
            position: BODY,
        };
        Some(match card.columns[0] {
            ORIGIN => Self::Origin(body.load(BEFORE_ORIGIN_DATA, ORIGIN_BITS).1),
            FLOW => Self::Flow(body.skip(BEFORE_FLOW_DATA).string(FLOW_BITS)),
            BRANCH => Self::Branch(body.skip(COLUMN_BITS).address()),
            RELOCATABLE_DATA => {
                let (base, load) = body.load(COLUMN_BITS, RELOCATABLE_DATA_BITS + COLUMN_BITS);
                Self::RelocatableData { base, load }
            }
            RELOCATABLE_INSTRUCTIONS => body.instructions(commons),
            PROGRAM => Self::Program {
                size: body.skip(COLUMN_BITS).number(SIZE_BITS),
                blank_common: body.number(SIZE_BITS),
                entries: body.names(),
            },
            COMMONS => {
                let blocks = body.skip(4 * COLUMN_BITS).names().into_iter();
                Self::Commons(blocks.map(|(name, size)| (name, size.word())).collect())
            }
            FORTRAN_BRANCH => Self::FortranBranch,
            _ => return None,
        })
    }
}

fn write_named(body: &mut BitString, name: Word, value: BitAddress) {
    body.push(name, Word::BITS);
    let value = value.bits() >> (BitAddress::BITS - NAMED_VALUE_BITS);
    body.push(value.into(), NAMED_VALUE_BITS);
}

impl Load {
    fn write(&self, body: &mut BitString, base: u16, base_bits: u32) {
        body.push(self.gap.zeroed.into(), 1);
        body.push(self.gap.after.into(), 1);
        body.push(self.bits.len().into(), COUNT_BITS);
        body.push(self.origin.bits().into(), BitAddress::BITS);
        body.push(self.gap.bits.into(), BitAddress::BITS);
        body.push(base.into(), base_bits);
        body.append(&self.bits);
    }
}

/// Takes a card's fields from left to right.
struct Reader {
    bits: BitString,
    position: u32,
}

impl Reader {
    fn skip(&mut self, length: u32) -> &mut Self {
        self.position += length;
        self
    }

    fn string(&mut self, length: u32) -> BitString {
        self.skip(length);
        self.bits.slice(self.position - length, length)
    }

    fn number(&mut self, length: u32) -> u32 {
        self.string(length).field(0, length) as u32
    }

    fn flag(&mut self) -> bool {
        self.number(1) == 1
    }

    fn address(&mut self) -> BitAddress {
        BitAddress::new(self.number(BitAddress::BITS))
    }

    fn load(&mut self, base_bits: u32, capacity: u32) -> (u16, Load) {
        let (zeroed, after) = (self.flag(), self.flag());
        let length = self.number(COUNT_BITS).min(capacity);
        let origin = self.address();
        let gap = Gap {
            bits: self.address().bits(),
            zeroed,
            after,
        };
        let base = self.number(base_bits) as u16;
        (
            base,
            Load {
                origin,
                bits: self.string(length),
                gap,
            },
        )
    }

    fn instructions(&mut self, commons: u16) -> BinaryCard {
        let length = self.number(COLUMN_BITS).min(RELOCATABLE_INSTRUCTION_BITS);
        let origin = self.address();
        let bits = self.skip(COLUMN_BITS).string(length);
        let half_words = 0..length.div_ceil(HALF_WORD_BITS);
        let relocations = half_words.map(|_| self.relocation(commons)).collect();
        BinaryCard::RelocatableInstructions {
            origin,
            bits,
            relocations,
        }
    }

    fn relocation(&mut self, commons: u16) -> Option<Relocation> {
        if !self.flag() {
            return None;
        }
        let right = self.skip(1).flag();
        let base = if !self.flag() {
            Base::Program
        } else if !self.flag() {
            Base::BlankCommon
        } else {
            Base::Common(self.number(bit_length(commons)) as u16)
        };
        Some(Relocation { right, base })
    }

    fn names(&mut self) -> Vec<(Word, BitAddress)> {
        let places = (0..NAMES_PER_CARD).map(|_| {
            let name = self.string(Word::BITS).field(0, Word::BITS);
            let value = self.number(NAMED_VALUE_BITS) << (BitAddress::BITS - NAMED_VALUE_BITS);
            (name, BitAddress::new(value).half_word())
        });
        places.filter(|&(name, _)| name != 0).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load() -> Load {
        Load {
            origin: BitAddress::of_word(0o41),
            bits: BitString::from_fields([0xABC, 0xDEF], 12),
            gap: Gap {
                bits: 5,
                zeroed: true,
                after: false,
            },
        }
    }

    #[test]
    fn an_origin_card_has_its_fields_in_the_bulletins_columns() {
        let card = BinaryCard::Origin(load()).punch(3, "", 0);
        let columns: Vec<u16> = card.columns[..12]
            .iter()
            .map(|holes| holes.bits())
            .collect();
        let sum = (7 + 3 + 0o4030 + 0o4100 + 5 + 0xA + 0xBCD + 0xEF0) % 0o7777;
        assert_eq!(
            columns,
            [7, 0, 3, sum, 0o4030, 0, 0o4100, 0, 5, 0xA, 0xBCD, 0xEF0]
        );
    }

    #[test]
    fn every_kind_reads_back() {
        let relocation = |right, base| Some(Relocation { right, base });
        let kinds = [
            BinaryCard::Origin(load()),
            BinaryCard::Flow(BitString::from_fields(1..=25, 32)),
            BinaryCard::Branch(BitAddress::new(0o4140)),
            BinaryCard::RelocatableData {
                base: 2,
                load: load(),
            },
            BinaryCard::RelocatableInstructions {
                origin: BitAddress::new(32),
                bits: BitString::from_fields(1..=4, 32),
                relocations: vec![
                    relocation(false, Base::Common(5)),
                    None,
                    relocation(true, Base::Program),
                    relocation(false, Base::BlankCommon),
                ],
            },
            BinaryCard::Program {
                size: 9,
                blank_common: 4,
                entries: vec![(7, BitAddress::new(96)); 9],
            },
            BinaryCard::Commons(vec![(7, 100), (8, 50)]),
            BinaryCard::FortranBranch,
        ];
        for kind in kinds {
            let mut card = kind.punch(1, "NAME", 5);
            assert!(check_sum_agrees(&card));
            assert_eq!(BinaryCard::read(&card, 5), Some(kind));
            card.columns[1] = Holes::rows(&[9]);
            assert!(!check_sum_agrees(&card));
        }
    }
}
