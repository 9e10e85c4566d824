//! LOAD and ADD: reading a library tape. The directory changes only once all of it has been read.

use simrun_b5500::Word;
use simrun_b5500::io::Unit;
use simrun_b5500::object::{Disposition, SEGMENT_WORDS};

use super::Pattern;
use super::tape::{self, END_OF_NAMES, MOST_FILES};
use crate::disk::{Header, write_words};
use crate::files::{File, Found};
use crate::glossary::{abort, message};
use crate::job::{Failure, Served};
use crate::name::{FileId, Name};
use crate::resources::Task;

/// What is wrong with a tape: the console's words, and the user's.
type Damage = (&'static str, &'static str);

const PARITY: Damage = ("PARITY", "a block has a parity error");
const NO_LABEL: Damage = ("INVALID LABEL", "a label is missing or wrong");
const BAD_DIRECTORY: Damage = ("INVALID DIRECTORY", "its list of files cannot be read");
const BAD_HEADER: Damage = ("INVALID HEADER", "a file's header cannot be read");
const BAD_LENGTH: Damage = ("WRONG LENGTH", "a file is not as long as its header says");

/// A file as it has come off the tape.
#[derive(Clone, Debug)]
struct Arrival {
    id: FileId,
    header: Header,
    /// The words of each row that has disk.
    rows: Vec<Vec<Word>>,
}

#[derive(Clone, Debug)]
pub struct Load {
    tape: File,
    /// LOAD replaces a file of the same name, and ADD leaves it.
    replaces: bool,
    /// The tape's files up to the last that is wanted; `None` for one that is not.
    wanted: Vec<Option<FileId>>,
    /// The number of the tape file being read, and its blocks so far.
    number: usize,
    blocks: Vec<Vec<Word>>,
    arrivals: Vec<Arrival>,
}

fn names_in(blocks: &[Vec<Word>]) -> Option<Vec<FileId>> {
    let words = blocks.last().and(Some(blocks))?.iter().map(|block| {
        let pairs = block.chunks(2).position(|pair| pair[0] == END_OF_NAMES)?;
        Some(&block[..2 * pairs])
    });
    let words = words.collect::<Option<Vec<_>>>()?.concat();
    let id = |pair: &[Word]| FileId::from_words(pair[0], pair[1]);
    Some(words.chunks(2).map(id).collect()).filter(|_| words.len() <= 2 * MOST_FILES)
}

fn arrival(id: FileId, blocks: &[Vec<Word>]) -> Result<Arrival, Damage> {
    let (header, data) = blocks.split_first().ok_or(BAD_HEADER)?;
    let (header, row_segments) = Header::from_tape_words(header).ok_or(BAD_HEADER)?;
    let (words, row_words) = (data.concat(), row_segments as usize * SEGMENT_WORDS);
    if words.len() != header.extents().count() * row_words {
        return Err(BAD_LENGTH);
    }
    // A row may end in segments that are too few for a block.
    let used = header.row_segments() as usize * SEGMENT_WORDS;
    let rows = words
        .chunks(row_words)
        .map(|row| row[..used].to_vec())
        .collect();
    Ok(Arrival { id, header, rows })
}

/// Puts a file on the disk in place of any of its name; `None` if there is no room.
fn store(task: &mut Task, arrival: &Arrival) -> Option<()> {
    let (directory, disk) = task.mcp.library();
    directory.remove(disk, arrival.id);
    let mut header = arrival.header.clone();
    let segments = header.row_segments();
    let assigned = header.rows.iter_mut().filter(|address| **address != 0);
    for (address, words) in assigned.zip(&arrival.rows) {
        let (directory, disk) = task.mcp.library();
        *address = directory.allocate(segments)?;
        write_words(disk, *address, 0, words);
        task.await_disk(*address, segments);
    }
    let (directory, disk) = task.mcp.library();
    (!directory.is_full()).then(|| directory.enter(disk, arrival.id, header))
}

impl Load {
    pub fn new(name: Name, replaces: bool) -> Self {
        Self {
            tape: tape::file(name),
            replaces,
            wanted: Vec::new(),
            number: 0,
            blocks: Vec::new(),
            arrivals: Vec::new(),
        }
    }

