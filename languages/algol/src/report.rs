//! The listing, laid out like Burroughs', and the errors and warnings.

use std::collections::HashMap;

use simrun_b5500::character::{BLANK, decode, encode};
use simrun_language::SourceError;

use crate::glossary::{complaint, meaning_of};
use crate::scan::{Position, TEXT_COLUMNS};
use crate::{Heading, ListingLine, Place, TIME_PER_CARD_MICROS};

const PRINT_POSITIONS: usize = 132;

/// What the `$` options ask to be printed.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub list: bool,
    pub single: bool,
    pub cells: bool,
    pub segments: bool,
    pub code: bool,
}

/// The figures at the foot of the listing.
pub struct Summary {
    pub cards: usize,
    pub prt_size: usize,
    pub words: usize,
    pub disk_segments: usize,
    pub segments: usize,
    pub core_estimate: usize,
}

enum Line {
    Text(String),
    /// The address beside a card is known only when its segment has been assembled.
    Card {
        card: usize,
        segment: u16,
    },
}

pub struct Report<'a> {
    cards: &'a [[u8; 80]],
    /// Each with its spacing.
    lines: Vec<(Line, u8)>,
    last_card_listed: Option<usize>,
    last_error_card: Option<usize>,
    pub errors: Vec<SourceError>,
    pub warnings: Vec<SourceError>,
    pub style: Style,
    /// The code segment being compiled.
    pub segment: u16,
}

fn source_error(at: Position, message: String) -> SourceError {
    SourceError {
        card: at.card,
        column: at.column + 1,
        message,
    }
}

impl<'a> Report<'a> {
    pub fn new(cards: &'a [[u8; 80]]) -> Self {
        Report {
            cards,
            lines: Vec::new(),
            last_card_listed: None,
            last_error_card: None,
            errors: Vec::new(),
            warnings: Vec::new(),
            style: Style {
                list: true,
                ..Style::default()
            },
            segment: 1,
        }
    }

    fn push(&mut self, line: Line) {
        self.lines
            .push((line, if self.style.single { 1 } else { 2 }));
    }

    pub fn print(&mut self, text: String) {
        self.push(Line::Text(text));
    }

    pub fn list_card(&mut self, card: usize) {
        if self.style.list {
            self.show_card(card);
        }
    }

    fn show_card(&mut self, card: usize) {
        if card < self.cards.len() && self.last_card_listed < Some(card) {
            self.last_card_listed = Some(card);
            let segment = self.segment;
            self.push(Line::Card { card, segment });
        }
    }

    pub fn segment_started(&mut self, number: u16) {
        if self.style.list || self.style.segments {
            self.print(format!("{:88}START OF SEGMENT ********** {number:4}", ""));
        }
    }

    pub fn segment_ended(&mut self, number: u16, words: usize, next: u16) {
        if self.style.list || self.style.segments {
            self.print(format!(
                "{:88}{number:4} IS {words:4} LONG, NEXT SEG {next:4}",
                ""
            ));
        }
    }

    fn sequence_field(&self, card: Option<usize>) -> String {
        let image = card.and_then(|card| self.cards.get(card));
        image.map_or(String::new(), |image| decode(&image[TEXT_COLUMNS..]))
    }

    /// Prints the error under its card, with the `symbol` at which it was found and the sequence
    /// number of the error before it.
    pub fn error(&mut self, number: u16, at: Position, symbol: &str, explanation: &str) {
        debug_assert!(
            meaning_of(number).is_some(),
            "error {number} is unexplained"
        );
        self.show_card(at.card);
        let earlier = self.last_error_card.replace(at.card);
        let earlier = self.sequence_field(earlier);
        let text = format!("{:7} ERROR NUMBER {number:03} -- {symbol}.", "");
        self.lines.push((Line::Text(String::new()), 1));
        self.print(format!("{text:88}{earlier:8}    {}", "<".repeat(20)));
        let message = format!("{explanation} (error {number:03})");
        self.errors.push(source_error(at, message));
    }

    pub fn warn(&mut self, at: Position, message: String) {
        self.warnings.push(source_error(at, message));
    }

