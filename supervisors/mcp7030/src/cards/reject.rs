//! Why a job is not run: the "System Rejects" of appendix E.

use std::fmt;

use simrun_supervisor::Diagnostic;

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
        Reject::new(vec![format!("JOB REJECTED {self}")], diagnostic)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ByOperator => "BY OPERATOR IN PHASE ONE.",
            Self::Unreadable => "DUE TO REPEATED UKS IN SCANNING.",
            Self::TypeCard => "TYPE CARD ERROR.",
            Self::LimCard => "LIM CARD ERROR.",
            Self::IodCard(number) => return write!(f, "IOD CARD {number:04o} ERROR."),
            Self::TooManyTapes => "TAPE UNIT-CHANNEL CONFLICT.",
            Self::ReelWithoutTape => "REEL CARD FOLLOWS A NON-TAPE IOD.",
            Self::IodType => "TYPE IS ILLEGAL ON AN IOD CARD.",
            Self::TwoInfinities => "TWO INFINITY DISK REQUESTS.",
            Self::FirstIod => "FIRST IOD CARD IS ILLEGAL.",
            Self::Configuration => "I/O REQ. INCOMP WITH MACH CONF.",
            Self::IodFields(sum) => return write!(f, "IOD CARD HAS A TYPE {sum} ERROR."),
            Self::ReferenceNumber => "IOD CARD HAS AN INVALID REFERENCE NUMBER.",
            Self::TooMuchDisk => "TOO MUCH DISK REQUESTED.",
            Self::LimitTooHigh => "LIMIT IS TOO HIGH FOR I/O REQUESTS TO BE HONORED.",
        })
    }
}
