//! Writing printer backup, on disk or tape (Handbook, "Printer Backup Information").
//!
//! A block is 90 words: five records of 18, the first at the end. A print file starts with a control
//! record. In each other record, the last word is the descriptor that prints the 17 before it.

use std::sync::LazyLock;

use simrun_b5500::Word;
use simrun_b5500::io::Unit;
use simrun_peripherals::Time;
use simrun_supervisor::{Diagnostic, Severity};

use super::printer::{Heading, Motion, Routes};
use super::{Buffers, File, Kind, Layout, TapeFile, TapeStatus};
use crate::disk::{self, Blocking, Header, MAX_ROWS};
use crate::glossary::message;
use crate::job::{Served, Want};
use crate::name::{BLANKS, FileId, Label};
use crate::resources::Task;

pub const RECORD_WORDS: usize = 18;
pub const BLOCK_WORDS: usize = 90;
pub const BLOCKING: Blocking = Blocking {
    record_words: RECORD_WORDS as u64,
    block_words: BLOCK_WORDS as u64,
};
const RECORDS_PER_BLOCK: usize = BLOCK_WORDS / RECORD_WORDS;
/// A row is 900 segments.
const RECORDS_PER_ROW: u64 = 1500;

/// Bits of a print descriptor. Continuity marks a file's last record.
const CONTINUITY: u32 = 20;
const SINGLE_SPACE: u32 = 27;
const DOUBLE_SPACE: u32 = 28;
const CHANNEL: (u32, u32) = (29, 4);

pub static BACKUP_TAPE: LazyLock<FileId> = LazyLock::new(|| FileId::new("PBTMCP", "BACK-UP"));

/// The name of one of the disk files, numbered from 1, that hold a print file.
pub fn disk_name(serial: u64, part: usize) -> FileId {
    FileId::new("PBD", &format!("{serial:04}{part:03}"))
}

fn descriptor(number: u16, motion: Motion) -> Word {
    let descriptor = Word::data_descriptor(number, RECORD_WORDS as u16 - 1);
    match motion {
        Motion::Space(lines) => descriptor
            .with_bit(SINGLE_SPACE, lines == 1)
            .with_bit(DOUBLE_SPACE, lines == 2),
        Motion::Skip(channel) => descriptor.with_field(CHANNEL.0, CHANNEL.1, channel.into()),
    }
}

/// The motion that a descriptor asks for, and whether its record is the file's last.
pub fn read_descriptor(descriptor: Word) -> (Motion, bool) {
    let lines = u8::from(descriptor.bit(SINGLE_SPACE)) + 2 * u8::from(descriptor.bit(DOUBLE_SPACE));
    let motion = match descriptor.field(CHANNEL.0, CHANNEL.1) as u8 {
        0 => Motion::Space(lines),
        channel => Motion::Skip(channel),
    };
    (motion, descriptor.bit(CONTINUITY))
}

#[derive(Clone, Debug)]
enum Store {
    Disk { serial: u64, parts: Vec<Header> },
    Tape(TapeFile),
}

#[derive(Clone, Debug)]
pub struct BackupFile {
    id: FileId,
    store: Store,
    /// The records of the block that is not yet written. The store always has room for it.
    block: Vec<Vec<Word>>,
    lines: u16,
}

/// Finds disk for the block after those written, starting a row or another file if need be.
fn reserve_block(task: &mut Task, parts: &mut Vec<Header>) -> Served {
    let written = |part: &Header| part.records + RECORDS_PER_BLOCK as u64;
    if parts
        .last()
        .is_some_and(|part| written(part) % RECORDS_PER_ROW != 0)
    {
        return Ok(());
    }
    let empty = task.new_header(BLOCKING, RECORDS_PER_ROW, 0);
    let row = task.mcp.directory.allocate(empty.row_segments());
    let row = row.ok_or(Want::DiskSpace)?;
    match parts.last_mut().filter(|part| part.rows.len() < MAX_ROWS) {
        Some(part) => part.rows.push(row),
        None => parts.push(Header {
            rows: vec![row],
            ..empty
        }),
    }
    Ok(())
}

/// Goes on with a backup tape that is on line, or else starts one on a scratch reel.
fn open_tape(task: &mut Task, id: FileId) -> Served<TapeFile> {
    let layout = Layout::unblocked(BLOCK_WORDS);
    let file = File::new(String::new(), *BACKUP_TAPE, Kind::Tape, layout);
    if let Some(unit) = task.mcp.backup_tape_with_room() {
        return Ok(TapeFile::extend(task, &file, unit));
    }
    let unit = task.tape_for_output(&Label::new(*BACKUP_TAPE));
    let unit = unit.ok_or(Want::Printer(id, Routes::TAPE))?;
    task.mcp.say(message!(NEW_PBT_ON, Unit::Tape(unit)));
    Ok(TapeFile::create(task, &file, unit))
}

fn close_tape(task: &mut Task, tape: &mut TapeFile) {
    let unit = tape.close(task);
    task.mcp.tape_unit(unit).status = TapeStatus::Backup;
}

