//! Sums, products, powers and changes of type.

use super::Analyser;
use super::call::library_call;
use crate::diagnostic::{Checked, Extension, Position};
use crate::glossary::complaint;
use crate::ir::{Binary, Expression, Node, Unary};
use crate::library::Function;
use crate::syntax::{Form, Operand, Tree};
use crate::{Chain, Link, Number, Shape, Type};

/// Constant powers up to this are multiplied out.
const LARGEST_OPEN_POWER: i64 = 7;

struct Factor {
    link: Link,
    value: Expression,
    at: Position,
}

fn part(value: &Expression, which: Unary) -> Expression {
    value.clone().unary(which, Type::Real)
}

impl<'a> Analyser<'a, '_> {
    fn numeric(&mut self, tree: &'a Tree) -> Checked<Expression> {
        let value = self.expression(tree)?;
        if value.kind == Type::Logical {
            return tree.at.fail(complaint!(LOGICAL_VALUE_CANNOT));
        }
        Ok(value)
    }

    /// The operands, in the order in which the target combines them.
    fn factors(&mut self, chain: Chain, operands: &'a [Operand]) -> Checked<Vec<Factor>> {
        let mut factors = Vec::new();
        for Operand { inverse, tree } in operands {
            let shape = match &tree.form {
                Form::Product(_) => Shape::Product,
                Form::Group(_) | Form::Power(_) => Shape::Computed,
                Form::Apply(name, _) if !self.is_array(name) => Shape::Computed,
                _ => Shape::Stored,
            };
            let (inverse, at) = (*inverse, tree.at);
            let (link, value) = (Link { inverse, shape }, self.numeric(tree)?);
            factors.push(Factor { link, value, at });
        }
        let kind = factors[0].value.kind;
        let is_mixed = factors.iter().any(|factor| factor.value.kind != kind);
        if is_mixed || (chain, kind) == (Chain::Product, Type::Integer) {
            return Ok(factors);
        }
        let links: Vec<Link> = factors.iter().map(|factor| factor.link).collect();
        let mut factors: Vec<_> = factors.into_iter().map(Some).collect();
        let order = self.target.order(chain, &links).into_iter();
        Ok(order.filter_map(|index| factors[index].take()).collect())
    }

    pub fn sum(&mut self, operands: &'a [Operand]) -> Checked<Expression> {
        let mut factors = self.factors(Chain::Sum, operands)?;
        let Factor {
            link, mut value, ..
        } = factors.remove(0);
        if link.inverse {
            value = self.negate(value);
        }
        self.fold(value, factors, [Binary::Add, Binary::Subtract])
    }

    pub fn product(&mut self, operands: &'a [Operand]) -> Checked<Expression> {
        let mut factors = self.factors(Chain::Product, operands)?;
        let first = factors.remove(0).value;
        self.fold(first, factors, [Binary::Multiply, Binary::Divide])
    }

    fn fold(
        &mut self,
        mut result: Expression,
        rest: Vec<Factor>,
        operators: [Binary; 2],
    ) -> Checked<Expression> {
        for Factor { link, value, at } in rest {
            let operands = self.balance([result, value], at)?;
            result = self.operate(operators[usize::from(link.inverse)], operands);
        }
        Ok(result)
    }

    fn negate(&mut self, value: Expression) -> Expression {
        match (value.kind, value.as_integer()) {
            // The machines have a minus zero, which a folded constant would lose.
            (_, Some(integer)) if integer != 0 => Expression::integer(-integer),
            (Type::Complex, _) => self.with_copies([value], |[value]| {
                let negated = |which| part(&value, which).unary(Unary::Negate, Type::Real);
                negated(Unary::RealPart).binary(Binary::Pair, negated(Unary::ImaginaryPart))
            }),
            (kind, _) => value.unary(Unary::Negate, kind),
        }
    }

    fn operate(&mut self, operator: Binary, [left, right]: [Expression; 2]) -> Expression {
        if let Some(value) = self.folded(operator, &left, &right) {
            return Expression::integer(value);
        }
        match (left.kind, operator) {
            (Type::Complex, Binary::Multiply) => {
                library_call(Function::ComplexProduct, vec![left, right])
            }
            (Type::Complex, Binary::Divide) => {
                library_call(Function::ComplexQuotient, vec![left, right])
            }
            (Type::Complex, _) => self.with_copies([left, right], |[left, right]| {
                let combined = |which| part(&left, which).binary(operator, part(&right, which));
                combined(Unary::RealPart).binary(Binary::Pair, combined(Unary::ImaginaryPart))
            }),
            _ => left.binary(operator, right),
        }
    }

    /// Integer arithmetic on constants, where the machine is sure to give the same.
    fn folded(&self, operator: Binary, left: &Expression, right: &Expression) -> Option<i64> {
        let (left, right) = (left.as_integer()?, right.as_integer()?);
        let value = match operator {
            Binary::Add => left.checked_add(right),
            Binary::Subtract => left.checked_sub(right),
            Binary::Multiply => left.checked_mul(right),
            _ => left.checked_div(right),
        }?;
        self.target.encode(Type::Integer, value.into())?;
        (value != 0 || left > 0 && right > 0).then_some(value)
    }

    /// Brings two numbers to the higher of their types.
    pub fn balance(
        &mut self,
        [left, right]: [Expression; 2],
        at: Position,
    ) -> Checked<[Expression; 2]> {
        let (lower, higher) = (left.kind.min(right.kind), left.kind.max(right.kind));
        if (lower, higher) == (Type::Double, Type::Complex) {
            return at.fail(complaint!(DOUBLE_PRECISION_COMPLEX));
        }
        if lower == Type::Integer && higher != lower {
            self.note(at, Extension::MixedMode);
        }
        Ok([self.convert(left, higher), self.convert(right, higher)])
    }

    /// Between any two types of number.
    pub fn convert(&mut self, value: Expression, kind: Type) -> Expression {
        let constant = |value: i64, kind| {
            let words = self.target.encode(kind, Number::from(value))?;
            Some(Expression::new(kind, Node::Constant(words)))
        };
        match (value.kind, kind) {
            (from, to) if from == to => value,
            (_, Type::Complex) => {
                let zero = self.convert(Expression::integer(0), Type::Real);
                self.convert(value, Type::Real).binary(Binary::Pair, zero)
            }
            (Type::Complex, _) => self.convert(value.unary(Unary::RealPart, Type::Real), kind),
            (Type::Double, Type::Integer) => library_call(Function::DoubleToInteger, vec![value]),
            _ => match value
                .as_integer()
                .and_then(|integer| constant(integer, kind))
            {
                Some(converted) => converted,
                None => value.unary(Unary::Convert, kind),
            },
        }
    }

    pub fn power(&mut self, [base, exponent]: &'a [Tree; 2]) -> Checked<Expression> {
        let at = exponent.at;
        let (base, exponent) = (self.numeric(base)?, self.numeric(exponent)?);
        if let Some(power @ 1..=LARGEST_OPEN_POWER) = exponent.as_integer()
            && base.kind != Type::Complex
        {
            return Ok(self.multiplied_out(base, power));
        }
        if exponent.kind == Type::Integer {
            return Ok(library_call(
                Function::WholePower(base.kind),
                vec![base, exponent],
            ));
        }
        let operands = self.balance([base, exponent], at)?;
        Ok(library_call(
            Function::Power(operands[0].kind),
            operands.into(),
        ))
    }

    /// By the square, the base once if the power is odd, and then the square again.
    fn multiplied_out(&mut self, base: Expression, power: i64) -> Expression {
        if power == 1 {
            return base;
        }
        let mut stored = Vec::new();
        let base = self.copy(base, &mut stored);
        let mut square = base.clone().binary(Binary::Multiply, base.clone());
        let further_squares = power / 2 - 1;
        if further_squares > 0 {
            square = self.copy(square, &mut stored);
        }
        let odd = (power % 2 == 1).then_some(base);
        let squares = (0..further_squares).map(|_| square.clone());
        let multiply = |product: Expression, factor| product.binary(Binary::Multiply, factor);
        let product = odd
            .into_iter()
            .chain(squares)
            .fold(square.clone(), multiply);
        super::expression::after_storing(stored, product)
    }
}
