//! READ, WRITE and SPACE statements: records, editors and lists, brought together.

use simrun_b5500::Word;
use simrun_b5500::character::BLANK;
use simrun_b5500::object::{cell, spacing};
use simrun_supervisor::{Diagnostic, Severity};

use super::call::{Call, SPACE};
use crate::cards::point_at;
use crate::datacom::Sent;
use crate::files::Found;
use crate::format::{Editor, Line, Step};
use crate::glossary::abort;
use crate::job::{Failure, Hold, Served};
use crate::name::{to_characters, to_words};
use crate::number::integer;
use crate::program::Run;

const RECORD_MICROS: u64 = 1_200;
const ITEM_MICROS: u64 = 700;
/// Far more editing steps than a record has columns.
const MOST_STEPS: usize = 100_000;
/// The action of a READ that keeps its record.
const KEEP: i64 = 1;

/// A statement that is under way.
#[derive(Clone, Debug)]
pub struct Transfer {
    /// The intrinsic's F.
    frame: u16,
    editor: Editor,
    /// `None` between one record and the next.
    line: Option<Line>,
    /// Whether the line is done with, and if so whether it is the statement's last.
    finished: Option<bool>,
    item: Item,
    records: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Item {
    Wanted,
    /// The list has been called, and its answer is on the stack unless it has ended.
    Called,
    NoMore,
}

/// How far a statement has come when the program next runs.
enum Progress {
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
    fn branch_or(&mut self, label: Word, failure: Failure) -> Served<Progress> {
        if label == Word::ZERO {
            return Err(failure.into());
        }
        self.go_to(label).map(|()| Progress::Left)
    }

