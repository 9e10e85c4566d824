//! SMAC: the M-macros of the Master Control Program manual, and the programmer's own macros.

use std::collections::HashMap;

use simrun_ibm7030::calls::{self, Call};
use simrun_language::assembler::macros::{Budget, Dialect, Macro};
use simrun_language::assembler::{Field, Place, Problem, Statement};

use crate::Result;
use crate::glossary::{complaint, operation};

const DIALECT: Dialect = Dialect {
    repeat: operation!(IRP),
    in_name: char::is_alphanumeric,
    joiner: '=',
};
const TYPE_AREA_CHARACTERS: usize = 8;

#[derive(Default)]
pub struct Smac {
    macros: HashMap<String, Macro>,
    /// The name and prototype of a definition that has not reached its ENDM.
    defining: Option<(Field, Macro)>,
}

/// Whether an operation is one that only SMAC knows.
pub fn is_macro(operation: &str) -> bool {
    [operation!(MACRO), operation!(ENDM), operation!(MEND)].contains(&operation)
        || supervisor_call(operation).is_some()
}

fn supervisor_call(operation: &str) -> Option<Call> {
    calls::named(operation.strip_prefix('M')?)
}

impl Smac {
    /// What stands in a statement's place, or `None` if it stands for itself.
    pub fn expand(
        &mut self,
        statement: &Statement,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Statement>>> {
        if self.defining.is_some() || statement.operation.is(operation!(MACRO)) {
            return self.define(statement).map(|()| Some(Vec::new()));
        }
        let (operation, place) = (statement.operation.text(), statement.operation.place());
        let mut generated = if let Some(prototype) = self.macros.get(&operation) {
            let arguments: Vec<Field> = statement
                .variable
                .subfields()
                .iter()
                .map(Field::ungrouped)
                .collect();
            if let Some(extra) = arguments.get(prototype.parameters.len()) {
                return Err(extra.problem(complaint!(
                    PARAMETERS,
                    operation,
                    prototype.parameters.len()
                )));
            }
            prototype.expand(&DIALECT, &arguments, place, budget)?
        } else if let Some(call) = supervisor_call(&operation) {
            calling_sequence(call, statement)?
        } else if operation == operation!(MEND) {
            vec![written(operation!(END), statement.variable.clone(), place)]
        } else if operation == operation!(ENDM) {
            return Err(place.problem(complaint!(ENDM_CLOSES_NO)));
        } else {
            return Ok(None);
        };
        attach_name(&statement.name, &mut generated);
        Ok(Some(generated))
    }

    pub fn unfinished(&self) -> Option<Problem> {
        let (name, _) = self.defining.as_ref()?;
        Some(name.problem(complaint!(MACRO_NO_ENDM, name.text())))
    }

    fn define(&mut self, statement: &Statement) -> Result<()> {
        let Statement {
            name,
            operation,
            variable,
        } = statement;
        match &mut self.defining {
            Some(_) if operation.is(operation!(MACRO)) => {
                return Err(operation.problem(complaint!(MACRO_CANNOT_DEFINED)));
            }
            Some((name, prototype)) if operation.is(operation!(ENDM)) => {
                self.macros.insert(name.text(), prototype.clone());
                self.defining = None;
            }
            Some((_, prototype)) => prototype.body.push(statement.clone()),
            None => {
                let parameters = variable.subfields().iter().map(Field::text).collect();
                self.defining = Some((
                    name.clone(),
                    Macro {
                        parameters,
                        body: Vec::new(),
                    },
                ));
                if name.is_empty() {
                    return Err(operation.problem(complaint!(MACRO_NEEDS_MACRO)));
                }
            }
        }
        Ok(())
    }
}

/// The name of a call goes to the first statement that it generates.
fn attach_name(name: &Field, generated: &mut Vec<Statement>) {
    match generated.first_mut() {
        _ if name.is_empty() => {}
        Some(first) if first.name.is_empty() => first.name = name.clone(),
        _ => generated.insert(
            0,
            Statement {
                name: name.clone(),
                ..Statement::default()
            },
        ),
    }
}

fn written(operation: &str, variable: Field, place: Place) -> Statement {
    Statement {
        name: Field::generated("", place),
        operation: Field::generated(operation, place),
        variable,
    }
}

/// A null parameter is a half-word of zero. SCR and FETCH have a slot for their result, and
/// branches for their other returns.
fn calling_sequence(call: Call, statement: &Statement) -> Result<Vec<Statement>> {
    let place = statement.operation.place();
    let text = |text: &str| Field::generated(text, place);
    let mut arguments = statement.variable.subfields().into_iter();
    let mut next = || arguments.next().unwrap_or_else(|| text(""));
    let code = format!("${}", statement.operation.skip(1).text());
    let mut sequence = vec![
        written("B", text("$MCP"), place),
        written(",", text(&code), place),
    ];
    let (parameters, branches) = match call.name {
        "SCR" => (2, 1),
        "FETCH" => (3, 2),
        _ => (call.parameters, 0),
    };
    if call.name == "FETCH" {
        let name = format!(
            "{:<TYPE_AREA_CHARACTERS$.TYPE_AREA_CHARACTERS$}/",
            next().text()
        );
        sequence.push(written("(A/)DD(BU,48,6)", text(&name), place));
    }
    sequence.extend((0..parameters).map(|_| written(",", next(), place)));
    if branches > 0 {
        sequence.push(written(",", text("0."), place));
    }
    sequence.extend((0..branches).map(|_| written("B", next(), place)));
    match arguments.next() {
        Some(extra) => {
            Err(extra.problem(complaint!(NO_PLACE_PARAMETER, statement.operation.text())))
        }
        None => Ok(sequence),
    }
}
