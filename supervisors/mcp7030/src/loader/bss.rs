//! The BSS processor (*Loader and BSS Processor*, C28-6379): it gives storage to subprograms and
//! commons, and links their transfer vectors to each other and to the library.

use std::collections::BTreeMap;
use std::ops::Range;

use simrun_fortran::runtime::Routine;
use simrun_fortran7030::{LIBRARY, MAIN};
use simrun_ibm7030::binary::{Base, BinaryCard};
use simrun_ibm7030::calls::ENTRY;
use simrun_ibm7030::character::a8_text;
use simrun_ibm7030::instruction::format::BIT_ADDRESS;
use simrun_ibm7030::instruction::{Branch, Operation};
use simrun_ibm7030::storage::MOST_WORDS;
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_ibm7030::{BitAddress, BitString, IndexWord, Storage, Word};
use simrun_peripherals::Card;

use super::{Commons, Loader};
use crate::cards::job::LOWEST_WORD;
use crate::cards::reject::Reject;
use crate::cards::{self, Keyword};
use crate::glossary::complaint;

/// The size on a program card that leaves BSS to measure the subprogram.
const UNKNOWN_SIZE: u32 = MOST_WORDS - 1;
const OVERLAY_CARDS: [&str; 3] = ["NODE,", "DEF,", "DEFI,"];

/// Why the subprograms make no program, with the card at fault if there is one.
pub struct Fault {
    pub message: String,
    pub card: Option<Box<Card>>,
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self {
            message,
            card: None,
        }
    }
}

fn blame(card: &Card, message: &str) -> Fault {
    Fault {
        message: message.to_owned(),
        card: Some(Box::new(card.clone())),
    }
}

fn name_of(word: Word) -> String {
    a8_text(&[word]).trim().to_owned()
}

pub fn is_branch_card(card: &Card) -> bool {
    BinaryCard::read(card, 0) == Some(BinaryCard::FortranBranch)
}

/// The name by which a subprogram is known, if this is its program card.
pub fn first_entry(card: &Card) -> Option<String> {
    let BinaryCard::Program { entries, .. } = BinaryCard::read(card, 0)? else {
        return None;
    };
    Some(
        entries
            .first()
            .map_or(String::new(), |&(name, _)| name_of(name)),
    )
}

#[derive(Clone, Debug, Default)]
struct Subprogram {
    cards: Vec<Card>,
    entries: Vec<(String, BitAddress)>,
    origin: u32,
    size: u32,
    blank_common: u32,
    commons: Vec<(String, u32)>,
    /// What its cards load into its own storage.
    pieces: Vec<(BitAddress, BitString)>,
}

impl Subprogram {
    fn name(&self) -> &str {
        self.entries.first().map_or("", |(name, _)| name)
    }

    fn word(&self, address: u32) -> Word {
        let bit = |at: u32| {
            let holds = |(start, bits): &&(BitAddress, BitString)| {
                (start.bits()..start.bits() + bits.len()).contains(&at)
            };
            let piece = self.pieces.iter().find(holds);
            piece.map_or(0, |(start, bits)| bits.field(at - start.bits(), 1))
        };
        (0..WORD_BITS).fold(0, |word, index| {
            word << 1 | bit(address * WORD_BITS + index)
        })
    }

    /// The names in its transfer vector, whose length is the count in its first word.
    fn calls(&self) -> Result<Vec<String>, Fault> {
        let count = IndexWord(self.word(0)).count();
        if count > 0 && count >= self.size {
            let name = self.name();
            return Err(complaint!(DOES_NOT_BEGIN, name).into());
        }
        Ok((1..=count)
            .map(|address| name_of(self.word(address)))
            .collect())
    }

    fn add_piece(&mut self, origin: BitAddress, bits: BitString) {
        self.size = self
            .size
            .max((origin.bits() + bits.len()).div_ceil(WORD_BITS));
        self.pieces.push((origin, bits));
    }

