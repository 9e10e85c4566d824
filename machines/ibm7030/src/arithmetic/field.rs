//! How a number lies in a field of storage: bytes, zones, and the sign byte at the right.

use super::bytes;
use super::decimal::DIGIT_BITS;
use super::integer::{Number, Radix};
use crate::word::ones;

/// In a sign byte as the register holds it, `ZZZZSTUV`.
pub const SIGN: u8 = 0b1000;
pub const FLAGS: u8 = 0b0111;
const ZONES: u8 = 0b1111_0000;
/// A sign byte shorter than `STUV` has lost its rightmost bits.
const UNZONED_SIGN_BYTE: u32 = 4;

/// A data description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// From 1 to 64, the sign byte included.
    pub length: u32,
    /// From 1 to 8.
    pub byte_size: u32,
    pub signed: bool,
    pub radix: Radix,
}

/// A field as the arithmetic unit takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operand {
    pub number: Number,
    /// T, U and V.
    pub flags: u8,
    /// It has significant digits beyond the 32nd, as only bytes of one bit can give.
    pub overlong: bool,
}

impl Format {
    /// The remainder, factor and transit registers.
    pub const REGISTER: Self = Self {
        length: 64,
        byte_size: 4,
        signed: true,
        radix: Radix::Binary,
    };

    #[inline]
    fn sign_bits(self) -> u32 {
        if self.signed {
            self.byte_size.min(self.length)
        } else {
            0
        }
    }

    #[inline]
    fn numeric_bits(self) -> u32 {
        self.length - self.sign_bits()
    }

    /// Whether the numeric part has the same bits in storage and in the accumulator.
    #[inline]
    fn is_packed(self) -> bool {
        self.radix == Radix::Binary || self.byte_size == DIGIT_BITS
    }

    #[inline]
    fn sign_byte_shift(self) -> u32 {
        UNZONED_SIGN_BYTE.saturating_sub(self.byte_size)
    }

    /// The bits of the accumulator that correspond to the field.
    #[inline]
    pub fn width(self) -> u32 {
        match self.radix {
            Radix::Binary => self.numeric_bits(),
            Radix::Decimal => self.numeric_bits().div_ceil(self.byte_size) * DIGIT_BITS,
        }
    }

    #[inline]
    pub fn read(self, field: u64) -> Operand {
        let sign_byte = self.sign_byte(field);
        let numeric = field >> self.sign_bits();
        let (magnitude, overlong) = if self.is_packed() {
            (numeric.into(), false)
        } else {
            self.digits(numeric)
        };
        Operand {
            number: Number {
                magnitude,
                negative: sign_byte & SIGN != 0,
            },
            flags: sign_byte & FLAGS,
            overlong,
        }
    }

    /// A field as STORE makes it, with the flags and zones of `sign_byte`.
    #[inline]
    pub fn write(self, number: Number, sign_byte: u8) -> u64 {
        let numeric = if self.is_packed() {
            number.magnitude as u64
        } else {
            self.with_digits(self.zones(sign_byte), number.magnitude)
        };
        self.join(numeric, number.negative, sign_byte)
    }

    /// A field with a new number in it, and its own flags and zones.
    #[inline]
    pub fn rewrite(self, field: u64, number: Number) -> u64 {
        let numeric = if self.is_packed() {
            number.magnitude as u64
        } else {
            self.with_digits(field >> self.sign_bits(), number.magnitude)
        };
        self.join(numeric, number.negative, self.sign_byte(field))
    }

    #[inline]
    fn sign_byte(self, field: u64) -> u8 {
        ((field & ones(self.sign_bits())) << self.sign_byte_shift()) as u8
    }

    #[inline]
    fn join(self, numeric: u64, negative: bool, sign_byte: u8) -> u64 {
        let sign_byte = sign_byte & !SIGN | if negative { SIGN } else { 0 };
        let sign_byte = u64::from(sign_byte >> self.sign_byte_shift()) & ones(self.sign_bits());
        (numeric << self.sign_bits() | sign_byte) & ones(self.length)
    }

    fn digits(self, numeric: u64) -> (u128, bool) {
        let beyond = numeric.unbounded_shr(u128::BITS / DIGIT_BITS * self.byte_size);
        (
            bytes::into_accumulator::<DIGIT_BITS>(numeric, self.byte_size),
            beyond != 0,
        )
    }

    fn with_digits(self, numeric: u64, digits: u128) -> u64 {
        let digit = ones(self.byte_size.min(DIGIT_BITS));
        let zones = numeric & !bytes::repeated(digit, self.byte_size);
        zones | bytes::into_field::<DIGIT_BITS>(digits, self.byte_size)
    }

    fn zones(self, sign_byte: u8) -> u64 {
        bytes::repeated(
            u64::from(sign_byte & ZONES) & ones(self.byte_size),
            self.byte_size,
        )
    }
}
