//! Statements that control the listing.

use std::rc::Rc;

use simrun_language::assembler::source::Line;
use simrun_language::assembler::{Field, Problem, Statement};

use super::{Outcome, Reader, required};
use crate::constant;
use crate::glossary::complaint;
use crate::program::{Body, Listed};

const MOST_SPACE: i64 = 60;

#[derive(Default)]
pub struct Switches {
    unlisted: bool,
    first_words_only: bool,
    macro_cards: bool,
    pub control_cards: bool,
}

impl Switches {
    /// Whether the words that come without a card of their own are listed.
    pub fn extra_words(&self) -> Listed {
        if self.unlisted || self.first_words_only {
            Listed::No
        } else {
            Listed::Whole
        }
    }
}

/// `ON`, `OFF`, or nothing for the opposite of the present setting.
fn switched(setting: bool, variable: &Field) -> Result<bool, Problem> {
    match variable.text().as_str() {
        "ON" => Ok(true),
        "OFF" => Ok(false),
        "" => Ok(!setting),
        _ => Err(variable.problem(complaint!(ON_OFF_BLANK))),
    }
}

impl Reader<'_> {
    /// Adds the item for a line.
    pub(super) fn list(&mut self, line: &Line) -> usize {
        let switches = &self.printing;
        let listed = if switches.unlisted || line.is_generated && !switches.macro_cards {
            Listed::No
        } else if switches.first_words_only {
            Listed::FirstWord
        } else {
            Listed::Whole
        };
        self.item(Rc::clone(&line.images), listed, line.place())
    }

    pub(super) fn list_statements(&mut self, listed: bool) -> Outcome {
        self.printing.unlisted = !listed;
        Ok(Body::Nothing)
    }

    pub(super) fn list_all_words(&mut self, all: bool) -> Outcome {
        self.printing.first_words_only = !all;
        Ok(Body::Nothing)
    }

    pub(super) fn pmc(&mut self, statement: &Statement) -> Outcome {
        self.printing.macro_cards = switched(self.printing.macro_cards, &statement.variable)?;
        Ok(Body::Nothing)
    }

    pub(super) fn pcc(&mut self, statement: &Statement) -> Outcome {
        self.printing.control_cards = switched(self.printing.control_cards, &statement.variable)?;
        Ok(Body::Nothing)
    }

    pub(super) fn space(&mut self, statement: &Statement) -> Outcome {
        let lines = self.count(&statement.variable, MOST_SPACE)?.max(1);
        Ok(if self.printing.unlisted {
            Body::Nothing
        } else {
            Body::Space(lines as usize)
        })
    }

    /// Lists the symbols with their values, as a table of contents.
    pub(super) fn index(&mut self, statement: &Statement) -> Outcome {
        for name in required(statement)?.subfields() {
            let item = self.item(
                Rc::new([name.text()]),
                self.printing.extra_words(),
                name.place(),
            );
            self.program.items[item].body = Body::Value(self.expression(&name));
        }
        Ok(Body::Nothing)
    }

    /// Says what is punched from column 73 of the object deck.
    pub(super) fn lbl(&mut self, statement: &Statement) -> Outcome {
        let (label, _) = statement.variable.span(constant::in_symbol);
        self.program.card_label = label.text();
        Ok(Body::Nothing)
    }
}
