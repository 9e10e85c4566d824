//! Cards, card blocks, and the statements on them (the manual, "Input Format").

use std::ops::Range;

use simrun_ibm7030::character::CARD_CODE;
use simrun_language::assembler::{Field, Place, Problem, Statement};
use simrun_peripherals::Card;

use crate::glossary::complaint;
use crate::head::Alphabet;

/// Columns, counted from 0.
const NAME: Range<usize> = 1..9;
const STATEMENT: Range<usize> = 9..72;
const COMMENT: char = '\'';
const CONTINUATION: char = '*';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Class {
    #[default]
    Symbolic,
    /// A B card, meant for the supervisor.
    Definition,
}

/// A card with its continuation cards, or one statement that a macro has generated.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub class: Class,
    /// As the listing shows it.
    pub text: Vec<String>,
    /// An empty operation is held as its comma. No other comma follows an operation.
    pub statements: Vec<Statement>,
    pub problems: Vec<Problem>,
}

/// The card block that starts at a card.
pub fn block(cards: &[Card], first: usize) -> Line {
    let continues = |card: &&Card| CARD_CODE.glyph(card.columns[0]) == Some(CONTINUATION);
    let length = 1 + cards[first + 1..].iter().take_while(continues).count();
    let text: Vec<String> = cards[first..first + length]
        .iter()
        .map(|card| CARD_CODE.text(card))
        .collect();
    let images = text
        .iter()
        .zip(first..)
        .map(|(text, card)| Field::punched(text, Place { card, column: 1 }));
    let images: Vec<Field> = images.collect();
    let mut line = Line {
        text,
        ..Line::default()
    };
    if let Err(problem) = line.divide(&images) {
        line.problems.push(problem);
    }
    line
}

impl Line {
    /// Puts sequence numbers in the identification columns.
    pub fn number_cards(&mut self, first: usize) {
        for (text, number) in self.text.iter_mut().zip(first..) {
            *text = format!("{text:.end$}{number:08}", end = STATEMENT.end);
        }
    }

    fn divide(&mut self, images: &[Field]) -> crate::Result<()> {
        let columns = |range: Range<usize>| {
            let parts: Vec<Field> = images
                .iter()
                .map(|image| image.slice(range.clone()))
                .collect();
            Field::join(&parts, parts[0].place())
        };
        let (name, body) = (columns(NAME).without_blanks(), columns(STATEMENT));
        let first = &images[0];
        match first.get(0) {
            Some(COMMENT) => return Ok(()),
            Some(' ') if first.slice(NAME).chars().any(|glyph| glyph == COMMENT) => return Ok(()),
            Some(' ') => {}
            Some('B') if is_definition(&body) => self.class = Class::Definition,
            Some('T') if name.is_empty() => return subtype(&body.without_blanks()),
            Some(CONTINUATION) => return Err(first.problem(complaint!(CONTINUATION_CARD_FOLLOWS))),
            _ => return Err(first.problem(complaint!(COLUMN_1_BLANK))),
        }
        self.statements = statements(name, body);
        Ok(())
    }
}

fn is_definition(body: &Field) -> bool {
    let (operation, _) = body.without_blanks().span(char::is_alphabetic);
    operation.is("IOD") || operation.is("REEL")
}

/// A T card is a remark, unless it announces cards that are not for STRAP.
fn subtype(body: &Field) -> crate::Result<()> {
    let language = body
        .strip_prefix("SUBTYPE")
        .map(|rest| rest.span(|glyph| glyph == ',').1);
    match language.map(|language| language.span(char::is_alphanumeric).0) {
        Some(language) if !language.is("STRAP") && !language.is("A1") => {
            Err(language.problem(complaint!(CHAIN_TAKES_SUBTYPES)))
        }
        _ => Ok(()),
    }
}

/// A semicolon ends a statement and its comment; only the first has the name.
fn statements(mut name: Field, mut rest: Field) -> Vec<Statement> {
    let mut statements = Vec::new();
    loop {
        let (operation, variable, after) = statement(&rest);
        if !operation.is_empty() || !name.is_empty() {
            statements.push(Statement {
                name,
                operation,
                variable,
            });
        }
        let Some((_, next)) = after.split_once(';') else {
            return statements;
        };
        name = next.slice(0..0);
        rest = next;
    }
}

fn is_in_statement(glyph: char) -> bool {
    glyph != ';' && glyph != COMMENT
}

/// The operation field, the other fields, and what is left of the card block.
fn statement(text: &Field) -> (Field, Field, Field) {
    let (whole, after) = text.span(is_in_statement);
    let head = whole
        .subfields()
        .into_iter()
        .next()
        .unwrap_or_else(|| whole.clone());
    let (operation, operands) = (head.without_blanks(), text.skip(head.len() + 1));
    if head.len() == whole.len() {
        return (operation, whole.skip(whole.len()), after);
    }
    if let Some((_, terminator)) = operation
        .parenthesized()
        .and_then(|(mode, _)| Alphabet::of_entry(&mode))
    {
        let length = operands.span(|glyph| glyph != terminator).0.len() + 1;
        let (trailing, after) = operands.skip(length).span(is_in_statement);
        let variable = Field::join(
            [&operands.slice(0..length), &trailing.without_blanks()],
            operands.place(),
        );
        return (operation, variable, after);
    }
    let (variable, _) = operands.span(is_in_statement);
    if ["PRNID", "PRINID", "PUNID"]
        .iter()
        .any(|name| operation.is(name))
    {
        return (operation, variable.trim_end(), after);
    }
    let comma = text.slice(head.len()..head.len() + 1);
    (
        if operation.is_empty() {
            comma
        } else {
            operation
        },
        variable.without_blanks(),
        after,
    )
}

/// A generated statement as a card would have it.
pub fn card_text(statement: &Statement) -> String {
    let Statement {
        name,
        operation,
        variable,
    } = statement;
    let comma = if operation.is(",") || variable.is_empty() {
        ""
    } else {
        ","
    };
    format!(
        "+{:<width$}{}{comma}{}",
        name.text(),
        operation.text(),
        variable.text(),
        width = NAME.len()
    )
}
