//! Symbolic I/O: giving each IOD an absolute unit, and taking the units back.

use std::collections::BTreeMap;
use std::ops::Range;

use simrun_ibm7030::Word;
use simrun_ibm7030::character::{a8_words, iqs};
use simrun_ibm7030::exchange::ARCS as DISK_ARCS;
use simrun_peripherals::Card;

use crate::cards::complain;
use crate::cards::iod::{ARCS_PER_TRACK, Iod};
use crate::cards::reject::{Reason, Reject};
use crate::glossary::message;
use crate::output::records::Spacing;
use crate::program::reels::TapeUnit;
use crate::prosa;
use crate::site::Site;
use crate::units::{Device, Owner, Place};

/// The words of table that the manual allows for each.
const IOD_WORDS: u32 = 7;
const UNIT_WORDS: u32 = 9;
const REEL_WORDS: u32 = 2;

/// An IOD with its unit.
#[derive(Clone, Debug)]
pub struct Logical {
    pub iod: Iod,
    pub place: Place,
    /// False after `$FREE`, or once the operator has deleted the unit.
    pub is_available: bool,
    /// Its part of the disk, and the next arc of that part.
    pub arcs: Range<u32>,
    pub arc: u32,
    /// As the last transfer left it.
    pub control_word: Word,
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub logical: Vec<Logical>,
    pub tapes: Vec<TapeUnit>,
    /// The words above the program that the tables take.
    pub tables: Range<u32>,
}

impl Assignment {
    /// Nothing is assigned unless everything can be.
    pub fn new(
        site: &mut Site,
        iods: Vec<Iod>,
        limits: &Range<u32>,
        lim_card: &Card,
        job: &str,
    ) -> Result<Self, Reject> {
        let unplaced = |iod| Logical {
            iod,
            place: Place::default(),
            is_available: true,
            arcs: 0..0,
            arc: 0,
            control_word: 0,
        };
        let mut assignment = Self {
            logical: iods.into_iter().map(unplaced).collect(),
            tapes: Vec::new(),
            tables: limits.end..limits.end,
        };
        assignment.place_single_units(site)?;
        assignment.divide_disks(site)?;
        assignment.place_tapes(site, job)?;
        assignment.tables.end += assignment.table_words();
        let mcp_start = site.installation.mcp_start();
        if assignment.tables.end > mcp_start {
            let end = assignment.tables.end;
            let message = format!(
                "the program and its I/O tables end at {end:06o}, and MCP starts at \
                 {mcp_start:06o}; `memory` in a job file's [installation] adds storage"
            );
            return Err(Reason::LimitTooHigh.because(complain(lim_card, message)));
        }
        assignment.take_units(site, job);
        Ok(assignment)
    }

    /// K + 7I + 9U + 2R + 1.
    fn table_words(&self) -> u32 {
        let mut places: Vec<Place> = self.logical.iter().map(|unit| unit.place).collect();
        places.sort();
        places.dedup();
        let reels: usize = self.tapes.iter().map(TapeUnit::reels_named).sum();
        self.largest_number()
            + IOD_WORDS * self.logical.len() as u32
            + UNIT_WORDS * places.len() as u32
            + REEL_WORDS * reels as u32
            + 1
    }

    fn largest_number(&self) -> u32 {
        let numbers = self.logical.iter().map(|unit| unit.iod.number);
        numbers.max().unwrap_or(0)
    }

    /// Makes room in the reel pool for a scratch tape that no card asked for.
    pub fn extend_reel_pool(&mut self, mcp_start: u32) -> bool {
        let has_room = self.tables.end + REEL_WORDS <= mcp_start;
        self.tables.end += if has_room { REEL_WORDS } else { 0 };
        has_room
    }

    /// Different channel symbols get different channels for as long as there are any.
    fn place_single_units(&mut self, site: &Site) -> Result<(), Reject> {
        let mut symbols: Vec<(Device, String)> = Vec::new();
        let others = self.logical.iter_mut();
        for Logical { iod, place, .. } in others.filter(|it| it.iod.device != Device::Tape) {
            let mut choices = site.units.free(iod.device);
            if matches!(iod.device, Device::Console | Device::Disk) {
                choices.splice(..0, site.units.held(iod.device, Owner::Mcp));
            }
            if choices.is_empty() {
                return Err(not_available(iod));
            }
            let symbol = (iod.device, iod.channel.clone());
            if !symbols.contains(&symbol) {
                symbols.push(symbol.clone());
            }
            let alike = symbols.iter().filter(|(device, _)| *device == iod.device);
            let rank = alike.take_while(|other| **other != symbol).count();
            *place = choices[rank % choices.len()];
        }
        Ok(())
    }

