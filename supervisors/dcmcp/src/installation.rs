//! The `[installation]` table of a job file.

use serde::Deserialize;
use simrun_b5500::{Machine, Memory};
use simrun_supervisor::{Setup, SetupError};

use crate::options::Options;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Installation {
    /// Words of core.
    memory: usize,
    /// The most jobs that run at once.
    pub mix: usize,
    pub processors: usize,
    /// How much of core the jobs' estimates may add up to.
    pub factor: f64,
    /// The records of the SYSTEM/LOG to provide if the disk has none; 0 for no log.
    pub log: u64,
    /// The user code that file security does not bind.
    pub privileged_user: String,
    pub options: Options,
}

const MAX_MIX: usize = 29;
const LOG_RECORDS: std::ops::RangeInclusive<u64> = 60..=60_000;

impl Default for Installation {
    fn default() -> Self {
        Self {
            memory: Memory::MAX_WORDS,
            mix: 9,
            processors: 1,
            factor: 1.0,
            log: 0,
            privileged_user: "SITE".into(),
            options: Options::default(),
        }
    }
}

impl Installation {
    pub fn of(setup: &Setup) -> Result<Self, SetupError> {
        let installation: Self = setup.installation()?;
        let Self {
            memory,
            mix,
            processors,
            factor,
            log,
            ..
        } = installation;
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
        if !(1..=2).contains(&processors) {
            return Err(SetupError(format!(
                "installation.processors is {processors}; a B5500 has 1 or 2"
            )));
        }
        if !(0.0..=99.99).contains(&factor) {
            return Err(SetupError(format!(
                "installation.factor is {factor}; it may be 0 to 99.99"
            )));
        }
        if log != 0 && !LOG_RECORDS.contains(&log) {
            let (least, most) = LOG_RECORDS.into_inner();
            return Err(SetupError(format!(
                "installation.log is {log}; a log holds {least} to {most} records"
            )));
        }
        Ok(installation)
    }

    pub fn bare_machine(&self) -> Result<Machine, SetupError> {
        match self.processors {
            1 => Ok(self.machine()),
            _ => Err(SetupError(
                "the second processor works only under DCMCP, not with --bare".into(),
            )),
        }
    }

    pub fn machine(&self) -> Machine {
        Machine::new(self.memory / Memory::MODULE_WORDS)
    }
}
