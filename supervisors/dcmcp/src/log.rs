//! SYSTEM/LOG (Handbook, "Log Maintenance"), which is kept whenever the directory has that file.

use std::sync::LazyLock;

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};
use simrun_b5500::io::Unit;
use simrun_peripherals::Time;
use simrun_supervisor::{SetupError, Status};

use crate::calendar::sixtieths;
use crate::cards::statement_text;
use crate::disk::{Blocking, Header, read_words, write_words};
use crate::files::Heading;
use crate::glossary::message;
use crate::job::Job;
use crate::name::{FileId, Label, Name, to_words};
use crate::resources::Resources;
use crate::sheet::Order;

pub static LOG: LazyLock<FileId> = LazyLock::new(|| FileId::new("SYSTEM", "LOG"));

const RECORD_WORDS: usize = 5;
const BLOCKING: Blocking = Blocking {
    record_words: RECORD_WORDS as u64,
    block_words: 30,
};

/// The code words that say what follows.
const ALGOL: u64 = 1;
const CONTROL_CARD: u64 = 3;
const OBJECT_PROGRAM: u64 = 3;
const END_OF_LOG: u64 = 4;
const PRINTER_BACKUP: u64 = 5;

/// Record zero.
#[derive(Clone, Copy, Default)]
struct Tally {
    records: u64,
    capacity: u64,
    /// Whether the warnings at half and at nearly full have been given.
    is_half_full: bool,
    is_full: bool,
}

fn characters(text: &str) -> Word {
    Word::from_characters(&encode(text))
}

impl Tally {
    /// The count is the file's own, unless it makes no sense.
    fn read(words: &[Word], capacity: u64) -> Self {
        let records = Some(words[0].bits()).filter(|&records| records < capacity);
        let [is_half_full, is_full] =
            [2, 3].map(|index| records.is_some() && words[index] != Word::ZERO);
        Self {
            records: records.unwrap_or(0),
            capacity,
            is_half_full,
            is_full,
        }
    }

    fn to_words(self) -> [Word; RECORD_WORDS] {
        let numbers = [
            self.records,
            self.capacity,
            self.is_half_full.into(),
            self.is_full.into(),
        ];
        let [records, capacity, half, full] = numbers.map(Word::new);
        [records, capacity, half, full, characters("DISKLOG")]
    }
}

fn card_records(text: &str) -> Vec<Word> {
    let mut words = vec![Word::new(CONTROL_CARD)];
    words.extend(to_words(&encode(&format!("{text:72}"))));
    words
}

/// The logical unit number, plus one.
fn unit_number(unit: Unit) -> u64 {
    match unit {
        Unit::Tape(number) => 1 + u64::from(number),
        Unit::Drum(number) => 17 + u64::from(number),
        Unit::Disk => 19,
        Unit::Printer(number) => 21 + u64::from(number),
        Unit::Punch => 23,
        Unit::Reader(number) => 24 + u64::from(number),
        Unit::Spo => 26,
    }
}

fn file_record(label: Label, kind: u8, unit: u64, time: Time) -> [Word; RECORD_WORDS] {
    let cycle = characters(&format!("{:02}000000", label.cycle));
    [
        label.id.prefix.to_word(),
        label.id.name.to_word(),
        characters(&format!("{:03}{:05}", label.reel, label.date)),
        cycle.with_field(36, 6, unit).with_field(43, 5, kind.into()),
        Word::new(sixtieths(time)),
    ]
}

/// A record for each opening, and one with no unit for each file that was only declared.
fn file_records(job: &Job) -> Vec<[Word; RECORD_WORDS]> {
    let used = &job.usage.files;
    let declared = match &job.sheet.order {
        Order::Run(executable) => &executable.code.files[..],
        _ => &[],
    };
    let opened = used.iter().map(|file| {
        let unit = unit_number(file.unit.unwrap_or(Unit::DKA));
        file_record(file.label, file.kind as u8, unit, file.time)
    });
    let unopened = declared.iter().filter(|file| {
        let name = decode(&file.internal_name);
        used.iter().all(|used| used.internal_name != name)
    });
    let unopened = unopened.map(|file| {
        let id = FileId {
            prefix: Name(file.multi_file_id),
            name: Name(file.file_id),
        };
        file_record(Label::new(id), file.kind, 0, Time::ZERO)
    });
    opened.chain(unopened).collect()
}

