//! Values that are needed while the cards are being read, and `IFT`, `IFF` and `DUP`.
//!
//! MAP calls these S-values. A symbol's is what `SET` last gave it; otherwise it is 1 if the
//! symbol has been defined and 0 if not.

use std::cmp::Ordering;

use simrun_ibm7090::{CORE_WORDS, character};
use simrun_language::assembler::expression::{Algebra, Operator, evaluate};
use simrun_language::assembler::message::Severity;
use simrun_language::assembler::source::Line;
use simrun_language::assembler::{Field, Place, Problem, Statement};

use super::{Outcome, Reader, required};
use crate::constant;
use crate::glossary::complaint;
use crate::program::{Body, Definition, Listed, Program};
use crate::value::Value;

/// The verdict of the conditions so far, and whether the next is joined to it by `OR`.
pub struct Condition {
    holds: bool,
    or: bool,
}

struct SetValues<'a> {
    program: &'a Program,
    scope: &'a str,
    /// Symbols that count as their `EQU` value.
    equated: Vec<Field>,
    /// Symbols that count as 1 or 0.
    unknown: Vec<Field>,
}

impl Algebra for SetValues<'_> {
    type Value = i64;

    fn element(&mut self, element: &Field) -> Result<i64, Problem> {
        if constant::is_number(element) {
            return constant::integer(element, 10);
        }
        let name = self.program.qualified(&element.text(), self.scope);
        let symbol = name.and_then(|name| self.program.symbols.get(&name));
        Ok(match symbol {
            Some(Definition::Set(settings)) => settings.last().map_or(0, |&(_, value)| value),
            Some(&Definition::Node {
                known: Some(value), ..
            }) => {
                self.equated.push(element.clone());
                value
            }
            other => {
                self.unknown.push(element.clone());
                i64::from(other.is_some())
            }
        })
    }

    fn here(&mut self, place: Place) -> Result<i64, Problem> {
        Err(place.problem(complaint!(VALUE_NEEDED_BEFORE)))
    }

    fn zero(&self) -> i64 {
        0
    }

    fn apply(
        &mut self,
        left: Option<i64>,
        operator: Operator,
        right: i64,
        place: Place,
    ) -> Result<i64, Problem> {
        let result =
            Value::absolute(left.unwrap_or(0)).arithmetic(operator, Value::absolute(right));
        result
            .map(|value| value.constant)
            .map_err(|message| place.problem(message))
    }
}

/// Text between slashes at the head of a field, as its codes, and what follows.
fn delimited(field: &Field) -> Option<(Vec<Option<u8>>, Field)> {
    let (text, rest) = field.strip_prefix("/")?.split_once('/')?;
    Some((text.trim_end().chars().map(character::code).collect(), rest))
}

/// `=`, `=+` or `=-` at the head of a field, and what follows.
fn relation(field: &Field) -> Result<(Ordering, Field), Problem> {
    let forms = [
        ("=+", Ordering::Greater),
        ("=-", Ordering::Less),
        ("=", Ordering::Equal),
    ];
    let found = forms
        .into_iter()
        .find_map(|(sign, ordering)| Some((ordering, field.strip_prefix(sign)?)));
    found.ok_or_else(|| field.problem(complaint!(CONDITION_NEEDS_EQUAL)))
}

