//! The `[installation]` table of a job file.

use serde::Deserialize;
use simrun_supervisor::{Setup, SetupError, check_setting};

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Installation {
    /// 729 drives on the 7040.
    pub tapes: usize,
    pub printers: usize,
    pub disk_modules: usize,
    /// 7040 sense switch 2.
    pub switch_2: bool,
    /// Whether DCMUP was assembled with its compatibility package.
    pub compatibility: bool,
    /// The 7090's entry keys, in octal.
    pub keys: Option<String>,
}

impl Default for Installation {
    fn default() -> Self {
        Self {
            tapes: 10,
            printers: 1,
            disk_modules: 2,
            switch_2: false,
            compatibility: true,
            keys: None,
        }
    }
}

impl Installation {
    pub fn of(setup: &Setup) -> Result<Self, SetupError> {
        let installation: Self = setup.installation()?;
        check_setting("tapes", installation.tapes, 2..=40)?;
        check_setting("printers", installation.printers, 1..=3)?;
        check_setting("disk-modules", installation.disk_modules, 1..=10)?;
        Ok(installation)
    }
}
