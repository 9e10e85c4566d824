//! IBM's card diagnostics. One passes if it prints just what it should and stops just where it
//! should; the last stop, at 00001, is its attempt to load the next program.

use std::fs;

use anyhow::{Result, ensure};
use simrun_peripherals::formats::tape::{self, TapeFormat};
use simrun_peripherals::{Block, Parity, Record, Tape};

use super::{expect_halts, printed_lines};
use crate::conformance::Bench;
use crate::conformance::corpus::SIMS;
use crate::simrun::Report;

const CARD_BYTES: usize = 160;
/// For the keys: the next program is on cards; tapes 1 to 4 on channel A and 1 and 2 on B; and the
/// card machines on A.
const ALL_UNITS: &[&str] = &["keys 411111105117", "start"];
const CARD_MACHINES: &[&str] = &["keys 100017", "start"];
const KEYS_STOP: &[&str] = &["05517", "00001"];

pub struct Diagnostic {
    pub name: &'static str,
    /// What the operator does at the stops on the way.
    typed: &'static [&'static str],
    halts: &'static [&'static str],
    /// The lines that must be printed, in order, among which there may be no report of an error.
    printed: &'static [&'static str],
    /// Cards that do not belong in the deck, counted from 0.
    strays: &'static [usize],
}

const fn plain(name: &'static str, printed: &'static [&'static str]) -> Diagnostic {
    Diagnostic {
        name,
        typed: &[],
        halts: &["00001"],
        printed,
        strays: &[],
    }
}

const fn keyed(
    name: &'static str,
    typed: &'static [&'static str],
    printed: &'static [&'static str],
) -> Diagnostic {
    Diagnostic {
        typed,
        halts: KEYS_STOP,
        ..plain(name, printed)
    }
}

pub const DIAGNOSTICS: &[Diagnostic] = &[
    plain("9m01b", &["NOW PERFORMING DIAGNOSTIC 9M01"]),
    plain("9m02a", &["NOW PERFORMING DIAGNOSTIC 9M02"]),
    Diagnostic {
        typed: &["start"],
        halts: &["00000", "00001"],
        ..plain(
            "9m03a",
            &[
                "NOW RUNNING 9M03A -INDEXING TEST",
                "SETTING CONSTANTS FOR 32K CAPACITY STORAGE",
            ],
        )
    },
    plain("9m04a", &[]),
    Diagnostic {
        strays: &[188, 190, 191, 192, 193],
        ..plain("9m05b", &["NOW PERFORMING DIAGNOSTIC 9M05"])
    },
    plain("9m21a", &["NOW PERFORMING DIAGNOSTIC 9M21"]),
    Diagnostic {
        // Key 1 says that there is no drum.
        typed: &["keys 200000000000", "start"],
        halts: &["00017", "00001"],
        ..plain("9comb", &["NOW PERFORMING DIAGNOSTIC 9COM"])
    },
    plain("9s03la", &["NOW PERFORMING-9S03L-STORAGE TEST"]),
    plain(
        "9s04la",
        &[
            "NOW PERFORMING-9S04L-STORAGE TEST",
            "PASS COMPLETE-9S04L-STORAGE TEST",
        ],
    ),
    keyed(
        "9c01a",
        CARD_MACHINES,
        &["PASS COMPLETE FOR CARD READER ON CHANNEL A 9C01"],
    ),
    keyed(
        "9c02a",
        CARD_MACHINES,
        &["PASS COMPLETE FOR CARD READER ON CHANNEL A 9C02"],
    ),
    keyed(
        "9t01a",
        ALL_UNITS,
        &[
            "9T01 PASS COMPLETE CHN A TF 02",
            "9T01 PASS COMPLETE CHN B TF 02",
        ],
    ),
    keyed(
        "9t02b",
        ALL_UNITS,
        &["9T02 PASS COMPLETE - ALL UNITS CALLED"],
    ),
    keyed("9t03a", ALL_UNITS, &["9T03 PASS COMPLETE ALL UNITS"]),
];

/// Those whose last stop is one that ends a DCOS job.
pub const UNDER_DCOS: [&str; 4] = ["9m01b", "9m03a", "9m04a", "9m05b"];

impl Diagnostic {
    pub fn check(&self, bench: &Bench) -> Result<String> {
        let job = bench.decks.join(format!("{}.toml", self.name));
        fs::write(job.with_extension("dck"), self.deck(bench)?)?;
        fs::write(job.with_extension("tap"), used_tape())?;
        fs::write(&job, self.job_file())?;
        self.judge(&bench.simrun.run_with(&[job.into()])?)
    }

    /// As a DCOS job, between `$ROW` and `$ENDROW`. DCMUP restarts the 7090 at a stop on the way.
    pub fn check_under_dcos(&self, bench: &Bench) -> Result<String> {
        let decks = [
            (
                "before.cards",
                b"$JOB\n$EXECUTE       CARDS\n$ROW\n".to_vec(),
            ),
            ("dck", self.deck(bench)?),
            ("after.cards", b"$ENDROW\n".to_vec()),
        ];
        let mut arguments = Vec::new();
        for (extension, bytes) in decks {
            let path = bench.decks.join(format!("{}.{extension}", self.name));
            fs::write(&path, bytes)?;
            arguments.push(path.into());
        }
        self.judge(&bench.simrun.run_with(&arguments)?)
    }

    fn judge(&self, report: &Report) -> Result<String> {
        let lines = printed_lines(report);
        let error = lines.iter().find(|line| line.contains("ERROR"));
        ensure!(error.is_none(), "{}", error.map_or("", String::as_str));
        let mut rest = lines.iter();
        for expected in self.printed {
            ensure!(
                rest.any(|line| line == expected),
                "did not print {expected:?}"
            );
        }
        expect_halts(report, self.halts)?;
        Ok(format!("{} instructions", report.instructions))
    }

    fn deck(&self, bench: &Bench) -> Result<Vec<u8>> {
        let file = format!("I7000/tests/i7090/{}.dck", self.name);
        let bytes = fs::read(bench.corpus.path(SIMS, &file)?)?;
        let cards = bytes.chunks(CARD_BYTES).enumerate();
        let kept = cards.filter(|(number, _)| !self.strays.contains(number));
        Ok(kept.flat_map(|(_, card)| card).copied().collect())
    }

    fn job_file(&self) -> String {
        let Self { name, typed, .. } = self;
        format!(
            r#"machine = "ibm7090"
bare = true
decks = "{name}.dck"
type = {typed:?}
write-tapes = {{ A1 = "{name}.tap" }}
scratch-tapes = ["A2", "A3", "A4", "B1", "B2"]
"#
        )
    }
}

/// 9COMB reads tape A1 without having written it, and does not mind what it finds.
fn used_tape() -> Vec<u8> {
    let record = Block::Record(Record::new(&[1; 6], Parity::Even));
    tape::write(&Tape::new(vec![record; 100]), TapeFormat::Tap)
}
