//! READ, WRITE and SPACE statements: their records and their action labels.

use simrun_b5500::Word;
use simrun_b5500::object::spacing;

use super::call::{Call, SPACE};
use crate::datacom::Sent;
use crate::files::Found;
use crate::job::{Failure, Hold, Served};
use crate::number::integer;
use crate::program::Run;

const RECORD_MICROS: u64 = 1_200;
/// The action of a READ that keeps its record.
pub(super) const KEEP: i64 = 1;

/// How far a statement has come when the program next runs.
pub(super) enum Progress {
    NeedsItem,
    Done,
    /// An action label has been taken.
    Left,
}

impl Run<'_> {
    pub(super) fn write_statement(&mut self) -> Served {
        let call = self.call();
        let progress = match call.is_edited() {
            true => self.edit(call, false)?,
            false => self.write_unedited(call)?,
        };
        self.report(progress);
        Ok(())
    }

    pub(super) fn read_statement(&mut self) -> Served {
        let call = self.call();
        let progress = match call.is_edited() {
            true => self.edit(call, true)?,
            false => self.read_unedited(call)?,
        };
        self.report(progress);
        Ok(())
    }

    /// Tells the intrinsic's syllables whether to call the list or to return.
    fn report(&mut self, progress: Progress) {
        match progress {
            Progress::NeedsItem => self.set_stacked(0, Word::new(1)),
            Progress::Done => self.set_stacked(0, Word::ZERO),
            Progress::Left => {}
        }
    }

    /// Takes an action label, or fails if the statement has none.
    pub(super) fn branch_or(&mut self, label: Word, failure: Failure) -> Served<Progress> {
        if label == Word::ZERO {
            return Err(failure.into());
        }
        self.go_to(label).map(|()| Progress::Left)
    }

    /// The row of a `count, row` statement, cut to the count.
    fn counted_row(&mut self, call: Call) -> Served<&mut [Word]> {
        let (row, count) = (self.row(call.list)?, integer(call.format));
        let size = row.len();
        let count = usize::try_from(count).map_err(|_| Failure::invalid_index(count, size))?;
        Ok(&mut row[..count.min(size)])
    }

    fn write_unedited(&mut self, call: Call) -> Served<Progress> {
        let record = if call.list.is_data_descriptor() {
            self.counted_row(call)?.to_vec()
        } else if call.is_to_row() {
            Vec::new()
        } else {
            let (tank, task) = self.tank(call.top())?;
            let is_printer = tank.file.kind.is_printer() || tank.file.is_remote();
            if !is_printer && call.control[1] > spacing::SINGLE.into() {
                // Paper motion alone means nothing to any other unit.
                return Ok(Progress::Done);
            }
            match tank.filled(task).filter(|_| !is_printer) {
                None if tank.file.kind.is_disk() => tank.contents(task)?,
                filled => filled.unwrap_or_default(),
            }
        };
        Ok(self
            .put_record(call, &record, true)?
            .unwrap_or(Progress::Done))
    }

    fn read_unedited(&mut self, call: Call) -> Served<Progress> {
        let is_space = call.list == SPACE;
        if call.list.is_data_descriptor() {
            self.counted_row(call)?;
        }
        if (call.control[0] < 0 || call.request.only_seeks) && !call.is_to_row() {
            // READ SEEK only says which record will be wanted.
            return self.seek(call).map(|()| Progress::Done);
        }
        let records = if is_space { call.control[1].abs() } else { 1 };
        for count in std::mem::take(&mut self.process.spaced)..records {
            let found = self.get_record(call, count == 0).inspect_err(|hold| {
                if let Hold::Wait(_) = hold {
                    self.process.spaced = count;
                }
            });
            let record = match found? {
                Ok(record) => record,
                Err(left) => return Ok(left),
            };
            if call.list.is_data_descriptor() {
                self.counted_row(call)?
                    .iter_mut()
                    .zip(record)
                    .for_each(|(element, word)| *element = word);
            }
            if is_space || call.control[1].abs() != KEEP {
                self.release_record(call)?;
            }
        }
        Ok(Progress::Done)
    }

    /// Moves a disk file to the record that a READ names.
    fn seek(&mut self, call: Call) -> Served {
        let (tank, task) = self.tank(call.top())?;
        tank.file.request = call.request;
        if call.request.only_seeks && tank.file.is_remote() {
            tank.file.stations(task)?;
        } else if call.control[0] != 0 && tank.file.kind.is_disk() {
            tank.file.open_input(task, false)?;
            tank.release(task);
            tank.file.seek(call.control[0].unsigned_abs() - 1);
        }
        Ok(())
    }

    /// The next record, unless an action label is taken.
    pub(super) fn get_record(
        &mut self,
        call: Call,
        is_first: bool,
    ) -> Served<Result<Vec<Word>, Progress>> {
        if call.is_to_row() {
            return Ok(Ok(self.row(call.file)?.to_vec()));
        }
        if is_first {
            self.seek(call)?;
        }
        let (tank, task) = self.tank(call.top())?;
        let (label, failure) = match tank.fetch(task, call.control[1] < 0)? {
            Found::Record(record) => {
                task.charge(RECORD_MICROS);
                return Ok(Ok(record));
            }
            Found::End => (
                call.end_label,
                tank.file
                    .end_failure(call.index == 1 && !call.format.flag()),
            ),
            Found::ParityError => (call.parity_label, tank.file.parity_failure()),
        };
        self.branch_or(label, failure).map(Err)
    }

    pub(super) fn release_record(&mut self, call: Call) -> Served {
        if !call.is_to_row() {
            let (tank, task) = self.tank(call.top())?;
            match call.control[0] > 0 && tank.file.kind.is_disk() {
                true => tank.leave_in_buffer(),
                false => tank.release(task),
            }
        }
        Ok(())
    }

    /// Writes a record; `Some` if an action label is taken instead.
    pub(super) fn put_record(
        &mut self,
        call: Call,
        record: &[Word],
        is_first: bool,
    ) -> Served<Option<Progress>> {
        if call.is_to_row() {
            self.row(call.file)?
                .iter_mut()
                .zip(record)
                .for_each(|(element, &word)| *element = word);
            return Ok(None);
        }
        let (tank, task) = self.tank(call.top())?;
        if tank.file.is_remote() {
            return self.put_message(call, record);
        }
        tank.file.open_output(task)?;
        if is_first && call.control[1] == 0 && tank.file.kind.is_disk() {
            tank.release(task);
            tank.file.seek(call.control[0].unsigned_abs());
        }
        let length = record.len().min(tank.file.layout.record_words);
        if tank.write(task, &record[..length], call.motion())? {
            task.charge(RECORD_MICROS);
            return Ok(None);
        }
        let failure = tank.file.full_failure();
        self.branch_or(call.end_label, failure).map(Some)
    }

    /// The end label is for a station that stays busy, and the parity label for BREAK.
    fn put_message(&mut self, call: Call, record: &[Word]) -> Served<Option<Progress>> {
        let (tank, task) = self.tank(call.top())?;
        let has = |label: Word| label != Word::ZERO;
        tank.file.request = match has(call.end_label) {
            true => call.request,
            false => call.request.patient(),
        };
        let length = record.len().min(tank.file.layout.record_words);
        let sent = tank.file.write_station(task, &record[..length])?;
        tank.release(task);
        task.charge(RECORD_MICROS);
        let label = match sent {
            Sent::Broken | Sent::NotReady if has(call.parity_label) => call.parity_label,
            Sent::Done | Sent::Broken => return Ok(None),
            Sent::TimedOut | Sent::NotReady => call.end_label,
        };
        let failure = tank.file.full_failure();
        self.branch_or(label, failure).map(Some)
    }
}