    /// Forgets the statements that a jump leaves, and goes back to the list position before them.
    pub fn abandon_transfers_above(&mut self, frame: u16) {
        while let Some(left) = self
            .process
            .transfers
            .pop_if(|transfer| transfer.frame > frame)
        {
            self.set_prt(cell::LIST_POSITION, self.memory()[left.frame + 1]);
        }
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
    fn get_record(&mut self, call: Call, is_first: bool) -> Served<Result<Vec<Word>, Progress>> {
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

    fn release_record(&mut self, call: Call) -> Served {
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
    fn put_record(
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

    fn begin(&mut self, call: Call, reading: bool) -> Served<Transfer> {
        let editor = if call.format.flag() {
            let (format, start) = (self.row(call.format)?.to_vec(), call.index as usize);
            match reading {
                true => Editor::formatted_input(format, start),
                false => Editor::formatted_output(format, start),
            }
        } else {
            let less_one = |count: i64| (count.unsigned_abs() as usize).saturating_sub(1);
            match (reading, call.index) {
                (true, 0) => Editor::WordInput,
                (true, 1) => Editor::free_input(),
                (true, _) => Editor::blank_separated_input(),
                (false, 0) => Editor::WordOutput,
                (false, index) => Editor::free_output(
                    less_one(index),
                    less_one(integer(call.format)).min(63),
                    index > 0,
                ),
            }
        };
        self.set_prt(cell::LIST_POSITION, Word::ZERO);
        Ok(Transfer {
            frame: self.frame(),
            editor,
            line: None,
            finished: None,
            item: if call.list.flag() {
                Item::Wanted
            } else {
                Item::NoMore
            },
            records: 0,
        })
    }

    /// Starts a statement with a format or list, or goes on with it.
    fn edit(&mut self, call: Call, reading: bool) -> Served<Progress> {
        let (frame, position) = (self.frame(), self.memory()[self.frame() + 1]);
        let mut transfer = match self
            .process
            .transfers
            .pop_if(|transfer| transfer.frame == frame)
        {
            Some(transfer) => transfer,
            None => self.begin(call, reading)?,
        };
        if transfer.item == Item::Called && self.prt(cell::LIST_POSITION).is_negative() {
            transfer.item = Item::NoMore;
        }
        let outer = self.process.transfers.len();
        let progress = self.advance(&mut transfer, call, reading);
        match progress {
            Ok(Progress::Done) => {}
            Ok(Progress::Left) if self.process.transfers.len() < outer => {}
            Ok(Progress::Left) => self.set_prt(cell::LIST_POSITION, position),
            _ => self.process.transfers.push(transfer),
        }
        progress
    }

    fn advance(&mut self, transfer: &mut Transfer, call: Call, reading: bool) -> Served<Progress> {
        if transfer.line.is_none() {
            let characters = match reading {
                true => match self.get_record(call, transfer.records == 0)? {
                    Ok(record) => to_characters(&record),
                    Err(left) => return Ok(left),
                },
                false if call.is_to_row() => vec![BLANK; 8 * usize::from(call.file.size())],
                false => vec![BLANK; 8 * self.tank(call.top())?.0.file.layout.record_words],
            };
            transfer.line = Some(Line::new(characters));
        }
        if let Some(progress) = self.edit_line(transfer, call, reading)? {
            return Ok(progress);
        }
        let is_last = transfer.finished == Some(true);
        let line = transfer.line.clone().unwrap_or_default();
        if reading {
            self.warn_of_misreading(call, &line);
            if !is_last || call.control[1].abs() != KEEP {
                self.release_record(call)?;
            }
        } else {
            let is_words = matches!(transfer.editor, Editor::WordOutput);
            let record = to_words(
                &line.characters[..if is_words {
                    line.column
                } else {
                    line.characters.len()
                }],
            );
            if let Some(left) = self.put_record(call, &record, transfer.records == 0)? {
                return Ok(left);
            }
        }
        (transfer.line, transfer.finished) = (None, None);
        transfer.records += 1;
        // A row has no next record, and a format that never ends must leave room for time limits.
        match is_last || call.is_to_row() {
            true => Ok(Progress::Done),
            false => Err(Hold::Yield),
        }
    }

    /// Steps the editor until the line is done with; `Some` if the program must run before that.
    fn edit_line(
        &mut self,
        transfer: &mut Transfer,
        call: Call,
        reading: bool,
    ) -> Served<Option<Progress>> {
        for _ in 0..MOST_STEPS {
            let Some(line) = transfer
                .line
                .as_mut()
                .filter(|_| transfer.finished.is_none())
            else {
                return Ok(None);
            };
            let item = self.stacked(1);
            let value = match transfer.item {
                Item::Wanted => {
                    transfer.item = Item::Called;
                    self.task.charge(ITEM_MICROS);
                    return Ok(Some(Progress::NeedsItem));
                }
                Item::Called if reading => Some(self.memory()[item.c_field()]),
                Item::Called => Some(item),
                Item::NoMore => None,
            };
            // A step cannot be taken twice, so any wait for the format must come before it.
            if let Editor::FormattedInput(_) = transfer.editor
                && call.format.flag()
            {
                self.row(call.format)?;
            }
            match transfer.editor.step(line, value) {
                Step::Continue => {}
                Step::Used => transfer.item = Item::Wanted,
                Step::Store(word) => {
                    self.memory_mut()[item.c_field()] = word;
                    transfer.item = Item::Wanted;
                }
                Step::Rewrite(index, word) => {
                    let phrase = self.row(call.format)?.get_mut(index);
                    *phrase.ok_or_else(Failure::invalid_address)? = word;
                }
                Step::NextRecord => transfer.finished = Some(false),
                Step::Finish => transfer.finished = Some(true),
                Step::BadFormat => break,
                Step::BadData(column) => {
                    let why = "this field is not a number";
                    let mut failure = Failure::new(abort!(RER_NO_LABEL), why);
                    failure.explanation = self.point_at_data(call, failure.explanation, column);
                    self.release_record(call)?;
                    return self.branch_or(call.parity_label, failure).map(Some);
                }
            }
        }
        let why = "the format has no phrase for the list's items, or one with a negative width, \
                   no such letter or no effect";
        self.branch_or(call.parity_label, Failure::new(abort!(FMT_ERR_NO_LBL), why))
            .map(Some)
    }

    fn point_at_data(&mut self, call: Call, diagnostic: Diagnostic, column: usize) -> Diagnostic {
        let tank = self.tank(call.top()).ok().filter(|_| !call.is_to_row());
        match tank.and_then(|(tank, _)| tank.file.last_card.as_ref()) {
            Some(card) => point_at(diagnostic, card).at_column(column + 1, 1),
            None => diagnostic,
        }
    }

    /// The run goes on with the value that the machine would have got, but the user hears of it once.
    fn warn_of_misreading(&mut self, call: Call, line: &Line) {
        if let Some(column) = line.misread.filter(|_| !self.process.has_misread) {
            let message = "this character is not where the format expects it, so a wrong value was read; \
                           I, F and E fields go by column, while R fields and free-field input do not";
            let warning =
                self.point_at_data(call, Diagnostic::new(Severity::Warning, message), column);
            if warning.origin.is_some() {
                self.process.has_misread = true;
                self.task.diagnose(warning);
            }
        }
    }
}
