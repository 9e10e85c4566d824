//! The run-time routines that compiled code calls. Where IBM's library has the routine, it has
//! IBM's name. `docs/fortran.md` gives the calling sequences.

use simrun_fortran::Type;
use simrun_fortran::accumulator::loader_name;
use simrun_fortran::ir::{Direction, Motion};
use simrun_fortran::library::Function;
pub use simrun_fortran::runtime::{Console, Records, coded_type, type_code};

const LONGEST_NAME: usize = 6;
const HEY: u64 = 0o076000005000;
/// The units of READ, PRINT and PUNCH.
pub const READER: i64 = 5;
pub const PRINTER: i64 = 6;
pub const PUNCH: i64 = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    /// The unit, and the format or NAMELIST if there is one. The error returns are END and ERR.
    Begin(Direction, Records),
    /// One item in the AC and MQ. It is called by a bare TSX whose decrement is the type's code.
    Item,
    /// An array, the count of its elements, and their type's code.
    Elements,
    /// Text, and the count of its characters.
    Text,
    /// Called by a bare TSX.
    Finish,
    Position(Motion),
    /// Text for the operator, and the count of its characters.
    Message,
    BadGoTo,
    /// Entered through cell 8.
    FloatingTrap,
    Function(Function),
    Console(Console),
    /// Pairs of limits, each with a format. If true, the run then ends.
    Dump(bool),
}

/// Where two names mean one routine, the compiler uses the first.
#[rustfmt::skip]
const ROUTINES: &[(&str, Routine)] = &[
    (".FRDD.", Routine::Begin(Direction::Read, Records::Formatted)),
    (".FWRD.", Routine::Begin(Direction::Write, Records::Formatted)),
    (".FRDL.", Routine::Begin(Direction::Read, Records::Free)),
    (".FWRL.", Routine::Begin(Direction::Write, Records::Free)),
    (".FRDB.", Routine::Begin(Direction::Read, Records::Binary)),
    (".FWRB.", Routine::Begin(Direction::Write, Records::Binary)),
    (".FRDN.", Routine::Begin(Direction::Read, Records::Namelist)),
    (".FWRN.", Routine::Begin(Direction::Write, Records::Namelist)),
    (".FCNV.", Routine::Item),
    (".FBLT.", Routine::Item),
    (".FARR.", Routine::Elements),
    (".FTXT.", Routine::Text),
    (".FFIL.", Routine::Finish),
    (".FRTN.", Routine::Finish),
    (".FWLR.", Routine::Finish),
    (".FRLR.", Routine::Finish),
    (".FRWT.", Routine::Position(Motion::Rewind)),
    (".FBST.", Routine::Position(Motion::Backspace)),
    (".FEFT.", Routine::Position(Motion::EndFile)),
    (".FMSG.", Routine::Message),
    (".FXGO.", Routine::BadGoTo),
    (".FFPT.", Routine::FloatingTrap),
    ("SLITE", Routine::Console(Console::SetLight)),
    ("SLITET", Routine::Console(Console::TestLight)),
    ("SSWTCH", Routine::Console(Console::TestSwitch)),
    ("OVERFL", Routine::Console(Console::TestOverflow)),
    ("DVCHK", Routine::Console(Console::TestDivideCheck)),
    ("DUMP", Routine::Dump(true)),
    ("PDUMP", Routine::Dump(false)),
    (".XP1.", Routine::Function(Function::WholePower(Type::Integer))),
    (".XP2.", Routine::Function(Function::WholePower(Type::Real))),
    (".XP3.", Routine::Function(Function::Power(Type::Real))),
    (".DXP1.", Routine::Function(Function::WholePower(Type::Double))),
    (".DXP2.", Routine::Function(Function::Power(Type::Double))),
    (".CXP1.", Routine::Function(Function::WholePower(Type::Complex))),
    (".CXP2.", Routine::Function(Function::Power(Type::Complex))),
    (".CFMP.", Routine::Function(Function::ComplexProduct)),
    (".CFDP.", Routine::Function(Function::ComplexQuotient)),
    (".DINT.", Routine::Function(Function::DoubleToInteger)),
    (".DMAX.", Routine::Function(Function::Extreme(true))),
    (".DMIN.", Routine::Function(Function::Extreme(false))),
];

impl Routine {
    fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let functions = Function::names().map(|(name, function)| (name, Self::Function(function)));
        ROUTINES.iter().copied().chain(functions)
    }

    pub fn named(wanted: &str) -> Option<Self> {
        Self::all().find_map(|(name, routine)| (name == wanted).then_some(routine))
    }

    pub fn does_input_or_output(self) -> bool {
        !matches!(
            self,
            Self::Function(_) | Self::Console(_) | Self::FloatingTrap
        )
    }

    pub fn name(self) -> &'static str {
        let name = Self::all().find_map(|(name, routine)| (routine == self).then_some(name));
        name.unwrap_or_default()
    }
}

/// The MAP source of the library's member for a name. A routine is native: its two words hand
/// control to the supervisor. `.UN06.` and its like hold a unit's number.
pub fn library_member(name: &str) -> Option<String> {
    let unit = name
        .strip_prefix(".UN")
        .and_then(|rest| rest.strip_suffix('.')?.parse::<u8>().ok());
    let words = match unit {
        Some(unit) => format!("DEC     {unit}"),
        None => Routine::named(name)
            .map(|_| format!("OCT     {HEY:012o}\n       BCI     1,{name:6}"))?,
    };
    Some(format!(
        "       ENTRY   {name}\n{name:6} {words}\n       END"
    ))
}

pub(crate) fn external_name(name: &str) -> String {
    loader_name(name, LONGEST_NAME, '.')
}
