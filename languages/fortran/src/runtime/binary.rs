//! Unformatted records. As in IBM's 7090 library, one logical record is any number of physical
//! ones of up to 256 words. The first word of each counts the others, above 18 bits that in the
//! last say how many there were.

use std::collections::VecDeque;

use super::Record;
use super::flow::{Medium, Moved};
use crate::glossary::fault;

const DATA_WORDS: usize = 255;
const RECORD_BITS: u32 = 18;

/// The physical record in hand.
#[derive(Clone, Debug, Default)]
pub struct Buffer {
    words: VecDeque<u64>,
    records: u64,
    is_last: bool,
}

/// From the first word of a physical record. It is zero unless that ends its logical record.
pub fn records_in(control: u64) -> u64 {
    control % (1 << RECORD_BITS)
}

impl Buffer {
    pub(super) fn put<M: Medium>(&mut self, medium: &mut M, word: u64) -> Moved<M> {
        if self.words.len() == DATA_WORDS {
            self.write(medium, false)?;
        }
        self.words.push_back(word);
        Ok(())
    }

    pub(super) fn write<M: Medium>(&mut self, medium: &mut M, is_last: bool) -> Moved<M> {
        self.records += 1;
        let records = if is_last { records_in(self.records) } else { 0 };
        let control = (self.words.len() as u64) << RECORD_BITS | records;
        let words = std::iter::once(control).chain(self.words.drain(..));
        medium.write(Record::Binary(words.collect()))
    }

    pub(super) fn next<M: Medium>(&mut self, medium: &mut M) -> Moved<M, u64> {
        loop {
            if let Some(word) = self.words.pop_front() {
                return Ok(word);
            }
            if self.is_last {
                let unit = medium.number();
                return Err(medium.bad_data(fault!(LIST_LONGER_RECORD, unit)));
            }
            self.read(medium)?;
        }
    }

    pub(super) fn pass_record<M: Medium>(&mut self, medium: &mut M) -> Moved<M> {
        while !self.is_last {
            self.read(medium)?;
        }
        Ok(())
    }

    fn read<M: Medium>(&mut self, medium: &mut M) -> Moved<M> {
        self.words = medium.read_words()?.into();
        let control = self.words.pop_front().unwrap_or_default();
        let count = (control >> RECORD_BITS) as usize;
        if count > self.words.len() {
            let unit = medium.number();
            return Err(medium.bad_data(fault!(RECORD_UNIT_WAS, unit)));
        }
        self.words.truncate(count);
        self.is_last = records_in(control) != 0;
        Ok(())
    }
}
