//! Builds an activity's peripheral assignment table, and tells the operator what to mount.

use simrun_peripherals::Time;

use super::supply::{choose_store, links_for};
use crate::activity::{Phase, Slave};
use crate::catalog::{Path, Permits};
use crate::control::file::{FileCard, Need, TapeNeed};
use crate::files::mass::{BLOCK_WORDS, MassFile, Store};
use crate::files::record::{self, Item};
use crate::files::tape::Wanted;
use crate::files::{File, Medium, Unit, Usage};
use crate::glossary::message;
use crate::reason::{Failure, delete};

impl Slave<'_> {
    pub(super) fn assign_files(&mut self) -> Result<(), Failure> {
        let mut cards = self.activity.plan.files.clone();
        // A named handler is taken before another card can be given it by chance.
        cards.sort_by_key(|card| card.device_name().is_none());
        for card in &cards {
            self.assign(card)
                .map_err(|failure| card.card.blame(failure))?;
        }
        // Data files are filled last, so that none can grow into links that a card was promised.
        for card in &cards {
            if let Need::Data(_, deck) = &card.need {
                self.write_cards(card.code, deck, 0)?;
                self.rewind(card.code)?;
            }
        }
        // GEIN wrote them as it read the job, so that is not this activity's time.
        self.activity.owed = Time::ZERO;
        for file in &mut self.activity.files {
            let (first_position, first_size) = self.site.extent(file);
            file.usage = Usage {
                first_position,
                first_size,
                ..Usage::default()
            };
        }
        self.activity.phase = Phase::Allocated;
        Ok(())
    }

    fn assign(&mut self, card: &FileCard) -> Result<(), Failure> {
        if let Some(file) = self.activity.files.iter_mut().find(|file| card.finds(file)) {
            file.codes.push(card.code);
            return Ok(());
        }
        let medium = match self.job.abeyance.iter().position(|file| card.finds(file)) {
            Some(index) => self.job.abeyance.remove(index).medium,
            None => self.new_medium(card)?,
        };
        let mut file = File::new(card.code, medium);
        file.logical_unit.clone_from(&card.designator.unit);
        file.dispositions = card.designator.dispositions;
        if let Need::Tape(tape) = &card.need {
            file.reel_sequence = tape.sequence;
        }
        self.activity.files.push(file);
        Ok(())
    }

    fn new_medium(&mut self, card: &FileCard) -> Result<Medium, Failure> {
        let medium = match &card.need {
            Need::Data(_, deck) => self.new_mass(None, links_for(deck), false),
            Need::Mass {
                store,
                links,
                is_random,
            } => self.new_mass(*store, *links, *is_random),
            Need::Permanent {
                path,
                permits,
                is_random,
            } => Some(self.open_permanent(path, *permits, *is_random)?),
            Need::Tape(tape) => self.new_tape(card, tape),
            Need::Unit(unit) => {
                if *unit != Unit::Typewriter {
                    self.site.owners.insert(*unit, self.job.id);
                    self.site
                        .type_out(&message!(ASN, self.job.snumb, unit.name(), card.code));
                }
                Some(Medium::Unit(*unit))
            }
            Need::Sysout => Some(Medium::Sysout),
        };
        medium.ok_or_else(|| delete::NO_DEVICE.because("no device is left for this file"))
    }

    pub fn new_mass(
        &mut self,
        store: Option<Store>,
        count: usize,
        is_random: bool,
    ) -> Option<Medium> {
        let store = choose_store(store, count, self.site.storage.free_links(Store::Drum));
        let links = self.site.storage.take_links(store, count)?;
        Some(Medium::Mass(MassFile::new(store, links, is_random)))
    }

    fn open_permanent(
        &mut self,
        path: &Path,
        permits: Permits,
        is_random: Option<bool>,
    ) -> Result<Medium, Failure> {
        let mut file = self.site.catalog.open(path, &self.job.user(), permits)?;
        file.is_random = is_random.unwrap_or(file.is_random);
        if permits.includes(Permits::APPEND) && !permits.includes(Permits::WRITE) {
            file.position = self.blocks_in_use(&file);
            file.access
                .iter_mut()
                .for_each(|access| access.first_writable_block = file.position);
        }
        file.access
            .iter()
            .for_each(|access| self.site.catalog.attach(access));
        Ok(Medium::Mass(file))
    }

    fn blocks_in_use(&mut self, file: &MassFile) -> usize {
        let now = self.site.now();
        let is_in_use = |&block: &usize| {
            let (words, _) = self
                .site
                .storage
                .read(now, file, file.sector_of(block), BLOCK_WORDS);
            record::unblock(words) != [Item::EndOfFile]
        };
        (0..file.blocks()).take_while(is_in_use).count()
    }

    fn new_tape(&mut self, card: &FileCard, tape: &TapeNeed) -> Option<Medium> {
        let named = card
            .device_name()
            .and_then(|name| self.site.tapes.named(name));
        let first = named.or_else(|| self.site.tapes.least_used(tape.is_nine_track))?;
        let label = tape
            .name
            .clone()
            .unwrap_or(format!("{}-{}", self.job.snumb, card.code));
        self.claim_handler(first, label.clone());
        let reel = self
            .site
            .reel_for(card, tape)
            .filter(|_| self.site.tapes.handlers[first].holds_scratch());
        // An unlabelled input file needs no serial number, so its reel must speak for it.
        let tapes = &self.site.tapes;
        let is_unlabelled_input = reel
            .as_ref()
            .filter(|name| **name == card.code.to_string())
            .and_then(|name| tapes.on_rack(name))
            .is_some_and(|place| !tapes.rack[place].ring);
        self.call_for_reel(first, reel, tape.serial.is_none() && !is_unlabelled_input);
        let second = tape
            .has_second_unit
            .then(|| self.site.tapes.least_used(tape.is_nine_track))
            .flatten();
        if let Some(second) = second {
            self.claim_handler(second, format!("{label}-2"));
            let next = self
                .site
                .tapes
                .exists(&format!("{label}-2"))
                .then(|| format!("{label}-2"));
            self.call_for_reel(second, next, tape.serial.is_none());
        }
        Some(Medium::Tape(first, second))
    }

    pub fn claim_handler(&mut self, index: usize, label: String) {
        let handler = &mut self.site.tapes.handlers[index];
        (handler.owner, handler.label) = (Some(self.job.id), label);
    }

    /// With no reel named, the scratch reel on the handler will do.
    pub fn call_for_reel(&mut self, index: usize, reel: Option<String>, needs_ring: bool) {
        let tapes = &mut self.site.tapes;
        let on_rack = reel.as_ref().and_then(|name| tapes.on_rack(name));
        let lacks_ring = needs_ring && on_rack.is_some_and(|place| !tapes.rack[place].ring);
        let handler = &mut tapes.handlers[index];
        let place = format!(
            "TAPE S#{} {} {}",
            self.job.snumb, handler.address, handler.name
        );
        let message = match &reel {
            Some(name) if lacks_ring => message!(RNG, place, name),
            Some(name) if needs_ring => message!(RDY, place, name),
            Some(name) => message!(MNT_REEL, place, name),
            None => message!(READY_UNIT, place, handler.reel_name()),
        };
        if let Some(name) = reel {
            handler.drive.unload();
            handler.wanted = Some(Wanted::Reel { name, needs_ring });
        }
        self.site.type_out(&message);
    }
}
