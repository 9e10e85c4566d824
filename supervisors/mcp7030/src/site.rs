//! The machine room: the computer, its units, and all that MCP keeps from one job to the next.

use std::collections::{BTreeSet, VecDeque};

use simrun_ibm7030::exchange::{Exchange, Kind, TapeUnit, Unit};
use simrun_ibm7030::{Processor, Word};
use simrun_peripherals::{Card, CardReader, DiskDrive, TapeDrive, Time, Typewriter};
use simrun_supervisor::{CARDS_PER_PAGE, Date, JobId, Journal, Output, Setup, SetupError};

use crate::cards::iod::{self, Form};
use crate::clock::Clock;
use crate::console::Desk;
use crate::input::{self, InputProgram, RunningMode};
use crate::installation::{Installation, ipl_error};
use crate::output::OutputProgram;
use crate::output::offline::Ibm1401;
use crate::prosa;
use crate::tapes::{INPUT_REEL, Library, OUTPUT_REEL};
use crate::units::{Device, Place, Units};

/// The processor's name on the timeline.
pub const PROCESSOR: &str = "processor";
/// The messages that can wait for the typewriter before `$COMM` holds a program.
const COMMENTATOR_BUFFER: usize = 16;

#[derive(Clone, Debug)]
pub struct Site {
    pub processor: Processor,
    pub exchange: Exchange,
    pub installation: Installation,
    pub units: Units,
    pub journal: Journal,
    pub clock: Clock,
    pub date: Date,
    pub desk: Desk,
    pub library: Library,
    pub input: InputProgram,
    pub output: OutputProgram,
    pub offline: Ibm1401,
    pub console: Place,
    pub system_disk: Place,
    /// PROSA as the master system tape has it.
    pub system_tape: Vec<Word>,
    /// Words that MCP and the exchange have moved for programs. Each counts as an instruction.
    pub words_moved: u64,
    /// The latest messages, each with the time at which it will have been typed.
    pub commentator: VecDeque<(Time, String)>,
    /// Units that IOCHANGE has replaced, with what they printed and punched.
    pub retired: Vec<Unit>,
}

impl Site {
    pub fn new(setup: Setup) -> Result<Self, SetupError> {
        let mut installation = Installation::of(&setup)?;
        let mut trays = input::trays(&setup.cards);
        installation.take_cards(&mut trays[0]);
        let mut units = installation.units()?;
        let mut claim = |device: Device| {
            let lacking = || ipl_error(11, format!("MCP needs a {} that is up", device.name()));
            units.claim(device, None).ok_or_else(lacking)
        };
        let (console, system_disk) = (claim(Device::Console)?, claim(Device::Disk)?);
        let mut processor = Processor::new(installation.memory);
        (processor.supervised, processor.trace) = (true, setup.trace.then(Vec::new));

        let mut site = Self {
            processor,
            exchange: exchange_for(&units),
            journal: Journal::with_core(installation.core_history()),
            clock: Clock::default(),
            date: setup.date,
            desk: Desk::new(&setup.switches)?,
            library: Library::new(setup.reels.clone(), &reel_names(&trays)),
            input: InputProgram::new(installation.mode()?, trays),
            output: OutputProgram::default(),
            offline: Ibm1401::default(),
            system_tape: prosa::image(&installation.prosa)?,
            words_moved: 0,
            commentator: VecDeque::new(),
            retired: Vec::new(),
            installation,
            units,
            console,
            system_disk,
        };
        site.check_units()?;
        site.take_media(setup)?;
        Ok(site)
    }

    fn check_units(&self) -> Result<(), SetupError> {
        let (mode, tapes) = (self.input.mode, self.units.free(Device::Tape).len());
        if tapes == 0 {
            return Err(ipl_error(11, "MCP needs a tape unit for its output"));
        }
        if mode != RunningMode::Offline && self.units.free(Device::Reader).is_empty() {
            return Err(ipl_error(11, "MCP needs a card reader, except off-line"));
        }
        if mode != RunningMode::Bypass && tapes < 4 {
            return Err(ipl_error(16, "an overlapped mode needs four tape units"));
        }
        Ok(())
    }

