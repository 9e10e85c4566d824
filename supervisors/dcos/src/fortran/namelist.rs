//! READ and WRITE of a NAMELIST, from the table that the compiler leaves in core.

use simrun_fortran::Type;
use simrun_fortran::editing::{self, Member, NamelistReader};
use simrun_fortran7090::Ibm7090;
use simrun_fortran7090::linkage::coded_type;
use simrun_ibm7090::{CORE_WORDS, Word, character};

use super::Served;
use super::trace::Trouble;
use super::units::Numbered;
use crate::coupling::Coupled;

/// Short enough for a card, so that a punched list can be read again.
const LONGEST_LINE: usize = 80;
/// What a value is charged, in instructions.
const PER_VALUE: usize = 300;

struct Table {
    name: String,
    members: Vec<Member>,
    addresses: Vec<u16>,
}

impl Table {
    /// `None` if the words are no table.
    fn read(words: &mut impl Iterator<Item = Word>) -> Option<Self> {
        let mut table = Self {
            name: counted_name(words)?,
            members: Vec::new(),
            addresses: Vec::new(),
        };
        for _ in 0..words.next()?.address() {
            let (name, entry) = (counted_name(words)?, words.next()?);
            let kind = coded_type(entry.tag().into())?;
            let extents = words.take(entry.decrement().into());
            let extents: Vec<usize> = extents.map(|extent| extent.address().into()).collect();
            let size = extents
                .iter()
                .try_fold(1, |size: usize, &extent| size.checked_mul(extent));
            size.filter(|&size| size < CORE_WORDS)?;
            table.members.push(Member {
                name,
                kind,
                extents,
            });
            table.addresses.push(entry.address());
        }
        Some(table)
    }

    fn element(&self, member: usize, element: usize) -> (u16, Type) {
        let kind = self.members[member].kind;
        (
            self.addresses[member].wrapping_add((element * kind.words()) as u16),
            kind,
        )
    }
}

fn counted_name(words: &mut impl Iterator<Item = Word>) -> Option<String> {
    let count = words.next()?.address();
    let name: Vec<Word> = words.take(count.into()).collect();
    Some(character::text(&name).trim_end().to_owned())
}

impl Coupled<'_> {
    fn namelist_table(&self) -> Served<Table> {
        let addresses = self.argument_address(1)..CORE_WORDS as u16;
        let table = Table::read(&mut addresses.map(|address| self.processor.core[address]));
        table.ok_or_else(|| Trouble::program("the program has overwritten this NAMELIST"))
    }

    pub(super) fn write_namelist(&mut self, unit: Numbered) -> Served {
        let table = self.namelist_table()?;
        let value = |member, element| {
            let (address, kind) = table.element(member, element);
            self.value_at(address, kind)
        };
        let lines =
            editing::write_namelist(&Ibm7090, &table.name, &table.members, LONGEST_LINE, value);
        self.charge(PER_VALUE * table.members.iter().map(Member::elements).sum::<usize>());
        Ok(self.write_lines(unit.unit, &lines)?)
    }

    pub(super) fn read_namelist(&mut self, unit: Numbered) -> Served {
        let table = self.namelist_table()?;
        let mut reader = NamelistReader::new(table.name.clone(), table.members.clone());
        while !reader.has_ended() {
            let line = self.read_line(unit)?;
            let assignments = reader.read(&Ibm7090, &line.text);
            for assignment in assignments.map_err(|stop| line.trouble(stop, unit.number))? {
                let (address, kind) = table.element(assignment.member, assignment.element);
                self.store_words(address, &assignment.words[..kind.words()]);
                self.charge(PER_VALUE);
            }
        }
        Ok(())
    }
}
