//! The machine's arithmetic as pure functions, for the processor and for run-time libraries.

pub mod fixed;
mod floating;

pub use floating::Float;
