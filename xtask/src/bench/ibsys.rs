//! IBM's own IBSYS compiling, loading and running a FORTRAN program, from the same tapes on each.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use simrun_ibm7090::character::CARD_CODE;
use simrun_ibm7090::record;
use simrun_peripherals::formats::tape::{self, TapeFormat};
use simrun_peripherals::{Block, Parity, Record, Tape};

use super::kernels::TARGET_RATIO;
use super::measure::interleaved;
use super::peer::{Peer, Simulator};
use super::verdict;
use crate::simrun::Simrun;

const JOB: &str = include_str!("../../decks/fortran-hundred.cards");
const SYSTEM_TAPES: [&str; 2] = ["ASYS1.BIN", "ASYS8.BIN"];
const INPUT: &str = "input.bcd";
/// SYSUT1 to SYSUT4, SYSPP1 and SYSCK2.
const WORK_UNITS: [u8; 6] = [5, 6, 7, 8, 9, 10];

pub fn compare(
    simrun: &Simrun,
    peers: &[Peer],
    tapes: &Path,
    folder: &Path,
    rounds: usize,
) -> Result<()> {
    for name in SYSTEM_TAPES {
        let tape = tapes.join(name);
        let bytes = fs::read(&tape).with_context(|| format!("cannot read {}", tape.display()))?;
        fs::write(folder.join(name), bytes)?;
    }
    fs::write(folder.join(INPUT), input_tape()?)?;
    let peers: Vec<_> = peers
        .iter()
        .filter(|peer| peer.simulator != Simulator::B5500)
        .collect();
    let mut commands = vec![simrun.command_with(&arguments(folder)?)];
    for peer in &peers {
        commands.push(peer.command(folder, "ibsys", &peer_commands(peer))?);
    }
    let timings = interleaved(&mut commands, rounds)?;

    let listing = records_of(&folder.join("simrun.bcd"))?;
    ensure!(listing.len() > 1, "IBSYS wrote no listing");
    print!(
        "  {:28} simrun {:.3} s",
        "7094 IBSYS, FORTRAN job",
        timings[0].median()
    );
    for (peer, theirs) in peers.iter().zip(&timings[1..]) {
        let name = &peer.name;
        if records_of(&folder.join(format!("{name}.bcd")))? != listing {
            print!("   {name} wrote another listing, and is not compared");
            continue;
        }
        let ratio = theirs.over(&timings[0]);
        print!(
            "   {name} {:.3} s: {ratio:.2} times, {}",
            theirs.median(),
            verdict(ratio >= TARGET_RATIO)
        );
    }
    println!();
    Ok(())
}

fn input_tape() -> Result<Vec<u8>> {
    let block = |text: &str| {
        let card = CARD_CODE
            .card(text)
            .with_context(|| format!("cannot punch {text}"))?;
        Ok(Block::Record(record::to_tape(
            &record::bcd_image(&card),
            Parity::Even,
        )))
    };
    let job = ["$DATE          061465"]
        .into_iter()
        .chain(JOB.lines())
        .map(block);
    let ending = [
        Ok(Block::Mark),
        block("$IBSYS"),
        block("$STOP"),
        Ok(Block::Mark),
    ];
    let blocks = job.chain(ending).collect::<Result<_>>()?;
    Ok(tape::write(&Tape::new(blocks), TapeFormat::P7b))
}

fn arguments(folder: &Path) -> Result<Vec<OsString>> {
    let [first, second] = SYSTEM_TAPES;
    let work = WORK_UNITS.map(|unit| format!("A{}", unit % 10));
    let job_file = folder.join("ibsys.toml");
    let settings = format!(
        "machine = 'ibm7094'\nboot = 'A1'\ntapes = {{ A1 = '{first}', A2 = '{second}', A3 = '{INPUT}' }}\n\
         write-tapes = {{ A4 = 'simrun.bcd' }}\nscratch-tapes = {work:?}\n"
    );
    fs::write(&job_file, settings)?;
    Ok(vec![job_file.into()])
}

fn peer_commands(peer: &Peer) -> String {
    let [first, second] = SYSTEM_TAPES;
    let name = &peer.name;
    // One numbers its tenth drive 10, and the other 0.
    let units = if peer.simulator == Simulator::I7094 {
        11
    } else {
        10
    };
    let work = WORK_UNITS.map(|unit| format!("attach mta{} {name}-{unit}.tap\n", unit % units));
    format!(
        "set cpu 7094\nattach lpt {name}.txt\n\
         attach -ef mta1 p7b {first}\nattach -ef mta2 p7b {second}\nattach -ef mta3 p7b {INPUT}\n\
         attach -f mta4 p7b {name}.bcd\n{}boot mta1\n",
        work.concat()
    )
}

/// The characters of each record.
fn records_of(file: &Path) -> Result<Vec<Vec<u8>>> {
    let image = tape::read(&fs::read(file)?)?;
    let records = image.tape.blocks().iter().filter_map(Block::record);
    Ok(records.map(Record::characters).collect())
}
