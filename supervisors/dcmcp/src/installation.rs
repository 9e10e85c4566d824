//! The `[installation]` table of a job file.

use serde::Deserialize;
use simrun_b5500::{Machine, Memory};
use simrun_supervisor::{Setup, SetupError};

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Installation {
    /// Words of core.
    memory: usize,
    /// The most jobs that run at once.
    pub mix: usize,
    pub options: Options,
}

/// The options that the SO and RO messages also set.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    pub boj: bool,
    pub eoj: bool,
    pub open: bool,
    pub close: bool,
    pub date: bool,
    pub time: bool,
    pub libmsg: bool,
}

const MAX_MIX: usize = 29;

impl Default for Installation {
    fn default() -> Self {
        Self {
            memory: Memory::MAX_WORDS,
            mix: 9,
            options: Options::default(),
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            boj: true,
            eoj: true,
            open: false,
            close: false,
            date: true,
            time: true,
            libmsg: true,
        }
    }
}

impl Installation {
    pub fn of(setup: &Setup) -> Result<Self, SetupError> {
        let installation: Self = setup.installation()?;
        let Self { memory, mix, .. } = installation;
        if !(1..=Memory::MAX_WORDS).contains(&memory) || memory % Memory::MODULE_WORDS != 0 {
            return Err(SetupError(format!(
                "installation.memory is {memory}; core comes in modules of 4096 words, up to 32768"
            )));
        }
        if !(1..=MAX_MIX).contains(&mix) {
            return Err(SetupError(format!(
                "installation.mix is {mix}; the mix holds 1 to {MAX_MIX} jobs"
            )));
        }
        Ok(installation)
    }

    pub fn machine(&self) -> Machine {
        Machine::new(self.memory / Memory::MODULE_WORDS)
    }
}

impl Options {
    /// Each option with its bit in the option word and its name.
    pub fn all(&mut self) -> [(u64, &'static str, &mut bool); 7] {
        [
            (45, "BOJ", &mut self.boj),
            (44, "EOJ", &mut self.eoj),
            (43, "OPEN", &mut self.open),
            (41, "DATE", &mut self.date),
            (40, "TIME", &mut self.time),
            (34, "CLOSE", &mut self.close),
            (31, "LIBMSG", &mut self.libmsg),
        ]
    }
}
