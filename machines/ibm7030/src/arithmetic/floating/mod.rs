//! Floating point (the manual, pages 78 to 103): the number, and what is done to one alone.
//!
//! The sign modifiers are the caller's to apply.

mod add;
mod divide;
mod multiply;

pub use add::{add, add_magnitude_to_memory, add_to_fraction, add_to_magnitude, compare};
pub use divide::{Division, divide};
pub use multiply::{add_to_exponent, multiply, multiply_and_add};

use super::{Outcome, result_indicators, wide_ones};
use crate::{Bits, Indicator, Word};

pub const FRACTION_BITS: u32 = 48;
pub const DOUBLE_BITS: u32 = 96;
/// From this magnitude on an exponent is flagged: above, the number is infinite; below, zero.
pub const FLAGGED: i32 = 1024;

/// The fields of a word. The exponent's flag is the top bit of its magnitude.
pub const EXPONENT: Bits = Bits::span(0, 11);
pub const FRACTION: Bits = Bits::span(12, 59);
pub const SIGN: Bits = Bits::one(60);
pub const DATA_FLAGS: Bits = Bits::span(61, 63);

const LOW_ORDER: u128 = wide_ones(FRACTION_BITS);
const LARGEST_EXPONENT: i32 = 2 * FLAGGED - 1;

/// `fraction × 2^(exponent − 96)`, signed. A single fraction is the upper 48 of the 96 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Float {
    pub exponent: i32,
    pub fraction: u128,
    pub negative: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Unnormalized,
    Normalized,
    /// Normalized, with ones shifted in.
    Noisy,
}

