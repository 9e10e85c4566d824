//! IBSYS and Lisp 1.5, booted from their own tapes with the job files that the manual offers.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::{expect_halts, printed_lines};
use crate::conformance::corpus::PANELS;
use crate::conformance::{Bench, Check};
use crate::simrun::Report;
use crate::workspace;

pub const IBSYS_FOLDER: &str = "test_run/i7000/IBM7094_IBSYS_Fortran_IV/sw/IBSYS";
const LISP_FOLDER: &str = "test_run/i7000/IBM7090_Lisp_1.5/sw/lisp15";

pub const SYSTEMS: &[(&str, Check)] = &[
    ("IBSYS primes", primes),
    ("IBSYS testmap", testmap),
    ("Lisp 1.5", lisp),
    ("Lisp 1.5, DCOS", lisp_under_dcos),
];

pub fn unpacked(bench: &Bench, folder: &str) -> Result<PathBuf> {
    let folder = bench.corpus.path(PANELS, folder)?;
    ensure!(
        fs::exists(&folder)?,
        "{} is missing; unpack its zip file there",
        folder.display()
    );
    Ok(folder)
}

/// Runs a job file of `docs/ibm7090` with a deck and tapes from a folder of the checkout.
fn run(
    bench: &Bench,
    job_file: &str,
    folder: &str,
    deck: &Path,
    tapes: &[(&str, &str)],
) -> Result<Report> {
    let folder = unpacked(bench, folder)?;
    let job_file = workspace().join("docs/ibm7090").join(job_file);
    let mut arguments: Vec<OsString> = vec![job_file.into(), folder.join(deck).into()];
    for (unit, file) in tapes {
        let mut mount = OsString::from(format!("--tape={unit}="));
        mount.push(folder.join(file));
        arguments.push(mount);
    }
    bench.simrun.run_with(&arguments)
}

/// A relative path is one of the sample jobs.
pub fn ibsys(bench: &Bench, deck: &Path) -> Result<Report> {
    let report = run(
        bench,
        "ibsys.toml",
        IBSYS_FOLDER,
        deck,
        &[("A1", "ASYS1.BIN"), ("A2", "ASYS8.BIN")],
    )?;
    expect_halts(&report, &["07464"])?;
    let lines = printed_lines(&report);
    ensure!(
        lines.iter().any(|line| line == "END OF JOBS"),
        "IBSYS did not reach the end of its jobs"
    );
    Ok(report)
}

fn primes(bench: &Bench) -> Result<String> {
    let lines = printed_lines(&ibsys(bench, Path::new("primes.job"))?);
    let output = lines
        .iter()
        .skip_while(|line| *line != "LIST OF PRIME NUMBERS")
        .skip(1);
    let printed: Vec<u32> = output.map_while(|line| line.parse().ok()).collect();
    let primes: Vec<u32> = (2..1_000)
        .filter(|&n| (2..n).all(|divisor| n % divisor != 0))
        .collect();
    ensure!(printed == primes, "printed {printed:?}");
    Ok(format!("compiled and ran; {} primes agree", primes.len()))
}

fn testmap(bench: &Bench) -> Result<String> {
    let lines = printed_lines(&ibsys(bench, Path::new("testmap.job"))?);
    ensure!(
        lines
            .iter()
            .any(|line| line.contains("NO MESSAGES FOR THIS ASSEMBLY")),
        "the assembly had messages"
    );
    Ok("assembled with no messages".to_owned())
}

fn lisp(bench: &Bench) -> Result<String> {
    let report = run(
        bench,
        "lisp.toml",
        LISP_FOLDER,
        Path::new("factorial.txt"),
        &[("A2", "sysboot.tp")],
    )?;
    expect_factorial(&report)
}

fn lisp_under_dcos(bench: &Bench) -> Result<String> {
    let (folder, docs) = (
        unpacked(bench, LISP_FOLDER)?,
        workspace().join("docs/ibm7090"),
    );
    let mut mount = OsString::from("--tape=LISP=");
    mount.push(folder.join("sysboot.tp"));
    let report = bench.simrun.run_with(&[
        docs.join("lisp-before.cards").into(),
        folder.join("factorial.txt").into(),
        docs.join("lisp-after.cards").into(),
        mount,
        "--switch=3".into(),
        "--switch=5".into(),
    ])?;
    expect_factorial(&report)
}

fn expect_factorial(report: &Report) -> Result<String> {
    let factorial = (1..=10).product::<u32>().to_string();
    ensure!(
        printed_lines(report).contains(&factorial),
        "did not print {factorial}"
    );
    Ok(format!("printed {factorial}"))
}
