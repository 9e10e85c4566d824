//! Relocatable decks: what a translator writes and the loader reads.
//!
//! A translator fills an [`ObjectDeck`] and calls [`ObjectDeck::punch`]. docs/map.md gives the
//! layout of the cards.

mod binary;
mod cards;
mod dictionary;
mod text;

use std::ops::{Range, RangeInclusive};

use simrun_ibm7090::Word;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ObjectDeck {
    pub name: String,
    /// What identifies the cards in place of the name, unless it is empty.
    pub card_label: String,
    /// Words of relocatable storage, control sections included.
    pub length: u16,
    /// Words of blank common.
    pub common_length: u16,
    /// The absolute addresses that it fills or reserves; empty if there are none.
    pub absolute: Range<u16>,
    /// Where execution begins if this is the main program.
    pub start: Option<Location>,
    /// Whether even locations must be loaded at even addresses.
    pub even: bool,
    pub seven_index_registers: bool,
    pub text: Vec<TextWord>,
    pub entries: Vec<Entry>,
    /// In order of location. They do not overlap.
    pub sections: Vec<Section>,
    /// What [`Base::Virtual`] counts.
    pub virtuals: Vec<Virtual>,
    pub files: Vec<FileCard>,
}

impl ObjectDeck {
    /// Makes the deck long enough to hold `count` words from `first` on.
    pub fn occupy(&mut self, first: Location, count: u16) {
        let end = first.address.saturating_add(count);
        match first.area {
            Area::Deck => self.length = self.length.max(end),
            Area::Common => self.common_length = self.common_length.max(end),
            Area::Absolute if count == 0 => {}
            Area::Absolute if self.absolute.is_empty() => self.absolute = first.address..end,
            Area::Absolute => {
                self.absolute = self.absolute.start.min(first.address)..self.absolute.end.max(end);
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    Absolute,
    Deck,
    /// Blank common.
    Common,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub area: Area,
    /// Counted from the start of the area.
    pub address: u16,
}

impl Location {
    /// As one number, with the area above the address.
    pub fn packed(self) -> u32 {
        (self.area as u32) << u16::BITS | u32::from(self.address)
    }

    pub fn unpack(packed: u32) -> Option<Self> {
        Some(Self {
            area: *Self::AREAS.get((packed >> u16::BITS) as usize)?,
            address: packed as u16,
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextWord {
    pub location: Location,
    pub word: Word,
    pub relocations: Vec<Relocation>,
}

/// Something that the loader adds to a field of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relocation {
    pub base: Base,
    /// Within [`Self::MULTIPLIERS`].
    pub multiplier: i8,
    /// Bits between the field and the right end of the word.
    pub shift: u8,
    pub width: u8,
}

impl Relocation {
    pub const MULTIPLIERS: RangeInclusive<i8> = -32..=31;

    pub const fn address(base: Base) -> Self {
        Self {
            base,
            multiplier: 1,
            shift: 0,
            width: 15,
        }
    }

    pub const fn decrement(base: Base) -> Self {
        Self {
            shift: 18,
            ..Self::address(base)
        }
    }

    /// The word with the base's value added into the field. No carry leaves the field.
    pub fn apply(self, word: Word, base_value: i64) -> Word {
        let mask = ((1_u64 << self.width) - 1) << self.shift;
        let addend = (base_value * i64::from(self.multiplier)).cast_unsigned() << self.shift;
        Word::new(word.bits() & !mask | word.bits().wrapping_add(addend) & mask)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// How far the word at location `anchor` of this deck is moved. Without control sections
    /// that is the deck's origin for every anchor.
    Deck { anchor: u16 },
    /// The origin of blank common.
    Common,
    /// The address of one of [`ObjectDeck::virtuals`].
    Virtual(u16),
}

/// Something that the deck uses and does not hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Virtual {
    Name(String),
    /// The file block of a file, whose name has up to 18 characters.
    File(String),
}

impl Virtual {
    pub const MOST: u16 = 1 << 15;
}

/// A location that other decks may use by name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    pub location: Location,
}

/// Storage of which the loader keeps one copy, however many decks have it: a labelled common.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    pub name: String,
    pub start: u16,
    pub length: u16,
}

impl Section {
    pub fn end(&self) -> u16 {
        self.start.saturating_add(self.length)
    }
}

/// What a `$FILE` card says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileCard {
    pub name: String,
    /// The unit, and what follows it.
    pub options: String,
}

impl FileCard {
    pub const LONGEST_NAME: usize = 18;

    /// From a variable field: `'NAME',UT1,BCD`.
    pub fn parse(field: &str) -> Option<Self> {
        let (name, rest) = field.strip_prefix('\'')?.split_once('\'')?;
        let options = if rest.is_empty() {
            rest
        } else {
            rest.strip_prefix(',')?
        };
        let name = name.trim();
        (1..=Self::LONGEST_NAME)
            .contains(&name.chars().count())
            .then(|| Self {
                name: name.to_owned(),
                options: options.to_owned(),
            })
    }
}
