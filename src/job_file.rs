//! The TOML file that describes a run.

use std::collections::BTreeMap;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use simrun_peripherals::formats::text;
use simrun_peripherals::{Access, Fault, FaultKind, Time};
use simrun_supervisor::Date;

use crate::load::{Keypunch, LoneTilde, LowerX, Punching, TabStops};
use crate::operator::{Rule, Trigger};
use crate::options::{Deck, Options, TapeFile};
use crate::stations::FileStation;
use crate::{Error, toml_file};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct JobFile {
    machine: Option<String>,
    #[serde(alias = "deck")]
    decks: Option<Texts>,
    keypunch: Option<Keypunch>,
    #[serde(alias = "lower_x")]
    lower_x: Option<LowerX>,
    #[serde(alias = "lone_tilde")]
    lone_tilde: Option<LoneTilde>,
    #[serde(alias = "tab_stops")]
    tab_stops: Option<TabStops>,
    #[serde(alias = "keep_blank_cards")]
    keep_blank_cards: bool,
    #[serde(alias = "tape")]
    tapes: BTreeMap<String, PathBuf>,
    #[serde(alias = "write-tape", alias = "write_tape", alias = "write_tapes")]
    write_tapes: BTreeMap<String, PathBuf>,
    #[serde(alias = "scratch_tapes")]
    scratch_tapes: Option<Texts>,
    fault: Vec<FileFault>,
    disk: Option<PathBuf>,
    out: Option<PathBuf>,
    operator: Vec<FileRule>,
    r#type: Option<Texts>,
    station: Vec<FileStation>,
    installation: toml::Table,
    bare: bool,
    boot: Option<String>,
    #[serde(alias = "switch")]
    switches: Vec<u8>,
    date: Option<FileDate>,
    json: bool,
    ascii: bool,
    trace: bool,
    #[serde(alias = "max_instructions")]
    max_instructions: Option<u64>,
    #[serde(alias = "max_pages")]
    max_pages: Option<usize>,
}

/// Reads a job file, whose paths are relative to `path`.
pub fn parse(path: &Path, bytes: &[u8]) -> Result<Options, Error> {
    let file: JobFile = toml_file::parse(path, bytes)?;

    let folder = path.parent().unwrap_or(Path::new(""));
    let tapes = |files: BTreeMap<String, PathBuf>, ring| {
        files.into_iter().map(move |(name, path)| TapeFile {
            name,
            path: folder.join(path),
            ring,
        })
    };
    let texts = |texts: Option<Texts>| texts.map_or(Vec::new(), Texts::into_list);
    let deck = |name: String| match name.as_str() {
        "-" => Deck::StandardInput,
        _ => Deck::File(folder.join(name)),
    };
    Ok(Options {
        is_attended: false,
        job_file: Some(path.to_owned()),
        machine: file.machine,
        decks: texts(file.decks).into_iter().map(deck).collect(),
        punching: Punching {
            keypunch: file.keypunch,
            lower_x: file.lower_x,
            lone_tilde: file.lone_tilde,
            tab_stops: file.tab_stops,
            keep_blank_cards: file.keep_blank_cards,
        },
        tapes: tapes(file.tapes, false)
            .chain(tapes(file.write_tapes, true))
            .collect(),
        scratch_tapes: texts(file.scratch_tapes),
        faults: file.fault.into_iter().map(FileFault::planted).collect(),
        disk: file.disk.map(|disk| folder.join(disk)),
        out: file.out.map(|out| folder.join(out)),
        rules: file.operator.into_iter().map(|rule| rule.0).collect(),
        typed: texts(file.r#type).into_iter().map(as_typed).collect(),
        stations: file
            .station
            .into_iter()
            .map(FileStation::teletype)
            .collect(),
        telnet: Vec::new(),
        installation: file.installation,
        bare: file.bare,
        boot: file.boot,
        switches: file.switches,
        date: file.date.map(|date| date.0),
        json: file.json,
        ascii: file.ascii,
        trace: file.trace,
        max_instructions: file.max_instructions,
        max_pages: file.max_pages,
    })
}

/// A console has no typographic quotes, dashes or blanks.
pub fn as_typed(line: String) -> String {
    line.chars().map(text::plain).collect()
}

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "expected a string or a list of strings")]
pub enum Texts {
    One(String),
    Many(Vec<String>),
}

impl Texts {
    pub fn into_list(self) -> Vec<String> {
        match self {
            Self::One(text) => vec![text],
            Self::Many(texts) => texts,
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[fault]] table")]
struct FileFault {
    tape: String,
    #[serde(with = "FileFaultKind")]
    kind: FaultKind,
    during: Option<FileAccess>,
    block: Option<NonZeroUsize>,
    times: Option<NonZeroU32>,
}

#[derive(Deserialize)]
#[serde(remote = "FaultKind", rename_all = "kebab-case")]
enum FileFaultKind {
    DataError,
    UnitFailure,
    Protected,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum FileAccess {
    Read,
    Write,
}

impl FileFault {
    fn planted(self) -> (String, Fault) {
        let fault = Fault {
            kind: self.kind,
            during: self.during.map(|access| match access {
                FileAccess::Read => Access::Read,
                FileAccess::Write => Access::Write,
            }),
            block: self.block.map(NonZeroUsize::get),
            times: self.times.map(NonZeroU32::get),
        };
        (self.tape, fault)
    }
}

/// A date with or without quotes.
#[derive(Deserialize)]
#[serde(try_from = "toml::Value")]
pub struct FileDate(pub Date);

impl TryFrom<toml::Value> for FileDate {
    type Error = simrun_supervisor::DateError;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        let text = match value {
            toml::Value::String(text) => text,
            toml::Value::Datetime(date) => date.to_string(),
            other => other.to_string(),
        };
        text.parse().map(Self)
    }
}

#[derive(Deserialize)]
#[serde(try_from = "RuleKeys")]
pub struct FileRule(pub Rule);

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an [[operator]] rule")]
pub struct RuleKeys {
    on: Option<String>,
    at: Option<toml::Value>,
    r#type: Texts,
}

impl TryFrom<RuleKeys> for FileRule {
    type Error = &'static str;

    fn try_from(keys: RuleKeys) -> Result<Self, Self::Error> {
        use toml::Value::{Float, Integer, String};
        let trigger = match (keys.on, keys.at) {
            (Some(text), None) => Trigger::On(as_typed(text)),
            (None, Some(String(word))) if word == "start" => Trigger::At(Time::ZERO),
            (None, Some(String(word))) if word == "idle" => Trigger::Idle,
            (None, Some(Integer(seconds @ 0..))) => Trigger::At(Time::from_secs(seconds as u64)),
            (None, Some(Float(seconds))) if seconds >= 0.0 && seconds.is_finite() => {
                Trigger::At(Time::from_secs_f64(seconds))
            }
            (None, Some(_)) => return Err(r#"`at` takes seconds from 0 up, "start" or "idle""#),
            _ => return Err("an operator rule needs either `on` or `at`"),
        };
        let lines = keys.r#type.into_list().into_iter().map(as_typed).collect();
        Ok(Self(Rule { trigger, lines }))
    }
}
