//! One file of cards: reading it, punching it, and telling what it is when it is no deck.

use std::io;
use std::path::Path;
use std::slice;

use simrun_peripherals::formats::cards::{self, DeckError, DeckImage, Reading};
use simrun_peripherals::formats::{disk, tape, text};
use simrun_peripherals::{Block, Feed};
use simrun_supervisor::{Descriptor, Language};

use super::{LARGEST_TEXT, Punching, read_limited, read_text_file};
use crate::Error;
use crate::options::Deck;

/// The cards that call a translator lie among so many at the start of a deck.
const OPENING_LINES: usize = 100;
const WORD_PROCESSOR: &str = "a word processor's file; save it as plain text";
const TAPE_IMAGE: &str = "a tape image; give it with --tape NAME=FILE";
/// How files begin that people take for decks.
const SIGNATURES: [(&[u8], &str); 6] = [
    (disk::MAGIC, "a disk image; give it with --disk"),
    (b"%PDF-", "a PDF file"),
    (b"{\\rtf", WORD_PROCESSOR),
    (b"\xd0\xcf\x11\xe0", WORD_PROCESSOR),
    (
        b"PK\x03\x04",
        "a ZIP archive or a word processor's file; unpack it, or save it as plain text",
    ),
    (b"\x1f\x8b", "a gzip archive; unpack it"),
];

pub struct DeckFile {
    pub name: String,
    bytes: Vec<u8>,
}

/// A file as the cards of one machine.
pub struct Punched {
    pub deck: DeckImage,
    /// The readings that were taken where the file is ambiguous.
    pub notes: Vec<String>,
}

impl DeckFile {
    pub fn read(deck: &Deck) -> Result<Self, Error> {
        let (name, bytes) = match deck {
            Deck::File(path) => (path.display().to_string(), read_text_file(path)?),
            Deck::StandardInput => {
                let name = "<stdin>";
                let bytes = read_limited(Ok(io::stdin()), Path::new(name), LARGEST_TEXT)?;
                (name.to_owned(), bytes)
            }
            Deck::Bytes { name, bytes } => (name.clone(), bytes.clone()),
        };
        Ok(Self { name, bytes })
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn punch(&self, machine: &Descriptor, punching: &Punching) -> Result<Punched, Error> {
        let reading = punching.reading(|| self.tab_stops(machine).to_vec());
        let deck = cards::read_as(&self.name, &self.bytes, machine.card_code, &reading)
            .map_err(|error| self.explain(&error))?;
        let note = |&(ambiguity, card, column)| {
            let note = punching.note(ambiguity, &reading)?;
            Some(format!(
                "{}: card {card}, column {column}: {note}",
                self.name
            ))
        };
        let notes = deck.ambiguities.iter().filter_map(note).collect();
        Ok(Punched { deck, notes })
    }

    /// Whether the machine's control cards open the file, apart from lines that it cannot punch.
    pub fn is_meant_for(&self, machine: &Descriptor) -> bool {
        let (text, stops) = (text::decode(&self.bytes), self.tab_stops(machine));
        let cards = opening_lines(&text).filter_map(|line| punch_line(line, machine, stops));
        (machine.recognises)(&cards.collect::<Vec<_>>())
    }

    /// Those of a language with fields of its own, if the file calls for it or its control cards
    /// need them.
    fn tab_stops(&self, machine: &Descriptor) -> &'static [usize] {
        if !self.bytes.contains(&b'\t') {
            return Language::USUAL_TAB_STOPS;
        }
        let text = text::decode(&self.bytes);
        let is_control = |line: &str, stops| {
            let card = punch_line(line, machine, stops);
            card.is_some_and(|card| (machine.recognises)(slice::from_ref(&card)))
        };
        let calls = |language: &Language, line: &str| {
            let is_named = line.to_lowercase().contains(language.name);
            is_control(line, language.tab_stops)
                && (is_named || !is_control(line, Language::USUAL_TAB_STOPS))
        };
        let mut languages = machine.languages.iter();
        let called =
            languages.find(|language| opening_lines(&text).any(|line| calls(language, line)));
        called.map_or(Language::USUAL_TAB_STOPS, |language| language.tab_stops)
    }

    fn explain(&self, error: &DeckError) -> Error {
        let DeckError {
            origin,
            column,
            fault,
        } = error;
        let problem = self.why_no_deck().unwrap_or_else(|| fault.to_string());
        Error::on_card(&self.name, origin.card, *column, problem)
    }

    /// What the file is, if it is plainly something else.
    pub fn why_no_deck(&self) -> Option<String> {
        let is_tape = || {
            let has_records = |image: tape::TapeImage| {
                image.damage.is_none() && image.tape.blocks().iter().any(|b| *b != Block::Mark)
            };
            tape::read(&self.bytes).is_ok_and(has_records)
        };
        let signed = SIGNATURES
            .iter()
            .find(|(start, _)| self.bytes.starts_with(start));
        let kind = signed.map(|&(_, kind)| kind);
        let kind = kind.or_else(|| is_tape().then_some(TAPE_IMAGE))?;
        Some(format!("this is no deck, but {kind}"))
    }
}

fn opening_lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.take(OPENING_LINES)
}

fn punch_line(line: &str, machine: &Descriptor, tab_stops: &[usize]) -> Option<Feed> {
    let reading = Reading {
        tab_stops: tab_stops.to_vec(),
        ..Reading::default()
    };
    let deck = cards::read_as("", line.as_bytes(), machine.card_code, &reading);
    deck.ok()?.feeds.pop()
}
