//! How the text of a deck becomes holes, where the user has a choice.

use clap::{Args, ValueEnum};
use serde::Deserialize;
use simrun_peripherals::formats::cards::{Ambiguity, Reading};
use simrun_peripherals::{COLUMNS, CardCode, keypunch};

const HEADING: &str = "Text decks";

#[derive(Args, Clone, Debug, Default)]
pub struct Punching {
    /// The keypunch whose holes the characters stand for [default: the machine's own code]
    #[arg(long, value_name = "MODEL", help_heading = HEADING)]
    pub keypunch: Option<Keypunch>,
    /// What a lower-case x is on a Burroughs machine [default: letter]
    #[arg(long, value_name = "READING", help_heading = HEADING)]
    pub lower_x: Option<LowerX>,
    /// What a line holding only ~ is on a Burroughs machine [default: card]
    #[arg(long, value_name = "READING", help_heading = HEADING)]
    pub lone_tilde: Option<LoneTilde>,
    /// The columns that tabs move to; every eighth after the last is a stop too [default: 8]
    #[arg(long, value_name = "COLUMNS", value_parser = TabStops::parse, help_heading = HEADING)]
    pub tab_stops: Option<TabStops>,
    /// Read blank lines before the first job and after the last as cards
    #[arg(long, help_heading = HEADING)]
    pub keep_blank_cards: bool,
}

#[derive(Clone, Copy, Debug, Deserialize, ValueEnum)]
#[serde(try_from = "toml::Value")]
pub enum Keypunch {
    #[value(name = "026", alias = "26")]
    Ibm026,
    #[value(name = "029", alias = "29")]
    Ibm029,
}

impl Keypunch {
    pub fn code(self) -> &'static CardCode {
        match self {
            Self::Ibm026 => &keypunch::IBM_026,
            Self::Ibm029 => &keypunch::IBM_029,
        }
    }
}

impl TryFrom<toml::Value> for Keypunch {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        let model = value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned);
        Self::from_str(&model, false).map_err(|_| r#"`keypunch` takes "026" or "029""#)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum LowerX {
    Letter,
    Times,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum LoneTilde {
    Card,
    EndOfFile,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Vec<usize>")]
pub struct TabStops(Vec<usize>);

impl TabStops {
    const FORM: &str = "tab stops are columns from 2 to 80 in ascending order, such as 7,15";

    fn parse(text: &str) -> Result<Self, &'static str> {
        let columns: Result<Vec<usize>, _> =
            text.split(',').map(|one| one.trim().parse()).collect();
        columns.map_err(|_| Self::FORM)?.try_into()
    }
}

impl TryFrom<Vec<usize>> for TabStops {
    type Error = &'static str;

    fn try_from(columns: Vec<usize>) -> Result<Self, Self::Error> {
        let are_on_the_card = columns.iter().all(|column| (2..=COLUMNS).contains(column));
        let is_sound = are_on_the_card && columns.is_sorted_by(|left, right| left < right);
        is_sound.then_some(Self(columns)).ok_or(Self::FORM)
    }
}

impl Punching {
    /// These choices, with `base` supplying whatever they leave unsaid.
    pub fn over(self, base: Self) -> Self {
        Self {
            keypunch: self.keypunch.or(base.keypunch),
            lower_x: self.lower_x.or(base.lower_x),
            lone_tilde: self.lone_tilde.or(base.lone_tilde),
            tab_stops: self.tab_stops.or(base.tab_stops),
            keep_blank_cards: self.keep_blank_cards || base.keep_blank_cards,
        }
    }

    /// `usual_tab_stops` is asked only if the user gave none.
    pub fn reading(&self, usual_tab_stops: impl FnOnce() -> Vec<usize>) -> Reading {
        let chosen_stops = self.tab_stops.clone().map(|stops| stops.0);
        Reading {
            keypunch: self.keypunch.map(Keypunch::code),
            x_is_times: self.lower_x == Some(LowerX::Times),
            tilde_is_end_of_file: self.lone_tilde == Some(LoneTilde::EndOfFile),
            tab_stops: chosen_stops.unwrap_or_else(usual_tab_stops),
        }
    }

    /// Which reading was taken and how to choose the other; `None` if the user has chosen.
    pub fn note(&self, ambiguity: Ambiguity, reading: &Reading) -> Option<String> {
        match ambiguity {
            Ambiguity::LowerX if self.lower_x.is_none() => {
                Some("x is read as the letter X; --lower-x times reads it as ×".to_owned())
            }
            Ambiguity::LoneTilde if self.lone_tilde.is_none() => Some(
                "a lone ~ is read as a card holding ←; \
                 --lone-tilde end-of-file reads it as the end-of-file signal"
                    .to_owned(),
            ),
            Ambiguity::Tab if self.tab_stops.is_none() => {
                let stops = Vec::from_iter(reading.tab_stops.iter().map(usize::to_string));
                Some(format!(
                    "tabs move to columns {} and so on; --tab-stops 9 gives a text editor's stops",
                    stops.join(", ")
                ))
            }
            _ => None,
        }
    }
}
