//! The operands of `$ FUTIL` and `$ FFILE`.

use crate::control::ControlCard;
use crate::files::FileCode;
use crate::files::device::Mode;
use crate::reason::{Failure, abort};

const LONGEST_RANDOM_RECORD: usize = 1_280;

/// So many files, and then so many records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    pub files: u32,
    pub records: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Copy(FileCode, FileCode, Count),
    Compare(FileCode, FileCode, Count),
    Skip(FileCode, Count),
    Dump(FileCode, Count),
    Rewind(FileCode),
    Hold(FileCode),
}

/// How `$ FFILE` says that a file is to be read and written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Form {
    /// Each block is one record, in this mode.
    pub physical: Option<Mode>,
    /// The length of a random file's records; zero for that of a sector.
    pub random: Option<usize>,
}

pub fn error(explanation: impl Into<String>) -> Failure {
    abort::DIRECTIVE.because(explanation)
}

fn read_code(text: &str) -> Result<FileCode, Failure> {
    FileCode::read(text).ok_or_else(|| error(format!("{text:?} is no file code")))
}

impl Count {
    fn read(text: &str) -> Option<Self> {
        let (files, records) = text.split_once('F').unwrap_or(("0", text));
        let records = if records.is_empty() {
            "0"
        } else {
            records.strip_suffix('R')?
        };
        Some(Self {
            files: files.parse().ok()?,
            records: records.parse().ok()?,
        })
    }
}

/// The card's two file codes, and what is to be done with them.
pub fn read_actions(card: &ControlCard) -> Result<(Vec<FileCode>, Vec<Action>), Failure> {
    let [first, second, mut rest] = card.operand.splitn(3, ',').collect::<Vec<_>>()[..] else {
        return Err(error(
            "$ FUTIL takes two file codes and then its options, as in AB,,DUMP/1F/",
        ));
    };
    let optional = |text: &str| (!text.is_empty()).then(|| read_code(text)).transpose();
    let files = [optional(first)?, optional(second)?];
    let mut actions = Vec::new();
    while !rest.is_empty() {
        let [name, arguments, following] = rest.splitn(3, '/').collect::<Vec<_>>()[..] else {
            return Err(error(format!("{rest} lacks its slashes, as in DUMP/1F/")));
        };
        actions.extend(read_option(name, arguments, files)?);
        rest = following.trim_start_matches(',');
    }
    Ok((files.into_iter().flatten().collect(), actions))
}

fn read_option(
    name: &str,
    arguments: &str,
    files: [Option<FileCode>; 2],
) -> Result<Vec<Action>, Failure> {
    let count = |text: &str| {
        Count::read(text).ok_or_else(|| error(format!("{text} is no count, such as 3F4R")))
    };
    let file = |place: usize| {
        files
            .get(place)
            .copied()
            .flatten()
            .ok_or_else(|| error(format!("{name} lacks a file code")))
    };
    let given = || {
        arguments
            .split(',')
            .enumerate()
            .filter(|(_, text)| !text.is_empty())
    };
    match name {
        "COPY" => Ok(vec![Action::Copy(file(0)?, file(1)?, count(arguments)?)]),
        "COMP" => Ok(vec![Action::Compare(file(0)?, file(1)?, count(arguments)?)]),
        "SKIP" => given()
            .map(|(place, text)| Ok(Action::Skip(file(place)?, count(text)?)))
            .collect(),
        "DUMP" | "DDUMP" => given()
            .map(|(place, text)| Ok(Action::Dump(file(place)?, count(text)?)))
            .collect(),
        "RWD" | "REW" => given()
            .map(|(_, text)| read_code(text).map(Action::Rewind))
            .collect(),
        "HOLD" => given()
            .map(|(_, text)| read_code(text).map(Action::Hold))
            .collect(),
        _ => Err(error(format!(
            "{name} is none of COPY COMP SKIP DUMP RWD HOLD"
        ))),
    }
}

pub fn read_form(card: &ControlCard) -> Result<(FileCode, Form), Failure> {
    let mut form = Form::default();
    for option in card.fields().skip(1) {
        let (name, value) = option.whole.split_once('/').unwrap_or((option.whole, "0"));
        match name {
            // Tapes have no labels, and serial numbers are not checked.
            "" | "NSTDLB" | "NOSRLS" | "MLTFIL" => {}
            "PHYREC" => form.physical = form.physical.or(Some(Mode::Binary)),
            "MODBCD" => form.physical = Some(Mode::Decimal),
            "ASA9" => form.physical = Some(Mode::NineTrack),
            "RANDOM" => {
                let length = value
                    .parse()
                    .ok()
                    .filter(|&length| length <= LONGEST_RANDOM_RECORD);
                form.random =
                    Some(length.ok_or_else(|| error("a random record has up to 1,280 words"))?);
            }
            _ => {
                return Err(option.refuse(
                    abort::DIRECTIVE,
                    format!("{name} is not provided for UTILITY"),
                ));
            }
        }
    }
    Ok((read_code(&card.field(0).text)?, form))
}
