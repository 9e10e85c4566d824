//! Single-precision floating point: a sign, a characteristic that is the exponent plus 128, and a
//! fraction of 27 bits. Nothing is rounded unless [`round`] is asked to.

use super::{Accumulator, DivideCheck, Pair};
use crate::Word;

pub const FRACTION_BITS: u32 = 27;
pub const FRACTION_MASK: u64 = (1 << FRACTION_BITS) - 1;
pub const BIAS: i32 = 128;
pub const MAX_CHARACTERISTIC: i32 = 0o377;

/// The fraction that spans the accumulator and the MQ.
pub(super) const LONG_BITS: u32 = 2 * FRACTION_BITS;
/// How far the MQ's characteristic lies below the accumulator's.
const LOW_OFFSET: i32 = FRACTION_BITS as i32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Normalized,
    Unnormalized,
}

/// Which characteristics left their range, coded as the trap stores it in the decrement of cell 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spill(u8);

impl Spill {
    pub const NONE: Self = Self(0);
    const MQ: u8 = 0o1;
    const AC: u8 = 0o2;
    const OVERFLOW: u8 = 0o4;
    const DIVIDE: u8 = 0o10;

    pub const fn code(self) -> u16 {
        self.0 as u16
    }

    /// Otherwise, if there is a spill at all, it is an underflow.
    pub const fn is_overflow(self) -> bool {
        self.0 & Self::OVERFLOW != 0
    }

    pub const fn in_ac(self) -> bool {
        self.0 & Self::AC != 0
    }

    pub const fn in_mq(self) -> bool {
        self.0 & Self::MQ != 0
    }

    pub const fn in_divide(self) -> bool {
        self.0 & Self::DIVIDE != 0
    }

    #[inline]
    const fn of(ac_characteristic: i32, mq_characteristic: i32) -> Self {
        const fn check(characteristic: i32, register: u8) -> u8 {
            match characteristic {
                ..0 => register,
                0..=MAX_CHARACTERISTIC => 0,
                _ => register | Spill::OVERFLOW,
            }
        }
        if (ac_characteristic | mq_characteristic) & !MAX_CHARACTERISTIC == 0 {
            return Self::NONE;
        }
        Self(check(ac_characteristic, Self::AC) | check(mq_characteristic, Self::MQ))
    }
}

/// What a floating-point instruction leaves. A characteristic that spills wraps around, into P and
/// Q in the accumulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Floating {
    pub pair: Pair,
    pub spill: Spill,
}

impl Floating {
    #[inline]
    pub(super) const fn exact(pair: Pair) -> Self {
        Self {
            pair,
            spill: Spill::NONE,
        }
    }
}

/// A number taken apart, with a fraction of 54 bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Long {
    pub negative: bool,
    pub characteristic: i32,
    pub fraction: u64,
}

impl Long {
    /// P and Q count as part of the characteristic. Only the fraction of `low` is used.
    #[inline]
    pub fn new(high: Accumulator, low: Word) -> Self {
        Self {
            negative: high.negative,
            characteristic: (high.magnitude >> FRACTION_BITS) as i32,
            fraction: (high.magnitude & FRACTION_MASK) << FRACTION_BITS
                | low.bits() & FRACTION_MASK,
        }
    }

    #[inline]
    pub fn high(self) -> u64 {
        self.fraction >> FRACTION_BITS
    }

    #[inline]
    pub fn low(self) -> u64 {
        self.fraction & FRACTION_MASK
    }

    /// Brings back a fraction that has carried out of its top position.
    #[inline]
    pub fn carried(mut self) -> Self {
        let carry = self.fraction >> LONG_BITS;
        self.fraction >>= carry;
        self.characteristic += carry as i32;
        self
    }

    /// Shifts out leading zeros, `most` of them at most. A zero fraction gives a normal zero.
    #[inline]
    pub fn normalized(mut self, most: u32) -> Self {
        if self.fraction >> (LONG_BITS - 1) != 0 {
            return self;
        }
        let places = (self.fraction.leading_zeros() - (u64::BITS - LONG_BITS)).min(most);
        self.fraction <<= places;
        self.characteristic -= places as i32;
        if self.fraction == 0 {
            self.characteristic = 0;
        }
        self
    }

    #[inline(always)]
    pub fn packed(self) -> Floating {
        if !(LOW_OFFSET..=MAX_CHARACTERISTIC).contains(&self.characteristic) {
            std::hint::cold_path();
            return self.packed_near_limits();
        }
        Floating::exact(self.pair())
    }

    #[inline(always)]
    fn packed_near_limits(self) -> Floating {
        if self.characteristic == 0 && self.high() == 0 {
            return Floating::exact(Pair::signed(self.negative, 0, self.low()));
        }
        let spill = Spill::of(self.characteristic, self.characteristic - LOW_OFFSET);
        Floating {
            pair: self.pair(),
            spill,
        }
    }

