//! Runs the real binary in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// A compile-and-go deck. Its `statements` begin on card 4, and may write to `LINE`.
pub fn job(statements: &str) -> String {
    format!(
        "?COMPILE A/B WITH ALGOL\n?DATA CARD\n\
         BEGIN FILE OUT LINE 4 (2, 15); INTEGER I; LABEL L;\n{statements}\nEND.\n?END\n"
    )
}

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Asserts the exit code, and that standard error holds `message`.
    #[track_caller]
    pub fn ends(self, code: i32, message: &str) -> Self {
        assert_eq!(self.code, code, "{}", self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, line: &str) -> Self {
        assert!(self.stdout.lines().any(|l| l == line), "{}", self.stdout);
        self
    }
}

pub struct Folder(TempDir);

impl Folder {
    /// Holds `a.cards`, which prints `SUM ≠ 41`.
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("a.cards", job("WRITE(LINE, <\"SUM ≠\", I3>, 19 + 22)"));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are parted at blanks.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_simrun"));
        command.current_dir(&self.0).args(arguments.split(' '));
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        finish(&mut self.command(arguments))
    }
}

pub fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    Run {
        code: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}
