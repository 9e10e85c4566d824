//! The object program, and its cutting into auto-load cards.

use std::collections::BTreeMap;

use simrun_b500::autoload::{
    AutoLoadCard, CHARACTERS_PER_CARD, Image, Relocation, WORDS_PER_CARD, Words,
};
use simrun_b500::character::{self, BLANK};
use simrun_b500::{Address, BLOCK, LARGE_CORE, WORD};

/// The program add record and the places in it (section 4, "Program add record format").
const ADD_RECORD: usize = Address::of("750").position();
const PROGRAM_TYPE: usize = ADD_RECORD + 12;
const BLOCK_COUNTS: usize = ADD_RECORD + 30;
const FIRST_WORD: usize = Address::of("800").position();
const OVERLAY_LABEL: &str = "+≥OVR≥";
const OVERLAY_COUNT: usize = 10;

#[derive(Clone, Copy)]
struct Word {
    characters: [u8; WORD],
    flags: Relocation,
}

/// The main program or an overlay: the words that hold something, by position.
#[derive(Default)]
struct Segment {
    words: BTreeMap<usize, Word>,
    /// Where each of its cards begins.
    card_starts: Vec<usize>,
    first_card: usize,
}

#[derive(Default)]
pub struct Object {
    segments: Vec<Segment>,
    is_relocatable: bool,
}

impl Object {
    /// `is_relative` says that the characters are an address within the program.
    pub fn store(&mut self, segment: usize, position: usize, characters: &[u8], is_relative: bool) {
        if self.segments.len() <= segment {
            self.segments.resize_with(segment + 1, Segment::default);
        }
        self.segments[segment].store(position, characters, is_relative);
    }

    fn has_add_record(&self) -> bool {
        self.text(0, ADD_RECORD, 7) == "≥≥≥PADD"
    }

    /// Fills in block counts that were left blank, and decides where cards begin.
    pub fn finish(&mut self, may_float: bool) {
        let has_add_record = self.has_add_record();
        self.is_relocatable = may_float && has_add_record && self.text(0, PROGRAM_TYPE, 1) == "R";
        let overlay_blocks = self.count_overlay_blocks();
        if has_add_record {
            let load = self.blocks_to_load();
            let total = load + overlay_blocks;
            self.segments[0].fill_if_blank(BLOCK_COUNTS, &format!("{load:02}{total:04}"));
        }
        let mut next_card = 1;
        for segment in &mut self.segments {
            segment.cut(next_card);
            next_card += segment.card_starts.len() + 1;
        }
    }

    pub fn is_relocatable(&self) -> bool {
        self.is_relocatable
    }

    pub fn text(&self, segment: usize, position: usize, length: usize) -> String {
        self.segments
            .get(segment)
            .map_or_else(String::new, |segment| segment.text(position, length))
    }

    /// The words of a segment that a loader puts in core, by position.
    pub fn loaded_words(&self, segment: usize) -> Vec<(usize, [u8; WORD])> {
        let has_add_record = segment == 0 && self.has_add_record();
        let words = self
            .segments
            .get(segment)
            .into_iter()
            .flat_map(|it| &it.words);
        let loaded = words.filter(|&(&position, _)| !has_add_record || position >= FIRST_WORD);
        loaded
            .map(|(&position, word)| (position, word.characters))
            .collect()
    }

    /// The number of the card that holds a position.
    pub fn card_number(&self, segment: usize, position: usize) -> Option<usize> {
        let segment = self.segments.get(segment)?;
        let begun = segment
            .card_starts
            .partition_point(|&start| start <= position);
        Some(segment.first_card + begun.checked_sub(1)?)
    }

    pub fn cards(&self, ident: &str) -> Vec<String> {
        let mut contents = Vec::new();
        for (overlay, segment) in self.segments.iter().enumerate() {
            contents.extend(
                segment
                    .card_starts
                    .iter()
                    .map(|&start| segment.card(start, self.is_relocatable)),
            );
            contents.push(AutoLoadCard::Trailer { overlay });
        }
        let image = |(content, number)| {
            Image {
                content,
                ident: ident.to_owned(),
                number,
            }
            .text()
        };
        contents.into_iter().zip(1..).map(image).collect()
    }

    /// A library block of a relocatable program holds half a block of core.
    fn library_block(&self) -> usize {
        if self.is_relocatable {
            BLOCK / 2
        } else {
            BLOCK
        }
    }

    /// A relocatable program must be given the core that its overlays will need, too.
    fn blocks_to_load(&self) -> usize {
        let resident = if self.is_relocatable {
            &self.segments[..]
        } else {
            &self.segments[..1]
        };
        let end = resident.iter().map(Segment::end).max().unwrap_or(0);
        end.saturating_sub(FIRST_WORD).div_ceil(BLOCK) * (BLOCK / self.library_block())
    }

    fn count_overlay_blocks(&mut self) -> usize {
        let size = self.library_block();
        let mut total = 0;
        for overlay in self.segments.iter_mut().skip(1) {
            let start = overlay.words.keys().next().copied().unwrap_or(0);
            let needed = (overlay.end() - start).div_ceil(size);
            let mut declared = None;
            if overlay.text(start, OVERLAY_LABEL.chars().count()) == OVERLAY_LABEL {
                overlay.fill_if_blank(start + OVERLAY_COUNT, &format!("{needed:02}"));
                declared = overlay.text(start + OVERLAY_COUNT, 2).parse().ok();
            }
            total += declared.unwrap_or(needed);
        }
        total
    }
}

impl Segment {
    fn store(&mut self, position: usize, characters: &[u8], is_relative: bool) {
        let blank = Word {
            characters: [BLANK; WORD],
            flags: Relocation::default(),
        };
        for (at, &code) in (position..LARGE_CORE).zip(characters) {
            let word = self.words.entry(at - at % WORD).or_insert(blank);
            word.characters[at % WORD] = code;
            if is_relative && at == position {
                word.flags.flag(at);
            }
        }
    }

    fn characters(&self, position: usize, length: usize) -> Vec<u8> {
        let code = |at: usize| {
            self.words
                .get(&(at - at % WORD))
                .map_or(BLANK, |word| word.characters[at % WORD])
        };
        (position..position + length).map(code).collect()
    }

    fn text(&self, position: usize, length: usize) -> String {
        character::decode(&self.characters(position, length))
    }

    fn fill_if_blank(&mut self, position: usize, digits: &str) {
        if self.text(position, digits.len()).trim().is_empty() {
            self.store(position, &character::encode(digits), false);
        }
    }

    fn end(&self) -> usize {
        self.words.keys().next_back().map_or(0, |last| last + WORD)
    }

    /// A card begins at the first word that no earlier card holds.
    fn cut(&mut self, first_card: usize) {
        self.first_card = first_card;
        for &position in self.words.keys() {
            if self
                .card_starts
                .last()
                .is_none_or(|start| position >= start + CHARACTERS_PER_CARD)
            {
                self.card_starts.push(position);
            }
        }
    }

    fn card(&self, start: usize, is_relocatable: bool) -> AutoLoadCard {
        let mut flags = [Relocation::default(); WORDS_PER_CARD];
        for (position, word) in self.words.range(start..start + CHARACTERS_PER_CARD) {
            if is_relocatable {
                flags[(position - start) / WORD] = word.flags;
            }
        }
        AutoLoadCard::Words(Words {
            address: Address::new(start),
            characters: self.characters(start, CHARACTERS_PER_CARD.min(self.end() - start)),
            flags,
        })
    }
}
