//! The `[installation]` table of a job file, which stands for the startup deck.

use serde::Deserialize;
use simrun_supervisor::{Setup, SetupError};

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Installation {
    /// In units of 1,024 words.
    pub memory: u32,
    /// Seven-track handlers.
    pub tapes: u32,
    pub nine_track_tapes: u32,
}

impl Default for Installation {
    fn default() -> Self {
        Self {
            memory: 128,
            tapes: 8,
            nine_track_tapes: 2,
        }
    }
}

impl Installation {
    pub fn of(setup: &Setup) -> Result<Self, SetupError> {
        let installation: Self = setup.installation()?;
        let settings = [
            ("memory", installation.memory, 48, 256),
            ("tapes", installation.tapes, 0, 24),
            ("nine-track-tapes", installation.nine_track_tapes, 0, 8),
        ];
        for (key, value, low, high) in settings {
            if value < low || value > high {
                return Err(SetupError(format!(
                    "[installation]: {key} must be from {low} to {high}"
                )));
            }
        }
        Ok(installation)
    }
}
