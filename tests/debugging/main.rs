//! `simrun debug` and `simrun console`, through the binary.

mod console;
mod history;
mod machines;
mod sources;

use std::io::Write;
use std::process::{Command, Stdio};

const PROMPT: &str = "(simrun) ";

struct Transcript {
    exit_code: i32,
    listing: String,
    dialogue: String,
}

fn simrun(arguments: &[&str], input: &[u8]) -> Transcript {
    let mut child = Command::new(env!("CARGO_BIN_EXE_simrun"))
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It may leave without reading everything.
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    Transcript {
        exit_code: output.status.code().unwrap(),
        listing: String::from_utf8(output.stdout).unwrap(),
        dialogue: String::from_utf8(output.stderr).unwrap(),
    }
}

/// The commands are parted by semicolons.
fn debug(arguments: &str, commands: &str) -> Transcript {
    let arguments = Vec::from_iter(["debug"].into_iter().chain(arguments.split(' ')));
    simrun(&arguments, commands.replace("; ", "\n").as_bytes())
}

impl Transcript {
    /// What each command that begins like this was answered with.
    fn replies(&self, command: &str) -> Vec<&str> {
        let exchanges = self.dialogue.split(PROMPT).skip(1);
        let chosen = exchanges.filter(|exchange| exchange.starts_with(command));
        chosen
            .map(|exchange| exchange.split_once('\n').unwrap().1)
            .collect()
    }

    fn views(&self) -> Vec<serde_json::Value> {
        let parse = |reply: &str| serde_json::from_str(reply.lines().next().unwrap()).unwrap();
        self.replies("view").into_iter().map(parse).collect()
    }

    /// Asserts that these texts come in this order.
    #[track_caller]
    fn shows(&self, texts: &[&str]) -> &Self {
        let mut rest = self.dialogue.as_str();
        for text in texts {
            let Some((_, after)) = rest.split_once(text) else {
                panic!("no {text:?} in its place in:\n{}", self.dialogue);
            };
            rest = after;
        }
        self
    }
}
