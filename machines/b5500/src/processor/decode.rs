//! What each of the 4,096 syllables means in each mode, worked out from the instruction table when
//! the crate is compiled.

use crate::Syllable;
use crate::syllable::{CharacterOperator, Operator};

/// Every syllable takes this long to reach the T register, on top of its operator's time.
const FETCH_CLOCKS: u8 = 1;
/// The time to add a relative address to its base.
const CALL_CLOCKS: u8 = 2;

#[derive(Clone, Copy)]
pub(super) enum WordAction {
    Literal,
    OperandCall,
    DescriptorCall,
    Operator(Operator),
}

#[derive(Clone, Copy)]
pub(super) struct Decoded<Action> {
    pub action: Action,
    pub clocks: u8,
}

static WORD_MODE: [Decoded<WordAction>; 4096] = {
    let mut table = [Decoded {
        action: WordAction::Literal,
        clocks: 0,
    }; 4096];
    let mut bits = 0;
    while bits < table.len() {
        let (action, clocks) = match bits & 3 {
            0 => (WordAction::Literal, 0),
            2 => (WordAction::OperandCall, CALL_CLOCKS),
            3 => (WordAction::DescriptorCall, CALL_CLOCKS),
            _ => match Operator::decode(Syllable::new(bits as u16)) {
                Some(operator) => (WordAction::Operator(operator), operator.definition().clocks),
                None => (WordAction::Operator(Operator::Nop), 0),
            },
        };
        table[bits] = Decoded {
            action,
            clocks: FETCH_CLOCKS + clocks,
        };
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
pub(super) fn word_mode(syllable: Syllable) -> Decoded<WordAction> {
    WORD_MODE[usize::from(syllable.bits() & 0o7777)]
}

#[inline(always)]
pub(super) fn character_mode(syllable: Syllable) -> Decoded<Option<CharacterOperator>> {
    CHARACTER_MODE[usize::from(syllable.bits() & 0o7777)]
}
