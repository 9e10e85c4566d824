//! Expressions of `+ - * /` and parentheses, over values that the assembler defines.

use super::{Field, Place, Problem};
use crate::glossary::complaint;

const DEEPEST_PARENTHESIS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Star,
    Slash,
}

/// What the parts of an expression mean.
pub trait Algebra {
    type Value;

    /// A number or a symbol: a run of characters with no operator in it.
    fn element(&mut self, element: &Field) -> Result<Self::Value, Problem>;

    /// An asterisk where an element is due.
    fn here(&mut self, place: Place) -> Result<Self::Value, Problem>;

    /// What an omitted operand stands for, as in `-1` and `**`.
    fn zero(&self) -> Self::Value;

    /// `left` is `None` if nothing stands before the operator.
    fn apply(
        &mut self,
        left: Option<Self::Value>,
        operator: Operator,
        right: Self::Value,
        place: Place,
    ) -> Result<Self::Value, Problem>;
}

/// Evaluates from left to right, `*` and `/` before `+` and `-`. An empty field is zero.
pub fn evaluate<A: Algebra>(field: &Field, algebra: &mut A) -> Result<A::Value, Problem> {
    evaluate_nested(field, algebra, 0)
}

fn evaluate_nested<A: Algebra>(
    field: &Field,
    algebra: &mut A,
    depth: usize,
) -> Result<A::Value, Problem> {
    if field.is_empty() {
        return Ok(algebra.zero());
    }
    if depth > DEEPEST_PARENTHESIS {
        return Err(field.problem(complaint!(PARENTHESES_NESTED_TOO)));
    }
    let mut parser = Parser {
        rest: field.clone(),
        algebra,
        depth,
    };
    let value = parser.sum()?;
    match parser.rest.get(0) {
        None => Ok(value),
        Some(glyph) => Err(parser
            .rest
            .problem(complaint!(CANNOT_STAND_EXPRESSION, glyph))),
    }
}

struct Parser<'a, A> {
    rest: Field,
    algebra: &'a mut A,
    depth: usize,
}

const ADDING: [(char, Operator); 2] = [('+', Operator::Plus), ('-', Operator::Minus)];
const MULTIPLYING: [(char, Operator); 2] = [('*', Operator::Star), ('/', Operator::Slash)];

impl<A: Algebra> Parser<'_, A> {
    fn operator(&mut self, choices: &[(char, Operator)]) -> Option<(Operator, Place)> {
        let next = self.rest.get(0)?;
        let &(_, operator) = choices.iter().find(|&&(glyph, _)| glyph == next)?;
        let place = self.rest.place();
        self.rest = self.rest.skip(1);
        Some((operator, place))
    }

    fn sum(&mut self) -> Result<A::Value, Problem> {
        let mut value = self.signed(&ADDING, Self::product)?;
        while let Some((operator, place)) = self.operator(&ADDING) {
            let right = self.product()?;
            value = self.algebra.apply(Some(value), operator, right, place)?;
        }
        Ok(value)
    }

    fn product(&mut self) -> Result<A::Value, Problem> {
        let complement = &MULTIPLYING[1..];
        let mut value = self.signed(complement, Self::primary)?;
        while let Some((operator, place)) = self.operator(&MULTIPLYING) {
            let right = self.signed(complement, Self::primary)?;
            value = self.algebra.apply(Some(value), operator, right, place)?;
        }
        Ok(value)
    }

    fn signed(
        &mut self,
        prefixes: &[(char, Operator)],
        operand: fn(&mut Self) -> Result<A::Value, Problem>,
    ) -> Result<A::Value, Problem> {
        let prefix = self.operator(prefixes);
        let value = operand(self)?;
        match prefix {
            Some((operator, place)) => self.algebra.apply(None, operator, value, place),
            None => Ok(value),
        }
    }

    fn primary(&mut self) -> Result<A::Value, Problem> {
        let start = self.rest.clone();
        if let Some(rest) = start.strip_prefix("**")
            && matches!(rest.get(0), None | Some('+' | '-'))
        {
            self.rest = rest;
            return Ok(self.algebra.zero());
        }
        if let Some(rest) = start.strip_prefix("*") {
            self.rest = rest;
            return self.algebra.here(start.place());
        }
        if let Some((inside, rest)) = start.parenthesized() {
            self.rest = rest;
            return evaluate_nested(&inside, self.algebra, self.depth + 1);
        }
        let (element, rest) = start.span(|glyph| !"+-*/(),= '".contains(glyph));
        self.rest = rest;
        match start.get(0) {
            _ if !element.is_empty() => self.algebra.element(&element),
            Some('(') => Err(start.problem(complaint!(PARENTHESIS_NEVER_CLOSED))),
            _ => Err(start.problem(complaint!(NUMBER_SYMBOL_MISSING))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Integers;

    impl Algebra for Integers {
        type Value = i64;

        fn element(&mut self, element: &Field) -> Result<i64, Problem> {
            element
                .text()
                .parse()
                .map_err(|_| element.problem("no number"))
        }

        fn here(&mut self, _: Place) -> Result<i64, Problem> {
            Ok(100)
        }

        fn zero(&self) -> i64 {
            0
        }

        fn apply(
            &mut self,
            left: Option<i64>,
            operator: Operator,
            right: i64,
            _: Place,
        ) -> Result<i64, Problem> {
            let left = left.unwrap_or(0);
            Ok(match operator {
                Operator::Plus => left + right,
                Operator::Minus => left - right,
                Operator::Star => left * right,
                Operator::Slash => left / right,
            })
        }
    }

    fn value(text: &str) -> Result<i64, usize> {
        let field = Field::punched(text, Place { card: 0, column: 1 });
        evaluate(&field, &mut Integers).map_err(|problem| problem.place.column)
    }

    #[test]
    fn products_bind_tighter_and_division_truncates() {
        assert_eq!(value("2+3*4"), Ok(14));
        assert_eq!(value("7/2*2"), Ok(6));
        assert_eq!(value("-(1+2)*3"), Ok(-9));
    }

    #[test]
    fn an_asterisk_is_the_location_or_a_product_or_half_of_zero() {
        assert_eq!(value("*+1"), Ok(101));
        assert_eq!(value("**2"), Ok(200));
        assert_eq!(value("***"), Ok(10_000));
        assert_eq!(value("**"), Ok(0));
        assert_eq!(value("**+1"), Ok(1));
    }

    #[test]
    fn an_error_names_its_column() {
        assert_eq!(value("1+"), Err(3));
        assert_eq!(value("1+(2"), Err(3));
        assert_eq!(value("12)"), Err(3));
    }
}
