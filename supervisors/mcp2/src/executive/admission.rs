//! Whether the mix has room for a relocatable program: a place, core and units.

use crate::characters::{BLANK, BLOCK, codes, text};
use crate::glossary::message;
use crate::library::program::CallRecord;
use crate::low_core::{PROGRAMS, UNIT_TABLE};
use crate::site::Site;

pub const MOST_PROGRAMS: usize = 3;
/// Places in an I/O table.
pub const READERS: std::ops::Range<usize> = 0..2;
pub const PUNCH: std::ops::Range<usize> = 2..3;
pub const PRINTERS: std::ops::Range<usize> = 4..6;
pub const FIRST_TAPE: usize = 6;
pub const TAPES: std::ops::Range<usize> = FIRST_TAPE..12;

/// Two readers, the punch, a spare, two printers and six tapes; blank where there is none.
pub type UnitTable = [u8; 12];

pub struct Allotment {
    /// In blocks from `800`.
    pub offset: usize,
    pub units: UnitTable,
    /// How many printers are stood in for by tapes.
    pub back_ups: usize,
}

/// REJC's word for it, and an explanation.
pub type Rejection = (&'static str, String);

impl Site {
    pub fn core_blocks(&self) -> usize {
        (self.core().len() - PROGRAMS) / BLOCK
    }

    /// The stretches of core that no program has, as first block and length.
    pub fn free_core(&self) -> Vec<(usize, usize)> {
        let members = self.mix.members.iter();
        let mut taken: Vec<_> = members
            .map(|member| (member.offset, member.blocks))
            .collect();
        taken.sort_unstable();
        taken.push((self.core_blocks(), 0));
        let (mut gaps, mut next) = (Vec::new(), 0);
        for (offset, blocks) in taken {
            if offset > next {
                gaps.push((next, offset - next));
            }
            next = offset + blocks;
        }
        gaps
    }

    pub fn allot(&self, call: &CallRecord) -> Result<Allotment, Rejection> {
        if self.mix.members.len() == MOST_PROGRAMS {
            return Err((
                message!(MIX_LT),
                "the mix already holds three programs".to_owned(),
            ));
        }
        let blocks = call.core_blocks();
        let Some((offset, _)) = self.free_core().into_iter().find(|gap| gap.1 >= blocks) else {
            return Err((
                message!(NO_MEM),
                format!("core has no {blocks} free blocks in a row"),
            ));
        };
        let Some((units, back_ups)) = reserve(&self.core()[UNIT_TABLE], call.units()) else {
            let (wanted, free) = (text(call.units()), self.text_at(UNIT_TABLE));
            let problem = format!(
                "it declares the units \"{wanted}\", and the system I/O table, which ≥≥≥IOTB \
                 changes, has \"{free}\""
            );
            return Err((message!(NO_IO), problem));
        };
        Ok(Allotment {
            offset,
            units,
            back_ups,
        })
    }

    pub fn take_units(&mut self, units: &UnitTable) {
        for (free, &taken) in self.core_mut()[UNIT_TABLE].iter_mut().zip(units) {
            if taken != BLANK {
                *free = BLANK;
            }
        }
    }

    pub fn return_units(&mut self, units: &UnitTable) {
        for (free, &taken) in self.core_mut()[UNIT_TABLE].iter_mut().zip(units) {
            if taken != BLANK {
                *free = taken;
            }
        }
    }
}

fn reserve(free: &[u8], wanted: &[u8]) -> Option<(UnitTable, usize)> {
    let mut units = [BLANK; 12];
    let mut back_ups = 0;
    for place in (0..FIRST_TAPE).filter(|&place| wanted[place] != BLANK) {
        let is_available = match READERS.contains(&place) || PUNCH.contains(&place) {
            // The zone tells paper tape from cards.
            true => free[place] != BLANK && (free[place] < 10) == (wanted[place] < 10),
            false => free[place] != BLANK,
        };
        if is_available {
            units[place] = free[place];
        } else if PRINTERS.contains(&place) && [wanted[place]] == codes("T")[..] {
            back_ups += 1;
        } else {
            return None;
        }
    }
    let tapes = if wanted[FIRST_TAPE] == BLANK {
        0
    } else {
        usize::from(wanted[FIRST_TAPE])
    };
    let mut free_tapes = TAPES.filter(|&place| free[place] != BLANK);
    for _ in 0..tapes + back_ups {
        let place = free_tapes.next()?;
        units[place] = free[place];
    }
    Some((units, back_ups))
}
