//! Marking a class: copies of the first exercise's solution, on its five cases.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use super::measure::{alone, peak_megabytes};
use super::verdict;
use crate::simrun::Simrun;
use crate::workspace;

const SUBMISSIONS: usize = 300;
const TARGET_SECONDS: f64 = 10.0;

pub fn run(simrun: &Simrun, folder: &Path, rounds: usize) -> Result<()> {
    let (exercise, class) = (
        workspace().join("decks/labs/first-deck"),
        folder.join("class"),
    );
    fs::create_dir_all(&class)?;
    for number in 0..SUBMISSIONS {
        fs::copy(
            exercise.join("solution.cards"),
            class.join(format!("{number}.cards")),
        )?;
    }
    let arguments: [OsString; 4] = [
        "grade".into(),
        exercise.join("assignment.toml").into(),
        class.into(),
        "--json".into(),
    ];
    let results = simrun.printed(&arguments)?;
    ensure!(
        !results.contains("\"passed\": false"),
        "the solution fails a case"
    );
    let runs = results.matches("\"passed\"").count();

    let command = simrun.command_with(&arguments);
    let megabytes = peak_megabytes(&command)?;
    let seconds = alone(command, rounds)?.median();
    let verdict = verdict(seconds < TARGET_SECONDS);
    println!(
        "{SUBMISSIONS} submissions, {runs} runs, marked in {seconds:.2} s and {megabytes:.0} MB (target: {TARGET_SECONDS} s), {verdict}"
    );
    Ok(())
}
