//! READ and WRITE of a NAMELIST, whose members the program names one call at a time.

use super::flow::{Medium, PER_FIELD};
use super::transfer::{CARD_COLUMNS, Progress};
use super::{Call, Host, Served, Trouble, coded_type};
use crate::editing::{self, Member, NamelistReader};
use crate::glossary::fault;
use crate::{Target, Type};

#[derive(Clone, Debug)]
pub struct List {
    name: String,
    members: Vec<Member>,
    addresses: Vec<u32>,
}

impl List {
    pub fn new(name: String) -> Self {
        Self {
            name,
            members: Vec::new(),
            addresses: Vec::new(),
        }
    }

    fn element(&self, member: usize, element: usize) -> (u32, Type) {
        let kind = self.members[member].kind;
        (
            self.addresses[member] + (element * kind.words()) as u32,
            kind,
        )
    }
}

impl<H: Host> Call<'_, H> {
    pub(super) fn add_member(&mut self) -> Served<H> {
        let damaged = || Trouble::program(fault!(PROGRAM_OVERWRITTEN_NAMELIST));
        let (name, address) = (self.text(0)?, self.address(1)?);
        let kind = coded_type(self.integer(2)? as usize).ok_or_else(damaged)?;
        let extents = (3..self.arguments.len()).map(|index| Ok(self.integer(index)? as usize));
        let extents: Vec<usize> = extents.collect::<Served<H, _>>()?;
        let size = extents
            .iter()
            .try_fold(1, |size: usize, &extent| size.checked_mul(extent));
        size.filter(|&size| size <= Target::largest_area(H::MACHINE))
            .ok_or_else(damaged)?;
        self.with_transfer(|_, _, progress| {
            let Progress::Namelist(_, list) = progress else {
                return Err(damaged());
            };
            list.members.push(Member {
                name,
                kind,
                extents,
            });
            list.addresses.push(address);
            Ok(())
        })
    }

    /// The lines are short enough for cards, so that a punched list can be read again.
    pub(super) fn write_namelist(&mut self, unit: i64, list: &List) -> Served<H> {
        let value = |member, element| {
            let (address, kind) = list.element(member, element);
            self.value_at(address, kind).unwrap_or_default()
        };
        let lines =
            editing::write_namelist(H::MACHINE, &list.name, &list.members, CARD_COLUMNS, value);
        self.host
            .charge(PER_FIELD * list.members.iter().map(Member::elements).sum::<usize>());
        self.unit(unit).write_lines(lines)
    }

    pub(super) fn read_namelist(&mut self, unit: i64, list: &List) -> Served<H> {
        let mut reader = NamelistReader::new(list.name.clone(), list.members.clone());
        while !reader.has_ended() {
            let assignments = reader.read(H::MACHINE, &self.unit(unit).read_line()?);
            for assignment in assignments.map_err(|stop| self.unit(unit).stopped(stop))? {
                let (address, kind) = list.element(assignment.member, assignment.element);
                self.store(address, &assignment.words[..kind.words()])?;
                self.host.charge(PER_FIELD);
            }
        }
        Ok(())
    }
}
