//! The command line. Its names are a contract: add to them, never change them.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use simrun_supervisor::Date;

use crate::compare::Comparison;
use crate::explain::Question;
use crate::grade::Grading;
use crate::interactive::{ConsoleFlags, DebugFlags};
use crate::lab::Lab;
use crate::load::{Punching, read_text_file};
use crate::media::deck::DeckTask;
use crate::media::disk::DiskTask;
use crate::media::tape::TapeTask;
use crate::options::{Deck, Options, TapeFile};
use crate::save::host::has_extension;
use crate::telnet::Port;
use crate::{Error, examples, job_file};

const AFTER_HELP: &str = "\
Standard output is the line printer; standard error is the console typewriter.
To begin, try: simrun --example b5500/primes

Exit codes:
  0  every job ended normally; with --bare, the machine halted
  1  a job was aborted or rejected by the supervisor
  2  simrun could not start or save
  3  a job did not compile or assemble
  4  a limit was reached, or the system was left waiting";

/// Runs card decks on batch systems of the 1960s
#[derive(Parser)]
#[command(name = "simrun", version, after_help = AFTER_HELP)]
#[command(args_conflicts_with_subcommands = true, arg_required_else_help = true)]
pub struct CommandLine {
    #[command(subcommand)]
    pub subcommand: Option<Task>,
    #[command(flatten)]
    pub run: RunFlags,
}

#[derive(Subcommand)]
pub enum Task {
    /// List, print or export the example decks and the lab exercises
    Examples {
        /// Print this example's deck, as in b5500/primes; `labs` lists the lab exercises
        name: Option<String>,
        /// Write the examples, or the one named, into this folder
        #[arg(long, value_name = "DIR")]
        export: Option<PathBuf>,
        /// Export the exercises' solutions too
        #[arg(long, requires = "export")]
        solutions: bool,
    },
    /// Be the operator: watch the console, and type on it
    Console(ConsoleFlags),
    /// Step through a run, forward and backward
    Debug(DebugFlags),
    /// Run one FORTRAN program on every machine that has FORTRAN, and show the differences
    Compare(Comparison),
    /// List, convert and build decks, and print the card codes
    #[command(subcommand)]
    Deck(DeckTask),
    /// List, convert, build and extract tape images
    #[command(subcommand)]
    Tape(TapeTask),
    /// List, extract and add to the files in a disk image
    #[command(subcommand)]
    Disk(DiskTask),
    /// Mark a class's decks against an assignment
    Grade(Grading),
    /// Say what a message, abort code, control card or mnemonic means
    Explain(Question),
    /// Edit, run and debug decks in a browser, served on loopback
    Lab(Lab),
    /// List the machines
    Machines,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man {
        /// Write it, and one for each subcommand, into this folder
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct RunFlags {
    /// Decks, stacked in order (`-` is standard input), or a job file ending in .toml
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The machine, if the control cards do not show it
    #[arg(short, long, value_name = "NAME")]
    machine: Option<String>,
    /// Run a built-in deck; `simrun examples` lists them
    #[arg(long, value_name = "NAME", conflicts_with = "files")]
    example: Option<String>,

    /// Print the run report in place of the listing
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Also write the listing, console log, punched cards, reports and tapes here
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: Option<PathBuf>,
    /// Use ASCII stand-ins for glyphs such as ← and ≠
    #[arg(long, help_heading = "Output")]
    ascii: bool,
    /// Show each instruction on standard error
    #[arg(long, help_heading = "Output")]
    trace: bool,

    /// A reel with no write ring; NAME is a unit or a reel name
    #[arg(long, value_name = "NAME=FILE", value_parser = named_file, help_heading = "Media")]
    tape: Vec<(String, PathBuf)>,
    /// A reel with a ring, created if missing: P7B if FILE ends in .bcd, else SIMH .tap
    #[arg(long, value_name = "NAME=FILE", value_parser = named_file, help_heading = "Media")]
    write_tape: Vec<(String, PathBuf)>,
    /// Keep the disk in this file between runs
    #[arg(long, value_name = "FILE", help_heading = "Media")]
    disk: Option<PathBuf>,

    /// Type this the next time the system is idle or halted; repeatable
    #[arg(long, value_name = "TEXT", help_heading = "Operator")]
    r#type: Vec<String>,
    /// Let a telnet client drive a remote station, on loopback unless PORT is ADDRESS:PORT
    #[arg(long, value_name = "STATION=PORT", help_heading = "Operator")]
    telnet: Vec<Port>,
    /// No supervisor: press Load; `--type start` presses Start
    #[arg(long, help_heading = "Operator")]
    bare: bool,
    /// As --bare, loading from this unit and not the card reader
    #[arg(long, value_name = "UNIT", help_heading = "Operator")]
    boot: Option<String>,
    /// Put this sense switch down; repeatable
    #[arg(long, value_name = "N", help_heading = "Operator")]
    switch: Vec<u8>,
    /// The date [default: a fixed day of the machine's period]
    #[arg(long, value_name = "YYYY-MM-DD", help_heading = "Operator")]
    date: Option<Date>,

    /// End the run after this many instructions [default: 1000000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_instructions: Option<u64>,
    /// End the run after this many pages [default: 5000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_pages: Option<usize>,

    #[command(flatten)]
    punching: Punching,
}

pub fn named_file(text: &str) -> Result<(String, PathBuf), &'static str> {
    text.split_once('=')
        .filter(|(name, file)| !name.is_empty() && !file.is_empty())
        .map(|(name, file)| (name.to_owned(), file.into()))
        .ok_or("write it as NAME=FILE")
}

impl RunFlags {
    /// The flags laid over the job file or example, if there is one.
    pub fn options(self) -> Result<Options, Error> {
        let is_job_file = |path: &PathBuf| has_extension(path, &["toml"]);
        let (job_files, decks): (Vec<_>, Vec<_>) = self.files.into_iter().partition(is_job_file);
        let base = match (&job_files[..], &self.example) {
            ([], None) => Options::default(),
            ([], Some(name)) => examples::find(name)?.options()?,
            ([path], _) => job_file::parse(path, &read_text_file(path)?)?,
            ([_, second, ..], _) => return Err(Error::in_file(second, "a run has one job file")),
        };

        let tape = |ring| move |(name, path)| TapeFile { name, path, ring };
        let read_only = self.tape.into_iter().map(tape(false));
        let writable = self.write_tape.into_iter().map(tape(true));
        let flags = Options {
            machine: self.machine,
            decks: decks.into_iter().map(Deck::named).collect(),
            punching: self.punching,
            tapes: read_only.chain(writable).collect(),
            disk: self.disk,
            out: self.out,
            typed: self.r#type,
            telnet: self.telnet,
            bare: self.bare,
            boot: self.boot,
            switches: self.switch,
            date: self.date,
            json: self.json,
            ascii: self.ascii,
            trace: self.trace,
            max_instructions: self.max_instructions,
            max_pages: self.max_pages,
            ..Options::default()
        };
        Ok(flags.over(base))
    }
}
