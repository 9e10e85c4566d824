//! The words of the slave program prefix (chapter 8).

pub const OPERATION_FAULT: u32 = 0;
pub const MEMORY_FAULT: u32 = 2;
pub const TAG_FAULT: u32 = 4;
pub const DIVIDE_FAULT: u32 = 6;
pub const OVERFLOW_FAULT: u32 = 8;
pub const LOCKUP_FAULT: u32 = 10;
pub const LAST_ABORT: u32 = 11;
pub const DERAIL_FAULT: u32 = 12;
pub const ROLLBACK_ENTRY: u32 = 14;
/// Where a program that ran under GELBAR stopped.
pub const WINDOW_COUNTER: u32 = 17;
pub const WINDOW_TIME_LEFT: u32 = 18;
pub const WINDOW_RETURN: u32 = 19;
pub const WRAPUP: u32 = 23;
pub const FAULT_STATUS: u32 = 25;
pub const INITIATION: u32 = 26;
pub const IDENTIFICATION: u32 = 30;
pub const LOAD_LIMITS: u32 = 31;
pub const SAFE_STORE: u32 = 32;
pub const IDENT_CARD: u32 = 54;
pub const LENGTH: u32 = 64;
