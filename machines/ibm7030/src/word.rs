//! Words, their fields, bit addresses and strings of bits.

use std::fmt;

/// Bit 0 is the leftmost.
pub type Word = u64;

pub const WORD_BITS: u32 = 64;
pub const HALF_WORD_BITS: u32 = 32;

/// The rightmost `length` bits, for a length of up to 64.
#[inline]
pub const fn ones(length: u32) -> u64 {
    !u64::MAX.unbounded_shl(length)
}

/// A field of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits {
    pub first: u32,
    pub length: u32,
}

impl Bits {
    /// Bits `first` to `last`, as the manual counts them.
    pub const fn span(first: u32, last: u32) -> Self {
        Self {
            first,
            length: last - first + 1,
        }
    }

    pub const fn one(bit: u32) -> Self {
        Self::span(bit, bit)
    }

    /// The same field of the right half-word.
    pub const fn in_right_half(self) -> Self {
        Self {
            first: self.first + HALF_WORD_BITS,
            length: self.length,
        }
    }

    #[inline]
    const fn shift(self) -> u32 {
        WORD_BITS - self.first - self.length
    }

    #[inline]
    pub const fn mask(self) -> Word {
        ones(self.length) << self.shift()
    }

    #[inline]
    pub const fn get(self, word: Word) -> u64 {
        (word >> self.shift()) & ones(self.length)
    }

    #[inline]
    pub const fn is_set(self, word: Word) -> bool {
        word & self.mask() != 0
    }

    /// A word that holds nothing but as much of `value` as fits in this field.
    #[inline]
    pub const fn place(self, value: u64) -> Word {
        (value << self.shift()) & self.mask()
    }

    #[inline]
    pub const fn put(self, word: Word, value: u64) -> Word {
        word & !self.mask() | self.place(value)
    }
}

/// Eighteen bits name a word, and six more a bit of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitAddress(u32);

impl BitAddress {
    pub const BITS: u32 = 24;

    /// Takes the low 24 bits.
    #[inline]
    pub const fn new(bits: u32) -> Self {
        Self(bits & ones(Self::BITS) as u32)
    }

    #[inline]
    pub const fn of_word(word: u32) -> Self {
        Self::new(word.wrapping_mul(WORD_BITS))
    }

    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub const fn word(self) -> u32 {
        self.0 / WORD_BITS
    }

    /// The position within the word.
    #[inline]
    pub const fn bit(self) -> u32 {
        self.0 % WORD_BITS
    }

    /// The start of the half-word that holds this bit.
    #[inline]
    pub const fn half_word(self) -> Self {
        Self(self.0 - self.0 % HALF_WORD_BITS)
    }

    #[inline]
    pub const fn plus(self, bits: u32) -> Self {
        Self::new(self.0.wrapping_add(bits))
    }
}

/// In octal, as listings have it: `000041.40`.
impl fmt::Display for BitAddress {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:06o}.{:02o}", self.word(), self.bit())
    }
}

/// A half-word as 24 bits of octal and 8 of hexadecimal: `000040.10 00`.
pub fn octal_hex(half_word: u32) -> String {
    format!(
        "{} {:02X}",
        BitAddress::new(half_word >> u8::BITS),
        half_word as u8
    )
}

/// A signed 24-bit value, three flags, a count, and the address of the word that refills it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IndexWord(pub Word);

impl IndexWord {
    pub const MAGNITUDE: Bits = Bits::span(0, 23);
    pub const SIGN: Bits = Bits::one(24);
    pub const VALUE: Bits = Bits::span(0, 24);
    pub const FLAG: Bits = Bits::one(25);
    pub const FLAGS: Bits = Bits::span(25, 27);
    pub const COUNT: Bits = Bits::span(28, 45);
    pub const REFILL: Bits = Bits::span(46, 63);

    /// In bits.
    #[inline]
    pub const fn value(self) -> i32 {
        let magnitude = Self::MAGNITUDE.get(self.0) as i32;
        if Self::SIGN.is_set(self.0) {
            -magnitude
        } else {
            magnitude
        }
    }

    /// An overflow is lost.
    #[inline]
    pub const fn with_value(self, value: i32) -> Self {
        let word = Self::MAGNITUDE.put(self.0, value.unsigned_abs() as u64);
        Self(Self::SIGN.put(word, (value < 0) as u64))
    }

    #[inline]
    pub const fn count(self) -> u32 {
        Self::COUNT.get(self.0) as u32
    }

    /// Counts wrap.
    #[inline]
    pub const fn with_count(self, count: u32) -> Self {
        Self(Self::COUNT.put(self.0, count as u64))
    }

    #[inline]
    pub const fn refill(self) -> u32 {
        Self::REFILL.get(self.0) as u32
    }
}

/// Any number of bits, leftmost first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BitString(Vec<bool>);

impl BitString {
    /// The rightmost `length` bits of each value in turn.
    pub fn from_fields(values: impl IntoIterator<Item = u64>, length: u32) -> Self {
        let mut bits = Self::default();
        for value in values {
            bits.push(value, length);
        }
        bits
    }

    pub fn len(&self) -> u32 {
        self.0.len() as u32
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Appends the rightmost `length` bits of `value`, with zeros to the left of its 64.
    pub fn push(&mut self, value: u64, length: u32) {
        let bit = |place| value.unbounded_shr(place) & 1 == 1;
        self.0.extend((0..length).rev().map(bit));
    }

    pub fn append(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }

    /// Up to 64 bits. Those past the end are zeros.
    pub fn field(&self, first: u32, length: u32) -> u64 {
        let bit = |place: u32| u64::from(self.0.get(place as usize) == Some(&true));
        (first..first + length).fold(0, |value, place| value << 1 | bit(place))
    }

    /// Fields of one length from end to end, the last filled out with zeros.
    pub fn fields(&self, length: u32) -> impl Iterator<Item = u64> {
        (0..self.len().div_ceil(length)).map(move |index| self.field(index * length, length))
    }

    /// As much of the part as exists.
    pub fn slice(&self, first: u32, length: u32) -> Self {
        let rest = self.0.get(first as usize..).unwrap_or_default();
        Self(rest[..rest.len().min(length as usize)].to_vec())
    }
}
