//! Location counters, common regions and alignment.

use std::collections::BTreeMap;

use simrun_ge635::instruction::{self, tag};
use simrun_ge635::word::HALF_MASK;
use simrun_language::assembler::{Field, Place, Statement, token};

use super::{Outcome, Reader, required, subfields};
use crate::glossary::complaint;
use crate::object::MOST_LOADED_COMMONS;
use crate::program::{Body, Part, Program};
use crate::value::{Base, Value};

const LAST_ADDRESS: i64 = HALF_MASK as i64;
/// `ORG` can go back over the same addresses, but not without end.
const MOST_WORDS: i64 = 2 * LAST_ADDRESS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Even,
    Odd,
    Eight,
}

impl Alignment {
    /// From column 7.
    pub fn marked(mark: &Field) -> Option<Self> {
        let marks = [("E", Self::Even), ("O", Self::Odd), ("8", Self::Eight)];
        marks
            .into_iter()
            .find_map(|(text, alignment)| mark.is(text).then_some(alignment))
    }

    fn modulus(self) -> i64 {
        if self == Self::Eight { 8 } else { 2 }
    }
}

struct Counter {
    /// What its offsets are counted from.
    zero: Value,
    offset: i64,
    highest: i64,
    /// Its origin must be a multiple of this.
    modulus: i64,
    /// From `BEGIN`.
    origin: Option<Value>,
}

impl Counter {
    fn new(zero: Value) -> Self {
        Self {
            zero,
            offset: 0,
            highest: 0,
            modulus: 1,
            origin: None,
        }
    }

    fn is_common(&self) -> bool {
        matches!(
            self.zero.term,
            Some((Base::BlankCommon | Base::External(_), _))
        )
    }
}

pub struct Counters {
    /// The program's own is first.
    all: Vec<Counter>,
    /// Those of `USE` by name, and those of `BLOCK` by name between slashes.
    names: BTreeMap<String, usize>,
    current: usize,
    previous: usize,
    /// Under `LOC`, what offset 0 stands for.
    displacement: Option<Value>,
    words: i64,
}

impl Default for Counters {
    fn default() -> Self {
        Self {
            all: vec![Counter::new(Value::of(Base::Program))],
            names: BTreeMap::from([(String::new(), 0)]),
            current: 0,
            previous: 0,
            displacement: None,
            words: 0,
        }
    }
}

impl Counters {
    pub fn location(&self) -> Value {
        self.counter().zero.plus(self.counter().offset)
    }

    pub fn here(&self) -> Value {
        self.displacement
            .unwrap_or(self.counter().zero)
            .plus(self.counter().offset)
    }

    pub fn fill(&mut self, words: u32, place: Place) -> Outcome<()> {
        self.words += i64::from(words);
        if self.words > MOST_WORDS {
            return Err(place.problem(complaint!(PROGRAM_TOO_LONG)));
        }
        self.move_to(self.counter().offset + i64::from(words), place)
    }

    /// For the literals and the linkage that follow `END`.
    pub fn return_to_program(&mut self) {
        self.select(0);
        self.all[0].offset = self.all[0].highest;
    }

    /// Places each `USE` counter after the one before it, and sizes the program and its commons.
    pub fn lay_out(&self, program: &mut Program, place: Place) -> Outcome<()> {
        let program_zero = self.all[0].zero;
        let mut end = 0;
        for counter in &self.all {
            let origin = match counter.zero.term {
                Some((Base::BlankCommon, _)) => {
                    program.blank_common = counter.highest as u32;
                    counter.zero
                }
                Some((Base::External(index), _)) => {
                    program.externals[index].size = Some(counter.highest as u32);
                    counter.zero
                }
                _ => {
                    let next = (end as u64).next_multiple_of(counter.modulus as u64) as i64;
                    let start = counter
                        .origin
                        .map_or(next, |origin| origin.placed(&program.origins).constant);
                    end = end.max(start + counter.highest);
                    program.needs_multiple_of_eight |=
                        counter.modulus == Alignment::Eight.modulus();
                    program_zero.plus(start)
                }
            };
            program.origins.push(origin);
        }
        if end > LAST_ADDRESS {
            return Err(place.problem(complaint!(PROGRAM_TOO_LONG)));
        }
        program.length = if program.is_absolute { 0 } else { end as u32 };
        Ok(())
    }

    fn counter(&self) -> &Counter {
        &self.all[self.current]
    }

    fn move_to(&mut self, offset: i64, place: Place) -> Outcome<()> {
        if offset > LAST_ADDRESS {
            return Err(place.problem(complaint!(PROGRAM_TOO_LONG)));
        }
        let counter = &mut self.all[self.current];
        counter.offset = offset;
        counter.highest = counter.highest.max(offset);
        Ok(())
    }

    fn select(&mut self, index: usize) {
        (self.previous, self.current, self.displacement) = (self.current, index, None);
    }

    fn add(&mut self, name: String, base: Base) -> usize {
        self.names.insert(name, self.all.len());
        self.all.push(Counter::new(Value::of(base)));
        self.all.len() - 1
    }

    fn named(&mut self, name: &Field) -> Outcome<usize> {
        let name = if name.is_empty() {
            String::new()
        } else {
            token::symbol(name)?
        };
        let known = self.names.get(&name).copied();
        Ok(known.unwrap_or_else(|| self.add(name, Base::Counter(self.all.len()))))
    }
}

