//! Serial, random and update files on disk.

use simrun_b5500::Word;
use simrun_b5500::object::{Disposition, SEGMENT_WORDS};

use super::{Buffers, File, Found, Kind};
use crate::disk::{self, Access, Blocking, Header};
use crate::job::{Reply, Served, Want};
use crate::library::Rights;
use crate::name::{BLANKS, FileId};
use crate::resources::Task;
use crate::saved::saved_fields;

#[derive(Clone, Debug)]
enum Identity {
    /// Not in the directory until it is locked.
    New(Header),
    Listed(FileId),
}

#[derive(Clone, Debug)]
pub struct DiskFile {
    identity: Identity,
    kind: Kind,
    /// As this program declares it, which need not be as the file was written.
    blocking: Blocking,
    next: u64,
    /// The last thing done was a read, whose record an update file's write replaces.
    just_read: bool,
    block_in_core: Option<u64>,
    may_write: bool,
}

/// A disk file's position at a break, and what its header then said.
#[derive(Clone, Copy, Debug)]
pub struct DiskMark {
    next: u64,
    just_read: bool,
    blocking: Blocking,
    records_per_row: u64,
    rows: usize,
    records: u64,
}

saved_fields!(Blocking {
    record_words,
    block_words
});
saved_fields!(DiskMark {
    next,
    just_read,
    blocking,
    records_per_row,
    rows,
    records
});

impl DiskFile {
    pub fn open(task: &mut Task, file: &File, at_end: bool) -> Served<Self> {
        let (layout, id) = (file.layout, file.label.id);
        let blocking = Blocking {
            record_words: layout.record_words as u64,
            block_words: layout.block_words as u64,
        };
        let identity = if layout.rows > 0 {
            Identity::New(Header {
                save_days: layout.save_days,
                ..task.new_header(blocking, layout.records_per_row, layout.rows)
            })
        } else {
            task.require(id, Rights::Read)?;
            task.mcp.note_access(id);
            task.mcp
                .directory
                .get_mut(id)
                .ok_or(Want::DiskFile(id))?
                .users += 1;
            Identity::Listed(id)
        };
        let mut opened = Self {
            may_write: layout.rows > 0 || task.require(id, Rights::Write).is_ok(),
            identity,
            kind: file.kind,
            blocking,
            next: 0,
            just_read: false,
            block_in_core: None,
        };
        if at_end {
            opened.next = opened.records(task);
        }
        Ok(opened)
    }

    fn header<'a>(&'a mut self, task: &'a mut Task) -> &'a mut Header {
        match &mut self.identity {
            Identity::New(header) => header,
            Identity::Listed(id) => {
                let entry = task.mcp.directory.get_mut(*id);
                &mut entry.expect("a file in use is never removed").header
            }
        }
    }

    /// How many of this program's records the file holds.
    fn records(&mut self, task: &mut Task) -> u64 {
        let own_words = self.blocking.record_words;
        let header = self.header(task);
        (header.records * header.blocking.record_words).div_ceil(own_words)
    }

    pub fn seek(&mut self, record: u64) {
        (self.next, self.just_read) = (record, false);
    }

    pub fn step_back(&mut self) {
        self.seek(self.next.saturating_sub(1));
    }

    /// The row of a record's block, the block's segment in the row, and the record's word in the
    /// block; `None` beyond the rows declared.
    fn place(&mut self, task: &mut Task, record: u64) -> Option<(usize, u64, usize)> {
        let blocking = self.blocking;
        let header = self.header(task);
        let blocks_per_row = header.row_segments() / blocking.segments_per_block();
        let block = record / blocking.records_per_block();
        let row = block.checked_div(blocks_per_row)? as usize;
        let segment = block % blocks_per_row * blocking.segments_per_block();
        let word = record % blocking.records_per_block() * blocking.record_words;
        (row < header.rows.len()).then_some((row, segment, word as usize))
    }

    /// Whether a record's block is not the one last moved, which it now is.
    fn enters_block(&mut self, record: u64) -> bool {
        let block = Some(record / self.blocking.records_per_block());
        std::mem::replace(&mut self.block_in_core, block) != block
    }

    pub fn read(&mut self, task: &mut Task, buffers: &mut Buffers, backward: bool) -> Found {
        let record = self.next.wrapping_sub(backward.into());
        let place = (record < self.records(task)).then(|| self.place(task, record));
        let Some((row, segment, word)) = place.flatten() else {
            return Found::End;
        };
        (self.next, self.just_read) = (record + u64::from(!backward), !backward);
        let words = self.blocking.record_words as usize;
        let segment = match self.header(task).rows[row] {
            0 => return Found::Record(vec![Word::ZERO; words]),
            address => address + segment,
        };
        if self.enters_block(record) {
            let asked = match self.kind {
                Kind::RandomDisk => task.now(),
                _ => buffers.read_was_asked(task.now()),
            };
            let done = task.access_disk(asked, segment, self.blocking.segments_per_block());
            task.sleep_until(done);
        }
        Found::Record(disk::read_words(
            &task.mcp.machine.units.disk.disk,
            segment,
            word,
            words,
        ))
    }

