//! A file that behaves as a 7090 tape, though it is blocked and may lie on the disk.
//!
//! One block is in a 7040 buffer. The next is read ahead and the last written behind, so the user
//! of a file waits only for the transfer before the latest. Waiting moves [`Site::clock`] on.

use std::mem;

use simrun_peripherals::{self as peripherals, Parity, TapeError, Time};
use simrun_supervisor::JobId;

use super::Entry;
use super::block::{Block, Piece};
use crate::site::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteError {
    OutOfTracks,
    Tape(TapeError),
}

#[derive(Clone, Debug)]
enum Medium {
    Disk { tracks: Vec<u64> },
    Tape { drive: usize },
}

#[derive(Clone, Debug)]
pub struct File {
    job: JobId,
    medium: Medium,
    /// How many blocks are on the medium.
    length: usize,
    buffer: Block,
    /// Which block the buffer is for, and the piece of it that comes next.
    number: usize,
    piece: usize,
    is_loaded: bool,
    is_changed: bool,
    /// The latest operation was a write.
    is_writing: bool,
    /// What the latest write on tape met.
    tape_error: Option<TapeError>,
    /// Reading has come to a block that is damaged.
    is_unreadable: bool,
    transfer_ends: Time,
    /// The records passed in each file up to the present one.
    counts: Vec<usize>,
    entries_passed: usize,
}

impl File {
    pub fn on_disk(job: JobId) -> Self {
        Self::new(job, Medium::Disk { tracks: Vec::new() }, 0)
    }

    /// A tape that is to be written from its beginning.
    pub fn on_new_tape(job: JobId, drive: usize) -> Self {
        Self::new(job, Medium::Tape { drive }, 0)
    }

    pub fn on_tape(job: JobId, drive: usize, site: &Site) -> Self {
        let length = site.tapes.drives[drive].first_file_length();
        Self::new(job, Medium::Tape { drive }, length)
    }

    fn new(job: JobId, medium: Medium, length: usize) -> Self {
        Self {
            job,
            medium,
            length,
            buffer: Block::default(),
            number: 0,
            piece: 0,
            is_loaded: false,
            is_changed: false,
            is_writing: false,
            tape_error: None,
            is_unreadable: false,
            transfer_ends: Time::ZERO,
            counts: vec![0],
            entries_passed: 0,
        }
    }

    pub fn is_writing(&self) -> bool {
        self.is_writing
    }

    /// The marks passed, and the records passed since the last of them.
    pub fn position(&self) -> (usize, usize) {
        let records = self.counts.last().copied().unwrap_or(0);
        (self.counts.len() - 1, records)
    }

    pub fn entries_passed(&self) -> usize {
        self.entries_passed
    }

    pub fn drive(&self) -> Option<usize> {
        match self.medium {
            Medium::Disk { .. } => None,
            Medium::Tape { drive } => Some(drive),
        }
    }

    pub fn at_end_of_tape(&self, site: &Site) -> bool {
        let drive = self.drive().map(|drive| &site.tapes.drives[drive]);
        drive.is_some_and(|drive| drive.at_end_of_reel())
    }

    /// `None` beyond what is recorded.
    pub fn read(&mut self, site: &mut Site) -> Option<Entry> {
        let mut piece = self.next_piece(site)?;
        while piece.goes_on
            && let Some(rest) = self.next_piece(site)
        {
            piece.goes_on = rest.goes_on;
            if let (Entry::Record(record), Entry::Record(rest)) = (&mut piece.entry, rest.entry) {
                record.words.extend(rest.words);
            }
        }
        self.count(&piece.entry);
        Some(piece.entry)
    }

    /// Whatever lay beyond is lost.
    pub fn write(&mut self, site: &mut Site, entry: Entry) -> Result<(), WriteError> {
        match self.drive() {
            None if site.disk.is_full() => return Err(WriteError::OutOfTracks),
            Some(drive) if !site.tapes.drives[drive].has_ring() => {
                return Err(WriteError::Tape(TapeError::NoRing));
            }
            _ => self.write_from_reserve(site, entry),
        }
        self.check()
    }

    /// Whether all that was written has reached the medium.
    pub fn check(&self) -> Result<(), WriteError> {
        self.tape_error.map(WriteError::Tape).map_or(Ok(()), Err)
    }

    pub fn is_unreadable(&self) -> bool {
        self.is_unreadable
    }

    /// Writes even when the disk is full for programs.
    pub fn write_from_reserve(&mut self, site: &mut Site, entry: Entry) {
        self.fill(site);
        self.buffer.pieces.truncate(self.piece);
        self.length = self.length.min(self.number);
        self.count(&entry);
        for filled in self.buffer.append(entry) {
            self.store(site, &filled);
            self.number += 1;
        }
        self.piece = self.buffer.pieces.len();
        (self.is_changed, self.is_writing) = (true, true);
    }

