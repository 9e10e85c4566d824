//! The numbers by which a program and the run-time system understand each other.

/// The fixed cells of a program reference table (Handbook, "Array PRT").
pub mod cell {
    pub const STACK_GUARD: u16 = 0;
    pub const MEMORY: u16 = 2;
    pub const FILE_PARAMETERS: u16 = 3;
    pub const DICTIONARY: u16 = 4;
    pub const BLOCK_CONTROL: u16 = 5;
    pub const MSCW: u16 = 7;
    pub const INCW: u16 = 0o10;
    pub const COMMUNICATE: u16 = 0o11;
    pub const PRT: u16 = 0o12;
    pub const WRITE: u16 = 0o14;
    pub const READ: u16 = 0o15;
    pub const SELECT: u16 = 0o16;
    pub const BLOCK_COUNTER: u16 = 0o20;
    pub const JUNK: u16 = 0o21;
    pub const LIST_POSITION: u16 = 0o23;
    pub const OUTER_BLOCK: u16 = 0o24;
    pub const FIRST_FREE: u16 = 0o25;
}

/// The spacing argument of a WRITE. Zero means that the channel argument counts.
pub mod spacing {
    pub const SINGLE: u16 = 1;
    pub const DOUBLE: u16 = 2;
    pub const PAGE: u16 = 4;
    pub const NONE: u16 = 8;
    /// The carriage of a remote station stays at the end of the text.
    pub const STOP: u16 = 16;
}

