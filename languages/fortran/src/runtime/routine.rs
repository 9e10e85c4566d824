//! The routines that compiled code calls. `docs/fortran.md` gives their arguments.

use crate::Type;
use crate::ir::{Direction, Motion};
use crate::library::Function;

/// The units of READ, PRINT and PUNCH, as GE numbered them.
pub const READER: i64 = 41;
pub const PRINTER: i64 = 42;
pub const PUNCH: i64 = 43;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Records {
    Formatted,
    Free,
    Binary,
    Namelist,
}

/// IBM's subroutines for the sense lights, the switches and the indicators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Console {
    SetLight,
    TestLight,
    TestSwitch,
    TestOverflow,
    TestDivideCheck,
}

/// Text is passed as the count of its characters, followed by those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    /// A main program's first call, after which the library takes floating traps.
    Start,
    /// The unit; the format or the NAMELIST's name, if there is one; and perhaps the addresses
    /// for END and ERR, or zero.
    Begin(Direction, Records),
    /// The item, and perhaps a count of elements.
    Item(Type),
    Text,
    /// Of a NAMELIST: the name, the variable, its type's code, and its extents.
    Member,
    Finish,
    Position(Motion),
    Exit,
    /// Perhaps with text for the operator.
    Stop,
    Pause,
    BadGoTo,
    Function(Function),
    Console(Console),
    /// Pairs of limits, each with a format. If true, the run then ends.
    Dump(bool),
}

/// Those that no FORTRAN name can call. Each system adds its own marks to the stem.
#[rustfmt::skip]
const INTERNAL: &[(&str, Routine)] = &[
    ("FSET", Routine::Start),
    ("FRDD", Routine::Begin(Direction::Read, Records::Formatted)),
    ("FWRD", Routine::Begin(Direction::Write, Records::Formatted)),
    ("FRDL", Routine::Begin(Direction::Read, Records::Free)),
    ("FWRL", Routine::Begin(Direction::Write, Records::Free)),
    ("FRDB", Routine::Begin(Direction::Read, Records::Binary)),
    ("FWRB", Routine::Begin(Direction::Write, Records::Binary)),
    ("FRDN", Routine::Begin(Direction::Read, Records::Namelist)),
    ("FWRN", Routine::Begin(Direction::Write, Records::Namelist)),
    ("FINT", Routine::Item(Type::Integer)),
    ("FREA", Routine::Item(Type::Real)),
    ("FDBL", Routine::Item(Type::Double)),
    ("FCPX", Routine::Item(Type::Complex)),
    ("FLOG", Routine::Item(Type::Logical)),
    ("FTXT", Routine::Text),
    ("FMEM", Routine::Member),
    ("FFIL", Routine::Finish),
    ("FRWT", Routine::Position(Motion::Rewind)),
    ("FBST", Routine::Position(Motion::Backspace)),
    ("FEFT", Routine::Position(Motion::EndFile)),
    ("FSTP", Routine::Stop),
    ("FPAU", Routine::Pause),
    ("FXGO", Routine::BadGoTo),
    ("XP1", Routine::Function(Function::WholePower(Type::Integer))),
    ("XP2", Routine::Function(Function::WholePower(Type::Real))),
    ("XP3", Routine::Function(Function::Power(Type::Real))),
    ("DXP1", Routine::Function(Function::WholePower(Type::Double))),
    ("DXP2", Routine::Function(Function::Power(Type::Double))),
    ("CXP1", Routine::Function(Function::WholePower(Type::Complex))),
    ("CXP2", Routine::Function(Function::Power(Type::Complex))),
    ("CFMP", Routine::Function(Function::ComplexProduct)),
    ("CFDP", Routine::Function(Function::ComplexQuotient)),
    ("DINT", Routine::Function(Function::DoubleToInteger)),
    ("DMAX", Routine::Function(Function::Extreme(true))),
    ("DMIN", Routine::Function(Function::Extreme(false))),
];

const SUBROUTINES: &[(&str, Routine)] = &[
    ("EXIT", Routine::Exit),
    ("SLITE", Routine::Console(Console::SetLight)),
    ("SLITET", Routine::Console(Console::TestLight)),
    ("SSWTCH", Routine::Console(Console::TestSwitch)),
    ("OVERFL", Routine::Console(Console::TestOverflow)),
    ("DVCHK", Routine::Console(Console::TestDivideCheck)),
    ("DUMP", Routine::Dump(true)),
    ("PDUMP", Routine::Dump(false)),
];

/// What a system puts before and after the stem of an internal name.
#[derive(Clone, Copy, Debug)]
pub struct Marks(pub &'static str, pub &'static str);

/// Those that a program calls by their names.
fn public() -> impl Iterator<Item = (&'static str, Routine)> {
    let functions = Function::names().map(|(name, it)| (name, Routine::Function(it)));
    SUBROUTINES.iter().copied().chain(functions)
}

impl Marks {
    fn around(self, stem: &str) -> String {
        [self.0, stem, self.1].concat()
    }

    fn stem(self, name: &str) -> Option<&str> {
        name.strip_prefix(self.0)?.strip_suffix(self.1)
    }

    pub fn library(self) -> impl Iterator<Item = (String, Routine)> {
        let marked = move |&(stem, routine)| (self.around(stem), routine);
        let public = public().map(|(name, routine)| (name.to_owned(), routine));
        INTERNAL.iter().map(marked).chain(public)
    }

    pub fn routine(self, wanted: &str) -> Option<Routine> {
        let stem = self.stem(wanted);
        let internal = INTERNAL.iter().find(|&&(known, _)| Some(known) == stem);
        let found = internal
            .copied()
            .or_else(|| public().find(|&(name, _)| name == wanted));
        found.map(|(_, routine)| routine)
    }

    pub fn name(self, wanted: Routine) -> String {
        if let Some((stem, _)) = INTERNAL.iter().find(|&&(_, routine)| routine == wanted) {
            return self.around(stem);
        }
        let found = public().find(|&(_, routine)| routine == wanted);
        found.map_or("", |(name, _)| name).to_owned()
    }
}

/// By code, from 1.
const TYPES: [Type; 5] = [
    Type::Integer,
    Type::Real,
    Type::Double,
    Type::Complex,
    Type::Logical,
];

pub fn type_code(kind: Type) -> usize {
    let index = TYPES.iter().position(|&known| known == kind);
    index.map_or(0, |index| index + 1)
}

pub fn coded_type(code: usize) -> Option<Type> {
    TYPES.get(code.checked_sub(1)?).copied()
}
