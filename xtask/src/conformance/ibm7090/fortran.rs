//! The native FORTRAN compiler against NIST's validation programs, and against IBM's compiler.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::printed_lines;
use super::systems::{IBSYS_FOLDER, ibsys, unpacked};
use crate::conformance::Bench;
use crate::conformance::corpus::{FCVS, columns, pattern};
use crate::simrun::Report;
use crate::workspace;

const FCVS_FOLDER: &str = "tests/NIST_F78_test_suite/fcvs21_f95";

/// The self-checking programs that need nothing of FORTRAN 77, and how many tests each has.
#[rustfmt::skip]
pub const FCVS_PROGRAMS: &[(u16, usize)] = &[
    (2, 9), (3, 8), (4, 12), (6, 30), (7, 20), (8, 35), (9, 30), (10, 3), (11, 7), (12, 15),
    (13, 5), (14, 4), (16, 31), (17, 30), (18, 30), (19, 23), (20, 12), (21, 39), (22, 28),
    (23, 13), (24, 8), (25, 11), (26, 4), (28, 4), (30, 35), (31, 30), (32, 30), (33, 35),
    (34, 35), (35, 32), (36, 29), (37, 29), (38, 32), (39, 30), (40, 33), (41, 34), (42, 34),
    (43, 36), (44, 28), (45, 13), (46, 13), (50, 30), (56, 12), (60, 31), (61, 30), (62, 31),
    (80, 17), (90, 3), (91, 7), (97, 32), (98, 32), (99, 26), (100, 11), (101, 11), (102, 32),
    (103, 32), (104, 8), (105, 8), (106, 11), (107, 11), (108, 31), (200, 13), (201, 22),
    (251, 13), (300, 19), (306, 12), (351, 25), (352, 28), (401, 22), (411, 35),
];

/// The snapshot decks that IBM's compiler accepts too.
#[rustfmt::skip]
pub const COMPARED: &[&str] = &[
    "arrays", "bcd-tape", "binary-tape", "calls-map", "common", "complex", "control", "double",
    "double-7094", "double-functions", "format-control", "functions", "hollerith",
    "input-editing", "integers", "linear-equations", "logical", "output-editing", "reals",
    "run-time-formats", "runge-kutta", "subprograms",
];

/// Decks of `xtask/decks` whose one data card says how often to do their work.
pub const KERNELS: &[&str] = &["matrix", "elimination", "relaxation"];
const MOST_INSTRUCTIONS_PER_IBM: f64 = 1.5;

fn write_deck(bench: &Bench, name: &str, cards: &[String]) -> Result<std::path::PathBuf> {
    let path = bench.decks.join(format!("{name}.cards"));
    fs::write(&path, cards.join("\n") + "\n")?;
    Ok(path)
}

fn run_native(bench: &Bench, deck: &Path) -> Result<Report> {
    let arguments: [OsString; 2] = ["--machine=ibm7094".into(), deck.into()];
    bench.simrun.run_with(&arguments)
}

/// Runs a program unchanged. Several use unit 7 as a scratch tape.
pub fn fcvs(bench: &Bench, name: &str, tests: usize) -> Result<String> {
    let heading = [
        "$JOB",
        "$SETUP 7       TAPE",
        "$EXECUTE       IBJOB",
        "$IBJOB",
        "$IBFTC FCVS    NODECK",
    ];
    let cards: Vec<String> = heading
        .into_iter()
        .map(String::from)
        .chain(fcvs_source(bench, name)?)
        .collect();
    fcvs_verdict(
        &run_native(bench, &write_deck(bench, name, &cards)?)?,
        tests,
    )
}

pub fn fcvs_source(bench: &Bench, name: &str) -> Result<Vec<String>> {
    let source = bench
        .corpus
        .lines(FCVS, &format!("{FCVS_FOLDER}/{name}.f"))?;
    Ok(source.iter().map(|line| columns(line, 1, 80)).collect())
}

/// From the counts that the program prints.
pub fn fcvs_verdict(report: &Report, tests: usize) -> Result<String> {
    let lines = printed_lines(report);
    let count = |words: &str| {
        let tally = pattern(&format!(r"^(\d+) {words}$"));
        let found = lines
            .iter()
            .find_map(|line| tally.captures(line)?[1].parse::<usize>().ok());
        found.with_context(|| format!("no count of {words}"))
    };
    let (passed, failed) = (
        count("TESTS PASSED")?,
        count("(?:ERRORS ENCOUNTERED|TESTS FAILED)")?,
    );
    ensure!(
        (passed, failed) == (tests, 0),
        "{passed} of {tests} tests passed, {failed} failed"
    );
    Ok(format!("{passed} tests"))
}

