//! The DOUBLE statement: double-precision arithmetic, written in postfix order.

use simrun_b5500::Syllable;

use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::scan::number::Numeral;
use crate::symbols::Meaning;

impl Compiler<'_> {
    /// `DOUBLE(AHIGH, ALOW, , 2.5, ×, ←, BHIGH, BLOW)`
    pub(super) fn double_statement(&mut self) -> Parsed {
        let double = self.advance();
        self.open_parenthesis(281, &double)?;
        let mut operands = 0;
        loop {
            let (taken, given) = self.double_item()?;
            if operands < taken {
                return Err(self.fail(282, complaint!(OPERATOR_DOUBLE_LACKS)));
            }
            operands = operands - taken + given;
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        if self.at(Kind::RightParenthesis) && operands > 0 {
            return Err(self.fail(283, complaint!(DOUBLE_LEAVES_VALUE)));
        }
        self.expect(Kind::RightParenthesis, 285, "\",\" or \")\" in DOUBLE")
    }

    /// Tells how many operands the item takes from the stack, and how many it leaves.
    fn double_item(&mut self) -> Parsed<(usize, usize)> {
        let operator = match self.token.kind {
            Kind::Comma => return self.double_constant().map(|()| (0, 1)),
            Kind::Assign => return self.double_store().map(|()| (1, 0)),
            Kind::Star => return Err(self.not_provided(286, "a double-precision power")),
            Kind::Plus => Some(Syllable::DLA),
            Kind::Minus => Some(Syllable::DLS),
            Kind::Times => Some(Syllable::DLM),
            Kind::Slash => Some(Syllable::DLD),
            _ => None,
        };
        if let Some(operator) = operator.filter(|_| self.peek() == Kind::Comma) {
            self.advance();
            self.code.op(operator);
            return Ok((2, 1));
        }
        self.arithmetic()?;
        self.expect(Kind::Comma, 284, "\",\" and the low half of the operand")?;
        self.arithmetic()?;
        self.code.op(Syllable::XCH);
        Ok((0, 1))
    }

    /// An empty item says that the number after it is to be converted in double precision.
    fn double_constant(&mut self) -> Parsed {
        self.advance();
        let negative = !self.eat(Kind::Plus) && self.eat(Kind::Minus);
        if !matches!(self.token.kind, Kind::Number(_)) {
            return Err(self.expected(286, "a number after two commas"));
        }
        let number = self.advance();
        let Some(value) = Numeral::new(&number.text).double() else {
            return Err(self.fail_on(269, &number, &complaint!(TOO_LARGE_TOO_SMALL, number)));
        };
        self.code.constant(value.low);
        self.code.constant(value.high.with_bit(1, negative));
        Ok(())
    }

    fn double_store(&mut self) -> Parsed {
        self.advance();
        for half in ["high", "low"] {
            self.expect(
                Kind::Comma,
                284,
                &format!("\",\" and a variable for the {half} half"),
            )?;
            if !self.at_variable() && !matches!(self.current_meaning(), Some(Meaning::Procedure(_)))
            {
                return Err(self.expected_identifier(286, "a variable"));
            }
            let variable = self.variable()?;
            self.store_from_below(variable);
        }
        Ok(())
    }
}
