//! A FORTRAN unit: a file of the MCP, seen as lines, binary records and end-of-file marks.

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};
use simrun_b5500::object::Disposition;
use simrun_fortran::runtime::Record;

use crate::files::{File, Found, Motion};
use crate::glossary::abort;
use crate::job::{Failure, Served};
use crate::name::{to_characters, to_words};
use crate::resources::Task;

/// A binary record is cut into parts, each after a control word. That begins with two characters
/// that no card can punch, and ends with the count of the part's words.
const CONTROL: Word = Word::new(0o1414 << 36);
const CONTROL_BITS: u32 = 12;
const FIRST_PART: u32 = 12;
const LAST_PART: u32 = 13;
/// An END FILE in the midst of a file is a record of this one word.
const END_OF_FILE: u32 = 14;
pub const DISK_ROWS: usize = 20;
const CHARACTERS_PER_WORD: usize = 8;

/// What a read has found.
pub enum Read<T> {
    Record(T),
    End,
    ParityError,
}

#[derive(Clone, Debug)]
pub struct Unit {
    pub file: File,
    /// The printer moves its paper after a line, so a line waits for the next one's control.
    unprinted: Option<Vec<Word>>,
    /// The unit stands just past an end of file that is only the end of its records so far.
    is_past_end: bool,
    is_writing: bool,
}

fn control_word(record: &[Word]) -> Option<Word> {
    let is_control = |word: &Word| word.field(0, CONTROL_BITS) == CONTROL.field(0, CONTROL_BITS);
    record.first().copied().filter(is_control)
}

fn text(record: &[Word]) -> Record {
    Record::Text(decode(&to_characters(record)))
}

/// The words after a control word.
fn part(record: &[Word]) -> impl Iterator<Item = u64> {
    let own = record[1..].iter().take(record[0].c_field().into());
    own.map(|word| word.bits())
}

impl Unit {
    pub fn new(file: File) -> Self {
        Self {
            file,
            unprinted: None,
            is_past_end: false,
            is_writing: false,
        }
    }

    /// Opens the file, which may have to wait. A disk file that is written before it is read is new.
    pub fn open(&mut self, task: &mut Task, is_for_output: bool) -> Served {
        if !self.file.is_open() && self.file.kind.is_disk() {
            let is_new = is_for_output && task.mcp.directory.get(self.file.label.id).is_none();
            self.file.layout.rows = if is_new { DISK_ROWS } else { 0 };
        }
        match is_for_output {
            true => self.file.open_output(task),
            false => self.file.open_input(task, false),
        }
    }

    fn misuse(&self, why: &str) -> Failure {
        let (id, name) = (self.file.label.id, &self.file.internal_name);
        Failure::new(
            abort!(SELECT_ERROR_ON_FILE, id),
            format!("file {name}: {why}"),
        )
    }

    fn put(&mut self, task: &mut Task, record: &[Word], motion: Motion) -> Served {
        if self.is_past_end {
            self.is_past_end = false;
            self.put(task, &[CONTROL.with_bit(END_OF_FILE, true)], motion)?;
        }
        self.is_writing = true;
        match self.file.write(task, record, motion)? {
            true => Ok(()),
            false => Err(self.file.full_failure().into()),
        }
    }

    fn get(&mut self, task: &mut Task) -> Served<Read<Vec<Word>>> {
        self.is_writing = false;
        Ok(match self.file.read(task, false)? {
            Found::Record(record) => match control_word(&record) {
                Some(control) if control.bit(END_OF_FILE) => Read::End,
                _ => Read::Record(record),
            },
            Found::End => {
                self.is_past_end = true;
                Read::End
            }
            Found::ParityError => Read::ParityError,
        })
    }

    pub fn write(&mut self, task: &mut Task, record: &Record) -> Served {
        self.open(task, true)?;
        match record {
            Record::Text(line) => self.write_line(task, line),
            Record::Binary(words) => self.write_binary(task, words),
        }
    }

