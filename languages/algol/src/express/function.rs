//! Standard functions and type transfer functions.

use simrun_b5500::Syllable;
use simrun_b5500::object::{Communicate, Intrinsic};
use simrun_b5500::syllable::Relative;

use crate::code::Mark;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::storage::JUNK;
use crate::symbols::Class;

/// Functions of later releases.
const NOT_PROVIDED: [&str; 12] = [
    "ARCOS", "ARCSIN", "ARCTAN2", "COSH", "COTAN", "ERF", "GAMMA", "LNGAM", "LOG10", "SINH", "TAN",
    "TANH",
];

/// A standard function of one arithmetic argument.
#[derive(Clone, Copy)]
pub(super) enum Function {
    Abs,
    Sign,
    Entier,
    Time,
    Intrinsic(Intrinsic),
}

impl Function {
    pub(super) fn named(name: &str) -> Option<Function> {
        Some(match name {
            "ABS" => Function::Abs,
            "SIGN" => Function::Sign,
            "ENTIER" => Function::Entier,
            "TIME" => Function::Time,
            "SQRT" => Function::Intrinsic(Intrinsic::Sqrt),
            "SIN" => Function::Intrinsic(Intrinsic::Sin),
            "COS" => Function::Intrinsic(Intrinsic::Cos),
            "ARCTAN" => Function::Intrinsic(Intrinsic::Arctan),
            "LN" => Function::Intrinsic(Intrinsic::Ln),
            "EXP" => Function::Intrinsic(Intrinsic::Exp),
            _ => return None,
        })
    }
}

impl Compiler<'_> {
    /// Compiles the standard function that the current, undeclared, identifier names, if any.
    pub(super) fn standard_function(&mut self) -> Parsed<Option<Class>> {
        let name = self.token.clone();
        if let Some(function) = Function::named(&name.text) {
            let start = self.code.mark();
            self.advance();
            self.open_parenthesis(105, &name)?;
            self.arithmetic()?;
            self.close_parenthesis(104)?;
            self.apply(function, start);
            return Ok(Some(Class::Arithmetic));
        }
        let is_call = self.peek() == Kind::LeftParenthesis;
        let class = match &*name.text {
            "MAX" if is_call => self.extreme(Syllable::LSS)?,
            "MIN" if is_call => self.extreme(Syllable::GTR)?,
            "POINTER" if is_call => self.pointer_function()?,
            "DELTA" if is_call => self.delta_function()?,
            "STATUS" if is_call => self.status_function()?,
            "DELAY" if is_call => self.delay_function()?,
            "TOGGLE" => {
                self.advance();
                let toggle = self.toggle_cell();
                self.code.operand_call(toggle);
                Class::Boolean
            }
            other if is_call && NOT_PROVIDED.contains(&other) => {
                let message = complaint!(NOT_DECLARED_NOT, name);
                return Err(self.fail(100, &message));
            }
            _ => return Ok(None),
        };
        Ok(Some(class))
    }

    pub fn toggle_cell(&mut self) -> Relative {
        let cell = self.toggle.unwrap_or_else(|| self.permanent_cell("TOGGLE"));
        self.toggle = Some(cell);
        Relative::R(cell)
    }

    /// Applies `function` to the argument whose code begins at `start`.
    pub(super) fn apply(&mut self, function: Function, start: Mark) {
        match function {
            Function::Abs => self.code.op(Syllable::SSP),
            Function::Sign => {
                self.code.ops(&[
                    Syllable::DUP,
                    Syllable::literal(0),
                    Syllable::NEQ,
                    Syllable::XCH,
                ]);
                self.code.transfer_bits(1, 1, 1);
            }
            // Takes 1 from the rounded value if that is above the argument.
            Function::Entier => {
                self.code.op(Syllable::DUP);
                self.code.integerize();
                self.code.op(Syllable::LSS);
                self.code.operand_call(JUNK);
                self.code.ops(&[Syllable::XCH, Syllable::SUB]);
            }
            Function::Time => self.code.communicate(Communicate::Time, 0),
            Function::Intrinsic(intrinsic) => {
                self.code.mark_stack_at(start);
                self.call_intrinsic(intrinsic);
            }
        }
    }

    /// MAX or MIN of any number of arguments.
    fn extreme(&mut self, is_beaten: Syllable) -> Parsed<Class> {
        let name = self.advance();
        self.open_parenthesis(105, &name)?;
        self.arithmetic()?;
        while self.eat(Kind::Comma) {
            self.code.op(Syllable::DUP);
            self.arithmetic()?;
            self.keep_extreme(is_beaten);
        }
        self.close_parenthesis(104)?;
        Ok(Class::Arithmetic)
    }

    /// With x, x and y on the stack, leaves y if `x is_beaten y` holds, and otherwise x.
    pub fn keep_extreme(&mut self, is_beaten: Syllable) {
        let kept = self.code.label();
        self.code.on_cell(JUNK, Syllable::SND);
        self.code.op(is_beaten);
        self.code.branch_unless(kept);
        self.code.op(Syllable::DEL);
        self.code.operand_call(JUNK);
        self.code.place(kept);
    }

    /// `REAL(B)`, `BOOLEAN(X)` and `INTEGER(X)`; or `REAL(P, N)` and `INTEGER(P, N)` of a pointer.
    pub(super) fn transfer_function(&mut self) -> Parsed<Class> {
        let name = self.advance();
        self.open_parenthesis(105, &name)?;
        let (start, first) = (self.code.mark(), self.token.clone());
        let update = self.pointer_to_update()?;
        match (name.kind, self.expression()?) {
            (Kind::Real, Class::Pointer) => {
                self.characters_as_word(start, update, Intrinsic::GetCharacters)?
            }
            (Kind::Integer, Class::Pointer) => {
                self.characters_as_word(start, update, Intrinsic::GetInteger)?
            }
            (_, found) if update.is_some() => self.require(Class::Pointer, found, &first)?,
            (Kind::Real, found) => self.require(Class::Boolean, found, &first)?,
            (kind, found) => {
                self.require(Class::Arithmetic, found, &first)?;
                if kind == Kind::Integer {
                    self.code.integerize();
                }
            }
        }
        self.close_parenthesis(104)?;
        Ok(if name.kind == Kind::Boolean {
            Class::Boolean
        } else {
            Class::Arithmetic
        })
    }
}
