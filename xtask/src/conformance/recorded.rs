//! Programs whose output under Burroughs' own Mark XIII software is on record.

use std::ffi::OsString;

use anyhow::{Result, bail, ensure};
use simrun_b5500::character::CARD_CODE;

use super::Bench;
use super::corpus::{SOFTWARE, cards_in_listing, columns, last_printer_file};
use crate::simrun::Report;

const KRUNCHED: &str = "KRUNCH-UNKRNCH/KRUNCH-As-Krunched.card";

pub fn sudoku(bench: &Bench) -> Result<String> {
    let read = |file| {
        let file = format!("Sudoku-Paul-Cumberworth/{file}");
        bench.corpus.lines(SOFTWARE, &file)
    };
    let report = bench.run("SUDOKU", &read("Sudoku-Solver-SP.card")?)?;
    let listing = read("Soduku-Solver-List.lst")?;
    // The record is of a twin program, which also prints its running times.
    let untimed = |line: &&str| line.split("PT=").next().unwrap_or_default().to_owned();
    let results = |lines: Vec<&str>| Vec::from_iter(lines.iter().map(untimed));
    compare(
        &results(last_printer_file(listing.iter().map(String::as_str))),
        &results(last_printer_file(report.printer.lines())),
    )
}

/// The recorded deck, which patches a module of the library's CAST tape.
pub fn pts051(bench: &Bench) -> Result<String> {
    let path = |file| {
        bench
            .corpus
            .path(SOFTWARE, &format!("CUBE-Library-13/{file}"))
    };
    let mut tape = OsString::from("--tape=CASTC=");
    tape.push(path("CUBE_LBR.tap")?);
    let deck = path("CAST-Examples/COMCAST.card")?;
    let report = bench.simrun.run_with(&[deck.into(), tape])?;
    let listing = "CUBE-Library-13/CAST-Examples/PTS051.lst";
    compare_printing(&bench.corpus.lines(SOFTWARE, listing)?, &report)
}

/// The library's version with its patch, given the listed version to pack.
pub fn krunch(bench: &Bench) -> Result<String> {
    let read = |file| bench.corpus.lines(SOFTWARE, file);
    let mut source = read("CUBE-Library-13/Files/KRUNCH-V0104AA.alg")?;
    source.extend(read("KRUNCH-UNKRNCH/KRUNCH.PATCH.alg")?);
    source.sort_by_key(|card| columns(card, 73, 80));
    let mut input = cards_in_listing(&read("KRUNCH-UNKRNCH/KRUNCH-Compile.lst")?);
    // The compiler never listed the closing card that follows the program's end.
    input.extend(source.last().cloned());

    let report = bench.run("KRUNCH", &utility("KRUNCH", source, "KRUCARD", input))?;
    let cards = report.punch.lines().filter(|card| !is_punched_label(card));
    compare(&read(KRUNCHED)?, &Vec::from_iter(cards))
}

pub fn unkrnch(bench: &Bench) -> Result<String> {
    let read = |file| bench.corpus.lines(SOFTWARE, file);
    let source = read("CUBE-Library-13/Files/UNKRNCH-V0107AA.alg")?;
    let cards_to_printer = "0,2,".to_owned();
    let input = [vec![cards_to_printer], read(KRUNCHED)?].concat();
    let report = bench.run("UNKRNCH", &utility("UNKRNCH", source, "CARD", input))?;
    compare_printing(&read("KRUNCH-UNKRNCH/UNKRNCH-Compile-Run.lst")?, &report)
}

/// One job that compiles a program to the library, and another that executes it.
fn utility(name: &str, source: Vec<String>, file: &str, input: Vec<String>) -> Vec<String> {
    let compile = format!("?COMPILE {name}/UTILITY ALGOL LIBRARY\n?DATA CARD");
    let execute = format!("?END\n?EXECUTE {name}/UTILITY\n?DATA {file}");
    let end = "?END".to_owned();
    [vec![compile], source, vec![execute], input, vec![end]].concat()
}

fn is_punched_label(card: &str) -> bool {
    columns(card, 2, 9) == "LABEL  0"
}

pub fn compare_printing(listing: &[String], report: &Report) -> Result<String> {
    compare(
        &last_printer_file(listing.iter().map(String::as_str)),
        &last_printer_file(report.printer.lines()),
    )
}

pub fn compare(recorded: &[impl AsRef<str>], ours: &[impl AsRef<str>]) -> Result<String> {
    fn in_ascii(lines: &[impl AsRef<str>]) -> Vec<String> {
        let ascii = |line: &str| CARD_CODE.to_ascii(line);
        lines.iter().map(|line| ascii(line.as_ref())).collect()
    }

    let (recorded, ours) = (in_ascii(recorded), in_ascii(ours));
    let count = recorded.len();
    ensure!(count > 0, "the record holds no output");
    let pairs = recorded.iter().zip(&ours).enumerate();
    let mut differences = pairs.filter(|(_, (recorded, ours))| recorded != ours);
    if let Some((index, (recorded, ours))) = differences.next() {
        bail!(
            "{} of {count} lines differ; line {} is {ours:?}, recorded as {recorded:?}",
            differences.count() + 1,
            index + 1
        );
    }
    ensure!(ours.len() == count, "{} lines, not {count}", ours.len());
    Ok(format!("{count} lines agree"))
}
