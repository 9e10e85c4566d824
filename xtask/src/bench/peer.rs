//! SIMH's simulators, driven by command files.

use std::env;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

const NAMES: [&str; 3] = ["i7094", "i7090", "b5500"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Simulator {
    /// Robert Supnik's.
    I7094,
    /// Richard Cornwell's, like the next.
    I7090,
    B5500,
}

pub struct Peer {
    binary: PathBuf,
    pub simulator: Simulator,
    pub name: String,
}

impl Peer {
    /// Those named, and those on PATH. Prints the version of each.
    pub fn find(named: &[PathBuf], folder: &Path) -> Result<Vec<Self>> {
        let path = env::var_os("PATH").unwrap_or_default();
        let on_path = NAMES.iter().filter_map(|name| {
            let file = format!("{name}{}", env::consts::EXE_SUFFIX);
            let mut places = env::split_paths(&path).map(|folder| folder.join(&file));
            places.find(|place| place.is_file())
        });
        let mut peers: Vec<Self> = Vec::new();
        for binary in named.iter().cloned().chain(on_path) {
            let found = fs::canonicalize(&binary);
            let binary = found.with_context(|| format!("cannot find {}", binary.display()))?;
            if peers.iter().all(|peer| peer.binary != binary) {
                peers.push(Self::identify(binary, folder)?);
            }
        }
        if peers.is_empty() {
            println!("No SIMH is on PATH; --peer FILE names one.");
        }
        Ok(peers)
    }

    fn identify(binary: PathBuf, folder: &Path) -> Result<Self> {
        let printed = printed_by(script(&binary, folder, "version", "")?)?;
        let banner = printed.lines().find(|line| line.contains("simulator"));
        let banner = Vec::from_iter(banner.unwrap_or_default().split_whitespace()).join(" ");
        let simulator = match banner.split(" simulator").next() {
            Some("IBM 7094") => Simulator::I7094,
            Some("IBM 7090") => Simulator::I7090,
            Some("B5500") => Simulator::B5500,
            _ => bail!("{} is not SIMH's 7094, 7090 or B5500", binary.display()),
        };
        let name = binary.file_stem().unwrap_or_default().display().to_string();
        println!("{name}: {banner}");
        Ok(Self {
            binary,
            simulator,
            name,
        })
    }

    /// A run in `folder` that obeys the commands and quits. `label` names their file.
    pub fn command(&self, folder: &Path, label: &str, commands: &str) -> Result<Command> {
        script(
            &self.binary,
            folder,
            &format!("{label}-{}", self.name),
            commands,
        )
    }

    /// The words at `addresses` once the commands have been obeyed.
    pub fn words_after(
        &self,
        folder: &Path,
        commands: &str,
        addresses: &Range<usize>,
    ) -> Result<Vec<u64>> {
        let (first, last) = (addresses.start, addresses.end - 1);
        let commands = format!("{commands}examine {first:o}-{last:o}\n");
        let printed = printed_by(self.command(folder, "state", &commands)?)?;
        let words = printed.lines().filter_map(|line| {
            let (address, word) = line.split_once(":\t")?;
            usize::from_str_radix(address, 8).ok()?;
            octal_word(word.trim())
        });
        let words: Vec<u64> = words.collect();
        ensure!(
            words.len() == addresses.len(),
            "{} printed:\n{printed}",
            self.name
        );
        Ok(words)
    }
}

/// `i7090` shows a word as a sign and a magnitude.
fn octal_word(text: &str) -> Option<u64> {
    const SIGN: u64 = 1 << 35;
    let (sign, digits) = text
        .strip_prefix('-')
        .map_or((0, text), |rest| (SIGN, rest));
    Some(sign | u64::from_str_radix(digits, 8).ok()?)
}

fn script(binary: &Path, folder: &Path, label: &str, commands: &str) -> Result<Command> {
    let file = format!("{label}.ini");
    fs::write(folder.join(&file), format!("{commands}quit\n"))?;
    let mut command = Command::new(binary);
    command.arg(file).current_dir(folder).stdin(Stdio::null());
    Ok(command)
}

fn printed_by(mut command: Command) -> Result<String> {
    let output = command.output();
    let output = output.with_context(|| format!("cannot run {command:?}"))?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
