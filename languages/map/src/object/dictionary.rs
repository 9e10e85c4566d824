//! The words under `$CDICT`: a preface, and then four words for each name.

use simrun_ibm7090::{CORE_WORDS, Word, character};

use super::{Area, Base, Entry, FileCard, Location, ObjectDeck, Section, TextWord, Virtual};

const VERSION: u64 = 1;
const NAME_WORDS: usize = 3;

const EVEN: u64 = 1;
const SEVEN_INDEX_REGISTERS: u64 = 2;
const HAS_START: u64 = 4;

/// The kinds of name, which stand in the tag of the word after it.
const ENTRY: u8 = 0;
const SECTION: u8 = 1;
const VIRTUAL_NAME: u8 = 2;
const VIRTUAL_FILE: u8 = 3;

/// Two counts of up to 32,768 in the halves of a word.
fn pair(left: u16, right: u16) -> Word {
    Word::new(u64::from(left) << 18 | u64::from(right))
}

fn halves(word: Word) -> Option<(u16, u16)> {
    let count = |bits: u64| {
        u16::try_from(bits)
            .ok()
            .filter(|&count| usize::from(count) <= CORE_WORDS)
    };
    Some((count(word.bits() >> 18)?, count(word.bits() & 0o777777)?))
}

pub fn encode(deck: &ObjectDeck) -> Vec<Word> {
    let flags = [
        (deck.even, EVEN),
        (deck.seven_index_registers, SEVEN_INDEX_REGISTERS),
        (deck.start.is_some(), HAS_START),
    ];
    let names = deck.entries.len() + deck.sections.len() + deck.virtuals.len();
    let mut words = vec![
        Word::new(VERSION),
        Word::new(flags.iter().map(|&(set, flag)| u64::from(set) * flag).sum()),
        pair(deck.length, deck.common_length),
        pair(deck.absolute.start, deck.absolute.end),
        deck.start.map_or(Word::ZERO, Location::word),
        Word::new(names as u64),
    ];
    let mut add = |name: &str, kind: u8, facts: Word| {
        let width = FileCard::LONGEST_NAME;
        words.extend(character::words(&format!("{name:<width$.width$}")));
        words.push(facts.with_tag(kind));
    };
    for entry in &deck.entries {
        add(&entry.name, ENTRY, entry.location.word());
    }
    for section in &deck.sections {
        add(
            &section.name,
            SECTION,
            Word::from_fields(0, section.start, 0, section.length),
        );
    }
    for name in &deck.virtuals {
        match name {
            Virtual::Name(name) => add(name, VIRTUAL_NAME, Word::ZERO),
            Virtual::File(name) => add(name, VIRTUAL_FILE, Word::ZERO),
        }
    }
    words
}

/// `None` unless the words are a whole dictionary that agrees with the text.
pub fn decode(words: &[Word], text: Vec<TextWord>) -> Option<ObjectDeck> {
    let (&[version, flags, lengths, absolute, start, count], names) = words.split_first_chunk()?;
    if version.bits() != VERSION || names.len() as u64 != count.bits() * (NAME_WORDS as u64 + 1) {
        return None;
    }
    let has = |flag| flags.bits() & flag != 0;
    let ((length, common_length), (lowest, end)) = (halves(lengths)?, halves(absolute)?);
    let mut deck = ObjectDeck {
        length,
        common_length,
        absolute: lowest..end,
        start: Location::from_word(start).filter(|_| has(HAS_START)),
        even: has(EVEN),
        seven_index_registers: has(SEVEN_INDEX_REGISTERS),
        text,
        ..ObjectDeck::default()
    };
    for item in names.chunks(NAME_WORDS + 1) {
        let name = character::text(&item[..NAME_WORDS]).trim_end().to_owned();
        let facts = item[NAME_WORDS];
        match facts.tag() {
            ENTRY => deck.entries.push(Entry {
                name,
                location: Location::from_word(facts)?,
            }),
            SECTION => deck.sections.push(Section {
                name,
                start: facts.address(),
                length: facts.decrement(),
            }),
            VIRTUAL_NAME => deck.virtuals.push(Virtual::Name(name)),
            VIRTUAL_FILE => deck.virtuals.push(Virtual::File(name)),
            _ => return None,
        }
    }
    is_consistent(&deck).then_some(deck)
}

fn is_consistent(deck: &ObjectDeck) -> bool {
    let is_inside = |text: &TextWord| match text.location.area {
        Area::Absolute => deck.absolute.contains(&text.location.address),
        Area::Deck => text.location.address < deck.length,
        Area::Common => text.location.address < deck.common_length,
    };
    let mut relocations = deck.text.iter().flat_map(|text| &text.relocations);
    let bounds = deck
        .sections
        .iter()
        .flat_map(|section| [section.start, section.end()]);
    deck.text.iter().all(is_inside)
        && bounds.chain([deck.length]).is_sorted()
        && !relocations.any(|each| matches!(each.base, Base::Virtual(index) if usize::from(index) >= deck.virtuals.len()))
}
