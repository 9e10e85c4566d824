//! Interrupts, their priority and their cells (handbook, "Interrupts").

use crate::arithmetic::Fault;

/// A reason to leave normal state, in order of priority.
///
/// An interrupt is taken between syllables, so the IRCW always names the syllable *after* the one
/// that caused it. The hardware never retries: where a syllable must run again, the MCP steps the
/// IRCW back, and back once more over an XRT. In the pictures below the stack grows to the right
/// and ends just under the ICW, so with the INCW's address S the last word shown is at S-2.
///
/// One syllable can raise [`InvalidAddress`](Self::InvalidAddress) or
/// [`StackOverflow`](Self::StackOverflow) together with another of the program's interrupts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Interrupt {
    /// An address beyond the last module, or below @1000 in normal state. The syllable went on
    /// with zero for what it could not read, so it cannot be resumed.
    InvalidAddress,
    /// The interval timer has counted 64 sixtieths of a second.
    Timer,
    /// An I/O was initiated with no channel free, and was not started.
    IoBusy,
    KeyboardRequest,
    /// Channel 0 to 3 has left its result descriptor in cell @14 to @17.
    IoFinished(u8),
    /// Printer 0 or 1 can take another line.
    PrinterFinished(u8),
    /// IP2 found no second processor to start.
    Processor2Busy,
    /// The disk has finished a read check.
    DiskCheckFinished,
    /// A push reached the 64 words that start at R. The push was made, and the interrupt's own
    /// words follow it, so the first cells of the PRT are lost.
    StackOverflow,
    /// COM moved the top word to R+@11. Stack: `arguments`. Go on without a retry.
    Communicate,
    /// PRL moved the address of an I/O descriptor to R+@11. Go on without a retry.
    ProgramRelease,
    /// As `ProgramRelease`, for a descriptor whose continuity bit `[20:1]` is on.
    ContinuityBit,
    /// A descriptor is absent. Make it present, repair the stack and retry.
    ///
    /// | Syllable | Stack | Repair |
    /// |---|---|---|
    /// | OPDC, DESC | `[index] copy` | drop the copy; the ICW's M is the original's address |
    /// | COC, CDC | `index descriptor` | exchange the two back |
    /// | stores | `value descriptor` | none |
    /// | conditional and field branches | `condition descriptor` | none |
    /// | other branches, BRT, LOD, PRL, RTN, RTS | `descriptor` | none |
    /// | RDA, RSA, RCA | character mode; the descriptor is at F minus the syllable's field | none |
    /// | CMN | `descriptor RCW ILCW`, already in character mode | leave it again, or set the ILCW's F |
    PresenceBit,
    /// OPDC, COC, RTN or RTS fetched a flagged word through a descriptor. Stack: `word`, with its
    /// address in the ICW's M; the syllable is complete.
    ///
    /// Or an exit found an RCW whose flag is off, which is how the MCP marks a return into code
    /// that it has overlaid. Stack: `RCW copy` for XIT and `RCW copy value` for RTN and RTS; for
    /// EXC the copy is the saved B register. Mend the RCW (for EXC, the copy), drop the copy under
    /// RTS, and retry.
    FlagBit,
    /// Stack: `index descriptor`, with the descriptor not yet indexed. Retry as for `PresenceBit`.
    InvalidIndex,
    /// Stack: `result`, or `low high` in double precision, with the exponent modulo 64. The MCP
    /// clears the result and goes on without a retry.
    ExponentUnderflow,
    /// Stack: as for `ExponentUnderflow`.
    ExponentOverflow,
    /// Stack: `result` after IDV and RDV; `value address` after an integer store, which stored
    /// nothing; `index descriptor` when an index is too large to be an integer.
    IntegerOverflow,
    /// Stack: `dividend`, or its `low high` in double precision. The syllable is complete.
    DivideByZero,
}

/// Every interrupt in order of priority, with its cell.
const CELLS: [(Interrupt, u16); 23] = [
    (Interrupt::InvalidAddress, 0o61),
    (Interrupt::Timer, 0o22),
    (Interrupt::IoBusy, 0o23),
    (Interrupt::KeyboardRequest, 0o24),
    (Interrupt::IoFinished(0), 0o27),
    (Interrupt::IoFinished(1), 0o30),
    (Interrupt::IoFinished(2), 0o31),
    (Interrupt::IoFinished(3), 0o32),
    (Interrupt::PrinterFinished(0), 0o25),
    (Interrupt::PrinterFinished(1), 0o26),
    (Interrupt::Processor2Busy, 0o33),
    (Interrupt::DiskCheckFinished, 0o36),
    (Interrupt::StackOverflow, 0o62),
    (Interrupt::Communicate, 0o64),
    (Interrupt::ProgramRelease, 0o65),
    (Interrupt::ContinuityBit, 0o66),
    (Interrupt::PresenceBit, 0o67),
    (Interrupt::FlagBit, 0o70),
    (Interrupt::InvalidIndex, 0o71),
    (Interrupt::ExponentUnderflow, 0o72),
    (Interrupt::ExponentOverflow, 0o73),
    (Interrupt::IntegerOverflow, 0o74),
    (Interrupt::DivideByZero, 0o75),
];

impl Interrupt {
    /// The address to which ITI branches.
    pub fn cell(self) -> u16 {
        CELLS[self.priority()].1
    }

    /// Whether the running program caused it, rather than a device or the timer.
    pub fn is_program_fault(self) -> bool {
        self.cell() >= 0o60
    }

    fn priority(self) -> usize {
        CELLS.partition_point(|&(interrupt, _)| interrupt < self)
    }
}

impl From<Fault> for Interrupt {
    fn from(fault: Fault) -> Interrupt {
        match fault {
            Fault::ExponentUnderflow => Interrupt::ExponentUnderflow,
            Fault::ExponentOverflow => Interrupt::ExponentOverflow,
            Fault::IntegerOverflow => Interrupt::IntegerOverflow,
            Fault::DivideByZero => Interrupt::DivideByZero,
        }
    }
}

/// The interrupts that wait to be taken, one bit each in order of priority.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pending(u32);

impl Pending {
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn with(self, interrupt: Interrupt) -> Pending {
        Pending(self.0 | 1 << interrupt.priority())
    }

    pub fn raise(&mut self, interrupt: Interrupt) {
        *self = self.with(interrupt);
    }

    pub fn absorb(&mut self, other: Pending) {
        self.0 |= other.0;
    }

    pub fn contains(self, interrupt: Interrupt) -> bool {
        self.with(interrupt) == self
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn take_first(&mut self) -> Option<Interrupt> {
        let &(interrupt, _) = CELLS.get(self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(interrupt)
    }
}
