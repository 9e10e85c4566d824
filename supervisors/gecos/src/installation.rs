//! The `[installation]` table of a job file, which stands for the startup deck.

use serde::Deserialize;
use simrun_supervisor::{Setup, SetupError, check_setting};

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
        check_setting("memory", installation.memory, 48..=256)?;
        check_setting("tapes", installation.tapes, 0..=24)?;
        check_setting("nine-track-tapes", installation.nine_track_tapes, 0..=8)?;
        Ok(installation)
    }
}
