//! A job's units, record by record.
//!
//! This is the one way to a job's files from the 7090: DC-IOEX, compatibility mode, DC-IBSYS and
//! native run-time routines all come here. Whatever a transfer waits for moves [`Site::clock`] on.

use simrun_ibm7090::character::{self, ROW_BINARY_WORDS};
use simrun_ibm7090::record::printed_line;
use simrun_peripherals::{Card, Origin, TapeError};

use crate::control::{Fault, Field};
use crate::glossary::abort;
use crate::iobase::{self, UNITS, Unit};
use crate::job::{FileId, INPUT_FILE, Job, LISTING_FILE, PUNCH_FILE, READER_FILE};
use crate::message::{Abort, IllegalOperation, Message};
use crate::site::Site;
use crate::store::{Entry, File, Mode, Record, WriteError};

/// The most words in a record for the printer or the punch.
const LONGEST_PERIPHERAL_RECORD: usize = 458;

#[derive(Clone, Debug, Default)]
pub struct UnitState {
    /// `None` until it is first used; then a scratch file on the disk is made for it.
    pub file: Option<FileId>,
    /// The symbolic designation, which is word 4 of its control block.
    pub name: Option<String>,
    /// A `$SETUP` card names it.
    pub is_set_up: bool,
    /// It carries data from one segment to another.
    pub is_reserved: bool,
}

#[derive(Clone, Debug)]
pub struct Units(pub [UnitState; UNITS]);

impl Default for Units {
    fn default() -> Self {
        Self(std::array::from_fn(|unit| UnitState {
            file: match unit {
                iobase::INPUT => Some(INPUT_FILE),
                iobase::OUTPUT | iobase::PRINTER => Some(LISTING_FILE),
                iobase::PERIPHERAL_PUNCH | iobase::PUNCH => Some(PUNCH_FILE),
                iobase::READER => Some(READER_FILE),
                _ => None,
            },
            ..UnitState::default()
        }))
    }
}

impl Units {
    pub fn named(&self, name: &str) -> Option<Unit> {
        let mut units = self.0.iter();
        units.position(|unit| unit.name.as_deref() == Some(name))
    }

    /// The first unit on the availability chain, given the units that have functions.
    pub fn available(&self, functions: &[Option<Unit>]) -> Option<Unit> {
        (0..UNITS).find(|&unit| self.is_available(unit, functions))
    }

    pub fn is_available(&self, unit: Unit, functions: &[Option<Unit>]) -> bool {
        let is_taken = self.0[unit].is_set_up || self.0[unit].name.is_some();
        iobase::is_free(unit) && !is_taken && !functions.contains(&Some(unit))
    }
}

/// The ways of moving a unit without data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Rewind,
    Unload,
    BackspaceRecord,
    BackspaceFile,
    EndFile,
}

impl Job {
    /// The unit for a true designation or one of the system's own files; `None` for a symbol.
    pub fn fixed_unit(&self, designation: &Field) -> Result<Option<Unit>, Fault> {
        let name = designation.text.as_str();
        let is_symbol = matches!(
            name.as_bytes(),
            [b'A'..=b'H' | b'J'..=b'Q' | b'S'..=b'Z', b'(', b'0'..=b'9', b')'] | [b'1'..=b'8']
        );
        match (name, iobase::function(name)) {
            ("LB1", _) => Err(designation.fault("the system library cannot be set up")),
            ("OU1" | "PP1" | "CRD" | "PRT" | "PCH", Some(place)) => Ok(iobase::FUNCTIONS[place].1),
            (_, Some(_)) => Ok(None),
            _ if is_symbol => Ok(None),
            _ => self.base().unit_named(name).map(Some).ok_or_else(|| {
                designation.fault(
                    "this IOBASE has no such unit; units are written as A5, A(1), J(1), UT3 or 8",
                )
            }),
        }
    }

    /// As the user knows it.
    pub fn unit_name(&self, unit: Unit) -> String {
        let address = self.base().address(unit).map(iobase::designation);
        let name = self.units.0[unit].name.clone().or(address);
        name.unwrap_or_else(|| unit.to_string())
    }

    pub fn file_of(&mut self, unit: Unit) -> FileId {
        let file = self.units.0[unit].file;
        let file = file.unwrap_or_else(|| self.add_file(File::on_disk(self.id)));
        self.units.0[unit].file = Some(file);
        file
    }

