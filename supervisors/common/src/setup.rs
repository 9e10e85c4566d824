//! What a system is given when it is switched on.

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde::de::DeserializeOwned;
use simrun_peripherals::{Disk, Feed, Reel};

use crate::{Date, SetupError};

/// A system refuses what it cannot honour, such as a switch that it lacks; it ignores nothing.
#[derive(Clone, Debug)]
pub struct Setup {
    /// The name or alias that the user chose, in lower case, since an alias may pick a model.
    /// Empty if the machine was recognised from the cards.
    pub machine: String,
    /// All decks, stacked in order.
    pub cards: Vec<Feed>,
    /// Each named, in capitals, for a unit or as a reel.
    pub reels: Vec<Reel>,
    /// The disk of an earlier run; `None` for a fresh one.
    pub disk: Option<Disk>,
    pub date: Date,
    /// The sense switches that are down.
    pub switches: Vec<u8>,
    pub trace: bool,
    /// The unit that a bare machine loads from, in capitals, if not the card reader.
    pub boot: Option<String>,
    /// The `[installation]` table of the job file.
    pub installation: toml::Table,
}

impl Setup {
    /// Cards alone, on the standard installation.
    pub fn new(cards: Vec<Feed>, date: Date) -> Self {
        Self {
            machine: String::new(),
            cards,
            reels: Vec::new(),
            disk: None,
            date,
            switches: Vec::new(),
            trace: false,
            boot: None,
            installation: toml::Table::new(),
        }
    }

    /// The installation as a system's own type, which should have `deny_unknown_fields`.
    pub fn installation<T: DeserializeOwned>(&self) -> Result<T, SetupError> {
        self.installation.clone().try_into().map_err(|error| {
            let reason = error.to_string().trim_end().replace('\n', " ");
            SetupError(format!("[installation]: {reason}"))
        })
    }
}

/// Refuses a number in the `[installation]` table that lies outside its range.
pub fn check_setting<T: PartialOrd + Display>(
    key: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), SetupError> {
    if range.contains(&value) {
        return Ok(());
    }
    let (low, high) = range.into_inner();
    Err(SetupError(format!(
        "[installation]: {key} must be from {low} to {high}"
    )))
}
