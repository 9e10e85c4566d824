//! Holds the tables against all that the snapshot decks and the examples make the systems say.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use simrun_supervisor::Kind;

use super::{entries, look_up};
use crate::load::load;
use crate::machines::{self, SYSTEMS};
use crate::options::{Deck, Options};
use crate::session::{Session, Silent};
use crate::{Report, examples, job_file};

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
}

fn snapshot_run(path: PathBuf) -> Option<Options> {
    let machine = path.parent()?.file_name()?.to_str()?.to_owned();
    let options = match path.extension()?.to_str()? {
        "toml" => job_file::parse(&path, &fs::read(&path).unwrap()).unwrap(),
        "cards" if !path.with_extension("toml").exists() => Options {
            decks: vec![Deck::File(path)],
            ..Options::default()
        },
        _ => return None,
    };
    machines::find(&machine).is_ok().then_some(Options {
        machine: Some(machine),
        ..options
    })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
}

/// What a run's system said that no row explains.
fn unexplained(options: &Options) -> Vec<String> {
    let loaded = load(options).unwrap();
    let machine = loaded.machine;
    let cards = loaded.setup.cards.iter().filter_map(|feed| feed.card());
    let mut deck = String::from_iter(cards.map(|card| machine.card_code.text(card)));
    let mut session = Session::start(machine, loaded.setup, options).unwrap();
    let ending = session.run(&mut Silent);
    let report = Report::new(machine, session.system(), ending, false);

    // A program's own lines, its echo of a reply, and remark cards are typed as the system's too.
    let replies = report.console.iter().filter(|line| line.from == "operator");
    deck.extend(replies.map(|line| &*line.text));
    let is_the_decks = |line: &&String| words(line).all(|word| deck.contains(word));
    let typed = report
        .console
        .iter()
        .filter(|line| line.from == "system" && !options.is_bare());
    let failed = || report.jobs.iter().filter(|job| job.status != "ok");
    let reasons = failed().map(|job| job.reason.as_ref().expect("a failed job has a reason"));
    let translations = failed().filter(|job| job.status == "syntax-error");
    let remarks = translations
        .flat_map(|job| &job.diagnostics)
        .map(|remark| &remark.message);
    let is_unexplained = |line: &&String| {
        let found = look_up(line, Some(machine)).found;
        !found
            .iter()
            .any(|row| matches!(row.kind, Kind::Message | Kind::Abort | Kind::SourceError))
    };
    let typed = BTreeSet::from_iter(typed.map(|line| &line.text));
    let lines = typed.into_iter().filter(|line| !is_the_decks(line));
    let lines = lines.chain(reasons).chain(remarks).filter(is_unexplained);
    lines
        .map(|line| format!("{}: {line}", machine.name))
        .collect()
}

#[test]
fn every_console_line_reason_and_source_error_is_explained() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let files = files_in(&tests).flat_map(|folder| files_in(&folder));
    let mut runs = Vec::from_iter(files.filter_map(snapshot_run));
    runs.extend(
        examples::all()
            .iter()
            .map(|example| example.options().unwrap()),
    );
    assert!(runs.len() > 100);
    let missing: BTreeSet<_> = runs.par_iter().flat_map(unexplained).collect();
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn every_row_has_a_meaning() {
    for row in SYSTEMS.iter().flat_map(entries) {
        let is_a_sentence =
            row.meaning.starts_with(|c: char| !" .,".contains(c)) && row.meaning.ends_with('.');
        assert!(is_a_sentence && row.meaning.len() > 3, "{row:?}");
    }
}

/// A failed run quotes a row's wording in its note.
#[test]
fn every_failure_is_found_by_its_own_wording() {
    SYSTEMS.par_iter().for_each(|system| {
        for row in entries(system)
            .iter()
            .filter(|row| matches!(row.kind, Kind::Abort | Kind::SourceError))
        {
            let found = look_up(&row.term.replace('…', "..."), Some(system)).found;
            assert!(found.iter().any(|other| other.term == row.term), "{row:?}");
        }
    });
}

#[test]
fn a_pasted_line_finds_its_row_on_its_machine() {
    let lines = [
        (
            "-DIV BY ZERO DATA/ALGOL= 1, S = 2, A = 14",
            "b5500",
            "DIV BY ZERO",
        ),
        ("FORTRAN/DUMP= 1 EOJ 0900", "b5500", "EOJ"),
        ("?FILE IN = A/B TAPE", "b5500", "FILE"),
        ("> 1 ax 42", "b5500", "AX"),
        (
            "        ERROR NUMBER 100 -- SUMM.        <<<<<<<<",
            "b5500",
            "ERROR NUMBER 100",
        ),
        (
            "4 080012   JOB 001 TIME ESTIMATE EXCEEDED",
            "ibm7090",
            "TIME ESTIMATE EXCEEDED",
        ),
        (
            "4 080003   JOB 002 ILLEGAL OP CODE 03",
            "ibm7090",
            "ILLEGAL OP CODE 03",
        ),
        ("$SETUP A(1)    NAMES,NORING", "ibm7090", "$SETUP"),
        (
            "$JOB ENDED, - ERROR TYPE 12",
            "ibm7030",
            "JOB ENDED, - ERROR TYPE 12",
        ),
        ("         MSPR,LINE,1.", "ibm7030", "MSPR"),
        (">>>LPAT001000U", "b500", "≥≥≥LPAT…"),
        ("O #01 CARDS", "b500", "O … …"),
        (
            "*ABT CRASH-02 F0 MEMORY ADDRESS FAULT AT 036001",
            "ge635",
            "F0 MEMORY ADDRESS FAULT",
        ),
        ("f7", "ge635", "F7 ZERO OPERATION CODE"),
        ("$      LIMITS  10,32K", "ge635", "LIMITS"),
        (
            "*DLT OPTN INVALID OPTION $ CARD #03",
            "ge635",
            "INVALID OPTION",
        ),
        ("G1", "ge635", "G1 RECORD LIBRARY ERROR"),
        ("error type 7", "ibm7030", "JOB ENDED, - ERROR TYPE 07"),
        ("LDX3", "ge635", "LDX3"),
    ];
    for (line, machine, term) in lines {
        let found = look_up(line, None).found;
        assert_eq!(
            found.first().map(|row| (row.machine, &*row.term)),
            Some((machine, term)),
            "{line}"
        );
    }
}

#[test]
fn a_slip_gives_near_matches_and_prose_gives_nothing() {
    assert_eq!(look_up("GEFNII", None).near[0].term, "GEFINI");
    assert_eq!(look_up("STAK OVERFLW", None).near[0].term, "STACK OVRFLW");
    assert!(
        look_up("what is in this, or out of it", None)
            .found
            .is_empty()
    );
}