    /// Where the entry that a unit gives next came from, if that is one of the job's cards.
    pub fn next_origin(&mut self, unit: Unit) -> Option<Origin> {
        if self.file_of(unit) != INPUT_FILE {
            return None;
        }
        let place = self.files[INPUT_FILE].entries_passed();
        self.origins.get(place)?.clone()
    }

    /// The file count and the record count.
    pub fn position(&self, unit: Unit) -> (usize, usize) {
        let file = self.units.0[unit].file;
        file.map_or((0, 0), |file| self.files[file].position())
    }

    pub fn at_end_of_tape(&self, site: &Site, unit: Unit) -> bool {
        let file = self.units.0[unit].file;
        file.is_some_and(|file| self.files[file].at_end_of_tape(site))
    }

    fn is_library(&self, unit: Unit) -> bool {
        unit == iobase::LIBRARY && !self.units.0[unit].is_set_up
    }

    /// The next record in the mode in which it was written. The card reader gives a row-binary
    /// image, unless BCD is wanted.
    pub fn read(&mut self, site: &mut Site, unit: Unit, wanted: Mode) -> Result<Entry, Abort> {
        if self.is_library(unit) {
            let why = "the program read the system library, which only SYSLDR may do";
            return Err(Abort::illegal(IllegalOperation::LibraryRead, why));
        }
        let file = self.file_of(unit);
        if self.files[file].is_writing() || matches!(file, LISTING_FILE | PUNCH_FILE) {
            let name = self.unit_name(unit);
            let why = format!("unit {name} was read while it was an output file, not yet rewound");
            return Err(Abort::dcmup(abort!(ERROR_READ_GIVEN_OUTPUT), why));
        }
        let Some(entry) = self.files[file].read(site) else {
            let (words, why) = match self.files[file].is_unreadable() {
                true => (
                    abort!(PERMANENT_READ_ERROR),
                    "has a record that cannot be read",
                ),
                false => (
                    abort!(READING_BEYOND_VALID_INPUT),
                    "was read beyond the end of its data",
                ),
            };
            let why = format!("unit {} {why}", self.unit_name(unit));
            return Err(Abort::dcmup(format!("UNIT {unit:02} {words}"), why));
        };
        Ok(match entry {
            Entry::Record(record) if unit == iobase::READER => {
                from_reader(record, file == READER_FILE, wanted).into()
            }
            entry => entry,
        })
    }

    /// Writes a record that is the program's own, and enters in the journal what it prints.
    pub fn write_for_program(
        &mut self,
        site: &mut Site,
        unit: Unit,
        record: Record,
    ) -> Result<(), Abort> {
        let lines = self.write_giving_lines(site, unit, record)?;
        site.journal.job_mut(self.id).program.printed.extend(lines);
        Ok(())
    }

    pub fn write(&mut self, site: &mut Site, unit: Unit, record: Record) -> Result<(), Abort> {
        self.write_giving_lines(site, unit, record).map(drop)
    }

    /// Gives the lines that the record will print. The on-line printer and punch take row-binary
    /// images in binary mode, and text in BCD mode.
    fn write_giving_lines(
        &mut self,
        site: &mut Site,
        unit: Unit,
        record: Record,
    ) -> Result<Vec<String>, Abort> {
        let file = self.writable_file(unit)?;
        let is_printed = self.to_print.iter().any(|spooled| spooled.file == file);
        let is_punched = self.to_punch.iter().any(|spooled| spooled.file == file);
        let length = record.words.len();
        if (is_printed || is_punched) && length > LONGEST_PERIPHERAL_RECORD {
            let why = format!("a record of {length} words was written for the printer or punch");
            return Err(Abort::illegal(IllegalOperation::LongPeripheralWrite, why));
        }
        let mut printed = Vec::new();
        for record in on_line_records(unit, record) {
            if is_punched && !record.fits_on_a_card() {
                let why = format!("a record of {length} words is too long for a card");
                return Err(Abort::dcmup(abort!(ON_PUNCH_DISCONTINUED), why));
            }
            site.cards_spooled += usize::from(is_punched);
            if is_printed {
                let lines = record.lines();
                self.account.lines_written += lines.len() as u32;
                printed.extend(lines);
            }
            if unit == iobase::PRINTER && site.switch_2 {
                let text = record.lines().concat().trim().to_owned();
                site.type_out(&Message::ibsys(text));
            }
            self.put(site, unit, record.into())?;
        }
        self.check_line_estimate()?;
        Ok(printed)
    }

