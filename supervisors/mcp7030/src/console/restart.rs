//! The IPL key on a running system, and Restart ("Restart - Console Reinitialization").

use simrun_peripherals::{Block, Reel, TapeRead};
use simrun_supervisor::Status;

use crate::glossary::{abort, message};
use crate::job::Outcome;
use crate::output::offline::tape_drive;
use crate::output::records::{self, LINES_PER_RECORD, Line};
use crate::program::dump::{Format, Request};
use crate::system::{Mcp, Stage};

mod key {
    /// Together they make the control word that reads Restart.
    pub const RESTART: [u32; 2] = [12, 27];
    pub const PRINTER: u32 = 44;
    /// For unit 0 of channels 32, 33 and 34.
    pub const TAPES: [(u32, u8); 3] = [(45, 32), (46, 33), (47, 34)];
    pub const NO_CHECK_SUM: u32 = 60;
    pub const DUMP: u32 = 61;
    pub const OUTPUT_BUFFERS: u32 = 62;
    pub const COMMENTATOR: u32 = 63;
}

/// By the digit in column 16.
const FORMATS: [Format; 4] = [
    Format::Mnemonics,
    Format::Floating,
    Format::Index,
    Format::Hexadecimal,
];
const DUMP_REQUEST: &str = message!(OPTR_PUSH_CNSL_CS);

impl Mcp {
    /// The job that is running is lost; those that have not started keep their turn.
    pub fn press_ipl(&mut self, from_disk: bool) {
        let panel = self.site.desk.panel.clone();
        let restarts = !from_disk && key::RESTART.iter().all(|&number| panel.key(number));
        if restarts {
            self.announce_restart(panel.key(key::COMMENTATOR));
        }
        let saves_output = restarts && panel.key(key::OUTPUT_BUFFERS);
        if saves_output {
            self.write_output_buffers();
        } else {
            self.site.output.drop_buffers();
        }
        self.abandon_job(Outcome::new(Status::Aborted, abort!(JOB_LOST_AT_IPL)));
        if saves_output {
            self.site.output.end_tape();
        }
        if restarts && panel.key(key::DUMP) {
            self.site.say(DUMP_REQUEST);
            self.stage = Stage::RestartDump;
        } else if restarts {
            self.renew_from_disk();
        } else if from_disk {
            self.load_from_disk(true);
        } else {
            self.load_from_tape();
        }
    }

    fn announce_restart(&mut self, writes_commentator: bool) {
        let (now, site) = (self.site.now(), &mut self.site);
        let untyped = site.commentator.iter().filter(|(typed, _)| *typed > now);
        let untyped: Vec<String> = untyped.map(|(_, text)| text.clone()).collect();
        let job = self.current.as_ref().map_or("", |(job, _)| &job.name);
        let (mode, counter) = (site.input.mode.name(), site.processor.counter);
        site.say(message!(READ_FROM_DISK_OK));
        site.say(message!(IPL_OCCURRED_DURING_JOB, job, mode, counter));
        if writes_commentator && !untyped.is_empty() {
            site.say(message!(BEGIN_WRITE_COMM_OUTPUT));
            untyped.into_iter().for_each(|text| site.say(text));
            site.say(message!(END_WRITE_COMM_OUTPUT));
        }
    }

    fn write_output_buffers(&mut self) {
        let site = &mut self.site;
        site.say(message!(BEGIN_WRITE_OUTPUT_BUFFERS));
        if site.output.has_buffered_output() {
            if let Some(place) = site
                .output
                .places
                .front()
                .filter(|_| !site.output_is_mounted())
            {
                site.say(message!(MNT_RDY_OUTPUT_TP, place.channel, place.unit));
            }
            site.output.print_first(message!(OUTPUT_IPL_TIME_FOLLOWS));
            site.output.flush();
        } else {
            site.say(message!(NO_OUTPUT));
        }
        site.say(message!(END_BUFFER_WRITE));
    }

    /// The Signal key, after Restart has asked for it. Key 61 still on means that more follow.
    pub fn dump_for_restart(&mut self) {
        let panel = self.site.desk.panel.clone();
        let format = panel
            .number(16, 16, 10)
            .and_then(|code| FORMATS.get(code as usize));
        let format = format.copied().unwrap_or(Format::OctalHex);
        match (panel.number(1, 6, 8), panel.number(9, 14, 8)) {
            (Some(first), Some(last)) if first <= last => {
                self.write_restart_dump(&Request::new(first..last + 1, format, true));
            }
            _ => self
                .site
                .show(message!(LIGHT_ON, message!(INCORRECT_ADDRESS))),
        }
        match panel.key(key::DUMP) {
            true => self.site.say(DUMP_REQUEST),
            false => self.renew_from_disk(),
        }
    }

    fn write_restart_dump(&mut self, request: &Request) {
        let (now, site) = (self.site.now(), &mut self.site);
        let lines = request.lines(&site.processor, "RESTART");
        let panel = &site.desk.panel;
        let tapes = key::TAPES.iter().filter(|(number, _)| panel.key(*number));
        let names: Vec<String> = tapes.map(|(_, channel)| format!("DUMP{channel}")).collect();
        if names.is_empty() || panel.key(key::PRINTER) {
            site.print_on_line(&lines);
        }
        let line =
            |(spacing, text): &(_, String)| records::line(*spacing, records::text_codes(text));
        let lines: Vec<Line> = lines.iter().map(line).collect();
        for name in names {
            let mut drive = tape_drive();
            drive.mount(site.library.take(&name).unwrap_or(Reel::scratch(name)));
            while drive
                .read(now)
                .is_ok_and(|(read, _)| read != TapeRead::Blank)
            {}
            let blocks = lines.chunks(LINES_PER_RECORD).map(records::print_record);
            for block in blocks.chain([Block::Mark]) {
                _ = drive.write(now, block);
            }
            drive
                .unload()
                .into_iter()
                .for_each(|reel| site.shelve(reel, true));
        }
    }

    /// The keys that called Restart are not those of a time and a date.
    fn renew_from_disk(&mut self) {
        let checks = !self.site.desk.panel.key(key::NO_CHECK_SUM);
        self.site.desk.panel.keys = 0;
        self.load_from_disk(checks);
    }
}
