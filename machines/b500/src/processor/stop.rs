//! Why the processor stops.

use crate::character;
use crate::{Address, Instruction, OutsideCore, Refusal, Unit};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The instructions or the time allowed have been used.
    Bound,
    /// A line has been typed on the SPO.
    Console,
    /// A printer has begun a page.
    Page,
    /// Control has passed to this address in the supervisor's core.
    Supervisor(Address),
    /// To run again is to press Continue.
    Halt {
        at: Address,
        /// The operation code, M and N, as the panel shows them.
        display: String,
    },
    /// The instruction has done nothing, and is tried again by the next run.
    NotReady(Unit),
    Fault(Fault),
}

/// An instruction that cannot be executed. It has changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the processor stopped at {at}: {cause}")]
pub struct Fault {
    pub at: Address,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    #[error("the word there is not an instruction")]
    NoSuchInstruction,
    #[error("there is no such word in core")]
    NoSuchWord,
    #[error(transparent)]
    OutsideCore(OutsideCore),
    #[error("division by zero")]
    DivisionByZero,
    #[error("the dividend must be longer than the divisor")]
    ShortDividend,
    #[error("the mask does not end within 24 characters")]
    LongMask,
}

impl Fault {
    pub(super) fn at(at: Address, cause: Cause) -> Stop {
        Stop::Fault(Self { at, cause })
    }
}

/// A [`Stop`] as an instruction reports it: small enough to cost the fetch loop nothing.
#[derive(Clone, Copy, Debug)]
pub(super) enum Break {
    Console,
    Page,
    Halt,
    NotReady(Unit),
    Fault(Cause),
}

impl Break {
    pub fn follows_execution(self) -> bool {
        matches!(self, Self::Console | Self::Page | Self::Halt)
    }

    #[cold]
    pub fn into_stop(self, instruction: Instruction, at: Address) -> Stop {
        match self {
            Self::Console => Stop::Console,
            Self::Page => Stop::Page,
            Self::Halt => Stop::Halt {
                at,
                display: format!(
                    "9{}",
                    character::decode(&[instruction.m(), instruction.n()])
                ),
            },
            Self::NotReady(unit) => Stop::NotReady(unit),
            Self::Fault(cause) => Fault::at(at, cause),
        }
    }
}

impl From<Cause> for Break {
    fn from(cause: Cause) -> Self {
        Self::Fault(cause)
    }
}

impl From<OutsideCore> for Break {
    fn from(field: OutsideCore) -> Self {
        Self::Fault(Cause::OutsideCore(field))
    }
}

impl From<Refusal> for Break {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::NotReady(unit) => Self::NotReady(unit),
            Refusal::Invalid => Cause::NoSuchInstruction.into(),
            Refusal::OutsideCore(field) => field.into(),
        }
    }
}