    pub fn write(
        &mut self,
        task: &mut Task,
        buffers: &mut Buffers,
        words: &[Word],
    ) -> Served<bool> {
        if let (Identity::Listed(id), false) = (&self.identity, self.may_write) {
            task.require(*id, Rights::Write)?;
        }
        let record = self.next - u64::from(self.kind == Kind::UpdateDisk && self.just_read);
        let Some((row, segment, word)) = self.place(task, record) else {
            return Ok(false);
        };
        if self.header(task).rows[row] == 0 {
            let segments = self.header(task).row_segments();
            let address = task
                .mcp
                .directory
                .allocate(segments)
                .ok_or(Want::DiskSpace)?;
            self.header(task).rows[row] = address;
        }
        let own_words = self.blocking.record_words;
        let header = self.header(task);
        let written = ((record + 1) * own_words).div_ceil(header.blocking.record_words);
        header.records = header.records.max(written);
        let segment = header.rows[row] + segment;
        let mut whole = words.to_vec();
        whole.resize(own_words as usize, BLANKS);
        disk::write_words(&mut task.mcp.machine.units.disk.disk, segment, word, &whole);
        self.seek(record + 1);
        if self.enters_block(record) {
            let done = task.access_disk(task.now(), segment, self.blocking.segments_per_block());
            buffers.wrote(task, done);
        }
        Ok(true)
    }

    /// Brings the directory up to date with the file, entering it if it is new.
    pub fn mark(&mut self, task: &mut Task, id: FileId, save_days: u32) -> Served<DiskMark> {
        let mut header = self.header(task).clone();
        let is_new = matches!(self.identity, Identity::New(_));
        if is_new {
            task.clear_name(id)?;
            header.save_days = if header.save_days == 0 {
                save_days
            } else {
                header.save_days
            };
            self.identity = Identity::Listed(id);
        }
        let Header {
            blocking,
            records_per_row,
            records,
            ..
        } = header;
        let (rows, (directory, disk)) = (header.rows.len(), task.mcp.library());
        directory.enter(disk, id, header);
        if let Some(entry) = directory.get_mut(id).filter(|_| is_new) {
            entry.users += 1;
        }
        Ok(DiskMark {
            next: self.next,
            just_read: self.just_read,
            blocking,
            records_per_row,
            rows,
            records,
        })
    }

    /// Goes to a mark, or gives the console's word for how the file differs from the one marked.
    pub fn resume(&mut self, task: &mut Task, mark: DiskMark) -> Result<(), &'static str> {
        let header = self.header(task);
        let checks = [
            (header.blocking == mark.blocking, "FORMAT"),
            (
                header.row_segments() == mark.blocking.segments_for(mark.records_per_row),
                "ROW LENGTH",
            ),
            (header.rows.len() == mark.rows, "NO. OF ROWS"),
            (header.records >= mark.records, "EOF"),
        ];
        (self.next, self.just_read) = (mark.next, mark.just_read);
        checks
            .into_iter()
            .try_for_each(|(agrees, hint)| agrees.then_some(()).ok_or(hint))
    }

    pub fn close(&mut self, task: &mut Task, id: FileId, disposition: Disposition) -> Served {
        use Disposition::{CloseSave, LockCrunch, LockRelease, LockSave, Purge};
        let header = self.header(task).clone();
        let locks = matches!(disposition, LockSave | LockRelease | LockCrunch | CloseSave);
        match self.identity {
            Identity::New(_) if locks => {
                task.clear_name(id)?;
                let (directory, disk) = task.mcp.library();
                directory.enter(disk, id, header);
            }
            Identity::New(_) => {
                let (directory, disk) = task.mcp.library();
                directory.discard(disk, &header);
            }
            Identity::Listed(id) => {
                if disposition == Purge {
                    task.require(id, Rights::Maintain)?;
                }
                let (directory, disk) = task.mcp.library();
                directory.enter(disk, id, header);
                if directory.let_go(id) && disposition == Purge {
                    task.mcp.remove_file(id);
                }
            }
        }
        Ok(())
    }
}

impl Task<'_> {
    /// The header of an empty file that the job creates today.
    pub fn new_header(&self, blocking: Blocking, records_per_row: u64, rows: usize) -> Header {
        let (user, today) = (self.job.sheet.user, self.mcp.calendar.julian());
        Header {
            user,
            access: if user.is_some() {
                Access::Sole
            } else {
                Access::Free
            },
            created: today,
            accessed: today,
            ..Header::new(blocking, records_per_row, rows)
        }
    }

    /// Makes way in the directory for a new file, which takes the operator's leave if the name is
    /// already there.
    fn clear_name(&mut self, id: FileId) -> Served {
        self.require(id, Rights::Maintain)?;
        match self.mcp.directory.get(id) {
            None if self.mcp.directory.is_full() => return Err(Want::DiskSpace.into()),
            None => {}
            Some(old) if old.users == 0 && self.job.reply == Some(Reply::Replace) => {
                self.job.reply = None;
                self.mcp.remove_file(id);
            }
            Some(_) => return Err(Want::Duplicate(id).into()),
        }
        Ok(())
    }

    /// Puts a code file in the library, in place of any file of its name that is not in use.
    pub fn store_code_file(&mut self, id: FileId, words: &[Word], save_days: u32) -> Served {
        self.job.reply = Some(Reply::Replace);
        self.clear_name(id)?;
        let segments = (words.len() / SEGMENT_WORDS) as u64;
        let header = Header {
            records: segments,
            save_days,
            ..self.new_header(Blocking::SEGMENTS, segments, 1)
        };
        let row = self
            .mcp
            .store_file(id, header, words)
            .ok_or(Want::DiskSpace)?;
        self.await_disk(row.start, segments);
        Ok(())
    }
}