/// What a program printed under IBSYS, which follows the loader's last line.
fn ibm_output(report: &Report) -> Vec<&str> {
    let of_loader = pattern(r"^(I/O BUFFERS|UNUSED CORE|SYSUNI | +UT\d +UNIT\d)");
    let lines: Vec<&str> = report.printer.lines().map(visible).collect();
    let end = lines
        .iter()
        .rposition(|line| line.ends_with("LINES OUTPUT."))
        .unwrap_or(lines.len());
    let start = lines[..end]
        .iter()
        .rposition(|line| of_loader.is_match(line));
    let output = lines[start.map_or(0, |start| start + 1)..end]
        .iter()
        .copied();
    output
        .filter(|line| !line.is_empty() && !line.trim_start().starts_with("IBLDR "))
        .collect()
}

fn visible(line: &str) -> &str {
    line.trim_start_matches('\u{c}').trim_end()
}

/// The same under DCOS, where the dump program's panel follows.
fn native_output(report: &Report) -> Vec<&str> {
    let of_loader = pattern(r"^UNUSED CORE");
    let lines = report.printer.lines().map(visible);
    let output = lines.skip_while(|line| !of_loader.is_match(line)).skip(1);
    let output = output.take_while(|line| !line.trim_start().starts_with("AC    "));
    output
        .filter(|line| !line.is_empty() && !line.starts_with("BLANK COMMON "))
        .collect()
}

/// Runs a deck under both compilers, with a memory map to mark where its output begins.
/// Gives the count of lines, which agree, and of instructions under each.
fn run_both(bench: &Bench, name: &str, deck: &str) -> Result<(usize, [u64; 2])> {
    let with_map = |card: &str| match card.starts_with("$IBJOB") {
        true => "$IBJOB         GO,MAP".to_owned(),
        false => card.to_owned(),
    };
    let path = write_deck(bench, name, &Vec::from_iter(deck.lines().map(with_map)))?;
    let (ibm, native) = (
        ibsys(bench, &std::path::absolute(&path)?)?,
        run_native(bench, &path)?,
    );
    let (expected, printed) = (ibm_output(&ibm), native_output(&native));
    let difference = expected
        .iter()
        .zip(&printed)
        .find(|(ibm, native)| ibm != native);
    ensure!(
        difference.is_none(),
        "IBM's and ours differ: {difference:?}"
    );
    let (lines, ours) = (expected.len(), printed.len());
    ensure!(
        lines == ours && lines > 0,
        "IBM's printed {lines} lines, and ours {ours}"
    );
    Ok((lines, [ibm.instructions, native.instructions]))
}

pub fn own_program(bench: &Bench, name: &str) -> Result<String> {
    let machine = if name.ends_with("7094") {
        "ibm7094"
    } else {
        "ibm7090"
    };
    let deck =
        fs::read_to_string(workspace().join(format!("tests/{machine}/fortran-{name}.cards")))?;
    let (lines, _) = run_both(bench, name, &deck)?;
    Ok(format!("{lines} lines agree"))
}

/// DCOS wants the job's title in column 31, and reads options where IBSYS has it.
pub fn primes(bench: &Bench) -> Result<String> {
    let deck = fs::read_to_string(unpacked(bench, IBSYS_FOLDER)?.join("primes.job"))?;
    let deck = deck.replacen("$JOB", &format!("{:19}", "$JOB"), 1);
    let (lines, _) = run_both(bench, "primes", &deck)?;
    Ok(format!("{lines} lines agree"))
}

/// The difference between doing the work nine times and once leaves out compiling and printing.
pub fn kernel(bench: &Bench, name: &str) -> Result<String> {
    let deck = fs::read_to_string(workspace().join(format!("xtask/decks/fortran-{name}.cards")))?;
    let (_, once) = run_both(bench, name, &format!("{deck} 1"))?;
    let (_, often) = run_both(bench, name, &format!("{deck} 9"))?;
    let [ibm, native] = [0, 1].map(|compiler| often[compiler].saturating_sub(once[compiler]) / 8);
    let ratio = native as f64 / ibm as f64;
    let verdict = format!("{native} instructions, {ratio:.2} times IBM's {ibm}");
    ensure!(ratio <= MOST_INSTRUCTIONS_PER_IBM, "{verdict}");
    Ok(verdict)
}
