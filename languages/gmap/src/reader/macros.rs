//! Macros, `DUP` and conditional assembly.

use std::cmp::Ordering;
use std::rc::Rc;

use simrun_language::assembler::macros::{Dialect, Macro};
use simrun_language::assembler::source::Line;
use simrun_language::assembler::{Field, Place, Statement, token};

use super::operations::Operation;
use super::{Outcome, Reader, required, subfields};
use crate::constant;
use crate::glossary::complaint;
use crate::program::{Body, Switch};

/// `#1` may touch any text, so a prototype's parameters are fenced off with a character that no
/// card can hold.
const FENCE: char = '\u{1}';
const DIALECT: Dialect = Dialect {
    repeat: "IDRP",
    in_name: |glyph| glyph == '#' || glyph.is_ascii_digit(),
    joiner: FENCE,
};
const MOST_ARGUMENTS: usize = 63;
/// A created symbol is three digits between periods.
const LAST_CREATED: i64 = 999;
const MOST_CARDS: i64 = 1 << 18;

pub fn arguments(variable: &Field) -> Vec<Field> {
    let written = variable.subfields_around(constant::literal_length);
    written.iter().map(Field::ungrouped).collect()
}

/// Fences off each `#n`, and raises `highest` to the largest n.
fn fenced(field: &Field, highest: &mut usize) -> Field {
    let fence = Field::generated(&FENCE.to_string(), field.place());
    let mut parts = Vec::new();
    let mut rest = field.clone();
    while !rest.is_empty() {
        let digits = rest.skip(1).span(|glyph| glyph.is_ascii_digit()).0;
        let is_parameter = rest.get(0) == Some('#') && digits.get(0) != Some('0');
        let length = match digits.text().parse() {
            Ok(number @ 1..=MOST_ARGUMENTS) if is_parameter => {
                *highest = number.max(*highest);
                parts.extend([
                    fence.clone(),
                    rest.slice(0..1 + digits.len()),
                    fence.clone(),
                ]);
                1 + digits.len()
            }
            _ => {
                parts.push(rest.slice(0..1));
                1
            }
        };
        rest = rest.skip(length);
    }
    Field::join(&parts, field.place())
}

fn prototype(statements: Vec<Statement>) -> Macro {
    let mut highest = 0;
    let mut body = Vec::new();
    for statement in statements {
        let [name, operation, variable] =
            [&statement.name, &statement.operation, &statement.variable]
                .map(|field| fenced(field, &mut highest));
        body.push(if operation.is(DIALECT.repeat) {
            statement
        } else {
            Statement {
                name,
                operation,
                variable,
            }
        });
    }
    Macro {
        parameters: (1..=highest).map(|number| format!("#{number}")).collect(),
        body,
    }
}

/// The text between apostrophes.
fn quoted(field: &Field) -> Option<Field> {
    let inside = field.strip_prefix("'")?;
    (inside.chars().last() == Some('\'')).then(|| inside.slice(0..inside.len() - 1))
}

fn quoted_length(field: &Field) -> usize {
    let inside = field
        .strip_prefix("'")
        .and_then(|rest| rest.split_once('\''));
    inside.map_or(0, |(inside, _)| inside.len() + 2)
}

