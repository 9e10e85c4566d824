//! The files that a program's unit numbers stand for.

use std::collections::{BTreeMap, VecDeque};

use simrun_b5500::character::decode;
use simrun_fortran::runtime::{PUNCH, Record, Role};
use simrun_fortran5500::linkage::{FileSizes, file_name};
use simrun_peripherals::Card;

use super::unit::{DISK_ROWS, Unit};
use crate::files::{File, Kind, Layout};
use crate::job::{Failure, Served};
use crate::name::{FileId, Name};
use crate::resources::Task;

const READER: i64 = 5;
pub const PRINTER: i64 = 6;
const LARGEST_BLOCK: usize = 1023;
/// What a FILE card may leave unsaid. A tape's record holds one of the library's binary ones.
const CARD_WORDS: usize = 10;
const LINE_WORDS: usize = 17;
const DISK_RECORD_WORDS: usize = 30;
const TAPE_RECORD_WORDS: usize = 257;
const BUFFERS: usize = 2;
const DISK_RECORDS: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub struct Units {
    units: BTreeMap<i64, Unit>,
    /// What the library has written. It cannot wait for a file, so these go out after its call.
    posted: VecDeque<(i64, Record, Author)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    Program,
    Library,
}

fn layout(number: i64, kind: Kind, sizes: FileSizes) -> Layout {
    let or = |given: usize, usual: usize| if given == 0 { usual } else { given };
    let usual_words = match kind {
        _ if kind.is_printer() => LINE_WORDS,
        _ if kind.is_disk() => DISK_RECORD_WORDS,
        _ if kind == Kind::Punch || number == READER => CARD_WORDS,
        _ => TAPE_RECORD_WORDS,
    };
    let record_words = or(sizes.record_words, usual_words).min(LARGEST_BLOCK);
    let blocking = sizes.blocking.clamp(1, LARGEST_BLOCK / record_words);
    let records_per_row = or(sizes.records, DISK_RECORDS).div_ceil(DISK_ROWS);
    Layout {
        buffers: or(sizes.buffers, BUFFERS).min(32),
        block_words: record_words * blocking,
        records_per_row: records_per_row.next_multiple_of(blocking) as u64,
        save_days: sizes.save_days.min(999) as u32,
        ..Layout::unblocked(record_words)
    }
}

/// As the program's FILE card has it, if there is one, and then the job's label equations.
fn file(task: &Task, number: i64, sizes: FileSizes) -> File {
    let name = file_name(number as usize);
    let declared = task.space().executable.code.files.iter();
    let declared = declared
        .rev()
        .find(|file| decode(&file.internal_name) == name);
    let own_id = FileId::single(Name::new(&name));
    let (id, kind) = match (declared, number) {
        (Some(file), _) => {
            let (prefix, name) = (Name(file.multi_file_id), Name(file.file_id));
            (FileId { prefix, name }, Kind::from_type(file.kind))
        }
        (None, PRINTER) => (own_id, Kind::PrinterOrBackup),
        (None, PUNCH) => (own_id, Kind::Punch),
        (None, _) => (own_id, Kind::Tape),
    };
    let mut file =
        File::new(name, id, kind, Layout::default()).equated(&task.job.sheet.settings.equations);
    file.layout = layout(number, file.kind, sizes);
    file
}

impl Units {
    /// From the unit's number and its sizes.
    pub fn declare(&mut self, task: &Task, numbers: &[u32]) -> Served {
        let numbers = Vec::from_iter(numbers.iter().map(|&number| number as usize));
        let (&number, sizes) = numbers.split_first().ok_or_else(Failure::invalid_address)?;
        let sizes = sizes.try_into().map_err(|_| Failure::invalid_address())?;
        let declared = || Unit::new(file(task, number as i64, FileSizes::from_numbers(sizes)));
        self.units.entry(number as i64).or_insert_with(declared);
        Ok(())
    }

    pub(super) fn get(&mut self, task: &Task, number: i64) -> &mut Unit {
        let usual = || Unit::new(file(task, number, FileSizes::default()));
        self.units.entry(number).or_insert_with(usual)
    }

    pub fn role(&self, task: &Task, number: i64) -> Role {
        let kind = match self.units.get(&number) {
            Some(unit) => unit.file.kind,
            None => file(task, number, FileSizes::default()).kind,
        };
        match kind {
            _ if kind.is_printer() => Role::Printer,
            Kind::Punch => Role::Punch,
            Kind::Tape if number == READER => Role::Reader,
            _ => Role::Tape,
        }
    }

    pub fn last_card(&self, number: i64) -> Option<&Card> {
        self.units.get(&number)?.file.last_card.as_ref()
    }

    pub fn post(&mut self, number: i64, record: Record, author: Author) {
        self.posted.push_back((number, record, author));
    }

    pub fn deliver(&mut self, task: &mut Task) -> Served {
        while let Some((number, record, author)) = self.posted.front().cloned() {
            let unit = self.get(task, number);
            unit.write(task, &record)?;
            if let (Record::Text(line), Author::Program) = (record, author)
                && unit.file.kind.is_printer()
            {
                task.program_record().printed.push(line);
            }
            self.posted.pop_front();
        }
        Ok(())
    }

    pub fn close(&mut self, task: &mut Task) -> Served {
        self.units
            .values_mut()
            .try_for_each(|unit| unit.close(task))
    }

    pub fn abandon(&mut self, task: &mut Task) {
        self.units.values_mut().for_each(|unit| unit.abandon(task));
    }
}
