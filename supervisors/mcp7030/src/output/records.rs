//! The records of the output tape ("Output Tape Construction"), and cards as tape frames.

use simrun_ibm7030::character::{BCD_BLANK, bcd_code};
use simrun_peripherals::{Block, COLUMNS, Card, Holes, Parity, Record};

pub const PRINT_POSITIONS: usize = 132;
pub const LINES_PER_RECORD: usize = 12;
pub const CARDS_PER_RECORD: usize = 10;
pub const CARD_FRAMES: usize = 2 * COLUMNS;
const LINE_FRAMES: usize = 1 + PRINT_POSITIONS;
/// 150 and 151 words.
const PRINT_RECORD_FRAMES: usize = 1600;
const PUNCH_RECORD_FRAMES: usize = 1611;
const TRAILER_FRAMES: usize = 11;
/// The letters P and C.
const PRINT: u8 = 0o47;
const PUNCH: u8 = 0o63;

/// What the carriage does before a line, by its form control character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Restore = 0o01,
    Single = 0o40,
    Double = 0o41,
    Triple = 0o42,
    Quadruple = 0o43,
}

impl Spacing {
    pub fn coded(code: u8) -> Option<Self> {
        use Spacing::*;
        let all = [Restore, Single, Double, Triple, Quadruple];
        all.into_iter().find(|&spacing| spacing as u8 == code)
    }

    /// Parts a line from the FORTRAN carriage control at its head. The output tape has no code
    /// for printing over a line.
    pub fn split(line: &str) -> (Self, &str) {
        let mut characters = line.chars();
        let spacing = match characters.next() {
            Some('1') => Self::Restore,
            Some('0') => Self::Double,
            _ => Self::Single,
        };
        (spacing, characters.as_str())
    }

    /// `None` for a new page.
    pub fn lines(self) -> Option<usize> {
        (self as usize + 1).checked_sub(Self::Single as usize)
    }
}

/// A line as it lies on tape.
pub type Line = [u8; LINE_FRAMES];

pub fn line(spacing: Spacing, codes: impl IntoIterator<Item = u8>) -> Line {
    let mut line = [BCD_BLANK; LINE_FRAMES];
    line[0] = spacing as u8;
    for (position, code) in line[1..].iter_mut().zip(codes) {
        *position = code;
    }
    line
}

pub fn text_codes(text: &str) -> impl Iterator<Item = u8> {
    text.chars().map(|c| bcd_code(c).unwrap_or(BCD_BLANK))
}

pub fn binary(frames: &[u8]) -> Block {
    Block::Record(Record::new(frames, Parity::Odd))
}

pub fn print_record(lines: &[Line]) -> Block {
    let mut frames = [&[PRINT], lines.as_flattened()].concat();
    frames.resize(PRINT_RECORD_FRAMES, BCD_BLANK);
    binary(&frames)
}

pub fn punch_record(cards: &[Card]) -> Block {
    let mut frames = [vec![PUNCH], card_frames(cards)].concat();
    frames.resize(PUNCH_RECORD_FRAMES, 0);
    binary(&frames)
}

pub fn trailer(is_continued: bool) -> Block {
    let mut frames = [0; TRAILER_FRAMES];
    frames[0] = is_continued.into();
    binary(&frames)
}

/// Column binary, upper rows first.
pub fn card_frames(cards: &[Card]) -> Vec<u8> {
    let columns = cards.iter().flat_map(|card| card.columns);
    columns.flat_map(Holes::halves).collect()
}

pub fn cards_of(frames: &[u8]) -> Vec<Card> {
    let card = |frames: &[u8]| {
        let column = |index: usize| Holes::from_halves(frames[2 * index], frames[2 * index + 1]);
        Card::new(std::array::from_fn(column))
    };
    frames.chunks_exact(CARD_FRAMES).map(card).collect()
}

/// The lines of a print record. Padding has no form control character.
pub fn lines(frames: &[u8]) -> impl Iterator<Item = (Spacing, &[u8])> {
    let body = frames.strip_prefix(&[PRINT]).unwrap_or_default();
    let lines = body.chunks_exact(LINE_FRAMES);
    lines.filter_map(|line| Some((Spacing::coded(line[0])?, &line[1..])))
}

/// The cards of a punch record, with the blank ones that pad it.
pub fn punched_cards(frames: &[u8]) -> Vec<Card> {
    cards_of(frames.strip_prefix(&[PUNCH]).unwrap_or_default())
}
