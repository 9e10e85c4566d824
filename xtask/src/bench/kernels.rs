//! The same bare programs on simrun and on SIMH.

use std::ffi::OsString;
use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::measure::interleaved;
use super::peer::{Peer, Simulator};
use super::{b5500, ibm7094, verdict};
use crate::simrun::Simrun;

pub const TARGET_RATIO: f64 = 2.0;

pub struct Kernel {
    pub name: &'static str,
    pub peers: &'static [Simulator],
    /// Enough to run for some tenths of a second.
    pub turns: u32,
    pub build: Box<dyn Fn(u32) -> Result<Program>>,
}

/// A program that runs for some number of turns and halts.
pub struct Program {
    /// Core from address 0.
    pub words: Vec<u64>,
    /// What holds its results and, at the end, its registers.
    pub state: Range<usize>,
    /// The tape or disk that simrun loads it from, and the flags, the last of which takes the file.
    pub medium: Vec<u8>,
    pub flags: [&'static str; 3],
    /// SIMH's commands before and after the words are deposited.
    pub preparation: &'static str,
    pub start: String,
}

impl Program {
    pub fn arguments(&self, folder: &Path, label: &str) -> Result<Vec<OsString>> {
        let file = folder.join(label);
        fs::write(&file, &self.medium)?;
        let mut arguments = self.flags.map(OsString::from);
        arguments[2].push(file);
        Ok(arguments.into())
    }

    fn commands(&self) -> String {
        let words = self
            .words
            .iter()
            .enumerate()
            .filter(|(_, word)| **word != 0);
        let deposit = |(address, word)| format!("deposit {address:o} {word:o}\n");
        let deposits: String = words.map(deposit).collect();
        format!("{}{deposits}{}", self.preparation, self.start)
    }
}

pub fn compare(simrun: &Simrun, peers: &[Peer], folder: &Path, rounds: usize) -> Result<()> {
    println!(
        "Bare kernels, in million instructions a second (target: {TARGET_RATIO} times each peer)"
    );
    for kernel in ibm7094::kernels().into_iter().chain(b5500::kernels()) {
        let is_peer = |peer: &&Peer| kernel.peers.contains(&peer.simulator);
        let peers: Vec<&Peer> = peers.iter().filter(is_peer).collect();
        let (long, short) = ((kernel.build)(kernel.turns)?, (kernel.build)(1)?);
        let label = kernel.name.replace(' ', "-");
        let arguments = long.arguments(folder, &label)?;
        check_states(simrun, &arguments, &peers, &long, folder)?;
        let millions = simrun.run_with(&arguments)?.instructions as f64 / 1e6;

        let commands = |program: &Program, label: &str| -> Result<Vec<Command>> {
            let own = simrun.command_with(&program.arguments(folder, label)?);
            let others = peers
                .iter()
                .map(|peer| peer.command(folder, label, &program.commands()));
            [Ok(own)].into_iter().chain(others).collect()
        };
        let idle = interleaved(&mut commands(&short, "short")?, rounds)?;
        let busy = interleaved(&mut commands(&long, &label)?, rounds)?;
        let net: Vec<_> = busy
            .into_iter()
            .zip(&idle)
            .map(|(busy, idle)| busy.less(idle))
            .collect();
        print!(
            "  {:28} simrun {:4.0}",
            kernel.name,
            millions / net[0].median()
        );
        for (peer, timings) in peers.iter().zip(&net[1..]) {
            let (rate, ratio) = (millions / timings.median(), timings.over(&net[0]));
            print!(
                "   {} {rate:4.0}: {ratio:.2} times, {}",
                peer.name,
                verdict(ratio >= TARGET_RATIO)
            );
        }
        println!();
    }
    Ok(())
}

fn check_states(
    simrun: &Simrun,
    arguments: &[OsString],
    peers: &[&Peer],
    program: &Program,
    folder: &Path,
) -> Result<()> {
    let own = simrun.words_at_halt(arguments, &program.state)?;
    ensure!(
        own != program.words[program.state.clone()],
        "the kernel changed nothing"
    );
    for peer in peers {
        let theirs = peer.words_after(folder, &program.commands(), &program.state)?;
        for (address, (own, theirs)) in program.state.clone().zip(own.iter().zip(theirs)) {
            let name = &peer.name;
            ensure!(
                *own == theirs,
                "word {address:o} ends as {own:o}, but as {theirs:o} on {name}"
            );
        }
    }
    Ok(())
}
