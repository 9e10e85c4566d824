//! The assembler against IBM's printed listings, and the processor and exchange against IBM's
//! worked examples, which are written in its language.

mod bare_machine;
mod errors;
mod language;
mod listings;
mod programming_examples;
mod reference_manual;
mod relocation;
mod round_trip;
mod sequencing;
mod support;
