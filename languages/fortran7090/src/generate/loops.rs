//! DO loops.
//!
//! An innermost loop counts down in index register 1, which holds how far the variable is short of
//! one beyond its last value. Indexing subtracts, so an element's address is that of the element
//! for this value beyond, tagged. Other loops keep their variable in storage.

use simrun_fortran::Type;
use simrun_fortran::ir::{Binary, Expression, Loop, Place, Term};

use super::arithmetic::Register;
use super::code::{Address, wrapped};
use super::induction::{LONGEST_SPAN, Plan, Stride, constant_range};
use super::{Generator, LINK};

/// A multiple of the size of core. Adding it makes a number positive and keeps its address.
const BIAS: u64 = 1 << 33;

fn variable_of(head: &Loop) -> Place {
    head.variable.into()
}

/// The stride times a value.
fn times(stride: &Stride, value: &Expression) -> Place {
    let multiplied = |term: &Term| Term {
        factor: term.factor,
        operands: [&term.operands[..], std::slice::from_ref(value)].concat(),
    };
    folded(Place {
        terms: stride.iter().map(multiplied).collect(),
        ..Place::from(0)
    })
}

/// Moves constant operands into the factors, and constant terms into the offset.
fn folded(mut place: Place) -> Place {
    for term in &mut place.terms {
        let constants = term.operands.iter().filter_map(Expression::as_integer);
        term.factor = constants.fold(term.factor, i64::wrapping_mul);
        term.operands
            .retain(|operand| operand.as_integer().is_none());
        if term.operands.is_empty() {
            place.offset = place.offset.wrapping_add(term.factor);
        }
    }
    place.terms.retain(|term| !term.operands.is_empty());
    place
}

impl<'a> Generator<'a> {
    pub fn do_loop(&mut self, head: &'a Loop) {
        match self.plan(head) {
            Some(plan) => self.register_loop(head, &plan),
            None => self.storage_loop(head),
        }
        self.subscript = None;
    }

    /// A parameter as it is now, kept where the body cannot change it.
    fn parameter(&mut self, value: &Expression) -> Address {
        if value.as_integer().is_some() {
            return self.operand(value);
        }
        let (result, cell) = (self.evaluate(value), self.cell("PZE", ""));
        self.store(result, Type::Integer, &cell);
        cell
    }

    fn storage_loop(&mut self, head: &'a Loop) {
        let (last, step) = (self.parameter(&head.last), self.parameter(&head.step));
        let (variable, again) = (self.address(&variable_of(head)), self.new_name());
        self.load_accumulator(&head.first);
        self.place_label(&again);
        self.instruction("STO", &variable);
        self.statements(&head.body);
        if head.step.as_integer().is_some_and(|step| step < 0) {
            self.instruction("CLA", &variable);
            self.instruction("ADD", &step);
            self.instruction("CAS", &last);
            self.code.add("TRA", &again);
        } else {
            // In this order a sum of zero is plus zero.
            self.instruction("CLA", &step);
            self.instruction("ADD", &variable);
            self.instruction("CAS", &last);
            self.code.add("TRA", "*+3");
            self.code.add("NOP", "");
        }
        self.code.add("TRA", &again);
    }

    fn register_loop(&mut self, head: &'a Loop, plan: &Plan<'a>) {
        let (variable, again, count) = (
            self.address(&variable_of(head)),
            self.new_name(),
            self.new_name(),
        );
        let (first, step) = (self.parameter(&head.first), self.parameter(&head.step));
        let steps: Vec<_> = plan
            .registers
            .iter()
            .map(|(tag, stride)| self.register_step(*tag, stride, head))
            .collect();
        if head.step.as_integer().is_none() {
            self.code.add("LXA", format_args!("{step},1"));
            self.code.add("SXD", format_args!("{count},1"));
        }
        self.subscript = None;
        self.is_link_in_loop = plan.registers.iter().any(|&(tag, _)| tag == LINK);
        self.start_registers(head, plan, &first, &variable);
        self.indexed = self.start_addresses(head, plan);
        if plan.keeps_variable {
            self.instruction("CLA", &first);
        }
        self.place_label(&again);
        if plan.keeps_variable {
            self.instruction("STO", &variable);
        }
        self.statements(&head.body);
        for (name, operand) in steps {
            self.code.define(&name, "TXI", operand);
        }
        if plan.keeps_variable {
            self.instruction("CLA", &step);
            self.instruction("ADD", &variable);
        }
        let decrement = head.step.as_integer().unwrap_or(0);
        self.code
            .define(&count, "TIX", format_args!("{again},1,{decrement}"));
        (self.indexed, self.is_link_in_loop) = (Vec::new(), false);
        if !plan.keeps_variable {
            self.store_last_value(head, &variable);
        }
    }

    /// The name and the operand of the TXI that steps a register.
    fn register_step(&mut self, tag: u8, stride: &Stride, head: &Loop) -> (String, String) {
        let (name, words) = (self.new_name(), times(stride, &head.step));
        if self.load_positive(&words) {
            self.code.add("PAC", format_args!("0,{tag}"));
            self.code.add("SXD", format_args!("{name},{tag}"));
            self.subscript = None;
        }
        (
            name,
            format!("*+1,{tag},{}", wrapped(words.offset.wrapping_neg())),
        )
    }

