//! What MCP does around a program's tape operation: it waits for the reel, verifies or rewrites
//! the label, sets the mode and density, and keeps the program out of the label.

use simrun_ibm7030::exchange::control::{
    BACKSPACE, BACKSPACE_FILE, SPACE, SPACE_FILE, WRITE_TAPE_MARK,
};
use simrun_ibm7030::exchange::{Mode, Status, Unit};
use simrun_peripherals::Time;

use super::call::Call;
use super::ending::Abend;
use super::machine_io::{Action, Begun, Chain, order_for};
use super::reels::TapeUnit;
use super::stacking::{Awaits, EE, EOP, EPGK, Operation};
use super::{Served, Task, Unfinished};
use crate::tapes::label::{Density, INSTALLATION_MODE, LABEL_BLOCKS, Label, LabelFault};
use crate::units::{Device, Place};

impl Action {
    fn records(self) -> bool {
        matches!(self, Self::Write | Self::Control(WRITE_TAPE_MARK))
    }

    fn advances(self) -> bool {
        matches!(self, Self::Read | Self::Control(SPACE | SPACE_FILE))
    }

    fn retreats(self) -> bool {
        matches!(self, Self::Control(BACKSPACE | BACKSPACE_FILE))
    }
}

impl TapeUnit {
    /// The blocks that lie before the program's load point.
    pub(super) fn load_point(&self) -> usize {
        if self.volume.is_labelled {
            LABEL_BLOCKS
        } else {
            0
        }
    }
}

