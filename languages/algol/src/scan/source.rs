//! The program as a stream of characters: columns 1 to 72 of each card, with the text of any
//! DEFINE that is being expanded in front of them.

use simrun_b5500::character::{self, glyph};

use super::options::Options;
use crate::report::Report;

/// The columns that hold program text. The rest of the card is its sequence number.
pub const TEXT_COLUMNS: usize = 72;

/// A card index and a column, both from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub card: usize,
    pub column: usize,
}

struct Expansion {
    text: Vec<char>,
    next: usize,
    /// Where the outermost DEFINE was called.
    called_at: Position,
}

pub struct Source<'a> {
    cards: &'a [[u8; 80]],
    next: Position,
    /// How many cards have been listed or obeyed.
    cards_read: usize,
    expansions: Vec<Expansion>,
    pub options: Options,
    pub report: Report<'a>,
}

impl<'a> Source<'a> {
    pub fn new(cards: &'a [[u8; 80]]) -> Self {
        Source {
            cards,
            next: Position::default(),
            cards_read: 0,
            expansions: Vec::new(),
            options: Options::default(),
            report: Report::new(cards),
        }
    }

    /// The next character, or `None` after the last card.
    pub fn peek(&mut self) -> Option<char> {
        while let Some(expansion) = self.expansions.last() {
            match expansion.text.get(expansion.next) {
                Some(&character) => return Some(character),
                None => self.expansions.pop(),
            };
        }
        loop {
            if self.next.column >= TEXT_COLUMNS {
                self.next = Position {
                    card: self.next.card + 1,
                    column: 0,
                };
            }
            let card = self.cards.get(self.next.card)?;
            if self.next.card == self.cards_read {
                self.read_card(card);
            } else {
                return Some(glyph(card[self.next.column]));
            }
        }
    }

    fn read_card(&mut self, card: &[u8; 80]) {
        self.cards_read += 1;
        if self.options.voids(card) {
            self.next.column = TEXT_COLUMNS;
        } else if glyph(card[0]) == '$' {
            self.obey_option_card();
        } else if self.options.omits() && card[0] == character::BLANK && glyph(card[1]) == '$' {
            // Elsewhere the scanner finds this one, unless it is in a comment.
            self.next.column = 1;
            self.obey_option_card();
        } else if self.options.omits() {
            self.next.column = TEXT_COLUMNS;
        } else {
            self.options.admit(self.next.card, card, &mut self.report);
        }
    }

    /// Takes the rest of the card, from the `$` that is next, as options.
    pub fn obey_option_card(&mut self) {
        let card = &self.cards[self.next.card];
        self.options.obey(card, self.next, &mut self.report);
        self.next.column = TEXT_COLUMNS;
    }

    /// Steps over the character that `peek` gave.
    pub fn bump(&mut self) {
        match self.expansions.last_mut() {
            Some(expansion) => expansion.next += 1,
            None => self.next.column += 1,
        }
    }

    pub fn take(&mut self) -> Option<char> {
        let character = self.peek()?;
        self.bump();
        Some(character)
    }

    pub fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let character = self.peek().filter(|&character| wanted(character))?;
        self.bump();
        Some(character)
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.take_if(|character| character == wanted).is_some()
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.take_if(&wanted)).collect()
    }

    /// The letters and digits that come next.
    pub fn word(&mut self) -> String {
        self.take_while(|character| character.is_ascii_alphanumeric())
    }

    /// The next character that is neither blank nor in a `%` comment.
    pub fn peek_visible(&mut self) -> Option<char> {
        loop {
            match self.peek()? {
                ' ' => self.bump(),
                '%' if self.expansions.is_empty() => self.next.column = TEXT_COLUMNS,
                character => return Some(character),
            }
        }
    }

    pub fn eat_visible(&mut self, wanted: char) -> bool {
        self.peek_visible() == Some(wanted) && self.eat(wanted)
    }

    /// What remains of the card or of the innermost DEFINE, without reading it.
    pub fn rest_of_line(&self) -> String {
        match (self.expansions.last(), self.cards.get(self.next.card)) {
            (Some(expansion), _) => expansion.text[expansion.next..].iter().collect(),
            (None, Some(card)) => character::decode(&card[self.next.column..TEXT_COLUMNS]),
            (None, None) => String::new(),
        }
    }

    /// Where the next character stands; inside a DEFINE, where that was called.
    pub fn position(&self) -> Position {
        match self.expansions.last() {
            Some(expansion) => expansion.called_at,
            None if self.next.card < self.cards.len() => self.next,
            None => self.end_of_text(),
        }
    }

    /// Just after the last character that is not blank.
    fn end_of_text(&self) -> Position {
        let last_of = |(card, image): (usize, &[u8; 80])| {
            let text = &image[..TEXT_COLUMNS];
            let column = text.iter().rposition(|&code| code != character::BLANK)? + 1;
            Some(Position { card, column })
        };
        let mut cards = self.cards.iter().enumerate().rev();
        cards.find_map(last_of).unwrap_or_default()
    }

    /// Reads `text` next. A blank follows it, so that a DEFINE called by its last word counts as
    /// nested.
    pub fn expand(&mut self, text: &str, called_at: Position) {
        self.expansions.push(Expansion {
            text: text.chars().chain([' ']).collect(),
            next: 0,
            called_at,
        });
    }

    pub fn expansion_depth(&self) -> usize {
        self.expansions.len()
    }

    pub fn abandon_expansions(&mut self) {
        self.expansions.clear();
    }

    /// Reads no more: the compilation is over.
    pub fn abandon(&mut self) {
        self.expansions.clear();
        self.cards = &self.cards[..self.cards_read];
        self.next = Position {
            card: self.cards_read,
            column: 0,
        };
    }

    pub fn cards_read(&self) -> usize {
        self.cards_read
    }
}
