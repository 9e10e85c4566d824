//! Unformatted records. As in IBM's library, one logical record is any number of physical ones of
//! up to 256 words. The first word of each has the count of the others in its decrement, and in the
//! last of them its address is how many there were.

use simrun_ibm7090::Word;

use super::Served;
use super::trace::Trouble;
use super::units::Numbered;
use crate::coupling::Coupled;
use crate::store::{Entry, Mode, Record};
use crate::units::Motion;

const DATA_WORDS: usize = 255;

/// The physical record in hand.
#[derive(Clone, Debug, Default)]
pub struct Buffer {
    words: std::collections::VecDeque<Word>,
    records: u16,
    is_last: bool,
}

impl Coupled<'_> {
    pub(super) fn put_word(&mut self, unit: Numbered, buffer: &mut Buffer, word: u64) -> Served {
        if buffer.words.len() == DATA_WORDS {
            self.write_buffer(unit, buffer, false)?;
        }
        buffer.words.push_back(Word::new(word));
        Ok(())
    }

    pub(super) fn write_buffer(
        &mut self,
        unit: Numbered,
        buffer: &mut Buffer,
        is_last: bool,
    ) -> Served {
        buffer.records = buffer.records.saturating_add(1);
        let records = if is_last { buffer.records } else { 0 };
        let control = Word::from_fields(0, records, 0, buffer.words.len() as u16);
        let words = std::iter::once(control).chain(buffer.words.drain(..));
        Ok(self.write_record(unit.unit, Record::new(words.collect(), Mode::Binary))?)
    }

    pub(super) fn next_word(&mut self, unit: Numbered, buffer: &mut Buffer) -> Served<u64> {
        loop {
            if let Some(word) = buffer.words.pop_front() {
                return Ok(word.bits());
            }
            if buffer.is_last {
                let why = format!("the list is longer than the record on unit {}", unit.number);
                return Err(Trouble::Data(why, None));
            }
            self.read_buffer(unit, buffer)?;
        }
    }

    pub(super) fn pass_record(&mut self, unit: Numbered, buffer: &mut Buffer) -> Served {
        while !buffer.is_last {
            self.read_buffer(unit, buffer)?;
        }
        Ok(())
    }

    fn read_buffer(&mut self, unit: Numbered, buffer: &mut Buffer) -> Served {
        buffer.words = self.read_record(unit, Mode::Binary)?.words.into();
        let control = buffer.words.pop_front().unwrap_or_default();
        if usize::from(control.decrement()) > buffer.words.len() {
            let why = format!(
                "the record on unit {} was not written by FORTRAN",
                unit.number
            );
            return Err(Trouble::Data(why, None));
        }
        buffer.words.truncate(control.decrement().into());
        buffer.is_last = control.address() != 0;
        Ok(())
    }

    /// The last physical record is read again, to learn how many belong to it.
    pub(super) fn backspace(&mut self, Numbered { unit, .. }: Numbered) -> Served {
        let back = |job: &mut Self| job.job.move_unit(job.site, unit, Motion::BackspaceRecord);
        if back(self)? {
            return Ok(());
        }
        let records = match self.job.read(self.site, unit, Mode::Binary)? {
            Entry::Record(Record {
                mode: Mode::Binary,
                words,
                ..
            }) => words.first().map_or(1, |control| control.address()),
            _ => 1,
        };
        for _ in 0..records.max(1) {
            back(self)?;
        }
        Ok(())
    }
}