    pub fn check_line_estimate(&self) -> Result<(), Abort> {
        let estimate = self.estimates.lines;
        if self.account.lines_written <= estimate {
            return Ok(());
        }
        let why = format!("the job printed more than its estimate of {estimate} lines");
        Err(Abort::dcmup(abort!(LIST_ESTIMATE_EXCEEDED), why).possible_loop())
    }

    /// Says whether the unit was found at its load point, with nothing to go back over.
    pub fn move_unit(
        &mut self,
        site: &mut Site,
        unit: Unit,
        motion: Motion,
    ) -> Result<bool, Abort> {
        let id = self.file_of(unit);
        // What is on its way to the printer or the punch cannot be taken back.
        if matches!(id, LISTING_FILE | PUNCH_FILE) || unit >= iobase::READER {
            return Ok(false);
        }
        let file = &mut self.files[id];
        match motion {
            Motion::Rewind | Motion::Unload => file.rewind(site),
            Motion::BackspaceRecord => return Ok(file.backspace(site).is_none()),
            Motion::BackspaceFile => loop {
                match file.backspace(site) {
                    Some(false) => {}
                    end => return Ok(end.is_none()),
                }
            },
            Motion::EndFile => {
                self.writable_file(unit)?;
                self.put(site, unit, Entry::Mark)?;
            }
        }
        Ok(false)
    }

    fn writable_file(&mut self, unit: Unit) -> Result<FileId, Abort> {
        if self.is_library(unit) {
            let why = "the program wrote on the system library";
            return Err(Abort::dcmup(abort!(ERROR_WRITE_GIVEN_SYSTEM), why));
        }
        if unit == iobase::READER {
            let why = "the program wrote on the card reader";
            return Err(Abort::ibsys(abort!(IO_CHECK), why));
        }
        Ok(self.file_of(unit))
    }

    fn put(&mut self, site: &mut Site, unit: Unit, entry: Entry) -> Result<(), Abort> {
        let file = self.file_of(unit);
        let written = self.files[file].write(site, entry);
        written.map_err(|error| write_failure(error, &self.unit_name(unit)))
    }
}

pub fn out_of_tracks() -> Abort {
    Abort::dcmup(
        abort!(SYSTEM_OUT_TRACKS_PROCEEDING),
        "the disk is full; disk-modules under [installation] makes it larger",
    )
}

pub fn write_failure(error: WriteError, unit: &str) -> Abort {
    match error {
        WriteError::OutOfTracks => out_of_tracks(),
        WriteError::Tape(TapeError::NoRing) => Abort::dcmup(
            abort!(ERROR_WRITE_GIVEN_REEL),
            format!("the reel on unit {unit} has no write ring; --write-tape gives a reel one"),
        ),
        WriteError::Tape(TapeError::NotReady) => Abort::dcmup(
            abort!(UNIT_25_ERASES_WRITE, unit),
            format!("the tape on unit {unit} could not be written"),
        ),
        WriteError::Tape(TapeError::OffReel) => Abort::dcmup(
            abort!(END_TAPE_UNIT, unit),
            format!("unit {unit} was written past the end of its reel"),
        ),
    }
}

fn from_reader(record: Record, is_row_binary: bool, wanted: Mode) -> Record {
    let card = match is_row_binary {
        true => character::from_row_binary(&record.words),
        false => record.card(),
    };
    match wanted {
        Mode::Bcd => Record::of_card(&card),
        Mode::Binary => row_image(&card),
    }
}

pub fn row_image(card: &Card) -> Record {
    Record::new(character::row_binary(card).to_vec(), Mode::Binary)
}

/// What a record for the 716 or the 721 becomes on the 1403 or the 1402.
fn on_line_records(unit: Unit, record: Record) -> Vec<Record> {
    let images = record.words.chunks(ROW_BINARY_WORDS);
    let line = |text: &str| Record::of_text(&format!(" {}", text.trim_end()));
    match (unit, record.mode) {
        (iobase::PRINTER, Mode::Bcd) => vec![line(&character::text(&record.words))],
        (iobase::PRINTER, _) => images.map(|image| line(&printed_line(image))).collect(),
        (iobase::PUNCH, Mode::Binary) => {
            let cards = images.map(character::from_row_binary);
            cards.map(|card| Record::of_card(&card)).collect()
        }
        _ => vec![record],
    }
}
