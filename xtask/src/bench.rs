//! Time and memory of whole runs, process start and exit included.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use wait4::Wait4;

use crate::simrun::Simrun;

const SMALL_DECK: &str = include_str!("../decks/hundred.cards");
const COMPUTE_DECK: &str = include_str!("../decks/compute.cards");
/// One self-loading card: a loop of loads, adds, stores and index transfers.
const LOOP_CARD: &str = include_str!("../decks/loop-7090.cards");
const GMAP_LOOP: &str = include_str!("../decks/loop-635.cards");
const STRETCH_LOOP: &str = include_str!("../decks/loop-7030.cards");
const ASOP_LOOP: &str = include_str!("../decks/loop-b500.cards");
const SMALL_EXAMPLES: [&str; 4] = [
    "ibm7090/select",
    "ibm7030/bits",
    "b500/first",
    "ge635/hello",
];
const FORTRAN_DECK: &str = include_str!("../decks/fortran-hundred.cards");
const LONG_DECK_CARDS: usize = 10_000;
const LONG_DECK_SECONDS: f64 = 0.5;
const TARGET_MILLISECONDS: f64 = 30.0;
const TARGET_MEGABYTES: f64 = 30.0;

struct Measurement {
    median: Duration,
    peak_megabytes: f64,
}

pub fn run(simrun: &Simrun) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let deck = folder.path().join("bench.cards");

    compile_and_go(simrun, &deck, "ALGOL", SMALL_DECK)?;
    compile_and_go(simrun, &deck, "FORTRAN", FORTRAN_DECK)?;
    long_compilation(simrun, &deck)?;

    fs::write(&deck, COMPUTE_DECK)?;
    let report = simrun.run(&deck)?;
    let compute = measure(|| simrun.command(&deck), 5)?;
    let (seconds, millions) = (
        compute.median.as_secs_f64(),
        report.instructions as f64 / 1e6,
    );
    println!(
        "compute-bound: {millions:.1} million syllables in {seconds:.2} s, {:.1} MB: \
         {:.1} million a second, {:.0} times the simulated machine",
        compute.peak_megabytes,
        millions / seconds,
        report.simulated_seconds / seconds,
    );
    for name in SMALL_EXAMPLES {
        example(simrun, name)?;
    }
    let dcos_job = format!("$JOB\n$EXECUTE       CARDS\n$ROW\n{LOOP_CARD}$ENDROW\n");
    for (flags, cards) in [
        (&["--machine=ibm7090", "--bare"][..], LOOP_CARD),
        (&["--machine=ibm7090"], &dcos_job),
        (&["--machine=ibm7030"], STRETCH_LOOP),
        (&["--machine=b500"], ASOP_LOOP),
        (&["--machine=ge635"], GMAP_LOOP),
    ] {
        fs::write(&deck, cards)?;
        instruction_rate(simrun, &deck, flags)?;
    }
    Ok(())
}

fn example(simrun: &Simrun, name: &str) -> Result<()> {
    let arguments = ["--example", name].map(OsString::from);
    let small = measure(|| simrun.command_with(&arguments), 51)?;
    let (milliseconds, megabytes) = (small.median.as_secs_f64() * 1e3, small.peak_megabytes);
    println!("example {name}: {milliseconds:.1} ms, {megabytes:.1} MB");
    Ok(())
}

fn instruction_rate(simrun: &Simrun, deck: &Path, flags: &[&str]) -> Result<()> {
    let mut arguments: Vec<OsString> = flags.iter().map(OsString::from).collect();
    arguments.push(deck.into());
    let millions = simrun.run_with(&arguments)?.instructions as f64 / 1e6;
    let runs = measure(|| simrun.command_with(&arguments), 9)?;
    println!(
        "loop, {}: {:.1} million instructions a second",
        flags.join(" "),
        millions / runs.median.as_secs_f64()
    );
    Ok(())
}

fn compile_and_go(simrun: &Simrun, deck: &Path, language: &str, cards: &str) -> Result<()> {
    fs::write(deck, cards)?;
    simrun.run(deck)?;
    let small = measure(|| simrun.command(deck), 51)?;
    let (milliseconds, megabytes) = (small.median.as_secs_f64() * 1e3, small.peak_megabytes);
    let is_met = milliseconds < TARGET_MILLISECONDS && megabytes < TARGET_MEGABYTES;
    println!(
        "{}-card {language} compile-and-go: {milliseconds:.1} ms, {megabytes:.1} MB \
         (target of {TARGET_MILLISECONDS} ms and {TARGET_MEGABYTES} MB {})",
        cards.lines().count(),
        verdict(is_met)
    );
    Ok(())
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}

/// The source decks of the small FORTRAN job, again and again, compiled and not loaded.
fn long_compilation(simrun: &Simrun, deck: &Path) -> Result<()> {
    let cards = FORTRAN_DECK
        .lines()
        .skip_while(|card| !card.starts_with("$IBFTC"));
    let source: Vec<&str> = cards.take_while(|card| *card != "$DATA").collect();
    let source = source.repeat(LONG_DECK_CARDS.div_ceil(source.len()));
    let heading = "$JOB\n$EXECUTE       IBJOB\n$IBJOB         NOGO";
    fs::write(deck, format!("{heading}\n{}\n", source.join("\n")))?;
    simrun.run(deck)?;
    let long = measure(|| simrun.command(deck), 5)?;
    let seconds = long.median.as_secs_f64();
    println!(
        "{} FORTRAN cards compiled: {seconds:.2} s, {:.1} MB (target of {LONG_DECK_SECONDS} s {})",
        source.len(),
        long.peak_megabytes,
        verdict(seconds < LONG_DECK_SECONDS)
    );
    Ok(())
}

fn measure(command: impl Fn() -> Command, runs: usize) -> Result<Measurement> {
    let mut times = Vec::new();
    let mut peak_bytes = 0;
    for _ in 0..runs {
        let mut command = command();
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let started = Instant::now();
        let usage = command.spawn()?.wait4()?;
        times.push(started.elapsed());
        ensure!(usage.status.success(), "the benchmark deck failed");
        peak_bytes = usage.rusage.maxrss.max(peak_bytes);
    }
    times.sort();
    Ok(Measurement {
        median: times[runs / 2],
        peak_megabytes: peak_bytes as f64 / 1e6,
    })
}