impl Reader<'_> {
    fn set_values(&self) -> SetValues<'_> {
        SetValues {
            program: &self.program,
            scope: &self.scope,
            equated: Vec::new(),
            unknown: Vec::new(),
        }
    }

    /// The true value of an expression, if the cards so far settle it.
    pub(super) fn known_value(&self, field: &Field) -> Option<i64> {
        let mut values = self.set_values();
        evaluate(field, &mut values)
            .ok()
            .filter(|_| values.unknown.is_empty())
    }

    pub(super) fn set_value(&mut self, field: &Field) -> Result<i64, Problem> {
        let mut values = self.set_values();
        let value = evaluate(field, &mut values)?;
        for name in values.equated {
            let message = complaint!(VALUE_USED_THOUGH, name.text());
            self.messages.warn(name.problem(message));
        }
        Ok(value)
    }

    /// A count from zero to `most`, in which no symbol may stand merely for being defined.
    pub(super) fn count(&mut self, field: &Field, most: i64) -> Result<i64, Problem> {
        let value = self.set_value(field)?;
        if self.known_value(field).is_none() {
            return Err(field.problem(complaint!(COUNT_KNOWN_BEFORE, field.text())));
        }
        if !(0..=most).contains(&value) {
            return Err(field.problem(complaint!(COUNT_BUT_FROM, value, most)));
        }
        Ok(value)
    }

    /// The next statement is assembled if the relation is as `wanted`.
    pub(super) fn conditional(&mut self, statement: &Statement, wanted: bool) -> Outcome {
        let earlier = self.condition.take();
        let (is_true, rest) = self.comparison(required(statement)?)?;
        let holds = match earlier {
            Some(Condition { holds, or: true }) => holds || is_true == wanted,
            Some(Condition { holds, or: false }) => holds && is_true == wanted,
            None => is_true == wanted,
        };
        match rest.text().as_str() {
            ",OR" => self.condition = Some(Condition { holds, or: true }),
            ",AND" => self.condition = Some(Condition { holds, or: false }),
            "" if holds => {}
            "" => self.skip_statement(),
            _ => return Err(rest.problem(complaint!(OR_AND_CAN))),
        }
        Ok(Body::Nothing)
    }

    /// Whether the relation holds, and what follows it.
    fn comparison(&mut self, variable: &Field) -> Result<(bool, Field), Problem> {
        if let Some((left, rest)) = delimited(variable) {
            let (ordering, rest) = relation(&rest)?;
            let (right, rest) =
                delimited(&rest).ok_or_else(|| rest.problem(complaint!(TEXT_COMPARED_TEXT)))?;
            return Ok((
                (left.len(), left).cmp(&(right.len(), right)) == ordering,
                rest,
            ));
        }
        let (left, rest) = variable.span(|glyph| glyph != '=');
        let (ordering, rest) = relation(&rest)?;
        let (right, rest) = rest.span(|glyph| glyph != ',');
        Ok((
            self.set_value(&left)?.cmp(&self.set_value(&right)?) == ordering,
            rest,
        ))
    }

    fn skip_statement(&mut self) {
        if let Some(line) = self.next_statement() {
            let item = self.list(&line);
            if !self.printing.control_cards {
                self.program.items[item].listed = Listed::No;
            }
        }
    }

    /// The next line that is no comment. Comments on the way are listed.
    pub(super) fn next_statement(&mut self) -> Option<Line> {
        loop {
            let line = self.next_line()?;
            if line.statement.is_some() {
                return Some(line);
            }
            self.list(&line);
        }
    }

    pub(super) fn dup(&mut self, statement: &Statement) -> Outcome {
        let variable = required(statement)?;
        let (length, times) = variable
            .split_once(',')
            .ok_or_else(|| variable.problem(complaint!(DUP_NEEDS_COUNT)))?;
        let wanted = self.count(&length, CORE_WORDS as i64)? as usize;
        let times = self.count(&times, CORE_WORDS as i64)? as usize;
        let range: Vec<_> = std::iter::from_fn(|| self.next_statement())
            .take(wanted)
            .collect();
        if range.len() < wanted {
            return Err(length.problem(complaint!(FEWER_CARDS_FOLLOW, wanted)));
        }
        let place = variable.place();
        let lines = self.repeated(&range, times, place);
        self.insert(lines, place);
        Ok(Body::Heading)
    }

    fn repeated(
        &mut self,
        range: &[Line],
        times: usize,
        place: Place,
    ) -> Result<Vec<Line>, Problem> {
        let mut lines = Vec::new();
        for line in range.iter().cycle().take(range.len() * times) {
            if let Some(statement) = &line.statement {
                self.source.budget.spend_on(statement, place)?;
            }
            lines.push(line.clone());
        }
        Ok(lines)
    }

    /// Puts generated lines next, or gives up all generation if a limit has been reached.
    pub(super) fn insert(&mut self, lines: Result<Vec<Line>, Problem>, place: Place) {
        if let Err(problem) = lines.and_then(|lines| self.source.insert(lines, place)) {
            self.source.abandon();
            self.messages.add(Severity::Fatal, problem);
        }
    }
}
