//! Printer files, on the printer or in backup, between their label pages.

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};
use simrun_b5500::io::Unit;
use simrun_peripherals::{Printer, Time};

use super::Kind;
use super::backup::{BackupFile, RECORD_WORDS};
use crate::cards::statement_text;
use crate::glossary::message;
use crate::job::{Hold, Served, Want};
use crate::name::{FileId, Label, Name, to_characters, to_words};
use crate::resources::Task;

const PRINT_POSITIONS: usize = 132;
const END_OF_PAGE_CHANNEL: u8 = 12;

/// How the paper moves after a line is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// By 0, 1 or 2 lines.
    Space(u8),
    /// To a channel of the carriage tape.
    Skip(u8),
}

impl Motion {
    pub const SINGLE: Self = Self::Space(1);
    pub const PAGE: Self = Self::Skip(1);
}

/// As much of a record as the printer has positions for.
pub fn line(record: &[Word]) -> String {
    let mut codes = to_characters(record);
    codes.truncate(PRINT_POSITIONS);
    decode(&codes)
}

/// Prints a line and moves the paper, on to the next page if that passes the last line. Tells when
/// the printer starts and ends.
pub fn print(printer: &mut Printer, now: Time, record: &[Word], motion: Motion) -> (Time, Time) {
    let start = now.max(printer.free_at());
    printer.print(start, &line(record));
    match motion {
        Motion::Skip(channel) => _ = printer.skip(start, channel),
        Motion::Space(0) => {}
        Motion::Space(lines) => {
            printer.space(start, lines.into());
            if printer.sensed(END_OF_PAGE_CHANNEL) {
                printer.skip(start, 1);
            }
        }
    }
    (start, printer.free_at())
}

/// Where a printer file may go. They are tried in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routes {
    pub printer: bool,
    pub tape: bool,
    disk: bool,
}

impl Routes {
    pub const PRINTER: Self = Self::new(true, false, false);
    pub const TAPE: Self = Self::new(false, true, false);
    const DISK: Self = Self::new(false, false, true);

    const fn new(printer: bool, tape: bool, disk: bool) -> Self {
        Self {
            printer,
            tape,
            disk,
        }
    }

    /// `None` for a kind that is not printed.
    pub fn of(kind: Kind) -> Option<Self> {
        Some(match kind {
            Kind::Printer => Self::PRINTER,
            Kind::BackupTape => Self::TAPE,
            Kind::Backup => Self::DISK,
            Kind::AnyBackup => Self::new(false, true, true),
            Kind::PrinterOrBackup => Self::new(true, false, true),
            Kind::PrinterOrAnyBackup => Self::new(true, true, true),
            _ => return None,
        })
    }

    /// What follows OU.
    pub fn typed(text: &str) -> Option<Self> {
        Some(match text {
            "LP" => Self::PRINTER,
            "MT" => Self::TAPE,
            "DK" => Self::DISK,
            "" => Self::new(true, true, false),
            _ => return None,
        })
    }

    /// How the console asks for a unit.
    pub fn request(self) -> &'static str {
        match (self.printer, self.tape) {
            (true, true) => message!(LP_PBT_MT_RQD),
            (false, true) => message!(PBT_MT_RQD),
            (_, false) => message!(LP_RQD),
        }
    }
}

/// What a printer file's label pages say, and in backup its control record.
#[derive(Clone, Debug)]
pub struct Heading {
    pub file: FileId,
    pub program: FileId,
    pub needs_forms: bool,
    /// The job's first control card.
    pub card: String,
    /// YYDDD.
    date: u32,
}

impl Heading {
    const CARD_WORDS: std::ops::Range<usize> = 4..13;
    const FORMS_WORD: usize = 13;
    const DATE_WORD: usize = 14;

    pub fn label_line(&self) -> Vec<Word> {
        let label = Label {
            reel: 1,
            date: self.date,
            ..Label::new(self.file)
        };
        let (card, FileId { prefix, name }) = (&self.card, self.program);
        to_words(&encode(&format!(
            "{}{card:73}{prefix:7}/{name:7}",
            label.heading()
        )))
    }

    pub fn to_record(&self) -> Vec<Word> {
        let names = [
            self.file.prefix,
            self.file.name,
            self.program.prefix,
            self.program.name,
        ];
        let mut record = names.map(Name::to_word).to_vec();
        record.extend(to_words(&encode(&format!("{:72}", self.card))));
        record.resize(RECORD_WORDS, Word::ZERO);
        record[Self::FORMS_WORD] = Word::new(self.needs_forms.into());
        record[Self::DATE_WORD] = Word::new(self.date.into());
        record
    }

    pub fn from_record(record: &[Word]) -> Self {
        let id = |at: usize| FileId::from_words(record[at], record[at + 1]);
        Self {
            file: id(0),
            program: id(2),
            needs_forms: record[Self::FORMS_WORD] != Word::ZERO,
            card: decode(&to_characters(&record[Self::CARD_WORDS])),
            date: (record[Self::DATE_WORD].mantissa() % 100_000) as u32,
        }
    }
}

#[derive(Clone, Debug)]
pub struct PrintFile {
    label_line: Vec<Word>,
    /// `None` while the file has the printer itself.
    backup: Option<Box<BackupFile>>,
}

impl PrintFile {
    /// A file that may go to disk takes a tape only if a backup tape is already on line.
    pub fn open(task: &mut Task, file: FileId, routes: Routes, needs_forms: bool) -> Served<Self> {
        let heading = Heading {
            needs_forms,
            file,
            program: task.job.name(),
            card: statement_text(&task.job.sheet.card),
            date: task.mcp.calendar.julian(),
        };
        let label_line = heading.label_line();
        let no_unit = || Hold::from(Want::Printer(file, routes));
        let backup = if routes.printer && task.mcp.take_printer() {
            Self::print(task, &label_line, Motion::PAGE);
            None
        } else if routes.tape && (!routes.disk || task.mcp.backup_tape_with_room().is_some()) {
            Some(
                BackupFile::on_tape(task, &heading)
                    .map_err(|_| no_unit())?
                    .into(),
            )
        } else if routes.disk {
            Some(BackupFile::on_disk(task, &heading)?.into())
        } else {
            return Err(no_unit());
        };
        Ok(Self { label_line, backup })
    }

    pub fn unit(&self) -> Unit {
        self.backup
            .as_ref()
            .map_or(Unit::LPA, |backup| backup.unit())
    }

    fn print(task: &mut Task, record: &[Word], motion: Motion) -> Time {
        let (now, printer) = (task.now(), &mut task.mcp.machine.units.printers[0]);
        let (start, end) = print(printer, now, record, motion);
        task.used(Unit::LPA, start, end);
        end
    }

    /// Tells when the record's buffer is free again.
    pub fn write(&mut self, task: &mut Task, record: &[Word], motion: Motion) -> Served<Time> {
        match &mut self.backup {
            Some(backup) => backup.append(task, record, motion),
            None => Ok(Self::print(task, record, motion)),
        }
    }

    pub fn close(&mut self, task: &mut Task) {
        match self.backup.take() {
            Some(backup) => backup.close(task),
            None => {
                let (now, printer) = (task.now(), &mut task.mcp.machine.units.printers[0]);
                printer.skip(now, 1);
                Self::print(task, &self.label_line, Motion::PAGE);
                task.mcp.spool.release_printer();
            }
        }
    }
}
