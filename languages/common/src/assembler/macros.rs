//! Macro prototypes, their expansion, and the stack of statements that wait to be read.

use std::rc::Rc;

use super::{Field, Place, Problem, Statement};
use crate::glossary::complaint;

/// No field grows past this, however often a macro doubles its argument.
pub const LONGEST_FIELD: usize = 4_000;
/// The characters that one assembly may generate, and the least that a statement counts for.
const CHARACTER_BUDGET: usize = 2_000_000;
const LEAST_STATEMENT_COST: usize = 10;

/// How one assembler writes its prototypes.
pub struct Dialect {
    /// The operation that opens a repeated range when it names a parameter, and else closes it.
    pub repeat: &'static str,
    /// Whether a character can be part of a parameter's name.
    pub in_name: fn(char) -> bool,
    /// Joins an argument to the text beside it, and vanishes.
    pub joiner: char,
}

#[derive(Clone, Debug)]
pub struct Macro {
    pub parameters: Vec<String>,
    pub body: Vec<Statement>,
}

impl Macro {
    /// The body with the arguments put in. The prototype's own text is laid to `call`, while
    /// an argument keeps the place where it was punched.
    pub fn expand(
        &self,
        dialect: &Dialect,
        arguments: &[Field],
        call: Place,
        budget: &mut Budget,
    ) -> Result<Vec<Statement>, Problem> {
        let mut expansion = Expansion {
            parameters: &self.parameters,
            arguments: arguments.to_vec(),
            dialect,
            call,
            budget,
            statements: Vec::new(),
        };
        expansion
            .arguments
            .resize(self.parameters.len(), Field::generated("", call));
        let mut rest = self.body.as_slice();
        while let [statement, following @ ..] = rest {
            rest = following;
            match expansion.repeated_parameter(statement) {
                Some(parameter) => {
                    let is_end = |line: &Statement| line.operation.is(dialect.repeat);
                    let length = rest.iter().position(is_end).unwrap_or(rest.len());
                    expansion.repeat(parameter, &rest[..length])?;
                    rest = &rest[length..];
                    if rest.first().is_some_and(|end| end.variable.is_empty()) {
                        rest = &rest[1..];
                    }
                }
                None => expansion.add(statement)?,
            }
        }
        Ok(expansion.statements)
    }
}

struct Expansion<'a> {
    parameters: &'a [String],
    arguments: Vec<Field>,
    dialect: &'a Dialect,
    call: Place,
    budget: &'a mut Budget,
    statements: Vec<Statement>,
}

impl Expansion<'_> {
    fn parameter(&self, name: &Field) -> Option<usize> {
        self.parameters
            .iter()
            .position(|parameter| name.is(parameter))
    }

    fn repeated_parameter(&self, statement: &Statement) -> Option<usize> {
        let opens = statement.operation.is(self.dialect.repeat);
        self.parameter(&statement.variable).filter(|_| opens)
    }

    fn repeat(&mut self, parameter: usize, range: &[Statement]) -> Result<(), Problem> {
        let list = self.arguments[parameter].clone();
        for element in list.subfields() {
            self.budget.spend(0, self.call)?;
            self.arguments[parameter] = element.ungrouped();
            range.iter().try_for_each(|statement| self.add(statement))?;
        }
        self.arguments[parameter] = list;
        Ok(())
    }

    fn add(&mut self, prototype: &Statement) -> Result<(), Problem> {
        let statement = Statement {
            name: self.substitute(&prototype.name)?,
            operation: self.substitute(&prototype.operation)?,
            variable: self.substitute(&prototype.variable)?,
        };
        // Reading a long prototype is work even if its arguments are all empty.
        self.budget
            .spend(size(prototype).max(size(&statement)), self.call)?;
        self.statements.push(statement);
        Ok(())
    }

    fn substitute(&self, prototype: &Field) -> Result<Field, Problem> {
        let argument_at = |text: &Field| {
            let (word, _) = text.span(self.dialect.in_name);
            self.parameter(&word).map(|index| &self.arguments[index])
        };
        let mut parts = Vec::new();
        let mut rest = prototype.clone();
        let mut after_argument = false;
        while !rest.is_empty() {
            let length = rest.span(self.dialect.in_name).0.len().max(1);
            let (piece, following) = (rest.slice(0..length), rest.skip(length));
            let joins = piece.get(0) == Some(self.dialect.joiner)
                && (after_argument || argument_at(&following).is_some());
            let argument = argument_at(&rest);
            match argument {
                Some(argument) => parts.push(argument.clone()),
                None if joins => {}
                None => parts.push(Field::generated(&piece.text(), self.call)),
            }
            after_argument = argument.is_some();
            rest = following;
        }
        if parts.iter().map(Field::len).sum::<usize>() > LONGEST_FIELD {
            let message = complaint!(MACRO_GENERATES_FIELD, LONGEST_FIELD);
            return Err(self.call.problem(message));
        }
        Ok(Field::join(&parts, self.call))
    }
}