/// Declares an enum whose variants travel through the machine as numbers.
macro_rules! numbered {
    ($(#[$doc:meta])* $name:ident { $($(#[$note:meta])* $variant:ident = $number:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $name {
            $($(#[$note])* $variant = $number,)*
        }

        impl $name {
            pub const fn number(self) -> u16 {
                self as u16
            }

            pub const fn from_number(number: u64) -> Option<Self> {
                match number {
                    $($number => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}
pub(super) use numbered;

numbered! {
    /// A run-time routine that all jobs share. Numbers below @200 are Burroughs'.
    Intrinsic {
        Output = 0o1,
        BlockControl = 0o2,
        Input = 0o3,
        Power = 0o6,
        Sqrt = 0o13,
        Sin = 0o14,
        Cos = 0o15,
        Arctan = 0o16,
        Ln = 0o17,
        Exp = 0o20,
        GoToSolver = 0o21,
        Write = 0o22,
        Read = 0o23,
        Select = 0o24,
        DynamicDials = 0o40,
        Pointer = 0o200,
        MoveCharacters = 0o201,
        MoveWords = 0o202,
        PutCharacters = 0o203,
        PutDigits = 0o204,
        GetCharacters = 0o205,
        GetInteger = 0o206,
        CompareCharacters = 0o207,
        CompareWithWord = 0o210,
        Fortran = 0o240,
    }
}

impl Intrinsic {
    /// The name in a compiler's listing.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Output => "OUTPUT(W)",
            Self::BlockControl => "BLOCK CONTROL",
            Self::Input => "INPUT(W)",
            Self::Power => "X TO THE I",
            Self::Sqrt => "SQRT",
            Self::Sin => "SIN",
            Self::Cos => "COS",
            Self::Arctan => "ARCTAN",
            Self::Ln => "LN",
            Self::Exp => "EXP",
            Self::GoToSolver => "GO TO SOLVER ",
            Self::Write => "ALGOL WRITE  ",
            Self::Read => "ALGOL READ   ",
            Self::Select => "ALGOL SELECT ",
            Self::DynamicDials => "DYNAMIC DIALS",
            Self::Pointer => "POINTER",
            Self::MoveCharacters => "MOVE CHARACTERS",
            Self::MoveWords => "MOVE WORDS",
            Self::PutCharacters => "PUT CHARACTERS",
            Self::PutDigits => "PUT DIGITS",
            Self::GetCharacters => "GET CHARACTERS",
            Self::GetInteger => "GET INTEGER",
            Self::CompareCharacters => "COMPARE CHARACTERS",
            Self::Fortran => "FORTRAN",
            Self::CompareWithWord => "COMPARE WITH WORD",
        }
    }

    /// The PRT cell reserved for this intrinsic, if it has one.
    pub const fn fixed_cell(self) -> Option<u16> {
        match self {
            Self::BlockControl => Some(cell::BLOCK_CONTROL),
            Self::Write => Some(cell::WRITE),
            Self::Read => Some(cell::READ),
            Self::Select => Some(cell::SELECT),
            _ => None,
        }
    }
}

numbered! {
    /// A request to the MCP (Handbook, "Disk Communicates").
    Communicate {
        Time = 1,
        Wait = 2,
        ZipWith = 4,
        EndOfJob = 5,
        When = 6,
        Fill = 7,
        Zip = 8,
        BlockExit = 10,
        Break = 12,
        Interrogate = 28,
        Search = 30,
        Delay = 31,
        Station = 32,
        GetAttribute = 256,
        SetAttribute = 257,
    }
}

numbered! {
    /// The last argument of [`Communicate::Station`].
    StationService {
        Seek = 0,
        Release = 2,
        /// `STATUS(row)`
        Users = 4,
        /// `STATUS(station)`
        UserCode = 5,
        /// `STATUS(file)`
        OfFile = 16,
    }
}

numbered! {
    /// What a program can read and set of a file, numbered as Burroughs did.
    FileAttribute {
        Save = 2,
        Prefix = 4,
        Name = 5,
        Reel = 6,
        Date = 7,
        Cycle = 8,
        Type = 9,
        Areas = 10,
        AreaSize = 11,
    }
}

/// What READ and WRITE say of a remote station, in the upper bits of their action or spacing.
pub mod station_part {
    /// The bit of `READ SEEK`.
    pub const SEEK: u8 = 7;
    /// The bit of `READ LOCK` and `WRITE LOCK`.
    pub const LOCK: u8 = 8;
    /// The start and length of the terminal unit and buffer, as in a status word.
    pub const ADDRESS: (u8, u8) = (9, 9);
    /// The start and length of 1 more than the seconds to wait, or 0 for no limit.
    pub const PATIENCE: (u8, u8) = (18, 15);
}

numbered! {
    /// The last argument of the block control intrinsic.
    BlockControl {
        Arrays = 0,
        SaveArrays = 1,
        OwnArrays = 2,
        SaveOwnArrays = 3,
        File = 8,
        GoTo = 9,
        FillFile = 11,
        Faults = 13,
    }
}

numbered! {
    /// The IN or OUT of a file declaration.
    Direction {
        Either = 0,
        In = 9,
        Out = 10,
    }
}

numbered! {
    /// How a file is closed.
    Disposition {
        Rewind = 0,
        /// `CLOSE(F, *)`: a tape stays where it is, for the next file of the reel.
        CloseInPlace = 1,
        LockSave = 2,
        CloseSave = 3,
        Purge = 4,
        LockRelease = 6,
        CloseRelease = 7,
        /// `LOCK(F, *)`.
        LockCrunch = 8,
    }
}

numbered! {
    /// A fault that a program may catch (Handbook, "Array Information Table").
    FaultKind {
        IntegerOverflow = 1,
        ExponentOverflow = 2,
        InvalidIndex = 4,
        DivideByZero = 8,
        FlagBit = 16,
    }
}

numbered! {
    /// What each source character must be, against the given one, for a move or scan to go on.
    CharacterTest {
        Any = 0,
        Equal = 1,
        NotEqual = 2,
        Less = 3,
        LessOrEqual = 4,
        Greater = 5,
        GreaterOrEqual = 6,
        /// A letter or a digit.
        Alphanumeric = 7,
        NotAlphanumeric = 8,
    }
}
