//! MCP's record of the equipment on the exchange: what is up, and who has it.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Reader,
    Punch,
    Printer,
    Console,
    Disk,
    Tape,
}

impl Device {
    /// From the letters on an IOCD card.
    pub fn coded(code: &str) -> Option<Self> {
        Some(match code {
            "RD" => Self::Reader,
            "PU" => Self::Punch,
            "PR" => Self::Printer,
            "CN" => Self::Console,
            "DK" => Self::Disk,
            "TP" => Self::Tape,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Reader => "card reader",
            Self::Punch => "card punch",
            Self::Printer => "printer",
            Self::Console => "console",
            Self::Disk => "disk",
            Self::Tape => "tape",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub channel: u8,
    pub unit: u8,
}

impl Place {
    /// As `--tape` names the unit.
    pub fn reel_name(self) -> String {
        format!("{}.{}", self.channel, self.unit)
    }

    pub fn of_reel_name(name: &str) -> Option<Self> {
        Self::numbered(name.split_once('.')?)
    }

    /// As MCP's messages name the unit.
    pub fn parse(text: &str) -> Option<Self> {
        Self::numbered(text.strip_prefix("CH")?.split_once("UN")?)
    }

    fn numbered((channel, unit): (&str, &str)) -> Option<Self> {
        Some(Self {
            channel: channel.trim().parse().ok()?,
            unit: unit.trim().parse().ok()?,
        })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CH{:02} UN{}", self.channel, self.unit)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Nobody,
    Mcp,
    Program,
}

#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub place: Place,
    pub device: Device,
    pub is_up: bool,
    pub owner: Owner,
}

#[derive(Clone, Debug)]
pub struct Units(Vec<Unit>);

impl Units {
    pub fn new(units: Vec<Unit>) -> Self {
        Self(units)
    }

    pub fn all(&self) -> impl Iterator<Item = &Unit> {
        self.0.iter()
    }

    pub fn at(&self, place: Place) -> Option<&Unit> {
        self.all().find(|unit| unit.place == place)
    }

    pub fn change(&mut self, place: Place, change: impl FnOnce(&mut Unit)) {
        if let Some(unit) = self.0.iter_mut().find(|unit| unit.place == place) {
            change(unit);
        }
    }

    pub fn give(&mut self, place: Place, owner: Owner) {
        self.change(place, |unit| unit.owner = owner);
    }

    /// The units of a kind that are up and in these hands, in order.
    pub fn held(&self, device: Device, owner: Owner) -> Vec<Place> {
        let is_wanted = |unit: &&Unit| unit.device == device && unit.is_up && unit.owner == owner;
        self.all()
            .filter(is_wanted)
            .map(|unit| unit.place)
            .collect()
    }

    pub fn free(&self, device: Device) -> Vec<Place> {
        self.held(device, Owner::Nobody)
    }

    /// Takes a unit for MCP, on some other channel than `apart_from` if there is one.
    pub fn claim(&mut self, device: Device, apart_from: Option<u8>) -> Option<Place> {
        let free = self.free(device).into_iter();
        let place = free.min_by_key(|place| Some(place.channel) == apart_from)?;
        self.give(place, Owner::Mcp);
        Some(place)
    }

    /// How a unit is named on the timeline.
    pub fn resource(&self, place: Place) -> String {
        match self.at(place).map_or(Device::Tape, |unit| unit.device) {
            Device::Tape => format!("tape {place}"),
            device => device.name().to_owned(),
        }
    }
}
