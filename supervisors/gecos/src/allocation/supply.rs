//! The gross resource test: an activity gets all of its peripherals at once, or none.

use simrun_peripherals::Card;

use super::Shortage;
use super::plan::Plan;
use crate::catalog::{Denial, Path, Permits};
use crate::control::file::{FileCard, Need, TapeNeed};
use crate::files::mass::Store;
use crate::files::{File, Medium, Unit};
use crate::reason::Failure;
use crate::site::Site;
use crate::system::Gecos;

/// However the cards are mixed, a link holds this many.
const CARDS_IN_A_LINK: usize = 120;

pub fn links_for(cards: &[Card]) -> usize {
    cards.len() / CARDS_IN_A_LINK + 1
}

/// The drum is the faster, so a file that names no store goes there if it fits.
pub fn choose_store(store: Option<Store>, links: usize, free_on_drum: usize) -> Store {
    store.unwrap_or(if links <= free_on_drum {
        Store::Drum
    } else {
        Store::Disc
    })
}

impl FileCard {
    /// Whether its logical unit is that of a file that the job has already.
    pub fn finds(&self, file: &File) -> bool {
        let is_alike = match (&self.need, &file.medium) {
            (Need::Mass { is_random, .. }, Medium::Mass(mass)) => {
                *is_random == mass.is_random || self.card.field(2).is_empty()
            }
            (Need::Unit(wanted), Medium::Unit(unit)) => wanted == unit,
            (Need::Tape(_), Medium::Tape(..)) => true,
            _ => false,
        };
        is_alike && self.designator.unit.is_some() && self.designator.unit == file.logical_unit
    }

    fn shares_with(&self, earlier: &Self) -> bool {
        let is_alike = self.card.name == earlier.card.name;
        is_alike
            && self.designator.unit.is_some()
            && self.designator.unit == earlier.designator.unit
    }

    pub fn device_name(&self) -> Option<&str> {
        self.designator
            .unit
            .as_deref()
            .filter(|_| self.designator.is_device_name)
    }
}

impl Site {
    /// The name by which the operator knows the reel that a card asks for.
    pub fn reel_for(&self, card: &FileCard, tape: &TapeNeed) -> Option<String> {
        tape.reel_names(card.code)
            .into_iter()
            .find(|name| self.tapes.exists(name))
    }
}

/// What is free, less what the cards so far would take.
struct Stock {
    links: [usize; 2],
    handlers: [Vec<usize>; 2],
}

impl Stock {
    fn take_links(&mut self, store: Option<Store>, links: usize) -> Option<Shortage> {
        let store = choose_store(store, links, self.links[Store::Drum as usize]);
        let Some(left) = self.links[store as usize].checked_sub(links) else {
            return Some(Shortage::Equipment(format!(
                "{links} links of {}",
                store.name().to_lowercase()
            )));
        };
        self.links[store as usize] = left;
        None
    }

    fn take_handlers(&mut self, site: &Site, card: &FileCard, tape: &TapeNeed) -> Option<Shortage> {
        let free = &mut self.handlers[usize::from(tape.is_nine_track)];
        let mut unnamed = 1 + usize::from(tape.has_second_unit);
        if let Some(index) = card.device_name().and_then(|name| site.tapes.named(name)) {
            let handler = &site.tapes.handlers[index];
            if handler.owner.is_some() || handler.is_released {
                return Some(Shortage::Equipment(format!(
                    "the tape handler {}",
                    handler.name
                )));
            }
            free.retain(|&other| other != index);
            unnamed -= 1;
        }
        let Some(left) = free.len().checked_sub(unnamed) else {
            return Some(Shortage::Equipment("tape handlers".to_owned()));
        };
        free.truncate(left);
        None
    }
}

impl Gecos {
    pub(super) fn shortage(&self, index: usize, plan: &Plan) -> Result<Option<Shortage>, Failure> {
        let (site, job) = (&self.site, &self.programs[index].job);
        let mut stock = Stock {
            links: [Store::Drum, Store::Disc].map(|store| site.storage.free_links(store)),
            handlers: [false, true].map(|is_nine_track| site.tapes.free(is_nine_track).collect()),
        };
        let mut cards: Vec<_> = plan.files.iter().collect();
        cards.sort_by_key(|card| card.device_name().is_none());
        let mut equipment = None;
        for (count, card) in cards.iter().enumerate() {
            let is_held = job.abeyance.iter().any(|file| card.finds(file));
            if is_held
                || cards[..count]
                    .iter()
                    .any(|earlier| card.shares_with(earlier))
            {
                continue;
            }
            match self
                .shortage_for(index, card, &mut stock)
                .map_err(|failure| card.card.blame(failure))?
            {
                Some(shortage @ Shortage::Equipment(_)) => equipment = equipment.or(Some(shortage)),
                Some(shortage) => return Ok(Some(shortage)),
                None => {}
            }
        }
        Ok(equipment)
    }

    fn shortage_for(
        &self,
        index: usize,
        card: &FileCard,
        stock: &mut Stock,
    ) -> Result<Option<Shortage>, Failure> {
        let site = &self.site;
        Ok(match &card.need {
            Need::Data(_, cards) => stock.take_links(None, links_for(cards)),
            Need::Mass { store, links, .. } => stock.take_links(*store, *links),
            Need::Permanent {
                path,
                permits,
                is_random,
            } => self.file_shortage(index, path, *permits, *is_random)?,
            Need::Tape(tape) => {
                reel_shortage(site, card, tape).or_else(|| stock.take_handlers(site, card, tape))
            }
            Need::Unit(Unit::Reader) if !self.input.has_finished_with_reader(site) => Some(
                Shortage::Turn("the card reader, which an ***EOF card frees".to_owned()),
            ),
            Need::Unit(unit @ Unit::RollReader) if !site.perforated.has_roll_to_read() => {
                Some(Shortage::Reel(unit.name().to_owned()))
            }
            Need::Unit(unit) => site
                .owner(*unit)
                .map(|_| Shortage::Equipment(unit.name().to_owned())),
            Need::Sysout => None,
        })
    }

    fn file_shortage(
        &self,
        index: usize,
        path: &Path,
        permits: Permits,
        is_random: Option<bool>,
    ) -> Result<Option<Shortage>, Failure> {
        let name = path.to_string();
        let is_busy = !self.site.catalog.can_share(path, permits);
        if is_busy
            || self.programs[..index]
                .iter()
                .any(|earlier| earlier.may_change(path))
        {
            return Ok(Some(Shortage::Turn(format!("the permanent file {name}"))));
        }
        let file = self
            .site
            .catalog
            .open(path, &self.programs[index].job.user(), permits)?;
        if is_random == Some(true) && !file.is_random {
            return Err(
                Denial::Description.because(format!("{name} is a linked file, so its mode is S"))
            );
        }
        Ok(None)
    }
}

fn reel_shortage(site: &Site, card: &FileCard, tape: &TapeNeed) -> Option<Shortage> {
    let handler = card.device_name().and_then(|name| site.tapes.named(name));
    let has_own_reel = handler.is_some_and(|index| !site.tapes.handlers[index].holds_scratch());
    match site.reel_for(card, tape) {
        _ if has_own_reel => None,
        Some(name) => site
            .tapes
            .is_in_use(&name)
            .then(|| Shortage::Turn(format!("the reel {name}"))),
        None if tape.serial.is_some() => tape
            .reel_names(card.code)
            .into_iter()
            .next()
            .map(Shortage::Reel),
        None => None,
    }
}