    fn take_media(&mut self, setup: Setup) -> Result<(), SetupError> {
        for reel in &setup.reels {
            let is_tape = |place| self.tape(place).is_some();
            if Place::of_reel_name(&reel.name).is_some_and(|place| !is_tape(place)) {
                return Err(SetupError(format!("there is no tape unit {}", reel.name)));
            }
            if reel.name == OUTPUT_REEL && !reel.ring {
                return Err(SetupError(format!(
                    "{OUTPUT_REEL} is the system output tape; give it with --write-tape"
                )));
            }
            if reel.name == INPUT_REEL && !reel.ring {
                self.input.overlap.offer_given_reel();
            }
        }
        if let Some((given, drive)) = setup.disk.zip(self.disk_mut(self.system_disk)) {
            crate::filing::check_size(&given)?;
            drive.disk = given;
        }
        Ok(())
    }

    pub fn now(&self) -> Time {
        self.processor.now()
    }

    pub fn count_words(&mut self, words: usize) {
        self.words_moved += words as u64;
    }

    pub fn occupy(&mut self, job: JobId, place: Place, start: Time, end: Time) {
        if start < end {
            self.journal
                .occupy(job, &self.units.resource(place), start, end);
            if self
                .units
                .at(place)
                .is_none_or(|unit| unit.device == Device::Tape)
            {
                self.journal.occupy_channel(job, place.channel, start, end);
            }
        }
    }

    /// Types a message on the console.
    pub fn say(&mut self, text: impl Into<String>) {
        let (now, text) = (self.now(), text.into());
        let typed = self.typewriter().type_out(now, &text);
        self.commentator.retain(|(time, _)| *time > now);
        self.commentator.push_back((typed, text));
    }

    /// Types the cause of a job's end, if the installation has that option.
    pub fn echo(&mut self, message: &str) {
        if self.installation.echo {
            self.say(format!("${message}"));
        }
    }

    pub fn commentator_is_full_until(&self) -> Option<Time> {
        let oldest = self.commentator.iter().nth_back(COMMENTATOR_BUFFER - 1)?;
        Some(oldest.0).filter(|&time| time > self.now())
    }

    pub fn typewriter(&mut self) -> &mut Typewriter {
        match self.exchange.unit_mut(self.console.channel) {
            Some(Unit::Console(console)) => &mut console.drive,
            _ => unreachable!("IOCHANGE does not replace a console"),
        }
    }

    pub fn tape(&self, place: Place) -> Option<&TapeDrive> {
        match self.exchange.unit(place.channel)? {
            Unit::Tapes(tapes) => Some(&tapes.units.get(usize::from(place.unit))?.drive),
            _ => None,
        }
    }

    /// The drive at a place that MCP has assigned as a tape.
    pub fn drive(&mut self, place: Place) -> &mut TapeDrive {
        match self.exchange.unit_mut(place.channel) {
            Some(Unit::Tapes(tapes)) => &mut tapes.units[usize::from(place.unit)].drive,
            _ => unreachable!("{place} has been assigned as a tape"),
        }
    }

    /// Starts a tape back to its beginning, which also turns its indicator off.
    pub fn rewind(&mut self, place: Place) {
        let now = self.now();
        if let Some(Unit::Tapes(tapes)) = self.exchange.unit_mut(place.channel) {
            let unit = &mut tapes.units[usize::from(place.unit)];
            unit.drive = std::mem::replace(unit, idle_tape_unit()).drive;
            _ = unit.drive.rewind(now);
        }
    }

    pub fn card_reader(&self, place: Place) -> Option<&CardReader> {
        match self.exchange.unit(place.channel)? {
            Unit::Reader(reader) => Some(&reader.drive),
            _ => None,
        }
    }

