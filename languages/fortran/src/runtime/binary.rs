//! Unformatted records. One logical record is any number of physical ones of up to 256 words. The
//! first word of each counts the others, above 18 bits that in the last say how many there were.

use std::collections::VecDeque;

use super::{Call, Host, Record, Served, Trouble};

const DATA_WORDS: usize = 255;
const RECORD_BITS: u32 = 18;

/// The physical record in hand.
#[derive(Clone, Debug, Default)]
pub struct Buffer {
    words: VecDeque<u64>,
    records: u64,
    is_last: bool,
}

fn records_in(control: u64) -> u64 {
    control % (1 << RECORD_BITS)
}

impl<H: Host> Call<'_, H> {
    pub(super) fn put_word(&mut self, unit: i64, buffer: &mut Buffer, word: u64) -> Served<H> {
        if buffer.words.len() == DATA_WORDS {
            self.write_buffer(unit, buffer, false)?;
        }
        buffer.words.push_back(word);
        Ok(())
    }

    pub(super) fn write_buffer(
        &mut self,
        unit: i64,
        buffer: &mut Buffer,
        is_last: bool,
    ) -> Served<H> {
        buffer.records += 1;
        let records = if is_last {
            records_in(buffer.records)
        } else {
            0
        };
        let control = (buffer.words.len() as u64) << RECORD_BITS | records;
        let words = std::iter::once(control).chain(buffer.words.drain(..));
        self.write_record(unit, Record::Binary(words.collect()))
    }

    pub(super) fn next_word(&mut self, unit: i64, buffer: &mut Buffer) -> Served<H, u64> {
        loop {
            if let Some(word) = buffer.words.pop_front() {
                return Ok(word);
            }
            if buffer.is_last {
                return Err(Trouble::data(format!(
                    "the list is longer than the record on unit {unit}"
                )));
            }
            self.read_buffer(unit, buffer)?;
        }
    }

    pub(super) fn pass_record(&mut self, unit: i64, buffer: &mut Buffer) -> Served<H> {
        while !buffer.is_last {
            self.read_buffer(unit, buffer)?;
        }
        Ok(())
    }

    fn read_buffer(&mut self, unit: i64, buffer: &mut Buffer) -> Served<H> {
        let foreign = || {
            Trouble::data(format!(
                "the record on unit {unit} was not made by a WRITE with no format"
            ))
        };
        let Record::Binary(words) = self.read_record(unit)? else {
            return Err(foreign());
        };
        buffer.words = words.into();
        let control = buffer.words.pop_front().ok_or_else(foreign)?;
        let count = (control >> RECORD_BITS) as usize;
        if count > buffer.words.len() {
            return Err(foreign());
        }
        buffer.words.truncate(count);
        buffer.is_last = records_in(control) != 0;
        Ok(())
    }

    pub(super) fn backspace(&mut self, unit: i64) -> Served<H> {
        let records = match self.host.step_back(unit)? {
            Some(Record::Binary(words)) => words.first().copied().map_or(1, records_in),
            _ => 1,
        };
        for _ in 1..records {
            if self.host.step_back(unit)?.is_none() {
                break;
            }
        }
        Ok(())
    }
}
