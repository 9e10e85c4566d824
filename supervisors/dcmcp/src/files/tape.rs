//! A file on magnetic tape: its labels, and its records within blocks.

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode, to_bcl};
use simrun_b5500::io::Unit;
use simrun_peripherals::{Block, FaultKind, Parity, Record, TapeDrive, TapeRead, Time};
use simrun_supervisor::{Diagnostic, Severity};

use super::tape_units::{Status, ends_reel, internal_code, labels, next_mark};
use super::{Buffers, File, Found, Kind, Layout};
use crate::glossary::message;
use crate::name::{BLANKS, Label, to_characters, to_words};
use crate::resources::Task;
use crate::saved::saved_fields;

#[derive(Clone, Debug)]
pub struct TapeFile {
    pub unit: u8,
    /// `None` for an unlabelled file.
    label: Option<Label>,
    layout: Layout,
    /// The indexes on the tape of the file's first block and of the current one.
    first: usize,
    block: usize,
    /// The current block's records, and how many of them lie behind.
    records: Vec<Vec<Word>>,
    passed: usize,
    /// `records` are still to be written.
    writing: bool,
    records_written: u64,
    /// The file goes on on another reel.
    is_end_of_reel: bool,
}

/// A tape file's position at a break, with the records of its current block.
#[derive(Clone, Debug)]
pub struct TapeMark {
    is_labelled: bool,
    blocks_passed: usize,
    records: Vec<Vec<Word>>,
    passed: usize,
    writing: bool,
    records_written: u64,
}

saved_fields!(TapeMark {
    is_labelled,
    blocks_passed,
    records,
    passed,
    writing,
    records_written
});

fn drive<'a>(task: &'a mut Task, unit: u8) -> &'a mut TapeDrive {
    &mut task.mcp.machine.units.tapes[usize::from(unit)]
}

impl TapeFile {
    fn at(task: &mut Task, file: &File, unit: u8, label: Option<Label>, first: usize) -> Self {
        let state = task.mcp.tape_unit(unit);
        (state.status, state.was_used) = (Status::Open, true);
        Self {
            unit,
            label,
            layout: file.layout,
            first,
            block: first,
            records: Vec::new(),
            passed: 0,
            writing: false,
            records_written: 0,
            is_end_of_reel: false,
        }
    }

    /// Opens the file with this label or, if the operator has named the unit, the one at the head.
    pub fn open(task: &mut Task, file: &File, unit: u8, labelled: bool, at_end: bool) -> Self {
        let head = task.mcp.tape_unit(unit).head;
        let tape = task
            .mcp
            .reel(unit)
            .map(|reel| reel.tape.clone())
            .unwrap_or_default();
        let mut files: Vec<_> = labels(&tape).filter(|_| labelled).collect();
        // The nearest file in the direction of reading comes first.
        let behind = files.partition_point(|&(_, data)| data <= head);
        files.rotate_left(behind);
        if at_end {
            files.reverse();
        }
        let named = files.iter().find(|(label, _)| label.satisfies(&file.label));
        let (label, first) = match named.or(files.first()) {
            Some(&(label, data)) => (Some(label), data),
            None if at_end => (None, 0),
            None => (None, head),
        };
        let mut opened = Self::at(task, file, unit, label, first);
        if at_end {
            opened.block = next_mark(&tape, first);
        }
        opened
    }

    /// Starts a file at the head.
    pub fn create(task: &mut Task, file: &File, unit: u8) -> Self {
        let label = (file.kind != Kind::UnlabelledTape).then(|| Label {
            reel: file.label.reel.max(1),
            date: task.mcp.calendar.julian(),
            cycle: file.label.cycle.max(1),
            ..file.label
        });
        let head = task.mcp.tape_unit(unit).head;
        let mut created = Self::at(task, file, unit, label, head);
        created.writing = true;
        if let Some(label) = created.label_record(task) {
            created.put(task, label);
            created.put(task, Block::Mark);
            created.first = created.block;
        }
        created
    }

    /// Opens a labelled file of unblocked records, to write more behind them.
    pub fn extend(task: &mut Task, file: &File, unit: u8) -> Self {
        let mut opened = Self::open(task, file, unit, true, true);
        opened.records_written = (opened.block - opened.first) as u64;
        opened
    }

    pub fn label(&self) -> Option<Label> {
        self.label
    }

    pub fn is_full(&self, task: &Task) -> bool {
        task.mcp.machine.units.tapes[usize::from(self.unit)].at_end_of_reel()
    }

    /// Has the ending label say that the file is not at its end.
    pub fn end_reel(&mut self, task: &mut Task) {
        (self.is_end_of_reel, self.writing) = (true, true);
        self.finish_writing(task);
    }

