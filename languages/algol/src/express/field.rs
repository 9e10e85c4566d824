//! Partial words and concatenation.

use simrun_b5500::Syllable;
use simrun_b5500::object::Intrinsic;

use super::Level;
use crate::code::Mark;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::symbols::Class;

/// `[start:length]`
#[derive(Clone, Copy)]
pub struct Field {
    pub start: u8,
    pub length: u8,
}

/// Bit 0, the flag bit, is out of a program's reach.
fn fits(start: i64, length: i64) -> bool {
    start >= 1 && length >= 1 && start + length <= 48
}

impl Compiler<'_> {
    /// `.[start:length]`, if that comes next.
    pub(super) fn field(&mut self) -> Parsed<Option<Field>> {
        if !self.eat(Kind::Period) {
            return Ok(None);
        }
        let wanted = "a partial word with two integers, such as .[42:6]";
        let bracket = self.token.clone();
        self.expect(Kind::LeftBracket, 114, wanted)?;
        let start = self
            .eat_small_integer()
            .ok_or_else(|| self.expected(114, wanted))?;
        self.expect(Kind::Colon, 114, wanted)?;
        let length = self
            .eat_small_integer()
            .ok_or_else(|| self.expected(114, wanted))?;
        self.expect(Kind::RightBracket, 114, wanted)?;
        if !fits(start.into(), length.into()) {
            let message = complaint!(FIELD_DOES_NOT, start, length);
            return Err(self.fail_on(114, &bracket, &message));
        }
        let (start, length) = (start as u8, length as u8);
        Ok(Some(Field { start, length }))
    }

    /// Replaces the top of the stack by a field of it, right-justified.
    pub(super) fn isolate(&mut self, Field { start, length }: Field) {
        if start + length == 48 && length <= 10 {
            self.code.literal((1 << length) - 1);
            self.code.op(Syllable::LND);
        } else if let Some(isolate) = Syllable::isolate(start, length) {
            self.code.ops(&[Syllable::dial_a(start), isolate]);
        } else {
            self.code.literal(0);
            self.code.op(Syllable::XCH);
            self.code.transfer_bits(48 - length, start, length);
        }
    }

    /// Applies a partial word designator, if one comes next, to a value of `class`.
    pub(super) fn partial_word(&mut self, class: Class) -> Parsed<Class> {
        if matches!(class, Class::Arithmetic | Class::Boolean)
            && let Some(field) = self.field()?
        {
            self.isolate(field);
        }
        Ok(class)
    }

    /// Any number of `& primary [to:from:length]` after the operand whose code begins at `start`.
    pub(super) fn concatenations(&mut self, start: Mark, class: Class) -> Parsed<Class> {
        while matches!(class, Class::Arithmetic | Class::Boolean) && self.eat(Kind::Ampersand) {
            let first = self.token.clone();
            let found = match class {
                Class::Boolean => self.expression_at(Level::Relation)?,
                _ => self.nested(Self::primary)?,
            };
            self.require(class, found, &first)?;
            self.concatenation_bits(start)?;
        }
        Ok(class)
    }

    /// `[to:from:length]`, or `[to:length]` for the low bits of the source.
    fn concatenation_bits(&mut self, start: Mark) -> Parsed {
        let bracket = self.token.clone();
        self.expect(
            Kind::LeftBracket,
            113,
            "the bits to concatenate, such as [1:47:1]",
        )?;
        let numbers = self.code.mark();
        let to = self.bit_number()?;
        self.expect(Kind::Colon, 113, "\":\" in the bits to concatenate")?;
        let second = self.bit_number()?;
        let (from, length) = if self.eat(Kind::Colon) {
            (second, self.bit_number()?)
        } else {
            self.code
                .ops(&[Syllable::DUP, Syllable::literal(48), Syllable::XCH]);
            self.code.ops(&[Syllable::SUB, Syllable::XCH]);
            (second.map(|length| 48 - length), second)
        };
        self.expect(
            Kind::RightBracket,
            113,
            "\"]\" after the bits to concatenate",
        )?;
        let (Some(to), Some(from), Some(length)) = (to, from, length) else {
            self.code.mark_stack_at(start);
            self.call_intrinsic(Intrinsic::DynamicDials);
            return Ok(());
        };
        if !fits(to, length) || !fits(from, length) {
            let message = complaint!(FIELDS_DO_NOT, to, from, length);
            return Err(self.fail_on(113, &bracket, &message));
        }
        self.code.cut(numbers);
        self.code.transfer_bits(to as u8, from as u8, length as u8);
        Ok(())
    }

    /// Compiles an expression, and tells its value if that is an integer constant.
    fn bit_number(&mut self) -> Parsed<Option<i64>> {
        let start = self.code.mark();
        self.arithmetic()?;
        Ok(self.code.integer_since(start))
    }
}
