//! The 35 units that DCMUP simulates, their 7090 addresses, and the system unit functions
//! (Programmer's Guide, figures 6 to 8 and the table of unit numbers in appendix B).

use simrun_ibm7090::instruction::CHANNEL_STRIDE;

/// A unit's number, which is also the place of its unit control block.
pub type Unit = usize;

pub const UNITS: usize = 35;
pub const LIBRARY: Unit = 0;
pub const INPUT: Unit = 1;
pub const OUTPUT: Unit = 2;
pub const PERIPHERAL_PUNCH: Unit = 3;
/// The units from here to the reader stand for tapes that a job may use as it likes.
pub const FIRST_FREE: Unit = 4;
pub const READER: Unit = 32;
pub const PUNCH: Unit = 33;
pub const PRINTER: Unit = 34;

const BCD_TAPE: u16 = 0o200;
/// Added to a tape's address to select binary mode.
pub const BINARY_TAPE: u16 = 0o20;
const ON_LINE: [(&str, u16); 3] = [("RDA", 0o1321), ("PUA", 0o1341), ("PRA", 0o1361)];

/// The system unit functions in the order of the nucleus's table, with their standard units.
pub const FUNCTIONS: [(&str, Option<Unit>); 24] = [
    ("LB1", Some(LIBRARY)),
    ("LB2", None),
    ("LB3", None),
    ("LB4", None),
    ("CRD", Some(READER)),
    ("PRT", Some(PRINTER)),
    ("PCH", Some(PUNCH)),
    ("OU1", Some(OUTPUT)),
    ("OU2", Some(OUTPUT)),
    ("IN1", Some(INPUT)),
    ("IN2", Some(INPUT)),
    ("PP1", Some(PERIPHERAL_PUNCH)),
    ("PP2", Some(PERIPHERAL_PUNCH)),
    ("CK1", Some(4)),
    ("CK2", Some(14)),
    ("UT1", Some(10)),
    ("UT2", Some(11)),
    ("UT3", Some(12)),
    ("UT4", Some(13)),
    ("UT5", None),
    ("UT6", None),
    ("UT7", None),
    ("UT8", None),
    ("UT9", None),
];

/// A function's place in the table, from its name without the `SYS`.
pub fn function(name: &str) -> Option<usize> {
    FUNCTIONS.iter().position(|&(known, _)| known == name)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum IoBase {
    #[default]
    Standard,
    General,
    FortranMonitor,
}

impl IoBase {
    /// The unit's address in BCD mode. In IOBASE 1 the system's own four have none.
    pub fn address(self, unit: Unit) -> Option<u16> {
        if unit >= READER {
            return ON_LINE.get(unit - READER).map(|&(_, address)| address);
        }
        let (channel, first) = match (self, unit) {
            (Self::General, 0..4) => return None,
            (Self::General, 4..14) => (1, 4),
            (Self::General, 14..24) => (2, 14),
            (Self::General, 24..28) => (3, 24),
            (Self::General, _) => (4, 28),
            (Self::FortranMonitor, 3) => return Self::Standard.address(13),
            (Self::FortranMonitor, 13) => return Self::Standard.address(3),
            (_, 0..10) => (1, 0),
            (_, 10..20) => (2, 10),
            (_, 20..26) => (3, 20),
            _ => (4, 26),
        };
        Some(channel * CHANNEL_STRIDE + BCD_TAPE + (unit - first + 1) as u16)
    }

    /// The unit that a select instruction addresses, in either mode.
    pub fn unit_at(self, address: u16) -> Option<Unit> {
        let is_tape = address % CHANNEL_STRIDE / (2 * BINARY_TAPE) == BCD_TAPE / (2 * BINARY_TAPE);
        let in_bcd = address & !if is_tape { BINARY_TAPE } else { 0 };
        (0..UNITS).find(|&unit| self.address(unit) == Some(in_bcd))
    }

    /// The unit with a true designation, such as `B6`.
    pub fn unit_named(self, name: &str) -> Option<Unit> {
        let is_named = |address| designation(address) == name;
        (0..UNITS).find(|&unit| self.address(unit).is_some_and(is_named))
    }

    /// Only the standard table has checkpoint and utility units.
    pub fn standard_functions(self) -> [Option<Unit>; FUNCTIONS.len()] {
        let is_assigned = |unit: &Unit| self == Self::Standard || !is_free(*unit);
        FUNCTIONS.map(|(_, unit)| unit.filter(is_assigned))
    }
}

pub fn is_free(unit: Unit) -> bool {
    (FIRST_FREE..READER).contains(&unit)
}

/// A unit address as people write it: 1203 is `A3`.
pub fn designation(address: u16) -> String {
    let channel = char::from(b'A' + ((address / CHANNEL_STRIDE).wrapping_sub(1) % 8) as u8);
    let within = address % CHANNEL_STRIDE;
    let on_line = ON_LINE
        .iter()
        .find(|(_, on_a)| on_a % CHANNEL_STRIDE == within);
    match on_line {
        Some((name, _)) => format!("{}{channel}", &name[..2]),
        None => format!("{channel}{}", within % BINARY_TAPE % 10),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unit_numbers_are_those_of_appendix_b() {
        let bases = [IoBase::Standard, IoBase::General, IoBase::FortranMonitor];
        let row = |unit| bases.map(|base| base.address(unit).map_or("none".into(), designation));
        assert_eq!(row(3), ["A4", "none", "B4"]);
        assert_eq!(row(9), ["A0", "A6", "A0"]);
        assert_eq!(row(13), ["B4", "A0", "A4"]);
        assert_eq!(row(23), ["C4", "B0", "C4"]);
        assert_eq!(row(27), ["D2", "C4", "D2"]);
        assert_eq!(row(31), ["D6", "D4", "D6"]);
        assert_eq!(row(33), ["PUA"; 3]);
    }

    #[test]
    fn a_tape_answers_to_both_of_its_addresses() {
        let units = [0o2206, 0o2226, 0o1361, 0o5201].map(|at| IoBase::Standard.unit_at(at));
        assert_eq!(units, [Some(15), Some(15), Some(PRINTER), None]);
    }
}
