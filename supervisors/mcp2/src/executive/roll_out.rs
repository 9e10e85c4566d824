//! Saves the core of interrupted programs on disk, tape or cards, and brings it back.

use std::cmp::Ordering;

use simrun_b500::Address;
use simrun_b500::autoload::CHARACTERS_PER_CARD;
use simrun_supervisor::{JobId, Status};

use super::boot::Version;
use super::calls::Source;
use super::mix::Member;
use super::serial::Serial;
use crate::characters::{BLOCK, address, codes};
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::library::auto_load;
use crate::low_core::{self, SCRATCH};
use crate::panel;
use crate::reels::SAVE;
use crate::site::{SEGMENT, Site};
use crate::task::{Function, Stop};

const UNITS: [&str; 6] = ["#", "1", "2", "3", "4", "5"];
const CARD_IDENT: &str = "SAVED";
/// A function at `400` may call a program, which calls another function at `400`.
const DEEPEST: usize = 3;

#[derive(Clone, Debug)]
pub enum Saved {
    Disk,
    Tape(usize),
    Cards(Vec<Image>),
}

/// A serial program or a mix that has given way.
#[derive(Clone, Debug)]
pub struct Suspended {
    pub serial: Option<Serial>,
    pub members: Vec<Member>,
    next: Address,
    indicator: Ordering,
    /// `None` if what interrupted it runs at `400`.
    saved: Option<Saved>,
}

impl Site {
    pub fn is_save_area_free(&self) -> bool {
        self.suspended.iter().all(|work| work.saved.is_none())
    }

    /// A job of the interrupted work, once the interrupter has ended.
    pub fn job_to_roll_in(&self) -> Option<JobId> {
        let work = self
            .suspended
            .last()
            .filter(|_| self.serial.is_none() && self.mix.members.is_empty())?;
        let member = work.members.first().map(|member| member.job);
        work.serial.as_ref().map(|serial| serial.job).or(member)
    }
}

impl Function<'_> {
    /// Sets aside whatever is running, so that a program can be loaded.
    pub fn suspend(&mut self, needs_core: bool) -> Result<(), Stop> {
        let site = &self.site;
        if !site.is_busy() {
            return Ok(());
        }
        if site.serial.is_none() && site.mix.members.is_empty() {
            return self.save_for_suspended(needs_core);
        }
        let is_in_scratch = site
            .serial
            .as_ref()
            .is_some_and(|serial| serial.floor == SCRATCH);
        let must_save = needs_core || is_in_scratch;
        if must_save && !site.is_save_area_free() || site.suspended.len() == DEEPEST {
            return Err(self.refuse(
                message!(NO_MEM),
                "the save area already holds an interrupted program",
            ));
        }
        let saved = must_save.then(|| self.roll_out()).transpose()?;
        let site = &mut *self.site;
        site.mix.running = None;
        site.suspended.push(Suspended {
            serial: site.serial.take(),
            members: std::mem::take(&mut site.mix.members),
            next: site.machine.next,
            indicator: site.machine.indicator,
            saved,
        });
        Ok(())
    }

    /// An interrupter at `400` has ended with a call, and the work that it interrupted is in core.
    fn save_for_suspended(&mut self, needs_core: bool) -> Result<(), Stop> {
        if needs_core && self.site.is_save_area_free() {
            let saved = self.roll_out()?;
            if let Some(work) = self.site.suspended.last_mut() {
                work.saved = Some(saved);
            }
        }
        Ok(())
    }

    pub fn resume_suspended(&mut self) -> Result<(), Stop> {
        let Some(work) = self.site.suspended.pop() else {
            return Ok(());
        };
        let outcome = work
            .saved
            .as_ref()
            .map_or(Ok(()), |saved| self.roll_in(saved));
        let is_restored = self.settle(outcome)?;
        let site = &mut *self.site;
        (site.serial, site.mix.members) = (work.serial, work.members);
        (site.machine.next, site.machine.indicator) = (work.next, work.indicator);
        if !is_restored {
            site.end_serial(Status::Aborted);
            site.discontinue_mix();
        }
        site.publish();
        Ok(())
    }

    pub fn roll_out(&mut self) -> Result<Saved, Stop> {
        let core = self.site.core().to_vec();
        if self.site.version == Version::Disk {
            self.site
                .write_disk(self.site.disk_system.save_area(), &core)?;
            return Ok(Saved::Disk);
        }
        let stored = self.site.text_at(low_core::SAVE_UNIT);
        let unit = match UNITS.into_iter().find(|unit| *unit == stored) {
            Some(unit) if self.source == Source::Program => unit,
            _ => {
                let free = (1..UNITS.len()).rfind(|&unit| !self.site.is_tape_in_use(unit));
                self.choose(
                    message!(SAVE_MEM_DESIG_UNIT),
                    &UNITS,
                    Some(UNITS[free.unwrap_or(0)]),
                )?
            }
        };
        let Ok(unit) = unit.parse() else {
            let cards = core_cards(&core);
            self.punch_images(&cards)?;
            return Ok(Saved::Cards(cards));
        };
        let records: Vec<_> = core.chunks(BLOCK).map(<[u8]>::to_vec).collect();
        self.write_binary(unit, SAVE, &records)?;
        Ok(Saved::Tape(unit))
    }

    /// The Executive's own core keeps what the interrupter did to it, such as a new date.
    pub fn roll_in(&mut self, saved: &Saved) -> Result<(), Stop> {
        let size = self.site.core().len();
        let core = match saved {
            Saved::Disk => self
                .site
                .read_disk(self.site.disk_system.save_area(), (size / SEGMENT) as u64)?,
            Saved::Tape(unit) => self.read_file(*unit, SAVE)?.concat(),
            Saved::Cards(punched) => self.read_core_cards(punched)?,
        };
        if core.len() != size {
            return Err(self.refuse(abort!(RESTORE_ERR), "the saved memory has been overwritten"));
        }
        self.site.store_from(SCRATCH, &core[SCRATCH..]);
        Ok(())
    }

    /// A deck that is next in the reader is tried before the one in the stacker.
    fn read_core_cards(&mut self, punched: &[Image]) -> Result<Vec<u8>, Stop> {
        let mut message = message!(LD_CDS_RESTORE_MEM);
        let mut cards = Vec::new();
        while let Some(card) = self
            .site
            .read_card_if(|card| auto_load::ident(card) == CARD_IDENT)
        {
            cards.push(card);
        }
        if !cards.is_empty() {
            self.say(message);
            message = abort!(CD_SEQ_ERR);
        }
        if cards.len() != punched.len() || auto_load::segments(&cards).is_err() {
            self.choose(message, &[panel::FEED], Some(panel::FEED))?;
            cards = punched.to_vec();
        }
        let contents = cards
            .iter()
            .flat_map(|card| card.columns(1, CHARACTERS_PER_CARD));
        Ok(contents.copied().collect())
    }
}

/// All of core as an auto-load deck.
fn core_cards(core: &[u8]) -> Vec<Image> {
    let card = |(index, characters): (usize, &[u8])| {
        let place = address(index * CHARACTERS_PER_CARD);
        let mut card = Image::new(characters, None);
        card.set(
            61,
            &codes(&format!("{place}50      {CARD_IDENT} {:03}", index + 1)),
        );
        card
    };
    core.chunks(CHARACTERS_PER_CARD)
        .enumerate()
        .map(card)
        .collect()
}
