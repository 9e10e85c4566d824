//! All that describes a run, whether it came from flags or from a job file.

use std::path::PathBuf;

use simrun_peripherals::{Fault, Teletype, Time};
use simrun_supervisor::{Date, Progress};

use crate::load::Punching;
use crate::operator::Rule;
use crate::telnet::Port;

const DEFAULT_MAX_INSTRUCTIONS: u64 = 1_000_000_000;
const DEFAULT_MAX_PAGES: usize = 5_000;

#[derive(Clone, Debug)]
pub enum Deck {
    File(PathBuf),
    StandardInput,
    Bytes { name: String, bytes: Vec<u8> },
}

impl Deck {
    /// `-` is standard input.
    pub fn named(path: PathBuf) -> Self {
        match path.to_str() {
            Some("-") => Self::StandardInput,
            _ => Self::File(path),
        }
    }
}

#[derive(Clone, Debug)]
pub struct TapeFile {
    /// A unit or a reel name.
    pub name: String,
    pub path: PathBuf,
    pub ring: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub job_file: Option<PathBuf>,
    pub machine: Option<String>,
    pub decks: Vec<Deck>,
    pub punching: Punching,
    pub tapes: Vec<TapeFile>,
    /// Blank reels with no file behind them. A tape of the same name takes the place of one.
    pub scratch_tapes: Vec<String>,
    /// Each with the name of the tape that it is planted on.
    pub faults: Vec<(String, Fault)>,
    pub disk: Option<PathBuf>,
    pub out: Option<PathBuf>,
    pub rules: Vec<Rule>,
    /// Lines to type, one each time the system is idle or halted.
    pub typed: Vec<String>,
    /// Someone is at the console, and may give the system its work.
    pub is_attended: bool,
    /// Remote stations that follow scripts, and those that people drive.
    pub stations: Vec<Teletype>,
    pub telnet: Vec<Port>,
    pub installation: toml::Table,
    pub bare: bool,
    pub boot: Option<String>,
    pub switches: Vec<u8>,
    pub date: Option<Date>,
    pub json: bool,
    pub ascii: bool,
    pub trace: bool,
    pub max_instructions: Option<u64>,
    pub max_pages: Option<usize>,
}

impl Options {
    /// These options, with `base` supplying whatever they leave unsaid. Tapes go by name.
    pub fn over(mut self, base: Self) -> Self {
        fn or<T>(list: Vec<T>, base: Vec<T>) -> Vec<T> {
            if list.is_empty() { base } else { list }
        }

        let mut tapes = base.tapes;
        tapes.retain(|old| {
            let is_replaced = |new: &TapeFile| new.name.eq_ignore_ascii_case(&old.name);
            !self.tapes.iter().any(is_replaced)
        });
        tapes.append(&mut self.tapes);
        let mut stations = base.stations;
        stations.retain(|old| self.telnet.iter().all(|new| new.station != old.name()));
        Self {
            job_file: base.job_file,
            machine: self.machine.or(base.machine),
            decks: or(self.decks, base.decks),
            punching: self.punching.over(base.punching),
            tapes,
            scratch_tapes: base.scratch_tapes,
            faults: base.faults,
            disk: self.disk.or(base.disk),
            out: self.out.or(base.out),
            rules: base.rules,
            typed: or(self.typed, base.typed),
            is_attended: self.is_attended,
            stations,
            telnet: self.telnet,
            installation: base.installation,
            bare: self.bare || base.bare,
            boot: self.boot.or(base.boot),
            switches: or(self.switches, base.switches),
            date: self.date.or(base.date),
            json: self.json || base.json,
            ascii: self.ascii || base.ascii,
            trace: self.trace || base.trace,
            max_instructions: self.max_instructions.or(base.max_instructions),
            max_pages: self.max_pages.or(base.max_pages),
        }
    }

    pub fn is_bare(&self) -> bool {
        self.bare || self.boot.is_some()
    }

    /// Whether anyone but the built-in operator may type.
    pub fn has_operator_input(&self) -> bool {
        let has_stations = !self.stations.is_empty() || !self.telnet.is_empty();
        self.is_attended || has_stations || !self.typed.is_empty() || !self.rules.is_empty()
    }

    pub fn limits(&self) -> Progress {
        Progress {
            instructions: self.max_instructions.unwrap_or(DEFAULT_MAX_INSTRUCTIONS),
            pages: self.max_pages.unwrap_or(DEFAULT_MAX_PAGES),
            time: Time::NEVER,
        }
    }
}
