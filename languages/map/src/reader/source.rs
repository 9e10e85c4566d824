//! Where statements come from: the cards, and ahead of them whatever has been generated.

use std::rc::Rc;

use simrun_language::assembler::macros::{Budget, LONGEST_FIELD, Pending};
use simrun_language::assembler::{Field, Place, Problem, Statement};

use super::operations::{Dictionary, Extent};
use crate::constant;

const LAST_COLUMN: usize = 72;
const DEEPEST_MACRO: usize = 256;
pub const CONTINUATION: &str = "ETC";

#[derive(Clone)]
pub struct Line {
    /// `None` for a comment.
    pub statement: Option<Statement>,
    /// As the listing shows it.
    pub images: Rc<[String]>,
    pub card: usize,
    /// Whether it comes from a macro.
    pub is_generated: bool,
}

impl Line {
    pub fn generated(statement: Statement, call: Place) -> Self {
        Self {
            images: Rc::new([image(&statement)]),
            statement: Some(statement),
            card: call.card,
            is_generated: true,
        }
    }

    pub fn place(&self) -> Place {
        Place {
            card: self.card,
            column: 1,
        }
    }
}

/// A statement as it would have been punched.
pub fn image(statement: &Statement) -> String {
    let [name, operation, variable] =
        [&statement.name, &statement.operation, &statement.variable].map(Field::text);
    format!(
        "{:.LAST_COLUMN$}",
        format!("{name:<6} {operation:<7} {variable}")
    )
}

pub struct Source<'a> {
    cards: &'a [String],
    next: usize,
    pending: Pending<Line>,
    pub budget: Budget,
}

impl<'a> Source<'a> {
    pub fn new(cards: &'a [String]) -> Self {
        Self {
            cards,
            next: 0,
            pending: Pending::new(DEEPEST_MACRO),
            budget: Budget::default(),
        }
    }

    pub fn next(&mut self, dictionary: &Dictionary) -> Option<Line> {
        self.pending.take().or_else(|| self.next_card(dictionary))
    }

    pub fn insert(&mut self, lines: Vec<Line>, place: Place) -> Result<(), Problem> {
        self.pending.push(lines, place)
    }

    /// Forgets what was generated, once generation has run away.
    pub fn abandon(&mut self) {
        self.pending.clear();
    }

    pub fn last_place(&self) -> Place {
        Place {
            card: self.cards.len().saturating_sub(1),
            column: 1,
        }
    }

    pub fn first_unread(&self) -> Option<Place> {
        let card = (self.next..self.cards.len()).find(|&card| self.statement_on(card).is_some())?;
        Some(Place { card, column: 1 })
    }

    fn statement_on(&self, card: usize) -> Option<Statement> {
        let text = format!("{:<LAST_COLUMN$.LAST_COLUMN$}", self.cards.get(card)?);
        let is_comment = text.starts_with('*') || text.trim().is_empty();
        (!is_comment)
            .then(|| Statement::from_card(&Field::punched(&text, Place { card, column: 1 })))
    }

    /// A card with its `ETC` cards, and without its remarks.
    fn next_card(&mut self, dictionary: &Dictionary) -> Option<Line> {
        let card = self.next;
        self.cards.get(card)?;
        self.next += 1;
        let mut statement = self.statement_on(card);
        if let Some(statement) = &mut statement {
            let extent = dictionary.extent(&statement.operation);
            // A copy, so that the operands do not keep the whole card in memory.
            let variable = without_remarks(&statement.variable, extent);
            statement.variable = Field::join([&variable], variable.place());
            while extent != Extent::WholeCard
                && statement.variable.len() < LONGEST_FIELD
                && let Some(more) = self.statement_on(self.next)
                && more.operation.is(CONTINUATION)
            {
                let parts = [
                    &statement.variable,
                    &without_remarks(&more.variable, extent),
                ];
                statement.variable = Field::join(parts, statement.variable.place());
                self.next += 1;
            }
        }
        Some(Line {
            statement,
            images: self.cards[card..self.next].into(),
            card,
            is_generated: false,
        })
    }
}

/// A blank ends the variable field, unless it is in a literal, in parentheses that close on this
/// card, or in delimited text.
fn without_remarks(variable: &Field, extent: Extent) -> Field {
    if extent == Extent::WholeCard {
        return variable.trim_end();
    }
    let mut length = 0;
    while let Some(glyph) = variable.get(length).filter(|&glyph| glyph != ' ') {
        let rest = variable.skip(length);
        let before = length.checked_sub(1).and_then(|index| variable.get(index));
        let enclosed = match glyph {
            '=' if matches!(before, None | Some(',' | '(')) => {
                Some(constant::hollerith_length(&rest))
            }
            '(' => rest.parenthesized().map(|(inside, _)| inside.len() + 2),
            _ if extent == Extent::Delimited(glyph)
                && matches!(before, None | Some('=' | '+' | '-')) =>
            {
                rest.skip(1)
                    .split_once(glyph)
                    .map(|(inside, _)| inside.len() + 2)
            }
            _ => None,
        };
        length += enclosed.unwrap_or(0).max(1);
    }
    variable.slice(0..length)
}
