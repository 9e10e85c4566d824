//! What Burroughs' compiler took besides FORTRAN: `$` cards, FILE cards, and cards from a keypunch
//! with the commercial character set.

use simrun_b5500::character::decode;
use simrun_fortran::{Diagnostic, Position, Severity};

use crate::file_card::FileCard;
use crate::glossary::complaint;

/// The columns before a statement, and those up to its end.
const MARGIN: usize = 6;
const LAST_COLUMN: usize = 72;

pub struct Source {
    /// As punched, for the listing.
    pub punched: Vec<String>,
    /// For the front end, to which the compiler's own cards look like comments.
    pub cards: Vec<String>,
    pub files: Vec<FileCard>,
    pub lists_source: bool,
    pub lists_code: bool,
    pub diagnostics: Vec<Diagnostic>,
}

impl Source {
    pub fn new(images: &[[u8; 80]]) -> Self {
        let punched: Vec<String> = images.iter().map(|image| decode(image)).collect();
        let mut source = Self {
            punched: punched.clone(),
            cards: Vec::new(),
            files: Vec::new(),
            lists_source: true,
            lists_code: false,
            diagnostics: Vec::new(),
        };
        let mut scan = Scan::default();
        for card in &punched {
            let text: String = card.chars().take(LAST_COLUMN).collect();
            if let Some(options) = text.strip_prefix('$') {
                source.options(options);
            } else if let Some(attributes) = text.strip_prefix("FILE ") {
                match FileCard::parse(attributes) {
                    Ok(file) => source.files.push(file),
                    Err(message) => source.report(Severity::Error, message),
                }
            } else if !text.starts_with(['C', '*']) {
                source.cards.push(scan.respell(card));
                continue;
            }
            source.cards.push(match text.starts_with(['C', '*']) {
                true => card.clone(),
                false => "C".to_owned(),
            });
        }
        source
    }

    fn report(&mut self, severity: Severity, message: String) {
        let card = self.cards.len();
        self.diagnostics.push(Diagnostic {
            at: Position { card, column: 1 },
            severity,
            message,
        });
    }

    fn options(&mut self, text: &str) {
        let mut is_set = true;
        for word in text.split([' ', ',']).filter(|word| !word.is_empty()) {
            match word {
                "CARD" => (self.lists_source, self.lists_code) = (false, false),
                "SET" | "RESET" => is_set = word == "SET",
                "LIST" => self.lists_source = is_set,
                "DEBUGN" => self.lists_code = is_set,
                "SINGLE" => {}
                _ => {
                    let known = "CARD, SET, RESET, LIST, SINGLE and DEBUGN";
                    let message = complaint!(CARD_READ_NO, word, known);
                    return self.report(Severity::Warning, message);
                }
            }
        }
    }
}

/// Follows a statement from card to card, far enough to tell its text constants from the rest.
#[derive(Default)]
struct Scan {
    /// Characters of a Hollerith constant that are still to come.
    hollerith: usize,
    /// The mark that opened the text being passed: `"`, or `@`, which is an IBM apostrophe's punch.
    quote: Option<char>,
    /// The digits just passed, if an H after them would begin a constant.
    count: Option<usize>,
    previous: char,
}

impl Scan {
    fn respell(&mut self, card: &str) -> String {
        if matches!(card.chars().nth(MARGIN - 1), Some(' ' | '0')) {
            *self = Self::default();
        }
        let respelt = |(column, glyph)| match column {
            MARGIN..LAST_COLUMN => self.next(glyph),
            _ => glyph,
        };
        card.chars().enumerate().map(respelt).collect()
    }

    fn next(&mut self, glyph: char) -> char {
        if self.hollerith > 0 {
            self.hollerith -= 1;
            return glyph;
        }
        match (self.quote, glyph) {
            (None, '"' | '@') => {
                (self.quote, self.count, self.previous) = (Some(glyph), None, ',');
                return '"';
            }
            (Some(quote), _) if quote == glyph => {
                self.quote = None;
                return '"';
            }
            (Some('@'), '"') => return '@',
            (Some(_), _) | (None, ' ') => return glyph,
            (None, _) => {}
        }
        let previous = std::mem::replace(&mut self.previous, glyph);
        self.count = match (glyph.to_digit(10), self.count) {
            (Some(digit), Some(count)) => Some((10 * count + digit as usize).min(u16::MAX.into())),
            (Some(digit), None) if previous == 'X' || !previous.is_alphanumeric() => {
                Some(digit as usize)
            }
            (None, Some(count)) if glyph == 'H' => {
                (self.hollerith, self.previous) = (count, ',');
                None
            }
            _ => None,
        };
        match glyph {
            '%' => '(',
            '[' => ')',
            '#' => '=',
            '×' => '*',
            // At the start of an argument it may mark a statement number.
            '&' if !matches!(previous, '(' | ',') => '+',
            _ => glyph,
        }
    }
}
