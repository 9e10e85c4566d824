//! Logical records on an activity's file codes, for native programs. Each call holds the activity
//! until the device would have finished.

use std::collections::VecDeque;

use simrun_ge635::Word;
use simrun_ge635::channel::Major;
use simrun_ge635::units::Slew;
use simrun_peripherals::Card;

use super::device::{self, Command, Mode, Order, Outcome, Recovery};
use super::mass::{BLOCK_WORDS, MOST_LINKS};
use super::record::{self, END_OF_FILE, Item, LONGEST_RECORD, Record, media};
use super::{File, FileCode, Medium, Unit};
use crate::activity::Slave;
use crate::catalog::Permits;
use crate::reason::{Failure, abort};
use crate::site::Site;

/// More would be no deck, but a tape read by mistake.
const MOST_CARDS: usize = 100_000;

/// The block in hand.
#[derive(Clone, Debug, Default)]
pub struct Cursor {
    pub(super) unread: VecDeque<Item>,
    /// What has been read of it, if the file may be backspaced.
    pub(super) passed: Vec<Item>,
    unwritten: Vec<Word>,
    serial: u32,
    /// Something has been written since the last end of file.
    pub(super) is_writing: bool,
    /// Blocks are passed whole, in this mode.
    pub physical: Option<Mode>,
}

impl Site {
    /// Adds links to a file on disc or drum, if it may have them and they are to be had.
    pub fn grow(&mut self, file: &mut File, count: usize) -> bool {
        let Medium::Mass(mass) = &mut file.medium else {
            return false;
        };
        let most = match &mass.access {
            Some(access) if access.permits.may_change() => access.most_links,
            Some(_) => 0,
            None => MOST_LINKS,
        };
        let fits = mass.links.len() + count <= most;
        let Some(links) = fits
            .then(|| self.storage.take_links(mass.store, count))
            .flatten()
        else {
            return false;
        };
        mass.links.extend(links);
        if let Some(access) = &mass.access {
            self.catalog.set_links(&access.name, &mass.links);
        }
        true
    }
}

