//! Expressions. Each leaves its value on the stack and tells its class.

mod attribute;
mod call;
mod field;
mod function;
mod pointer;
mod primary;
mod stream_call;
mod variable;

pub use pointer::CHARACTERS_IN_OPERAND;
pub use variable::{MonitoredAssignment, Subscripted, Variable};

use simrun_b5500::Syllable;
use simrun_b5500::object::Intrinsic;

use crate::code::Mark;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Relation, Token};
use crate::storage::JUNK;
use crate::symbols::Class;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Equivalence,
    Implication,
    Or,
    And,
    Relation,
    Sum,
    Product,
    Power,
}

/// The level of a binary operator, and the level of its right operand.
fn levels(operator: Kind) -> Option<(Level, Level)> {
    Some(match operator {
        Kind::Eqv => (Level::Equivalence, Level::Implication),
        Kind::Imp => (Level::Implication, Level::Or),
        Kind::Or => (Level::Or, Level::And),
        Kind::And => (Level::And, Level::Relation),
        Kind::Relation(_) | Kind::In => (Level::Relation, Level::Sum),
        Kind::Plus | Kind::Minus => (Level::Sum, Level::Product),
        Kind::Times | Kind::Slash | Kind::Div | Kind::Mod => (Level::Product, Level::Power),
        Kind::Star => (Level::Power, Level::Power),
        _ => return None,
    })
}

