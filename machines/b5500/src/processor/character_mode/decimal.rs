//! Decimal fields: a digit in the numeric bits of each character, and the sign in the zone of the
//! last.

use crate::memory::after;
use crate::processor::Processor;
use crate::{Memory, Word};

const MINUS_ZONE: u8 = 0o40;
const CLOCKS_PER_DIGIT: u64 = 3;

pub(super) fn is_minus(code: u8) -> bool {
    code & 0o60 == MINUS_ZONE
}

/// A conversion handles one to eight digits: the hardware counts with three bits.
fn conversion_length(count: u8) -> u8 {
    (count - 1) % 8 + 1
}

/// A field of up to 63 digits.
struct Field {
    digits: [u8; 63],
    negative: bool,
}

impl Field {
    fn read(length: usize, mut next_character: impl FnMut() -> u8) -> Field {
        let mut field = Field {
            digits: [0; 63],
            negative: false,
        };
        for digit in &mut field.digits[..length] {
            let code = next_character();
            (*digit, field.negative) = (code & 0o17, is_minus(code));
        }
        field
    }
}

impl Processor {
    fn put_digits(&mut self, memory: &mut Memory, digits: &[u8], negative: bool) {
        for (index, &digit) in digits.iter().enumerate() {
            let signed = negative && index + 1 == digits.len();
            self.put_character(memory, if signed { digit | MINUS_ZONE } else { digit });
        }
    }

    /// FAD and FSU: the source is added to or taken from the destination. True on overflow.
    pub(super) fn add_fields(&mut self, memory: &mut Memory, count: u8, subtract: bool) {
        self.align_source();
        self.align_destination(memory);
        self.marked = false;
        if count == 0 {
            return;
        }
        self.clock += CLOCKS_PER_DIGIT * u64::from(count);
        let length = usize::from(count);
        let mut source = Field::read(length, || self.take_source_character(memory));
        let destination = Field::read(length, || self.take_destination_character(memory));
        source.negative ^= subtract;

        // Unlike signs: the nines' complement of the smaller magnitude is added, plus one.
        let unlike = source.negative != destination.negative;
        let cancels = unlike && source.digits == destination.digits;
        let (mut sum, smaller) = if unlike && source.digits > destination.digits {
            (source, destination)
        } else {
            (destination, source)
        };
        let mut carry = unlike;
        for (digit, &other) in sum.digits[..length].iter_mut().zip(&smaller.digits).rev() {
            let addend = if unlike { 9 - other as i8 } else { other as i8 };
            let total = *digit as i8 + addend + i8::from(carry);
            carry = total > 9;
            *digit = (if carry { total - 10 } else { total }) as u8 & 0o17;
        }
        self.marked = carry != unlike;

        self.skip_destination(memory, -i32::from(count));
        self.put_digits(memory, &sum.digits[..length], sum.negative && !cancels);
        self.release_destination(memory);
        self.source = None;
    }

    /// ICV: source digits become an integer in the next destination word.
    pub(super) fn input_convert(&mut self, memory: &mut Memory, count: u8) {
        self.align_source();
        self.align_destination_to_word(memory);
        if count == 0 {
            return;
        }
        let (mut value, mut negative) = (0, false);
        for _ in 0..conversion_length(count) {
            let code = self.take_source_character(memory);
            (value, negative) = (value * 10 + i64::from(code & 0o17), is_minus(code));
            self.clock += CLOCKS_PER_DIGIT;
        }
        self.source = None;
        self.write(
            memory,
            self.s,
            Word::from_integer(if negative { -value } else { value }),
        );
        self.s = after(self.s, 1);
    }

    /// OCV: the mantissa of the next source word becomes destination digits. True if it fits.
    pub(super) fn output_convert(&mut self, memory: &mut Memory, count: u8) {
        self.align_destination(memory);
        self.release_destination(memory);
        self.align_source_to_word();
        self.marked = true;
        if count == 0 {
            return;
        }
        let word = self.source_word(memory);
        self.point_source(after(self.m, 1), 0);
        let digits = &mut [0; 8][..conversion_length(count).into()];
        let mut rest = word.mantissa();
        for digit in digits.iter_mut().rev() {
            (*digit, rest) = ((rest % 10) as u8, rest / 10);
            self.clock += CLOCKS_PER_DIGIT;
        }
        self.marked = rest == 0;
        self.put_digits(memory, digits, word.signed_mantissa() < 0);
    }
}