impl Resources {
    /// Puts an empty log of so many records on the disk, unless there is one.
    pub fn provide_log(&mut self, records: u64) -> Result<(), SetupError> {
        if records == 0 || self.directory.get(*LOG).is_some() {
            return Ok(());
        }
        let today = self.calendar.julian();
        let header = Header {
            records,
            created: today,
            accessed: today,
            save_days: 999,
            ..Header::new(BLOCKING, records, 1)
        };
        let mut words = Tally {
            capacity: records,
            ..Tally::default()
        }
        .to_words()
        .to_vec();
        words.push(Word::new(END_OF_LOG));
        let stored = self.store_file(*LOG, header, &words);
        stored
            .map(|_| ())
            .ok_or_else(|| SetupError("the disk has no room for installation.log".into()))
    }

    /// The two records of general information: `times` are processor, I/O, start and stop.
    fn program_records(&self, code: u64, files: usize, times: [Time; 4], finish: u64) -> Vec<Word> {
        let [processor, io, start, stop] = times.map(sixtieths);
        let mut words = [code, files as u64, processor, io, 0]
            .map(Word::new)
            .to_vec();
        words.push(characters(&format!("{:05}", self.calendar.julian())));
        words.extend([start, stop, finish, 0].map(Word::new));
        words
    }

    /// Adds a compilation or an execution to its job's entry.
    pub fn account_for(&self, job: &mut Job, status: Status) {
        let code = if matches!(job.sheet.order, Order::Compile(..)) {
            ALGOL
        } else {
            OBJECT_PROGRAM
        };
        let finish = match status {
            Status::Ok => 0,
            Status::SyntaxError => 1,
            Status::Aborted | Status::Rejected => 2,
            Status::Unfinished => 3,
        };
        let (files, entry) = (file_records(job), &mut job.sheet.progress.log_entry);
        if entry.is_empty() {
            *entry = card_records(&statement_text(&job.sheet.card));
        }
        let times = [
            job.processor_time,
            job.io_time,
            job.started,
            self.machine.now(),
        ];
        entry.extend(self.program_records(code, files.len(), times, finish));
        entry.extend(files.concat());
    }

    pub fn log_printing(&mut self, heading: &Heading, since: Time) {
        let stop = self.machine.units.printers[0].free_at();
        let mut entry = card_records(&heading.card);
        entry.extend(self.program_records(
            PRINTER_BACKUP,
            0,
            [Time::ZERO, stop - since, since, stop],
            0,
        ));
        self.write_log(&entry);
    }

    /// Appends an entry to the log, which is the first row of its file.
    pub fn write_log(&mut self, entry: &[Word]) {
        let header = self.directory.get(*LOG).map(|entry| &entry.header);
        let Some(mut header) = header.filter(|header| header.blocking == BLOCKING).cloned() else {
            return;
        };
        let (capacity, length) = (header.records_per_row, (entry.len() / RECORD_WORDS) as u64);
        // Record zero and the ending record take up two.
        let fits_after = |records: u64| records + length + 2 <= capacity;
        let Some(row) = header
            .extents()
            .next()
            .filter(|_| length > 0 && fits_after(0))
        else {
            return;
        };
        let zero = read_words(&self.machine.units.disk.disk, row.start, 0, RECORD_WORDS);
        let mut tally = Tally::read(&zero, capacity);
        if !fits_after(tally.records) {
            self.say(message!(LOG_WRAP_AROUND));
            (tally.records, tally.is_half_full) = (0, false);
        }
        let offset = (tally.records as usize + 1) * RECORD_WORDS;
        tally.records += length;
        self.warn_of_filling(&mut tally);
        let (directory, disk) = self.library();
        write_words(
            disk,
            row.start,
            offset,
            &[entry, &[Word::new(END_OF_LOG)]].concat(),
        );
        write_words(disk, row.start, 0, &tally.to_words());
        header.records = header.records.max(tally.records + 2);
        directory.enter(disk, *LOG, header);
    }

    fn warn_of_filling(&mut self, tally: &mut Tally) {
        if 2 * tally.records >= tally.capacity && !std::mem::replace(&mut tally.is_half_full, true)
        {
            self.say(message!(LOG_HALF_FULL));
        }
        if 10 * tally.records >= 9 * tally.capacity && !std::mem::replace(&mut tally.is_full, true)
        {
            self.say(message!(LOGOUT_DISK_AUTO_SCHED));
            // Ahead of the jobs whose entries would make the log wrap around.
            self.call_out("LOGOUT/DISK; PRIORITY = 0");
        }
    }
}
