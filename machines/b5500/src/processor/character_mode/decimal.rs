//! Decimal fields: a digit in the numeric bits of each character, and the sign in the zone of the
//! last.

use std::cmp::Ordering;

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

fn with_sign(digit: u8, negative: bool) -> u8 {
    if negative { digit | MINUS_ZONE } else { digit }
}

impl Processor {
    /// FAD and FSU: the source is added to or taken from the destination. True on overflow.
    ///
    /// A pass from the left finds the larger magnitude and the signs; a pass from the right adds.
    pub(super) fn add_fields(&mut self, memory: &mut Memory, count: u8, subtract: bool) {
        self.align_source();
        self.align_destination(memory);
        self.marked = false;
        if count == 0 {
            return;
        }
        self.clock += CLOCKS_PER_DIGIT * u64::from(count);
        let (mut order, mut source, mut destination) = (Ordering::Equal, 0, 0);
        for _ in 0..count {
            source = self.take_source_character(memory);
            destination = self.take_destination_character(memory);
            order = order.then((source & 0o17).cmp(&(destination & 0o17)));
        }
        let unlike = (is_minus(source) != subtract) != is_minus(destination);
        let negative = match order {
            Ordering::Equal if unlike => false,
            Ordering::Greater if unlike => !is_minus(destination),
            _ => is_minus(destination),
        };

        // With unlike signs the nines' complement of the smaller magnitude is added, plus one.
        let mut carry = unlike;
        for place in 0..count {
            self.skip_destination(memory, -1);
            self.skip_source(-1);
            let word = self.destination_word(memory);
            let augend = (word.character(self.k.into()) & 0o17) as i8;
            let addend = (self.source_character(memory) & 0o17) as i8;
            let total = i8::from(carry)
                + match (unlike, order) {
                    (false, _) => augend + addend,
                    (true, Ordering::Greater) => 9 - augend + addend,
                    (true, _) => augend + 9 - addend,
                };
            carry = total > 9;
            let digit = (if carry { total - 10 } else { total }) as u8 & 0o17;
            self.destination =
                Some(word.with_character(self.k.into(), with_sign(digit, negative && place == 0)));
        }
        self.marked = carry != unlike;

        self.release_destination(memory);
        self.source = None;
        self.skip_destination(memory, count.into());
        self.skip_source(count.into());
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
        for (index, &digit) in digits.iter().enumerate() {
            let is_last = index + 1 == digits.len();
            self.put_character(
                memory,
                with_sign(digit, is_last && word.signed_mantissa() < 0),
            );
        }
    }
}
