//! `simrun grade`, `simrun explain` and the lab exercises, through the binary.

mod assignments;
mod classes;
mod marking;
#[path = "../support/mod.rs"]
mod support;

use std::process::Command;

use serde_json::Value;
use support::{Folder, finish};

impl Folder {
    /// Each submission's results, for the assignment `a.toml`.
    fn mark(&self, assignment: &str, submissions: &str) -> Vec<Value> {
        self.write("a.toml", assignment);
        let run = self
            .run(&format!("grade a.toml {submissions} --json"))
            .ends(0, "");
        let results: Value = serde_json::from_str(&run.stdout).unwrap();
        results["submissions"].as_array().unwrap().clone()
    }
}

/// Those of each case, joined.
fn reasons(marks: &Value) -> Vec<String> {
    let join = |case: &Value| {
        let reasons = case["reasons"].as_array().unwrap().iter();
        Vec::from_iter(reasons.map(|reason| reason.as_str().unwrap())).join("; ")
    };
    marks["cases"]
        .as_array()
        .unwrap()
        .iter()
        .map(join)
        .collect()
}

#[test]
fn each_solution_has_full_marks_and_no_starter_has() {
    let folder = Folder::new();
    folder
        .run("examples labs --export . --solutions")
        .ends(0, "");
    let list = folder.run("examples labs").stdout;
    assert_eq!(list.lines().count(), 8);
    for lab in list.lines().map(|line| line.split(' ').next().unwrap()) {
        let kind = if folder.path(lab).join("starter.f").exists() {
            "f"
        } else {
            "cards"
        };
        let arguments = format!(
            "grade {lab}/assignment.toml {lab}/solution.{kind} {lab}/starter.{kind} --json"
        );
        let results: Value =
            serde_json::from_str(&folder.run(&arguments).ends(0, "").stdout).unwrap();
        let [solution, starter] = [0, 1].map(|place| &results["submissions"][place]);
        assert_eq!(solution["score"], 10.0, "{lab}: {:?}", reasons(solution));
        assert_eq!(results["max_score"], 10.0, "{lab}");
        assert!(starter["score"].as_f64().unwrap() < 10.0, "{lab}");
    }
}

#[test]
fn a_plain_export_has_no_solutions() {
    let folder = Folder::new();
    folder.run("examples --export all").ends(0, "");
    assert!(folder.path("all/labs/spooling/starter.cards").exists());
    assert!(!folder.path("all/labs/spooling/solution.cards").exists());
    folder
        .run("examples labs/spooling")
        .prints("# 2. What spooling buys");
    folder.run("examples labs/spool").ends(2, "no exercise");
}

#[cfg(unix)]
#[test]
fn the_note_of_a_failed_run_can_be_pasted_into_a_shell() {
    let folder = Folder::new();
    folder.write("zero.cards", support::job("I := 1 / I"));
    folder.write("typo.cards", support::job("J := 1"));
    for (deck, advice) in [
        ("zero.cards", "Test the divisor"),
        ("typo.cards", "Check its spelling"),
    ] {
        let stderr = folder.run(deck).stderr;
        let (_, arguments) = stderr.split_once("run: simrun ").unwrap();
        let line = format!("'{}' {arguments}", env!("CARGO_BIN_EXE_simrun"));
        let answer = finish(Command::new("sh").args(["-c", &line])).ends(0, "");
        assert!(answer.stdout.contains(advice), "{}", answer.stdout);
    }
    assert!(!folder.run("a.cards").stderr.contains("explain"));
}

#[test]
fn explain_takes_its_flags_on_either_side_and_lists_a_machine() {
    let folder = Folder::new();
    folder
        .run("explain -DIV BY ZERO A/B= 1")
        .prints("DIV BY ZERO  (b5500 abort)");
    folder
        .run("explain TRA")
        .prints("TRA  (ibm7090, ge635 instruction)");
    assert!(!folder.run("explain TRA -m 7090").stdout.contains("ge635"));
    folder.run("explain -m gecos --kind verbs").prints("  URGC");
    folder
        .run("explain SNUMV")
        .ends(2, "SNUMB  (ge635 control card)");
}
