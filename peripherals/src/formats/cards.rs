//! Card decks: text, SIMH's binary and column binary (CBN).

use std::sync::Arc;

use super::text;
use crate::{COLUMNS, Card, CardCode, Feed, Holes, Origin, Parity};

/// Five hundred boxes.
const MOST_CARDS: usize = 1_000_000;
const CARD_BYTES: usize = 2 * COLUMNS;
const CBN_CARD_START: u8 = 0x80;
const CBN_END_OF_FILE: u8 = 0x8f;
const RAW: &str = "~raw";
/// The statement field of FORTRAN and the operation field of the assemblers lie just past this.
const FIRST_TAB_STOP: usize = 7;
const TAB_WIDTH: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: card {}, column {column}: {fault}", origin.file, origin.card)]
pub struct DeckError {
    pub origin: Origin,
    pub column: usize,
    pub fault: CardFault,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CardFault {
    #[error("text runs past column 80")]
    TooLong,
    #[error("{typed:?} (U+{:04X}) has no punch in the {code} card code", u32::from(*typed))]
    NoPunch { typed: char, code: &'static str },
    #[error("byte {0:#04x} is not text, and the file is not a binary or CBN deck either")]
    NotADeck(u32),
    #[error("a deck may have at most {MOST_CARDS} cards")]
    TooMany,
}

/// Reads a deck in any of the formats. `file` is the name that its cards carry as their origin.
pub fn read(file: &str, bytes: &[u8], code: &CardCode) -> Result<Vec<Feed>, DeckError> {
    let file: Arc<str> = file.into();
    let origin = |index: usize| Origin {
        file: file.clone(),
        card: index + 1,
    };
    let error = |index, (column, fault)| DeckError {
        origin: origin(index),
        column,
        fault,
    };
    let mut deck = match read_cbn(bytes).or_else(|| read_binary(bytes)) {
        Some(deck) => deck,
        None => {
            let keypunch = Keypunch::new(code);
            let text = text::decode(bytes);
            let lines = text.lines().take(MOST_CARDS + 1).enumerate();
            let feeds = lines.map(|(index, line)| keypunch.line(line).map_err(|e| error(index, e)));
            feeds.collect::<Result<_, _>>()?
        }
    };
    if deck.len() > MOST_CARDS {
        return Err(error(MOST_CARDS, (1, CardFault::TooMany)));
    }
    for (index, feed) in deck.iter_mut().enumerate() {
        if let Feed::Card(card) = feed {
            card.origin = Some(origin(index));
        }
    }
    Ok(deck)
}

/// Writes a text deck that [`read`] turns back into the same holes.
pub fn write_text(cards: &[Card], code: &CardCode) -> String {
    let line = |card: &Card| {
        let glyphs: Option<String> = card.columns.iter().map(|&h| code.glyph(h)).collect();
        let text = glyphs.unwrap_or_else(|| {
            let used = card.columns.iter().rposition(|&h| h != Holes::NONE);
            let columns = &card.columns[..used.map_or(0, |last| last + 1)];
            let digits = columns.iter().map(|h| format!("{:04o}", h.bits()));
            RAW.to_owned() + &digits.collect::<String>()
        });
        text.trim_end().to_owned() + "\n"
    };
    cards.iter().map(line).collect()
}

/// A card from its leading columns; `None` if there are more than 80.
fn punched(holes: impl IntoIterator<Item = Holes>) -> Option<Feed> {
    let mut columns = [Holes::NONE; COLUMNS];
    for (index, holes) in holes.into_iter().enumerate() {
        *columns.get_mut(index)? = holes;
    }
    Some(Feed::Card(Card::new(columns)))
}

fn from_halves(halves: &[u8]) -> Option<Feed> {
    let (columns, []) = halves.as_chunks() else {
        return None;
    };
    punched(columns.iter().map(|&[u, l]| Holes::from_halves(u, l)))
}

fn read_cbn(bytes: &[u8]) -> Option<Vec<Feed>> {
    if bytes.first()? & CBN_CARD_START == 0 {
        return None;
    }
    let has_parity = |&byte: &u8| byte & !CBN_CARD_START == Parity::Odd.frame(byte);
    bytes
        .chunk_by(|_, next| next & CBN_CARD_START == 0)
        .take(MOST_CARDS + 1)
        .map(|card| match card {
            [CBN_END_OF_FILE] => Some(Feed::EndOfFile),
            _ if card.iter().all(has_parity) => from_halves(card),
            _ => None,
        })
        .collect()
}

fn read_binary(bytes: &[u8]) -> Option<Vec<Feed>> {
    let (cards, []) = bytes.as_chunks::<CARD_BYTES>() else {
        return None;
    };
    let low_halves_are_zero = bytes.iter().step_by(2).all(|byte| byte & 0x0f == 0);
    // Blank lines and big-endian UTF-16 can have those zeros too.
    let is_text = bytes
        .iter()
        .all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\r'))
        || text::is_utf16(bytes) && text::decode(bytes).contains('\n');
    if !low_halves_are_zero || is_text {
        return None;
    }
    let column = |&pair| Holes::from_bits(u16::from_le_bytes(pair) >> 4);
    cards
        .iter()
        .map(|card| punched(card.as_chunks().0.iter().map(column)))
        .collect()
}

/// Turns lines of text into cards.
struct Keypunch<'a> {
    code: &'a CardCode,
    /// The code's answer for each ASCII character, looked up once for the whole deck.
    ascii: [Option<Holes>; 128],
}

impl<'a> Keypunch<'a> {
    fn new(code: &'a CardCode) -> Self {
        let ascii = std::array::from_fn(|byte| code.holes(char::from(byte as u8)));
        Self { code, ascii }
    }

