//! Expressions and constants.

use super::{Form, Operand, Parser, Tree};
use crate::diagnostic::{Checked, Extension};
use crate::glossary::complaint;
use crate::ir::{Binary, Relation};
use crate::{Number, Type};

const RELATIONS: [(&str, Relation); 6] = [
    (".LT.", Relation::Less),
    (".LE.", Relation::LessOrEqual),
    (".EQ.", Relation::Equal),
    (".NE.", Relation::NotEqual),
    (".GE.", Relation::GreaterOrEqual),
    (".GT.", Relation::Greater),
];
const SIGNS: [(&str, bool); 2] = [("+", false), ("-", true)];
const TRUTH_VALUES: [(&str, bool); 2] = [(".TRUE.", true), (".FALSE.", false)];

impl Parser<'_> {
    pub fn expression(&mut self) -> Checked<Tree> {
        let left = self.disjunction()?;
        let at = self.at();
        let Some(same) = self.choose(&[(".EQV.", true), (".NEQV.", false)]) else {
            return Ok(left);
        };
        self.note(at, Extension::Equivalent);
        let form = Form::Equivalent(same, Box::new([left, self.nested(Self::expression)?]));
        Ok(Tree { at, form })
    }

    fn disjunction(&mut self) -> Checked<Tree> {
        self.connected(".OR.", Binary::Or, |parser| {
            parser.connected(".AND.", Binary::And, Self::negation)
        })
    }

    fn connected(
        &mut self,
        spelling: &str,
        operator: Binary,
        operand: fn(&mut Self) -> Checked<Tree>,
    ) -> Checked<Tree> {
        let at = self.at();
        let first = operand(self)?;
        if !self.sees(spelling) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.accept(spelling) {
            operands.push(operand(self)?);
        }
        let form = Form::Connect(operator, operands);
        Ok(Tree { at, form })
    }

    fn negation(&mut self) -> Checked<Tree> {
        let at = self.at();
        if self.accept(".NOT.") {
            let form = Form::Not(Box::new(self.nested(Self::negation)?));
            return Ok(Tree { at, form });
        }
        let left = self.sum()?;
        let Some(relation) = self.choose(&RELATIONS) else {
            return Ok(left);
        };
        let form = Form::Compare(relation, Box::new([left, self.sum()?]));
        Ok(Tree { at, form })
    }

    fn sum(&mut self) -> Checked<Tree> {
        let inverse = self.choose(&SIGNS).unwrap_or(false);
        self.chain(inverse, &SIGNS, Self::product, Form::Sum)
    }

    fn product(&mut self) -> Checked<Tree> {
        let operators = [("*", false), ("/", true)];
        self.chain(false, &operators, Self::power, Form::Product)
    }

    fn chain(
        &mut self,
        inverse: bool,
        operators: &[(&str, bool)],
        operand: fn(&mut Self) -> Checked<Tree>,
        form: fn(Vec<Operand>) -> Form,
    ) -> Checked<Tree> {
        let at = self.at();
        let tree = operand(self)?;
        if !inverse && !operators.iter().any(|(spelling, _)| self.sees(spelling)) {
            return Ok(tree);
        }
        let mut operands = vec![Operand { inverse, tree }];
        while let Some(inverse) = self.choose(operators) {
            let tree = operand(self)?;
            operands.push(Operand { inverse, tree });
        }
        let form = form(operands);
        Ok(Tree { at, form })
    }

    fn power(&mut self) -> Checked<Tree> {
        let at = self.at();
        let base = self.primary()?;
        if !self.accept("**") {
            return Ok(base);
        }
        let form = Form::Power(Box::new([base, self.nested(Self::power)?]));
        Ok(Tree { at, form })
    }

    pub fn primary(&mut self) -> Checked<Tree> {
        let at = self.at();
        let form = if self.sees_letter() {
            self.named()?
        } else if let Some(constant) = self.constant()? {
            constant
        } else if self.sees("(") {
            Form::Group(Box::new(self.parenthesized(Self::expression)?))
        } else if self.sees("+") || self.sees("-") {
            return at.fail(complaint!(TWO_OPERATORS_STAND));
        } else {
            return self.expected("a constant, a name or '('");
        };
        Ok(Tree { at, form })
    }

    fn named(&mut self) -> Checked<Form> {
        let name = self.name()?.text;
        if self.sees("(") {
            return Ok(Form::Apply(name, self.arguments()?));
        }
        Ok(Form::Name(name))
    }

    pub fn arguments(&mut self) -> Checked<Vec<Tree>> {
        if self.accept("()") {
            return Ok(Vec::new());
        }
        self.parenthesized(|parser| parser.list(Self::argument))
    }

    fn argument(&mut self) -> Checked<Tree> {
        let at = self.at();
        if self.accept("$") || self.accept("*") {
            let form = Form::Return(self.reference()?);
            return Ok(Tree { at, form });
        }
        self.expression()
    }

    fn constant(&mut self) -> Checked<Option<Form>> {
        if let Some(text) = self.literal() {
            return Ok(Some(Form::Text(text)));
        }
        if let Some(value) = self.choose(&TRUTH_VALUES) {
            return Ok(Some(Form::Logical(value)));
        }
        if self.sees("(") {
            return Ok(self.complex());
        }
        let number = self.number()?;
        Ok(number.map(|(kind, value)| Form::Number(kind, value)))
    }

    /// A constant as DATA takes it: signed, or octal after the letter O.
    pub fn datum(&mut self) -> Checked<Tree> {
        let at = self.at();
        let form = if self.accept("O") {
            let negative = self.choose(&SIGNS).unwrap_or(false);
            let bits = u128::from_str_radix(&self.digits(), 8);
            let bits = bits.or_else(|_| at.fail(complaint!(OCTAL_DIGITS_FOLLOW)))?;
            Form::Octal { negative, bits }
        } else if let Some((kind, value)) = self.signed_number()? {
            Form::Number(kind, value)
        } else if let Some(constant) = self.constant()? {
            constant
        } else if let Some(value) = self.choose(&[("T", true), ("F", false)]) {
            Form::Logical(value)
        } else {
            return self.expected("a constant");
        };
        Ok(Tree { at, form })
    }

    /// Reads nothing unless a whole complex constant is next.
    fn complex(&mut self) -> Option<Form> {
        let start = self.next;
        let mut part = |before| {
            self.accept(before).then_some(())?;
            Some(self.signed_number().ok()??.1)
        };
        let parts = part("(").and_then(|real| Some(Form::Complex(real, part(",")?)));
        let constant = parts.filter(|_| self.accept(")"));
        if constant.is_none() {
            self.next = start;
        }
        constant
    }

    fn signed_number(&mut self) -> Checked<Option<(Type, Number)>> {
        let start = self.next;
        let negative = self.choose(&SIGNS).unwrap_or(false);
        let number = self.number()?;
        if number.is_none() {
            self.next = start;
        }
        Ok(number.map(|(kind, value)| (kind, value.with_sign(negative))))
    }

    fn number(&mut self) -> Checked<Option<(Type, Number)>> {
        if !matches!(self.rest(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            return Ok(None);
        }
        let at = self.at();
        let mut digits = self.digits();
        // In 1.EQ.2 the point belongs to the operator.
        let is_operator = matches!(self.rest(), [b'.', b'A'..=b'Z', b'A'..=b'Z', ..]);
        let has_point = !is_operator && self.accept(".");
        if has_point {
            digits = format!("{digits}.{}", self.digits());
        }
        let (kind, power) = match self.choose(&[("E", Type::Real), ("D", Type::Double)]) {
            Some(kind) => (kind, self.exponent()?),
            None if has_point => (Type::Real, 0),
            None => (Type::Integer, 0),
        };
        if kind != Type::Integer && !has_point {
            self.note(at, Extension::RealWithoutPoint);
        }
        Ok(Number::from_decimal(&digits, power).map(|value| (kind, value)))
    }

    fn exponent(&mut self) -> Checked<i32> {
        let negative = self.choose(&SIGNS).unwrap_or(false);
        if !self.sees_digit() {
            return self.expected("the digits of an exponent");
        }
        let power = self.digits().parse().unwrap_or(i32::MAX);
        Ok(if negative { -power } else { power })
    }
}
