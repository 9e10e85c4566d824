//! Constants, variables, comparisons and logic.

use super::Analyser;
use crate::diagnostic::{Checked, Extension, Position};
use crate::glossary::complaint;
use crate::ir::{Binary, Expression, Node, Place, Relation, Unary, VariableId};
use crate::syntax::{Form, Tree};
use crate::{Number, Type, Words};

/// Statement functions can multiply an expression's size, and its depth is host stack.
const MOST_NODES: usize = 20_000;
const DEEPEST: usize = 400;

impl<'a> Analyser<'a, '_> {
    pub fn expression(&mut self, tree: &'a Tree) -> Checked<Expression> {
        let weight = match &tree.form {
            Form::Sum(operands) | Form::Product(operands) => operands.len(),
            Form::Connect(_, operands) | Form::Apply(_, operands) => operands.len() + 1,
            _ => 1,
        };
        self.nodes += 1;
        if self.nodes > MOST_NODES || self.depth + weight > DEEPEST {
            return tree.at.fail(complaint!(EXPRESSION_TOO_LONG));
        }
        self.depth += weight;
        let result = self.form(&tree.form, tree.at);
        self.depth -= weight;
        result
    }

    fn form(&mut self, form: &'a Form, at: Position) -> Checked<Expression> {
        match form {
            Form::Name(name) => self.scalar_value(name, at),
            Form::Apply(name, subscripts) if self.is_array(name) => {
                let place = self.element(name, subscripts, at)?;
                Ok(self.load(place, at))
            }
            Form::Apply(name, arguments) => self.function(name, arguments, at),
            Form::Group(inner) => self.expression(inner),
            Form::Sum(operands) => self.sum(operands),
            Form::Product(operands) => self.product(operands),
            Form::Power(operands) => self.power(operands),
            Form::Compare(relation, operands) => self.comparison(*relation, operands),
            Form::Not(operand) => Ok(self.condition(operand)?.unary(Unary::Not, Type::Logical)),
            Form::Connect(operator, operands) => self.connected(*operator, operands),
            Form::Equivalent(same, operands) => self.logically_equivalent(*same, operands),
            Form::Text(text) => self.text_operand(text, Type::Integer, at),
            Form::Return(_) => at.fail(complaint!(STATEMENT_NUMBER_ARGUMENT)),
            _ => self.constant(form, at),
        }
    }

    pub fn constant(&mut self, form: &Form, at: Position) -> Checked<Expression> {
        let (kind, words) = match *form {
            Form::Number(kind, value) => return self.number(kind, value, at),
            Form::Logical(value) => (Type::Logical, self.target.truth(value)),
            Form::Complex(real, imaginary) => {
                let real = self.encode(Type::Real, real, at)?;
                let imaginary = self.encode(Type::Real, imaginary, at)?;
                (Type::Complex, [real[0], imaginary[0]])
            }
            _ => return at.fail(complaint!(EXPECTED_CONSTANT)),
        };
        Ok(Expression::new(kind, Node::Constant(words)))
    }

    pub fn number(&mut self, kind: Type, value: Number, at: Position) -> Checked<Expression> {
        let words = self.encode(kind, value, at)?;
        Ok(match value.to_integer().filter(|_| kind == Type::Integer) {
            Some(integer) => Expression::integer(integer),
            None => Expression::new(kind, Node::Constant(words)),
        })
    }

    pub fn encode(&mut self, kind: Type, value: Number, at: Position) -> Checked<Words> {
        let Some(words) = self.target.encode(kind, value) else {
            return at.fail(complaint!(CONSTANT_TOO_LARGE, kind));
        };
        if kind != Type::Integer && !value.is_zero() && self.target.decode(kind, words).is_zero() {
            let message = complaint!(CONSTANT_TOO_SMALL);
            self.report.warn(at, message);
        }
        Ok(words)
    }

    fn text_operand(&mut self, text: &str, kind: Type, at: Position) -> Checked<Expression> {
        let characters: Vec<char> = text.chars().collect();
        let most = kind.words() * self.target.characters_per_word();
        if characters.len() > most {
            return at.fail(complaint!(CHARACTERS_FIT_VALUE, most, kind));
        }
        self.note(at, Extension::TextInExpression);
        let words = self.target.text_value(kind, &characters);
        Ok(Expression::new(kind, Node::Constant(words)))
    }

    /// An expression, or Hollerith text that takes the type of what it meets.
    pub fn expression_beside(&mut self, tree: &'a Tree, other: Type) -> Checked<Expression> {
        match &tree.form {
            Form::Text(text) => self.text_operand(text, other, tree.at),
            _ => self.expression(tree),
        }
    }

    pub fn binding(&self, name: &str) -> Option<&Expression> {
        let binding = self.bindings.iter().find(|(dummy, _)| *dummy == name);
        binding.map(|(_, value)| value)
    }

    fn scalar_value(&mut self, name: &'a str, at: Position) -> Checked<Expression> {
        if let Some(value) = self.binding(name) {
            return Ok(value.clone());
        }
        let variable = self.scalar(name, at)?;
        Ok(self.load(variable.into(), at))
    }

    fn load(&mut self, place: Place, at: Position) -> Expression {
        self.first_reads.entry(place.variable).or_insert(at);
        Expression::new(self.type_at(&place), Node::Load(place))
    }

    pub fn type_at(&self, place: &Place) -> Type {
        self.unit.variables[place.variable].kind
    }

    /// Compilers of the period took an array's name alone for its first element.
    fn scalar(&mut self, name: &'a str, at: Position) -> Checked<VariableId> {
        if self.is_array(name) {
            let message = complaint!(ARRAY_NO_SUBSCRIPT, name);
            self.report.warn(at, message);
        }
        self.variable(name, at)
    }

    pub fn integer_scalar(&mut self, name: &'a str, at: Position) -> Checked<VariableId> {
        if self.is_array(name) {
            return at.fail(complaint!(INTEGER_VARIABLE_BUT, name));
        }
        let variable = self.variable(name, at)?;
        match self.type_of(name) {
            Type::Integer => Ok(variable),
            kind => at.fail(complaint!(INTEGER_VARIABLE_BUT_2, name, kind)),
        }
    }

    pub fn integer_expression(&mut self, tree: &'a Tree, role: &str) -> Checked<Expression> {
        let value = self.expression(tree)?;
        match value.kind {
            Type::Integer => Ok(value),
            kind => tree.at.fail(complaint!(INTEGER, role, kind)),
        }
    }

    /// A variable or an element that is about to be given a value.
    pub fn destination(&mut self, tree: &'a Tree) -> Checked<Place> {
        let place = match &tree.form {
            Form::Name(name) => self.scalar(name, tree.at)?.into(),
            Form::Apply(name, _) if !self.is_array(name) && self.is_in_doubt(name) => {
                self.temporary(self.type_of(name)).into()
            }
            Form::Apply(name, subscripts) if self.is_array(name) => {
                self.element(name, subscripts, tree.at)?
            }
            Form::Apply(name, _) => {
                return tree.at.fail(complaint!(SUBSCRIPT_BUT_NO, name));
            }
            _ => return tree.at.fail(complaint!(VARIABLE_ARRAY_ELEMENT_CAN)),
        };
        self.defined.insert(place.variable);
        Ok(place)
    }

    pub fn condition(&mut self, tree: &'a Tree) -> Checked<Expression> {
        let value = self.expression(tree)?;
        match value.kind {
            Type::Logical => Ok(value),
            kind => tree.at.fail(complaint!(EXPECTED_LOGICAL_VALUE, kind)),
        }
    }

    fn connected(&mut self, operator: Binary, operands: &'a [Tree]) -> Checked<Expression> {
        let mut value = self.condition(&operands[0])?;
        for operand in &operands[1..] {
            value = value.binary(operator, self.condition(operand)?);
        }
        Ok(value)
    }

    fn logically_equivalent(
        &mut self,
        same: bool,
        [left, right]: &'a [Tree; 2],
    ) -> Checked<Expression> {
        let not = |value: Expression| value.unary(Unary::Not, Type::Logical);
        let (left, right) = (self.condition(left)?, self.condition(right)?);
        let differ = self.with_copies([left, right], |[left, right]| {
            let both = left.clone().binary(Binary::And, right.clone());
            left.binary(Binary::Or, right)
                .binary(Binary::And, not(both))
        });
        Ok(if same { not(differ) } else { differ })
    }

    fn comparison(
        &mut self,
        relation: Relation,
        [left, right]: &'a [Tree; 2],
    ) -> Checked<Expression> {
        let at = right.at;
        let (left, right) = if matches!(left.form, Form::Text(_)) {
            let right = self.expression(right)?;
            (self.expression_beside(left, right.kind)?, right)
        } else {
            let left = self.expression(left)?;
            let right = self.expression_beside(right, left.kind)?;
            (left, right)
        };
        if left.kind == Type::Logical || right.kind == Type::Logical {
            return at.fail(complaint!(LOGICAL_VALUES_CANNOT));
        }
        let [left, right] = self.balance([left, right], at)?;
        if left.kind == Type::Complex {
            return at.fail(complaint!(COMPLEX_VALUES_CANNOT));
        }
        Ok(left.compare(relation, right))
    }

    /// Evaluates each value once, however often `build` uses it.
    pub fn with_copies<const N: usize>(
        &mut self,
        values: [Expression; N],
        build: impl FnOnce([Expression; N]) -> Expression,
    ) -> Expression {
        let mut stored = Vec::new();
        let copies = values.map(|value| self.copy(value, &mut stored));
        after_storing(stored, build(copies))
    }

    /// Something that costs nothing to evaluate again: the value itself, or a new variable.
    pub fn copy(
        &mut self,
        value: Expression,
        stored: &mut Vec<(VariableId, Expression)>,
    ) -> Expression {
        if value.as_variable().is_some()
            || matches!(value.node, Node::Integer(_) | Node::Constant(_))
        {
            return value;
        }
        let (kind, variable) = (value.kind, self.temporary(value.kind));
        stored.push((variable, value));
        Expression::variable(kind, variable)
    }
}

pub fn after_storing(stored: Vec<(VariableId, Expression)>, result: Expression) -> Expression {
    stored.into_iter().rfold(result, |rest, (variable, value)| {
        Expression::new(rest.kind, Node::Let(variable, Box::new([value, rest])))
    })
}
