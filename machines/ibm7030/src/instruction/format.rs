//! The fields of instructions.

use crate::Bits;

pub const BIT_ADDRESS: Bits = Bits::span(0, 23);
pub const HALF_WORD_ADDRESS: Bits = Bits::span(0, 18);
pub const WORD_ADDRESS: Bits = Bits::span(0, 17);
/// The index that modifies the address; 0 for none.
pub const I: Bits = Bits::span(28, 31);
/// The index that is operated on.
pub const J: Bits = Bits::span(19, 22);
/// Whether X1 modifies the address.
pub const K: Bits = Bits::one(31);

pub const LENGTH_MARK: Bits = Bits::span(24, 27);
pub const FULL_LENGTH: u64 = 0b1000;
pub const FLOATING_MARK: Bits = Bits::span(26, 27);
pub const FLOATING: u64 = 0b10;

pub mod floating {
    use crate::Bits;

    pub const UNNORMALIZED: Bits = Bits::one(18);
    pub const ABSOLUTE: Bits = Bits::one(19);
    pub const NEGATIVE: Bits = Bits::one(20);
    /// Of SHF and E+I: a magnitude, and then a sign.
    pub const AMOUNT: Bits = Bits::span(0, 11);
}

/// Variable field length: integer arithmetic and the connectives.
pub mod field {
    use crate::Bits;

    pub const ADDRESSING: Bits = Bits::span(32, 34);
    pub const DIRECT: u64 = 0;
    pub const IMMEDIATE: u64 = 4;
    /// The other settings of [`ADDRESSING`].
    pub const PROGRESSIVE: [(&str, u64); 6] = [
        ("V+I", 1),
        ("V+IC", 2),
        ("V+ICR", 3),
        ("V-I", 5),
        ("V-IC", 6),
        ("V-ICR", 7),
    ];

    /// Zero means 64.
    pub const LENGTH: Bits = Bits::span(35, 40);
    /// Zero means 8.
    pub const BYTE_SIZE: Bits = Bits::span(41, 43);
    pub const OFFSET: Bits = Bits::span(44, 50);
    /// Length, byte size and offset, which the second index modifies as one number.
    pub const SHAPE: Bits = Bits::span(35, 50);
    pub const UNSIGNED: Bits = Bits::one(51);
    pub const NEGATIVE: Bits = Bits::one(52);
    pub const DECIMAL: Bits = Bits::one(53);
    /// The results for storage and accumulator bits of 00, 01, 10 and 11.
    pub const CONNECTIVE: Bits = Bits::span(51, 54);
}

/// Conditional branches. The bit branch has its condition in the right half.
pub mod branch {
    use crate::Bits;

    pub const INDICATOR: Bits = Bits::span(19, 24);
    pub const ADVANCE: Bits = Bits::span(23, 24);
    pub const RESET: Bits = Bits::one(29);
    /// Branch if the indicator or bit is on, or if the count is zero.
    pub const IF_ON: Bits = Bits::one(30);
    pub const INVERT_BIT: Bits = Bits::one(60);
    pub const CLEAR_BIT: Bits = Bits::one(61);
}

pub mod transmit {
    use crate::Bits;

    pub const COUNT: Bits = Bits::span(51, 54);
    pub const BACKWARD: Bits = Bits::one(55);
    pub const IMMEDIATE: Bits = Bits::one(56);
}

/// Of an input-output instruction's first effective address.
pub const CHANNEL: Bits = Bits::span(12, 18);
