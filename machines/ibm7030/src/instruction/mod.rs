//! The instruction set: one table, and the formats that its operations are written in.
//!
//! An instruction is held at the left of a [`Word`], so its bits have the manual's numbers.

pub mod format;
mod spelling;
mod table;

pub use spelling::{Spelling, disassemble, mnemonic, spellings};
pub use table::*;

use crate::word::{HALF_WORD_BITS, WORD_BITS};
use crate::{Bits, Word};

/// The bits of a half-word that can hold part of an operation code.
const CODE: Bits = Bits::span(19, 31);
type Decoder = [Option<Operation>; 1 << CODE.length];

static HALF_LENGTH: Decoder = decoder(false);
static SECOND_HALF: Decoder = decoder(true);

const fn decoder(full_length: bool) -> Decoder {
    let mut decoder = [None; 1 << CODE.length];
    let mut row = 0;
    while row < TABLE.len() {
        let Definition {
            operation,
            pattern,
            mask,
            ..
        } = TABLE[row];
        row += 1;
        if is_full_length(pattern) != full_length || matches!(operation, Operation::StoreCounterIf)
        {
            continue;
        }
        let code = if full_length {
            CODE.in_right_half()
        } else {
            CODE
        };
        // Steps through every setting of the bits that the operation leaves free.
        let free = code.get(!mask);
        let mut setting = free;
        loop {
            decoder[(code.get(pattern) | setting) as usize] = Some(operation);
            if setting == 0 {
                break;
            }
            setting = (setting - 1) & free;
        }
    }
    decoder
}

#[inline]
pub const fn is_full_length(instruction: Word) -> bool {
    format::LENGTH_MARK.get(instruction) == format::FULL_LENGTH
}

/// In bits.
#[inline]
pub const fn length(instruction: Word) -> u32 {
    if is_full_length(instruction) {
        WORD_BITS
    } else {
        HALF_WORD_BITS
    }
}

/// `None` for a code that is not assigned.
#[inline]
pub fn decode(instruction: Word) -> Option<Operation> {
    if !is_full_length(instruction) {
        return HALF_LENGTH[CODE.get(instruction) as usize];
    }
    let code = CODE.in_right_half().get(instruction) as usize;
    SECOND_HALF[code].or_else(|| {
        let prefixes_a_branch = HALF_LENGTH[code].is_some_and(Operation::is_half_length_branch);
        prefixes_a_branch.then_some(Operation::StoreCounterIf)
    })
}

/// The address and index fields of an instruction's first half, which its class alone decides.
pub fn address_fields(instruction: Word) -> (Bits, Option<Bits>) {
    use format::{BIT_ADDRESS, HALF_WORD_ADDRESS, I, K, WORD_ADDRESS};
    if is_full_length(instruction) {
        return (BIT_ADDRESS, Some(I));
    }
    if format::FLOATING_MARK.get(instruction) == format::FLOATING {
        return (WORD_ADDRESS, Some(I));
    }
    let index = match decode(instruction) {
        Some(Operation::Immediate(_)) => None,
        Some(Operation::CountAndBranch { .. } | Operation::BranchOnIndicator) => Some(K),
        _ => Some(I),
    };
    (HALF_WORD_ADDRESS, index)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_of_the_117_operations_decodes_to_itself() {
        assert_eq!(TABLE.len(), 117);
        for row in TABLE {
            assert_eq!(decode(row.pattern), Some(row.operation), "{}", row.mnemonic);
        }
    }

    #[test]
    fn no_two_operations_are_spelled_alike_within_a_class() {
        let is_floating =
            |spelling: &Spelling| matches!(spelling.operation, Operation::Floating(_));
        let mut seen = std::collections::HashMap::new();
        for spelling in spellings() {
            let key = (&spelling.mnemonic, is_floating(spelling));
            let pattern = *seen.entry(key).or_insert(spelling.pattern);
            assert_eq!(pattern, spelling.pattern, "{}", spelling.mnemonic);
        }
    }

    #[test]
    fn code_printed_in_the_manuals_is_disassembled() {
        let half = |octal: u64, hex: u64| octal << 8 | hex;
        let cases = [
            (half(0o4010, 0), 0, "B,000040.00"),
            (half(0o11216, 0x10), 0, "LX,$7,000112.00"),
            (half(0o10170, 0x40), 0, "BZXCZ,000101.40"),
            (half(0o10700, 0x60), 0, "L(N),000107.00"),
            (
                half(0o5400, 0x80),
                half(0o5502, 0xE0),
                "SWAPI,1,000054.00,000055.00",
            ),
            (
                half(0o11511, 0x80),
                half(0o13134, 0x02),
                "BB,000115.11,000131.00",
            ),
            (
                half(0o2331, 0x80),
                half(0o300036, 0xF0),
                "CM1111(BU,3,8),000023.31",
            ),
            (
                half(0o10, 0x87),
                half(0o20400020, 0xD0),
                "ST(V+IC)(BU,4,8),000000.10($7)",
            ),
        ];
        for (left, right, text) in cases {
            assert_eq!(disassemble(left << 32 | right), text);
        }
    }
}
