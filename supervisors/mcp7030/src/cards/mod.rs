//! Definition cards: a B in column 1, a name in columns 2 to 9, and a statement from column 10.

pub mod iod;
pub mod job;
pub mod reject;

use simrun_ibm7030::character::CARD_CODE;
use simrun_peripherals::{Card, Feed};
use simrun_supervisor::{Diagnostic, Severity};

use crate::glossary::card;

const STATEMENT_COLUMN: usize = 10;
const LAST_COLUMN: usize = 72;
/// A processor punches the rest of an IOD or REEL card.
const LAST_IOD_COLUMN: usize = 62;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Job,
    Type,
    Lim,
    Iod,
    Reel,
    Comd,
    Iocd,
    Mcpp,
}

const KEYWORDS: [(&str, Keyword); 8] = [
    (card!(JOB), Keyword::Job),
    (card!(TYPE), Keyword::Type),
    (card!(LIM), Keyword::Lim),
    (card!(IOD), Keyword::Iod),
    (card!(REEL), Keyword::Reel),
    (card!(COMD), Keyword::Comd),
    (card!(IOCD), Keyword::Iocd),
    (card!(MCPP), Keyword::Mcpp),
];

/// What lies between two commas, without its blanks.
#[derive(Clone, Debug)]
pub struct Field {
    pub text: String,
    column: usize,
    width: usize,
}

#[derive(Clone, Debug)]
pub struct Definition<'a> {
    pub card: &'a Card,
    pub keyword: Keyword,
    pub name: String,
    /// What follows the keyword and its comma, as punched.
    pub rest: String,
    rest_column: usize,
}

impl<'a> Definition<'a> {
    /// A typed deck seldom keeps its columns, so the statement may start before column 10.
    pub fn read(card: &'a Card) -> Option<Self> {
        if CARD_CODE.glyph(card.columns[0]) != Some('B') {
            return None;
        }
        let text = CARD_CODE.text(card);
        let starts = std::iter::once(STATEMENT_COLUMN).chain(2..LAST_IOD_COLUMN);
        starts
            .into_iter()
            .find_map(|column| Self::starting_at(card, &text, column))
    }

    fn starting_at(card: &'a Card, text: &str, column: usize) -> Option<Self> {
        let (head, statement) = text.split_at_checked(column - 1)?;
        let &(word, keyword) = KEYWORDS
            .iter()
            .find(|(word, _)| statement.starts_with(word))?;
        let name = head[1..].trim();
        let after = &statement[word.len()..];
        let has_comma = after.trim_start().starts_with(',');
        let is_set_off = column == STATEMENT_COLUMN || head.ends_with(' ');
        let needs_no_comma = matches!(keyword, Keyword::Iocd | Keyword::Mcpp)
            || after.get(..STATEMENT_COLUMN)?.trim().is_empty();
        let may_have_name = keyword == Keyword::Iod || column == STATEMENT_COLUMN;
        if !is_set_off || !(has_comma || needs_no_comma) || !(may_have_name || name.is_empty()) {
            return None;
        }
        let comma = after.find(',').filter(|_| has_comma);
        let start = head.len() + word.len() + comma.map_or(0, |comma| comma + 1);
        let end = match keyword {
            Keyword::Iod | Keyword::Reel | Keyword::Comd => LAST_IOD_COLUMN,
            _ => LAST_COLUMN,
        };
        Some(Self {
            card,
            keyword,
            name: name.to_owned(),
            rest: text.get(start..end)?.trim_end().to_owned(),
            rest_column: start + 1,
        })
    }

    /// The subfields, up to an apostrophe, which starts a remark.
    pub fn fields(&self) -> Vec<Field> {
        let statement = self.rest.split('\'').next().unwrap_or_default();
        let mut column = self.rest_column;
        let field = |punched: &str| {
            let field = Field {
                text: punched.replace(' ', ""),
                column: column + punched.find(|c| c != ' ').unwrap_or(0),
                width: punched.trim().len(),
            };
            column += punched.len() + 1;
            field
        };
        statement.split(',').map(field).collect()
    }

    /// Subfields may be dropped from the right, and are then null.
    pub fn field(&self, index: usize) -> Field {
        let dropped = || Field {
            text: String::new(),
            column: self.rest_column + self.rest.len(),
            width: 1,
        };
        self.fields().into_iter().nth(index).unwrap_or_else(dropped)
    }

    /// Columns that a processor has punched, counted from 1.
    pub fn columns(&self, column: usize, width: usize) -> Field {
        let text = CARD_CODE.text(self.card);
        let punched = text.chars().skip(column - 1).take(width);
        Field {
            text: punched.filter(|&c| c != ' ').collect(),
            column,
            width,
        }
    }

    pub fn complain(&self, field: &Field, message: impl Into<String>) -> Diagnostic {
        complain(self.card, message).at_column(field.column, field.width)
    }
}

impl Field {
    pub fn octal(&self) -> Option<u32> {
        let is_digits = self.text.bytes().all(|byte| byte.is_ascii_digit());
        u32::from_str_radix(&self.text, 8)
            .ok()
            .filter(|_| is_digits)
    }

    /// The value that a table gives this field's text.
    pub fn among<T: Copy>(&self, table: &[(&str, T)]) -> Option<T> {
        let entry = table.iter().find(|(name, _)| *name == self.text);
        entry.map(|&(_, value)| value)
    }
}

pub fn keyword(card: &Card) -> Option<Keyword> {
    Definition::read(card).map(|definition| definition.keyword)
}

/// Whether the card ends the job before it.
pub fn is_boundary(card: &Card) -> bool {
    matches!(keyword(card), Some(Keyword::Job | Keyword::Comd))
}

pub fn is_t_card(card: &Card) -> bool {
    CARD_CODE.glyph(card.columns[0]) == Some('T')
}

/// The card as text; a binary card has none.
pub fn text(card: &Card) -> String {
    let is_text = card
        .columns
        .iter()
        .all(|&holes| CARD_CODE.glyph(holes).is_some());
    if is_text {
        CARD_CODE.text(card).trim_end().to_owned()
    } else {
        "(a binary card)".to_owned()
    }
}

/// A definition card that MCP or the operator punches.
pub fn punch(statement: &str) -> Option<Card> {
    CARD_CODE.card(&format!("B{:1$}{statement}", "", STATEMENT_COLUMN - 2))
}

/// An error that points at a card.
pub fn complain(card: &Card, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Severity::Error, message).on_card(card.origin.clone(), text(card))
}

pub fn recognises(deck: &[Feed]) -> bool {
    let mut keywords = deck.iter().filter_map(Feed::card).filter_map(keyword);
    keywords.any(|keyword| matches!(keyword, Keyword::Job | Keyword::Type | Keyword::Comd))
}
