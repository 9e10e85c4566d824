//! System symbols: registers, indicators, channels and the supervisor's codes.

use simrun_ibm7030::storage::{location, register};
use simrun_ibm7030::{BitAddress, Bits, Indicator, calls, channel};

use crate::value::{Description, Value};

const WHOLE: Bits = Bits::span(0, 63);
const INDEX_REGISTERS: u32 = 16;

const REGISTERS: &[(&str, u32, Bits)] = &[
    ("Z", location::ZERO, WHOLE),
    ("IT", location::CLOCKS, register::INTERVAL_TIMER),
    ("TC", location::CLOCKS, register::TIME_CLOCK),
    (
        "IA",
        location::INTERRUPT_ADDRESS,
        register::INTERRUPT_ADDRESS,
    ),
    ("UB", location::BOUNDARIES, register::UPPER_BOUNDARY),
    ("LB", location::BOUNDARIES, register::LOWER_BOUNDARY),
    ("BC", location::BOUNDARIES, register::BOUNDARY_CONTROL),
    ("MB", location::MAINTENANCE, WHOLE),
    ("CA", location::CHANNEL_ADDRESS, register::CHANNEL_ADDRESS),
    ("CPU", location::OTHER_CPU, Bits::span(0, 18)),
    ("LZC", location::COUNTS, register::LEFT_ZEROS_COUNT),
    ("AOC", location::COUNTS, register::ALL_ONES_COUNT),
    ("L", location::LEFT_ACCUMULATOR, WHOLE),
    ("R", location::RIGHT_ACCUMULATOR, WHOLE),
    ("SB", location::SIGN_BYTE, register::SIGN_BYTE),
    ("IND", location::INDICATORS, WHOLE),
    ("MASK", location::MASK, register::WRITABLE_MASK),
    ("RM", location::REMAINDER, WHOLE),
    ("FT", location::FACTOR, WHOLE),
    ("TR", location::TRANSIT, WHOLE),
];

const CHANNELS: &[(&str, u8)] = &[
    ("DISK", channel::DISK),
    ("TC0", channel::TAPES[0]),
    ("TC1", channel::TAPES[1]),
    ("RDR", channel::READER),
    ("PCH", channel::PUNCH),
    ("PRT", channel::PRINTER),
    ("CNSL", channel::CONSOLE),
];

/// By its name without the dollar sign.
pub fn symbol(name: &str) -> Option<Value> {
    if let Ok(number @ ..INDEX_REGISTERS) = name.strip_prefix('X').unwrap_or(name).parse() {
        return Some(field(location::INDEX + number, WHOLE));
    }
    if let Some(&(_, word, bits)) = REGISTERS.iter().find(|row| row.0 == name) {
        return Some(field(word, bits));
    }
    if let Some(indicator) = Indicator::named(name) {
        return Some(field(
            location::INDICATORS,
            Bits::one(indicator.number().into()),
        ));
    }
    if let Some(&(_, channel)) = CHANNELS.iter().find(|row| row.0 == name) {
        return Some(Value::integer(channel.into()));
    }
    let code = if name == "MCP" {
        calls::ENTRY
    } else {
        calls::named(name)?.code
    };
    Some(Value::address(code.bits().into()).described(Description::unsigned(BitAddress::BITS)))
}

fn field(word: u32, bits: Bits) -> Value {
    let address = BitAddress::of_word(word).plus(bits.first);
    Value::address(address.bits().into()).described(Description::unsigned(bits.length))
}
