//! The words under `$TEXT`: groups of seven, each group led by a word of their five-bit codes.

use simrun_ibm7090::Word;

use super::{Area, Base, Location, Relocation, TextWord};
use crate::constant::WORD_BITS;

const GROUP: usize = 7;
const CODE_BITS: usize = 5;

const ORIGIN: u8 = 0b00001;
const RELOCATION: u8 = 0b01000;
const END: u8 = 0b01111;
/// Followed by two bits for the decrement and two for the address.
const DATA: u8 = 0b10000;
/// In those two bits: the relocation is spelt out in the words that follow.
const SPELT_OUT: u8 = 0b11;

/// The relocations that two bits can stand for.
const SHORT: [(u8, Base); 2] = [(0b01, Base::Deck { anchor: 0 }), (0b10, Base::Common)];

fn short_forms() -> impl Iterator<Item = (u8, Relocation)> {
    let addresses = SHORT.map(|(bits, base)| (bits, Relocation::address(base)));
    let decrements = SHORT.map(|(bits, base)| (bits << 2, Relocation::decrement(base)));
    addresses.into_iter().chain(decrements)
}

/// The bits of a code that speak of the half word in which a field ends.
fn half_of(relocation: Relocation) -> u8 {
    if u32::from(relocation.shift) < WORD_BITS / 2 {
        SPELT_OUT
    } else {
        SPELT_OUT << 2
    }
}

impl TextWord {
    /// The word's five-bit code, as the listing shows it.
    pub(crate) fn relocation_bits(&self) -> u8 {
        self.relocations.iter().fold(DATA, |code, &relocation| {
            let half = half_of(relocation);
            match short_forms().find(|&(_, short)| short == relocation) {
                Some((bits, _)) if code & half == 0 => code | bits,
                _ => code | half,
            }
        })
    }
}

impl Location {
    pub(super) const AREAS: [Area; 3] = [Area::Absolute, Area::Deck, Area::Common];

    pub(super) fn word(self) -> Word {
        Word::from_fields(self.area as u8, self.address, 0, 0)
    }

    pub(super) fn from_word(word: Word) -> Option<Self> {
        Some(Self {
            area: *Self::AREAS.get(usize::from(word.prefix()))?,
            address: word.address(),
        })
    }
}

impl Relocation {
    /// The prefix is the kind of base, the decrement its number, and the last three characters
    /// are the multiplier plus 32, the shift and the width.
    fn word(self) -> Word {
        let (kind, number) = match self.base {
            Base::Deck { anchor } => (1, anchor),
            Base::Common => (2, 0),
            Base::Virtual(index) => (3, index),
        };
        let multiplier = (self.multiplier - Self::MULTIPLIERS.start()).cast_unsigned();
        let field = Word::from_characters([0, 0, 0, multiplier, self.shift, self.width]);
        field.with_prefix(kind).with_decrement(number)
    }

    fn from_word(word: Word) -> Option<Self> {
        let [.., multiplier, shift, width] = word.characters();
        let base = match word.prefix() {
            1 => Base::Deck {
                anchor: word.decrement(),
            },
            2 => Base::Common,
            3 => Base::Virtual(word.decrement()),
            _ => return None,
        };
        let multiplier = multiplier.cast_signed() + Self::MULTIPLIERS.start();
        (u32::from(shift + width) <= WORD_BITS).then_some(Self {
            base,
            multiplier,
            shift,
            width,
        })
    }
}

fn code_shift(index: usize) -> usize {
    (GROUP - 1 - index) * CODE_BITS
}

pub fn encode(text: &[TextWord]) -> Vec<Word> {
    let mut coded = Vec::new();
    let mut next = None;
    for word in text {
        if next != Some(word.location) {
            coded.push((ORIGIN, word.location.word()));
        }
        next = Some(Location {
            address: word.location.address + 1,
            ..word.location
        });
        let code = word.relocation_bits();
        coded.push((code, word.word));
        let spelt_out = word
            .relocations
            .iter()
            .filter(|&&each| code & half_of(each) == half_of(each));
        coded.extend(spelt_out.map(|relocation| (RELOCATION, relocation.word())));
    }
    coded.push((END, Word::ZERO));
    let mut words = Vec::new();
    for group in coded.chunks(GROUP) {
        let codes = group
            .iter()
            .enumerate()
            .map(|(index, &(code, _))| u64::from(code) << code_shift(index));
        words.push(Word::new(codes.sum()));
        words.extend(group.iter().map(|&(_, word)| word));
    }
    words
}

/// `None` if the words are not a whole text.
pub fn decode(words: &[Word]) -> Option<Vec<TextWord>> {
    let coded = words.chunks(GROUP + 1).flat_map(|group| {
        let code = |index| (group[0].bits() >> code_shift(index)) as u8 & ((1 << CODE_BITS) - 1);
        group[1..]
            .iter()
            .enumerate()
            .map(move |(index, &word)| (code(index), word))
    });
    let mut text: Vec<TextWord> = Vec::new();
    let mut next = None;
    for (code, word) in coded {
        match code {
            END => return Some(text),
            ORIGIN => next = Location::from_word(word),
            RELOCATION => text
                .last_mut()?
                .relocations
                .push(Relocation::from_word(word)?),
            DATA.. => {
                let location = next?;
                next = Some(Location {
                    address: location.address.checked_add(1)?,
                    ..location
                });
                let implied = short_forms().filter(|&(bits, short)| code & half_of(short) == bits);
                let relocations = implied.map(|(_, relocation)| relocation).collect();
                text.push(TextWord {
                    location,
                    word,
                    relocations,
                });
            }
            _ => return None,
        }
    }
    None
}
