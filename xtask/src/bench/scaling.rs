//! What ten times the cards, jobs, tape records or printed lines costs, on each system.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::measure::{interleaved, peak_megabytes};
use super::rates::deck_arguments;
use super::verdict;
use crate::simrun::Simrun;

const GROWTH: usize = 10;
const MOST_COST: f64 = 12.0;
const BASE_JOBS: usize = 100;
const BASE_ITEMS: usize = 10_000;
const MACHINES: [&str; 5] = ["b5500", "ibm7090", "ibm7030", "b500", "ge635"];

#[derive(Clone, Copy, Debug)]
enum Load {
    Cards,
    Jobs,
    Records,
    Lines,
}

pub fn run(simrun: &Simrun, folder: &Path, rounds: usize) -> Result<()> {
    println!(
        "{GROWTH} times the work, from {BASE_JOBS} jobs or {BASE_ITEMS} of the rest (target: {MOST_COST} times the cost)"
    );
    for machine in MACHINES {
        for load in [Load::Cards, Load::Jobs, Load::Records, Load::Lines] {
            let base = if matches!(load, Load::Jobs) {
                BASE_JOBS
            } else {
                BASE_ITEMS
            };
            let mut commands = Vec::new();
            for count in [base, GROWTH * base] {
                let cards = deck(simrun, folder, machine, load, count)?;
                let file = folder.join(format!("{machine}-{load:?}-{count}"));
                let mut arguments = deck_arguments(machine, &file, &cards)?;
                arguments.push("--max-pages=100000".into());
                let report = simrun.run_with(&arguments);
                report.with_context(|| format!("{machine} with {count} {load:?}"))?;
                commands.push(simrun.command_with(&arguments));
            }
            let timings = interleaved(&mut commands, rounds)?;
            let (small, large) = (&timings[0], &timings[1]);
            let megabytes = peak_megabytes(&commands[1])?;
            let (time, memory) = (large.over(small), megabytes / peak_megabytes(&commands[0])?);
            println!(
                "  {machine:8} {:8} {:6.0} ms, {time:4.1} times {:6.0} MB, {memory:4.1} times  {}",
                format!("{load:?}").to_lowercase(),
                large.median() * 1e3,
                megabytes,
                verdict(time.max(memory) <= MOST_COST),
            );
        }
    }
    Ok(())
}

fn deck(simrun: &Simrun, folder: &Path, machine: &str, load: Load, count: usize) -> Result<String> {
    if machine == "b500" {
        return Ok(b500_deck(load, count));
    }
    let (source, data) = (folder.join("work.f"), folder.join("work.data"));
    let cards = if matches!(load, Load::Cards) {
        count
    } else {
        1
    };
    fs::write(&source, fortran(load, count))?;
    fs::write(&data, "    1\n".repeat(cards))?;
    let job = simrun.wrapped(machine, &source, Some(&data))?;
    // Room for the work, and a tape where FORTRAN's unit 3 is not one already.
    let job = job
        .replace(
            "$JOB                          ",
            "$JOB           0,999,200000   ",
        )
        .replace(",,50000\n", ",,200000\n");
    Ok(match load {
        Load::Jobs => {
            let numbered = |number| job.replace("SNUMB   1", &format!("SNUMB   {number}"));
            (1..=count).map(numbered).collect()
        }
        Load::Records => job
            .replace("$      ENDJOB", "$      TAPE    03,X1R\n$      ENDJOB")
            .replace(
                "T        SUBTYPE,FORTRAN",
                "T        SUBTYPE,FIOD\nB3       IOD,TAPE\nT        SUBTYPE,FORTRAN",
            )
            .replace(
                "$EXECUTE       IBJOB",
                "$SETUP 3       TAPE\n$EXECUTE       IBJOB",
            ),
        Load::Cards | Load::Lines => job,
    })
}

/// A reel holds only so many records, so the tape is written again and again.
fn fortran(load: Load, count: usize) -> String {
    let (statement, per_pass, between) = match load {
        Load::Jobs => ("WRITE (6,30) I", 1, "CONTINUE"),
        Load::Cards => ("READ (5,30) K", BASE_ITEMS, "CONTINUE"),
        Load::Records => ("WRITE (3) I", BASE_ITEMS, "REWIND 3"),
        Load::Lines => ("WRITE (6,30) I", BASE_ITEMS, "CONTINUE"),
    };
    let passes = (count / BASE_ITEMS).max(1);
    format!(
        "      DO 20 J = 1,{passes}
      DO 10 I = 1,{per_pass}
   10 {statement}
      {between}
   20 CONTINUE
   30 FORMAT (1X,I5)
      STOP
      END
"
    )
}

/// MCP II's own utility copies cards to tape or the printer.
fn b500_deck(load: Load, count: usize) -> String {
    let copy =
        |to: char, cards: usize| format!("≥≥≥CARD{to}\n{}≥≥≥ EOF\n", "A CARD\n".repeat(cards));
    match load {
        Load::Jobs => copy('P', 1).repeat(count),
        Load::Cards => copy('C', count),
        Load::Records => copy('T', BASE_ITEMS).repeat(count / BASE_ITEMS),
        Load::Lines => copy('P', count),
    }
}