    /// Loads an offset into the address of the accumulator, unless it is constant.
    fn load_positive(&mut self, words: &Place) -> bool {
        let Some(index) = words.index() else {
            return false;
        };
        self.load_accumulator(&index);
        self.code
            .add("ADD", Address::octal(BIAS + wrapped(words.offset) as u64));
        true
    }

    /// Unless the range is constant, this also sets the variable one beyond its last value.
    fn start_registers(&mut self, head: &Loop, plan: &Plan, first: &Address, variable: &Address) {
        self.registers_used |= plan.registers.iter().fold(1, |used, (tag, _)| used | tag);
        let constant_span = constant_range(head).map(|(first, last)| last - first + 1);
        match constant_span {
            Some(span) => self.code.add("AXT", format_args!("{span},1")),
            None => {
                self.compute_span(head, plan, first);
                self.instruction("ADD", first);
                self.instruction("STO", variable);
            }
        }
        for (tag, stride) in &plan.registers {
            let words = times(stride, &Expression::integer(constant_span.unwrap_or(1)));
            match (self.load_positive(&words), constant_span) {
                (false, Some(_)) => {
                    self.code
                        .add("AXT", format_args!("{},{tag}", wrapped(words.offset)));
                    continue;
                }
                (true, Some(_)) => {}
                (is_loaded, None) => self.multiply_by_span(is_loaded, words.offset),
            }
            self.code.add("PAX", format_args!("0,{tag}"));
        }
    }

    fn multiply_by_span(&mut self, is_loaded: bool, constant: i64) {
        let mut stride = Address::integer(wrapped(constant));
        if is_loaded {
            stride = self.temporary();
            self.store(Register::Ac, Type::Integer, &stride);
        }
        self.code.add("PXA", "0,1");
        self.code.add("XCA", "");
        self.code.add("MPY", stride);
        self.code.add("XCA", "");
    }

    /// Leaves it in the accumulator and in register 1.
    fn compute_span(&mut self, head: &Loop, plan: &Plan, first: &Address) {
        self.load_accumulator(&head.last);
        self.instruction("SUB", first);
        self.code.add("TPL", "*+2");
        self.code.add("ZAC", "");
        if plan.may_leave {
            // The limit may be far off, since the loop will be left before the array ends.
            self.code.add("LDQ", Address::integer(LONGEST_SPAN - 1));
            self.code.add("TLQ", "*+2");
            self.code.add("XCA", "");
            self.code.add("XCA", "");
        }
        self.code.add("ADD", "=1");
        self.code.add("PAX", "0,1");
    }

    fn start_addresses(&mut self, head: &Loop, plan: &Plan<'a>) -> Vec<(&'a Place, Address)> {
        let mut addresses = Vec::new();
        // What the accumulator points at, so that neighbouring elements cost one addition.
        let mut reached: Option<Place> = None;
        for &(place, tag) in &plan.places {
            let beyond = beyond_last(place, head);
            if beyond.terms.is_empty() {
                addresses.push((
                    place,
                    self.fixed_address(beyond.variable, beyond.offset, tag),
                ));
                continue;
            }
            match reached
                .filter(|known| (known.variable, &known.terms) == (beyond.variable, &beyond.terms))
            {
                Some(known) => self.code.add(
                    "ADD",
                    Address::integer(wrapped(beyond.offset.wrapping_sub(known.offset))),
                ),
                None => self.compute_address(&beyond),
            }
            let (words, operand) = (self.words_at(place), format!("**,{tag}"));
            let cell = self.cell("PZE", &operand);
            (1..words).for_each(|_| self.cells.add("PZE", &operand));
            self.store_address(&cell, words);
            addresses.push((place, cell.indirect()));
            let offset = beyond.offset.wrapping_add(words as i64 - 1);
            reached = Some(Place { offset, ..beyond });
        }
        addresses
    }

    fn store_last_value(&mut self, head: &Loop, variable: &Address) {
        match (constant_range(head), head.step.as_integer()) {
            (Some((first, last)), Some(step)) => {
                self.code
                    .add("CLA", Address::integer(last - (last - first) % step));
            }
            (None, Some(1)) => {
                let value = Expression::variable(Type::Integer, head.variable);
                self.load_accumulator(&value.binary(Binary::Subtract, Expression::integer(1)));
            }
            (range, _) => {
                self.code.add("PXA", "0,1");
                self.code.add("CHS", "");
                let beyond = range.map(|(_, last)| Address::integer(last + 1));
                self.instruction("ADD", beyond.as_ref().unwrap_or(variable));
            }
        }
        self.instruction("STO", variable);
    }
}

/// The place when the variable is one beyond its last value.
fn beyond_last(place: &Place, head: &Loop) -> Place {
    let mut place = place.clone();
    if let Some((_, last)) = constant_range(head) {
        let operands = place.terms.iter_mut().flat_map(|term| &mut term.operands);
        for operand in operands.filter(|operand| operand.as_variable() == Some(head.variable)) {
            *operand = Expression::integer(last + 1);
        }
    }
    folded(place)
}
