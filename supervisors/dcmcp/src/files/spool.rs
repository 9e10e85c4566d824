//! Printer backup on disk (Handbook, "Printer Backup Information"), and who has the printer.
//!
//! A block is 90 words: five records of 18, the first at the end. A record's last word is the
//! descriptor that prints the 17 before it.

use std::collections::VecDeque;

use simrun_b5500::Word;
use simrun_b5500::io::Unit;
use simrun_peripherals::Time;
use simrun_supervisor::JobId;

use super::printer::{Motion, print};
use crate::disk::{self, Blocking, Header};
use crate::job::{Served, Want};
use crate::name::BLANKS;
use crate::resources::{Resources, Task};

const RECORD_WORDS: usize = 18;
const BLOCKING: Blocking = Blocking {
    record_words: RECORD_WORDS as u64,
    block_words: 90,
};
const RECORDS_PER_ROW: u64 = 1500;

#[derive(Clone, Debug)]
pub struct BackupFile {
    job: JobId,
    label_line: Vec<Word>,
    /// It has as many rows as it needs.
    header: Header,
    printed: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Spool {
    /// A file has the printer.
    printer_is_taken: bool,
    /// Closed backup files. The first is being printed whenever no file has the printer.
    queue: VecDeque<BackupFile>,
    /// Lines on disk, in open files too.
    pub unprinted: usize,
}

impl BackupFile {
    pub fn new(job: JobId, label_line: Vec<Word>) -> Self {
        Self {
            job,
            label_line,
            header: Header::new(BLOCKING, RECORDS_PER_ROW, 0),
            printed: 0,
        }
    }

    /// The first segment of a record's block, and its first word there.
    fn place(&self, record: u64) -> (u64, usize) {
        let row = self.header.rows[(record / RECORDS_PER_ROW) as usize];
        let block = record % RECORDS_PER_ROW / 5;
        let word = (4 - record % 5) as usize * RECORD_WORDS;
        (row + block * BLOCKING.segments_per_block(), word)
    }

    pub fn append(&mut self, task: &mut Task, line: &[Word], motion: Motion) -> Served<Time> {
        let number = self.header.records;
        if number.is_multiple_of(RECORDS_PER_ROW) {
            let row = task.mcp.directory.allocate(self.header.row_segments());
            self.header.rows.push(row.ok_or(Want::DiskSpace)?);
        }
        let mut record = line.to_vec();
        record.resize(RECORD_WORDS - 1, BLANKS);
        let descriptor = Word::data_descriptor(number as u16, RECORD_WORDS as u16 - 1);
        record.push(match motion {
            Motion::Space(lines) => descriptor.with_bit(27, lines == 1).with_bit(28, lines == 2),
            Motion::Skip(channel) => descriptor.with_field(29, 4, channel.into()),
        });
        let (segment, word) = self.place(number);
        disk::write_words(
            &mut task.mcp.machine.units.disk.disk,
            segment,
            word,
            &record,
        );
        self.header.records += 1;
        task.mcp.spool.unprinted += 1;
        Ok(match word {
            0 => task.access_disk(task.now(), segment, BLOCKING.segments_per_block()),
            _ => task.now(),
        })
    }

    pub fn close(self, task: &mut Task) {
        task.mcp.spool.queue.push_back(self);
    }
}

impl Spool {
    /// Gives the printer to a file, unless another has it or backup is waiting for it.
    pub fn take_printer(&mut self) -> bool {
        self.queue.is_empty() && !std::mem::replace(&mut self.printer_is_taken, true)
    }

    pub fn release_printer(&mut self) {
        self.printer_is_taken = false;
    }
}

impl Resources {
    /// When the printer can take the next block of backup, if there is one.
    pub fn backup_due(&self) -> Option<Time> {
        let ready = !self.spool.queue.is_empty() && !self.spool.printer_is_taken;
        ready.then(|| self.machine.units.printers[0].free_at())
    }

    /// Prints the next block, with a label page if it is the file's first or last.
    pub fn print_backup(&mut self) {
        let Some(mut file) = self.spool.queue.pop_front() else {
            return;
        };
        let (now, units) = (self.machine.now(), &mut self.machine.units);
        let (printer, start) = (&mut units.printers[0], now);
        if file.printed == 0 {
            print(printer, now, &file.label_line, Motion::PAGE);
        }
        for number in file.printed..file.header.records.min(file.printed + 5) {
            let (segment, word) = file.place(number);
            let mut record = disk::read_words(&units.disk.disk, segment, word, RECORD_WORDS);
            let descriptor = record.pop().unwrap_or_default();
            let motion = match descriptor.field(29, 4) as u8 {
                0 => Motion::Space(u8::from(descriptor.bit(27)) + 2 * u8::from(descriptor.bit(28))),
                channel => Motion::Skip(channel),
            };
            if number == file.printed {
                units
                    .disk
                    .access(now, segment, BLOCKING.segments_per_block());
            }
            print(printer, now, &record, motion);
            self.spool.unprinted -= 1;
        }
        file.printed += 5;
        let job = file.job;
        if file.printed < file.header.records {
            self.spool.queue.push_front(file);
        } else {
            printer.skip(now, 1);
            print(printer, now, &file.label_line, Motion::PAGE);
            self.directory.discard(&mut units.disk.disk, &file.header);
            self.changed = true;
        }
        self.journal
            .occupy(job, &Unit::LPA.to_string(), start, printer.free_at());
    }
}
