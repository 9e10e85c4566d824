//! The run-time routines that compiled code calls. Where IBM's library has the routine, it has
//! IBM's name. `docs/fortran.md` gives the calling sequences.

use std::sync::LazyLock;

use simrun_fortran::accumulator::loader_name;
use simrun_fortran::ir::{Direction, Motion};
use simrun_fortran::library::Function;
use simrun_fortran::runtime::{self, Marks};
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

/// The routines of IBM's calling sequence. Where two names mean one, the compiler uses the first.
const IBM_ROUTINES: &[(&str, Routine)] = &[
    (".FCNV.", Routine::Item),
    (".FBLT.", Routine::Item),
    (".FARR.", Routine::Elements),
    (".FFIL.", Routine::Finish),
    (".FRTN.", Routine::Finish),
    (".FWLR.", Routine::Finish),
    (".FRLR.", Routine::Finish),
    (".FMSG.", Routine::Message),
    (".FFPT.", Routine::FloatingTrap),
];

/// The rest have the names that they have on the other machines.
static COMMON_ROUTINES: LazyLock<Vec<(String, Routine)>> = LazyLock::new(|| {
    let provided = |(name, routine)| Some((name, Routine::from_common(routine)?));
    Marks(".", ".").library().filter_map(provided).collect()
});

impl Routine {
    fn from_common(routine: runtime::Routine) -> Option<Self> {
        use runtime::Routine as Common;
        Some(match routine {
            Common::Begin(direction, records) => Self::Begin(direction, records),
            Common::Text => Self::Text,
            Common::Position(motion) => Self::Position(motion),
            Common::BadGoTo => Self::BadGoTo,
            Common::Function(function) => Self::Function(function),
            Common::Console(console) => Self::Console(console),
            Common::Dump(ends_run) => Self::Dump(ends_run),
            _ => return None,
        })
    }

    pub fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let common = COMMON_ROUTINES
            .iter()
            .map(|(name, routine)| (name.as_str(), *routine));
        IBM_ROUTINES.iter().copied().chain(common)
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