impl BackupFile {
    fn new(heading: &Heading, store: Store) -> Self {
        Self {
            id: heading.file,
            store,
            block: vec![heading.to_record()],
            lines: 0,
        }
    }

    pub fn on_disk(task: &mut Task, heading: &Heading) -> Served<Self> {
        let mut parts = Vec::new();
        reserve_block(task, &mut parts)?;
        let serial = task.mcp.next_backup_serial();
        Ok(Self::new(heading, Store::Disk { serial, parts }))
    }

    pub fn on_tape(task: &mut Task, heading: &Heading) -> Served<Self> {
        Ok(Self::new(
            heading,
            Store::Tape(open_tape(task, heading.file)?),
        ))
    }

    pub fn unit(&self) -> Unit {
        match &self.store {
            Store::Disk { .. } => Unit::DKA,
            Store::Tape(tape) => Unit::Tape(tape.unit),
        }
    }

    /// Tells when the line's buffer is free again.
    pub fn append(&mut self, task: &mut Task, line: &[Word], motion: Motion) -> Served<Time> {
        let mut done = task.now();
        if self.block.len() == RECORDS_PER_BLOCK {
            self.make_room(task)?;
            done = self.write_block(task);
        }
        let mut record = line.to_vec();
        record.resize(RECORD_WORDS - 1, BLANKS);
        self.lines = self.lines.wrapping_add(1);
        record.push(descriptor(self.lines, motion));
        self.block.push(record);
        task.mcp.spool.unprinted += 1;
        Ok(done)
    }

    /// Makes room for the full block and one more, so that closing never has to wait.
    fn make_room(&mut self, task: &mut Task) -> Served {
        match &mut self.store {
            Store::Disk { parts, .. } => reserve_block(task, parts)?,
            Store::Tape(tape) if tape.is_full(task) => {
                let next = open_tape(task, self.id)?;
                close_tape(task, &mut std::mem::replace(tape, next));
            }
            Store::Tape(_) => {}
        }
        Ok(())
    }

    fn write_block(&mut self, task: &mut Task) -> Time {
        let records = self.block.len() as u64;
        let mut words = vec![Word::ZERO; BLOCK_WORDS - self.block.len() * RECORD_WORDS];
        words.extend(self.block.drain(..).rev().flatten());
        let parts = match &mut self.store {
            Store::Disk { parts, .. } => parts,
            Store::Tape(tape) => {
                tape.write(task, &mut Buffers(vec![task.now()].into()), &words);
                return task.now();
            }
        };
        let has_room = |part: &&mut Header| part.records < MAX_ROWS as u64 * RECORDS_PER_ROW;
        let part = parts
            .iter_mut()
            .find(has_room)
            .expect("the block was reserved");
        let row = part.rows[(part.records / RECORDS_PER_ROW) as usize];
        let segment = row + BLOCKING.segments_for(part.records % RECORDS_PER_ROW);
        part.records += records;
        disk::write_words(&mut task.mcp.machine.units.disk.disk, segment, 0, &words);
        task.access_disk(task.now(), segment, BLOCKING.segments_per_block())
    }

    pub fn close(mut self, task: &mut Task) {
        if self
            .block
            .last()
            .is_some_and(|record| !record[RECORD_WORDS - 1].flag())
        {
            // A file of no lines still needs a last record, which prints nothing.
            let mut record = vec![BLANKS; RECORD_WORDS - 1];
            record.push(descriptor(0, Motion::Space(0)));
            self.block.push(record);
        }
        if let Some(descriptor) = self.block.last_mut().and_then(|record| record.last_mut()) {
            *descriptor = descriptor.with_bit(CONTINUITY, true);
        }
        self.write_block(task);
        match self.store {
            Store::Disk { serial, parts } => release(task, serial, parts),
            Store::Tape(mut tape) => close_tape(task, &mut tape),
        }
    }
}

/// Enters a closed print file in the directory, and has it printed or tells the operator of it.
fn release(task: &mut Task, serial: u64, parts: Vec<Header>) {
    let mut is_listed = true;
    let mut files = Vec::new();
    for (header, part) in parts.into_iter().zip(1..) {
        let (id, (directory, disk)) = (disk_name(serial, part), task.mcp.library());
        let fits = !directory.is_full() && directory.get(id).is_none();
        if fits {
            directory.enter(disk, id, header.clone());
        }
        is_listed &= fits;
        files.push((fits.then_some(id), header));
    }
    let is_kept = is_listed && !task.mcp.options.autoprnt;
    if is_kept || task.mcp.options.pbdrel {
        task.mcp
            .say(message!(PBD_REL, serial, task.job.specifier()));
    }
    if is_kept {
        let note = format!(
            "AUTOPRNT is reset, so a listing stays on disk; --type 'PB {serial}' prints it"
        );
        task.diagnose(Diagnostic::new(Severity::Note, note));
    } else {
        task.mcp.queue_from_disk(files, Some(task.job.sheet.job));
    }
}