    /// At the end of the data: whether there is another reel or, with no label to say, may be.
    pub fn continues(&self, task: &Task) -> bool {
        match (self.label, task.mcp.reel(self.unit)) {
            (Some(_), Some(reel)) => ends_reel(&reel.tape, self.block),
            _ => self.is_full(task),
        }
    }

    pub fn mark(&self) -> TapeMark {
        TapeMark {
            is_labelled: self.label.is_some(),
            blocks_passed: self.block - self.first,
            records: self.records.clone(),
            passed: self.passed,
            writing: self.writing,
            records_written: self.records_written,
        }
    }

    /// Goes to a mark, or gives the console's word for how the tape differs from the one marked.
    pub fn resume(&mut self, task: &mut Task, mark: TapeMark) -> Result<(), &'static str> {
        let end = task
            .mcp
            .reel(self.unit)
            .map_or(0, |reel| next_mark(&reel.tape, self.first));
        if mark.is_labelled != self.label.is_some() {
            return Err("LABEL");
        } else if mark.writing && !self.has_ring(task) {
            return Err("WRITE STATE");
        } else if self.first + mark.blocks_passed > end {
            return Err("FORMAT");
        }
        self.block = self.first + mark.blocks_passed;
        (self.records, self.passed) = (mark.records, mark.passed);
        (self.writing, self.records_written) = (mark.writing, mark.records_written);
        self.wind_to(task, task.now(), self.block);
        Ok(())
    }

    pub fn is_writing(&self) -> bool {
        self.writing
    }

    pub fn has_ring(&self, task: &Task) -> bool {
        task.mcp.has_ring(self.unit)
    }

    fn record(&self, characters: &[u8]) -> Block {
        let bcl = || characters.iter().copied().map(to_bcl).collect::<Vec<_>>();
        Block::Record(match self.layout.alpha {
            true => Record::new(&bcl(), Parity::Even),
            false => Record::new(characters, Parity::Odd),
        })
    }

    /// Handbook, "Standard B 5500 Label Record".
    fn label_record(&self, task: &Task) -> Option<Block> {
        let (label, layout) = (self.label?, self.layout);
        let text = format!(
            "{}{:02}{:05}{}{:05}{:07}000000{}{:05}{:05}00000000000",
            label.heading(),
            label.cycle,
            task.mcp.calendar.julian_after(layout.save_days),
            u8::from(self.is_end_of_reel),
            (self.block - self.first) % 100_000,
            self.records_written % 10_000_000,
            if layout.block_words > layout.record_words {
                3
            } else {
                0
            },
            layout.block_words,
            layout.record_words,
        );
        Some(self.record(&encode(&text)))
    }

    /// Moves one block, and tells what passed and when.
    fn step(&self, task: &mut Task, asked: Time, backward: bool) -> (TapeRead, Time) {
        let drive = drive(task, self.unit);
        let start = asked.max(drive.free_at());
        let moved = if backward {
            drive.read_backward(start)
        } else {
            drive.read(start)
        };
        let (read, done) = moved.unwrap_or((TapeRead::Blank, start));
        if matches!(read, TapeRead::Record(_) | TapeRead::Mark) {
            let head = &mut task.mcp.tape_unit(self.unit).head;
            *head = if backward { *head - 1 } else { *head + 1 };
        }
        task.used(Unit::Tape(self.unit), start, done);
        (read, done)
    }

    /// Spaces until `position` blocks lie behind the head.
    fn wind_to(&self, task: &mut Task, asked: Time, position: usize) {
        let head = task.mcp.tape_unit(self.unit).head;
        for _ in 0..head.abs_diff(position) {
            self.step(task, asked, head > position);
        }
    }

    /// Writes the current block, and makes the next one current.
    fn put(&mut self, task: &mut Task, block: Block) -> Time {
        let now = task.now();
        self.wind_to(task, now, self.block);
        let drive = drive(task, self.unit);
        let start = now.max(drive.free_at());
        let (written, fault) = (drive.write(start, block), drive.last_fault());
        if let Some(fault) = fault {
            task.mcp.report_write_fault(self.unit, fault);
        }
        let Ok(done) = written else {
            if fault.is_some() {
                let unit = Unit::Tape(self.unit);
                let message = format!("a fault on {unit} lost a block that the job wrote");
                task.diagnose(Diagnostic::new(Severity::Warning, message));
            }
            return start;
        };
        self.block += 1;
        task.mcp.tape_unit(self.unit).head = self.block;
        task.used(Unit::Tape(self.unit), start, done);
        done
    }

    /// The words of a block. A variable record follows a word whose halves give its length and the
    /// length of the one before, in characters and counting that word.
    fn packed(&self) -> Vec<Word> {
        if !self.layout.variable {
            return self.records.concat();
        }
        let (mut words, mut before) = (Vec::new(), 0);
        for record in self.records.iter().map(Some).chain([None]) {
            let length = record.map_or(0, |record| 8 * (record.len() + 1));
            words.extend(to_words(&encode(&format!("{length:04}{before:04}"))));
            words.extend(record.into_iter().flatten());
            before = length;
        }
        words
    }

    fn unpacked(&self, words: &[Word]) -> Vec<Vec<Word>> {
        let Layout {
            record_words,
            block_words,
            variable,
            ..
        } = self.layout;
        let words = &words[..words.len().min(block_words)];
        let (mut records, mut rest) = (Vec::new(), words);
        while let Some(count) = rest.first().filter(|_| variable) {
            let length = decode(&count.characters()[..4]).parse().unwrap_or(0) / 8;
            let Some((record, after)) = rest.split_at_checked(length).filter(|_| length > 1) else {
                break;
            };
            records.push(record[1..].to_vec());
            rest = after;
        }
        if records.is_empty() {
            records.extend(words.chunks(record_words).map(<[Word]>::to_vec));
        }
        records
    }

    fn flush(&mut self, task: &mut Task) -> Time {
        if self.records.is_empty() {
            return task.now();
        }
        let block = self.record(&to_characters(&self.packed()));
        (self.records, self.passed) = (Vec::new(), 0);
        self.put(task, block)
    }

    /// Ends the data that is being written, and leaves `block` at the tape mark after it.
    fn finish_writing(&mut self, task: &mut Task) {
        if std::mem::take(&mut self.writing) {
            self.flush(task);
            let (end, label) = (self.block, self.label_record(task));
            for block in [Block::Mark].into_iter().chain(label).chain([Block::Mark]) {
                self.put(task, block);
            }
            self.block = end;
        }
    }

    /// False once a fault has stopped the drive.
    pub fn write(&mut self, task: &mut Task, buffers: &mut Buffers, record: &[Word]) -> bool {
        let drive = drive(task, self.unit);
        let is_refused = |fault| fault != FaultKind::DataError;
        if drive.last_fault().is_some_and(is_refused) {
            return false;
        }
        let is_unblocked = self.layout.record_words == self.layout.block_words;
        if is_unblocked && !self.writing && self.passed > 0 {
            // The record that was read last keeps its block to itself.
            (self.block, self.passed) = (self.block + 1, 0);
        }
        self.records.truncate(if self.writing {
            usize::MAX
        } else {
            self.passed
        });
        self.writing = true;
        let Layout {
            record_words,
            block_words,
            variable,
            ..
        } = self.layout;
        let mut record = record.to_vec();
        if !variable && block_words > record_words || record.is_empty() {
            record.resize(record_words, BLANKS);
        }
        self.records.push(record);
        self.records_written += 1;
        if self.packed().len() + record_words + usize::from(variable) > block_words {
            let done = self.flush(task);
            buffers.wrote(task, done);
        }
        true
    }

    pub fn read(&mut self, task: &mut Task, buffers: &mut Buffers, backward: bool) -> Found {
        self.finish_writing(task);
        if self.passed == if backward { 0 } else { self.records.len() } {
            let index = match backward {
                true if self.block == self.first => return Found::End,
                true => self.block - 1,
                false => self.block + usize::from(!self.records.is_empty()),
            };
            let asked = buffers.read_was_asked(task.now());
            self.wind_to(task, asked, index + usize::from(backward));
            let (read, done) = self.step(task, asked, backward);
            task.sleep_until(done);
            (self.block, self.records, self.passed) = (index, Vec::new(), 0);
            let TapeRead::Record(record) = read else {
                let has_failed = !backward && drive(task, self.unit).last_fault().is_some();
                return if has_failed {
                    task.mcp
                        .say(message!(UNIT_NOT_READY, Unit::Tape(self.unit)));
                    task.mcp.loose_lines += 1;
                    Found::ParityError
                } else {
                    Found::End
                };
            };
            if !record.is_sound() {
                self.block += usize::from(!backward);
                return Found::ParityError;
            }
            self.records = self.unpacked(&to_words(&internal_code(&record)));
            self.passed = if backward { self.records.len() } else { 0 };
        }
        let index = self.passed.wrapping_sub(backward.into());
        self.passed = index.wrapping_add((!backward).into());
        self.records
            .get(index)
            .cloned()
            .map_or(Found::End, Found::Record)
    }

    /// Leaves the head where a next file would start, and gives the unit.
    pub fn close(&mut self, task: &mut Task) -> u8 {
        self.finish_writing(task);
        if let Some(tape) = task.mcp.reel(self.unit).map(|reel| &reel.tape) {
            let after = next_mark(tape, self.block) + 1 + usize::from(self.label.is_some());
            self.wind_to(task, task.now(), after.min(tape.blocks().len()));
        }
        task.mcp.tape_unit(self.unit).status = Status::Held(task.job.mix);
        self.unit
    }
}