    /// Goes back over one entry, and says whether it was a mark; `None` at the load point.
    pub fn backspace(&mut self, site: &mut Site) -> Option<bool> {
        self.is_writing = false;
        let is_mark = loop {
            let piece = self.previous_piece(site)?;
            if !piece.is_continuation {
                break piece.entry == Entry::Mark;
            }
        };
        self.entries_passed = self.entries_passed.saturating_sub(1);
        if is_mark && self.counts.len() > 1 {
            self.counts.pop();
        } else if let Some(records) = self.counts.last_mut() {
            *records = records.saturating_sub(1);
        }
        Some(is_mark)
    }

    /// An output file is first closed with a mark.
    pub fn rewind(&mut self, site: &mut Site) {
        if self.is_writing && self.position().1 > 0 {
            self.write_from_reserve(site, Entry::Mark);
        }
        self.flush(site);
        self.is_loaded &= self.number == 0;
        (self.number, self.piece, self.is_writing) = (0, 0, false);
        (self.counts, self.entries_passed) = (vec![0], 0);
    }

    /// Gives the file's tracks back.
    pub fn purge(&mut self, site: &mut Site) {
        if let Medium::Disk { tracks } = &mut self.medium {
            site.disk.release(tracks.drain(..));
        }
        *self = Self::on_disk(self.job);
    }

    fn count(&mut self, entry: &Entry) {
        self.entries_passed += 1;
        match (entry, self.counts.last_mut()) {
            (Entry::Record(_), Some(records)) => *records += 1,
            _ => self.counts.push(0),
        }
    }

    fn next_piece(&mut self, site: &mut Site) -> Option<Piece> {
        self.fill(site);
        while self.piece == self.buffer.pieces.len() {
            if self.number + 1 >= self.length {
                return None;
            }
            self.load(site, self.number + 1);
            self.piece = 0;
        }
        self.piece += 1;
        Some(self.buffer.pieces[self.piece - 1].clone())
    }

    fn previous_piece(&mut self, site: &mut Site) -> Option<&Piece> {
        while self.piece == 0 {
            self.load(site, self.number.checked_sub(1)?);
            site.wait_until(self.transfer_ends);
            self.piece = self.buffer.pieces.len();
        }
        self.piece -= 1;
        self.buffer.pieces.get(self.piece)
    }

    fn fill(&mut self, site: &mut Site) {
        if !self.is_loaded {
            self.load(site, self.number);
            site.wait_until(self.transfer_ends);
        }
    }

    /// A block that is not there, or is damaged, holds nothing.
    fn load(&mut self, site: &mut Site, number: usize) {
        self.flush(site);
        (self.number, self.is_loaded) = (number, true);
        self.buffer = Block::default();
        if number >= self.length {
            return;
        }
        let start = self.begin_transfer(site);
        let characters = match &self.medium {
            Medium::Disk { tracks } => {
                let read = site.disk.drive.read(start, tracks[number], 1);
                read.ok().map(|(characters, _)| characters)
            }
            Medium::Tape { drive } => match site.tapes.drives[*drive].read(start, number) {
                Ok(Some(peripherals::Block::Record(record))) if record.has_parity(Parity::Odd) => {
                    Some(record.characters())
                }
                _ => None,
            },
        };
        self.end_transfer(site, start);
        match characters.and_then(|characters| Block::decode(&characters)) {
            Some(block) => self.buffer = block,
            None => (self.length, self.is_unreadable) = (number, true),
        }
    }

    /// Writes out the last block, and on tape a mark behind it.
    fn flush(&mut self, site: &mut Site) {
        if !mem::take(&mut self.is_changed) {
            return;
        }
        self.store(site, &self.buffer.clone());
        if let Some(drive) = self.drive() {
            let mark = peripherals::Block::Mark;
            _ = site.tapes.drives[drive].write(site.clock, self.length, &mark);
        }
    }

    fn store(&mut self, site: &mut Site, block: &Block) {
        let (number, record) = (self.number, block.encode(self.number));
        let start = self.begin_transfer(site);
        let is_stored = match &mut self.medium {
            Medium::Disk { tracks } => {
                if tracks.len() == number {
                    tracks.extend(site.disk.allocate());
                }
                let write = |&track| site.disk.drive.write(start, track, &record.characters());
                tracks.get(number).map(write).is_some()
            }
            Medium::Tape { drive } => {
                let record = peripherals::Block::Record(record.on_tape());
                let written = site.tapes.drives[*drive].write(start, number, &record);
                self.tape_error = self.tape_error.or(written.err());
                written.is_ok()
            }
        };
        if is_stored {
            self.length = number + 1;
        }
        self.end_transfer(site, start);
    }

    fn device_free_at(&self, site: &Site) -> Time {
        match self.drive() {
            Some(drive) => site.tapes.drives[drive].free_at(),
            None => site.disk.drive.free_at(),
        }
    }

    fn begin_transfer(&self, site: &mut Site) -> Time {
        site.wait_until(self.transfer_ends);
        site.blocks_moved += 1;
        site.clock.max(self.device_free_at(site))
    }

    fn end_transfer(&mut self, site: &mut Site, start: Time) {
        self.transfer_ends = self.device_free_at(site);
        match self.drive() {
            Some(drive) => site.occupy_drive(self.job, drive, start),
            None => site
                .journal
                .occupy(self.job, "disk", start, self.transfer_ends),
        }
    }
}
