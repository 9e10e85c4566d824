//! Runs every deck under `tests/MACHINE/` and every example, and compares the exit code, standard
//! error and listing with the snapshot beside it. `INSTA_UPDATE=always` rewrites the snapshots.

use std::fs;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;

const TESTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests");

struct Case {
    /// The machine's folder, where the snapshot lies and the command runs.
    folder: PathBuf,
    name: String,
    arguments: Vec<String>,
}

fn simrun(folder: &Path, arguments: &[String]) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_simrun"));
    let output = command
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code(),
        text(output.stdout),
        text(output.stderr),
    )
}

fn check(case: &Case) {
    let (code, listing, console) = simrun(&case.folder, &case.arguments);
    let code = code.expect("simrun was killed by a signal");
    assert_ne!(code, 101, "simrun panicked: {console}");
    let result =
        format!("exit code {code}\n\n=== console ===\n{console}\n=== printer ===\n{listing}");
    insta::with_settings!({
        snapshot_path => &case.folder,
        prepend_module_to_snapshot => false,
        omit_expression => true,
        description => format!("simrun {}", case.arguments.join(" ")),
    }, {
        insta::assert_snapshot!(case.name.as_str(), result);
    });
}

/// Goes on after a failure, so that each deck gets its own verdict.
fn check_all(cases: impl Iterator<Item = Case>) {
    let failed = cases.filter(|case| catch_unwind(|| check(case)).is_err());
    let names: Vec<_> = failed.map(|case| case.name).collect();
    assert!(names.is_empty(), "snapshots differ: {names:?}");
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// A job file is a case, and so is a deck that has no job file of its own name.
fn case_for(path: PathBuf) -> Option<Case> {
    let is_case = match path.extension()?.to_str()? {
        "toml" => true,
        "cards" => !path.with_extension("toml").exists(),
        _ => false,
    };
    let folder = path.parent()?;
    let (machine, file) = (folder.file_name()?.to_str()?, path.file_name()?.to_str()?);
    is_case.then_some(Case {
        folder: folder.to_owned(),
        name: path.file_stem()?.to_str()?.to_owned(),
        arguments: ["--machine", machine, file].map(String::from).to_vec(),
    })
}

#[test]
fn decks() {
    let machines = entries(Path::new(TESTS)).into_iter().filter(|p| p.is_dir());
    check_all(machines.flat_map(|m| entries(&m)).filter_map(case_for));
}

#[test]
fn examples() {
    let (_, list, _) = simrun(Path::new(TESTS), &["examples".to_owned()]);
    check_all(list.lines().map(|line| {
        let example = line.split_whitespace().next().unwrap();
        let (machine, name) = example.split_once('/').unwrap();
        let folder = Path::new(TESTS).join(machine);
        fs::create_dir_all(&folder).unwrap();
        Case {
            folder,
            name: format!("example-{name}"),
            arguments: ["--example", example].map(String::from).to_vec(),
        }
    }));
}