fn size(statement: &Statement) -> usize {
    statement.name.len() + statement.operation.len() + statement.variable.len()
}

/// What is left of the text that an assembly may generate.
#[derive(Clone, Debug)]
pub struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(CHARACTER_BUDGET)
    }
}

impl Budget {
    pub fn spend_on(&mut self, statement: &Statement, place: Place) -> Result<(), Problem> {
        self.spend(size(statement), place)
    }

    /// Fails once nothing is left.
    pub fn check(&self, place: Place) -> Result<(), Problem> {
        self.clone().spend(0, place)
    }

    /// Charges for one generated statement of this many characters.
    pub fn spend(&mut self, characters: usize, place: Place) -> Result<(), Problem> {
        let left = self.0.checked_sub(characters.max(LEAST_STATEMENT_COST));
        self.0 = left.unwrap_or(0);
        left.map(drop)
            .ok_or_else(|| place.problem(complaint!(MACROS_REPETITIONS_GENERATE)))
    }
}

/// Generated statements, the innermost expansion on top.
#[derive(Clone, Debug)]
pub struct Pending<T> {
    levels: Vec<Level<T>>,
    deepest: usize,
}

#[derive(Clone, Debug)]
struct Level<T> {
    items: Rc<[T]>,
    next: usize,
}

impl<T: Clone> Pending<T> {
    pub fn new(deepest: usize) -> Self {
        Self {
            levels: Vec::new(),
            deepest,
        }
    }

    /// Puts statements ahead of all others. Past the deepest level everything pending is
    /// dropped, since a runaway macro would only fail again.
    pub fn push(&mut self, items: Vec<T>, place: Place) -> Result<(), Problem> {
        if self.levels.len() == self.deepest {
            self.clear();
            let message = complaint!(MACROS_NESTED_MORE, self.deepest);
            return Err(place.problem(message));
        }
        self.levels.push(Level {
            items: items.into(),
            next: 0,
        });
        Ok(())
    }

    pub fn clear(&mut self) {
        self.levels.clear();
    }

    /// A level stays until the statement after its last is wanted, so that a call in last
    /// place still counts as nested.
    pub fn take(&mut self) -> Option<T> {
        while let Some(level) = self.levels.last_mut() {
            if let Some(item) = level.items.get(level.next) {
                level.next += 1;
                return Some(item.clone());
            }
            self.levels.pop();
        }
        None
    }

    pub fn peek(&self) -> Option<&T> {
        let mut levels = self.levels.iter().rev();
        levels.find_map(|level| level.items.get(level.next))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DIALECT: Dialect = Dialect {
        repeat: "IRP",
        in_name: char::is_alphanumeric,
        joiner: '\'',
    };

    fn expand(body: &[&str], arguments: &[&str]) -> Vec<String> {
        let place = Place { card: 0, column: 1 };
        let punched = |text: &&str| Field::punched(text, place);
        let prototype = Macro {
            parameters: vec!["A".into(), "B".into()],
            body: body
                .iter()
                .map(|card| Statement::from_card(&punched(card)))
                .collect(),
        };
        let arguments: Vec<_> = arguments.iter().map(punched).collect();
        let statements = prototype.expand(&DIALECT, &arguments, place, &mut Budget::default());
        let show = |line: &Statement| format!("{} {}", line.operation.text(), line.variable.text());
        statements.unwrap().iter().map(show).collect()
    }

    #[test]
    fn only_whole_names_are_replaced_and_the_joiner_vanishes() {
        assert_eq!(
            expand(&["       T'A     AB+B'1"], &["ZE", "X"]),
            ["TZE AB+X1"]
        );
    }

    #[test]
    fn a_range_is_repeated_for_each_element() {
        let body = [
            "       IRP     B",
            "       ADD     B",
            "       IRP",
            "       STO     B",
        ];
        assert_eq!(
            expand(&body, &["", "X,(Y,1)"]),
            ["ADD X", "ADD Y,1", "STO X,(Y,1)"]
        );
        assert_eq!(expand(&body, &[]), ["STO "]);
    }
}
