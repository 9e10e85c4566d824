//! The assignment file as it is written. Values keep their places, for errors that are found later.

use std::collections::BTreeMap;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use toml::{Spanned, Value};

use super::bound::Bound;
use super::words::Tolerance;
use crate::job_file::{FileDate, FileRule, Texts};

/// The file, or one `[[case]]` of it. What the file says holds for each case that does not.
#[derive(Default, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a [[case]] table"
)]
pub struct Keys {
    pub title: Option<Spanned<String>>,
    #[serde(alias = "cases")]
    pub case: Vec<Spanned<Keys>>,
    pub name: Option<Spanned<String>>,
    pub weight: Option<Spanned<f64>>,
    pub visibility: Option<Visibility>,

    pub machine: Option<Spanned<String>>,
    pub language: Option<Spanned<String>>,
    pub accept: Option<Accept>,
    pub data: Option<Spanned<Cards>>,
    pub before: Option<Spanned<Cards>>,
    pub after: Option<Spanned<Cards>>,

    pub installation: Option<Spanned<toml::Table>>,
    pub operator: Option<Vec<FileRule>>,
    pub r#type: Option<Texts>,
    pub tapes: Option<BTreeMap<String, Spanned<PathBuf>>>,
    pub switches: Option<Vec<u8>>,
    pub date: Option<FileDate>,
    #[serde(alias = "max_instructions")]
    pub max_instructions: Option<NonZeroU64>,
    #[serde(alias = "max_pages")]
    pub max_pages: Option<NonZeroUsize>,
    pub timeout: Option<NonZeroU64>,

    pub ending: Option<Spanned<Ending>>,
    pub reason: Option<Spanned<String>>,
    pub job: Option<String>,
    pub expect: Option<Spanned<Lines>>,
    pub ordered: Option<bool>,
    pub only: Option<bool>,
    pub forbid: Option<Spanned<Lines>>,
    pub console: Option<Spanned<Lines>>,
    pub tolerance: Option<Tolerance>,
    pub bounds: Option<Vec<Spanned<Bound>>>,
}

/// When Gradescope shows a case to the student, in its own words.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Visibility {
    #[default]
    Visible,
    Hidden,
    #[serde(alias = "after-due-date")]
    AfterDueDate,
    #[serde(alias = "after-published")]
    AfterPublished,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Accept {
    #[default]
    Either,
    Source,
    Deck,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ending {
    #[default]
    Ok,
    Aborted,
    Rejected,
    SyntaxError,
    Limit,
    Waiting,
    Any,
}

impl Ending {
    /// As the run report has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Aborted => "aborted",
            Self::Rejected => "rejected",
            Self::SyntaxError => "syntax-error",
            Self::Limit => "limit",
            Self::Waiting => "waiting",
            Self::Any => "any",
        }
    }
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected cards: a string, a list of strings, or { file = \"NAME\" }"
)]
pub enum Cards {
    Text(String),
    List(Vec<String>),
    File(CardFile),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CardFile {
    pub file: PathBuf,
}

/// A string with a line for each, or a list of strings and tables.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
pub struct Lines(pub Vec<LineKeys>);

#[derive(Default, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "a string, or a table with line, contains or pattern"
)]
pub struct LineKeys {
    /// A bare string, whose sense depends on the key that it is listed under.
    #[serde(skip)]
    pub plain: Option<String>,
    pub line: Option<String>,
    pub contains: Option<String>,
    pub pattern: Option<String>,
    pub tolerance: Option<Tolerance>,
}

impl TryFrom<Value> for Lines {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let items = match value {
            Value::Array(items) => items,
            Value::String(text) => {
                let lines = text.lines().filter(|line| !line.trim().is_empty());
                lines.map(Value::from).collect()
            }
            other => vec![other],
        };
        let read = |item| match item {
            Value::String(text) => Ok(LineKeys {
                plain: Some(text),
                ..LineKeys::default()
            }),
            table => {
                (table.try_into()).map_err(|error: toml::de::Error| error.message().to_owned())
            }
        };
        items
            .into_iter()
            .map(read)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}
