//! Puts the program text together before it is compiled: the deck's cards are merged by sequence
//! number into a source file (`$ TAPE`) and into modules of CAST libraries (`$$` cards).

mod cast;

use std::collections::{BTreeMap, VecDeque};

use simrun_b5500::character::{BLANK, decode, encode, glyph};

use crate::report::Report;
use crate::scan::{Options, Position, TEXT_COLUMNS, sequence};
use crate::{Heading, compile};

type Image = [u8; 80];

/// Bounds what modules that call each other can bring in. A `$$` card beyond it is an error.
const MOST_LIBRARY_CARDS: usize = 200_000;
const SEQUENCE_MODULUS: u64 = 100_000_000;

/// A file of the compiler's that holds program text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TextFile {
    Tape,
    CastA,
    CastB,
    CastC,
}

/// The records of each file that has been read, as characters in internal code.
pub type TextFiles = BTreeMap<TextFile, Vec<Vec<u8>>>;

#[derive(Clone, Debug, Default)]
pub struct Merged {
    /// What is to be compiled.
    pub cards: Vec<Image>,
    /// For each of those, its place in the deck if it came from there.
    pub origins: Vec<Option<usize>>,
    /// What `NEW` has asked to be written.
    pub new_tape: Vec<Image>,
}

/// Merges a deck with the text that it calls for.
///
/// # Errors
/// The file that is wanted next, if `files` lacks it.
pub fn merge(deck: &[Image], files: &TextFiles) -> Result<Merged, TextFile> {
    let mut merger = Merger {
        deck,
        files,
        next_card: 0,
        next_record: 0,
        library: VecDeque::new(),
        library_cards: 0,
        options: Options::default(),
        merged: Merged::default(),
    };
    match merger.run() {
        Err(wanted) if !is_whole_program(&merger.merged.cards) => Err(wanted),
        _ => Ok(merger.merged),
    }
}

/// What follows the end of a program is never read, so it cannot call for a file.
fn is_whole_program(cards: &[Image]) -> bool {
    compile(cards, &Heading::default()).code.is_some()
}

struct Merger<'a> {
    deck: &'a [Image],
    files: &'a TextFiles,
    next_card: usize,
    next_record: usize,
    /// What remains of the modules that have been called.
    library: VecDeque<Image>,
    library_cards: usize,
    options: Options,
    merged: Merged,
}

fn image(record: &[u8]) -> Image {
    std::array::from_fn(|column| record.get(column).copied().unwrap_or(BLANK))
}

fn sequence_number(card: &Image) -> Option<u64> {
    decode(&card[TEXT_COLUMNS..]).parse().ok()
}

fn renumber(card: &mut Image, number: u64) {
    let digits = format!("{:08}", number % SEQUENCE_MODULUS);
    card[TEXT_COLUMNS..].copy_from_slice(&encode(&digits));
}

/// With `$` in column 2 a card may be a line of a comment, unless it plainly gives an order.
fn changes_one_option(card: &Image) -> bool {
    let text = decode(&card[2..TEXT_COLUMNS]);
    let verb = text.split_whitespace().next();
    matches!(verb, Some("SET" | "RESET" | "POP" | "VOID" | "VOIDT"))
}

impl Merger<'_> {
    fn run(&mut self) -> Result<(), TextFile> {
        while let Some((card, origin)) = self.next()? {
            self.accept(card, origin)?;
        }
        Ok(())
    }

    /// The next record of the module that is being read, or else of the source file.
    fn waiting_record(&self) -> Result<Option<Image>, TextFile> {
        if !self.library.is_empty() || !self.options.is_set("TAPE") {
            return Ok(self.library.front().copied());
        }
        let tape = self.files.get(&TextFile::Tape).ok_or(TextFile::Tape)?;
        Ok(tape.get(self.next_record).map(|record| image(record)))
    }

    /// The lower numbered of the next card and the next record. A card replaces its equal.
    fn next(&mut self) -> Result<Option<(Image, Option<usize>)>, TextFile> {
        let (card, record) = (self.deck.get(self.next_card), self.waiting_record()?);
        let rank = |image: &Image| sequence(&image[TEXT_COLUMNS..]);
        let order = card
            .zip(record.as_ref())
            .map(|(c, r)| rank(c).cmp(&rank(r)));
        if record.is_some() && order.is_none_or(|order| order.is_ge()) {
            self.next_record += usize::from(self.library.pop_front().is_none());
        }
        let Some(&card) = card.filter(|_| order.is_none_or(|order| order.is_le())) else {
            return Ok(record.map(|record| (record, None)));
        };
        self.next_card += 1;
        Ok(Some((card, Some(self.next_card - 1))))
    }

    fn accept(&mut self, mut card: Image, origin: Option<usize>) -> Result<(), TextFile> {
        let dollar = match [card[0], card[1]].map(glyph) {
            ['$', _] => Some(0),
            [' ', '$'] if changes_one_option(&card) => Some(1),
            _ => None,
        };
        let is_void =
            self.options.voids(&card) || origin.is_none() && self.options.voids_record(&card);
        if is_void || dollar == Some(0) && self.call_module(&card)? {
            return Ok(());
        } else if let Some(column) = dollar {
            // The compiler will obey the card again, and say what is wrong with it.
            let at = Position { card: 0, column };
            self.options.obey(&card, at, &mut Report::new(&[]));
            if self.options.take_range_began() {
                return Ok(());
            }
        } else if self.options.is_set("VOID") || origin.is_none() && self.options.is_set("VOIDT") {
            return Ok(());
        }
        if dollar != Some(0) {
            if let Some(number) = self.options.next_sequence_number() {
                renumber(&mut card, number);
            }
            if self.options.is_set("NEW") {
                self.merged.new_tape.push(card);
            }
        }
        self.merged.cards.push(card);
        self.merged.origins.push(origin);
        Ok(())
    }

    /// Obeys a `$$` card. One that cannot be obeyed is left for the compiler to report.
    fn call_module(&mut self, card: &Image) -> Result<bool, TextFile> {
        let Some(call) = cast::Call::parse(&decode(&card[..TEXT_COLUMNS])) else {
            return Ok(false);
        };
        let blocks = self.files.get(&call.library).ok_or(call.library)?;
        let has_room = self.library_cards < MOST_LIBRARY_CARDS;
        let Some(records) = call.records(blocks).filter(|_| has_room) else {
            return Ok(false);
        };
        self.library_cards += records.len();
        let offset = sequence_number(card).unwrap_or(0);
        for mut record in records.into_iter().rev().map(image) {
            if let Some(number) = sequence_number(&record) {
                renumber(&mut record, number + offset);
            }
            self.library.push_front(record);
        }
        Ok(true)
    }
}
