//! The 7094's kernels, which are in `xtask/kernels`.

use anyhow::{Context, Result};
use simrun_ibm7090::{Word, record};
use simrun_language::pages::Pages;
use simrun_peripherals::formats::tape::{self, TapeFormat};
use simrun_peripherals::{Block, Parity, Tape};

use super::kernels::{Kernel, Program};
use super::peer::Simulator;

const START: usize = 0o100;
const CORE_USED: usize = 0o1000;

pub fn kernels() -> Vec<Kernel> {
    let kernel = |name, turns, source: &'static str| Kernel {
        name,
        peers: &[Simulator::I7094, Simulator::I7090],
        turns,
        build: Box::new(move |turns| program(source, turns)),
    };
    vec![
        kernel(
            "7094 fixed point",
            50_000,
            include_str!("../../kernels/fixed.map"),
        ),
        kernel(
            "7094 floating point",
            50_000,
            include_str!("../../kernels/floating.map"),
        ),
        kernel(
            "7094 subroutine calls",
            50_000,
            include_str!("../../kernels/calls.map"),
        ),
    ]
}

/// The kernel begins at TURN, and goes to AGAIN after each turn.
fn program(kernel: &str, turns: u32) -> Result<Program> {
    let rest = CORE_USED - 3;
    let source = format!(
        "       ORG     0
       IOCD    3,,{rest}
       TCOA    1
       TRA     TURN
       ORG     {START}
{kernel}AGAIN  STO     LASTAC
       STQ     LASTMQ
       CLA     TURNS
       SUB     UNIT
       STO     TURNS
       TNZ     TURN
       SXA     LASTXR,1
       SXD     LASTXR,4
       HTR     *
TURNS  DEC     {turns}
UNIT   DEC     1
LASTAC PZE
LASTMQ PZE
LASTXR PZE
       END"
    );
    let words = assemble(&source)?;
    let tape = Tape::new(vec![Block::Record(record::to_tape(&words, Parity::Odd))]);
    Ok(Program {
        words: words.iter().map(|word| word.bits()).collect(),
        state: START..CORE_USED,
        medium: tape::write(&tape, TapeFormat::Tap),
        flags: ["--machine=ibm7094", "--boot=A1", "--tape=A1="],
        preparation: "set cpu 7094\n",
        start: format!("go {START:o}\n"),
    })
}

fn assemble(source: &str) -> Result<Vec<Word>> {
    let cards: Vec<String> = source.lines().map(str::to_owned).collect();
    let options = simrun_map::Options {
        absolute: true,
        for_7094: true,
        ..simrun_map::Options::default()
    };
    let assembly = simrun_map::assemble(&cards, &options, &mut Pages::default());
    let deck = assembly
        .deck
        .with_context(|| format!("{:?}", assembly.messages))?;
    let mut words = vec![Word::ZERO; CORE_USED];
    for text in deck.text {
        words[usize::from(text.location.address)] = text.word;
    }
    Ok(words)
}