impl Task<'_> {
    /// The tape unit of a tape IOD.
    pub(super) fn tape_unit(&mut self, unit: usize) -> &mut TapeUnit {
        let units = &mut self.program.units;
        let place = units.logical[unit].place;
        let tape = units.tapes.iter_mut().find(|tape| tape.place == place);
        tape.expect("every tape IOD has been given a unit")
    }

    pub(super) fn begin_on_tape(
        &mut self,
        unit: usize,
        action: Action,
        chain: Chain,
    ) -> Served<Begun> {
        let iod = &self.program.units.logical[unit].iod;
        let (number, disposition) = (iod.number, iod.disposition);
        let tape = self.tape_unit(unit);
        (tape.last_iod, tape.disposition) = (number, disposition);
        let place = tape.place;
        self.await_reel(unit, place)?;

        let position = self.site.drive(place).position();
        let tape = self.tape_unit(unit);
        let (volume, is_at_load_point) = (&tape.volume, position <= tape.load_point());
        let is_refused = match action {
            Action::SetDensity(_) => !is_at_load_point,
            _ if action.records() => volume.request.is_protected,
            _ if action.advances() => volume.is_empty,
            _ => action.retreats() && is_at_load_point,
        };
        if !is_refused && (action.records() || action.advances()) {
            self.set_up(unit, action)?;
        }
        let counts = &mut self.tape_unit(unit).volume.counts;
        let count = match action {
            Action::Read => &mut counts.reads,
            Action::Write => &mut counts.writes,
            _ => &mut counts.controls,
        };
        *count = count.saturating_add(1);
        match is_refused {
            true => Ok(Begun::Ended(EPGK)),
            false => self.move_tape(unit, place, action, chain),
        }
    }

    fn move_tape(
        &mut self,
        unit: usize,
        place: Place,
        action: Action,
        chain: Chain,
    ) -> Served<Begun> {
        Ok(match action {
            Action::SetDensity(density) => {
                self.program.units.logical[unit].iod.density = Some(density);
                self.tape_unit(unit).volume.density = None;
                Begun::Ended(EOP)
            }
            Action::Rewind => {
                self.tape_unit(unit).volume.density = None;
                self.site.rewind(place);
                Begun::Awaiting(Awaits::Rewind(self.site.drive(place).free_at()))
            }
            Action::Unload => {
                self.change_reel(unit)?;
                Begun::Awaiting(Awaits::NextReel)
            }
            _ => {
                let mode = self.mode_for(unit, action);
                let is_high = self.tape_unit(unit).volume.density != Some(Density::Low);
                if let Some(Unit::Tapes(tapes)) = self.site.exchange.unit_mut(place.channel) {
                    (tapes.selected, tapes.mode) = (place.unit.into(), mode);
                    tapes.units[tapes.selected].high_density = is_high;
                }
                Begun::Ordered(order_for(action, chain))
            }
        })
    }

    /// Holds the program until the reel is mounted, past its label, and at rest.
    fn await_reel(&mut self, unit: usize, place: Place) -> Served {
        let Some(reel) = self.site.mounted(place) else {
            self.site.repeat_request(place);
            return Err(Unfinished::Wait(Time::NEVER));
        };
        let (name, has_label) = (reel.name.clone(), Label::is_on(&reel.tape));
        let tape = self.tape_unit(unit);
        if tape.volume.name.is_none() {
            if tape.volume.request.name.is_none() && tape.aliases(place).contains(&name) {
                (tape.volume.is_labelled, tape.volume.is_empty) = (has_label, false);
            }
            tape.volume.name = Some(name);
        }
        if tape.volume.is_labelled && self.site.drive(place).at_load_point() {
            self.verify_label(unit, place)?;
        }
        self.await_drive(place)
    }

    fn await_drive(&mut self, place: Place) -> Served {
        let (now, free) = (self.site.now(), self.site.drive(place).free_at());
        self.site.occupy(self.job.id, place, now, free);
        if free > now {
            Err(Unfinished::Wait(free))
        } else {
            Ok(())
        }
    }

    fn verify_label(&mut self, unit: usize, place: Place) -> Result<(), Abend> {
        let now = self.site.now();
        let found = Label::pass(self.site.drive(place), now);
        let volume = &mut self.tape_unit(unit).volume;
        let asked = volume.request.name.as_ref();
        let (code, fault) = match found {
            Ok(label) if asked.is_none_or(|name| *name == label.name) => {
                volume.label = Some(label);
                return Ok(());
            }
            Ok(label) => (22, format!("is labelled {}", label.name)),
            Err(LabelFault::Missing) => (22, "has no label; PUL or NUL takes it so".to_owned()),
            Err(LabelFault::Unreadable) => (15, "has a label that cannot be read".to_owned()),
        };
        let name = asked.or(volume.name.as_ref()).cloned().unwrap_or_default();
        _ = self.site.drive(place).rewind(now);
        let explanation = format!("the tape mounted as reel {name} {fault}");
        Err(Abend::numbered(code, explanation).on_reel(&name))
    }

    /// The first operation sets the density of the whole tape. If it writes in another mode or
    /// density than the label gives, the label is written again.
    fn set_up(&mut self, unit: usize, action: Action) -> Served {
        let (mode, asked) = (
            self.mode_for(unit, action),
            self.program.units.logical[unit].iod.density,
        );
        let tape = self.tape_unit(unit);
        let (place, volume) = (tape.place, &mut tape.volume);
        volume.is_empty &= !action.records();
        if volume.density.is_some() {
            return Ok(());
        }
        let labelled = volume.label.as_ref().filter(|_| action.advances());
        let density = asked.or(labelled.map(|label| label.density));
        let density = *volume.density.insert(density.unwrap_or_default());
        let differs = |label: &&mut Label| (label.mode, label.density) != (mode, density);
        let Some(label) = volume
            .label
            .as_mut()
            .filter(differs)
            .filter(|_| action.records())
        else {
            return Ok(());
        };
        (label.mode, label.density) = (mode, density);
        let (label, now) = (label.clone(), self.site.now());
        label.write(self.site.drive(place), now);
        let done = self.site.drive(place).free_at();
        self.site.occupy(self.job.id, place, now, done);
        Err(Unfinished::Wait(done))
    }

    pub(super) fn mode_for(&mut self, unit: usize, action: Action) -> Mode {
        let asked = self.program.units.logical[unit].iod.mode;
        let label = self.tape_unit(unit).volume.label.as_ref();
        let labelled = label.filter(|_| !action.records()).map(|label| label.mode);
        asked.or(labelled).unwrap_or(INSTALLATION_MODE)
    }

    fn change_reel(&mut self, unit: usize) -> Result<(), Abend> {
        let mcp_start = self.site.installation.mcp_start();
        if !self.tape_unit(unit).has_next_reel() && !self.program.units.extend_reel_pool(mcp_start)
        {
            let explanation = "no storage is left above the program to enter another reel in";
            return Err(Abend::numbered(6, explanation));
        }
        let place = self.tape_unit(unit).place;
        for tape in self
            .program
            .units
            .tapes
            .iter_mut()
            .filter(|tape| tape.place == place)
        {
            tape.change_reel(self.site);
        }
        Ok(())
    }

    /// Counts errors, and turns back a tape that has been backspaced into its label.
    pub(super) fn ended_on_tape(&mut self, operation: Operation, status: Status) -> Status {
        let now = self.site.now();
        let tape = self.tape_unit(operation.unit);
        let (load_point, counts) = (tape.load_point(), &mut tape.volume.counts);
        if status.unit_check {
            let count = match status.end_of_operation {
                true => &mut counts.data_errors,
                false => &mut counts.unit_checks,
            };
            *count = count.saturating_add(1);
        }
        let drive = self.site.drive(operation.place);
        if drive.position() < load_point {
            _ = drive.rewind(now);
            return EPGK;
        }
        if matches!(operation.call.name, "SPFL" | "BSFL") {
            // Long spacing must count toward the limit too: one for each millisecond.
            let passed = (now - operation.started).as_micros() / 1_000;
            self.site.count_words(passed as usize);
        }
        match operation.call.name {
            "RD" if status.end_exception => EE,
            _ => status,
        }
    }

    pub(super) fn free_tape(&mut self, call: Call) -> Served {
        let unit = self.logical_unit(call)?;
        let (units, io) = (&mut self.program.units, &mut self.program.io);
        let (place, device) = (units.logical[unit].place, units.logical[unit].iod.device);
        let is_working = |it: &Operation| it.place == place && it.awaits == Awaits::Exchange;
        if io.operations.iter().any(is_working) {
            return Err(Unfinished::Wait(Time::NEVER));
        }
        io.operations.retain(|operation| operation.place != place);
        for (index, logical) in units.logical.iter_mut().enumerate() {
            if index == unit || (device == Device::Tape && logical.place == place) {
                logical.is_available = false;
                io.discard(index);
            }
        }
        for tape in units.tapes.iter_mut().filter(|tape| tape.place == place) {
            tape.give_back(self.site, &self.job.name, true);
        }
        Ok(())
    }
}
