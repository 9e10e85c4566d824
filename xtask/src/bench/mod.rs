//! Time and memory, of whole processes. docs/performance.md gives the method.

mod b5500;
mod ibm7094;
mod ibsys;
mod jobs;
mod kernels;
mod measure;
mod peer;
mod rates;
mod scaling;
mod teaching;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};

pub use self::measure::print_peak;
use self::peer::Peer;
use crate::simrun::Simrun;

#[derive(Args)]
pub struct Bench {
    /// What to measure [default: all]
    #[arg(value_name = "PART")]
    parts: Vec<Part>,
    /// A SIMH binary to compare with, besides any i7094, i7090 or b5500 on PATH; repeatable
    #[arg(long, value_name = "FILE")]
    peer: Vec<PathBuf>,
    /// A folder with IBSYS's tapes ASYS1.BIN and ASYS8.BIN
    #[arg(long, value_name = "DIR")]
    ibsys: Option<PathBuf>,
    /// Leave the decks, tapes and disks in this folder, for a profiler
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// How often each long run is timed
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Bare programs, beside SIMH
    Kernels,
    /// Instructions a second under each supervisor
    Rates,
    /// The examples and other whole jobs
    Jobs,
    /// The cost of ten times the work
    Scaling,
    /// Marking a class
    Teaching,
}

impl Bench {
    pub fn run(&self, simrun: &Simrun) -> Result<()> {
        let parts = match &self.parts[..] {
            [] => Part::value_variants(),
            parts => parts,
        };
        let rounds = self.rounds.into();
        let scratch = tempfile::tempdir()?;
        let folder = self.keep.as_deref().unwrap_or(scratch.path());
        std::fs::create_dir_all(folder)?;
        for part in parts {
            match part {
                Part::Kernels => {
                    let peers = Peer::find(&self.peer, folder)?;
                    kernels::compare(simrun, &peers, folder, rounds)?;
                    if let Some(tapes) = &self.ibsys {
                        ibsys::compare(simrun, &peers, tapes, folder, rounds)?;
                    }
                }
                Part::Rates => rates::run(simrun, folder, rounds)?,
                Part::Jobs => jobs::run(simrun, folder, rounds)?,
                Part::Scaling => scaling::run(simrun, folder, rounds)?,
                Part::Teaching => teaching::run(simrun, folder, rounds)?,
            }
            println!();
        }
        Ok(())
    }
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}