impl Slave<'_> {
    pub fn command(
        &mut self,
        code: FileCode,
        command: Command,
        words: &[Word],
    ) -> Result<Outcome, Failure> {
        // Native work is done ahead of the clock, so the dispatcher cannot cut it short.
        if self.activity.processor_time + self.activity.owed > self.activity.time_limit {
            return Err(self.time_exhausted());
        }
        let index = self.activity.file_index(code)?;
        let order = Order {
            job: self.job.id,
            start: self.site.now().max(self.activity.held_until),
            command,
            words,
            recovery: Recovery::Full,
        };
        let outcome = self.site.perform(&mut self.activity.files[index], order)?;
        self.activity.held_until = outcome.done;
        self.charge_for_words(words.len() + outcome.words.len());
        Ok(outcome)
    }

    /// `None` at the end of the file, or of all that is recorded.
    pub fn read_block(&mut self, code: FileCode, mode: Mode) -> Result<Option<Vec<Word>>, Failure> {
        let outcome = self.command(code, Command::Read(mode), &[])?;
        match outcome.major {
            Major::Ready => Ok(Some(outcome.words)),
            Major::EndOfFile | Major::EndOfSpace => Ok(None),
            _ if outcome.is_blank_tape() => Ok(None),
            _ => Err(abort::IRRECOVERABLE
                .because(format!("file {code}: a record cannot be read in this mode"))),
        }
    }

    /// Writes a block or a mark. A linked file grows as it fills.
    pub fn write_block(
        &mut self,
        code: FileCode,
        command: Command,
        words: &[Word],
    ) -> Result<(), Failure> {
        let index = self.activity.file_index(code)?;
        let file = &mut self.activity.files[index];
        if file
            .mass()
            .is_some_and(|mass| mass.position >= mass.blocks() && !mass.is_random)
        {
            self.site.grow(file, 1);
        }
        let is_tape = matches!(file.medium, Medium::Tape(..));
        let outcome = self.command(code, command, words)?;
        match outcome.major {
            // The end of the space ends the file as well as a mark would.
            Major::EndOfSpace if matches!(command, Command::Mark(_)) => Ok(()),
            Major::EndOfSpace => Err(abort::FILE_LIMIT.because(format!("file {code} is full"))),
            Major::Attention => {
                Err(abort::IRRECOVERABLE.because(format!("file {code}: the unit is out of tape")))
            }
            Major::DataAlert if is_tape && !outcome.is_end_of_tape() => {
                Err(abort::IRRECOVERABLE
                    .because(format!("file {code}: a record cannot be written")))
            }
            _ => Ok(()),
        }
    }

    pub fn get(&mut self, code: FileCode) -> Result<Item, Failure> {
        let file = self.activity.file(code)?;
        if file.mass().is_some_and(|mass| !mass.permits(Permits::READ)) {
            return Err(device::unreadable());
        }
        if let Some(item) = file.cursor.unread.pop_front() {
            return Ok(item);
        }
        let is_reader = matches!(file.medium, Medium::Unit(Unit::Reader));
        let physical = file.cursor.physical;
        let mode = if is_reader {
            Mode::Mixed
        } else {
            physical.unwrap_or(Mode::Binary)
        };
        Ok(match self.read_block(code, mode)? {
            None => Item::EndOfFile,
            Some(words) if is_reader => {
                let media = if words.len() > record::CHECKED_WORDS {
                    media::BINARY_CARD
                } else {
                    media::DECIMAL_CARD
                };
                Item::Record(Record {
                    media,
                    report: 0,
                    words,
                })
            }
            Some(words) if physical.is_some() => Item::Foreign(words),
            Some(words) => {
                let unread = &mut self.activity.file(code)?.cursor.unread;
                unread.extend(record::unblock(words));
                unread.pop_front().unwrap_or(Item::EndOfFile)
            }
        })
    }

    pub fn put(&mut self, code: FileCode, record: &Record) -> Result<(), Failure> {
        match self.activity.file(code)?.medium {
            Medium::Sysout => return self.spool_record(record).map(drop),
            Medium::Unit(unit) => return self.put_on_unit(code, unit, record),
            Medium::Mass(_) | Medium::Tape(..) => {}
        }
        if record.words.len() > LONGEST_RECORD {
            return Err(abort::FILE_LIMIT.because(format!(
                "file {code}: a record has at most {LONGEST_RECORD} words"
            )));
        }
        if self.activity.file(code)?.cursor.unwritten.len() + record.words.len() > LONGEST_RECORD {
            self.flush(code)?;
        }
        let cursor = &mut self.activity.file(code)?.cursor;
        cursor.unread.clear();
        cursor.is_writing = true;
        cursor.unwritten.push(record.control_word());
        cursor.unwritten.extend(&record.words);
        Ok(())
    }

    fn put_on_unit(&mut self, code: FileCode, unit: Unit, record: &Record) -> Result<(), Failure> {
        let mode = match (unit, record.media) {
            (Unit::Punch, media::BINARY_CARD) => Mode::Binary,
            (_, media::PRINT_LINE) => Mode::Edited,
            _ => Mode::Decimal,
        };
        self.write_block(code, Command::Write(mode), &record.words)
    }

    /// Writes a block that is not in standard system format.
    pub fn put_foreign(&mut self, code: FileCode, words: &[Word]) -> Result<(), Failure> {
        self.flush(code)?;
        let file = self.activity.file(code)?;
        if file.mass().is_some() && words.len() > BLOCK_WORDS {
            return Err(abort::FILE_LIMIT.because(format!(
                "file {code}: a block has at most {BLOCK_WORDS} words"
            )));
        }
        file.cursor.is_writing = true;
        let mode = file.cursor.physical.unwrap_or(Mode::Binary);
        self.write_block(code, Command::Write(mode), words)
    }

    fn flush(&mut self, code: FileCode) -> Result<(), Failure> {
        let cursor = &mut self.activity.file(code)?.cursor;
        if cursor.unwritten.is_empty() {
            return Ok(());
        }
        cursor.serial += 1;
        let mut block = vec![Word::from_halves(
            cursor.serial,
            cursor.unwritten.len() as u32,
        )];
        block.append(&mut cursor.unwritten);
        self.write_block(code, Command::Write(Mode::Binary), &block)
    }

    pub fn end_file(&mut self, code: FileCode) -> Result<(), Failure> {
        let file = self.activity.file(code)?;
        if matches!(file.medium, Medium::Sysout | Medium::Unit(_)) {
            return Ok(());
        }
        let ends_within_block =
            file.mass().is_some() && (1..=LONGEST_RECORD).contains(&file.cursor.unwritten.len());
        if ends_within_block {
            file.cursor.unwritten.push(END_OF_FILE);
        }
        self.flush(code)?;
        let cursor = &mut self.activity.file(code)?.cursor;
        (cursor.serial, cursor.is_writing) = (0, false);
        if ends_within_block {
            return Ok(());
        }
        self.write_block(code, Command::Mark(None), &[])
    }

    /// Ends the file if it is being written.
    pub fn close(&mut self, code: FileCode) -> Result<(), Failure> {
        match self.activity.file(code)?.cursor.is_writing {
            true => self.end_file(code),
            false => Ok(()),
        }
    }

    pub fn rewind(&mut self, code: FileCode) -> Result<(), Failure> {
        self.close(code)?;
        let file = self.activity.file(code)?;
        file.cursor.unread.clear();
        file.cursor.passed.clear();
        if matches!(file.medium, Medium::Mass(_) | Medium::Tape(..)) {
            self.command(code, Command::Rewind, &[])?;
        }
        Ok(())
    }

    /// The cards of a file, from its beginning to the first end of file.
    pub fn read_cards(&mut self, code: FileCode) -> Result<Vec<Card>, Failure> {
        self.rewind(code)?;
        let mut cards = Vec::new();
        loop {
            let card = match self.get(code)? {
                Item::Record(record) => record.card(),
                Item::Foreign(_) => None,
                Item::EndOfFile => return Ok(cards),
            };
            let explanation =
                || format!("file {code} does not hold a deck in standard system format");
            let card = card.filter(|_| cards.len() < MOST_CARDS);
            cards.push(card.ok_or_else(|| abort::MEDIA_CODE.because(explanation()))?);
        }
    }

    pub fn write_cards(
        &mut self,
        code: FileCode,
        cards: &[Card],
        report: u8,
    ) -> Result<(), Failure> {
        cards
            .iter()
            .try_for_each(|card| self.put(code, &Record::of_card(card, report)))
    }

    /// Writes a line on P*, wherever that is.
    pub fn print(&mut self, report: u8, text: &str, slew: Slew) -> Result<(), Failure> {
        self.put(FileCode::PRINT, &Record::of_line(text, slew, report))
    }

    /// Prints lines that each begin with their carriage control.
    pub fn print_listing(&mut self, report: u8, lines: &[String]) -> Result<(), Failure> {
        for (index, line) in lines.iter().enumerate() {
            let slew = match lines.get(index + 1).and_then(|next| next.chars().next()) {
                Some(' ') => Slew::Lines(1),
                Some('0') => Slew::Lines(2),
                _ => Slew::Channel(1),
            };
            self.print(report, line.get(1..).unwrap_or_default(), slew)?;
        }
        Ok(())
    }
}
