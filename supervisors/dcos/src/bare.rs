//! The 7090 with no supervisor, set up as the job file asks.

use serde::Deserialize;
use simrun_ibm7090::character::CARD_CODE;
use simrun_ibm7090::{BareMachine, Model, Word, offline, parse_keys};
use simrun_peripherals::formats::cards;
use simrun_peripherals::{Feed, Reel};
use simrun_supervisor::{Bare, Setup, SetupError, System};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Installation {
    /// The console's entry keys, in octal.
    keys: Option<String>,
    card_to_tape: Option<CardToTape>,
    tape_to_print: Option<String>,
    tape_to_punch: Option<String>,
}

/// The decks go on a tape, between these cards, and not into the reader.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CardToTape {
    unit: String,
    #[serde(default)]
    before: Vec<String>,
    #[serde(default)]
    after: Vec<String>,
}

/// The large computer that the machine's name asks for.
pub fn model(setup: &Setup) -> Model {
    if setup.machine.ends_with("7094") {
        Model::Ibm7094
    } else {
        Model::Ibm7090
    }
}

/// The entry keys as `[installation]` sets them.
pub fn keys(octal: Option<&str>) -> Result<Word, SetupError> {
    let octal = octal.unwrap_or("0");
    let why = format!("[installation]: keys = {octal:?} is not an octal word");
    parse_keys(octal).ok_or(SetupError(why))
}

pub fn start(mut setup: Setup) -> Result<Box<dyn System>, SetupError> {
    let installation: Installation = setup.installation()?;
    let mut machine = BareMachine::new(model(&setup));
    machine.processor_mut().keys = keys(installation.keys.as_deref())?;
    if let Some(conversion) = &installation.card_to_tape {
        let reel = conversion.reel(std::mem::take(&mut setup.cards))?;
        setup.reels.push(reel);
    }
    if let Some(unit) = &installation.tape_to_print {
        machine.print_reel(&output_reel(&mut setup, unit));
    }
    if let Some(unit) = &installation.tape_to_punch {
        machine.punch_reel(&output_reel(&mut setup, unit));
    }
    Bare::start(machine, setup)
}

/// The name of the unit's reel, which is a scratch reel unless the user has given one.
fn output_reel(setup: &mut Setup, unit: &str) -> String {
    let name = unit.to_uppercase();
    if !setup.reels.iter().any(|reel| reel.name == name) {
        setup.reels.push(Reel::scratch(&name));
    }
    name
}

impl CardToTape {
    fn reel(&self, decks: Vec<Feed>) -> Result<Reel, SetupError> {
        let cards = [
            punch("before", &self.before)?,
            decks,
            punch("after", &self.after)?,
        ]
        .concat();
        Ok(Reel {
            name: self.unit.to_uppercase(),
            tape: offline::card_to_tape(&cards),
            ring: false,
        })
    }
}

fn punch(key: &str, lines: &[String]) -> Result<Vec<Feed>, SetupError> {
    let place = format!("[installation] card-to-tape.{key}");
    let text: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
    cards::read(&place, text.as_bytes(), &CARD_CODE).map_err(|error| SetupError(error.to_string()))
}
