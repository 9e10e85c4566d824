//! A code file that is ready to be loaded.

use std::sync::Arc;

use simrun_b5500::Word;
use simrun_b5500::object::{CodeFile, DictionaryEntry, SEGMENT_WORDS};
use simrun_code5500::map_address;
use simrun_supervisor::inspect::{ProgramMap, SourceCard};

#[derive(Clone, Debug)]
pub struct Executable {
    pub code: Arc<CodeFile>,
    file: Arc<[Word]>,
    /// Empty unless the program was compiled in this run.
    map: Arc<ProgramMap>,
}

impl Executable {
    /// `None` unless `file` is a code file.
    pub fn new(file: Vec<Word>, map: Arc<ProgramMap>) -> Option<Self> {
        Some(Self {
            code: CodeFile::parse(&file)?.into(),
            file: file.into(),
            map,
        })
    }

    pub(super) fn file(&self) -> &[Word] {
        &self.file
    }

    pub fn entry(&self, segment: usize) -> Option<DictionaryEntry> {
        let word = self.code.dictionary.get(segment).filter(|_| segment > 0)?;
        DictionaryEntry::from_word(*word)
    }

    /// The words that a dictionary entry points at.
    pub fn words(&self, location: usize, size: usize) -> &[Word] {
        &self.file[location * SEGMENT_WORDS..][..size]
    }

    pub fn map(&self) -> &ProgramMap {
        &self.map
    }

    /// The source card that a syllable was compiled from.
    pub fn card_at(&self, segment: usize, syllable: usize) -> Option<&SourceCard> {
        let address = map_address(segment as u16, syllable as u32);
        self.map.cards().get(self.map.extent_at(address)?.card)
    }
}
