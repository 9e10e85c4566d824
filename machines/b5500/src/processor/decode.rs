//! What each operator syllable means in each mode, worked out from the instruction table when
//! the crate is compiled.

use crate::Syllable;
use crate::syllable::{CharacterOperator, Operator};

/// Every syllable takes this long to reach the T register, on top of its operator's time.
const FETCH_CLOCKS: u8 = 1;
pub(super) const LITERAL_CLOCKS: u64 = FETCH_CLOCKS as u64;
/// With the time to add a relative address to its base.
pub(super) const CALL_CLOCKS: u64 = LITERAL_CLOCKS + 2;

#[derive(Clone, Copy)]
pub(super) struct Decoded<Action> {
    pub action: Action,
    pub clocks: u8,
}

/// By the ten bits that an operator has above its last two.
static WORD_MODE: [Decoded<Operator>; 1024] = {
    let mut table = [Decoded {
        action: Operator::Nop,
        clocks: FETCH_CLOCKS,
    }; 1024];
    let mut bits = 0;
    while bits < table.len() {
        if let Some(operator) = Operator::decode(Syllable::new((bits as u16) << 2 | 1)) {
            table[bits] = Decoded {
                action: operator,
                clocks: FETCH_CLOCKS + operator.definition().clocks,
            };
        }
        bits += 1;
    }
    table
};

static CHARACTER_MODE: [Decoded<Option<CharacterOperator>>; 4096] = {
    let mut table = [Decoded {
        action: None,
        clocks: FETCH_CLOCKS,
    }; 4096];
    let mut bits = 0;
    while bits < table.len() {
        if let Some(operator) = CharacterOperator::decode(Syllable::new(bits as u16)) {
            table[bits] = Decoded {
                action: Some(operator),
                clocks: FETCH_CLOCKS + operator.definition().clocks,
            };
        }
        bits += 1;
    }
    table
};

/// An unassigned code is a NOP.
#[inline(always)]
pub(super) fn word_mode(syllable: Syllable) -> Decoded<Operator> {
    WORD_MODE[usize::from(syllable.bits() >> 2 & 0o1777)]
}

#[inline(always)]
pub(super) fn character_mode(syllable: Syllable) -> Decoded<Option<CharacterOperator>> {
    CHARACTER_MODE[usize::from(syllable.bits() & 0o7777)]
}
