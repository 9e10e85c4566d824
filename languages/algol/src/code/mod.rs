//! The code of the program: the segment being compiled, and those that are finished.

mod output;

pub use output::Output;
pub use simrun_code5500::{Code, Fragment, Label, Later, Mark};
