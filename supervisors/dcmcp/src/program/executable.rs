//! A code file that is ready to be loaded.

use std::sync::Arc;

use simrun_algol::Place;
use simrun_b5500::Word;
use simrun_b5500::object::{CodeFile, DictionaryEntry, SEGMENT_WORDS};
use simrun_peripherals::Card;

#[derive(Clone, Debug)]
pub struct Executable {
    pub code: Arc<CodeFile>,
    file: Arc<[Word]>,
    /// For a program compiled in this job: its cards, and where the code of each begins.
    source: Arc<(Vec<Card>, Vec<Place>)>,
}

impl Executable {
    /// `None` unless `file` is a code file.
    pub fn new(file: Vec<Word>, cards: Vec<Card>, places: Vec<Place>) -> Option<Self> {
        Some(Self {
            code: CodeFile::parse(&file)?.into(),
            file: file.into(),
            source: Arc::new((cards, places)),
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

    /// The source card that a syllable was compiled from.
    pub fn card_at(&self, segment: usize, syllable: usize) -> Option<&Card> {
        let (cards, places) = &*self.source;
        let start = |place: &Place| 4 * usize::from(place.word) + usize::from(place.syllable);
        let is_before =
            |place: &&Place| usize::from(place.segment) == segment && start(place) <= syllable;
        cards.get(places.iter().rfind(is_before)?.card)
    }
}
