//! Pointers in expressions. A pointer is an integer, so moving one is plain addition.

use simrun_b5500::character::encode;
use simrun_b5500::object::{CharacterTest, Intrinsic};
use simrun_b5500::{Syllable, Word};

use super::{Subscripted, Variable};
use crate::code::Mark;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Relation};
use crate::storage::JUNK;
use crate::symbols::{Class, Meaning, Type};

/// The most characters that are sure to make an operand: an eighth could set the flag bit.
pub const CHARACTERS_IN_OPERAND: usize = 7;

impl Compiler<'_> {
    pub fn pointer(&mut self) -> Parsed {
        self.expression_of(Class::Pointer)
    }

    /// `POINTER(A)`, `POINTER(A[I,*])` or `POINTER(A[I,J])`.
    pub(super) fn pointer_function(&mut self) -> Parsed<Class> {
        let name = self.advance();
        self.open_parenthesis(105, &name)?;
        self.code.op(Syllable::MKS);
        let array = self.token.clone();
        match self.array_designator(103)?.1 {
            Subscripted::Element(element) => self.push_address(element),
            Subscripted::Part { dimensions: 1 } => {
                self.code.literal(0);
                self.code.op(Syllable::CDC);
            }
            Subscripted::Part { .. } => {
                let message = complaint!(POINTER_NEEDS_ROW, array);
                return Err(self.fail_on(203, &array, &message));
            }
        }
        self.call_intrinsic(Intrinsic::Pointer);
        self.close_parenthesis(104)?;
        Ok(Class::Pointer)
    }

    /// `DELTA(P, Q)`: how many characters Q is beyond P.
    pub(super) fn delta_function(&mut self) -> Parsed<Class> {
        let name = self.advance();
        self.open_parenthesis(105, &name)?;
        self.pointer()?;
        self.expect(Kind::Comma, 129, "\",\" and a second pointer")?;
        self.pointer()?;
        self.close_parenthesis(104)?;
        self.code.ops(&[Syllable::XCH, Syllable::SUB]);
        Ok(Class::Arithmetic)
    }

    /// The `P:` before a pointer expression, naming a variable to be left where the operation ends.
    pub fn pointer_to_update(&mut self) -> Parsed<Option<Variable>> {
        self.variable_to_update(Class::Pointer)
    }

    /// A simple variable of `class` and its colon, if they come next.
    pub fn variable_to_update(&mut self, class: Class) -> Parsed<Option<Variable>> {
        let value_type: Option<Type> = match self.current_meaning() {
            Some(Meaning::Variable(value_type, _) | Meaning::ByName(value_type, _)) => {
                Some(*value_type)
            }
            _ => None,
        };
        if value_type.map(Type::class) != Some(class) || self.peek() != Kind::Colon {
            return Ok(None);
        }
        let variable = self.variable()?;
        self.advance();
        Ok(Some(variable))
    }

    /// The `, N` of `REAL(P, N)` or `INTEGER(P, N)`, whose pointer's code begins at `start`.
    pub(super) fn characters_as_word(
        &mut self,
        start: Mark,
        update: Option<Variable>,
        conversion: Intrinsic,
    ) -> Parsed {
        self.expect(Kind::Comma, 129, "\",\" and the number of characters")?;
        let Some(update) = update else {
            self.arithmetic()?;
            self.code.mark_stack_at(start);
            self.call_intrinsic(conversion);
            return Ok(());
        };
        let (pointer, count) = (self.temporary_cell(), self.temporary_cell());
        self.code.on_cell(pointer, Syllable::SND);
        self.arithmetic()?;
        self.code.on_cell(count, Syllable::ISN);
        self.code.mark_stack_at(start);
        self.call_intrinsic(conversion);
        self.code.operand_call(pointer);
        self.code.operand_call(count);
        self.code.op(Syllable::ADD);
        self.store_from_below(update);
        Ok(())
    }

    /// `P = Q`, `P < Q FOR N`, `P = "TEXT"` or `P IN ALPHA`, where P's code begins at `start`.
    pub(super) fn pointer_relation(&mut self, start: Mark) -> Parsed<Class> {
        let operator = self.advance();
        let relation = match operator.kind {
            Kind::Relation(relation) => relation,
            _ => Relation::Equal,
        };
        let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
        if operator.kind == Kind::In || is_equality && self.at(Kind::Alpha) {
            self.expect(Kind::Alpha, 265, "ALPHA")?;
            self.count_leading_alphanumeric(start);
            self.code.literal(1);
        } else if self.at(Kind::String) {
            self.compare_with_string()?;
            self.code.literal(0);
        } else {
            self.pointer()?;
            if self.eat(Kind::For) {
                self.arithmetic()?;
                self.code.mark_stack_at(start);
                self.call_intrinsic(Intrinsic::CompareCharacters);
                self.code.literal(0);
            } else if !is_equality {
                return Err(self.expected(264, "FOR and the number of characters to compare"));
            }
        }
        self.code.compare(relation);
        Ok(Class::Boolean)
    }

    /// Replaces the pointer by 1 if it is at a letter or digit, and otherwise by 0.
    fn count_leading_alphanumeric(&mut self, start: Mark) {
        self.code.literal(0);
        self.code.op(Syllable::XCH);
        self.code
            .literals(&[1, CharacterTest::Alphanumeric.number(), 0]);
        self.code.mark_stack_at(start);
        self.call_intrinsic(Intrinsic::MoveCharacters);
    }

    /// Replaces the pointer by -1, 0 or 1, comparing piece by piece until two differ.
    fn compare_with_string(&mut self) -> Parsed {
        let mut text = encode(&self.advance().text);
        if self.eat(Kind::For) {
            let Some(length @ 1..) = self.eat_small_integer() else {
                return Err(
                    self.expected(264, "an integer from 1 to 1023 as the length to compare")
                );
            };
            text = text.into_iter().cycle().take(length.into()).collect();
        }
        let (pointer, decided) = (JUNK, self.code.label());
        self.code.store(pointer);
        for (index, piece) in text.chunks(CHARACTERS_IN_OPERAND).enumerate() {
            if index > 0 {
                self.code
                    .ops(&[Syllable::DUP, Syllable::literal(0), Syllable::EQL]);
                self.code.branch_unless(decided);
                self.code.op(Syllable::DEL);
            }
            self.code.op(Syllable::MKS);
            self.code.operand_call(pointer);
            if index > 0 {
                self.code.integer((index * CHARACTERS_IN_OPERAND) as i64);
                self.code.op(Syllable::ADD);
            }
            self.code.constant(Word::from_characters(piece));
            self.code.literal(piece.len() as u16);
            self.call_intrinsic(Intrinsic::CompareWithWord);
        }
        self.code.place(decided);
        Ok(())
    }
}
