//! The 48-bit word and the fields that descriptors share.

use std::fmt;

/// One word of memory. Fields are named as the software names them: `[start:length]`, with bit 0
/// on the left.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Word(u64);

const fn low_bits(length: u32) -> u64 {
    (1 << length) - 1
}

impl Word {
    pub const ZERO: Word = Word(0);
    /// The largest mantissa, and so the largest integer.
    pub const MAX_INTEGER: u64 = low_bits(39);

    /// The word made of the low 48 of `bits`.
    pub const fn new(bits: u64) -> Word {
        Word(bits & low_bits(48))
    }

    pub const fn bits(self) -> u64 {
        self.0
    }

    /// The field `[start:length]`, which must lie inside the word.
    pub const fn field(self, start: u32, length: u32) -> u64 {
        (self.0 >> (48 - start - length)) & low_bits(length)
    }

    /// This word with the low bits of `value` in `[start:length]`.
    #[must_use]
    pub const fn with_field(self, start: u32, length: u32, value: u64) -> Word {
        let shift = 48 - start - length;
        let mask = low_bits(length) << shift;
        Word(self.0 & !mask | (value << shift) & mask)
    }

    pub const fn bit(self, position: u32) -> bool {
        self.field(position, 1) != 0
    }

    #[must_use]
    pub const fn with_bit(self, position: u32, on: bool) -> Word {
        self.with_field(position, 1, on as u64)
    }

    /// An integer operand. Only the low 39 bits of the magnitude are kept.
    pub const fn from_integer(value: i64) -> Word {
        Word(value.unsigned_abs() & Word::MAX_INTEGER).with_bit(1, value < 0)
    }

    /// The operand `±mantissa × 8^exponent`, for an exponent from -63 to 63.
    pub const fn from_parts(negative: bool, exponent: i32, mantissa: u64) -> Word {
        Word(mantissa & Word::MAX_INTEGER)
            .with_bit(1, negative)
            .with_bit(2, exponent < 0)
            .with_field(3, 6, exponent.unsigned_abs() as u64)
    }

    pub const fn is_negative(self) -> bool {
        self.bit(1)
    }

    /// The power of eight that scales the mantissa.
    pub const fn exponent(self) -> i32 {
        let magnitude = self.field(3, 6) as i32;
        if self.bit(2) { -magnitude } else { magnitude }
    }

    pub const fn mantissa(self) -> u64 {
        self.0 & Word::MAX_INTEGER
    }

    /// The mantissa with its sign: the word's value when its exponent is zero.
    pub const fn signed_mantissa(self) -> i64 {
        let magnitude = self.mantissa() as i64;
        if self.is_negative() {
            -magnitude
        } else {
            magnitude
        }
    }

    /// Character `index`, from 0 on the left to 7.
    pub const fn character(self, index: usize) -> u8 {
        self.field(6 * index as u32, 6) as u8
    }

    #[must_use]
    pub const fn with_character(self, index: usize, code: u8) -> Word {
        self.with_field(6 * index as u32, 6, code as u64)
    }

    #[inline]
    pub fn characters(self) -> [u8; 8] {
        std::array::from_fn(|index| self.character(index))
    }

    /// The last eight of `codes`, right-justified over zeros like an ALGOL string constant.
    #[inline]
    pub fn from_characters(codes: &[u8]) -> Word {
        Word::new(
            codes
                .iter()
                .fold(0, |bits, &code| bits << 6 | u64::from(code & 0o77)),
        )
    }

    /// The flag bit, which is on in descriptors and control words and off in operands.
    pub const fn flag(self) -> bool {
        self.bit(0)
    }

    /// A descriptor's presence bit.
    pub const fn is_present(self) -> bool {
        self.bit(2)
    }

    #[must_use]
    pub const fn with_presence(self, present: bool) -> Word {
        self.with_bit(2, present)
    }

    pub const fn is_data_descriptor(self) -> bool {
        self.field(0, 2) == 0b10
    }

    /// True of label descriptors too.
    pub const fn is_program_descriptor(self) -> bool {
        self.field(0, 2) == 0b11 && self.bit(3)
    }

    pub const fn is_control_word(self) -> bool {
        self.field(0, 2) == 0b11 && !self.bit(3)
    }

    /// A data descriptor's word count, `[8:10]`.
    pub const fn size(self) -> u16 {
        self.field(8, 10) as u16
    }

    #[must_use]
    pub const fn with_size(self, size: u16) -> Word {
        self.with_field(8, 10, size as u64)
    }

    /// The F field, `[18:15]`.
    pub const fn f_field(self) -> u16 {
        self.field(18, 15) as u16
    }

    #[must_use]
    pub const fn with_f_field(self, value: u16) -> Word {
        self.with_field(18, 15, value as u64)
    }

    /// The core address field, `[33:15]`.
    pub const fn c_field(self) -> u16 {
        self.field(33, 15) as u16
    }

    #[must_use]
    pub const fn with_c_field(self, address: u16) -> Word {
        self.with_field(33, 15, address as u64)
    }

    /// A present descriptor of `size` words at `address`. With size 0 it names one word, and is
    /// not indexed.
    pub const fn data_descriptor(address: u16, size: u16) -> Word {
        Word::absent_descriptor(size)
            .with_presence(true)
            .with_c_field(address)
    }

    /// A data descriptor of `size` words that are not in core.
    pub const fn absent_descriptor(size: u16) -> Word {
        Word::ZERO.with_bit(0, true).with_size(size)
    }

    /// A present program descriptor for the code at `address`.
    pub const fn program_descriptor(entry: Entry, address: u16) -> Word {
        Word::ZERO
            .with_field(0, 6, 0o74 | entry as u64)
            .with_c_field(address)
    }
}

/// The mode and argument bits of a program descriptor, `[4:2]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// Entered without a marked stack, with F from the descriptor: a call-by-name expression.
    Accidental = 0,
    /// A word-mode procedure, entered after MKS and its arguments.
    Procedure = 1,
    Label = 2,
    /// A character-mode procedure, entered after MKS and its arguments.
    Stream = 3,
}

/// Sixteen octal digits.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016o}", self.0)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "@{self}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_count_from_the_left() {
        let word = Word::new(0o1234_5670_1234_5670);
        assert_eq!(word.field(0, 6), 0o12);
        assert_eq!(word.field(33, 15), 0o45670);
        assert_eq!(word.with_field(3, 6, 0o777).bits(), 0o1774_5670_1234_5670);
        assert_eq!(word.field(0, 48), word.bits());
    }

    /// Handbook, "Descriptor formats".
    #[test]
    fn descriptors_have_the_handbook_prefixes() {
        assert_eq!(
            Word::data_descriptor(0o1234, 0o1777).to_string(),
            "5017770000001234"
        );
        assert_eq!(Word::absent_descriptor(10).to_string(), "4000120000000000");
        assert_eq!(
            Word::program_descriptor(Entry::Procedure, 1).field(0, 6),
            0o75
        );
        assert_eq!(Word::program_descriptor(Entry::Label, 1).field(0, 6), 0o76);
    }
}
