//! Time and memory of whole jobs, process start and exit included.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::measure::{alone, peak_megabytes};
use super::rates::deck_arguments;
use super::verdict;
use crate::simrun::Simrun;

const ALGOL_DECK: &str = include_str!("../../decks/hundred.cards");
const FORTRAN_DECK: &str = include_str!("../../decks/fortran-hundred.cards");
const LONG_DECK_CARDS: usize = 10_000;

const SHORT_ROUNDS: usize = 21;
const SMALL_DECK_CARDS: usize = 100;
/// An example that executes more instructions than this is a long computation.
const LONG_COMPUTATION: u64 = 1_000_000;
const TARGET_MILLISECONDS: f64 = 15.0;
const TARGET_MEGABYTES: f64 = 20.0;

pub fn run(simrun: &Simrun, folder: &Path, rounds: usize) -> Result<()> {
    println!(
        "Whole jobs (target for small ones: {TARGET_MILLISECONDS} ms and {TARGET_MEGABYTES} MB)"
    );
    let list = simrun.printed(&["examples".into()])?;
    let names = list.lines().filter_map(|line| line.split(' ').next());
    for name in names.filter(|name| name.contains('/') && !name.starts_with("labs/")) {
        let cards = simrun
            .printed(&["examples".into(), name.into()])?
            .lines()
            .count();
        let arguments = ["--example".into(), name.into()];
        let instructions = simrun.any_report(&arguments)?.instructions;
        let is_small = cards <= SMALL_DECK_CARDS && instructions <= LONG_COMPUTATION;
        show(
            &format!("{name}, {cards} cards, {instructions} instructions"),
            simrun.command_with(&arguments),
            SHORT_ROUNDS,
            is_small,
        )?;
    }

    let deck = folder.join("deck");
    for (name, machine, cards) in [
        ("100 ALGOL cards on the B5500", "b5500", ALGOL_DECK),
        ("100 FORTRAN cards on the 7090", "ibm7090", FORTRAN_DECK),
    ] {
        let arguments = deck_arguments(machine, &deck, cards)?;
        simrun.run_with(&arguments)?;
        show(name, simrun.command_with(&arguments), SHORT_ROUNDS, true)?;
    }
    let cards = long_compilation();
    let arguments = deck_arguments("ibm7090", &deck, &cards)?;
    simrun.run_with(&arguments)?;
    let name = format!(
        "{} FORTRAN cards on the 7090, compiled only",
        cards.lines().count()
    );
    show(&name, simrun.command_with(&arguments), rounds, false)
}

fn show(name: &str, command: Command, rounds: usize, has_target: bool) -> Result<()> {
    let megabytes = peak_megabytes(&command)?;
    let milliseconds = alone(command, rounds)?.median() * 1e3;
    let is_met = milliseconds < TARGET_MILLISECONDS && megabytes < TARGET_MEGABYTES;
    let verdict = if has_target { verdict(is_met) } else { "" };
    println!("  {name:58} {milliseconds:6.1} ms {megabytes:5.1} MB  {verdict}");
    Ok(())
}

/// The source decks of the small FORTRAN job, again and again, compiled and not loaded.
fn long_compilation() -> String {
    let cards = FORTRAN_DECK
        .lines()
        .skip_while(|card| !card.starts_with("$IBFTC"));
    let source: Vec<&str> = cards.take_while(|card| *card != "$DATA").collect();
    let source = source
        .repeat(LONG_DECK_CARDS.div_ceil(source.len()))
        .join("\n");
    format!("$JOB\n$EXECUTE       IBJOB\n$IBJOB         NOGO\n{source}\n")
}
