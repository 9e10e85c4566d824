//! Printer files, on the printer or on backup disk, between their label pages.

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};
use simrun_b5500::io::Unit;
use simrun_peripherals::{Printer, Time};

use super::Kind;
use super::spool::BackupFile;
use crate::cards::statement_text;
use crate::job::{Reply, Served, Want};
use crate::name::{Label, to_characters, to_words};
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

/// Prints a line and moves the paper, on to the next page if that passes the last line. Tells when
/// the printer starts and ends.
pub fn print(printer: &mut Printer, now: Time, record: &[Word], motion: Motion) -> (Time, Time) {
    let start = now.max(printer.free_at());
    let mut codes = to_characters(record);
    codes.truncate(PRINT_POSITIONS);
    printer.print(start, &decode(&codes));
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

#[derive(Clone, Debug)]
pub struct PrintFile {
    label_line: Vec<Word>,
    /// `None` while the file has the printer itself.
    backup: Option<BackupFile>,
}

impl PrintFile {
    pub fn open(task: &mut Task, label: Label, kind: Kind) -> Served<Self> {
        let told_to_back_up = task.job.reply.take() == Some(Reply::Backup);
        let direct = kind != Kind::Backup && !told_to_back_up && task.mcp.spool.take_printer();
        if !direct && kind == Kind::Printer && !told_to_back_up {
            return Err(Want::Printer(label.id).into());
        }
        let label = Label {
            reel: 1,
            date: task.mcp.calendar.julian(),
            ..label
        };
        let (card, job) = (statement_text(&task.job.sheet.card), task.job.name());
        let text = format!(
            "{}{card:73}{:7}/{:7}",
            label.heading(),
            job.prefix,
            job.name
        );
        let label_line = to_words(&encode(&text));
        let backup = (!direct).then(|| BackupFile::new(task.job.sheet.job, label_line.clone()));
        let file = Self { label_line, backup };
        if direct {
            Self::print(task, &file.label_line, Motion::PAGE);
        }
        Ok(file)
    }

    pub fn unit(&self) -> Unit {
        if self.backup.is_some() {
            Unit::DKA
        } else {
            Unit::LPA
        }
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