    pub fn sequence_warning(&mut self, card: usize) {
        self.show_card(card);
        self.print(format!("{:96}SEQUENCE WARNING<<<<<<<<", ""));
        let column = TEXT_COLUMNS;
        self.warn(
            Position { card, column },
            complaint!(CARD_OUT_SEQUENCE).to_owned(),
        );
    }

    /// What `card` has in columns 73 to 80, if that looks like program text and not like a
    /// sequence number.
    pub fn overrun(&self, card: usize) -> Option<String> {
        let image = self.cards.get(card)?;
        let field = self.sequence_field(Some(card));
        let has_punctuation = field.contains([';', ',', '(', ')', '[', ']', '←', '"', ':', '#']);
        let fills_the_field = image[79] != BLANK;
        let looks_like_text = has_punctuation || !fills_the_field;
        let text = field.trim();
        let has_text = text.contains(|c: char| !c.is_ascii_digit()) || image[71] != BLANK;
        let in_comment = decode(&image[..TEXT_COLUMNS]).contains('%');
        (looks_like_text && has_text && !text.is_empty() && !in_comment).then(|| text.to_owned())
    }

    /// The whole listing: nothing at all, unless some line was asked for or an error found.
    pub fn listing(
        &self,
        heading: &Heading,
        summary: &Summary,
        places: &[Place],
    ) -> Vec<ListingLine> {
        if self.lines.is_empty() {
            return Vec::new();
        }
        let (weekday, rest) = heading.date_and_time.split_once(',').unwrap_or_default();
        let title = "BURROUGHS B-5700 ALGOL COMPILER MARK XIII.0";
        let mut lines = vec![(format!("{:22}{title}{weekday:>11},{rest}", ""), 6)];
        let mut addresses = Addresses::new(places);
        for (line, spacing) in &self.lines {
            let text = match *line {
                Line::Text(ref text) => text.clone(),
                Line::Card { card, segment } => format!(
                    "{:16}{}{:8}{}    {:04}",
                    "",
                    decode(&self.cards[card][..TEXT_COLUMNS]),
                    "",
                    self.sequence_field(Some(card)),
                    addresses.of(segment, card)
                ),
            };
            lines.push((text, *spacing));
        }
        lines.extend(self.footing(summary).map(|text| (text, 2)));
        let printed = lines.into_iter().map(|(text, spacing)| {
            let mut text = encode(text.trim_end());
            text.truncate(PRINT_POSITIONS);
            ListingLine { text, spacing }
        });
        printed.collect()
    }

    fn footing(&self, summary: &Summary) -> [String; 4] {
        let seconds = (summary.cards as u64 * TIME_PER_CARD_MICROS).div_ceil(1_000_000);
        let errors = self.errors.len();
        let last_error = self.sequence_field(self.last_error_card);
        [
            format!(
                "NUMBER OF ERRORS DETECTED ={errors:4}.  COMPILATION TIME ={seconds:5} SECONDS.\
                 {:22}{last_error}",
                ""
            ),
            format!(
                "PRT SIZE ={:4}; TOTAL SEGMENT SIZE ={:6} WORDS; DISK SIZE ={:4} SEGS; \
                 NO. PGM. SEGS ={:4}",
                summary.prt_size, summary.words, summary.disk_segments, summary.segments
            ),
            format!(
                "ESTIMATED CORE STORAGE REQUIRED ={:6} WORDS.",
                summary.core_estimate
            ),
            format!("ESTIMATED AUXILIARY MEMORY REQUIRED ={:6} WORDS.", 0),
        ]
    }
}

/// Finds how far each segment had got when a card was read. Cards must be asked for in order.
struct Addresses<'a> {
    remaining: HashMap<u16, &'a [Place]>,
}

impl<'a> Addresses<'a> {
    fn new(places: &'a [Place]) -> Self {
        let segments = places.chunk_by(|one, next| one.segment == next.segment);
        let remaining = segments.map(|places| (places[0].segment, places)).collect();
        Addresses { remaining }
    }

    fn of(&mut self, segment: u16, card: usize) -> u16 {
        let Some(places) = self.remaining.get_mut(&segment) else {
            return 0;
        };
        while places.len() > 1 && places[0].card < card {
            *places = &places[1..];
        }
        places[0].word
    }
}
