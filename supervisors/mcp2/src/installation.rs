//! The `[installation]` table of a job file.

use serde::Deserialize;
use simrun_b500::{B500, LARGE_CORE, SMALL_CORE};
use simrun_supervisor::{Setup, SetupError};

use crate::executive::boot::Version;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Installation {
    /// Characters of core.
    memory: usize,
    /// The Executive that is loaded first.
    pub version: Version,
}

impl Default for Installation {
    fn default() -> Self {
        Self {
            memory: LARGE_CORE,
            version: Version::Disk,
        }
    }
}

impl Installation {
    pub fn of(setup: &Setup) -> Result<Self, SetupError> {
        let installation: Self = setup.installation()?;
        match installation.memory {
            SMALL_CORE | LARGE_CORE => Ok(installation),
            memory => Err(SetupError(format!(
                "installation.memory is {memory}; a B500 has {SMALL_CORE} or {LARGE_CORE} characters"
            ))),
        }
    }

    pub fn machine(&self) -> B500 {
        B500::new(self.memory)
    }
}