    fn take(&mut self, card: &Card) -> Result<(), Fault> {
        match BinaryCard::read(card, self.commons.len() as u16) {
            Some(BinaryCard::Program {
                size,
                blank_common,
                entries,
            }) => {
                self.size = self.size.max(if size == UNKNOWN_SIZE { 0 } else { size });
                self.blank_common = self.blank_common.max(blank_common);
                self.entries.extend(
                    entries
                        .into_iter()
                        .map(|(name, address)| (name_of(name), address)),
                );
            }
            Some(BinaryCard::Commons(blocks)) => {
                self.commons
                    .extend(blocks.into_iter().map(|(name, size)| (name_of(name), size)));
            }
            Some(BinaryCard::RelocatableInstructions { origin, bits, .. }) => {
                self.add_piece(origin, bits)
            }
            Some(BinaryCard::RelocatableData { base: 0, load }) => {
                self.add_piece(load.origin, load.bits)
            }
            Some(BinaryCard::RelocatableData { .. }) => {}
            _ => {
                return Err(blame(card, complaint!(BSS_TAKES_PROGRAM)));
            }
        }
        self.cards.push(card.clone());
        Ok(())
    }
}

fn scan(deck: &[Card]) -> Result<Vec<Subprogram>, Fault> {
    let mut subprograms: Vec<Subprogram> = Vec::new();
    for card in deck {
        if cards::is_t_card(card) {
            let text = cards::text(card);
            if OVERLAY_CARDS.iter().any(|word| {
                text.get(1..)
                    .is_some_and(|rest| rest.trim_start().starts_with(word))
            }) {
                return Err(blame(card, complaint!(NODE_DEF_DEFI)));
            }
            continue;
        }
        if card.is_blank()
            || matches!(
                cards::keyword(card),
                Some(Keyword::Iod | Keyword::Reel | Keyword::Type)
            )
        {
            continue;
        }
        // A program card that only lists more entries has no size.
        if matches!(BinaryCard::read(card, 0), Some(BinaryCard::Program { size, entries, .. }) if size > 0 || entries.is_empty())
        {
            subprograms.push(Subprogram::default());
        }
        let orphan = || blame(card, complaint!(SUBPROGRAM_BINARY_DECK));
        subprograms.last_mut().ok_or_else(orphan)?.take(card)?;
    }
    Ok(subprograms)
}

/// Subprograms lie from word 33 up, and then the library, the named commons and blank common.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    subprograms: Vec<Subprogram>,
    entries: BTreeMap<String, BitAddress>,
    /// Each takes one word, which calls MCP.
    pub library: BTreeMap<u32, (String, Routine)>,
    /// Blank common has no name.
    commons: Vec<(String, Range<u32>)>,
    end: u32,
}

impl Layout {
    pub fn of(deck: &[Card]) -> Result<Self, Fault> {
        let mut layout = Self {
            end: LOWEST_WORD,
            ..Self::default()
        };
        scan(deck)?
            .into_iter()
            .try_for_each(|subprogram| layout.place(subprogram))?;
        if !layout.entries.contains_key(MAIN) {
            return Err(complaint!(JOB_NO_MAIN).to_owned().into());
        }
        layout.fetch_library()?;
        layout.place_commons();
        Ok(layout)
    }

    fn take(&mut self, words: u32) -> Range<u32> {
        let start = self.end;
        self.end = start.saturating_add(words);
        start..self.end
    }

    fn place(&mut self, mut subprogram: Subprogram) -> Result<(), Fault> {
        subprogram.origin = self.take(subprogram.size).start % MOST_WORDS;
        for (name, address) in &subprogram.entries {
            let address = BitAddress::of_word(subprogram.origin).plus(address.bits());
            if self.entries.insert(name.clone(), address).is_some() {
                return Err(match name.as_str() {
                    MAIN => complaint!(JOB_TWO_MAIN).to_owned().into(),
                    _ => complaint!(TWO_SUBPROGRAMS_NAMED, name).into(),
                });
            }
        }
        self.subprograms.push(subprogram);
        Ok(())
    }

    fn fetch_library(&mut self) -> Result<(), Fault> {
        for index in 0..self.subprograms.len() {
            for name in self.subprograms[index].calls()? {
                if self.entries.contains_key(&name) {
                    continue;
                }
                let caller = self.subprograms[index].name();
                let missing = || complaint!(CALLS_WHICH_NEITHER, caller, name);
                let routine = LIBRARY.routine(&name).ok_or_else(missing)?;
                let word = self.take(1).start % MOST_WORDS;
                self.entries.insert(name.clone(), BitAddress::of_word(word));
                self.library.insert(word, (name, routine));
            }
        }
        Ok(())
    }

