//! Where statements come from: the cards, and ahead of them whatever has been generated.

use std::rc::Rc;

use super::macros::{Budget, LONGEST_FIELD, Pending};
use super::{Field, Place, Problem, Statement};

const LAST_COLUMN: usize = 72;
const CONTINUATION: &str = "ETC";

/// How one assembler's statements lie on their cards.
pub trait Layout {
    fn divide(&self, card: &Field) -> Statement {
        Statement::from_card(card)
    }

    /// Whether the variable field is text that runs to the end of the card, and no further.
    fn takes_whole_card(&self, operation: &Field) -> bool;

    /// Any other variable field, up to where its remarks begin.
    fn operands(&self, operation: &Field, variable: &Field) -> Field;
}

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
fn image(statement: &Statement) -> String {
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
    pub fn new(cards: &'a [String], deepest_macro: usize) -> Self {
        Self {
            cards,
            next: 0,
            pending: Pending::new(deepest_macro),
            budget: Budget::default(),
        }
    }

    pub fn next_line(&mut self, layout: &impl Layout) -> Option<Line> {
        self.pending.take().or_else(|| self.next_card(layout))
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
        let card = (self.next..self.cards.len()).find(|&card| self.text_on(card).is_some())?;
        Some(Place { card, column: 1 })
    }

    fn text_on(&self, card: usize) -> Option<Field> {
        let text = format!("{:<LAST_COLUMN$.LAST_COLUMN$}", self.cards.get(card)?);
        let is_comment = text.starts_with('*') || text.trim().is_empty();
        (!is_comment).then(|| Field::punched(&text, Place { card, column: 1 }))
    }

    /// The next card, if it is an `ETC` card.
    fn continuation(&self, layout: &impl Layout) -> Option<Statement> {
        // Looking for the word first saves dividing nearly every card twice.
        let card = self.cards.get(self.next)?;
        let text = card
            .contains(CONTINUATION)
            .then(|| self.text_on(self.next))??;
        Some(layout.divide(&text)).filter(|more| more.operation.is(CONTINUATION))
    }

    /// A card with its `ETC` cards, and without its remarks.
    fn next_card(&mut self, layout: &impl Layout) -> Option<Line> {
        let card = self.next;
        self.cards.get(card)?;
        self.next += 1;
        let mut statement = self.text_on(card).map(|text| layout.divide(&text));
        if let Some(statement) = &mut statement {
            let is_text = layout.takes_whole_card(&statement.operation);
            let variable = if is_text {
                statement.variable.trim_end()
            } else {
                layout.operands(&statement.operation, &statement.variable)
            };
            // A copy, so that the operands do not keep the whole card in memory.
            statement.variable = Field::join([&variable], variable.place());
            while !is_text
                && statement.variable.len() < LONGEST_FIELD
                && let Some(more) = self.continuation(layout)
            {
                let parts = [
                    &statement.variable,
                    &layout.operands(&statement.operation, &more.variable),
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
