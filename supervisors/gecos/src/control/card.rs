//! The layout of a control card: `$` in column 1, the name in 8, the operands in 16 to 72.

use std::ops::RangeInclusive;

use simrun_ge635::character::{self, CARD_CODE};
use simrun_peripherals::Card;
use simrun_supervisor::{Diagnostic, Severity};

use crate::reason::{Failure, Reason, delete};

const NAME_COLUMN: usize = 8;
const OPERAND_COLUMN: usize = 16;
const LAST_COLUMN: usize = 72;
const LONGEST_FIELD: usize = 12;
const LONGEST_NAME: usize = 6;

#[derive(Clone, Debug)]
pub struct ControlCard {
    pub card: Card,
    /// Without trailing blanks.
    pub text: String,
    pub name: String,
    name_column: usize,
    /// Up to the first blank, and with whatever `$ ETC` cards have added.
    pub operand: String,
    /// Its place among the job's control cards, from 1.
    pub number: usize,
}

/// One operand, which is empty if it was left out.
#[derive(Clone, Debug)]
pub struct Field<'a> {
    card: &'a ControlCard,
    /// Cut to twelve characters.
    pub text: String,
    pub whole: &'a str,
    column: usize,
}

impl ControlCard {
    pub fn read(card: &Card) -> Option<Self> {
        if CARD_CODE.glyph(card.columns[0]) != Some('$') || character::is_binary(card) {
            return None;
        }
        let text = CARD_CODE.text(card).trim_end().to_owned();
        let rest = text[1..].trim_start();
        let mut control = Self {
            card: card.clone(),
            name: first_word(rest),
            name_column: text.len() - rest.len() + 1,
            operand: String::new(),
            number: 0,
            text,
        };
        control.operand = first_word(&control.remark());
        Some(control)
    }

    pub fn columns(&self, range: RangeInclusive<usize>) -> String {
        let (first, last) = range.into_inner();
        self.text.chars().take(last).skip(first - 1).collect()
    }

    /// All of the operand columns, blanks included.
    pub fn remark(&self) -> String {
        self.columns(OPERAND_COLUMN..=LAST_COLUMN)
            .trim_end()
            .to_owned()
    }

    /// The label that this card defines, if it is a label card.
    pub fn label(&self) -> Result<Option<String>, Failure> {
        let Some(label) = self.name.strip_suffix(':') else {
            return Ok(None);
        };
        let is_placed = (3..NAME_COLUMN).contains(&self.name_column);
        if !is_placed || !(1..=LONGEST_NAME).contains(&label.chars().count()) {
            let explanation = "a label has up to six characters and starts in columns 3 to 7";
            return Err(self.refuse_name(delete::IMPROPER_DECK, explanation));
        }
        Ok(Some(label.to_owned()))
    }

    pub fn check_layout(&self) -> Result<(), Failure> {
        let name_field = self.columns(NAME_COLUMN..=OPERAND_COLUMN - 1);
        let is_placed = self.name_column == NAME_COLUMN && name_field.trim_end() == self.name;
        if is_placed || self.name.ends_with(':') {
            return Ok(());
        }
        let explanation = "a control card has its name in column 8 and its operands in column 16";
        Err(self.refuse_name(delete::IMPROPER_DECK, explanation))
    }

    /// Whether what stands behind the name starts just too late to be its operands.
    pub fn has_late_operands(&self) -> bool {
        let near = self.columns(OPERAND_COLUMN..=OPERAND_COLUMN + 2);
        self.operand.is_empty() && !near.trim().is_empty() && !self.name.ends_with(':')
    }

    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let mut next_column = OPERAND_COLUMN;
        self.operand.split(',').map(move |whole| {
            let column = next_column;
            next_column += whole.chars().count() + 1;
            Field {
                card: self,
                text: whole.chars().take(LONGEST_FIELD).collect(),
                whole,
                column,
            }
        })
    }

    pub fn field(&self, index: usize) -> Field<'_> {
        self.fields().nth(index).unwrap_or(Field {
            card: self,
            text: String::new(),
            whole: "",
            column: OPERAND_COLUMN + self.operand.chars().count(),
        })
    }

    pub fn take_at_most(&self, count: usize) -> Result<(), Failure> {
        match self.fields().skip(count).find(|field| !field.is_empty()) {
            Some(extra) => {
                let explanation = format!("$ {} takes at most {count} operands", self.name);
                Err(extra.refuse(delete::IMPROPER_DECK, explanation))
            }
            None => Ok(()),
        }
    }

    pub fn warn(&self, message: impl Into<String>) -> Diagnostic {
        self.point(Diagnostic::new(Severity::Warning, message))
    }

    pub fn point(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.on_card(self.card.origin.clone(), &self.text)
    }

    /// Lays a failure at this card's door.
    pub fn blame(&self, mut failure: Failure) -> Failure {
        *failure.diagnostic = self.point(*failure.diagnostic);
        failure.card_number = Some(self.number);
        failure
    }

    pub fn refuse_name(&self, reason: Reason, explanation: impl Into<String>) -> Failure {
        self.blame_columns(reason.because(explanation), self.name_column, &self.name)
    }

    fn blame_columns(&self, failure: Failure, column: usize, text: &str) -> Failure {
        let mut failure = self.blame(failure);
        if column <= LAST_COLUMN {
            *failure.diagnostic = failure
                .diagnostic
                .at_column(column, text.chars().count().max(1));
        }
        failure
    }
}

impl Field<'_> {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn refuse(&self, reason: Reason, explanation: impl Into<String>) -> Failure {
        self.card
            .blame_columns(reason.because(explanation), self.column, self.whole)
    }

    pub fn number(
        &self,
        range: RangeInclusive<u32>,
        reason: Reason,
        what: &str,
    ) -> Result<u32, Failure> {
        let number = self
            .text
            .parse()
            .ok()
            .filter(|number| range.contains(number));
        number.ok_or_else(|| {
            let (low, high) = range.into_inner();
            self.refuse(reason, format!("{what} is a number from {low} to {high}"))
        })
    }

    pub fn optional_number(
        &self,
        range: RangeInclusive<u32>,
        reason: Reason,
        what: &str,
    ) -> Result<Option<u32>, Failure> {
        (!self.is_empty())
            .then(|| self.number(range, reason, what))
            .transpose()
    }

    /// A name that fits in one word.
    pub fn short_name(&self, reason: Reason, what: &str) -> Result<String, Failure> {
        match self.text.chars().count() {
            1..=LONGEST_NAME => Ok(self.text.clone()),
            _ => Err(self.refuse(
                reason,
                format!("{what} of one to six characters belongs here"),
            )),
        }
    }
}

fn first_word(text: &str) -> String {
    text.split(' ').next().unwrap_or_default().to_owned()
}
