//! Core storage, whose first 32 words are the registers.

use crate::word::{WORD_BITS, ones};
use crate::{BitAddress, Word};

/// Word addresses of the registers.
pub mod location {
    pub const ZERO: u32 = 0;
    pub const CLOCKS: u32 = 1;
    pub const INTERRUPT_ADDRESS: u32 = 2;
    pub const BOUNDARIES: u32 = 3;
    pub const MAINTENANCE: u32 = 4;
    pub const CHANNEL_ADDRESS: u32 = 5;
    pub const OTHER_CPU: u32 = 6;
    pub const COUNTS: u32 = 7;
    pub const LEFT_ACCUMULATOR: u32 = 8;
    pub const RIGHT_ACCUMULATOR: u32 = 9;
    pub const SIGN_BYTE: u32 = 10;
    pub const INDICATORS: u32 = 11;
    pub const MASK: u32 = 12;
    pub const REMAINDER: u32 = 13;
    pub const FACTOR: u32 = 14;
    pub const TRANSIT: u32 = 15;
    /// X0; the other fifteen follow.
    pub const INDEX: u32 = 16;
    /// The first word that is no register.
    pub const MAIN: u32 = 32;
}

/// The registers that are less than a word, each within its word.
pub mod register {
    use crate::Bits;

    pub const INTERVAL_TIMER: Bits = Bits::span(0, 18);
    pub const TIME_CLOCK: Bits = Bits::span(28, 63);
    pub const INTERRUPT_ADDRESS: Bits = Bits::span(0, 17);
    pub const UPPER_BOUNDARY: Bits = Bits::span(0, 17);
    pub const LOWER_BOUNDARY: Bits = Bits::span(32, 49);
    /// Set, it protects what lies outside the boundaries; clear, what lies inside.
    pub const BOUNDARY_CONTROL: Bits = Bits::one(57);
    pub const CHANNEL_ADDRESS: Bits = Bits::span(12, 18);
    pub const LEFT_ZEROS_COUNT: Bits = Bits::span(17, 23);
    pub const ALL_ONES_COUNT: Bits = Bits::span(44, 50);
    pub const SIGN_BYTE: Bits = Bits::span(0, 7);
    pub const SIGN: Bits = Bits::one(4);
    pub const DATA_FLAGS: Bits = Bits::span(5, 7);
    pub const WRITABLE_INDICATORS: Bits = Bits::span(20, 63);
    pub const ALWAYS_MASKED_ON: Bits = Bits::span(0, 19);
    pub const WRITABLE_MASK: Bits = Bits::span(20, 47);
}

pub const MOST_WORDS: u32 = 1 << 18;

/// Nothing here is monitored, and a register takes whatever is stored in it.
#[derive(Clone)]
pub struct Storage {
    /// Every word that can be addressed, so that no access needs a bounds check.
    words: Box<[Word; MOST_WORDS as usize]>,
    size: u32,
}

impl Storage {
    pub fn new(size: u32) -> Self {
        let words = vec![0; MOST_WORDS as usize].try_into();
        Self {
            words: words.expect("the vector has the length of the array"),
            size: size.clamp(location::MAIN, MOST_WORDS),
        }
    }

    /// The words installed.
    #[inline]
    pub fn size(&self) -> u32 {
        self.size
    }

    /// Whether a word is installed and is no register.
    pub fn is_main(&self, address: u32) -> bool {
        (location::MAIN..self.size).contains(&address)
    }

    #[inline]
    pub fn word(&self, address: u32) -> Word {
        self.words[(address % MOST_WORDS) as usize]
    }

    #[inline]
    pub fn set_word(&mut self, address: u32, word: Word) {
        self.words[(address % MOST_WORDS) as usize] = word;
    }

    /// The 64 bits from an address on, whatever the length of the instruction there.
    #[inline]
    pub fn instruction(&self, address: BitAddress) -> Word {
        ((self.pair(address) << address.bit()) >> WORD_BITS) as Word
    }

    /// From 1 to 64 bits, which may straddle two words.
    #[inline]
    pub fn field(&self, address: BitAddress, length: u32) -> u64 {
        self.instruction(address).unbounded_shr(WORD_BITS - length)
    }

    #[inline]
    pub fn set_field(&mut self, address: BitAddress, length: u32, value: u64) {
        let [first, second] = self.with_field(address, length, value);
        self.set_word(address.word(), first);
        if address.bit() + length > WORD_BITS {
            self.set_word(address.word() + 1, second);
        }
    }

    /// The two words that a field may touch, as they would be with a value in it.
    #[inline]
    pub(crate) fn with_field(&self, address: BitAddress, length: u32, value: u64) -> [Word; 2] {
        let shift = (u128::BITS - address.bit() - length) % u128::BITS;
        let mask = u128::from(ones(length)) << shift;
        let pair = self.pair(address) & !mask | u128::from(value) << shift & mask;
        [(pair >> WORD_BITS) as Word, pair as Word]
    }

    #[inline]
    fn pair(&self, address: BitAddress) -> u128 {
        let [first, second] = [address.word(), address.word() + 1].map(|word| self.word(word));
        u128::from(first) << WORD_BITS | u128::from(second)
    }
}

impl std::fmt::Debug for Storage {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Storage({} words)", self.size)
    }
}
