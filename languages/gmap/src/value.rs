//! The values of expressions, and the symbols that they are made of.

use simrun_ge635::Word;
use simrun_language::assembler::expression::{Algebra, Operator, evaluate};
use simrun_language::assembler::token::{self, LONGEST_SYMBOL};
use simrun_language::assembler::{Field, Place, Problem, SymbolTable};

use crate::glossary::complaint;
use crate::system;

/// What a value is counted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Program,
    /// A `USE` counter, whose origin is known only after the first pass.
    Counter(usize),
    BlankCommon,
    /// A SYMREF or a labelled common, by its place in the preface.
    External(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub constant: i64,
    /// The base, and how many times it is added. That is never zero.
    pub term: Option<(Base, i64)>,
}

impl Value {
    pub fn absolute(constant: i64) -> Self {
        Self {
            constant,
            term: None,
        }
    }

    pub fn of(base: Base) -> Self {
        Self {
            constant: 0,
            term: Some((base, 1)),
        }
    }

    pub fn plus(self, offset: i64) -> Self {
        Self {
            constant: self.constant.wrapping_add(offset),
            ..self
        }
    }

    /// With a `USE` counter's origin put in.
    pub fn placed(self, origins: &[Self]) -> Self {
        match self.term {
            Some((Base::Counter(counter), times)) if counter < origins.len() => {
                origins[counter].times(times).plus(self.constant)
            }
            _ => self,
        }
    }

    fn times(self, factor: i64) -> Self {
        let term = self
            .term
            .map(|(base, times)| (base, times.wrapping_mul(factor)));
        Self {
            constant: self.constant.wrapping_mul(factor),
            term: term.filter(|&(_, times)| times != 0),
        }
    }

    fn sum(self, other: Self) -> Result<Self, &'static str> {
        let term = match (self.term, other.term) {
            (Some((base, left)), Some((same, right))) if base == same => {
                Some((base, left.wrapping_add(right)))
            }
            (Some(_), Some(_)) => {
                return Err(complaint!(THESE_TWO_VALUES));
            }
            (left, right) => left.or(right),
        };
        let term = term.filter(|&(_, times)| times != 0);
        Ok(Self {
            term,
            ..self.plus(other.constant)
        })
    }

    fn arithmetic(self, operator: Operator, right: Self) -> Result<Self, &'static str> {
        match (operator, self.term, right.term) {
            (Operator::Plus, ..) => self.sum(right),
            (Operator::Minus, ..) => self.sum(right.times(-1)),
            (Operator::Star, _, None) => Ok(self.times(right.constant)),
            (Operator::Star, None, _) => Ok(right.times(self.constant)),
            (Operator::Slash, None, None) => {
                let quotient = self.constant.checked_div(right.constant);
                quotient.map(Self::absolute).ok_or(complaint!(DIVIDES_ZERO))
            }
            _ => Err(complaint!(RELOCATABLE_VALUE_CAN)),
        }
    }
}

/// The characters that `HEAD` puts before symbols of fewer than six characters.
#[derive(Clone, Debug, Default)]
pub struct Heading(pub Vec<char>);

impl Heading {
    /// The name in the symbol table of `SYMBOL`, `H$SYMBOL` or the unheaded `$SYMBOL`.
    pub fn reference(&self, field: &Field) -> Result<String, Problem> {
        match field.split_once('$') {
            None => Ok(headed(self.0.first().copied(), token::symbol(field)?)),
            Some((head, _)) if head.len() > 1 => Err(head.problem(complaint!(HEADING_CHARACTER))),
            Some((head, name)) => Ok(headed(head.get(0), token::symbol(&name)?)),
        }
    }

    /// A label is defined under every heading.
    pub fn definitions(&self, field: &Field) -> Result<Vec<String>, Problem> {
        let (first, name) = (self.reference(field)?, token::symbol(field)?);
        let others = self
            .0
            .iter()
            .skip(1)
            .map(|&head| headed(Some(head), name.clone()));
        let mut names: Vec<String> = [first].into_iter().chain(others).collect();
        names.dedup();
        Ok(names)
    }
}

