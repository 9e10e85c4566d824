//! Address arithmetic (the manual, pages 25 and 31 to 36).
//!
//! Parentheses have five meanings here: a radix `(8)17`, a number of words `(N*2).`, an index
//! `A($1)`, subscripts `A(2,3)`, and an entry to be ORed in, `A(.23)4`.

use simrun_ibm7030::word::WORD_BITS;
use simrun_language::assembler::{Field, Place};

use crate::glossary::complaint;
use crate::scope::{Insertion, Scope};
use crate::value::Value;
use crate::{Result, head, system};

const DEEPEST_PARENTHESES: usize = 20;
const INDEX_REGISTERS: i64 = 16;

impl Scope {
    /// A null field is the integer zero.
    pub fn evaluate(&mut self, field: &Field) -> Result<Value> {
        let radix = self.radix;
        Parser {
            scope: self,
            rest: field.clone(),
            radix,
            depth: 0,
        }
        .field()
    }

    /// Numbers in parentheses are decimal, whatever the statement's radix.
    pub fn evaluate_in_decimal(&mut self, field: &Field) -> Result<Value> {
        Parser {
            scope: self,
            rest: field.clone(),
            radix: 10,
            depth: 0,
        }
        .field()
    }
}

struct Parser<'a> {
    scope: &'a mut Scope,
    rest: Field,
    radix: u32,
    depth: usize,
}

impl Parser<'_> {
    fn field(mut self) -> Result<Value> {
        let value = if self.is_null() {
            self.modified(Value::default(), false)?
        } else {
            self.sum()?
        };
        while let Some((position, rest)) = self
            .rest
            .parenthesized()
            .filter(|(inside, _)| is_insertion(inside))
        {
            self.rest = rest;
            self.insertion(&position)?;
        }
        match self.rest.get(0) {
            None => Ok(value),
            Some(glyph) => Err(self.rest.problem(complaint!(CANNOT_STAND, glyph))),
        }
    }

    /// Whether the field has no address, but at most an index and insertions.
    fn is_null(&self) -> bool {
        let Some((inside, after)) = self.rest.parenthesized() else {
            return self.rest.is_empty();
        };
        is_insertion(&inside)
            || (inside.get(0) == Some('$') && matches!(after.get(0), None | Some('(')))
    }

    fn insertion(&mut self, position: &Field) -> Result<()> {
        let mut last_bit = None;
        for part in position.subfields() {
            match part.strip_prefix(".") {
                Some(bit) => last_bit = bit.text().parse().ok().filter(|&bit| bit < WORD_BITS),
                None => self.radix = head::radix(&part)?,
            }
        }
        let last_bit = last_bit.ok_or_else(|| position.problem(complaint!(ENTRY_ENDS_BIT)))?;
        let number = self.sum()?.number();
        self.scope.insertions.push(Insertion {
            place: position.place(),
            last_bit,
            number,
        });
        Ok(())
    }

    fn take(&mut self, glyph: char) -> bool {
        let found = self.rest.get(0) == Some(glyph);
        self.rest = self.rest.skip(found.into());
        found
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> Field {
        let (taken, rest) = self.rest.span(test);
        self.rest = rest;
        taken
    }

    fn sum(&mut self) -> Result<Value> {
        let mut total = self.product()?;
        while matches!(self.rest.get(0), Some('+' | '-')) {
            let place = self.rest.place();
            let term = self.product()?;
            total = add(total, term, place)?;
        }
        Ok(total)
    }

    /// Factors are plain numbers, and so is the result.
    fn product(&mut self) -> Result<Value> {
        let mut product = self.signed()?;
        while let Some(operator @ ('*' | '/')) = self.rest.get(0) {
            let place = self.rest.place();
            self.take(operator);
            let known_problems = self.scope.problems.len();
            let factor = self.signed()?;
            if product.base.or(factor.base).is_some() {
                return Err(place.problem(complaint!(RELOCATABLE_ADDRESS_CANNOT)));
            }
            let number = match (operator, factor.number()) {
                ('*', factor) => product.number().saturating_mul(factor),
                (_, 0) if self.scope.problems.len() > known_problems => 0,
                (_, 0) => return Err(place.problem(complaint!(DIVISION_ZERO))),
                (_, divisor) => product.number().saturating_div(divisor),
            };
            product = Value {
                index: factor.index.or(product.index),
                description: factor.description.or(product.description),
                ..Value::integer(number)
            };
        }
        Ok(product)
    }

    fn signed(&mut self) -> Result<Value> {
        self.take_radix()?;
        let negative = !self.take('+') && self.take('-');
        self.take_radix()?;
        let is_symbol = self.rest.get(0).is_some_and(char::is_alphabetic);
        let term = self.term()?;
        let term = self.modified(term, is_symbol)?;
        Ok(if negative { term.negated() } else { term })
    }

    fn take_radix(&mut self) -> Result<()> {
        let Some((inside, after)) = self.rest.parenthesized() else {
            return Ok(());
        };
        let starts_term = |glyph: char| glyph.is_alphanumeric() || "$+-".contains(glyph);
        let has_term = match after.get(0) {
            Some('.') => after.get(1).is_some_and(char::is_alphanumeric),
            next => next.is_some_and(starts_term),
        };
        if has_term && inside.chars().all(|glyph| glyph.is_ascii_digit()) {
            self.radix = head::radix(&inside)?;
            self.rest = after;
        }
        Ok(())
    }

    /// A point makes words of an integer on its left, and bits of one on its right.
    fn term(&mut self) -> Result<Value> {
        let first = self.rest.get(0);
        let left = if first == Some('.') {
            Value::default()
        } else {
            self.element()?
        };
        let point = self.rest.place();
        if !self.take('.') {
            return Ok(left);
        }
        let words = if left.bits.is_none() || first == Some('(') {
            in_words(left)
        } else {
            left
        };
        self.take_radix()?;
        if !self.rest.get(0).is_some_and(char::is_alphanumeric) {
            return Ok(words);
        }
        let right = self.element()?;
        add(
            words,
            Value {
                bits: Some(right.number()),
                integer: 0,
                ..right
            },
            point,
        )
    }

    fn element(&mut self) -> Result<Value> {
        match self.rest.get(0) {
            Some('0'..='9') => self.digits().map(Value::integer),
            Some('$') => self.system_symbol(),
            Some('A'..='Z') => {
                let name = self.take_while(|glyph| glyph.is_alphanumeric() || glyph == '$');
                Ok(self.scope.look_up(&name))
            }
            Some('(') => {
                let inside = self.parenthesized()?;
                self.inner(&inside)
            }
            _ => Err(self.rest.problem(complaint!(NUMBER_SYMBOL_MISSING))),
        }
    }

    fn parenthesized(&mut self) -> Result<Field> {
        let (inside, rest) = self
            .rest
            .parenthesized()
            .ok_or_else(|| self.rest.problem(complaint!(PARENTHESIS_NOT_CLOSED)))?;
        self.rest = rest;
        Ok(inside)
    }

    fn inner(&mut self, field: &Field) -> Result<Value> {
        if self.depth == DEEPEST_PARENTHESES {
            return Err(field.problem(complaint!(PARENTHESES_NESTED_TOO)));
        }
        Parser {
            scope: self.scope,
            rest: field.clone(),
            radix: 10,
            depth: self.depth + 1,
        }
        .field()
    }

    fn digits(&mut self) -> Result<i64> {
        let digits = self.take_while(char::is_alphanumeric);
        let (_, rest) = digits.span(|glyph| glyph.is_digit(self.radix));
        if let Some(glyph) = rest.get(0) {
            return Err(rest.problem(complaint!(NO_DIGIT_RADIX, glyph, self.radix)));
        }
        let number = u32::from_str_radix(&digits.text(), self.radix);
        number
            .map(i64::from)
            .map_err(|_| digits.problem(complaint!(NUMBER_TOO_LARGE)))
    }

    fn system_symbol(&mut self) -> Result<Value> {
        let place = self.rest.place();
        self.take('$');
        let name = self.take_while(char::is_alphanumeric).text();
        if name.is_empty() {
            return Ok(self.scope.here());
        }
        system::symbol(&name).ok_or_else(|| place.problem(complaint!(NO_SYSTEM_SYMBOL, name)))
    }

    /// Subscripts and an index. A bit address is an index, and an integer is a subscript.
    fn modified(&mut self, mut value: Value, is_symbol: bool) -> Result<Value> {
        while self.rest.get(0) == Some('(')
            && !self
                .rest
                .parenthesized()
                .is_some_and(|(inside, _)| is_insertion(&inside))
        {
            let inside = self.parenthesized()?;
            let entries: Result<Vec<Value>> = inside
                .subfields()
                .iter()
                .map(|entry| self.inner(entry))
                .collect();
            match entries?.as_slice() {
                [index] if index.bits.is_some() => {
                    value.index = Some(index.words().rem_euclid(INDEX_REGISTERS) as u64)
                }
                subscripts if is_symbol && value.description.is_some() => {
                    value = subscripted(value, subscripts, &inside)?
                }
                // The symbol is not defined, as has been reported.
                _ if is_symbol && !self.scope.problems.is_empty() => {}
                _ => {
                    return Err(inside.problem(complaint!(FIELD_CAN_SUBSCRIPT)));
                }
            }
        }
        Ok(value)
    }
}

