//! The machine as a program or a supervisor sees it.

mod arithmetic;
mod bare;
mod character_mode;
mod interrupts;
mod io;
mod job;
mod random_programs;
mod rounding;
mod word_mode;
