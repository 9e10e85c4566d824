//! Decks as text: a line for each card.

use super::{
    CARD_BYTES, CardFault, DeckFormat, DeckImage, MOST_CARDS, NoEndOfFile, from_halves, punched,
};
use crate::formats::text;
use crate::{COLUMNS, Card, CardCode, Feed, Holes};

const RAW: &str = "~raw";
const END_OF_FILE: &str = "~";
const TAB_WIDTH: usize = 8;
const TIMES: char = '×';
/// In column 1 it marks a Burroughs control card, whatever keypunch made the rest.
const CONTROL_MARK: char = '?';

/// How text becomes holes, where people's files differ.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// The keypunch whose holes the characters stand for. What it lacks is punched in the
    /// machine's own code.
    pub keypunch: Option<&'static CardCode>,
    /// Whether a lower-case `x` is `×`, where the machine has one.
    pub x_is_times: bool,
    /// Whether a lone `~` is the end-of-file signal even where `~` stands for a character.
    pub tilde_is_end_of_file: bool,
    /// Columns, in ascending order. Every eighth column after the last is a stop too.
    pub tab_stops: Vec<usize>,
}

/// Something in a text deck that people mean in more than one way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ambiguity {
    /// `x` is the only lower-case letter, on a machine that has `×`.
    LowerX,
    /// A line holds only `~`, on a machine where that stands for a character.
    LoneTilde,
    Tab,
}

/// The deck, or the card and column at fault.
pub fn read(
    bytes: &[u8],
    code: &CardCode,
    reading: &Reading,
) -> Result<DeckImage, (usize, usize, CardFault)> {
    let keypunch = Keypunch::new(code, reading);
    let text = text::decode(bytes);
    let lines = || text.lines().take(MOST_CARDS + 1).map(trimmed);
    let mut feeds = Vec::with_capacity(lines().count());
    for (card, line) in (1..).zip(lines()) {
        let feed = keypunch.line(line);
        feeds.push(feed.map_err(|(column, fault)| (card, column, fault))?);
    }
    let first_line = lines().find(|line| !line.is_empty());
    let is_blank = |line: &&str| trimmed(line).is_empty();
    Ok(DeckImage {
        leading_blank_lines: text.lines().take_while(is_blank).count(),
        trailing_blank_lines: text.lines().rev().take_while(is_blank).count(),
        starts_with_text: first_line.is_some_and(|line| keypunch.special(line).is_none()),
        ambiguities: keypunch.ambiguities(&Vec::from_iter(lines())),
        ..DeckImage::new(feeds, DeckFormat::Text)
    })
}

pub fn write(feed: &Feed, code: &CardCode) -> Result<String, NoEndOfFile> {
    match feed {
        Feed::Card(card) => Ok(line_for(card, code) + "\n"),
        Feed::EndOfFile if code.holes('~').is_some() => Err(NoEndOfFile),
        Feed::EndOfFile => Ok(format!("{END_OF_FILE}\n")),
    }
}

/// A card's characters, or `~raw` and its holes if a column is no character.
pub fn line_for(card: &Card, code: &CardCode) -> String {
    let used = card.columns.iter().rposition(|&holes| holes != Holes::NONE);
    let columns = &card.columns[..used.map_or(0, |last| last + 1)];
    let glyphs: Option<String> = columns.iter().map(|&holes| code.glyph(holes)).collect();
    glyphs.unwrap_or_else(|| {
        let digits = columns.iter().map(|holes| format!("{:04o}", holes.bits()));
        RAW.to_owned() + &digits.collect::<String>()
    })
}

fn trimmed(line: &str) -> &str {
    let is_blank = |typed: char| typed == '\t' || text::plain(typed) == ' ';
    line.trim_matches('\u{c}').trim_end_matches(is_blank)
}

/// Turns lines of text into cards.
struct Keypunch<'a> {
    code: &'a CardCode,
    reading: &'a Reading,
    /// The holes for each ASCII character, looked up once for the whole deck.
    ascii: [Option<Holes>; 128],
    has_tilde: bool,
}

impl<'a> Keypunch<'a> {
    fn new(code: &'a CardCode, reading: &'a Reading) -> Self {
        let mut keypunch = Self {
            code,
            reading,
            ascii: [None; 128],
            has_tilde: code.holes('~').is_some(),
        };
        keypunch.ascii = std::array::from_fn(|byte| keypunch.look_up(char::from(byte as u8)));
        keypunch
    }