    /// The largest size that any subprogram gives a common is its size.
    fn place_commons(&mut self) {
        let mut sizes: BTreeMap<String, u32> = BTreeMap::new();
        for subprogram in &self.subprograms {
            for (name, words) in subprogram
                .commons
                .iter()
                .chain([&(String::new(), subprogram.blank_common)])
            {
                let size = sizes.entry(name.clone()).or_default();
                *size = (*size).max(*words);
            }
        }
        for (name, size) in sizes.into_iter().rev() {
            let words = self.take(size);
            self.commons.push((name, words));
        }
    }

    pub fn limits(&self) -> Range<u32> {
        LOWEST_WORD..self.end
    }

    /// The first word of a subprogram, or of one of its commons.
    pub fn origin_of(&self, name: &str, base: Base) -> Option<u32> {
        let subprogram = self.subprograms.iter().find(|it| it.name() == name)?;
        let common = match base {
            Base::Program => return Some(subprogram.origin),
            Base::BlankCommon => "",
            Base::Common(number) => {
                &subprogram
                    .commons
                    .get(usize::from(number).checked_sub(1)?)?
                    .0
            }
        };
        Some(self.commons.iter().find(|known| known.0 == common)?.1.start)
    }

    /// Each subprogram's name and storage.
    pub fn regions(&self) -> impl Iterator<Item = (&str, Range<u32>)> {
        self.subprograms
            .iter()
            .map(|it| (it.name(), it.origin..it.origin + it.size))
    }

    /// The words that instructions and constants fill.
    pub fn code_words(&self) -> usize {
        let pieces = self.subprograms.iter().flat_map(|it| &it.pieces);
        pieces
            .map(|(_, bits)| bits.len() as usize)
            .sum::<usize>()
            .div_ceil(WORD_BITS as usize)
    }

    pub fn map(&self) -> Vec<String> {
        let row = |name: &str, words: &Range<u32>, kind: &str| {
            format!("{name:10}{:06o}  {:06o}  {kind}", words.start, words.len())
        };
        let mut lines = vec!["NAME      ORIGIN  SIZE".to_owned()];
        lines.extend(self.regions().map(|(name, words)| row(name, &words, "")));
        lines.extend(
            self.library
                .iter()
                .map(|(&word, (name, _))| row(name, &(word..word + 1), "LIBRARY")),
        );
        let commons = self.commons.iter().filter(|(_, words)| !words.is_empty());
        lines.extend(commons.map(|(name, words)| row(name, words, "COMMON")));
        lines
    }

    fn common(&self, wanted: &str) -> u32 {
        let found = self.commons.iter().find(|(name, _)| name == wanted);
        found.map_or(0, |(_, words)| words.start)
    }

    /// Answers with the main program's entry.
    pub fn load(&self, loader: &mut Loader, storage: &mut Storage) -> Result<BitAddress, Reject> {
        for subprogram in &self.subprograms {
            let named = subprogram
                .commons
                .iter()
                .map(|(name, _)| self.common(name))
                .collect();
            loader.begin_subprogram(
                subprogram.origin,
                Commons {
                    blank: self.common(""),
                    named,
                },
            );
            for card in &subprogram.cards {
                loader.take(card, storage)?;
            }
            for (word, name) in
                (subprogram.origin + 1..).zip(subprogram.calls().unwrap_or_default())
            {
                storage.set_word(word, branch_to(self.entries[&name]));
            }
        }
        for &word in self.library.keys() {
            storage.set_word(word, branch_to(ENTRY));
        }
        Ok(self.entries[MAIN])
    }
}

/// A branch, and then NOP.
fn branch_to(address: BitAddress) -> Word {
    let [branch, nothing] =
        [Branch::Plain, Branch::Never].map(|kind| Operation::Branch(kind).pattern());
    branch | BIT_ADDRESS.place(address.half_word().bits().into()) | nothing >> HALF_WORD_BITS
}
