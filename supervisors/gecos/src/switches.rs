//! The program switch word (chapter 4).

use simrun_ge635::Word;

pub const DUMP: u32 = 0;
pub const NO_EXECUTION_AFTER_ERRORS: u32 = 1;
pub const SYMBOL_TABLE: u32 = 2;
pub const HAS_EXECUTION: u32 = 5;
/// Six of them, during an execution.
pub const FIRST_SENSE: u32 = 6;
pub const COMPRESSED_DECK: u32 = 6;
pub const DECK: u32 = 7;
pub const LIST_OUTPUT: u32 = 8;
pub const UPDATE: u32 = 9;
pub const LIST_INPUT: u32 = 10;
pub const NO_SYSTEM_MACROS: u32 = 11;
pub const ABORT_SUBACTIVITY: u32 = 12;
pub const FIRST_SAVE: u32 = 15;
pub const PRODUCT: u32 = 17;
pub const FIRST_USER: u32 = 18;
pub const LAST: u32 = 35;

/// The job switches and the user switches, which pass from one activity to the next.
pub const LASTING: Word = Word::new(0o3700_0077_7777);

pub const fn with(word: Word, bit: u32, is_on: bool) -> Word {
    word.with_field(bit, 1, is_on as u64)
}
