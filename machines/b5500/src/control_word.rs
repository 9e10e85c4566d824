//! The words in which the processor keeps its registers on the stack.
//!
//! An interrupted program's stack ends, from the bottom up, with the full registers of A and B,
//! a [`LoopWord`] in character mode, an [`InterruptWord`] and a [`ReturnWord`]. The
//! [`InitiateWord`] at R+@10 points at the last of them.

use crate::Word;

const CONTROL_WORD: Word = Word::new(0o6000_0000_0000_0000);

/// Mark stack control word (MSCW).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MarkStackWord {
    /// The address of the PRT, a multiple of 64.
    pub r: u16,
    /// MSFF: the stack was already marked for another call.
    pub marked: bool,
    /// SALF: a subroutine was running.
    pub in_subroutine: bool,
    pub f: u16,
}

impl MarkStackWord {
    pub const fn pack(self) -> Word {
        CONTROL_WORD
            .with_field(6, 9, (self.r >> 6) as u64)
            .with_bit(16, self.marked)
            .with_bit(17, self.in_subroutine)
            .with_f_field(self.f)
    }

    pub const fn unpack(word: Word) -> Self {
        MarkStackWord {
            r: (word.field(6, 9) as u16) << 6,
            marked: word.bit(16),
            in_subroutine: word.bit(17),
            f: word.f_field(),
        }
    }
}

/// Return control word (RCW), and the interrupt return control word (IRCW).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReturnWord {
    /// In an RCW, the call was a descriptor call. In an IRCW, the B register was full.
    pub descriptor_call: bool,
    /// The character and bit that DIA chose.
    pub g: u8,
    pub h: u8,
    /// The character and bit that DIB chose.
    pub k: u8,
    pub v: u8,
    /// In an RCW, the address of the call's MSCW. In an IRCW, the F register.
    pub f: u16,
    /// The word and syllable at which to go on.
    pub c: u16,
    pub l: u8,
}

impl ReturnWord {
    pub const fn pack(self) -> Word {
        CONTROL_WORD
            .with_bit(2, self.descriptor_call)
            .with_field(4, 3, self.h as u64)
            .with_field(7, 3, self.v as u64)
            .with_field(10, 2, self.l as u64)
            .with_field(12, 3, self.g as u64)
            .with_field(15, 3, self.k as u64)
            .with_f_field(self.f)
            .with_c_field(self.c)
    }

    pub const fn unpack(word: Word) -> Self {
        ReturnWord {
            descriptor_call: word.bit(2),
            h: word.field(4, 3) as u8,
            v: word.field(7, 3) as u8,
            l: word.field(10, 2) as u8,
            g: word.field(12, 3) as u8,
            k: word.field(15, 3) as u8,
            f: word.f_field(),
            c: word.c_field(),
        }
    }
}

/// Interrupt control word (ICW).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InterruptWord {
    /// The address of the PRT, a multiple of 64. In character mode, the tally times 64.
    pub r: u16,
    /// MSFF. In character mode, the true/false flip-flop.
    pub marked: bool,
    /// SALF.
    pub in_subroutine: bool,
    /// VARF: XRT has switched SALF off for one syllable.
    pub variant: bool,
    /// The source word of character mode.
    pub m: u16,
}

impl InterruptWord {
    pub const fn pack(self) -> Word {
        let InterruptWord {
            r,
            marked,
            in_subroutine,
            variant,
            m,
        } = self;
        MarkStackWord {
            r,
            marked,
            in_subroutine,
            f: 0,
        }
        .pack()
        .with_bit(23, variant)
        .with_c_field(m)
    }

    pub const fn unpack(word: Word) -> Self {
        let MarkStackWord {
            r,
            marked,
            in_subroutine,
            ..
        } = MarkStackWord::unpack(word);
        InterruptWord {
            r,
            marked,
            in_subroutine,
            variant: word.bit(23),
            m: word.c_field(),
        }
    }
}

/// Loop control word of character mode, and its interrupt form (ILCW).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LoopWord {
    /// In an ILCW, the A register was full.
    pub a_full: bool,
    /// How many more times the loop runs.
    pub repeat: u8,
    /// The address of the enclosing loop's word. In an ILCW, the destination word.
    pub f: u16,
    /// The word and syllable at which the loop starts.
    pub c: u16,
    pub l: u8,
}

impl LoopWord {
    pub const fn pack(self) -> Word {
        CONTROL_WORD
            .with_bit(2, self.a_full)
            .with_field(10, 2, self.l as u64)
            .with_field(12, 6, self.repeat as u64)
            .with_f_field(self.f)
            .with_c_field(self.c)
    }

    pub const fn unpack(word: Word) -> Self {
        LoopWord {
            a_full: word.bit(2),
            l: word.field(10, 2) as u8,
            repeat: word.field(12, 6) as u8,
            f: word.f_field(),
            c: word.c_field(),
        }
    }
}

/// Initiate control word (INCW).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InitiateWord {
    pub character_mode: bool,
    /// The address of the IRCW.
    pub s: u16,
}

impl InitiateWord {
    pub const fn pack(self) -> Word {
        CONTROL_WORD
            .with_bit(32, self.character_mode)
            .with_c_field(self.s)
    }

    pub const fn unpack(word: Word) -> Self {
        InitiateWord {
            character_mode: word.bit(32),
            s: word.c_field(),
        }
    }
}
