//! PRNPBT/DISK, which prints backup files, and who has the printer.

use std::collections::VecDeque;

use simrun_b5500::Word;
use simrun_b5500::io::Unit;
use simrun_peripherals::{TapeRead, Time};
use simrun_supervisor::JobId;

use super::TapeStatus;
use super::backup::{BACKUP_TAPE, BLOCK_WORDS, BLOCKING, RECORD_WORDS, disk_name, read_descriptor};
use super::printer::{Heading, Motion, print};
use super::tape_units::{internal_code, labels};
use crate::disk::{self, Header};
use crate::glossary::message;
use crate::name::{FileId, to_words};
use crate::resources::Resources;

const SERIALS: u64 = 9_999;

/// The disk files of one print file, each with its name unless the directory had no room for it.
type Parts = Vec<(Option<FileId>, Header)>;

#[derive(Clone, Debug)]
enum Source {
    /// With the address of each block that is still to be printed.
    Disk(Parts, VecDeque<u64>),
    Tape(u8),
}

#[derive(Clone, Debug)]
struct Printout {
    source: Source,
    /// For the timeline, if the job is known.
    job: Option<JobId>,
    /// The first block of a file that needs special forms, from when those are asked for.
    held_block: Option<Vec<Word>>,
}

#[derive(Clone, Debug, Default)]
pub struct Spool {
    /// A file has the printer.
    printer_is_taken: bool,
    /// The first is being printed whenever no file has the printer.
    queue: VecDeque<Printout>,
    /// The print file that is on the printer, and since when.
    current: Option<(Heading, Time)>,
    /// After QT, lines are passed over up to the next print file.
    is_skipping: bool,
    /// Until the operator has mounted them, nothing is printed.
    pub awaits_forms: bool,
    last_serial: u64,
    /// Lines in backup, in open files too.
    pub unprinted: usize,
}

impl Spool {
    pub fn release_printer(&mut self) {
        self.printer_is_taken = false;
    }

    pub fn has_work(&self) -> bool {
        !self.queue.is_empty()
    }

    pub fn is_printing_with(&self, unit: Unit) -> bool {
        let reads = |printout: &Printout| matches!(printout.source, Source::Tape(tape) if unit == Unit::Tape(tape));
        (unit == Unit::LPA && self.current.is_some()) || self.queue.iter().any(reads)
    }
}

impl Resources {
    /// Gives the printer to a file, unless it is saved, another has it or backup is waiting for it.
    pub fn take_printer(&mut self) -> bool {
        let is_offered = !self.spool.has_work() && !self.saved_units.contains(&Unit::LPA);
        is_offered && !std::mem::replace(&mut self.spool.printer_is_taken, true)
    }

    pub(super) fn next_backup_serial(&mut self) -> u64 {
        loop {
            self.spool.last_serial = self.spool.last_serial % SERIALS + 1;
            if self
                .directory
                .get(disk_name(self.spool.last_serial, 1))
                .is_none()
            {
                return self.spool.last_serial;
            }
        }
    }

    /// The units of the backup tapes that were written in this run and are still to be printed.
    pub fn backup_tapes(&self) -> impl Iterator<Item = u8> {
        let waiting = self
            .mounted()
            .filter(|(_, state, _)| state.status == TapeStatus::Backup);
        waiting.map(|(unit, ..)| unit)
    }

    pub(super) fn backup_tape_with_room(&self) -> Option<u8> {
        let has_room = |&unit: &u8| !self.machine.units.tapes[usize::from(unit)].at_end_of_reel();
        self.backup_tapes()
            .filter(|&unit| !self.is_saved_tape(unit))
            .find(has_room)
    }

    pub(super) fn queue_from_disk(&mut self, parts: Parts, job: Option<JobId>) {
        let mut blocks = VecDeque::new();
        for (id, header) in &parts {
            let starts = header
                .extents()
                .flat_map(|row| row.step_by(BLOCKING.segments_per_block() as usize));
            blocks.extend(
                starts.take(header.records.div_ceil(BLOCKING.records_per_block()) as usize),
            );
            if let Some(entry) = id.and_then(|id| self.directory.get_mut(id)) {
                entry.users += 1;
            }
        }
        let source = Source::Disk(parts, blocks);
        self.spool.queue.push_back(Printout {
            source,
            job,
            held_block: None,
        });
    }

    /// PB with a number. False if there is no such print file, or it is in use.
    pub fn print_from_disk(&mut self, serial: u64) -> bool {
        let idle_part = |part| {
            let id = disk_name(serial, part);
            let entry = self.directory.get(id).filter(|entry| entry.users == 0)?;
            (entry.header.blocking == BLOCKING).then(|| (Some(id), entry.header.clone()))
        };
        let parts: Parts = (1..1000).map_while(idle_part).collect();
        let exists = serial <= SERIALS && !parts.is_empty();
        if exists {
            self.queue_from_disk(parts, None);
        }
        exists
    }

    /// PB with an idle unit. False if its reel is no backup tape.
    pub fn print_from_tape(&mut self, unit: u8) -> bool {
        let first = self.reel(unit).and_then(|reel| labels(&reel.tape).next());
        let Some((_, data)) = first.filter(|(label, _)| label.id == *BACKUP_TAPE) else {
            return false;
        };
        let now = self.machine.now();
        self.rewind(unit, now, TapeStatus::Open);
        for _ in 0..data {
            // A fault here shows again at the first block.
            _ = self.machine.units.tapes[usize::from(unit)].read(now);
        }
        let source = Source::Tape(unit);
        self.spool.queue.push_back(Printout {
            source,
            job: None,
            held_block: None,
        });
        true
    }