    fn look_up(&self, typed: char) -> Option<Holes> {
        let is_times = typed == 'x' && self.reading.x_is_times;
        let times = self.code.holes(TIMES).filter(|_| is_times);
        times
            .or_else(|| self.reading.keypunch?.holes(typed))
            .or_else(|| self.code.holes(typed))
    }

    fn holes(&self, typed: char, column: usize) -> Option<Holes> {
        if (typed, column) == (CONTROL_MARK, 1) {
            return self.code.holes(typed);
        }
        let known = self.ascii.get(typed as usize).copied();
        known.unwrap_or_else(|| self.look_up(typed))
    }

    /// The card for a line, or the column at fault.
    fn line(&self, line: &str) -> Result<Feed, (usize, CardFault)> {
        if let Some(feed) = self.special(line) {
            return Ok(feed);
        }
        let is_bad_raw_card = line.starts_with(RAW);
        self.characters(line)
            .map_err(|fault| match is_bad_raw_card {
                true => (1, CardFault::BadRawCard),
                false => fault,
            })
    }

    fn characters(&self, line: &str) -> Result<Feed, (usize, CardFault)> {
        let mut columns = [Holes::NONE; COLUMNS];
        for (column, typed) in self.placed(line).filter(|&(_, typed)| typed != '\t') {
            let holes = self.holes(typed, column);
            let holes = holes.ok_or_else(|| (column, self.unpunchable(typed)))?;
            match columns.get_mut(column - 1) {
                Some(place) => *place = holes,
                None if holes == Holes::NONE => {}
                None => return Err((column, CardFault::TooLong)),
            }
        }
        Ok(Feed::Card(Card::new(columns)))
    }

    /// Each character of a line, with its column.
    fn placed(&self, line: &str) -> impl Iterator<Item = (usize, char)> {
        line.chars().scan(1, |next, typed| {
            let column = *next;
            *next = match typed {
                '\t' => self.tab_stop_after(column),
                _ => column + 1,
            };
            Some((column, typed))
        })
    }

    fn tab_stop_after(&self, column: usize) -> usize {
        let stops = &self.reading.tab_stops;
        let listed = stops.iter().copied().find(|&stop| stop > column);
        listed.unwrap_or_else(|| {
            let last = stops.last().copied().unwrap_or(0);
            last + ((column - last) / TAB_WIDTH + 1) * TAB_WIDTH
        })
    }

    fn unpunchable(&self, typed: char) -> CardFault {
        if typed.is_control() {
            CardFault::NotADeck(typed.into())
        } else {
            let code = self.code.name;
            CardFault::NoPunch { typed, code }
        }
    }

    /// The card or signal for a line that is not the characters of a card.
    fn special(&self, line: &str) -> Option<Feed> {
        self.directive(line).or_else(|| self.binary_line(line))
    }

    /// SIMH's directives. Where `~` stands for a character, only `~raw` is one unless asked.
    fn directive(&self, line: &str) -> Option<Feed> {
        if !line.starts_with('~') {
            return None;
        }
        if self.has_tilde && !self.reading.tilde_is_end_of_file {
            return raw(line.strip_prefix(RAW)?);
        }
        match line.to_ascii_lowercase().as_str() {
            END_OF_FILE => Some(Feed::EndOfFile),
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
            Some(glyphs.iter().position(|&known| known == glyph)? as u8)
        };
        from_halves(&line.chars().map(half).collect::<Option<Vec<_>>>()?)
    }

    fn ambiguities(&self, lines: &[&str]) -> Vec<(Ambiguity, usize, usize)> {
        let first = |wanted: char| {
            let index = lines.iter().position(|line| line.contains(wanted))?;
            let (column, _) = self
                .placed(lines[index])
                .find(|&(_, typed)| typed == wanted)?;
            Some((index + 1, column))
        };
        let has_other_lower_case = |line: &&str| {
            let is_other = |typed: char| typed.is_ascii_lowercase() && typed != 'x';
            !line.starts_with(RAW) && line.contains(is_other)
        };
        let x_may_be_times =
            self.code.holes(TIMES).is_some() && !lines.iter().any(has_other_lower_case);
        let lone_tilde = lines.iter().position(|&line| line == END_OF_FILE);
        let lone_tilde = lone_tilde.filter(|_| self.has_tilde);
        let places = [
            (Ambiguity::LowerX, first('x').filter(|_| x_may_be_times)),
            (Ambiguity::LoneTilde, lone_tilde.map(|index| (index + 1, 1))),
            (Ambiguity::Tab, first('\t')),
        ];
        let found =
            |(kind, place): (_, Option<_>)| place.map(|(card, column)| (kind, card, column));
        places.into_iter().filter_map(found).collect()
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
