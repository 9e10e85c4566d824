//! The manual: its commands are run, and its links are followed.
//!
//! A `console` block is a session whose commands must print the lines shown. In an `sh` block, each
//! `simrun` command must start, unless it names a file that the reader is to supply.
#![cfg(unix)]

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// These wait for a browser or a telnet client.
const SERVERS: [&str; 2] = ["simrun lab", "--telnet"];
const CANNOT_RUN: i32 = 2;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<PathBuf> {
    let (mut pages, mut folders) = (
        vec![root().join("README.md")],
        vec![root().join("docs"), root().join("decks")],
    );
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            match path.extension() {
                None if path.is_dir() => folders.push(path),
                Some(extension) if extension == "md" => pages.push(path),
                _ => {}
            }
        }
    }
    pages
}

/// Each fenced block, with its language.
fn blocks(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let fenced = text.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.split_once('\n'))
}

/// The exit code, and standard output and error together.
fn shell(command: &str, folder: &Path) -> (i32, String) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_simrun")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1\n{command}")])
        .env("PATH", path);
    let output = shell
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8_lossy(&output.stdout).into_owned(),
    )
}

fn words(line: &str) -> String {
    Vec::from_iter(line.split_whitespace()).join(" ")
}

/// A command is one line, or runs to the end of its here-document.
fn check_session(block: &str, folder: &Path) {
    for step in format!("\n{block}").split("\n$ ").skip(1) {
        let end = match step.split_once('\n') {
            Some((first, _)) if first.ends_with("<<'END'") => {
                step.find("\nEND\n").map(|at| at + "\nEND".len())
            }
            _ => step.find('\n'),
        };
        let (command, shown) = step.split_at(end.unwrap_or(step.len()));
        let (code, printed) = shell(command, folder);
        let mut lines = printed.lines().map(words);
        for wanted in shown
            .lines()
            .map(words)
            .filter(|line| !line.is_empty() && line != "…")
        {
            assert!(
                lines.any(|line| line == wanted),
                "{command}\ndid not print\n{wanted}\nbut\n{printed}"
            );
        }
        assert!(
            code != CANNOT_RUN || shown.contains("error"),
            "{command}\n{printed}"
        );
    }
}

fn check_commands(block: &str, folder: &Path) {
    let joined = block.replace("\\\n", " ");
    let commands = joined.lines().filter(|line| line.starts_with("simrun "));
    for command in commands.filter(|line| !SERVERS.iter().any(|server| line.contains(server))) {
        let (code, printed) = shell(command, folder);
        let lacks_a_file = printed.contains("No such file") || printed.contains("has no cards");
        assert!(code != CANNOT_RUN || lacks_a_file, "{command}\n{printed}");
    }
}

#[test]
fn the_commands_work_as_shown() {
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        println!("{}", page.display());
        for (language, block) in blocks(&fs::read_to_string(&page).unwrap()) {
            match language {
                "console" => check_session(block, folder.path()),
                "sh" => check_commands(block, folder.path()),
                _ => {}
            }
        }
    }
}

fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase();
    let kept = title
        .chars()
        .filter(|c| c.is_alphanumeric() || " -_".contains(*c));
    kept.collect::<String>().replace(' ', "-")
}

#[test]
fn every_link_leads_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let links = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let has_section = || {
                let text = fs::read_to_string(&target).unwrap();
                text.lines()
                    .any(|line| line.starts_with('#') && anchor(line) == section)
            };
            if !target.exists() || !section.is_empty() && !has_section() {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}