/// Whether parentheses hold `.n`, perhaps with a radix.
fn is_insertion(inside: &Field) -> bool {
    inside
        .subfields()
        .iter()
        .any(|part| part.get(0) == Some('.'))
}

fn add(left: Value, right: Value, place: Place) -> Result<Value> {
    left.plus(right)
        .ok_or_else(|| place.problem(complaint!(THESE_TERMS_RELOCATED)))
}

fn in_words(value: Value) -> Value {
    Value {
        bits: Value::word(value.number()).bits,
        integer: 0,
        ..value
    }
}

/// The first subscript varies fastest.
fn subscripted(mut array: Value, subscripts: &[Value], written: &Field) -> Result<Value> {
    if subscripts.len() > array.dimensions.len().max(1)
        || subscripts.iter().any(|subscript| subscript.bits.is_some())
    {
        return Err(written.problem(complaint!(ARRAY_TAKES_INTEGER)));
    }
    let mut stride = i64::from(
        array
            .description
            .map_or(0, |description| description.field_length()),
    );
    let mut bits = array.bits.unwrap_or(0);
    for (position, subscript) in subscripts.iter().enumerate() {
        bits = bits.saturating_add(stride.saturating_mul(subscript.integer));
        stride = stride.saturating_mul(array.dimensions.get(position).copied().unwrap_or(1));
    }
    array.bits = Some(bits);
    Ok(array)
}
