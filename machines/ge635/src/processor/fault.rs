//! The sixteen faults, and the other reasons for which the processor stops.

/// In the order of the fault vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The power is failing.
    Shutdown,
    /// A slave's address is at or past its bound.
    Memory,
    /// MME, with its effective address.
    MasterModeEntry(u32),
    /// The F modifier.
    Tag,
    TimerRunout,
    /// A master-mode instruction in slave mode.
    Command,
    /// DRL, with its effective address.
    Derail(u32),
    /// Interrupts have been held off too long, by bit 28 or by one endless instruction.
    Lockup,
    /// A CIOC named the processor's own port.
    Connect,
    /// Memory has failed.
    Parity,
    /// An operation code that the machine lacks, or a modifier that the operation cannot have.
    IllegalOperation,
    /// An address beyond the memory that is installed.
    OperationNotComplete,
    /// The power has come on.
    Startup,
    /// Fixed-point overflow, or exponent overflow or underflow: the indicators say which.
    Overflow,
    DivideCheck,
    /// The Execute button.
    Execute,
}

impl Fault {
    /// Which pair of the fault vector is executed.
    pub const fn number(self) -> u32 {
        match self {
            Self::Shutdown => 0,
            Self::Memory => 1,
            Self::MasterModeEntry(_) => 2,
            Self::Tag => 3,
            Self::TimerRunout => 4,
            Self::Command => 5,
            Self::Derail(_) => 6,
            Self::Lockup => 7,
            Self::Connect => 8,
            Self::Parity => 9,
            Self::IllegalOperation => 10,
            Self::OperationNotComplete => 11,
            Self::Startup => 12,
            Self::Overflow => 13,
            Self::DivideCheck => 14,
            Self::Execute => 15,
        }
    }
}

/// Why [`super::Processor::run`] returned. A slave can only reach its bound or fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The instructions or the time allowed have been used.
    Bound,
    /// The counter is one past the instruction at fault. After a timer runout it names the next.
    Fault(Fault),
    /// DIS.
    Delay,
    /// CIOC, with its effective address.
    Connect(u32),
    /// SMIC or SMCM, so an interrupt may now be due.
    InterruptsChanged,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