impl Mode {
    fn without_noise(self) -> Self {
        match self {
            Self::Noisy => Self::Normalized,
            mode => mode,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Single,
    Double,
}

/// An exponent from its twelve bits: a magnitude, and then a sign.
#[inline]
pub fn exponent_of(bits: u64) -> i32 {
    let magnitude = (bits >> 1) as i32;
    if bits & 1 == 1 { -magnitude } else { magnitude }
}

/// The inverse of [`exponent_of`].
#[inline]
pub fn exponent_bits(exponent: i32) -> u64 {
    let magnitude = exponent.unsigned_abs().min(LARGEST_EXPONENT.unsigned_abs());
    u64::from(magnitude) << 1 | u64::from(exponent < 0)
}

impl Float {
    #[inline]
    pub fn from_word(word: Word) -> Self {
        Self {
            exponent: exponent_of(EXPONENT.get(word)),
            fraction: u128::from(FRACTION.get(word)) << FRACTION_BITS,
            negative: SIGN.is_set(word),
        }
    }

    /// The upper half, with no data flags.
    #[inline]
    pub fn to_word(self) -> Word {
        EXPONENT.place(exponent_bits(self.exponent))
            | FRACTION.place(self.high_order())
            | SIGN.place(self.negative.into())
    }

    #[inline]
    pub fn with_sign(self, negative: bool) -> Self {
        Self { negative, ..self }
    }

    #[inline]
    pub fn is_flagged(self) -> bool {
        self.exponent.abs() >= FLAGGED
    }

    /// The flagged range below, the normal range, or the flagged range above: -1, 0 or 1.
    fn range(self) -> i32 {
        self.exponent / FLAGGED
    }

    #[inline]
    fn high_order(self) -> u64 {
        (self.fraction >> FRACTION_BITS) as u64
    }

    #[inline]
    fn with_fraction(self, fraction: u128) -> Self {
        Self { fraction, ..self }
    }

    #[inline]
    fn truncated(self, precision: Precision) -> Self {
        match precision {
            Precision::Single => self.with_fraction(self.fraction & !LOW_ORDER),
            Precision::Double => self,
        }
    }

    /// In noisy mode a single fraction is extended with ones.
    #[inline]
    fn extended(self, precision: Precision, mode: Mode) -> Self {
        match (precision, mode) {
            (Precision::Single, Mode::Noisy) => self.with_fraction(self.fraction | LOW_ORDER),
            _ => self,
        }
    }

    #[inline]
    fn leading_zeros(self) -> u32 {
        self.fraction.leading_zeros() - (u128::BITS - DOUBLE_BITS)
    }

    #[inline]
    fn shifted_left(self, places: u32, mode: Mode) -> Self {
        let noise = if mode == Mode::Noisy {
            wide_ones(places)
        } else {
            0
        };
        Self {
            exponent: self.exponent - places as i32,
            fraction: self.fraction << places | noise,
            ..self
        }
    }

    /// If the mode asks for it. A zero keeps its exponent.
    #[inline]
    fn normalized(self, mode: Mode) -> Self {
        if mode == Mode::Unnormalized
            || self.fraction == 0
            || self.fraction >> (DOUBLE_BITS - 1) == 1
        {
            return self;
        }
        self.shifted_left(self.leading_zeros(), mode)
    }

    /// Takes in a carry out of the fraction, or else reports it lost.
    #[inline(always)]
    fn after_carry(self, mode: Mode) -> Outcome<Self> {
        if mode != Mode::Unnormalized {
            return Self {
                exponent: self.exponent + 1,
                fraction: self.fraction >> 1,
                ..self
            }
            .generated();
        }
        let mut outcome = self
            .with_fraction(self.fraction & wide_ones(DOUBLE_BITS))
            .generated();
        outcome.indicators &= !Indicator::RZ.bit();
        outcome.and(Indicator::LC.bit())
    }

    /// A result whose exponent was worked out from unflagged ones.
    #[inline(always)]
    fn generated(self) -> Outcome<Self> {
        let range = match self.exponent {
            -1023..64 => 0,
            64..512 => Indicator::XPL.bit(),
            512..FLAGGED => Indicator::XPH.bit(),
            FLAGGED.. => Indicator::XPO.bit(),
            _ => Indicator::XPU.bit(),
        };
        self.described().and(range)
    }

    /// A result whose flagged exponent was an operand's.
    fn propagated(self) -> Outcome<Self> {
        self.described()
            .and(Indicator::XPFP.when(self.exponent > 0))
    }

    /// A result whose exponent has not changed.
    fn unchanged(self) -> Outcome<Self> {
        if self.is_flagged() {
            self.propagated()
        } else {
            self.generated()
        }
    }

    #[inline]
    fn described(self) -> Outcome<Self> {
        Outcome {
            value: self,
            indicators: result_indicators(self.fraction == 0, self.negative),
        }
    }
}

/// The loads and ST.
#[inline(always)]
pub fn load(number: Float, precision: Precision, mode: Mode) -> Outcome<Float> {
    let number = number.truncated(precision);
    if number.is_flagged() {
        return number.propagated();
    }
    if number.fraction == 0 {
        return number.generated();
    }
    number
        .extended(precision, mode)
        .normalized(mode)
        .truncated(precision)
        .generated()
}

/// SRD, on which noisy mode has no effect.
pub fn round(number: Float, mode: Mode) -> Outcome<Float> {
    let half = 1 << (FRACTION_BITS - 1);
    let rounded = number
        .with_fraction(number.fraction + half)
        .truncated(Precision::Single);
    let carried = rounded.fraction >> DOUBLE_BITS != 0;
    let mode = mode.without_noise();
    if number.is_flagged() {
        let kept = rounded.with_fraction(rounded.fraction & wide_ones(DOUBLE_BITS));
        return kept
            .propagated()
            .and(Indicator::LC.when(carried && mode == Mode::Unnormalized));
    }
    if carried {
        rounded.after_carry(mode)
    } else {
        rounded.normalized(mode).generated()
    }
}

/// SLO.
pub fn low_order(number: Float, mode: Mode) -> Outcome<Float> {
    let low = number.with_fraction((number.fraction & LOW_ORDER) << FRACTION_BITS);
    if number.is_flagged() {
        return low.propagated();
    }
    let low = Float { exponent: 0, ..low };
    let low = load(low, Precision::Single, mode).value;
    Float {
        exponent: low.exponent + number.exponent - FRACTION_BITS as i32,
        ..low
    }
    .generated()
}

/// SRT. The root is that of the magnitude, and has the sign `negative`.
pub fn square_root(number: Float, negative: bool, mode: Mode) -> Outcome<Float> {
    let odd = number.exponent & 1;
    let radicand = number.truncated(Precision::Single).fraction >> odd;
    let root = Float {
        fraction: radicand.isqrt() << FRACTION_BITS,
        negative,
        ..number
    };
    let mode = mode.without_noise();
    let outcome = if number.is_flagged() {
        root.propagated()
    } else {
        Float {
            exponent: (number.exponent + odd) / 2,
            ..root
        }
        .normalized(mode)
        .generated()
    };
    outcome.and(Indicator::IR.when(number.negative))
}

/// SHF: to the left, or for a negative amount to the right.
pub fn shift_fraction(number: Float, amount: i32) -> Outcome<Float> {
    let places = amount.unsigned_abs();
    if amount < 0 {
        return number
            .with_fraction(number.fraction.unbounded_shr(places))
            .unchanged();
    }
    let lost = number.fraction >> DOUBLE_BITS.saturating_sub(places) != 0;
    let fraction = number.fraction.unbounded_shl(places) & wide_ones(DOUBLE_BITS);
    number
        .with_fraction(fraction)
        .unchanged()
        .and(Indicator::LC.when(lost))
}
