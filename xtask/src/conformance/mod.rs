//! Runs public programs from the user's checkouts and prints a scoreboard.

mod arithmetic;
mod corpus;
mod cube;
mod fcvs;
mod fortran5500;
mod ibm7090;
mod recorded;
mod systems;

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use self::corpus::{Corpus, NoCheckout};
use self::ibm7090::fortran;
use crate::simrun::{Report, Simrun};

/// What a check is given.
struct Bench {
    corpus: Corpus,
    simrun: Simrun,
    decks: PathBuf,
}

impl Bench {
    fn run(&self, name: &str, cards: &[impl AsRef<str>]) -> Result<Report> {
        let path = self.decks.join(format!("{name}.cards"));
        let lines = cards.iter().flat_map(|card| [card.as_ref(), "\n"]);
        fs::write(&path, lines.collect::<String>())?;
        self.simrun.run(&path)
    }
}

/// Says what agreed, or fails with the first thing that did not.
type Check = fn(&Bench) -> Result<String>;

const CHECKS: &[(&str, Check)] = &[
    ("arithmetic tables", arithmetic::tables),
    ("B55MATH", arithmetic::program),
    ("Sudoku", recorded::sudoku),
    ("PTS051", recorded::pts051),
    ("KRUNCH", recorded::krunch),
    ("UNKRNCH", recorded::unkrnch),
    ("CUBELST, COMMON 0", |bench| {
        systems::cubelst(bench, 0, "CUBELIB.LIST.txt")
    }),
    ("CUBELST, COMMON 1", |bench| {
        systems::cubelst(bench, 1, "CUBELIB.LIST-1.txt")
    }),
];

const LANGUAGE_SYSTEMS: &[(&str, Check)] = &[
    ("EULER", systems::euler),
    ("SNOBOL compiles", systems::snobol_compiles),
    ("SNOBOL runs", systems::snobol_runs),
    ("GTL compiles", systems::gtl_compiles),
];

#[derive(Default)]
struct Score {
    passed: usize,
    failed: usize,
    skipped: usize,
}

impl Score {
    fn enter(&mut self, name: &str, result: Result<String>) {
        let (count, verdict, detail) = match result {
            Ok(detail) => (&mut self.passed, "pass", detail),
            Err(error) if error.is::<NoCheckout>() => {
                (&mut self.skipped, "skip", error.to_string())
            }
            Err(error) => (&mut self.failed, "FAIL", format!("{error:#}")),
        };
        *count += 1;
        let row = format!("{verdict}  {name:18} {}", detail.replace('\n', " "));
        println!("{}", row.trim_end());
    }

    fn summary(&self, title: &str) -> String {
        let (passed, tried) = (self.passed, self.passed + self.failed);
        match self.skipped {
            0 => format!("{title}: {passed} of {tried}"),
            skipped => format!("{title}: {passed} of {tried}, {skipped} skipped"),
        }
    }
}

fn score_fortran(bench: &Bench) -> Score {
    let mut score = Score::default();
    println!("\nFORTRAN on the 7090: NIST's validation programs");
    for &(number, tests) in fortran::FCVS_PROGRAMS {
        let name = format!("FM{number:03}");
        score.enter(&name, fortran::fcvs(bench, &name, tests));
    }
    println!("\nFORTRAN on the 7090: beside IBM's compiler");
    score.enter("primes.job", fortran::primes(bench));
    for name in fortran::COMPARED {
        score.enter(name, fortran::own_program(bench, name));
    }
    for name in fortran::KERNELS {
        score.enter(name, fortran::kernel(bench, name));
    }
    score
}

/// Only a recorded result can fail the task: the library holds programs that never compiled.
pub fn run(corpus: PathBuf, simrun: Simrun, keep: Option<PathBuf>) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let bench = Bench {
        corpus: Corpus::new(corpus),
        simrun,
        decks: keep.unwrap_or_else(|| scratch.path().to_owned()),
    };
    fs::create_dir_all(&bench.decks)?;

    println!("Recorded results");
    let mut recorded = Score::default();
    for (name, check) in CHECKS {
        recorded.enter(name, check(&bench));
    }

    println!("\nLanguage systems written in ALGOL");
    let mut languages = Score::default();
    for (name, check) in LANGUAGE_SYSTEMS {
        languages.enter(name, check(&bench));
    }

    println!("\nIBM 7090: period software");
    let mut period = Score::default();
    for diagnostic in ibm7090::DIAGNOSTICS {
        period.enter(diagnostic.name, diagnostic.check(&bench));
        if ibm7090::UNDER_DCOS.contains(&diagnostic.name) {
            let name = format!("{}, DCOS", diagnostic.name);
            period.enter(&name, diagnostic.check_under_dcos(&bench));
        }
    }
    for (name, check) in ibm7090::SYSTEMS {
        period.enter(name, check(&bench));
    }

    let fortran = score_fortran(&bench);
    let fcvs5500 = fortran5500::score_fcvs(&bench);
    let fcvs = fcvs::SYSTEMS.map(|system| (system.name, system.score(&bench)));
    let cube_fortran = fortran5500::score_cube(&bench);

    println!("\nCUBE library programs, compiled");
    let (mut compiled, mut ran) = (Score::default(), Score::default());
    let programs = cube::programs(&bench.corpus).unwrap_or_else(|error| {
        compiled.enter("CUBE library", Err(error));
        Vec::new()
    });
    for program in &programs {
        compiled.enter(&program.name, program.compile(&bench));
    }
    println!("\nCUBE library programs, run on their own data");
    for program in programs.iter().filter(|program| program.has_data()) {
        ran.enter(&program.name, program.execute(&bench));
    }

    println!("\n{}", recorded.summary("Recorded results reproduced"));
    println!("{}", languages.summary("Language system checks that pass"));
    println!("{}", period.summary("IBM 7090 programs that pass"));
    println!("{}", fortran.summary("FORTRAN checks that pass"));
    println!(
        "{}",
        fcvs5500.summary("FCVS programs that pass on the B5500")
    );
    for (name, score) in &fcvs {
        let title = format!("FCVS programs that pass on the {name}");
        println!("{}", score.summary(&title));
    }
    println!(
        "{}",
        cube_fortran.summary("Library programs in FORTRAN that compile")
    );
    println!("{}", compiled.summary("Library programs that compile"));
    println!("{}", ran.summary("Library programs that run to their end"));
    ensure!(recorded.failed == 0, "a recorded result was not reproduced");
    ensure!(languages.failed == 0, "a language system did not pass");
    ensure!(period.failed == 0, "an IBM 7090 program did not pass");
    ensure!(
        fcvs5500.failed == 0,
        "an FCVS program did not pass on the B5500"
    );
    for (name, score) in &fcvs {
        ensure!(
            score.failed == 0,
            "an FCVS program did not pass on the {name}"
        );
    }
    ensure!(fortran.failed == 0, "a FORTRAN check did not pass");
    Ok(())
}
