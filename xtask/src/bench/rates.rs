//! Instructions a second under each supervisor, and beside the bare machine's.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use anyhow::Result;

use super::kernels::Program;
use super::measure::{alone, interleaved};
use super::{b5500, verdict};
use crate::simrun::Simrun;

const MATRIX_PRODUCT: &str = include_str!("../../kernels/product.f");
/// Each run is cut off here, in million instructions.
const LENGTH: u32 = 60;
const LEAST_SHARE_OF_BARE: f64 = 0.9;

/// One loop that never ends, in a job and by itself.
struct Loop {
    machine: &'static str,
    job: String,
    bare: Bare,
}

enum Bare {
    Cards(&'static str),
    /// The cards that this job punches, less those that `is_control` picks, behind a loader.
    Punched {
        job: String,
        loader: &'static str,
        is_control: fn(&str) -> bool,
    },
    Kernel(Program),
}

fn loops() -> Result<[Loop; 5]> {
    let card = include_str!("../../kernels/loop-7090.cards");
    let strap = include_str!("../../kernels/loop.strap");
    let asop = include_str!("../../kernels/loop.asop");
    let gmap = include_str!("../../kernels/loop.gmap");
    let stretch = |kind: &str, head: &str, tail: &str| {
        format!("B        JOB,LOOP\nB        TYPE,{kind}\n{head}\n{strap}{tail}\n")
    };
    let gecos = |options: &str, head: &str, tail: &str| {
        format!(
            "$      SNUMB   1\n$      IDENT   1,LOOP\n$      GMAP    {options}\n{head}\n{gmap}       END\n{tail}$      ENDJOB\n"
        )
    };
    Ok([
        Loop {
            machine: "b5500",
            job: include_str!("../../kernels/loop-b5500.cards").to_owned(),
            bare: Bare::Kernel(b5500::endless()?),
        },
        Loop {
            machine: "ibm7090",
            job: format!("$JOB           0,99\n$EXECUTE       CARDS\n$ROW\n{card}$ENDROW\n"),
            bare: Bare::Cards(card),
        },
        Loop {
            machine: "ibm7030",
            job: stretch(
                "COMPILGO,STRAP,NOPUNCH",
                "         SLC,64.",
                "         END,START",
            ),
            bare: Bare::Punched {
                job: stretch(
                    "COMPILE,STRAP",
                    "         PUNFUL\n         SLC,63.\n         CW(CD),START,LAST-START",
                    " LAST    DR(N),0\n         NOPUN\n         END",
                ),
                loader: "",
                is_control: |card| card.starts_with('B'),
            },
        },
        Loop {
            machine: "b500",
            job: format!("≥≥≥ASOPC1\n{asop}≥≥≥LALG800C\n"),
            bare: Bare::Punched {
                job: format!("≥≥≥ASOPC1\n{asop}"),
                loader: "#01000000100501150040800703150   0397N0100000000*\n",
                is_control: |_| false,
            },
        },
        Loop {
            machine: "ge635",
            job: gecos(
                "NDECK",
                "       SYMDEF  START",
                "$      EXECUTE\n$      LIMITS  999\n",
            ),
            bare: Bare::Punched {
                job: gecos("DECK", "       ABS\n       FUL\n       ORG     128", ""),
                loader: "",
                is_control: |card| card.starts_with('$'),
            },
        },
    ])
}

pub fn run(simrun: &Simrun, folder: &Path, rounds: usize) -> Result<()> {
    println!(
        "One loop, in million instructions a second (target: {LEAST_SHARE_OF_BARE} of the bare rate)"
    );
    for Loop { machine, job, bare } in loops()? {
        let deck = |name: &str, cards: &str| {
            deck_arguments(machine, &folder.join(format!("{machine}-{name}")), cards)
        };
        let bare = match bare {
            Bare::Kernel(program) => program.arguments(folder, "b5500-bare")?,
            Bare::Cards(cards) => [deck("bare", cards)?, vec!["--bare".into()]].concat(),
            Bare::Punched {
                job,
                loader,
                is_control,
            } => {
                let punched = simrun.run_with(&deck("punching", &job)?)?.punch;
                let cards = punched
                    .split_inclusive('\n')
                    .filter(|card| !is_control(card));
                let cards: String = [loader].into_iter().chain(cards).collect();
                [deck("bare", &cards)?, vec!["--bare".into()]].concat()
            }
        };
        let runs = [bare, deck("job", &job)?].map(|run| simrun.cut_off(run, LENGTH));
        let mut commands = runs.into_iter().collect::<Result<Vec<_>>>()?;
        let timings = interleaved(&mut commands, rounds)?;
        let [bare, job] = [0, 1].map(|index| f64::from(LENGTH) / timings[index].median());
        let share = timings[0].over(&timings[1]);
        let verdict = verdict(share >= LEAST_SHARE_OF_BARE);
        println!("  {machine:8} bare {bare:4.0}   in a job {job:4.0}: {share:.2}, {verdict}");
    }

    println!("A matrix product in FORTRAN, in million instructions a second");
    let source = folder.join("product.f");
    fs::write(&source, MATRIX_PRODUCT)?;
    for machine in ["b5500", "ibm7090", "ibm7030", "ge635"] {
        let cards = simrun.wrapped(machine, &source, None)?;
        let arguments =
            deck_arguments(machine, &folder.join(format!("{machine}-product")), &cards)?;
        let seconds = alone(simrun.cut_off(arguments, LENGTH)?, rounds)?.median();
        println!("  {machine:8} {:4.0}", f64::from(LENGTH) / seconds);
    }
    Ok(())
}

/// Writes the deck, and gives the arguments that run it.
pub fn deck_arguments(machine: &str, file: &Path, cards: &str) -> Result<Vec<OsString>> {
    fs::write(file, cards)?;
    Ok(vec!["--machine".into(), machine.into(), file.into()])
}
