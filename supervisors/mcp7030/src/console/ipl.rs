//! Initializing the system, with the options on the binary keys ("Initializing the System").

use simrun_ibm7030::Bits;

use crate::clock::{START_OF_SHIFT, month_day_year};
use crate::glossary::message;
use crate::input::RunningMode;
use crate::job::VERSION;
use crate::output::output_reel;
use crate::prosa;
use crate::system::{Mcp, Stage};
use crate::units::{Device, Owner, Place, Unit, Units};

mod key {
    pub const TIME: u32 = 0;
    pub const SUPPRESS_MESSAGES: u32 = 28;
    pub const STATUS_REPORT: u32 = 29;
    pub const REJECTED_JOBS: u32 = 30;
    pub const ABNORMAL_MODE: u32 = 31;
    pub const DATE: u32 = 32;
}

/// As a unit number in a status report.
const WHOLE_CHANNEL: u32 = 8;
const OUTPUT_TAPES: usize = 2;

impl Mcp {
    /// From the master system tape, which also writes PROSA afresh.
    pub fn load_from_tape(&mut self) {
        let (site, [month, day, _]) = (&mut self.site, VERSION);
        let image = site.system_tape.clone();
        if let Some(drive) = site.disk_mut(site.system_disk) {
            prosa::write(&mut drive.disk, &image);
        }
        site.say(message!(DATE_IPL_TAPE_MONTH, month, day));
        self.take_options();
    }

    pub fn load_from_disk(&mut self, checks: bool) {
        let site = &mut self.site;
        let drive = site.disk(site.system_disk);
        if !checks {
            site.say(message!(NO_CHECK_SUM));
        } else if !drive.is_some_and(|drive| prosa::is_sound(&drive.disk)) {
            site.say(message!(CHECK_SUM_INCORRECT));
            return self.stop(message!(IPL_THE_TAPE));
        }
        self.take_options();
    }

    /// Every IPL starts again from the IOCD cards, and so brings back the units deleted since.
    fn take_options(&mut self) {
        let defined = self.site.installation.units();
        for unit in defined.iter().flat_map(Units::all) {
            self.site
                .units
                .change(unit.place, |own| own.is_up = unit.is_up);
        }
        match self.site.desk.panel.key(key::STATUS_REPORT) {
            true => self.take_status_report(),
            false => self.initialize(),
        }
    }

    /// The numeric switches name a unit that is down. Key 29 says that another will follow.
    pub fn take_status_report(&mut self) {
        let panel = &self.site.desk.panel;
        let (channel, number) = (panel.count(7, 8), panel.count(15, 16));
        let has_more = panel.key(key::STATUS_REPORT);
        let is_named = |place: &Place| {
            let is_tape = self.site.tape(*place).is_some();
            u32::from(place.channel) == channel
                && (!is_tape || [WHOLE_CHANNEL, place.unit.into()].contains(&number))
        };
        let places = self.site.units.all().map(|unit| unit.place);
        let places: Vec<Place> = places.filter(is_named).collect();
        for &place in &places {
            self.site.units.change(place, |unit| unit.is_up = false);
        }
        match places[..] {
            [] => {}
            [place] => self.tell(message!(STATUS_REPLY_DELETED, place)),
            _ => self.tell(message!(STATUS_REPLY_ALL, channel)),
        }
        if has_more {
            self.tell(message!(MAKE_YOUR_NEXT_IO).to_owned());
            self.stage = Stage::StatusReport;
        } else {
            self.initialize();
        }
    }

    /// A message that key 28 suppresses.
    fn tell(&mut self, message: String) {
        if !self.site.desk.panel.key(key::SUPPRESS_MESSAGES) {
            self.site.say(message);
        }
    }

    fn initialize(&mut self) {
        let panel = &self.site.desk.panel;
        let code = panel
            .number(13, 13, 10)
            .filter(|_| panel.key(key::ABNORMAL_MODE));
        let asked = code.and_then(|code| RunningMode::ALL.get(code as usize));
        let mode = asked.copied().unwrap_or(self.site.input.mode);
        if panel.key(key::REJECTED_JOBS) && mode == RunningMode::Offline {
            self.site.input.overlap.jobs_to_skip = panel.count(10, 11);
        }
        self.claim_output_tapes();
        let is_lost = |unit: &Unit| unit.owner == Owner::Mcp && !unit.is_up;
        let has_units = !self.site.output.places.is_empty() && !self.site.units.all().any(is_lost);
        if !has_units || !self.site.enter_mode(mode) {
            return self.stop(message!(A_TYPE_IPL11_ERROR));
        }
        if let Some(reader) = self.site.input.reader {
            self.tell(message!(READER_INPUT_SOURCE_CHANNEL, reader.channel));
            if self.site.hopper().is_empty() {
                self.site.feed_cards();
            }
        }
        self.set_time_and_date();
        self.stage = Stage::Running;
    }

    /// They go on the last tape channel, apart from the input tapes and the programs'.
    fn claim_output_tapes(&mut self) {
        while self.site.output.places.len() < OUTPUT_TAPES {
            let free = self.site.units.free(Device::Tape).into_iter();
            let Some(place) = free.min_by_key(|place| std::cmp::Reverse(place.channel)) else {
                return;
            };
            let Place { channel, unit } = place;
            self.tell(message!(MCPIPL_MOUNT_REEL_SCRATCH, channel, unit));
            let site = &mut self.site;
            site.units.give(place, Owner::Mcp);
            site.ask_for(place, output_reel(site.output.places.is_empty()));
            site.output.places.push_back(place);
        }
    }

    /// With their keys all off, the operator gives the run's date and the start of the shift.
    fn set_time_and_date(&mut self) {
        let site = &mut self.site;
        let keyed = |first: u32| {
            let pair = |index: u32| {
                let digit = |at| Bits::span(at, at + 3).get(site.desk.panel.keys) as u8;
                let [tens, ones] = [0, 4].map(|offset| digit(first + 8 * index + offset));
                (tens < 10 && ones < 10).then_some(10 * tens + ones)
            };
            Some([pair(0)?, pair(1)?, pair(2)?])
        };
        let is_first = !std::mem::replace(&mut self.has_been_loaded, true);
        let usual = |keyed, usual| if keyed == [0; 3] { usual } else { keyed };
        let time = keyed(key::TIME).map(|time| usual(time, START_OF_SHIFT));
        let date = keyed(key::DATE).map(|date| usual(date, month_day_year(site.date)));
        if !is_first && time == Some(START_OF_SHIFT) {
            return;
        }
        let now = site.now();
        match time
            .zip(date)
            .and_then(|(time, date)| site.clock.set(now, time, Some(date)))
        {
            Some(answer) => self.tell(answer),
            None => site.say(message!(DATE_TIME_ERROR_USE)),
        }
    }
}
