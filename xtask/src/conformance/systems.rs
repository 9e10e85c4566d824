//! The large ALGOL programs: the library's own index, and two language systems.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::Bench;
use super::corpus::{SOFTWARE, last_printer_file};
use super::recorded::compare_printing;

const FILES: &str = "CUBE-Library-13/Files";
const SNOBOL_COMPILE_TARGET: Duration = Duration::from_millis(500);

/// A job that copies cards to a disk file.
fn onto_disk(prefix: &str, name: &str, cards: &[String]) -> String {
    let cards = cards.join("\n");
    format!(
        r#"?COMPILE CARDS/TODISK ALGOL GO
?DATA CARD
$ CARD
BEGIN FILE IN DECK (2,10); ARRAY A[0:9]; LABEL DONE;
FILE COPY DISK SERIAL [20:900] "{prefix}" "{name}" (2,10,30,SAVE 9);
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
    let lines = last_printer_file(report.printer.lines());
    Ok(format!("{} lines printed", lines.len()))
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
        read("SNTEST.card")?.join("\n"),
    ];
    let report = bench.run("SNOBOL", &deck)?;
    let lines = last_printer_file(report.printer.lines());
    Ok(format!("{} lines printed", lines.len()))
}