    /// QT: gives up the print file that is on the printer, and tells which that was.
    pub fn quit_printing(&mut self) -> Option<FileId> {
        let file = self.spool.current.as_ref()?.0.file;
        self.end_print_file();
        self.spool.is_skipping = true;
        Some(file)
    }

    /// When the printer can take the next block of backup, if there is one.
    pub fn backup_due(&self) -> Option<Time> {
        let spool = &self.spool;
        let is_ready = || spool.current.is_some() || !self.saved_units.contains(&Unit::LPA);
        let is_due =
            spool.has_work() && !spool.printer_is_taken && !spool.awaits_forms && is_ready();
        is_due.then(|| self.machine.units.printers[0].free_at())
    }

    /// Prints the next block.
    pub fn print_backup(&mut self) {
        let Some(mut printout) = self.spool.queue.pop_front() else {
            return;
        };
        let has_asked = printout.held_block.is_some();
        let block = printout
            .held_block
            .take()
            .or_else(|| self.read_backup_block(&mut printout.source));
        if !has_asked
            && block
                .as_ref()
                .is_some_and(|block| self.ask_for_forms(block))
        {
            printout.held_block = block;
            return self.spool.queue.push_front(printout);
        }
        for record in block
            .iter()
            .flat_map(|block| block.chunks_exact(RECORD_WORDS).rev())
        {
            if self.print_record(record) {
                break;
            }
        }
        let (start, job) = (self.machine.now(), printout.job);
        match &printout.source {
            Source::Disk(_, blocks) if blocks.is_empty() => self.finish(printout.source),
            _ if block.is_none() => self.finish(printout.source),
            _ => self.spool.queue.push_front(printout),
        }
        if let Some(job) = job {
            let end = self.machine.units.printers[0].free_at();
            self.journal.occupy(job, &Unit::LPA.to_string(), start, end);
        }
    }

    /// Says whether a block begins a file that needs special forms.
    fn ask_for_forms(&mut self, block: &[Word]) -> bool {
        let first = block.chunks_exact(RECORD_WORDS).next_back();
        let heading = first
            .filter(|record| !record[RECORD_WORDS - 1].flag())
            .map(Heading::from_record);
        if let Some(Heading {
            file,
            program,
            needs_forms: true,
            ..
        }) = heading
        {
            self.say(message!(FORMS_FOR_BACKUP, Unit::LPA, file, program));
            self.spool.awaits_forms = true;
        }
        self.spool.awaits_forms
    }

    fn read_backup_block(&mut self, source: &mut Source) -> Option<Vec<Word>> {
        let (now, units) = (self.machine.now(), &mut self.machine.units);
        match source {
            Source::Disk(_, blocks) => {
                let segment = blocks.pop_front()?;
                units
                    .disk
                    .access(now, segment, BLOCKING.segments_per_block());
                Some(disk::read_words(&units.disk.disk, segment, 0, BLOCK_WORDS))
            }
            Source::Tape(unit) => match units.tapes[usize::from(*unit)].read(now) {
                Ok((TapeRead::Record(record), _)) => {
                    if !record.is_sound() {
                        self.say(message!(PARITY_ON, Unit::Tape(*unit)));
                    }
                    Some(to_words(&internal_code(&record)))
                }
                Ok(_) => None,
                Err(_) => {
                    self.say(message!(UNIT_NOT_READY, Unit::Tape(*unit)));
                    None
                }
            },
        }
    }

    fn print_line(&mut self, line: &[Word], motion: Motion) {
        let now = self.machine.now();
        print(&mut self.machine.units.printers[0], now, line, motion);
    }

    /// Says whether the record was its file's last, after which the block holds nothing.
    fn print_record(&mut self, record: &[Word]) -> bool {
        let (line, descriptor) = (&record[..RECORD_WORDS - 1], record[RECORD_WORDS - 1]);
        if !descriptor.flag() {
            self.end_print_file();
            let heading = Heading::from_record(record);
            self.print_line(&heading.label_line(), Motion::PAGE);
            self.spool.current = Some((heading, self.machine.now()));
            self.spool.is_skipping = false;
            return false;
        }
        let (motion, is_last) = read_descriptor(descriptor);
        self.spool.unprinted = self.spool.unprinted.saturating_sub(1);
        if !self.spool.is_skipping {
            self.print_line(line, motion);
        }
        if is_last {
            self.end_print_file();
        }
        is_last
    }

    fn end_print_file(&mut self) {
        if let Some((heading, since)) = self.spool.current.take() {
            let now = self.machine.now();
            self.machine.units.printers[0].skip(now, 1);
            self.print_line(&heading.label_line(), Motion::PAGE);
            self.log_printing(&heading, since);
        }
    }

    /// Removes printed files from the disk, or locks a printed tape.
    fn finish(&mut self, source: Source) {
        self.end_print_file();
        (self.changed, self.spool.is_skipping) = (true, false);
        match source {
            Source::Disk(parts, _) => {
                let (directory, disk) = self.library();
                for part in parts {
                    match part {
                        (Some(id), _) if directory.let_go(id) => directory.remove(disk, id),
                        (Some(_), _) => {}
                        (None, header) => directory.discard(disk, &header),
                    }
                }
            }
            Source::Tape(unit) => {
                self.rewind(unit, self.machine.now(), TapeStatus::Locked);
                self.say(message!(UNIT_LOCKED, Unit::Tape(unit)));
            }
        }
    }
}
