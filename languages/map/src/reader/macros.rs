//! Defining and calling macros.

use std::rc::Rc;

use simrun_language::assembler::macros::{Dialect, Macro};
use simrun_language::assembler::source::Line;
use simrun_language::assembler::{Field, Problem, Statement};

use super::operations::Operation;
use super::{Outcome, Reader};
use crate::constant;
use crate::glossary::complaint;
use crate::program::Body;

const DIALECT: Dialect = Dialect {
    repeat: "IRP",
    in_name: constant::in_symbol,
    joiner: '\'',
};
/// A created symbol is two periods and four digits.
const LAST_CREATED: i64 = 9_999;

pub struct Prototype {
    definition: Macro,
    creates_symbols: bool,
}

#[derive(Default)]
pub struct CreatedSymbols {
    last: i64,
    suppressed: bool,
}

/// Arguments are divided by commas. One in parentheses loses them, and needs no comma after it.
fn arguments(variable: &Field) -> Vec<Field> {
    let mut arguments = Vec::new();
    for mut subfield in variable.subfields_around(constant::hollerith_length) {
        let before = arguments.len();
        while let Some((inside, rest)) = subfield.parenthesized() {
            arguments.push(inside);
            subfield = rest;
        }
        if !subfield.is_empty() || arguments.len() == before {
            arguments.push(subfield);
        }
    }
    if variable.chars().last() == Some(',') {
        arguments.pop_if(|last| last.is_empty());
    }
    arguments
}

/// An argument in the operation field may be a whole instruction, such as `(CLA X)`.
fn divided(statement: Statement) -> Statement {
    match statement.operation.split_once(' ') {
        Some((operation, rest)) => {
            let variable = rest.span(|glyph| glyph == ' ').1;
            Statement {
                operation,
                variable,
                ..statement
            }
        }
        None => statement,
    }
}

impl Reader<'_> {
    pub(super) fn define_macro(&mut self, statement: &Statement) -> Outcome {
        let (body, end) = self.macro_body(statement)?;
        let name = constant::symbol(&statement.name)?;
        let closing = end.variable.subfields();
        if let Some(other) = closing
            .first()
            .filter(|other| !other.is_empty() && !other.is(&name))
        {
            self.messages
                .warn(other.problem(complaint!(MACRO_ENDS, name)));
        }
        let variable = statement.variable.text();
        let parameters = variable
            .split(|glyph| !constant::in_symbol(glyph))
            .filter(|name| !name.is_empty());
        let prototype = Prototype {
            definition: Macro {
                parameters: parameters.map(str::to_owned).collect(),
                body,
            },
            creates_symbols: !closing.get(1).is_some_and(|option| option.is("NOCRS")),
        };
        self.dictionary
            .define(name, Operation::Macro(Rc::new(prototype)));
        Ok(Body::Nothing)
    }

    /// The prototype, with any definitions inside it, and its `ENDM`.
    fn macro_body(&mut self, heading: &Statement) -> Result<(Vec<Statement>, Statement), Problem> {
        let mut body = Vec::new();
        let mut depth = 0;
        while let Some(line) = self.next_line() {
            self.list(&line);
            let Some(statement) = line.statement else {
                continue;
            };
            match self.dictionary.pseudo(&statement.operation) {
                Some(pseudo) if pseudo.is("MACRO") => depth += 1,
                Some(pseudo) if pseudo.is("ENDM") && depth == 0 => return Ok((body, statement)),
                Some(pseudo) if pseudo.is("ENDM") => depth -= 1,
                _ => {}
            }
            body.push(statement);
        }
        Err(heading.operation.problem(complaint!(MACRO_NO_ENDM)))
    }

    pub(super) fn expand(&mut self, prototype: &Prototype, call: &Statement) -> Outcome {
        let place = call.operation.place();
        let wanted = prototype.definition.parameters.len();
        let mut arguments = arguments(&call.variable);
        if let Some(extra) = arguments.get(wanted).filter(|_| wanted > 0) {
            let message = complaint!(TAKES_ARGUMENTS_PUT, call.operation.text(), wanted);
            self.messages.warn(extra.problem(message));
        }
        while arguments.len() < wanted
            && prototype.creates_symbols
            && !self.created_symbols.suppressed
        {
            self.created_symbols.last = (self.created_symbols.last + 1) % (LAST_CREATED + 1);
            arguments.push(Field::generated(
                &format!("..{:04}", self.created_symbols.last),
                place,
            ));
        }
        let statements =
            prototype
                .definition
                .expand(&DIALECT, &arguments, place, &mut self.source.budget);
        let line = |statement| Line::generated(divided(statement), place);
        self.insert(
            statements.map(|statements| statements.into_iter().map(line).collect()),
            place,
        );
        Ok(Body::Heading)
    }

    pub(super) fn nocrs(&mut self) -> Outcome {
        self.created_symbols.suppressed = true;
        Ok(Body::Nothing)
    }

    pub(super) fn orgcrs(&mut self, statement: &Statement) -> Outcome {
        self.created_symbols.suppressed = false;
        if !statement.variable.is_empty() {
            self.created_symbols.last = self.count(&statement.variable, LAST_CREATED)?;
        }
        Ok(Body::Nothing)
    }
}
