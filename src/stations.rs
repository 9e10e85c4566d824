//! Remote stations as the job file describes them: an address, and a script for the typist.

use serde::Deserialize;
use simrun_peripherals::{Cue, Keying, Teletype, Time};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[station]] table")]
pub struct FileStation {
    address: String,
    #[serde(default)]
    script: Vec<Turn>,
}

impl FileStation {
    pub fn teletype(self) -> Teletype {
        let script = self.script.into_iter().map(|turn| (turn.0, turn.1));
        Teletype::scripted(self.address, script.collect())
    }
}

#[derive(Deserialize)]
#[serde(try_from = "toml::Value")]
struct Turn(Cue, Keying);

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a line to type, or a table")]
struct TurnKeys {
    on: Option<String>,
    at: Option<f64>,
    r#type: Option<String>,
    press: Option<Key>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Key {
    Break,
    HangUp,
}

impl TryFrom<toml::Value> for Turn {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        if let Some(text) = value.as_str() {
            return Ok(Self(Cue::Invitation, message(text)));
        }
        let keys = TurnKeys::deserialize(value).map_err(|error| error.message().to_owned())?;
        let cue = match (keys.on, keys.at) {
            (None, None) => Cue::Invitation,
            (Some(text), None) => Cue::Text(text),
            (None, Some(seconds)) if seconds >= 0.0 && seconds.is_finite() => {
                Cue::Time(Time::from_secs_f64(seconds))
            }
            _ => return Err("a station's turn takes `on`, or `at` seconds from 0 up".into()),
        };
        let keying = match (keys.r#type, keys.press) {
            (Some(text), None) => message(&text),
            (None, Some(Key::Break)) => Keying::Break,
            (None, Some(Key::HangUp)) => Keying::HangUp,
            _ => return Err("a station's turn needs either `type` or `press`".into()),
        };
        Ok(Self(cue, keying))
    }
}

/// A teletype has only capitals, and its typist need not be told to end a message.
pub fn message(text: &str) -> Keying {
    let keys = text.trim_end_matches(['←', '~', '_']).chars();
    let printing: String = keys.filter(|key| !key.is_control()).collect();
    Keying::Message(printing.to_uppercase())
}