    fn holes(&self, typed: char) -> Option<Holes> {
        let known = self.ascii.get(typed as usize).copied();
        known.unwrap_or_else(|| self.code.holes(typed))
    }

    /// The card for a line, or the column at fault.
    fn line(&self, line: &str) -> Result<Feed, (usize, CardFault)> {
        let line = line.trim_matches('\u{c}').trim_end_matches([' ', '\t']);
        if let Some(feed) = self.directive(line).or_else(|| self.binary_line(line)) {
            return Ok(feed);
        }
        let mut columns = [Holes::NONE; COLUMNS];
        let mut index = 0;
        for typed in line.chars() {
            if typed == '\t' {
                index = next_tab_stop(index);
                continue;
            }
            let holes = self.holes(typed);
            let holes = holes.ok_or_else(|| (index + 1, self.unpunchable(typed)))?;
            match columns.get_mut(index) {
                Some(column) => *column = holes,
                None if holes == Holes::NONE => {}
                None => return Err((index + 1, CardFault::TooLong)),
            }
            index += 1;
        }
        Ok(Feed::Card(Card::new(columns)))
    }

    fn unpunchable(&self, typed: char) -> CardFault {
        if typed.is_control() {
            CardFault::NotADeck(typed.into())
        } else {
            let code = self.code.name;
            CardFault::NoPunch { typed, code }
        }
    }

    /// SIMH's directives. Where the code gives `~` a meaning of its own, only `~raw` is one.
    fn directive(&self, line: &str) -> Option<Feed> {
        if !line.starts_with('~') {
            return None;
        }
        if self.holes('~').is_some() {
            return raw(line.strip_prefix(RAW)?);
        }
        match line.to_ascii_lowercase().as_str() {
            "~" => Some(Feed::EndOfFile),
            "~78" => punched([Holes::rows(&[7, 8])]),
            "~eor" => punched([Holes::rows(&[7, 8, 9])]),
            "~eof" => punched([Holes::rows(&[6, 7, 9])]),
            "~eoi" => punched([Holes::rows(&[6, 7, 8, 9])]),
            other => raw(other.strip_prefix(RAW)?),
        }
    }

    fn binary_line(&self, line: &str) -> Option<Feed> {
        let glyphs = self.code.binary_line?;
        if line.chars().count() != CARD_BYTES {
            return None;
        }
        let half = |typed| {
            let glyph = self.code.spell(typed)?;
            Some(glyphs.iter().position(|&g| g == glyph)? as u8)
        };
        from_halves(&line.chars().map(half).collect::<Option<Vec<_>>>()?)
    }
}

/// Four octal digits to a column.
fn raw(digits: &str) -> Option<Feed> {
    let (columns @ [_, ..], []) = digits.as_bytes().as_chunks::<4>() else {
        return None;
    };
    let column = |digits: &[u8; 4]| {
        let bits = u16::from_str_radix(str::from_utf8(digits).ok()?, 8).ok()?;
        Some(Holes::from_bits(bits))
    };
    punched(columns.iter().map(column).collect::<Option<Vec<_>>>()?)
}

/// Tab stops are at columns 8, 16, 24 and so on; indexes count from 0.
fn next_tab_stop(index: usize) -> usize {
    (index + 1) / TAB_WIDTH * TAB_WIDTH + FIRST_TAB_STOP
}
