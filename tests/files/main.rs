//! Files in and files out, through the real binary.

mod input;
mod limits;
mod media;
mod safety;
mod samples;
mod saving;
#[path = "../support/mod.rs"]
mod support;
