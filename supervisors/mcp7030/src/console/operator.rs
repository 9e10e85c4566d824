//! The operator: what each act does, the routine work of the built-in one, and what else the
//! system may want.

use simrun_ibm7030::Indicator;
use simrun_peripherals::Time;

use super::Act;
use super::commands::{ILLEGAL, ILLEGAL_SITUATION};
use crate::cards;
use crate::glossary::{message, verb};
use crate::input::{RunningMode, Source};
use crate::job::Phase;
use crate::program::Program;
use crate::program::ending::Ending;
use crate::site::Site;
use crate::system::{Mcp, Stage};
use crate::tapes::Wanted;
use crate::units::{Device, Place};

impl Site {
    /// Puts the next tray in the reader that has been asked for, or else in the system's.
    pub fn feed_cards(&mut self) -> bool {
        let reader = self.desk.empty_reader.take().or(self.input.reader);
        let tray = reader.and_then(|_| self.input.trays.pop_front());
        let fed = reader.zip(tray);
        fed.map(|(place, tray)| self.fill_reader(place, tray))
            .is_some()
    }

    fn put_card_in_reader(&mut self, statement: &str) -> bool {
        let both = self.input.reader.zip(cards::punch(statement));
        both.map(|(place, card)| self.fill_reader(place, vec![card]))
            .is_some()
    }

    /// The mounts that the built-in operator can do, each as a line.
    fn routine_mounts(&mut self) -> bool {
        let open = self
            .library
            .wanted
            .iter()
            .filter(|(_, it)| it.answer.is_none());
        let open: Vec<(Place, Wanted)> = open.map(|(place, it)| (*place, it.clone())).collect();
        let mut has_mounted = false;
        for (place, wanted) in open {
            let name = self.library.choose(&wanted);
            if let Some(name) = name.filter(|name| self.place_of(name).is_none()) {
                self.take_line(&format!("MOUNT {name} ON {place}"));
                has_mounted = true;
            }
        }
        has_mounted
    }
}

impl Mcp {
    pub fn perform(&mut self, act: Act) {
        let site = &mut self.site;
        let is_done = match act {
            Act::Message(text) => return self.take_message(&text),
            Act::Signal => return self.take_signal(),
            Act::Erase => return site.say(message!(MESSAGE_ERASED)),
            Act::Set(setting) => return site.desk.panel.set(setting),
            Act::Ipl { from_disk } => return self.press_ipl(from_disk),
            Act::Print => return site.print_tapes(usize::MAX),
            Act::Mount(name, place) => {
                return site
                    .mount(&name, place)
                    .unwrap_or_else(|why| site.show(why));
            }
            Act::Check(indicator) => return self.suffer_check(indicator),
            Act::Feed => site.feed_cards(),
            Act::Card(statement) => site.put_card_in_reader(&statement),
            Act::Tape => {
                let tray = site.input.trays.pop_front();
                tray.map(|tray| site.copy_cards_to_tape(tray)).is_some()
            }
        };
        if !is_done {
            self.site.show(message!(NO_CARDS));
        }
    }

    fn suffer_check(&mut self, indicator: Indicator) {
        if self
            .with_program(|task| task.report_equipment_check(indicator))
            .is_none()
        {
            let counter = self.site.processor.counter;
            self.stop(&message!(MCP_IC_IPL_REQD, indicator, counter));
        }
    }

    /// The message says who owns the console: PP for the program, and none for check-out.
    fn take_message(&mut self, text: &str) {
        let (text, capitals) = (text.trim(), text.trim().to_uppercase());
        let command = capitals.strip_prefix("COMD").map(str::trim_start);
        if self.stage != Stage::Running {
            self.site.show(message!(NOT_RUNNING));
        } else if text.is_empty() {
            if self.with_program(|task| task.check_out()).is_none() {
                self.site.say(ILLEGAL_SITUATION);
            }
        } else if let Some((_, message)) = text
            .split_at_checked(2)
            .filter(|_| capitals.starts_with(verb!(PP)))
        {
            self.signal_program(Some(message.trim_start_matches([',', ' '])));
        } else if let Some(command) = command.and_then(|rest| rest.strip_prefix(',')) {
            self.obey(command, Source::Console);
        } else {
            self.site.say(ILLEGAL);
        }
    }

    fn take_signal(&mut self) {
        let check = self.with_program(|task| task.program.equipment_check.take());
        match (&self.stage, check.flatten()) {
            (Stage::StatusReport, _) => self.take_status_report(),
            (Stage::RestartDump, _) => self.dump_for_restart(),
            (Stage::Running, Some(abend)) => _ = self.end_job(Ending::Abnormal(abend)),
            (Stage::Running, None) => self.signal_program(None),
            _ => self.site.show(message!(NOT_RUNNING)),
        }
    }

    fn signal_program(&mut self, message: Option<&str>) {
        let words = self.site.desk.panel.read(message);
        if self.with_program(|task| task.signal_from_console(words)) != Some(true) {
            self.site.say(message!(NO_PP_CONSL_IOD));
        }
    }

