//! The Executive's entries and tables (table 2-3, and the equates of the BEGN macro).

use std::ops::Range;

use simrun_b500::Address;
pub use simrun_b500::LARGE_CORE as LARGEST_CORE;

const fn at(address: &str) -> usize {
    Address::of(address).position()
}

const fn field(address: &str, length: usize) -> Range<usize> {
    at(address)..at(address) + length
}

pub const END_OF_JOB: usize = at("000");
pub const LOAD_OVERLAY: usize = at("010");
pub const PROGRAMMATIC_CALL: usize = at("020");
pub const INTERRUPT: usize = at("030");
pub const AUTOMATIC_FUNCTION: usize = at("330");
pub const SCRATCH: usize = at("400");
/// What stands in the queue of return addresses for a place that no program has.
pub const EMPTY_TURN: usize = at("440");
pub const EXECUTE_INPUT_OUTPUT: usize = at("450");
pub const RETURN_LINK: usize = at("540");
pub const ERROR: usize = at("600");
pub const LOAD_RELATIVE_OVERLAY: usize = at("670");
pub const STANDARD_ERROR: usize = at("700");
pub const STANDARD_END: usize = at("780");
/// The macros of figure 4-1 use this one.
pub const OTHER_STANDARD_END: usize = at("790");
pub const PROGRAMS: usize = at("800");

/// The B bit of its first digit is the discontinue flag.
pub const MCP_BASE: Range<usize> = field("005", 7);
pub const OVERLAY_ADDRESS: Range<usize> = field("016", 3);
pub const OVERLAY_NAME: Range<usize> = field("019", 3);
pub const PROGRAM_OR_FUNCTION: Range<usize> = field("028", 1);
pub const TANK_SWITCH: Range<usize> = field("035", 1);
pub const TODAY: Range<usize> = field("036", 6);
pub const RETURN_ADDRESS: Range<usize> = field("043", 3);
pub const SAVE_UNIT: Range<usize> = field("045", 1);
pub const RETURN_QUEUE: Range<usize> = field("043", 9);
pub const LAST_RETURN: Range<usize> = field("049", 3);
pub const TERMINAL: Range<usize> = field("108", 2);
pub const IDENT: Range<usize> = field("115", 5);
pub const LIBRARY_BASE: Range<usize> = field("11#", 7);
pub const INTERRUPT_SWITCH: Range<usize> = field("179", 1);
pub const FUNCTION_NUMBER: Range<usize> = field("270", 2);
pub const REPORT_DATE: Range<usize> = field("276", 6);
pub const PROGRAM_TABLE: Range<usize> = field("280", 12);
pub const UNIT_TABLE: Range<usize> = field("290", 12);
pub const RELOCATION_COUNTER: Range<usize> = field("304", 2);
pub const MODE: Range<usize> = field("318", 1);
pub const MIX_COUNT: Range<usize> = field("31@", 1);
pub const CALL_AREA: Range<usize> = field("356", 54);
pub const ARGUMENTS: Range<usize> = field("363", 27);
/// A program's parameters, the operator's answer, or a copy of an I/O control segment.
pub const MESSAGE: Range<usize> = field("366", 42);
pub const LINK_RETURN: Range<usize> = field("399", 3);
