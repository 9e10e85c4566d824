//! The binary under test, run as a user runs it.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::io::{Seek, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use regex_lite::Regex;
use serde::Deserialize;

use crate::{succeed, workspace};

pub struct Simrun {
    binary: PathBuf,
}

/// The part of the run report that the tasks read.
#[derive(Deserialize)]
pub struct Report {
    exit_code: u8,
    limit: Option<String>,
    waiting_for: Vec<String>,
    pub instructions: u64,
    pub printer: String,
    pub punch: String,
    pub halts: Vec<Halt>,
    jobs: Vec<Job>,
}

#[derive(Deserialize)]
pub struct Halt {
    pub address: String,
}

#[derive(Deserialize)]
struct Job {
    status: String,
    reason: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Deserialize)]
struct Diagnostic {
    severity: String,
    card: Option<usize>,
    message: String,
}

impl Simrun {
    /// The binary named, or else a fresh release build.
    pub fn locate(named: Option<PathBuf>) -> Result<Self> {
        if let Some(binary) = named {
            return Ok(Self { binary });
        }
        let mut build = Command::new(env!("CARGO"));
        build.current_dir(workspace());
        succeed(build.args(["build", "--release", "--package", "simrun"]))?;
        // This program is TARGET/debug/xtask, wherever the target folder is.
        let name = format!("../release/simrun{}", env::consts::EXE_SUFFIX);
        let binary = env::current_exe()?.with_file_name(name);
        Ok(Self { binary })
    }

    pub fn binary(&self) -> &Path {
        &self.binary
    }

    pub fn command(&self, deck: &Path) -> Command {
        let mut command = Command::new(&self.binary);
        let is_for_dcos = fs::read(deck).is_ok_and(|cards| cards.starts_with(b"$JOB"));
        let machine = if is_for_dcos { "ibm7090" } else { "b5500" };
        command.args(["--machine", machine]).arg(deck);
        command
    }

    /// Runs a deck. It is an error unless every job ends normally.
    pub fn run(&self, deck: &Path) -> Result<Report> {
        self.report(self.command(deck))
    }

    /// Runs with these arguments alone, on whatever machine they name.
    pub fn run_with(&self, arguments: &[OsString]) -> Result<Report> {
        self.report(self.command_with(arguments))
    }

    pub fn command_with(&self, arguments: &[OsString]) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(arguments);
        command
    }

    /// What a command that must succeed prints.
    pub fn printed(&self, arguments: &[OsString]) -> Result<String> {
        let output = self.command_with(arguments).output()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{arguments:?}: {errors}");
        Ok(String::from_utf8(output.stdout)?)
    }

    /// A plain source inside a machine's control cards.
    pub fn wrapped(&self, machine: &str, source: &Path, data: Option<&Path>) -> Result<String> {
        let mut arguments = Vec::from(["deck", "wrap", "--machine", machine].map(OsString::from));
        arguments.push(source.into());
        arguments.extend(
            data.into_iter()
                .flat_map(|data| ["--data".into(), data.into()]),
        );
        self.printed(&arguments)
    }

    /// A run that ends at a limit of so many million instructions, which it is seen to reach.
    pub fn cut_off(&self, mut arguments: Vec<OsString>, millions: u32) -> Result<Command> {
        let limit = u64::from(millions) * 1_000_000;
        arguments.push(format!("--max-instructions={limit}").into());
        let report = self.any_report(&arguments)?;
        let trouble = report.first_trouble().unwrap_or_default();
        ensure!(
            report.instructions >= limit,
            "{arguments:?} ended early: {trouble}"
        );
        Ok(self.command_with(&arguments))
    }

    /// The words of core, as the debugger shows them in octal, once a bare program has halted.
    pub fn words_at_halt(
        &self,
        arguments: &[OsString],
        addresses: &Range<usize>,
    ) -> Result<Vec<u64>> {
        let mut commands = tempfile::tempfile()?;
        writeln!(
            commands,
            "continue\nprint *{:o} {}",
            addresses.start,
            addresses.len()
        )?;
        commands.rewind()?;
        let mut debug = self.command_with(&["debug".into()]);
        let output = debug.args(arguments).stdin(commands).output()?;
        let printed = String::from_utf8_lossy(&output.stderr);
        let word = Regex::new(r"(?m)^\s*[0-7]{5}\s+([0-7]{12,16})\b")?;
        let words = word
            .captures_iter(&printed)
            .map(|found| u64::from_str_radix(&found[1], 8));
        let words = words.collect::<Result<Vec<_>, _>>()?;
        let surplus = words.len().checked_sub(addresses.len());
        let surplus = surplus.with_context(|| format!("the debugger printed:\n{printed}"))?;
        Ok(words[surplus..].to_vec())
    }

    /// The report of a run, however it ends.
    pub fn any_report(&self, arguments: &[OsString]) -> Result<Report> {
        self.read_report(self.command_with(arguments))
    }

    fn report(&self, command: Command) -> Result<Report> {
        let report = self.read_report(command)?;
        ensure!(
            report.exit_code == 0,
            "{}",
            report.first_trouble().unwrap_or_default()
        );
        Ok(report)
    }

    fn read_report(&self, mut command: Command) -> Result<Report> {
        let output = command.arg("--json").output();
        let output = output.with_context(|| format!("cannot run {}", self.binary.display()))?;
        let Ok(report) = serde_json::from_slice::<Report>(&output.stdout) else {
            let console = String::from_utf8_lossy(&output.stderr);
            let lines = console.lines();
            let trouble = lines.skip_while(|l| !l.starts_with("error") && !l.contains("panicked"));
            bail!("{}: {}", output.status, Vec::from_iter(trouble).join(" "));
        };
        Ok(report)
    }
}

impl Report {
    fn first_trouble(&self) -> Option<String> {
        let has_failed = |job: &&Job| job.status != "ok" && job.status != "unfinished";
        let failed = self.jobs.iter().find(has_failed).map(Job::trouble);
        let limit = self.limit.as_ref().map(|limit| format!("limit: {limit}"));
        let want = self.waiting_for.first().map(|w| format!("waiting: {w}"));
        failed.or(limit).or(want)
    }
}

impl Job {
    fn trouble(&self) -> String {
        let status = &self.status;
        match self.diagnostics.iter().find(|d| d.severity == "error") {
            Some(Diagnostic {
                card: Some(card),
                message,
                ..
            }) => format!("{status}: card {card}: {message}"),
            Some(Diagnostic { message, .. }) => format!("{status}: {message}"),
            None => format!("{status}: {}", self.reason.as_deref().unwrap_or_default()),
        }
    }
}
