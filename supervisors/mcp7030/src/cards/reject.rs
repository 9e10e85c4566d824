//! Why a job is not run: the "System Rejects" of appendix E.

use std::fmt;

use simrun_supervisor::Diagnostic;

use crate::glossary::abort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    ByOperator,
    Unreadable,
    TypeCard,
    LimCard,
    /// With the card's reference number.
    IodCard(u32),
    TooManyTapes,
    ReelWithoutTape,
    IodType,
    TwoInfinities,
    FirstIod,
    Configuration,
    /// The sum of 1 for the disposition, 2 for the mode and 4 for the density.
    IodFields(u8),
    ReferenceNumber,
    TooMuchDisk,
    LimitTooHigh,
}

/// MCP's words for the listing, and plain ones for the user.
#[derive(Clone, Debug)]
pub struct Reject {
    pub lines: Vec<String>,
    pub diagnostic: Box<Diagnostic>,
}

impl Reject {
    pub fn new(lines: Vec<String>, diagnostic: Diagnostic) -> Self {
        let diagnostic = Box::new(diagnostic);
        Self { lines, diagnostic }
    }
}

impl Reason {
    pub fn because(self, diagnostic: Diagnostic) -> Reject {
        Reject::new(vec![abort!(JOB_REJECTED, self)], diagnostic)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ByOperator => abort!(OPERATOR_PHASE),
            Self::Unreadable => abort!(DUE_REPEATED_UKS_SCANNING),
            Self::TypeCard => abort!(TYPE_CARD_ERROR),
            Self::LimCard => abort!(LIM_CARD_ERROR),
            Self::IodCard(number) => return write!(f, abort!(IOD_CARD_ERROR), number),
            Self::TooManyTapes => abort!(TAPE_UNIT_CHANNEL_CONFLICT),
            Self::ReelWithoutTape => abort!(REEL_CARD_FOLLOWS_NON),
            Self::IodType => abort!(TYPE_ILLEGAL_IOD_CARD),
            Self::TwoInfinities => abort!(TWO_INFINITY_DISK_REQUESTS),
            Self::FirstIod => abort!(FIRST_IOD_CARD_ILLEGAL),
            Self::Configuration => abort!(IO_REQ_INCOMP_MACH),
            Self::IodFields(sum) => return write!(f, abort!(IOD_CARD_TYPE_ERROR), sum),
            Self::ReferenceNumber => abort!(IOD_CARD_INVALID_REFERENCE),
            Self::TooMuchDisk => abort!(TOO_MUCH_DISK_REQUESTED),
            Self::LimitTooHigh => abort!(LIMIT_TOO_HIGH_IO),
        })
    }
}