impl Reader<'_> {
    /// In a program the gap is filled so that control can pass through it.
    pub(super) fn align(&mut self, alignment: Alignment, place: Place) {
        let counter = &mut self.counters.all[self.counters.current];
        counter.modulus = counter.modulus.max(alignment.modulus());
        let gap = (i64::from(alignment == Alignment::Odd) - counter.offset)
            .rem_euclid(alignment.modulus());
        let is_filled = gap > 0 && !counter.is_common();
        if is_filled {
            let (mnemonic, address, tag) = if gap == 1 {
                ("NOP", 0, tag::N)
            } else {
                ("TRA", gap as u32, tag::IC)
            };
            let code = instruction::find(mnemonic).map_or(0, |(code, _)| code);
            self.add_words(
                Body::Instruction(vec![Part::word(instruction::encode(address, code, tag))]),
                place,
            );
        }
        let skipped = self.counters.move_to(
            self.counters.counter().offset + gap - i64::from(is_filled),
            place,
        );
        self.messages.check(skipped);
    }

    pub(super) fn reserve(&mut self, statement: &Statement) -> Outcome {
        let count = self.number(
            required(&statement.variable, "the number of words")?,
            0..=LAST_ADDRESS,
        )?;
        self.counters.move_to(
            self.counters.counter().offset + count,
            statement.variable.place(),
        )?;
        Ok(Body::Location)
    }

    /// A plain number counts from the start of the present counter.
    pub(super) fn origin(&mut self, statement: &Statement) -> Outcome {
        let field = required(&statement.variable, "an address")?;
        let value = self.value(field)?;
        if value.term.is_some() && value.term != self.counters.counter().zero.term
            || value.constant < 0
        {
            return Err(field.problem(complaint!(ADDRESS_DOES_NOT)));
        }
        self.counters.displacement = None;
        self.counters.move_to(value.constant, field.place())?;
        self.label_here(statement)
    }

    /// `LOC`: what follows is assembled to run at one address, but is loaded where it stands.
    pub(super) fn displace(&mut self, statement: &Statement) -> Outcome {
        let value = self.value(required(&statement.variable, "an address")?)?;
        self.counters.displacement = Some(value.plus(-self.counters.counter().offset));
        self.label_here(statement)
    }

    pub(super) fn use_counter(&mut self, statement: &Statement) -> Outcome {
        let name = &statement.variable;
        let index = if name.is("PREVIOUS") {
            self.counters.previous
        } else {
            self.counters.named(name)?
        };
        self.counters.select(index);
        self.label_here(statement)
    }

    pub(super) fn begin(&mut self, statement: &Statement) -> Outcome {
        let [name, address] = subfields(&statement.variable)?;
        let index = self.counters.named(required(&name, "a counter's name")?)?;
        let origin = self.value(required(&address, "an address")?)?;
        let is_settled = match origin.term {
            None | Some((Base::Program, 1)) => true,
            Some((Base::Counter(other), 1)) => other < index,
            Some(_) => false,
        };
        if !is_settled || !(0..=LAST_ADDRESS).contains(&origin.constant) {
            return Err(address.problem(complaint!(COUNTER_BEGINS_NUMBER)));
        }
        self.counters.all[index].origin = Some(origin);
        Ok(Body::Value(origin))
    }

    /// Enters a labelled common, or with no name blank common.
    pub(super) fn block(&mut self, statement: &Statement) -> Outcome {
        let name = &statement.variable;
        self.require_relocatable(statement)?;
        let key = format!("/{}/", name.text());
        let index = match self.counters.names.get(&key) {
            Some(&index) => index,
            None if name.is_empty() => self.counters.add(key, Base::BlankCommon),
            None if self.program.externals.len() >= MOST_LOADED_COMMONS => {
                return Err(name.problem(complaint!(BLOCK_AMONG_FIRST, MOST_LOADED_COMMONS)));
            }
            None => {
                let base = self.add_external(name, Some(0))?;
                self.counters.add(key, base)
            }
        };
        self.counters.select(index);
        self.label_here(statement)
    }

    pub(super) fn absolute(&mut self, statement: &Statement) -> Outcome {
        let has_addresses = self
            .program
            .symbols
            .iter()
            .any(|(_, symbol)| symbol.value.term.is_some());
        if has_addresses || self.counters.all.len() > 1 || self.counters.all[0].highest > 0 {
            return Err(statement.operation.problem(complaint!(ABS_COME_BEFORE)));
        }
        self.program.is_absolute = true;
        self.counters.all[0].zero = Value::default();
        Ok(Body::Nothing)
    }

    pub(super) fn full_binary(&mut self, statement: &Statement) -> Outcome {
        if !self.program.is_absolute {
            return Err(statement.operation.problem(complaint!(FUL_NEEDS_ABS)));
        }
        self.program.is_full_binary = true;
        Ok(Body::Nothing)
    }

    pub(super) fn require_relocatable(&self, statement: &Statement) -> Outcome<()> {
        if self.program.is_absolute {
            return Err(statement
                .operation
                .problem(complaint!(ABSOLUTE_PROGRAM_CANNOT)));
        }
        Ok(())
    }
}