    fn write_line(&mut self, task: &mut Task, line: &str) -> Served {
        let codes = encode(line);
        let room = CHARACTERS_PER_WORD * self.file.layout.record_words;
        if line.trim_end().chars().count() > room + usize::from(self.file.kind.is_printer()) {
            let why = format!("a line is longer than its record of {room} characters");
            return Err(self.misuse(&why).into());
        }
        if !self.file.kind.is_printer() {
            return self.put(task, &to_words(&codes), Motion::SINGLE);
        }
        let motion = match line.chars().next() {
            Some('0') => Motion::Space(2),
            Some('1') => Motion::PAGE,
            Some('+') => Motion::Space(0),
            _ => Motion::SINGLE,
        };
        match self.unprinted.clone() {
            Some(before) => self.put(task, &before, motion)?,
            None if motion == Motion::Space(2) => self.put(task, &[], Motion::SINGLE)?,
            None => {}
        }
        self.unprinted = Some(to_words(codes.get(1..).unwrap_or_default()));
        Ok(())
    }

    fn write_binary(&mut self, task: &mut Task, words: &[u64]) -> Served {
        let room = self.file.layout.record_words - 1;
        if room == 0 {
            return Err(self
                .misuse("its records are too short for a WRITE with no format")
                .into());
        }
        let parts = words.len().div_ceil(room).max(1);
        for part in 0..parts {
            let own = &words[part * room..words.len().min((part + 1) * room)];
            let control = CONTROL
                .with_bit(FIRST_PART, part == 0)
                .with_bit(LAST_PART, part + 1 == parts)
                .with_c_field(own.len() as u16);
            let record = [control]
                .into_iter()
                .chain(own.iter().map(|&word| Word::new(word)));
            self.put(task, &Vec::from_iter(record), Motion::SINGLE)?;
        }
        Ok(())
    }

    pub fn read(&mut self, task: &mut Task) -> Served<Read<Record>> {
        let mut words = Vec::new();
        loop {
            let record = match self.get(task)? {
                Read::Record(record) => record,
                Read::End => return Ok(Read::End),
                Read::ParityError => return Ok(Read::ParityError),
            };
            let Some(control) = control_word(&record) else {
                return Ok(Read::Record(text(&record)));
            };
            words.extend(part(&record));
            if control.bit(LAST_PART) {
                return Ok(Read::Record(Record::Binary(words)));
            }
        }
    }

    pub fn rewind(&mut self, task: &mut Task) -> Served {
        (self.is_past_end, self.is_writing) = (false, false);
        self.file.close(task, Disposition::Rewind)
    }

    /// Gives the record that is passed or, of a binary one, its first part.
    pub fn step_back(&mut self, task: &mut Task) -> Served<Option<Record>> {
        if std::mem::take(&mut self.is_past_end) || !self.file.is_open() {
            return Ok(None);
        }
        self.is_writing = false;
        while let Found::Record(record) = self.file.read(task, true)? {
            match control_word(&record) {
                None => return Ok(Some(text(&record))),
                Some(control) if control.bit(END_OF_FILE) => break,
                Some(control) if control.bit(FIRST_PART) => {
                    return Ok(Some(Record::Binary(part(&record).collect())));
                }
                Some(_) => {}
            }
        }
        Ok(None)
    }

    /// After a write, the file's own end serves unless more is written.
    pub fn end_file(&mut self, task: &mut Task) -> Served {
        if self.is_writing && !self.is_past_end && !self.file.kind.is_disk() {
            self.is_past_end = true;
            return Ok(());
        }
        self.put(task, &[CONTROL.with_bit(END_OF_FILE, true)], Motion::SINGLE)
    }

    /// A file with a save factor is locked, so that it outlasts the job.
    pub fn close(&mut self, task: &mut Task) -> Served {
        self.flush(task)?;
        let disposition = match self.file.layout.save_days {
            0 => Disposition::CloseRelease,
            _ => Disposition::LockRelease,
        };
        self.file.close(task, disposition)
    }

    fn flush(&mut self, task: &mut Task) -> Served {
        if let Some(line) = self.unprinted.clone() {
            self.put(task, &line, Motion::SINGLE)?;
            self.unprinted = None;
        }
        Ok(())
    }

    pub fn abandon(&mut self, task: &mut Task) {
        // The job is over, and cannot wait for room for its last line.
        _ = self.flush(task);
        self.file.abandon(task);
    }
}
