//! IBM's diagnostics and whole systems of the period, on the 7090.

mod diagnostics;
pub mod fortran;
mod systems;

use anyhow::{Result, ensure};

pub use self::diagnostics::{DIAGNOSTICS, UNDER_DCOS};
pub use self::systems::SYSTEMS;
use crate::simrun::Report;

/// The lines that have print on them, with each run of blanks made one.
fn printed_lines(report: &Report) -> Vec<String> {
    let squeezed = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ");
    report
        .printer
        .lines()
        .map(squeezed)
        .filter(|line| !line.is_empty())
        .collect()
}

fn expect_halts(report: &Report, expected: &[&str]) -> Result<()> {
    let halts: Vec<_> = report
        .halts
        .iter()
        .map(|halt| halt.address.as_str())
        .collect();
    ensure!(halts == expected, "halted at {halts:?}, not {expected:?}");
    Ok(())
}
