//! A FORTRAN file on the disk, which is used as a tape would be and lasts for one job.

use simrun_fortran::runtime::Record;

const WORD_CHARACTERS: usize = 8;

#[derive(Clone, Debug)]
pub struct DiskFile {
    /// Each record, or `None` for an end of file, with the words that lie before its end.
    entries: Vec<(Option<Record>, u32)>,
    position: usize,
    /// The words that its IOD has asked for.
    limit: Option<u32>,
}

impl DiskFile {
    pub const fn new(limit: Option<u32>) -> Self {
        Self {
            entries: Vec::new(),
            position: 0,
            limit,
        }
    }

    pub fn words(&self) -> u32 {
        self.entries.last().map_or(0, |&(_, end)| end)
    }

    pub fn words_passed(&self) -> u32 {
        self.entries[..self.position]
            .last()
            .map_or(0, |&(_, end)| end)
    }

    pub fn is_overfull(&self) -> bool {
        self.limit.is_some_and(|limit| self.words() > limit)
    }

    pub fn read(&mut self) -> Option<Record> {
        let (record, _) = self.entries.get(self.position)?;
        self.position += 1;
        record.clone()
    }

    /// Each entry takes a word more than it holds.
    pub fn write(&mut self, record: Option<Record>) {
        let words = match &record {
            Some(Record::Text(text)) => text.len().div_ceil(WORD_CHARACTERS),
            Some(Record::Binary(words)) => words.len(),
            None => 0,
        };
        self.entries.truncate(self.position);
        self.entries.push((record, self.words() + words as u32 + 1));
        self.position += 1;
    }

    pub fn step_back(&mut self) -> Option<Record> {
        self.position = self.position.checked_sub(1)?;
        self.entries[self.position].0.clone()
    }

    pub fn rewind(&mut self) {
        self.position = 0;
    }
}
