//! What the site has chosen: the `[installation]` table, and the IOCD and MCPP cards.

use std::collections::BTreeMap;

use serde::Deserialize;
use simrun_peripherals::Card;
use simrun_supervisor::{CoreHistory, Setup, SetupError};

use crate::cards::{Definition, Keyword};
use crate::glossary::message;
use crate::input::RunningMode;
use crate::units::{Device, Owner, Place, Unit, Units};

const STORAGE_UNIT: u32 = 16_384;
const LEAST_MEMORY: u32 = 3 * STORAGE_UNIT;
const MOST_MEMORY: u32 = 16 * STORAGE_UNIT;
/// MCP keeps this much at the top of storage.
const MCP_WORDS: u32 = 8_192;
const SITE_OPTIONS: usize = 9;
const UNITS_PER_CHANNEL: usize = 8;
const FIRST_EXCHANGE_CHANNEL: u8 = 32;
const CHANNELS: u8 = 64;

/// As columns 14 onward of IOCD cards.
const STANDARD_CHANNELS: [&str; 8] = [
    "00DKU",
    "32TPUUUUU",
    "33TPUUUUU",
    "34TPUUUUU",
    "48RDU",
    "49PUU",
    "50PRU",
    "51CNU",
];

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Installation {
    /// Words of core.
    pub memory: u32,
    mode: String,
    channels: Vec<String>,
    /// How often `$ABEX` gives one job control again after an error.
    #[serde(alias = "abex_returns")]
    pub abex_returns: u32,
    /// Whether the console, too, is told why a job ended.
    pub echo: bool,
    /// The site's own options for TYPE cards.
    pub options: Vec<String>,
    /// The type-areas that `$FETCH` finds.
    pub prosa: BTreeMap<String, Vec<i64>>,
}

impl Default for Installation {
    fn default() -> Self {
        Self {
            memory: 6 * STORAGE_UNIT,
            mode: "BYPASS".to_owned(),
            channels: STANDARD_CHANNELS.map(String::from).to_vec(),
            abex_returns: 3,
            echo: true,
            options: Vec::new(),
            prosa: BTreeMap::new(),
        }
    }
}

/// An initialization error of appendix D.
pub fn ipl_error(code: u8, explanation: impl AsRef<str>) -> SetupError {
    SetupError(message!(IPL_ERROR, code, explanation.as_ref()))
}

impl Installation {
    pub fn core_history(&self) -> CoreHistory {
        let words = self.memory as usize;
        let resident = words - MCP_WORDS as usize..words;
        CoreHistory::new(words, "words", &[resident])
    }

    pub fn of(setup: &Setup) -> Result<Self, SetupError> {
        let mut installation: Self = setup.installation()?;
        let memory = installation.memory;
        if !(LEAST_MEMORY..=MOST_MEMORY).contains(&memory) || !memory.is_multiple_of(STORAGE_UNIT) {
            return Err(SetupError(format!(
                "installation.memory is {memory}; core comes in units of {STORAGE_UNIT} words, \
                 from {LEAST_MEMORY} to {MOST_MEMORY}"
            )));
        }
        if installation.options.len() > SITE_OPTIONS {
            return Err(SetupError(format!(
                "installation.options may name up to {SITE_OPTIONS} options"
            )));
        }
        for option in &mut installation.options {
            option.make_ascii_uppercase();
        }
        Ok(installation)
    }

    /// Takes the IOCD and MCPP cards from the head of the deck; they overrule the job file.
    pub fn take_cards(&mut self, deck: &mut Vec<Card>) {
        let (mut channels, mut taken) = (Vec::new(), 0);
        for definition in deck.iter().map_while(Definition::read) {
            match definition.keyword {
                Keyword::Iocd => channels.push(definition.rest),
                Keyword::Mcpp => self.mode = definition.rest,
                _ => break,
            }
            taken += 1;
        }
        deck.drain(..taken);
        if !channels.is_empty() {
            self.channels = channels;
        }
    }

    /// The first word that belongs to MCP.
    pub fn mcp_start(&self) -> u32 {
        self.memory - MCP_WORDS
    }

    pub fn mode(&self) -> Result<RunningMode, SetupError> {
        RunningMode::named(&self.mode.trim().to_uppercase()).ok_or_else(|| {
            let mode = &self.mode;
            ipl_error(
                15,
                format!("the mode is BYPASS, ONLINE or OFFLINE, not {mode:?}"),
            )
        })
    }

    pub fn units(&self) -> Result<Units, SetupError> {
        if self.channels.is_empty() {
            return Err(ipl_error(6, "installation.channels is empty"));
        }
        let mut units: Vec<Unit> = Vec::new();
        for text in &self.channels {
            let more = channel_units(&text.trim().to_uppercase())?;
            let channel = more[0].place.channel;
            if units.iter().any(|unit| unit.place.channel == channel) {
                return Err(ipl_error(8, format!("channel {channel} is defined twice")));
            }
            units.extend(more);
        }
        units.sort_by_key(|unit| unit.place);
        Ok(Units::new(units))
    }
}

/// The channel, its equipment, U or D for the channel, and on tapes U or D for each unit.
fn channel_units(text: &str) -> Result<Vec<Unit>, SetupError> {
    let mispunched = || {
        let form = "two digits for the channel (disk 00-31, others 32-63), two letters for its \
                    equipment, and U or D for it and for each tape unit";
        ipl_error(8, format!("IOCD{text} should be {form}"))
    };
    let (digits, rest) = text.split_at_checked(2).ok_or_else(mispunched)?;
    let (code, states) = rest.split_at_checked(2).ok_or_else(mispunched)?;
    let device = Device::coded(code).ok_or_else(|| {
        ipl_error(
            7,
            format!("IOCD{text}: equipment is DK, CN, PU, PR, RD or TP"),
        )
    })?;
    let (channels, lengths) = match device {
        Device::Disk => (0..FIRST_EXCHANGE_CHANNEL, 1..=2),
        Device::Tape => (FIRST_EXCHANGE_CHANNEL..CHANNELS, 2..=UNITS_PER_CHANNEL + 1),
        _ => (FIRST_EXCHANGE_CHANNEL..CHANNELS, 1..=2),
    };
    let is_sound = lengths.contains(&states.len()) && states.chars().all(|c| "UD".contains(c));
    let channel = digits
        .parse()
        .ok()
        .filter(|n| is_sound && channels.contains(n));
    let channel = channel.ok_or_else(mispunched)?;
    let unit_states = if states.len() > 1 {
        &states[1..]
    } else {
        states
    };
    let unit = |(unit, state)| Unit {
        place: Place { channel, unit },
        device,
        is_up: state == 'U' && states.starts_with('U'),
        owner: Owner::Nobody,
    };
    Ok((0..).zip(unit_states.chars()).map(unit).collect())
}
