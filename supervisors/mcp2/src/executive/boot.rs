//! Switching on, and the two loader cards.

use serde::Deserialize;
use simrun_b500::Unit;
use simrun_machine::Machine;
use simrun_supervisor::{Setup, SetupError};

use super::admission::FIRST_TAPE;
use crate::characters::{BLANK, codes, number};
use crate::glossary::message;
use crate::image::Image;
use crate::installation::Installation;
use crate::library::disk::{DiskSystem, MOST_FUNCTIONS, STANDARD_MCP_BASE, disk_address};
use crate::library::system_tape::{SYSTEM_UNIT, SystemTape};
use crate::low_core;
use crate::reels::SYSTEM;
use crate::site::{SEGMENT, Site};

const STANDARD_UNITS: &str = "1 0 1 123456";
const DISK_CARD: &str = "LOAD DSK EXEC CARD";
const TAPE_CARD: &str = "LOAD TAPE EXEC CARD";
const ADDRESS_COLUMN: usize = 37;
const TITLE_COLUMN: usize = 61;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Version {
    Disk,
    Tape,
}

/// A disk read, a disk interrogate and a branch, then the address and a title (figure 2-1).
pub fn disk_loader_card(base: u64) -> Image {
    let mut card = Image::of("K22030400000K8 01000000061 400");
    card.set(ADDRESS_COLUMN, &codes(&disk_address(base)));
    card.set(TITLE_COLUMN, &codes(DISK_CARD));
    card
}

pub fn is_loader_card(card: &Image) -> bool {
    [DISK_CARD, TAPE_CARD]
        .iter()
        .any(|title| card.text().ends_with(title))
}

impl Site {
    pub fn switch_on(setup: Setup) -> Result<Self, SetupError> {
        let installation = Installation::of(&setup)?;
        if let Some(unit) = &setup.boot {
            return Err(SetupError(format!(
                "--boot {unit} loads a bare machine; add --bare"
            )));
        }
        let mut site = Self {
            machine: installation.machine(),
            rack: Default::default(),
            version: installation.version,
            disk_system: DiskSystem::default(),
            year: setup.date.year,
            serial: None,
            mix: Default::default(),
            suspended: Vec::new(),
            agenda: Default::default(),
            calls: Default::default(),
            terminals: Default::default(),
            punched_decks: Vec::new(),
            sources: Default::default(),
            events: Vec::new(),
            units_used: Default::default(),
        };
        let date = setup.date;
        site.take_media(setup)?;
        let system = site.find_disk_system()?;
        let today = date.digits("");
        site.store(low_core::TODAY, &today);
        site.store(low_core::REPORT_DATE, &today);
        site.store(low_core::UNIT_TABLE, STANDARD_UNITS);
        site.boot(installation.version, system);
        Ok(site)
    }

    fn take_media(&mut self, setup: Setup) -> Result<(), SetupError> {
        self.machine.stack_cards(setup.cards);
        for reel in setup.reels {
            let name = reel.name.clone();
            match Unit::parse(&name) {
                Some(Unit::Tape(unit)) => {
                    self.rack.reels.push(reel);
                    self.mount(&name, unit.into(), true);
                }
                Some(_) => self.machine.mount(reel)?,
                None if name
                    .strip_prefix("MT")
                    .is_some_and(|unit| unit.parse::<u32>().is_ok()) =>
                {
                    return Err(SetupError(format!(
                        "the B500 has no tape unit {name}; it has MT1 to MT6"
                    )));
                }
                None => self.rack.reels.push(reel),
            }
            self.rack.given.push(name);
        }
        if let Some(disk) = setup.disk {
            if disk.sector_size() != SEGMENT {
                let size = disk.sector_size();
                return Err(SetupError(format!(
                    "this disk has segments of {size} characters; MCP II needs {SEGMENT}"
                )));
            }
            self.machine.attach_disk(disk)?;
        }
        for switch in setup.switches {
            self.machine.set_switch(switch)?;
        }
        if setup.trace {
            self.machine.enable_trace();
        }
        Ok(())
    }

    /// A disk that lacks MCP II is given it, as by LDOP before the day's work.
    fn find_disk_system(&mut self) -> Result<DiskSystem, SetupError> {
        if let Some(system) = DiskSystem::read(self, STANDARD_MCP_BASE) {
            return Ok(system);
        }
        let mut stand_in = self.clone();
        let installed =
            SystemTape::master().install(&mut stand_in, STANDARD_MCP_BASE, MOST_FUNCTIONS);
        self.machine.units.disk.disk = stand_in.machine.units.disk.disk;
        let system = installed
            .ok()
            .and_then(|_| DiskSystem::read(self, STANDARD_MCP_BASE));
        system.ok_or_else(|| SetupError("this disk is too small to hold MCP II".to_owned()))
    }

    fn boot(&mut self, version: Version, system: DiskSystem) {
        self.load_executive(version, system);
        if version == Version::Disk {
            return self.say(message!(DISK_EXEC_CONTROLLER_LOADED));
        }
        self.provide_system_tape();
        if let Some(name) = self.choose_input(SYSTEM_UNIT, SYSTEM, None) {
            self.mount(&name, SYSTEM_UNIT, false);
        }
        self.say(message!(TAPE_EXEC_CONTROLLER_LOADED));
        self.say(message!(END_OF_JOB_LTS));
    }

    /// Says whether the card is one that loads an Executive.
    pub fn boot_from(&mut self, card: &Image) -> bool {
        if card.text().ends_with(TAPE_CARD) {
            self.boot(Version::Tape, self.disk_system.clone());
            return true;
        }
        let base = number(card.columns(ADDRESS_COLUMN, 7)).filter(|_| is_loader_card(card));
        let system = base.and_then(|base| DiskSystem::read(self, base));
        system
            .map(|system| self.boot(Version::Disk, system))
            .is_some()
    }

    pub fn load_executive(&mut self, version: Version, system: DiskSystem) {
        self.store(low_core::MCP_BASE, &disk_address(system.base));
        self.store(low_core::LIBRARY_BASE, &disk_address(system.library_base));
        self.core_mut()[low_core::UNIT_TABLE][FIRST_TAPE + SYSTEM_UNIT - 1] = match version {
            Version::Disk => SYSTEM_UNIT as u8,
            Version::Tape => BLANK,
        };
        (self.version, self.disk_system) = (version, system);
        self.publish();
    }

    pub fn is_system_unit(&self, unit: usize) -> bool {
        self.version == Version::Tape && unit == SYSTEM_UNIT
    }
}
