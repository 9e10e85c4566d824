//! FORTRAN's numbered units (*IBM 7030 FORTRAN IV*, chapter 11). An IOD whose name is a number
//! defines one.

use std::collections::BTreeMap;

use simrun_fortran::runtime::Role;
use simrun_ibm7030::exchange::ARC_WORDS;
use simrun_peripherals::Card;

use super::Fortran;
use super::disk::DiskFile;
use crate::cards::iod::{self, Iod};
use crate::cards::{Definition, Keyword};
use crate::glossary::complaint;
use crate::loader::bss::Fault;
use crate::units::Device;

#[derive(Clone, Debug)]
pub enum Unit {
    /// MCP's own reader, printer or punch.
    System(Role),
    /// By its IOD's place in the assignment.
    Tape(usize),
    Disk(DiskFile),
}

/// B or D may follow the number, for binary or decimal use.
fn number_in(name: &str) -> Option<i64> {
    name.strip_suffix(['B', 'D']).unwrap_or(name).parse().ok()
}

pub fn define(deck: &[Card], iods: &[Iod]) -> Result<BTreeMap<i64, Unit>, Fault> {
    let mut units = BTreeMap::new();
    let mut real = iods.iter().enumerate();
    let definitions = deck.iter().filter_map(Definition::read);
    for definition in definitions.filter(|it| it.keyword == Keyword::Iod) {
        let blame = |message: &str| Fault {
            message: message.to_owned(),
            card: Some(Box::new(definition.card.clone())),
        };
        let iod = iod::is_numbered(definition.card)
            .then(|| real.next())
            .flatten();
        let number = match number_in(&definition.name) {
            Some(number @ 1..=99) => number,
            None if iod.is_some() && definition.name.starts_with(char::is_alphabetic) => continue,
            _ => {
                return Err(blame(complaint!(NAME_FORTRAN_IOD)));
            }
        };
        let unit = match iod {
            Some((index, iod)) => real_unit(index, iod),
            None => system_unit(&definition.field(0).text),
        };
        let unit = unit.ok_or_else(|| blame(complaint!(FORTRAN_UNIT_TAPE)))?;
        if units.insert(number, unit).is_some() {
            return Err(blame(complaint!(EARLIER_IOD_DEFINES)));
        }
    }
    Ok(units)
}

fn real_unit(index: usize, iod: &Iod) -> Option<Unit> {
    match iod.device {
        Device::Tape => Some(Unit::Tape(index)),
        Device::Disk => {
            let words = iod.arcs.map(|arcs| arcs.saturating_mul(ARC_WORDS));
            Some(Unit::Disk(DiskFile::new(words)))
        }
        _ => None,
    }
}

fn system_unit(device: &str) -> Option<Unit> {
    Some(Unit::System(match device {
        "$READER" => Role::Reader,
        "$PRINTER" => Role::Printer,
        "$PUNCH" => Role::Punch,
        _ => return None,
    }))
}

impl Fortran {
    pub(super) fn role(&self, number: i64) -> Role {
        match self.units.get(&number) {
            Some(Unit::System(role)) => *role,
            Some(_) => Role::Tape,
            None => Role::standard(number),
        }
    }

    pub(super) fn is_reader(&self, number: i64) -> bool {
        self.role(number) == Role::Reader
    }

    /// A unit that nothing else defines becomes a scratch file.
    pub(super) fn unit(&mut self, number: i64) -> &mut Unit {
        self.units
            .entry(number)
            .or_insert_with(|| match Role::standard(number) {
                Role::Tape => Unit::Disk(DiskFile::new(None)),
                role => Unit::System(role),
            })
    }

    pub(super) fn disk_words(&self) -> u32 {
        let words = self.units.values().map(|unit| match unit {
            Unit::Disk(file) => file.words(),
            _ => 0,
        });
        words.sum()
    }
}