    /// Reels are mounted and carried to the 1401 at once. The rest waits for an idle system.
    pub fn do_routine_work(&mut self) -> bool {
        let is_idle = self.is_idle;
        let site = &mut self.site;
        let is_to_print =
            !site.offline.waiting.is_empty() && !site.desk.is_doing(|act| *act == Act::Print);
        if is_to_print {
            site.take_line("PRINT");
        }
        if site.routine_mounts() || is_to_print {
            return true;
        }
        let line = is_idle.then(|| self.work_when_idle()).flatten();
        self.has_tried_card |= line.is_some_and(|line| line.starts_with("CARD"));
        line.map(|line| self.site.take_line(line)).is_some()
    }

    fn work_when_idle(&self) -> Option<&'static str> {
        let (site, input) = (&self.site, &self.site.input);
        if self.stage != Stage::Running {
            return None;
        }
        if let Some(program) = self.program() {
            return match site.desk.empty_reader {
                Some(_) => Some("FEED"),
                None if program.equipment_check.is_some() => Some("SIGNAL"),
                None => self.waits_for_nothing(program).then_some("COMD,ABEOJ"),
            };
        }
        if self.current.is_some() || site.library.wanted.values().any(|it| it.answer.is_none()) {
            return None;
        }
        let is_offline = input.mode == RunningMode::Offline;
        let has_stranded_jobs = input.mode == RunningMode::Bypass && input.overlap.has_files();
        if !input.trays.is_empty() {
            Some(if is_offline { "TAPE" } else { "FEED" })
        } else if has_stranded_jobs && !self.has_tried_card {
            Some("CARD COMD,ONLINE")
        } else if !is_offline && input.overlap.has_scan_work() && !self.has_tried_card {
            Some("CARD COMD,OFFLINE")
        } else {
            site.output.holds_output().then_some("COMD,OUTPUT")
        }
    }

    /// Whether a program stands at a BEW from which nothing can wake it.
    fn waits_for_nothing(&self, program: &Program) -> bool {
        let is_awaiting_reel = self.site.library.wanted.values().any(|it| it.job.is_some());
        self.site.processor.waiting
            && !program.is_held
            && !is_awaiting_reel
            && !has_console(program)
    }

    pub fn wants(&self) -> Vec<String> {
        let site = &self.site;
        if let Some(advice) = self.stage_advice() {
            return vec![advice];
        }
        let reels = site.library.wanted.iter();
        let mut wants: Vec<String> = reels
            .map(|(place, it)| reel_advice(site, *place, it))
            .collect();
        if let Some((job, phase)) = self.current.as_ref().filter(|_| wants.is_empty()) {
            let advice = match phase {
                Phase::Running(program) if program.is_held => "is held; --type START lets it go on",
                _ => "waits for the operator; --type 'PP TEXT' or --type SIGNAL answers it",
            };
            wants.push(format!(
                "{} {advice}, and --type COMD,ABEOJ ends it",
                job.name
            ));
        }
        if wants.is_empty()
            && (site.input.overlap.has_files() || site.input.overlap.has_scan_work())
        {
            wants.push(
                "jobs are left on an input tape, and no tape units are free to read it; \
                        --type COMD,IOCHANGE,… adds some"
                    .to_owned(),
            );
        }
        wants
    }

    fn stage_advice(&self) -> Option<String> {
        let last = "--type 'KEYS; NUMBERS …; SIGNAL' gives the last";
        match &self.stage {
            Stage::Off | Stage::Running => None,
            Stage::StatusReport => Some(format!("IPL waits for an I/O status report: {last}")),
            Stage::RestartDump => Some(format!("Restart waits for a dump's limits: {last}")),
            Stage::Down(why) => Some(format!("MCP has stopped ({why}); --type IPL loads it")),
        }
    }

    /// When the typewriter and the 1401 will have caught up, if they have not.
    pub fn settles_at(&mut self) -> Option<Time> {
        let time = self
            .site
            .typewriter()
            .free_at()
            .max(self.site.offline.free_at());
        (time > self.site.now()).then_some(time)
    }
}

fn has_console(program: &Program) -> bool {
    let mut units = program.units.logical.iter();
    units.any(|unit| unit.iod.device == Device::Console)
}

fn reel_advice(site: &Site, place: Place, wanted: &Wanted) -> String {
    let (job, reel) = (wanted.job_name(), wanted.reel_name());
    let advice = match &wanted.reel.name {
        Some(name) if site.place_of(name).is_some() => "it is on another unit".to_owned(),
        Some(name) if wanted.reel.is_protected => format!("--tape {name}=FILE gives it"),
        Some(name) => format!("--write-tape {name}=FILE gives it"),
        None => "the operator has no new reels left; --write-tape NAME=FILE gives one".to_owned(),
    };
    format!("{job} waits for reel {reel} on {place}: {advice}, and --type COMD,ABEOJ ends the job")
}