    pub fn card_reader_mut(&mut self, place: Place) -> Option<&mut CardReader> {
        match self.exchange.unit_mut(place.channel)? {
            Unit::Reader(reader) => Some(&mut reader.drive),
            _ => None,
        }
    }

    pub fn disk(&self, place: Place) -> Option<&DiskDrive> {
        match self.exchange.unit(place.channel)? {
            Unit::Disk(file) => Some(&file.drive),
            _ => None,
        }
    }

    pub fn disk_mut(&mut self, place: Place) -> Option<&mut DiskDrive> {
        match self.exchange.unit_mut(place.channel)? {
            Unit::Disk(file) => Some(&mut file.drive),
            _ => None,
        }
    }

    /// Whatever has stood on the exchange during the run.
    fn equipment(&self) -> impl Iterator<Item = &Unit> {
        let present = self.exchange.units().map(|(_, unit)| unit);
        self.retired.iter().chain(present)
    }

    /// The pages that have been begun, on paper or on the output tape.
    pub fn pages(&self) -> usize {
        let (mut pages, mut cards) = (self.output.pages(), self.output.cards_punched);
        for unit in self.equipment() {
            match unit {
                Unit::Printer(printer) => pages += printer.drive.pages(),
                Unit::Punch(punch) => cards += punch.drive.cards().len(),
                _ => {}
            }
        }
        pages + cards / CARDS_PER_PAGE
    }

    /// What the 1401 has put out comes first, and then that of the on-line units.
    pub fn media(&self) -> Output {
        let mut output = Output {
            paper: self.offline.printer.paper().clone(),
            punched: self.offline.punch.cards().to_vec(),
            reels: Vec::new(),
            disk: self.disk(self.system_disk).map(|drive| drive.disk.clone()),
        };
        for unit in self.equipment() {
            match unit {
                Unit::Printer(printer) => output.paper.append(printer.drive.paper()),
                Unit::Punch(punch) => output.punched.extend_from_slice(punch.drive.cards()),
                _ => {}
            }
        }
        let mounted = self.units.all().filter_map(|unit| self.mounted(unit.place));
        let unprinted = self.offline.waiting.iter().map(|spool| &spool.reel);
        let reels = self.library.shelf.iter().chain(mounted).chain(unprinted);
        output.reels = reels
            .filter_map(|reel| self.library.as_kept(reel.clone()))
            .collect();
        output
    }
}

pub fn kind_of(device: Device, units: usize) -> Kind {
    match device {
        Device::Reader => Kind::Reader,
        Device::Punch => Kind::Punch,
        Device::Printer => Kind::Printer,
        Device::Console => Kind::Console,
        Device::Disk => Kind::Disk,
        Device::Tape => Kind::Tapes(units),
    }
}

/// A tape unit with its indicator off, as a rewind leaves it.
fn idle_tape_unit() -> TapeUnit {
    match Exchange::new(&[(0, Kind::Tapes(1))]).unit(0) {
        Some(Unit::Tapes(tapes)) => tapes.units[0].clone(),
        _ => unreachable!("the exchange has the unit that it was built with"),
    }
}

fn exchange_for(units: &Units) -> Exchange {
    let units: Vec<_> = units.all().collect();
    let channels = units.chunk_by(|one, next| one.place.channel == next.place.channel);
    let channels = channels.map(|units| {
        (
            units[0].place.channel,
            kind_of(units[0].device, units.len()),
        )
    });
    Exchange::new(&channels.collect::<Vec<_>>())
}

/// The names by which the cards may call for a reel: those of IODs, and those on REEL cards.
fn reel_names(trays: &[Vec<Card>]) -> BTreeSet<String> {
    let jobs = trays
        .iter()
        .flat_map(|tray| tray.split(crate::cards::is_boundary));
    let iods = jobs.flat_map(|job| iod::read_all(job.iter(), Form::Source).unwrap_or_default());
    let names =
        |iod: iod::Iod| (iod.reels.into_iter().flat_map(|reel| reel.name)).chain([iod.name]);
    iods.flat_map(names).collect()
}
