//! Tests and comparisons, which go by the collating order and set the true/false flip-flop.

use std::cmp::Ordering;

use crate::Memory;
use crate::character::collating_rank;
use crate::processor::Processor;

/// The two signs that collate among the letters.
const MULTIPLY: u8 = 0o40;
const NOT_EQUAL: u8 = 0o74;

#[inline(always)]
fn collate(left: u8, right: u8) -> Ordering {
    collating_rank(left).cmp(&collating_rank(right))
}

impl Processor {
    /// Compares the source character with one in the syllable. The source does not move on.
    #[inline(always)]
    pub(super) fn test(&mut self, memory: &Memory, code: u8, holds: impl FnOnce(Ordering) -> bool) {
        self.align_source();
        self.marked = holds(collate(self.source_character(memory), code));
    }

    /// TAN: with `A` in the syllable, true of letters, digits and `?`.
    pub(super) fn test_alphanumeric(&mut self, memory: &Memory, lowest: u8) {
        self.align_source();
        let code = self.source_character(memory);
        self.marked = match collate(code, lowest) {
            Ordering::Less => false,
            Ordering::Equal => true,
            Ordering::Greater => code != MULTIPLY && code != NOT_EQUAL,
        };
    }

    /// BIT.
    pub(super) fn test_bit(&mut self, memory: &Memory, wanted: u8) {
        self.marked = (self.source_character(memory) >> (5 - self.h.min(5))) & 1 == wanted & 1;
    }

    /// The order of the source against the destination. Both pointers pass all `count` characters.
    pub(super) fn compare_strings(&mut self, memory: &mut Memory, mut count: u8) -> Ordering {
        self.align_source();
        self.align_destination(memory);
        self.clock += u64::from(count);
        let mut order = Ordering::Equal;
        while count > 0 && order.is_eq() {
            let length = self.run_length(count);
            let bits = 6 * u32::from(length);
            let destination = self
                .destination_word(memory)
                .field(6 * u32::from(self.k), bits);
            let source = self.source_word(memory).field(6 * u32::from(self.g), bits);
            if let Some(highest_difference) = (source ^ destination).checked_ilog2() {
                let shift = highest_difference / 6 * 6;
                order = collate((source >> shift) as u8, (destination >> shift) as u8);
            }
            self.pass_destination(memory, length);
            self.pass_source(length);
            count -= length;
        }
        self.skip_destination(memory, count.into());
        self.skip_source(count.into());
        order
    }
}
