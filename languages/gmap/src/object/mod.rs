//! Object decks, and their cards. `docs/gmap.md` gives the layout.

mod punch;
mod read;

pub use read::read;

use simrun_ge635::Word;
use simrun_ge635::word::{HALF_BITS, WORD_BITS};

/// Of SYMDEFs, and again of SYMREFs and labelled commons, in one deck.
pub const MOST_NAMES: usize = 4_095;
/// Only the first so many externals can have text loaded into them.
pub const MOST_LOADED_COMMONS: usize = 127;

/// Columns 1 to 72.
const CARD_WORDS: usize = 24;
const CHECKSUM: usize = 1;
/// Rows 7 and 9 of column 1.
const BINARY_MARK: u64 = 0b101;

const TRANSFER_CARD: u64 = 0;
const ABSOLUTE_CARD: u64 = 1;
/// Type 3 is the same, with 64 added to its symbol index.
const RELOCATABLE_CARD: u64 = 2;
const PREFACE_CARD: u64 = 4;
const INDEXES_IN_A_TYPE: u64 = 64;

const FIRST_ABSOLUTE_WORD: usize = 2;
const FIRST_PREFACE_ENTRY: usize = 3;
const FIRST_RELOCATION_WORD: usize = 2;
const FIRST_RELOCATABLE_WORD: usize = 5;
const SYMREF: u64 = 5;
const LABELLED_COMMON: u64 = 6;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ObjectDeck {
    /// Up to eight characters for columns 73-80. Its last digits number the cards.
    pub identification: String,
    pub remark: String,
    /// MMDDYY.
    pub date: String,
    pub length: u32,
    pub blank_common: u32,
    /// Otherwise it is loaded at an even address.
    pub needs_multiple_of_eight: bool,
    pub definitions: Vec<Definition>,
    pub externals: Vec<External>,
    pub text: Vec<Text>,
    /// From a transfer card.
    pub start: Option<(Area, u32)>,
}

/// A SYMDEF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    pub kind: DefinitionKind,
    pub value: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    /// Only a primary SYMDEF draws its deck from a library.
    Primary = 0,
    Secondary = 1,
    Absolute = 3,
}

/// A SYMREF, or with a size a labelled common.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct External {
    pub name: String,
    pub size: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text {
    pub area: Area,
    pub address: u32,
    pub content: Relocatable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    Absolute,
    Program,
    /// By index into the externals.
    Common(usize),
}

/// A word, and what the loader adds to each half of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Relocatable {
    pub word: Word,
    pub relocation: [Relocation; 2],
}

impl Relocatable {
    pub fn halves(self) -> [(u32, Relocation); 2] {
        [
            (self.word.upper(), self.relocation[0]),
            (self.word.lower(), self.relocation[1]),
        ]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Relocation {
    #[default]
    None,
    Program,
    BlankCommon,
    /// By index into the externals.
    External(usize),
}

impl Relocation {
    /// As it is punched and listed.
    pub fn code(self) -> u64 {
        match self {
            Self::None => 0,
            Self::Program => 1,
            Self::BlankCommon => 2,
            Self::External(_) => 3,
        }
    }
}

/// The first word of a card, or of a further run of text on it.
#[derive(Clone, Copy)]
struct Control {
    kind: u64,
    /// On a preface card, V: the width of a symbol index in the text.
    index: u64,
    count: usize,
    address: u32,
}

impl Control {
    fn from_word(word: Word) -> Self {
        Self {
            kind: word.field(0, 3),
            index: word.field(3, 6),
            count: word.field(12, 6) as usize,
            address: word.lower(),
        }
    }

    fn word(self) -> Word {
        Word::from_halves(0, self.address)
            .with_field(0, 3, self.kind)
            .with_field(3, 6, self.index)
            .with_field(9, 3, BINARY_MARK)
            .with_field(12, 6, self.count as u64)
    }
}

/// The sum of the other words, with end-around carry.
fn checksum(words: &[Word]) -> Word {
    let others = words
        .iter()
        .take(CARD_WORDS)
        .enumerate()
        .filter(|&(index, _)| index != CHECKSUM);
    others.fold(Word::ZERO, |sum, (_, word)| {
        let total = sum.bits() + word.bits();
        Word::new(total + (total >> WORD_BITS))
    })
}

/// The word and the first bit of the two-bit code for one half of a card's nth word of text.
fn relocation_field(nth: usize, half: usize) -> (usize, u32) {
    const FIELDS_IN_A_WORD: usize = 7;
    const FIELD_BITS: usize = 5;
    let first = nth % FIELDS_IN_A_WORD * FIELD_BITS + 1 + 2 * half;
    (FIRST_RELOCATION_WORD + nth / FIELDS_IN_A_WORD, first as u32)
}

/// A half word that refers to an external holds a sign, an index from 1, and an addend.
#[derive(Clone, Copy)]
struct SpecialFormat {
    index_bits: u32,
}

impl SpecialFormat {
    const SIGN: u32 = 1 << (HALF_BITS - 1);

    fn addend_bits(self) -> u32 {
        HALF_BITS - 1 - self.index_bits
    }

    /// This addend says that the true one is in the same half of the next word.
    fn escape(self) -> u32 {
        (1 << self.addend_bits()) - 1
    }
}