fn headed(head: Option<char>, name: String) -> String {
    match head {
        Some(head) if head != '0' && name.len() < LONGEST_SYMBOL => format!("{head}${name}"),
        _ => name,
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    pub value: Value,
    /// Made by `SET`, which may change it.
    pub is_variable: bool,
    pub card: usize,
}

/// What an expression can see.
pub struct Scope<'a> {
    pub symbols: &'a SymbolTable<Symbol>,
    pub heading: &'a Heading,
    pub here: Value,
    /// Of the `USE` counters. `None` in the first pass.
    pub origins: Option<&'a [Value]>,
    pub system_macros: bool,
    /// Receives the names that are looked up.
    pub used: &'a mut Vec<String>,
}

impl Scope<'_> {
    pub fn value(&mut self, field: &Field) -> Result<Value, Problem> {
        evaluate(
            field,
            &mut Rules {
                scope: self,
                is_boolean: false,
            },
        )
    }

    /// Numbers are octal. `+` is or, `-` exclusive or, `*` and, and `/` not.
    pub fn boolean(&mut self, field: &Field) -> Result<Value, Problem> {
        evaluate(
            field,
            &mut Rules {
                scope: self,
                is_boolean: true,
            },
        )
    }

    pub fn number(&mut self, field: &Field) -> Result<i64, Problem> {
        match self.value(field)? {
            Value {
                constant,
                term: None,
            } => Ok(constant),
            _ => Err(field.problem(complaint!(ADDRESS_BUT_NUMBER, field.text()))),
        }
    }

    pub fn find(&self, name: &str) -> Option<(String, Value)> {
        let bare = name.rsplit('$').next().unwrap_or(name);
        let is_external =
            |symbol: &&Symbol| matches!(symbol.value.term, Some((Base::External(_), _)));
        let external = || Some((bare, self.symbols.get(bare).filter(is_external)?));
        match self
            .symbols
            .get(name)
            .map(|symbol| (name, symbol))
            .or_else(external)
        {
            Some((name, symbol)) => Some((name.to_owned(), self.placed(symbol.value))),
            None => {
                let number = system::entry(bare).filter(|_| self.system_macros)?;
                Some((bare.to_owned(), Value::absolute(number.into())))
            }
        }
    }

    fn placed(&self, value: Value) -> Value {
        value.placed(self.origins.unwrap_or_default())
    }

    fn symbol(&mut self, field: &Field) -> Result<Value, Problem> {
        let name = self.heading.reference(field)?;
        let (name, value) = self.find(&name).ok_or_else(|| {
            field.problem(match self.origins {
                Some(_) => complaint!(NOT_DEFINED, name),
                None => complaint!(DEFINED_BEFORE_USED, name),
            })
        })?;
        self.used.push(name);
        Ok(value)
    }
}

struct Rules<'a, 'b> {
    scope: &'a mut Scope<'b>,
    is_boolean: bool,
}

impl Algebra for Rules<'_, '_> {
    type Value = Value;

    fn element(&mut self, element: &Field) -> Result<Value, Problem> {
        if !token::is_number(element) {
            return self.scope.symbol(element);
        }
        token::integer(element, if self.is_boolean { 8 } else { 10 }).map(Value::absolute)
    }

    fn here(&mut self, _: Place) -> Result<Value, Problem> {
        Ok(self.scope.placed(self.scope.here))
    }

    fn zero(&self) -> Value {
        Value::default()
    }

    fn apply(
        &mut self,
        left: Option<Value>,
        operator: Operator,
        right: Value,
        place: Place,
    ) -> Result<Value, Problem> {
        let result = match (self.is_boolean, left, operator) {
            (true, ..) => logical(left, operator, right),
            (false, None, Operator::Slash) => Err(complaint!(NOTHING_DIVIDE)),
            (false, ..) => left.unwrap_or_default().arithmetic(operator, right),
        };
        result.map_err(|message| place.problem(message))
    }
}

fn logical(left: Option<Value>, operator: Operator, right: Value) -> Result<Value, &'static str> {
    if right.term.or(left.and_then(|left| left.term)).is_some() {
        return Err(complaint!(BOOLEAN_EXPRESSION_CANNOT));
    }
    let (left, right) = (left.map(|left| left.constant), right.constant);
    let bits = match operator {
        Operator::Plus => left.unwrap_or(0) | right,
        Operator::Minus => left.unwrap_or(0) ^ right,
        Operator::Star => left.unwrap_or(0) & right,
        Operator::Slash => left.unwrap_or(!0) & !right,
    };
    Ok(Value::absolute(Word::from_signed(bits).bits() as i64))
}
