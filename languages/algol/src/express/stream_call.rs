//! Calls of stream procedures, whose parameters are values and addresses.

use simrun_b5500::Syllable;
use simrun_b5500::syllable::Relative;

use super::Subscripted;
use crate::code::Mark;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::symbols::StreamProcedure;

impl Compiler<'_> {
    /// The caller pushes all of a stream procedure's cells, and one under them for its value.
    pub(super) fn stream_call(&mut self, name: &Token, procedure: &StreamProcedure) -> Parsed {
        if procedure.result.is_some() {
            self.code.literal(0);
        }
        self.code.op(Syllable::MKS);
        for &label in procedure.far_labels.iter().rev() {
            self.code.operand_call(Relative::R(label));
        }
        (0..procedure.locals).for_each(|_| self.code.literal(0));
        self.actual_parameters(name, Some(procedure.by_value.len()), |compiler, index| {
            compiler.stream_parameter(procedure.by_value[index])
        })?;
        self.code.operand_call(Relative::R(procedure.cell));
        Ok(())
    }

    /// Character mode cannot enter a thunk, so a parameter by name is an address, fixed at the call.
    fn stream_parameter(&mut self, by_value: bool) -> Parsed {
        let (start, first) = (self.code.mark(), self.token.clone());
        if self.at_file() {
            self.file_designator(127)?;
            return if self.at(Kind::LeftParenthesis) {
                self.word_of_buffer(by_value)
            } else {
                Ok(())
            };
        } else if self.at_format() {
            self.format_designator()?;
            self.code.ops(&[Syllable::XCH, Syllable::CDC]);
            return Ok(());
        }
        let variable = if self.at_array() {
            match self.array_designator(127)?.1 {
                Subscripted::Element(element) => element,
                Subscripted::Part { .. } => return Ok(()),
            }
        } else if self.at_variable() {
            self.variable()?
        } else {
            self.expression()?;
            return self.check_stream_expression(by_value, start, &first);
        };
        if !by_value && self.at_end_of_item() {
            self.push_address(variable);
            return Ok(());
        }
        self.expression_from(start, variable)?;
        self.check_stream_expression(by_value, start, &first)
    }

    fn check_stream_expression(&mut self, by_value: bool, start: Mark, first: &Token) -> Parsed {
        if by_value {
            return Ok(());
        }
        let (number, what) = match self.code.constant_since(start) {
            Some(_) => (150, "a constant"),
            None => (122, "an expression"),
        };
        let message = complaint!(CAN_PASSED_STREAM, what);
        Err(self.fail_on(number, first, &message))
    }

    /// The `(N)` of `CARD(N)`: the address of a word in the file's current record.
    fn word_of_buffer(&mut self, by_value: bool) -> Parsed {
        if by_value {
            return Err(self.fail(121, complaint!(WORD_FILE_BUFFER)));
        }
        self.advance();
        self.await_buffer();
        self.code.op(Syllable::LOD);
        self.arithmetic()?;
        self.code.op(Syllable::CDC);
        self.close_parenthesis(104)
    }
}
