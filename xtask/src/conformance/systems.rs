//! The large ALGOL programs: the library's own index, and two language systems.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::Bench;
use super::corpus::{SOFTWARE, columns, last_printer_file, pattern};
use super::recorded::compare_printing;

const FILES: &str = "CUBE-Library-13/Files";
const SNOBOL_COMPILE_TARGET: Duration = Duration::from_millis(500);
const SNOBOL_PROGRAMS: usize = 6;

/// Worked out from the programs' data, in the order printed. SYSPOT takes the first character of a
/// line as its carriage control.
const SNOBOL_RESULTS: [&str; 8] = [
    "HE DERIVATIVE OF (((A*(X$2))+(B*X))+C) IS ((A*(2*X))+B)",
    "ALID",
    "ALID",
    "ALID",
    "OT VALID",
    "HE DOG JUMPED OVER THE DOG.",
    "ORDLISTGRAY,HUMAN,LENSMAN,MORE,PROGRAM,TEST,THAN,TRIPLANETARY,",
    "TURGE SMIT HUMAN ,THEODORE-MORE THAN",
];

/// A job that copies cards to a disk file.
fn onto_disk(prefix: &str, name: &str, cards: &[String]) -> String {
    let cards = cards.join("\n");
    format!(
        r#"?COMPILE CARDS/TODISK ALGOL GO
?DATA CARD
$ CARD
BEGIN FILE IN DECK (2,10); ARRAY A[0:9]; LABEL DONE;
FILE COPY DISK SERIAL [20:1200] "{prefix}" "{name}" (2,10,30,SAVE 9);
WHILE TRUE DO
  BEGIN READ(DECK, 10, A[*])[DONE]; WRITE(COPY, 10, A[*]) END;
DONE: LOCK(COPY) END.
?DATA DECK
{cards}
?END"#
    )
}

fn to_library(program: &str, source: &[String]) -> String {
    let source = source.join("\n");
    format!("?COMPILE {program} ALGOL LIBRARY\n?DATA CARD\n{source}\n?END")
}

pub fn cubelst(bench: &Bench, common: u8, record: &str) -> Result<String> {
    let read = |file: &str| bench.corpus.lines(SOFTWARE, file);
    let deck = [
        onto_disk(
            "CUBELIB",
            "INDEX",
            &read(&format!("{FILES}/CUBELIB-INDEX.dat"))?,
        ),
        to_library(
            "CUBELIB/LISTER",
            &read(&format!("{FILES}/CUBELST-Q000007.alg"))?,
        ),
        format!("?RUN CUBELIB/LISTER\n?COMMON = {common}\n?END"),
    ];
    let report = bench.run(&format!("CUBELST-{common}"), &deck)?;
    compare_printing(&read(&format!("CUBE-Library-13/{record}"))?, &report)
}

pub fn euler(bench: &Bench) -> Result<String> {
    let read = |file| bench.corpus.lines(SOFTWARE, &format!("EULER-Wirth/{file}"));
    let deck = [
        to_library("EULER/IV", &read("EULERIV.alg_m")?),
        "?EXECUTE EULER/IV\n?DATA CARDFIL".to_owned(),
        read("SAMPLE.card")?.join("\n"),
        "?END".to_owned(),
    ];
    let report = bench.run("EULER", &deck)?;
    // The sample prints a list of 1 × 2 × … × n copies of n, for n from 1 to 4.
    let lines = last_printer_file(report.printer.lines());
    for (number, copies) in [(1, 1), (2, 2), (3, 6), (4, 24)] {
        let element = pattern(&format!(r"^[\s.(]*NUMBER\s+{number}$"));
        let found = lines.iter().filter(|line| element.is_match(line)).count();
        ensure!(found == copies, "{found} copies of {number}, not {copies}");
    }
    Ok("its four lists are right".to_owned())
}

fn snobol_source(bench: &Bench) -> Result<Vec<String>> {
    bench
        .corpus
        .lines(SOFTWARE, &format!("{FILES}/SNOBOL-L200010.alg"))
}

/// The whole run is timed, listing and report included.
pub fn snobol_compiles(bench: &Bench) -> Result<String> {
    let source = snobol_source(bench)?;
    let deck = [to_library("SNOBOL/DISK", &source)];
    let start = Instant::now();
    bench.run("SNOBOL-compile", &deck)?;
    let time = start.elapsed();
    let result = format!("{} cards in {:.2} s", source.len(), time.as_secs_f64());
    ensure!(time < SNOBOL_COMPILE_TARGET, "{result}");
    Ok(result)
}

/// Its own compile deck merges the source from disk.
pub fn snobol_runs(bench: &Bench) -> Result<String> {
    let read = |file| {
        bench
            .corpus
            .lines(SOFTWARE, &format!("SNOBOL-UW-Chambers/{file}"))
    };
    let deck = [
        onto_disk("SYMBOL", "SNOBOL", &snobol_source(bench)?),
        read("SNOBOL3-Compile.card")?.join("\n"),
        "?CHANGE SNOBOL/NEW TO SNOBOL/DISK\n?END".to_owned(),
        for_this_snobol(&read("SNTEST.card")?),
    ];
    let report = bench.run("SNOBOL", &deck)?;
    let mut lines = report.printer.lines().map(str::trim);
    for result in SNOBOL_RESULTS {
        ensure!(lines.any(|line| line == result), "{result:?} is missing");
    }
    let endings = report
        .printer
        .lines()
        .filter(|line| line.starts_with("NORMAL EXIT"));
    let endings = endings.count();
    ensure!(
        endings == SNOBOL_PROGRAMS,
        "{endings} programs ended normally"
    );
    Ok(format!(
        "{endings} programs end normally, with the right results"
    ))
}

/// The test deck was written for the CDC 3600's SNOBOL; docs/conformance.md explains each change.
fn for_this_snobol(deck: &[String]) -> String {
    let is_dropped = |card: &str| {
        let dropped = ["?COMMON", "?DATA CARD", "TRACE("];
        dropped
            .iter()
            .any(|start| card.trim_start().starts_with(start))
    };
    let cards: Vec<_> = deck
        .iter()
        .map(String::as_str)
        .filter(|card| !is_dropped(card))
        .collect();
    cards
        .join("\n")
        .replace(r#""$" *(V)*"#, r#""$" *(N)*"#)
        .replace("SYSPIT", "READ  ")
        .replace("ANCHOR(X)", "ANCHOR( )")
        .replace("\nEND\n?END", "\nEND\nSTOP\n?END")
}

/// The library's own patch deck supplies two LABEL declarations that GTL's compiler did not need.
pub fn gtl_compiles(bench: &Bench) -> Result<String> {
    let read = |file: &str| bench.corpus.lines(SOFTWARE, file);
    let source = read(&format!("{FILES}/GTL-L200015.alg"))?;
    let patches = read("CUBE-Library-13/Patches/GTL-Compile.card")?;
    // Some of its lines have a note beyond column 80.
    let patches: Vec<_> = patches.iter().map(|card| columns(card, 1, 80)).collect();
    let deck = [onto_disk("GTL", "L200015", &source), patches.join("\n")];
    bench.run("GTL-patched", &deck)?;
    Ok(format!("{} cards, with its patch deck", source.len()))
}
