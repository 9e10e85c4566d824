//! The registers that belong to the running program.

use crate::Word;

/// Bits 18 to 28 of a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Indicators {
    pub zero: bool,
    pub negative: bool,
    pub carry: bool,
    pub overflow: bool,
    pub exponent_overflow: bool,
    pub exponent_underflow: bool,
    pub overflow_mask: bool,
    pub tally_runout: bool,
    pub parity_error: bool,
    pub parity_mask: bool,
    pub master: bool,
}

impl Indicators {
    /// From the lower half of a word.
    pub fn from_word(word: Word) -> Self {
        Self {
            zero: word.bit(18),
            negative: word.bit(19),
            carry: word.bit(20),
            overflow: word.bit(21),
            exponent_overflow: word.bit(22),
            exponent_underflow: word.bit(23),
            overflow_mask: word.bit(24),
            tally_runout: word.bit(25),
            parity_error: word.bit(26),
            parity_mask: word.bit(27),
            master: word.bit(28),
        }
    }

    /// As the lower half of a word.
    pub fn bits(self) -> u32 {
        const UNUSED_BITS: u32 = 7;
        let flags = [
            self.zero,
            self.negative,
            self.carry,
            self.overflow,
            self.exponent_overflow,
            self.exponent_underflow,
            self.overflow_mask,
            self.tally_runout,
            self.parity_error,
            self.parity_mask,
            self.master,
        ];
        let packed = flags
            .into_iter()
            .fold(0, |bits, flag| bits << 1 | u32::from(flag));
        packed << UNUSED_BITS
    }
}

/// The base address register: where a slave's memory begins, and how long it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BaseRegister {
    base: u32,
    words: u32,
}

impl BaseRegister {
    /// Both are multiples of this.
    pub const STEP: u32 = 1024;
    const KEPT: u32 = 0o776_000;
    const BOUND_SHIFT: u32 = 9;

    /// Each is rounded down to a step.
    pub const fn new(base: u32, words: u32) -> Self {
        Self {
            base: base & Self::KEPT,
            words: words & Self::KEPT,
        }
    }

    /// From the upper half of a word, as LBAR takes it.
    pub const fn from_bits(bits: u32) -> Self {
        Self::new(bits, bits << Self::BOUND_SHIFT)
    }

    pub const fn bits(self) -> u32 {
        self.base | self.words >> Self::BOUND_SHIFT
    }

    pub const fn base(self) -> u32 {
        self.base
    }

    pub const fn words(self) -> u32 {
        self.words
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    pub a: Word,
    pub q: Word,
    pub e: i8,
    pub x: [u32; 8],
    /// The next instruction. While one is being executed, that is the one after it.
    pub ic: u32,
    pub indicators: Indicators,
    pub bar: BaseRegister,
}

impl Registers {
    #[inline]
    pub fn aq(&self) -> [Word; 2] {
        [self.a, self.q]
    }

    /// The word that STC1 stores and RET takes.
    pub fn counter_and_indicators(&self) -> Word {
        Word::from_halves(self.ic, self.indicators.bits())
    }

    /// The eight words that SREG stores.
    pub fn block(&self, timer: u32) -> [Word; 8] {
        let indexes = |even: usize| Word::from_halves(self.x[even], self.x[even + 1]);
        [
            indexes(0),
            indexes(2),
            indexes(4),
            indexes(6),
            self.a,
            self.q,
            exponent_word(self.e),
            timer_word(timer),
        ]
    }

    /// As LREG does, which leaves the timer alone.
    pub fn load_block(&mut self, block: [Word; 8]) {
        let [indexes @ .., a, q, e, _] = block;
        for (pair, word) in self.x.chunks_mut(2).zip(indexes) {
            pair.copy_from_slice(&[word.upper(), word.lower()]);
        }
        (self.a, self.q, self.e) = (a, q, exponent_of(e));
    }
}

pub(super) const TIMER_BITS: u32 = 24;

pub(super) fn timer_word(ticks: u32) -> Word {
    Word::ZERO.with_field(0, TIMER_BITS, ticks.into())
}

pub(super) fn exponent_word(exponent: i8) -> Word {
    Word::ZERO.with_field(0, i8::BITS, exponent as u64)
}

pub(super) fn exponent_of(word: Word) -> i8 {
    word.field(0, i8::BITS) as i8
}