impl Compiler<'_> {
    /// An expression of any class.
    pub fn expression(&mut self) -> Parsed<Class> {
        self.expression_at(Level::Equivalence)
    }

    /// An arithmetic or pointer expression stops short of a relation, so `X ← A = B` compares the
    /// value assigned to X with B.
    pub fn expression_of(&mut self, wanted: Class) -> Parsed {
        let first = self.token.clone();
        let found = match wanted {
            Class::Arithmetic | Class::Pointer => self.expression_at(Level::Sum)?,
            Class::Boolean | Class::Designational => self.expression()?,
        };
        self.require(wanted, found, &first)
    }

    pub fn arithmetic(&mut self) -> Parsed {
        self.expression_of(Class::Arithmetic)
    }

    pub fn boolean(&mut self) -> Parsed {
        self.expression_of(Class::Boolean)
    }

    pub fn designational(&mut self) -> Parsed {
        self.expression_of(Class::Designational)
    }

    /// Reports an expression, beginning at `first`, that is not of the class `wanted`.
    pub fn require(&mut self, wanted: Class, found: Class, first: &Token) -> Parsed {
        let number = match wanted {
            _ if wanted == found => return Ok(()),
            Class::Arithmetic if first.kind == Kind::If => 102,
            Class::Arithmetic | Class::Pointer => 103,
            Class::Boolean => 107,
            Class::Designational => 115,
        };
        let (wanted, found) = (wanted.describe(), found.describe());
        Err(self.fail_on(
            number,
            first,
            &complaint!(EXPECTED_BUT_BEGINS, wanted, first, found),
        ))
    }

    /// An expression whose operators all bind at least as tightly as `level`.
    fn expression_at(&mut self, level: Level) -> Parsed<Class> {
        self.nested(|compiler| {
            let start = compiler.code.mark();
            let class = match compiler.token.kind {
                Kind::If if level <= Level::Sum => return compiler.conditional_expression(),
                Kind::Not if level <= Level::Relation => compiler.negation()?,
                Kind::Plus | Kind::Minus if level <= Level::Sum => compiler.signed_factor()?,
                _ => compiler.primary()?,
            };
            compiler.operators(start, class, level)
        })
    }

    /// `IF condition THEN`, leaving the condition on the stack.
    pub fn if_clause(&mut self) -> Parsed {
        self.advance();
        self.boolean()?;
        self.expect(Kind::Then, 116, "THEN after the condition")
    }

    fn conditional_expression(&mut self) -> Parsed<Class> {
        let end = self.code.label();
        let mut class = None;
        while self.at(Kind::If) {
            let otherwise = self.code.label();
            self.if_clause()?;
            self.code.branch_unless(otherwise);
            match class {
                Some(class) => self.expression_of(class)?,
                None => class = Some(self.expression()?),
            }
            self.expect(
                Kind::Else,
                155,
                "ELSE, which a conditional expression must have",
            )?;
            self.code.branch(end);
            self.code.place(otherwise);
        }
        let class = class.unwrap_or(Class::Arithmetic);
        self.expression_of(class)?;
        self.code.place(end);
        Ok(class)
    }

    fn negation(&mut self) -> Parsed<Class> {
        let not = self.advance();
        self.boolean_operand(&not, Level::Relation)?;
        self.code.negate();
        Ok(Class::Boolean)
    }

    fn boolean_operand(&mut self, operator: &Token, level: Level) -> Parsed {
        let first = self.token.clone();
        match self.expression_at(level)? {
            Class::Boolean => Ok(()),
            other => {
                let found = other.describe();
                let message = complaint!(NEEDS_BOOLEAN_OPERAND, operator, first, found);
                Err(self.fail_on(109, &first, &message))
            }
        }
    }

    fn signed_factor(&mut self) -> Parsed<Class> {
        let sign = self.advance();
        self.arithmetic_operand(Level::Power)?;
        if sign.kind == Kind::Minus {
            self.code.op(Syllable::CHS);
        }
        Ok(Class::Arithmetic)
    }

    fn arithmetic_operand(&mut self, level: Level) -> Parsed {
        let first = self.token.clone();
        let class = self.expression_at(level)?;
        self.require(Class::Arithmetic, class, &first)
    }

    /// Goes on from an operand of class `left`, whose code begins at `start`, through the operators
    /// that bind at least as tightly as `least`.
    pub fn operators(&mut self, start: Mark, mut left: Class, least: Level) -> Parsed<Class> {
        while let Some((level, right)) =
            levels(self.token.kind).filter(|(level, _)| *level >= least)
        {
            left = match (left, level) {
                (Class::Arithmetic, Level::Power) => self.power(start)?,
                (Class::Arithmetic, Level::Sum | Level::Product) | (Class::Pointer, Level::Sum) => {
                    self.arithmetic_operator(left, right)?
                }
                (Class::Arithmetic, Level::Relation) if !self.at(Kind::In) => self.relations()?,
                (Class::Pointer, Level::Relation) => self.pointer_relation(start)?,
                (Class::Boolean, _) if level < Level::Relation => self.logical_operator(right)?,
                _ => {
                    let number = if left == Class::Boolean { 110 } else { 109 };
                    let message = complaint!(CANNOT_FOLLOW, self.token, left.describe());
                    return Err(self.fail(number, &message));
                }
            };
        }
        Ok(left)
    }

    fn arithmetic_operator(&mut self, left: Class, right: Level) -> Parsed<Class> {
        let operator = self.advance();
        self.arithmetic_operand(right)?;
        self.code.op(match operator.kind {
            Kind::Plus => Syllable::ADD,
            Kind::Minus => Syllable::SUB,
            Kind::Times => Syllable::MUL,
            Kind::Slash => Syllable::DIV,
            Kind::Div => Syllable::IDV,
            _ => Syllable::RDV,
        });
        if left == Class::Pointer {
            self.code.integerize();
        }
        Ok(left)
    }

    fn logical_operator(&mut self, right: Level) -> Parsed<Class> {
        let operator = self.advance();
        self.boolean_operand(&operator, right)?;
        match operator.kind {
            Kind::And => self.code.op(Syllable::LND),
            Kind::Or => self.code.op(Syllable::LOR),
            Kind::Eqv => self.code.op(Syllable::LQV),
            _ => {
                self.code.negate();
                self.code.ops(&[Syllable::LND, Syllable::LNG]);
            }
        }
        Ok(Class::Boolean)
    }

    pub fn eat_relation(&mut self) -> Option<Relation> {
        let Kind::Relation(relation) = self.token.kind else {
            return None;
        };
        self.advance();
        Some(relation)
    }

    /// `A < B ≤ C` means `A < B AND B ≤ C`, with B evaluated once.
    fn relations(&mut self) -> Parsed<Class> {
        let mut is_first = true;
        while let Some(relation) = self.eat_relation() {
            if !is_first {
                self.code.operand_call(JUNK);
            }
            self.arithmetic()?;
            if matches!(self.token.kind, Kind::Relation(_)) {
                self.code.on_cell(JUNK, Syllable::SND);
            }
            self.code.compare(relation);
            if !std::mem::take(&mut is_first) {
                self.code.op(Syllable::LND);
            }
        }
        Ok(Class::Boolean)
    }

    /// A literal exponent becomes squarings and multiplications, in Burroughs' order so that the
    /// roundings are the same.
    fn power(&mut self, base: Mark) -> Parsed<Class> {
        self.advance();
        let (start, first) = (self.code.mark(), self.token.clone());
        let class = self.nested(Self::primary)?;
        self.require(Class::Arithmetic, class, &first)?;
        let Some(exponent) = self.code.integer_since(start).filter(|n| n.abs() < 1024) else {
            self.code.mark_stack_at(base);
            self.call_intrinsic(Intrinsic::Power);
            return Ok(Class::Arithmetic);
        };
        self.code.cut(start);
        let (mut rest, mut set_aside) = (exponent.abs(), 0);
        while rest > 1 {
            if rest % 2 == 1 {
                self.code.op(Syllable::DUP);
                set_aside += 1;
            }
            self.code.ops(&[Syllable::DUP, Syllable::MUL]);
            rest /= 2;
        }
        (0..set_aside).for_each(|_| self.code.op(Syllable::MUL));
        match exponent {
            0 => self.code.ops(&[Syllable::DEL, Syllable::literal(1)]),
            ..0 => self
                .code
                .ops(&[Syllable::literal(1), Syllable::XCH, Syllable::DIV]),
            _ => {}
        }
        Ok(Class::Arithmetic)
    }

    /// `[expression]`, as a switch takes it.
    pub fn bracketed_subscript(&mut self) -> Parsed {
        self.expect(Kind::LeftBracket, 117, "\"[\" and a subscript")?;
        self.arithmetic()?;
        self.expect(Kind::RightBracket, 118, "\"]\" after the subscript")
    }

    pub fn open_parenthesis(&mut self, number: u16, after: &Token) -> Parsed {
        self.expect(
            Kind::LeftParenthesis,
            number,
            &format!("\"(\" after {after}"),
        )
    }

    pub fn close_parenthesis(&mut self, number: u16) -> Parsed {
        self.expect(Kind::RightParenthesis, number, "\")\"")
    }
}