    /// Reads one block, and says whether the work is done.
    pub fn step(&mut self, task: &mut Task, patterns: &[Pattern]) -> Served<bool> {
        if self.number > self.wanted.len() {
            return self.enter_files(task).map(|()| true);
        }
        self.tape.open_input(task, false)?;
        match self.tape.tape_label() {
            // The operator may have offered a tape of another name.
            Some(label) if label.id.name == self.tape.label.id.name => {
                self.tape.label.id = label.id
            }
            _ => return self.refuse(task, NO_LABEL),
        }
        let is_needed = self.number == 0 || self.current().is_some();
        match self.tape.read(task, false)? {
            Found::Record(words) => self.blocks.extend(is_needed.then_some(words)),
            Found::ParityError if is_needed || self.tape.has_stopped(task) => {
                return self.refuse(task, PARITY);
            }
            Found::ParityError => {}
            Found::End => {
                if let Err(damage) = self.end_file(task, patterns) {
                    return self.refuse(task, damage);
                }
                self.tape.close(task, Disposition::CloseInPlace)?;
                self.number += 1;
                self.tape.label.id.name = tape::file_name(self.number);
            }
        }
        Ok(false)
    }

    fn current(&self) -> Option<FileId> {
        *self.wanted.get(self.number.checked_sub(1)?)?
    }

    fn end_file(&mut self, task: &mut Task, patterns: &[Pattern]) -> Result<(), Damage> {
        let blocks = std::mem::take(&mut self.blocks);
        if self.number == 0 {
            self.choose(task, &names_in(&blocks).ok_or(BAD_DIRECTORY)?, patterns);
        } else if let Some(id) = self.current() {
            self.arrivals.push(arrival(id, &blocks)?);
        }
        Ok(())
    }

    fn choose(&mut self, task: &mut Task, names: &[FileId], patterns: &[Pattern]) {
        let absent = patterns
            .iter()
            .filter(|pattern| !names.iter().any(|&id| pattern.matches(id)));
        let refusals = absent.map(|pattern| message!(NOT_LOADED_NOT_TAPE, pattern));
        task.mcp
            .report_refusals(&task.job.sheet, refusals.collect());
        let is_wanted = |&id: &FileId| {
            patterns.iter().any(|pattern| pattern.matches(id))
                && (self.replaces || task.mcp.directory.get(id).is_none())
        };
        self.wanted = names.iter().map(|&id| Some(id).filter(is_wanted)).collect();
        while self.wanted.pop_if(|id| id.is_none()).is_some() {}
    }

    fn unit(&self) -> Unit {
        Unit::Tape(self.tape.tape_unit().unwrap_or_default())
    }

    fn refuse(&self, task: &mut Task, (condition, why): Damage) -> Served<bool> {
        let (unit, tape_file) = (self.unit(), self.tape.label.id);
        task.mcp.say(abort!(LIB_MAINT_ERROR, unit, condition));
        let message = abort!(NOT_LOADED, unit, self.current().unwrap_or(tape_file));
        let why = format!("the library tape is damaged at {tape_file}: {why}; nothing was loaded");
        Err(Failure::new(message, why).into())
    }

    fn enter_files(&mut self, task: &mut Task) -> Served {
        let mut refusals = Vec::new();
        self.arrivals.retain(|arrival| {
            let refusal = task.mcp.refusal(arrival.id, &task.job.sheet);
            let is_allowed = refusal.is_none();
            refusals.extend(refusal);
            is_allowed
        });
        task.mcp.report_refusals(&task.job.sheet, refusals);
        let (directory, disk) = task.mcp.library();
        let before = (directory.clone(), disk.clone());
        if self
            .arrivals
            .iter()
            .any(|arrival| store(task, arrival).is_none())
        {
            let (directory, disk) = task.mcp.library();
            (*directory, *disk) = before;
            let why = "the disk has no room for these files; nothing was loaded";
            return Err(Failure::new(message!(NO_ROOM_TO_LOAD), why).into());
        }
        for Arrival { id, .. } in &self.arrivals {
            task.mcp.tell_of_library(message!(LOADED, id, self.unit()));
        }
        Ok(())
    }

    pub fn abandon(&mut self, task: &mut Task) {
        self.tape.abandon(task);
    }
}
