//! The tape handlers, and the rack of reels that are not mounted.

use simrun_ge635::units;
use simrun_peripherals::{Reel, TapeDrive, Time};
use simrun_supervisor::JobId;

use super::Address;
use crate::installation::Installation;

/// What the operator has been asked to mount.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Wanted {
    Reel {
        name: String,
        needs_ring: bool,
    },
    /// Whatever follows the reel that a program has unloaded.
    Next {
        is_for_writing: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Handler {
    pub name: String,
    pub address: Address,
    pub drive: TapeDrive,
    pub is_nine_track: bool,
    pub owner: Option<JobId>,
    /// Only a card that names it can have it.
    pub is_dedicated: bool,
    /// The operator has taken it out of service.
    pub is_released: bool,
    pub wanted: Option<Wanted>,
    /// When the operator will have threaded the reel.
    pub loading_until: Option<Time>,
    /// What a scratch reel will be called if it is dismounted.
    pub label: String,
    /// Disposition C has taken the ring out, until the reel comes off.
    pub lacks_its_ring: bool,
    pub has_just_written: bool,
}

impl Handler {
    pub fn is_ready(&self) -> bool {
        self.drive.reel().is_some() && self.wanted.is_none() && self.loading_until.is_none()
    }

    pub fn reel_name(&self) -> &str {
        match self.drive.reel() {
            Some(reel) if !reel.name.is_empty() => &reel.name,
            _ => &self.label,
        }
    }

    pub fn holds_scratch(&self) -> bool {
        self.drive.reel().is_some_and(|reel| reel.name.is_empty())
    }

    pub fn mount_scratch(&mut self) {
        self.drive.mount(Reel::scratch(""));
        self.has_just_written = false;
    }

    pub fn remove_ring(&mut self) {
        if let Some(reel) = self.drive.unload() {
            self.lacks_its_ring |= reel.ring;
            self.drive.mount(Reel {
                ring: false,
                ..reel
            });
        }
    }
}

#[derive(Clone, Debug)]
pub struct Tapes {
    pub handlers: Vec<Handler>,
    pub rack: Vec<Reel>,
}

/// Serial numbers are the same whatever their leading zeros.
pub fn is_same_name(one: &str, other: &str) -> bool {
    !one.is_empty()
        && !other.is_empty()
        && one.trim_start_matches('0') == other.trim_start_matches('0')
}

impl Tapes {
    /// A reel that is named for a handler is mounted there, and dedicates it.
    pub fn new(installation: &Installation, mut rack: Vec<Reel>) -> Self {
        let count = (installation.tapes + installation.nine_track_tapes) as usize;
        let names = ('1'..='9').chain('A'..='Z').map(|last| format!("MT{last}"));
        let install = |(index, name): (usize, String)| {
            let own = rack.iter().position(|reel| reel.name == name);
            let mut drive = units::tape();
            drive.mount(own.map_or_else(|| Reel::scratch(""), |own| rack.remove(own)));
            Handler {
                name,
                address: Address::of_handler(index),
                drive,
                is_nine_track: index >= installation.tapes as usize,
                owner: None,
                is_dedicated: own.is_some(),
                is_released: false,
                wanted: None,
                loading_until: None,
                label: String::new(),
                lacks_its_ring: false,
                has_just_written: false,
            }
        };
        let handlers = names.take(count).enumerate().map(install).collect();
        Self { handlers, rack }
    }

    pub fn named(&self, name: &str) -> Option<usize> {
        self.handlers
            .iter()
            .position(|handler| handler.name == name)
    }

    /// The handlers that could be allocated without being named.
    pub fn free(&self, is_nine_track: bool) -> impl Iterator<Item = usize> {
        let is_free = move |handler: &Handler| {
            handler.owner.is_none()
                && !handler.is_dedicated
                && !handler.is_released
                && handler.is_nine_track == is_nine_track
        };
        (0..self.handlers.len()).filter(move |&index| is_free(&self.handlers[index]))
    }

    /// A free handler on the channel that has fewest files.
    pub fn least_used(&self, is_nine_track: bool) -> Option<usize> {
        self.free(is_nine_track).min_by_key(|&index| {
            let channel = self.handlers[index].address.channel;
            let in_use = self
                .handlers
                .iter()
                .filter(|handler| handler.owner.is_some());
            in_use
                .filter(|handler| handler.address.channel == channel)
                .count()
        })
    }

    pub fn on_rack(&self, name: &str) -> Option<usize> {
        self.rack
            .iter()
            .position(|reel| is_same_name(&reel.name, name))
    }

    /// Whether a reel is on a handler, or promised to one.
    pub fn is_in_use(&self, name: &str) -> bool {
        self.handlers.iter().any(|handler| match &handler.wanted {
            Some(Wanted::Reel { name: wanted, .. }) => is_same_name(wanted, name),
            _ => handler
                .drive
                .reel()
                .is_some_and(|reel| is_same_name(&reel.name, name)),
        })
    }

    pub fn exists(&self, name: &str) -> bool {
        self.on_rack(name).is_some() || self.is_in_use(name)
    }

    /// Puts a handler's reel on the rack. A scratch reel is labelled, unless it is blank.
    pub fn dismount(&mut self, index: usize) {
        let handler = &mut self.handlers[index];
        handler.has_just_written = false;
        let Some(mut reel) = handler.drive.unload() else {
            return;
        };
        reel.ring |= std::mem::take(&mut handler.lacks_its_ring);
        if reel.name.is_empty() {
            if reel.tape.blocks().is_empty() {
                return;
            }
            let label = handler.label.clone();
            let numbered = (2..).map(|number| format!("{label}-{number}"));
            let mut names = [label.clone()].into_iter().chain(numbered);
            reel.name = names.find(|name| !self.exists(name)).unwrap_or_default();
        }
        self.rack.push(reel);
    }

    /// Every reel worth keeping, mounted or not.
    pub fn reels(&self) -> Vec<Reel> {
        let mut tapes = self.clone();
        (0..self.handlers.len()).for_each(|index| tapes.dismount(index));
        tapes.rack
    }
}
