//! NIST's FORTRAN validation programs on the 7030 and the GE-635, with a scratch tape on unit 7.

use std::fs;

use anyhow::Result;

use super::ibm7090::fortran::{FCVS_PROGRAMS, fcvs_source, fcvs_verdict};
use super::{Bench, Score};

/// A machine, and the control cards that it wants before and after a program.
pub struct System {
    pub name: &'static str,
    before: &'static [&'static str],
    after: &'static [&'static str],
}

pub const SYSTEMS: [System; 2] = [
    System {
        name: "7030",
        before: &[
            "B        JOB,FCVS",
            "B        TYPE,COMPILGO,FORTRAN,NOPUNCH",
            "T        SUBTYPE,FIOD",
            "B7       IOD,TAPE",
            "         END",
            "T        SUBTYPE,FORTRAN",
        ],
        after: &[],
    },
    System {
        name: "GE-635",
        before: &[
            "$      SNUMB   FCVS",
            "$      IDENT   1,NIST",
            "$      OPTION  FORTRAN",
            "$      FORTRAN NDECK",
        ],
        after: &["$      EXECUTE", "$      TAPE    07,X1R", "$      ENDJOB"],
    },
];

impl System {
    pub fn score(&self, bench: &Bench) -> Score {
        let mut score = Score::default();
        println!("\nFORTRAN on the {}: NIST's validation programs", self.name);
        for &(number, tests) in FCVS_PROGRAMS {
            let name = format!("FM{number:03}");
            score.enter(&name, self.run(bench, &name, tests));
        }
        score
    }

    fn run(&self, bench: &Bench, name: &str, tests: usize) -> Result<String> {
        let source = fcvs_source(bench, name)?.join("\n");
        let deck = [self.before, &[&source], self.after].concat();
        let path = bench.decks.join(format!("{name}-{}.cards", self.name));
        fs::write(&path, deck.join("\n") + "\n")?;
        // The control cards say which machine it is for.
        fcvs_verdict(&bench.simrun.run_with(&[path.into()])?, tests)
    }
}
