//! What each kind of instruction is charged, in nanoseconds. The real times depended on
//! look-ahead and on which storage units were busy, so these are round figures for each class.

pub const INDEX: u64 = 1_800;
pub const IMMEDIATE: u64 = 1_200;
pub const BRANCH: u64 = 2_400;
pub const CONDITIONAL_BRANCH: u64 = 3_600;
pub const FLOATING_ADD: u64 = 1_400;
pub const FLOATING_MULTIPLY: u64 = 2_500;
pub const FLOATING_DIVIDE: u64 = 9_000;
pub const SQUARE_ROOT: u64 = 30_000;
/// Variable field length, before the bytes that pass through the serial unit.
pub const FIELD: u64 = 3_000;
pub const BYTE: u64 = 600;
/// Integer multiplication, division and conversion, beyond the time of the field.
pub const PARALLEL_UNIT: u64 = 12_000;
pub const TRANSMITTED_WORD: u64 = 2_400;
/// Each level of LVE, EX and EXIC.
pub const INDIRECTION: u64 = 2_500;
pub const INPUT_OUTPUT: u64 = 10_000;
