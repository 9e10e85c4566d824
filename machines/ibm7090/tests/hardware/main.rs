//! The processors, channels and coupling, tested with small programs.

mod arithmetic;
mod channels;
mod coupling;
mod instructions;
mod media;
mod random_programs;
mod support;
mod table;
