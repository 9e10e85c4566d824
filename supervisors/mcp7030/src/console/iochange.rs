//! `COMD,IOCHANGE`: taking units out of service, and putting them back.

use simrun_ibm7030::exchange::Exchange;

use crate::glossary::message;
use crate::job::Phase;
use crate::program::ending::{Abend, Ending};
use crate::site::kind_of;
use crate::system::Mcp;
use crate::tapes::MCP_NAME;
use crate::units::{Device, Owner, Place, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Code {
    /// With the equipment that the channel now has, if that has changed.
    Add(Option<Device>),
    Delete,
    DeleteIfUnassigned,
}

#[derive(Clone, Copy, Debug)]
pub struct Change {
    channel: u8,
    /// `None` for all.
    unit: Option<u8>,
    code: Code,
}

impl Change {
    pub fn parse(fields: &[&str]) -> Option<Self> {
        let [channel, unit, code @ ..] = fields else {
            return None;
        };
        let code = match code {
            ["ADD"] | ["ADD", ""] => Code::Add(None),
            ["ADD", "READER"] => Code::Add(Some(Device::Reader)),
            ["ADD", "PRINTER"] => Code::Add(Some(Device::Printer)),
            ["ADD", "PUNCH"] => Code::Add(Some(Device::Punch)),
            ["DELETE"] => Code::Delete,
            ["DELETM"] => Code::DeleteIfUnassigned,
            _ => return None,
        };
        let unit = match *unit {
            "ALL" => None,
            digit => Some(digit.parse().ok()?),
        };
        let channel = channel.parse().ok()?;
        Some(Self {
            channel,
            unit,
            code,
        })
    }
}

impl Mcp {
    /// Says whether the command could be carried out.
    pub fn change_units(&mut self, change: Change) -> bool {
        let is_named = |unit: &&Unit| {
            unit.place.channel == change.channel && change.unit.is_none_or(|n| n == unit.place.unit)
        };
        let units: Vec<Unit> = self.site.units.all().filter(is_named).copied().collect();
        let is_unassigned = units.iter().all(|unit| unit.owner == Owner::Nobody);
        match (change.code, &units[..]) {
            (_, []) => return false,
            (Code::Add(Some(device)), [unit, ..]) if device != unit.device => {
                return is_unassigned && self.replace_equipment(*unit, device);
            }
            (Code::DeleteIfUnassigned, _) if !is_unassigned => return false,
            _ => {}
        }
        let is_up = matches!(change.code, Code::Add(_));
        for unit in &units {
            self.site
                .units
                .change(unit.place, |unit| unit.is_up = is_up);
        }
        for unit in units.iter().filter(|unit| unit.is_up && !is_up) {
            match unit.owner {
                Owner::Nobody => {}
                Owner::Program => self.take_from_program(unit.place, message!(ABEOJ_PP_UNIT_DOWN)),
                Owner::Mcp => self.replace_system_unit(*unit),
            }
        }
        true
    }

    /// Only readers, printers and punches can change places.
    fn replace_equipment(&mut self, unit: Unit, device: Device) -> bool {
        let channel = unit.place.channel;
        let fresh = Exchange::new(&[(channel, kind_of(device, 1))]);
        let may_change = matches!(
            unit.device,
            Device::Reader | Device::Printer | Device::Punch
        );
        let both = self
            .site
            .exchange
            .unit_mut(channel)
            .zip(fresh.unit(channel));
        let Some((old, new)) = both.filter(|_| may_change) else {
            return false;
        };
        self.site.retired.push(std::mem::replace(old, new.clone()));
        self.site.units.change(unit.place, |unit| {
            (unit.device, unit.is_up) = (device, true)
        });
        true
    }

    fn take_from_program(&mut self, place: Place, message: &str) {
        if let Some((job, Phase::Running(program) | Phase::Loading(program, _))) = &mut self.current
        {
            let units = &mut program.units;
            for logical in units.logical.iter_mut().filter(|it| it.place == place) {
                logical.is_available = false;
            }
            for tape in units.tapes.iter_mut().filter(|tape| tape.place == place) {
                tape.give_back(&mut self.site, &job.name, false);
            }
        }
        if self.end_job(Ending::Abnormal(Abend::unit_taken())) {
            self.site.say(message);
        }
    }

    /// Only a tape can be replaced: its reel moves to the other unit, at the same place.
    fn replace_system_unit(&mut self, old: Unit) {
        let is_tape = old.device == Device::Tape;
        let units = &self.site.units;
        if is_tape
            && units.free(Device::Tape).is_empty()
            && let Some(&place) = units.held(Device::Tape, Owner::Program).first()
        {
            self.take_from_program(place, message!(ABEOJ_PP_MCP_REQ));
        }
        let site = &mut self.site;
        let new = is_tape.then(|| site.units.claim(Device::Tape, None));
        let (old, Some(new)) = (old.place, new.flatten()) else {
            site.say(message!(NO_REPLACEMENT_DELETED_MCP));
            return self.go_on_without(old.place);
        };
        site.dismount(new, MCP_NAME, false);
        let spare = site.drive(new).clone();
        *site.drive(new) = std::mem::replace(site.drive(old), spare);
        site.units.give(old, Owner::Nobody);
        let places = site
            .output
            .places
            .iter_mut()
            .chain(&mut site.input.overlap.places);
        places.filter(|it| **it == old).for_each(|it| *it = new);
        let [from, to] = [old, new].map(|place| format!("{:02}-{}", place.channel, place.unit));
        site.say(message!(CHANGE_MCP_UNIT_FROM, from, to));
        if let Some(mut wanted) = site.library.wanted.get(&old).cloned() {
            site.withdraw_request(old);
            wanted.answer = None;
            site.ask_to_load(new, wanted);
        }
    }

    /// MCP can do without its alternate output tape, and without nothing else.
    fn go_on_without(&mut self, place: Place) {
        let site = &mut self.site;
        if site.output.places.get(1) == Some(&place) {
            site.output.places.truncate(1);
            site.withdraw_request(place);
            site.units.give(place, Owner::Nobody);
        } else {
            self.stop(message!(TYPE_82_ERROR_IPL));
        }
    }
}
