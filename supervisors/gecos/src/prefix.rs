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

/// What each word is for. A fault vector is the counter at the fault, and then where to go.
pub const MEANINGS: [(u32, &str); 21] = [
    (OPERATION_FAULT, "operation fault vector"),
    (MEMORY_FAULT, "memory fault vector"),
    (TAG_FAULT, "fault tag vector"),
    (DIVIDE_FAULT, "divide check vector"),
    (OVERFLOW_FAULT, "overflow vector"),
    (LOCKUP_FAULT, "counter at a lockup"),
    (LAST_ABORT, "last abort"),
    (DERAIL_FAULT, "derail vector"),
    (ROLLBACK_ENTRY, "rollback entry"),
    (WINDOW_COUNTER, "counter under GELBAR"),
    (WINDOW_TIME_LEFT, "time left under GELBAR"),
    (WINDOW_RETURN, "return from GELBAR"),
    (WRAPUP, "wrap-up address"),
    (FAULT_STATUS, "fault status"),
    (INITIATION, "initiation"),
    (IDENTIFICATION, "identification"),
    (LOAD_LIMITS, "load limits"),
    (SAFE_STORE, "registers at the last MME: X0 to X7"),
    (SAFE_STORE + 4, "A and Q"),
    (SAFE_STORE + 6, "E and the timer"),
    (IDENT_CARD, "the $ IDENT card"),
];
