//! Array declarations.

use std::rc::Rc;

use simrun_b5500::Syllable;
use simrun_b5500::object::{BlockControl, Intrinsic};
use simrun_b5500::syllable::Relative;

use super::Declarators;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::symbols::{Array, Bound, Meaning, Type};

const LONGEST_ROW: i64 = 1023;
const MOST_DIMENSIONS: usize = 31;

/// The lower bounds, and the length of the rows into which the last dimension is folded.
type Shape = (Rc<[Bound]>, Option<u16>);

impl Compiler<'_> {
    pub(super) fn array_declaration(&mut self, words: &Declarators) -> Parsed {
        self.claim_storage();
        loop {
            let mut arrays = Vec::new();
            let bounds = self.array_segment(words, &mut arrays);
            for (name, cell) in arrays {
                let array = |(lower_bounds, fold): &Shape| Array {
                    element: words.value_type.unwrap_or(Type::Real),
                    cell,
                    lower_bounds: lower_bounds.clone(),
                    fold: *fold,
                };
                self.declare(
                    &name,
                    bounds
                        .as_ref()
                        .map(array)
                        .map_or(Meaning::Spoiled, Meaning::Array),
                );
            }
            bounds?;
            if !self.eat_comma_before_new_name() {
                return Ok(());
            }
        }
    }

    /// `A, B[1:N, 0:9]`: the `arrays` that share one list of bounds.
    fn array_segment(
        &mut self,
        words: &Declarators,
        arrays: &mut Vec<(Token, Relative)>,
    ) -> Parsed<Shape> {
        self.code.op(Syllable::MKS);
        let name = loop {
            let name = self.new_name()?;
            let cell = self.variable_cell(words.own, &name.text);
            self.pass_cell(cell);
            arrays.push((name.clone(), cell));
            if !self.eat_comma_before_new_name() {
                break name;
            }
        };
        self.expect(
            Kind::LeftBracket,
            16,
            &format!("\"[\" and the bounds of {name}"),
        )?;
        self.in_array_bounds = true;
        let mut bounds = vec![self.bound_pair(&name, words.own)?];
        let mut fold = None;
        while bounds.len() < MOST_DIMENSIONS && fold.is_none() && self.eat(Kind::Comma) {
            if self.at(Kind::LeftBracket) && !words.own {
                fold = Some(self.fold()?);
                continue;
            }
            bounds.push(self.bound_pair(&name, words.own)?);
        }
        self.in_array_bounds = false;
        self.expect(
            Kind::RightBracket,
            18,
            &format!("\"]\" after the bounds of {name}"),
        )?;
        self.output.arrays += arrays.len();
        self.code
            .integer(bounds.len() as i64 + i64::from(fold.is_some()));
        self.code.integer(arrays.len() as i64);
        self.block_control(match (words.save, words.own) {
            (false, false) => BlockControl::Arrays,
            (true, false) => BlockControl::SaveArrays,
            (false, true) => BlockControl::OwnArrays,
            (true, true) => BlockControl::SaveOwnArrays,
        });
        Ok((bounds.into(), fold))
    }

    /// `[256]` after the last bounds, as the University of Denver's compiler allowed: that
    /// dimension is kept in rows of 256, and so may be longer than 1023. Turns the size on the
    /// stack into the number of rows, and pushes their length.
    fn fold(&mut self) -> Parsed<u16> {
        self.advance();
        let Some(length) = self.eat_small_integer().filter(|&length| length > 0) else {
            return Err(self.expected(59, "a row length from 1 to 1023"));
        };
        self.code.literal(length - 1);
        self.code.op(Syllable::ADD);
        self.code.literal(length);
        self.code.op(Syllable::IDV);
        self.code.literal(length);
        self.expect(Kind::RightBracket, 18, "\"]\" after the row length")?;
        Ok(length)
    }

    /// Pushes the size of a dimension, after its lower bound if the array is `own`.
    fn bound_pair(&mut self, name: &Token, own: bool) -> Parsed<Bound> {
        let start = self.code.mark();
        self.arithmetic()?;
        let lower = match self.code.integer_since(start) {
            Some(value) => {
                self.code.cut(start);
                Bound::Fixed(value)
            }
            None => {
                let cell = self.variable_cell(own, "*TEMPORARY STORAGE*");
                self.code.on_cell(cell, Syllable::ISD);
                Bound::InCell(cell)
            }
        };
        if own {
            self.push_bound(lower);
        }
        self.expect(
            Kind::Colon,
            17,
            &format!("\":\" between the bounds of {name}"),
        )?;
        let (start, first) = (self.code.mark(), self.token.clone());
        self.arithmetic()?;
        if let (Bound::Fixed(lower), Some(upper)) = (lower, self.code.integer_since(start)) {
            let size = upper - lower + 1;
            let is_folded = self.at(Kind::Comma) && self.peek() == Kind::LeftBracket;
            if size < 1 || size > LONGEST_ROW && !is_folded {
                let message = complaint!(DIMENSION_ELEMENTS_1, name, size);
                self.fail_on(59, &first, &message);
            }
            self.code.cut(start);
            self.code.integer(size);
        } else {
            self.code.integerize();
            self.subtract_bound(lower);
            self.code.literal(1);
            self.code.op(Syllable::ADD);
        }
        Ok(lower)
    }

    pub fn push_bound(&mut self, bound: Bound) {
        match bound {
            Bound::Fixed(value) => self.code.integer(value),
            Bound::InCell(cell) => self.code.operand_call(cell),
        }
    }

    pub fn subtract_bound(&mut self, bound: Bound) {
        match bound {
            Bound::Fixed(0) => {}
            Bound::Fixed(negative @ ..0) => {
                self.code.integer(-negative);
                self.code.op(Syllable::ADD);
            }
            _ => {
                self.push_bound(bound);
                self.code.op(Syllable::SUB);
            }
        }
    }

    /// Names `cell` to block control. A descriptor call would follow the descriptor that the cell
    /// of an OWN array already holds.
    pub(super) fn pass_cell(&mut self, cell: Relative) {
        match cell {
            Relative::R(cell) => self.code.literal(cell),
            _ => self.code.descriptor_call(cell),
        }
    }

    pub fn block_control(&mut self, service: BlockControl) {
        self.code.literal(service.number());
        self.call_intrinsic(Intrinsic::BlockControl);
    }

    /// The `← A, B, C` of a switch file or switch list: an array in `cell` of the descriptors that
    /// `element` pushes.
    pub(super) fn descriptor_array(
        &mut self,
        cell: Relative,
        element: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        self.claim_storage();
        let start = self.code.mark();
        let mut length = 0;
        loop {
            element(self)?;
            self.code.integer(length);
            self.code.descriptor_call(cell);
            self.code.op(Syllable::STD);
            length += 1;
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        let mut stores = self.code.cut(start);
        self.code.op(Syllable::MKS);
        self.pass_cell(cell);
        self.code.integer(length);
        self.code.literals(&[1, 1]);
        self.block_control(BlockControl::SaveArrays);
        self.code.paste(&mut stores);
        Ok(())
    }
}
