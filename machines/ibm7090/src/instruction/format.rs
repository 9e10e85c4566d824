//! The shapes that instructions come in, and the operands that each takes.

/// Whether an assembler should expect an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Required,
    Allowed,
    /// Its bits belong to the operation.
    Forbidden,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// An address that may be indexed and indirect: `CLA Y,T`.
    Storage,
    /// The same, but the address is often left out: `HTR`.
    Halt,
    /// The same, with a count in positions 12 to 17: `VLM Y,T,C`.
    Counted,
    /// The same, with a character position in 15 to 17: `PCS Y,T,C`.
    Character,
    /// An indexed address that is a count or a unit: `ALS 6`, `RDS 1221`.
    Shift,
    /// An address and the register to work on, with no indexing: `LXA Y,T`.
    Index,
    /// Only the register matters: `PAX ,T`.
    IndexOnly,
    /// A three-bit operation with a decrement: `TIX Y,T,D`.
    IndexTransfer,
    /// A three-bit operation that uses no field: `STR`.
    Prefix,
    /// A table address, a tag of 0 or 1, and a count in positions 10 to 17: `CVR Y,T,C`.
    Convert,
    /// Eighteen bits in place of tag and address, written in octal: `SIR 400001`.
    Mask,
    /// The address is part of the operation: `CHS`.
    Sense,
    /// The address is part of the operation but for a small number: `SWT 3`, `RTBA 5`.
    Numbered,
    /// The address and tag are free for the program's use: `NOP`.
    Ignored,
}

impl Format {
    pub const fn address(self) -> Field {
        match self {
            Self::Halt | Self::IndexOnly | Self::Prefix | Self::Ignored => Field::Allowed,
            Self::Sense => Field::Forbidden,
            _ => Field::Required,
        }
    }

    pub const fn tag(self) -> Field {
        match self {
            Self::Index | Self::IndexOnly | Self::IndexTransfer => Field::Required,
            Self::Mask => Field::Forbidden,
            _ => Field::Allowed,
        }
    }

    pub const fn decrement(self) -> Field {
        match self {
            Self::Counted | Self::Character | Self::IndexTransfer | Self::Convert => {
                Field::Required
            }
            Self::Prefix => Field::Allowed,
            _ => Field::Forbidden,
        }
    }

    /// The width of the third operand, which ends at position 17.
    pub const fn decrement_bits(self) -> u32 {
        match self {
            Self::IndexTransfer | Self::Prefix => 15,
            Self::Convert => 8,
            Self::Counted => 6,
            Self::Character => 3,
            _ => 0,
        }
    }

    pub const fn allows_indirect(self) -> bool {
        matches!(
            self,
            Self::Storage | Self::Halt | Self::Counted | Self::Character
        )
    }
}
