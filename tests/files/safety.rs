//! Signals, a full disk and a second run.

#![cfg(unix)]

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::samples::with_samples;
use crate::support::{Folder, finish, job};

/// Starts a program that prints a line, says so on the console, and never ends.
fn start_endless_run(folder: &Folder, flags: &str) -> Child {
    let statements = "WRITE(LINE, <\"SO FAR\">);\n\
        BEGIN FILE OUT S 11 (1, 10); WRITE(S, <\"LOOPING←\">) END;\nL: I ← 1; GO TO L";
    folder.write("loop.cards", job(statements));
    let mut command = folder.command(&format!(
        "loop.cards --max-instructions 99999999999 {flags}"
    ));
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut console = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(console.any(|line| line.unwrap().contains("LOOPING")));
    child
}

fn names_in(folder: &Folder) -> Vec<std::ffi::OsString> {
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names = Vec::from_iter(entries.map(|entry| entry.unwrap().file_name()));
    names.sort();
    names
}

#[test]
fn a_signal_ends_the_run_and_keeps_its_output() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::new();
        let child = start_endless_run(&folder, "--out out --disk out/d");
        let kill = format!("kill -{signal} {}", child.id());
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(4));
        assert_eq!(output.stdout, folder.read("out/printer.txt").as_bytes());
        assert!(folder.read("out/printer.txt").contains("\nSO FAR\n"));
        assert!(folder.read("out/report.json").contains("\"interrupted\""));
        folder.run("a.cards --disk out/d").ends(0, "EOJ");
    }
}

#[test]
fn a_disk_serves_one_run_at_a_time_and_a_kill_leaves_it_whole_and_free() {
    let folder = with_samples();
    let before = fs::read(folder.path("b5500.disk")).unwrap();
    std::os::unix::fs::symlink("b5500.disk", folder.path("link")).unwrap();
    let mut child = start_endless_run(&folder, "--disk b5500.disk --write-tape T=b5500.tap");
    let others = [
        "a.cards --disk link",
        "a.cards --write-tape U=b5500.tap",
        "disk add link A/B=a.cards",
    ];
    let runs = others.map(|arguments| folder.run(arguments));
    child.kill().unwrap();
    child.wait().unwrap();
    for run in runs {
        run.ends(2, "another simrun is using this file");
    }
    assert_eq!(fs::read(folder.path("b5500.disk")).unwrap(), before);
    folder
        .run("b5500-read.cards --disk link")
        .ends(0, "EOJ")
        .prints("KEPT ON DISK 1");
}

#[test]
fn a_write_that_fails_leaves_the_old_image_and_no_litter() {
    let folder = with_samples();
    let (before, names) = (
        fs::read(folder.path("b500.disk")).unwrap(),
        names_in(&folder),
    );
    let script = "ulimit -f 8 && exec \"$0\" b500-read.cards --disk b500.disk";
    let mut shell = Command::new("sh");
    shell
        .current_dir(folder.path(""))
        .args(["-c", script, env!("CARGO_BIN_EXE_simrun")]);
    finish(&mut shell)
        .ends(2, "cannot write b500.disk")
        .prints("KEPT ON DISK");
    assert_eq!(fs::read(folder.path("b500.disk")).unwrap(), before);
    assert_eq!(names_in(&folder), names);
}
