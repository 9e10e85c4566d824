//! Project tasks: CI, conformance, benchmarks and the release archive.

mod bench;
mod conformance;
mod dist;
mod simrun;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use clap::{Parser, Subcommand};

use crate::simrun::Simrun;

/// Project tasks
#[derive(Parser)]
struct CommandLine {
    #[command(subcommand)]
    task: Task,
    /// Use this binary, and do not build the release one
    #[arg(long, global = true, value_name = "FILE")]
    simrun: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Task {
    /// Run what CI runs: rustfmt, clippy, the tests and the lab's checks
    Ci,
    /// Run public programs and compare with their recorded results
    Conformance {
        /// A folder of repository checkouts; docs/conformance.md lists them
        #[arg(long, value_name = "DIR")]
        corpus: PathBuf,
        /// Also write each deck that is built into this folder
        #[arg(long, value_name = "DIR")]
        keep: Option<PathBuf>,
    },
    /// Measure time and memory, beside SIMH where it has the machine
    Bench(bench::Bench),
    #[command(hide = true)]
    Peak { command: Vec<OsString> },
    /// Make the release archive for this host, and try it
    Dist {
        /// Where to put it [default: target/dist]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
}

fn main() -> ExitCode {
    match perform(CommandLine::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn perform(CommandLine { task, simrun }: CommandLine) -> Result<()> {
    match task {
        Task::Ci => succeed(&mut Command::new(workspace().join(".ci/run"))),
        Task::Conformance { corpus, keep } => {
            ensure!(corpus.is_dir(), "{} is not a folder", corpus.display());
            conformance::run(corpus, Simrun::locate(simrun)?, keep)
        }
        Task::Dist { out } => {
            let folder = out.unwrap_or_else(|| workspace().join("target/dist"));
            dist::run(&Simrun::locate(simrun)?, &folder)
        }
        Task::Peak { command } => bench::print_peak(&command),
        Task::Bench(bench) => bench.run(&Simrun::locate(simrun)?),
    }
}

fn workspace() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status();
    let status = status.with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}