    /// Requests for all of a disk get what the others leave.
    fn divide_disks(&mut self, site: &Site) -> Result<(), Reject> {
        let disks = self.logical.iter_mut();
        let mut disks: Vec<_> = disks.filter(|it| it.iod.device == Device::Disk).collect();
        disks.sort_by_key(|disk| disk.iod.arcs.is_none());
        let mut next = BTreeMap::from([(site.system_disk, prosa::ARCS)]);
        let mut taken_whole = Vec::new();
        for Logical {
            iod, place, arcs, ..
        } in disks
        {
            let next = next.entry(*place).or_default();
            let alignment = if iod.starts_a_track {
                ARCS_PER_TRACK
            } else {
                1
            };
            let first = next.next_multiple_of(alignment);
            if iod.arcs.is_none() && taken_whole.contains(place) {
                let message = "only one IOD may ask for all of a disk; give the other a number";
                return Err(Reason::TwoInfinities.because(complain(&iod.card, message)));
            }
            taken_whole.extend(iod.arcs.is_none().then_some(*place));
            *next = iod
                .arcs
                .map_or(DISK_ARCS, |count| first.saturating_add(count));
            if *next > DISK_ARCS || *next == first {
                let message = format!("{} arcs of the disk are left", DISK_ARCS - first);
                return Err(Reason::TooMuchDisk.because(complain(&iod.card, message)));
            }
            *arcs = first..*next;
        }
        Ok(())
    }

    fn place_tapes(&mut self, site: &Site, job: &str) -> Result<(), Reject> {
        let groups = self.tape_groups();
        let mut free = site.units.free(Device::Tape);
        if let Some(group) = groups.get(free.len()) {
            let tapes = site.units.all().filter(|unit| unit.device == Device::Tape);
            let reason = match groups.len() > tapes.count() {
                true => Reason::TooManyTapes,
                false => Reason::Configuration,
            };
            let message = format!("programs can have {} tape units", free.len());
            return Err(reason.because(complain(&self.logical[group[0]].iod.card, message)));
        }
        let mut channels: Vec<(String, u8)> = Vec::new();
        for group in groups {
            let iods: Vec<&Iod> = group.iter().map(|&it| &self.logical[it].iod).collect();
            let (mut tape, symbol) = (TapeUnit::new(&iods, job), iods[0].channel.clone());
            let rank = |place: &Place| {
                let users = || {
                    channels
                        .iter()
                        .filter(|(_, channel)| *channel == place.channel)
                };
                let is_asked_for = !symbol.is_empty() && users().any(|(it, _)| *it == symbol);
                (
                    tape.unsuitability(site, *place),
                    !is_asked_for,
                    users().count(),
                )
            };
            free.sort_by_key(|place| (rank(place), *place));
            tape.place = free.remove(0);
            channels.push((symbol, tape.place.channel));
            for index in group {
                self.logical[index].place = tape.place;
            }
            self.tapes.push(tape);
        }
        Ok(())
    }

    /// The IODs that share each tape unit, by their places in `logical`.
    fn tape_groups(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (index, Logical { iod, .. }) in self.logical.iter().enumerate() {
            let shares = |group: &&mut Vec<usize>| {
                let other = &self.logical[group[0]].iod;
                let same_channel = !iod.channel.is_empty() && iod.channel == other.channel;
                iod.unit == other.unit && (!iod.unit.is_empty() || same_channel)
            };
            match groups.iter_mut().find(shares) {
                _ if iod.device != Device::Tape => {}
                Some(group) => group.push(index),
                None => groups.push(vec![index]),
            }
        }
        groups
    }

    fn take_units(&mut self, site: &mut Site, job: &str) {
        for unit in &self.logical {
            let is_free = site.units.free(unit.iod.device).contains(&unit.place);
            if is_free {
                site.units.give(unit.place, Owner::Program);
            }
        }
        if !self.tapes.is_empty() {
            site.say(message!(OPTR_MOUNT_THESE_TAPES));
            site.say(message!(PP, job));
        }
        for tape in &mut self.tapes {
            tape.ask_for_first_reel(site);
        }
    }

    /// Fills in the location table, which leads from each reference number to its IOD's name and
    /// unit, so that a dump shows them.
    pub fn write_tables(&self, site: &mut Site) {
        let storage = &mut site.processor.storage;
        self.tables.clone().for_each(|at| storage.set_word(at, 0));
        let first_entry = self.tables.start + self.largest_number() + 1;
        for (entry, unit) in (first_entry..)
            .step_by(IOD_WORDS as usize)
            .zip(&self.logical)
        {
            let pointer = crate::program::WORD_ADDRESS.place(entry.into());
            storage.set_word(self.tables.start + unit.iod.number, pointer);
            storage.set_word(entry, a8_words(&format!("{:1}", unit.iod.name))[0]);
            storage.set_word(entry + 1, iqs::words(&unit.place.to_string())[0]);
        }
    }

    pub fn release(&mut self, site: &mut Site, job: &str, is_complete: bool) {
        for tape in &mut self.tapes {
            tape.give_back(site, job, is_complete);
        }
        for unit in &self.logical {
            if site
                .units
                .at(unit.place)
                .is_some_and(|it| it.owner == Owner::Program)
            {
                site.units.give(unit.place, Owner::Nobody);
            }
        }
    }

    pub fn print_reel_history(&self, site: &mut Site, job: &str) {
        if !self.tapes.is_empty() {
            site.output
                .print(Spacing::Double, &message!(JOB_REELS, job));
        }
        for line in self.tapes.iter().flat_map(TapeUnit::history) {
            site.output.print(Spacing::Single, &line);
        }
    }
}

fn not_available(iod: &Iod) -> Reject {
    let message = match iod.device {
        Device::Reader => "MCP keeps the card reader except in the off-line mode; $SCR reads \
                           the cards behind the program"
            .to_owned(),
        device => format!("the installation has no {} that is up", device.name()),
    };
    Reason::Configuration.because(complain(&iod.card, message))
}
