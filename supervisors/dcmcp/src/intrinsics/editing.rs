//! A READ or WRITE that has a format or a list, which goes on over many calls of the list.

use simrun_b5500::Word;
use simrun_b5500::character::BLANK;
use simrun_b5500::object::cell;
use simrun_supervisor::{Diagnostic, Severity};

use super::call::Call;
use super::transfer::{KEEP, Progress};
use crate::cards::point_at;
use crate::format::{Editor, Line, Step};
use crate::glossary::abort;
use crate::job::{Failure, Hold, Served};
use crate::name::{to_characters, to_words};
use crate::number::integer;
use crate::program::Run;

const ITEM_MICROS: u64 = 700;
/// Far more editing steps than a record has columns.
const MOST_STEPS: usize = 100_000;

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

impl Run<'_> {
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
    pub(super) fn edit(&mut self, call: Call, reading: bool) -> Served<Progress> {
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