    #[inline]
    fn pair(self) -> Pair {
        let high = join(self.characteristic, self.high());
        let low = join(self.characteristic - LOW_OFFSET, self.low());
        Pair::signed(self.negative, high, low)
    }

    /// The adder that single and double precision share. A zero sum has the sign of the operand
    /// that was shifted, which is the accumulator's if neither was.
    #[inline(always)]
    pub fn sum(self, addend: Self, form: Form) -> Floating {
        let difference = self.characteristic - addend.characteristic;
        let (mut sum, small) = if difference > 0 {
            (self, addend)
        } else {
            (addend, self)
        };
        // P passes through the storage register, where it stands in the sign's place.
        sum.negative |= sum.characteristic & (MAX_CHARACTERISTIC + 1) != 0;
        sum.characteristic &= MAX_CHARACTERISTIC;
        let places = difference.unsigned_abs() & MAX_CHARACTERISTIC as u32;
        let aligned = small.fraction >> places.min(LONG_BITS);
        if sum.negative == small.negative {
            sum.fraction += aligned;
            sum = sum.carried();
        } else {
            sum.negative ^= aligned >= sum.fraction;
            sum.fraction = sum.fraction.abs_diff(aligned);
        }
        match form {
            Form::Normalized => sum.normalized(LONG_BITS).packed(),
            Form::Unnormalized => sum.packed(),
        }
    }
}

#[inline]
const fn join(characteristic: i32, fraction: u64) -> u64 {
    (characteristic as u64) << FRACTION_BITS | fraction
}

/// FAD and UFA: the sum in the accumulator and its next 27 bits in the MQ.
#[inline(always)]
pub fn add(ac: Accumulator, addend: Word, form: Form) -> Floating {
    Long::new(ac, Word::ZERO).sum(Long::new(addend.into(), Word::ZERO), form)
}

/// FMP and UFM: the product in the accumulator and its next 27 bits in the MQ. Normalizing shifts
/// one place at most, which is enough if the operands were normal.
#[inline(always)]
pub fn multiply(multiplier: Word, multiplicand: Word, form: Form) -> Floating {
    let negative = multiplier.is_negative() != multiplicand.is_negative();
    if multiplier.magnitude() == 0 || multiplicand.magnitude() == 0 {
        return Floating::exact(Pair::signed(negative, 0, 0));
    }
    let left = Long::new(multiplier.into(), Word::ZERO);
    let right = Long::new(multiplicand.into(), Word::ZERO);
    let mut product = Long {
        negative,
        characteristic: left.characteristic + right.characteristic - BIAS,
        fraction: left.high() * right.high(),
    };
    if form == Form::Normalized {
        product = product.normalized(1);
        if product.high() == 0 {
            product.characteristic = 0;
        }
    }
    product.packed()
}

/// FDP: the quotient in the MQ and the remainder in the accumulator.
#[inline(always)]
pub fn divide(ac: Accumulator, divisor: Word) -> Result<Floating, DivideCheck> {
    let mut dividend = Long::new(ac.word().into(), Word::ZERO);
    let divisor = Long::new(divisor.into(), Word::ZERO);
    let negative = dividend.negative != divisor.negative;
    if dividend.high() >= 2 * divisor.high() {
        return Err(DivideCheck);
    }
    if dividend.fraction == 0 {
        let mq = Word::signed(negative, 0);
        return Ok(Floating::exact(Pair {
            ac: Accumulator::default(),
            mq,
        }));
    }
    if dividend.high() >= divisor.high() {
        dividend.fraction >>= 1;
        dividend.characteristic += 1;
    }
    let quotient_characteristic = dividend.characteristic - divisor.characteristic + BIAS;
    let remainder_characteristic = dividend.characteristic - LOW_OFFSET;
    let quotient = join(quotient_characteristic, dividend.fraction / divisor.high());
    let remainder = join(remainder_characteristic, dividend.fraction % divisor.high());
    let spill = match Spill::of(remainder_characteristic, quotient_characteristic) {
        Spill::NONE => Spill::NONE,
        Spill(code) => Spill(code | Spill::DIVIDE),
    };
    let pair = Pair {
        ac: Accumulator::new(dividend.negative, remainder),
        mq: Word::signed(negative, quotient),
    };
    Ok(Floating { pair, spill })
}

/// FRN: adds one to the accumulator's fraction if the MQ's begins with a one.
pub fn round(Pair { mut ac, mq }: Pair) -> Floating {
    const HALF: u64 = 1 << (FRACTION_BITS - 1);
    let mut spill = Spill::NONE;
    if mq.bits() & HALF != 0 {
        let before = Long::new(ac, Word::ZERO);
        ac = Accumulator::new(ac.negative, ac.magnitude + 1);
        if before.high() == FRACTION_MASK {
            ac.magnitude |= HALF;
            if before.characteristic == MAX_CHARACTERISTIC {
                spill = Spill(Spill::AC | Spill::OVERFLOW);
            }
        }
    }
    Floating {
        pair: Pair { ac, mq },
        spill,
    }
}
