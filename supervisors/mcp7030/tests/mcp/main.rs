//! Whole runs under MCP. Expected values follow from the rules of its manual.

mod console;
mod errors;
mod figures;
mod harness;
mod interrupts;
mod loader;
mod modes;
mod robustness;
mod system_io;
mod units;
