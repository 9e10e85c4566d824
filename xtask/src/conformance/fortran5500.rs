//! FORTRAN on the B5500: NIST's validation programs, and those of the CUBE users' library.

use std::fs;

use anyhow::Result;

use super::corpus::{SOFTWARE, columns};
use super::cube::FOLDER;
use super::ibm7090::fortran::{FCVS_PROGRAMS, fcvs_source, fcvs_verdict};
use super::{Bench, Score};

pub fn score_fcvs(bench: &Bench) -> Score {
    let mut score = Score::default();
    println!("\nFORTRAN on the B5500: NIST's validation programs");
    for &(number, tests) in FCVS_PROGRAMS {
        let name = format!("FM{number:03}");
        score.enter(&name, fcvs(bench, &name, tests));
    }
    score
}

/// The keypunch has no apostrophe, and reads its punch as `@`.
fn fcvs(bench: &Bench, name: &str, tests: usize) -> Result<String> {
    let source = fcvs_source(bench, name)?.join("\n").replace('\'', "@");
    let deck = [
        "?COMPILE FCVS/TEST FORTRAN",
        "?DATA CARD",
        "$CARD",
        &source,
        "?END",
    ];
    fcvs_verdict(&bench.run(&format!("{name}-b5500"), &deck)?, tests)
}

pub fn score_cube(bench: &Bench) -> Score {
    let mut score = Score::default();
    println!("\nCUBE library programs in FORTRAN, compiled");
    match cube_programs(bench) {
        Ok(names) => names
            .iter()
            .for_each(|name| score.enter(name, compile(bench, name))),
        Err(error) => score.enter("CUBE library", Err(error)),
    }
    score
}

fn cube_programs(bench: &Bench) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(bench.corpus.path(SOFTWARE, FOLDER)?)? {
        let file = entry?.file_name().to_string_lossy().into_owned();
        names.extend(file.strip_suffix(".for").map(str::to_owned));
    }
    names.sort();
    Ok(names)
}

fn compile(bench: &Bench, name: &str) -> Result<String> {
    let cards = bench
        .corpus
        .lines(SOFTWARE, &format!("{FOLDER}/{name}.for"))?;
    let source = Vec::from_iter(cards.iter().map(|card| columns(card, 1, 80))).join("\n");
    bench.run(
        name,
        &[
            "?COMPILE CUBE/TEST FORTRAN SYNTAX",
            "?DATA CARD",
            &source,
            "?END",
        ],
    )?;
    Ok(format!("{} cards", cards.len()))
}