impl Reader<'_> {
    pub(super) fn define_macro(&mut self, heading: &Statement) -> Outcome {
        let mut statements = Vec::new();
        while let Some(line) = self.next_line() {
            self.list(&line);
            match line.statement {
                Some(end) if self.dictionary.is(&end.operation, "ENDM") => {
                    let operation = Operation::Macro(Rc::new(prototype(statements)));
                    self.dictionary
                        .defined
                        .insert(token::symbol(&heading.name)?, operation);
                    return Ok(Body::Nothing);
                }
                Some(inner) if self.dictionary.is(&inner.operation, "MACRO") => {
                    self.messages
                        .error(inner.operation.problem(complaint!(MACRO_CANNOT_DEFINED)));
                }
                statement => statements.extend(statement),
            }
        }
        Err(heading.operation.problem(complaint!(MACRO_NO_ENDM)))
    }

    /// `DELM` names the macro in its location field or as its operand.
    pub(super) fn delete_macro(&mut self, statement: &Statement) -> Outcome {
        let name = if statement.variable.is_empty() {
            &statement.name
        } else {
            &statement.variable
        };
        match self.dictionary.defined.remove(&token::symbol(name)?) {
            Some(_) => Ok(Body::Nothing),
            None => Err(name.problem(complaint!(NO_MACRO, name.text()))),
        }
    }

    /// Arguments left off the end are made up, unless `CRSM` is off.
    pub(super) fn expand(&mut self, prototype: &Macro, call: &Statement) -> Outcome {
        let place = call.operation.place();
        let mut arguments = arguments(&call.variable);
        if let Some(extra) = arguments
            .get(prototype.parameters.len())
            .filter(|extra| !extra.is_empty() && !prototype.parameters.is_empty())
        {
            let message = complaint!(
                USES_NO_ARGUMENT,
                call.operation.text(),
                prototype.parameters.len()
            );
            self.messages.warn(extra.problem(message));
        }
        while arguments.len() < prototype.parameters.len()
            && self.switches.is_on(Switch::CreatedSymbols)
        {
            self.last_created_symbol = (self.last_created_symbol + 1) % (LAST_CREATED + 1);
            arguments.push(Field::generated(
                &format!(".{:03}.", self.last_created_symbol),
                place,
            ));
        }
        let statements = prototype.expand(&DIALECT, &arguments, place, &mut self.source.budget);
        self.generate(statements, place)
    }

    /// Makes these the next statements to be read.
    pub(super) fn generate(
        &mut self,
        statements: Outcome<Vec<Statement>>,
        place: Place,
    ) -> Outcome {
        let statements = statements.inspect_err(|_| self.source.abandon())?;
        let lines = statements
            .into_iter()
            .map(|statement| Line::generated(statement, place));
        let inserted = self.source.insert(lines.collect(), place);
        self.program.macros_too_deep |= inserted.is_err();
        inserted.map(|()| Body::Location)
    }

    pub(super) fn number_created_symbols(&mut self, statement: &Statement) -> Outcome {
        self.last_created_symbol = self.number(&statement.variable, 0..=LAST_CREATED)? - 1;
        Ok(Body::Nothing)
    }

    /// `DUP m,n`: the next m statements are assembled n times, with their labels only once.
    pub(super) fn duplicate(&mut self, statement: &Statement) -> Outcome {
        let [length, times] = subfields(&statement.variable)?;
        let length = self.number(&length, 1..=MOST_CARDS)?;
        let times = self.number(required(&times, "the number of times")?, 0..=MOST_CARDS)?;
        let range = self.take_statements(length);
        let statements = self.copies(&range, times, statement.operation.place());
        self.generate(statements, statement.operation.place())
    }

    fn copies(&mut self, range: &[Statement], times: i64, place: Place) -> Outcome<Vec<Statement>> {
        let mut statements = Vec::new();
        for time in 0..times {
            for original in range {
                self.source.budget.spend_on(original, place)?;
                let mut copy = original.clone();
                if time > 0 && !self.dictionary.is(&copy.operation, "SET") {
                    copy.name = copy.name.span(|glyph| glyph != ' ').1;
                }
                statements.push(copy);
            }
        }
        Ok(statements)
    }

    /// Lists the next statements and takes them out of the way. Comments are not counted.
    fn take_statements(&mut self, count: i64) -> Vec<Statement> {
        let mut statements = Vec::new();
        while (statements.len() as i64) < count
            && let Some(line) = self.next_line()
        {
            if !line.is_generated {
                self.list(&line);
            }
            statements.extend(line.statement);
        }
        statements
    }

    /// `IFE a,b,n` and its kin: the next n statements are skipped unless the relation holds.
    pub(super) fn condition(
        &mut self,
        statement: &Statement,
        holds: fn(Ordering) -> bool,
    ) -> Outcome {
        let (order, count) = match &statement.variable.subfields_around(quoted_length)[..] {
            [left, right] => (self.compare(left, right)?, 1),
            [left, right, count] => (
                self.compare(left, right)?,
                self.number(count, 0..=MOST_CARDS)?,
            ),
            _ => {
                return Err(statement.variable.problem(complaint!(NEEDS_TWO_VALUES)));
            }
        };
        if !holds(order) {
            self.take_statements(count);
        }
        Ok(Body::Nothing)
    }

    /// Text in apostrophes is compared as a right-justified number.
    fn compare(&mut self, left: &Field, right: &Field) -> Outcome<Ordering> {
        if let (Some(left), Some(right)) = (quoted(left), quoted(right)) {
            let (left, right) = (constant::codes(&left)?, constant::codes(&right)?);
            return Ok((left.len(), left).cmp(&(right.len(), right)));
        }
        let (first, second) = (self.value(left)?, self.value(right)?);
        if first.term != second.term {
            return Err(right.problem(complaint!(THESE_BOTH_NUMBERS)));
        }
        Ok(first.constant.cmp(&second.constant))
    }
}
