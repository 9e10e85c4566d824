//! Location counters, blocks of storage and control sections.

use simrun_language::assembler::{Field, Place, Problem, Statement};

use super::{Outcome, Reader, required};
use crate::constant;
use crate::glossary::complaint;
use crate::object::Base;
use crate::program::{Body, Context, Counter, Node, NodeId, Position, Rule, Section};
use crate::value::{DECK, Value};

pub const BLANK_COUNTER: usize = 0;
const COMMON_COUNTER: usize = 1;
const COMMON_NAME: &str = "//";

impl Reader<'_> {
    pub(super) fn open_counters(&mut self) {
        let start = if self.options.absolute {
            Value::default()
        } else {
            Value::of(DECK)
        };
        self.add_counter(String::new(), start, Place::default());
        self.add_counter(
            COMMON_NAME.to_owned(),
            Value::of(Base::Common),
            Place::default(),
        );
    }

    fn add_counter(&mut self, name: String, start: Value, place: Place) -> usize {
        let (counter, node) = (self.program.counters.len(), self.program.nodes.len());
        self.program.nodes.push(Node {
            rule: Rule::Constant(start),
            context: Context::default(),
            place,
        });
        let next = Position {
            counter,
            node,
            offset: 0,
        };
        self.program.counters.insert(
            name,
            Counter {
                start: node,
                next,
                begun: false,
                is_section: false,
            },
        );
        counter
    }

    fn counter_named(&mut self, field: &Field) -> Result<usize, Problem> {
        if let Some(counter) = self.program.counters.get_index_of(&field.text()) {
            return Ok(counter);
        }
        Ok(self.add_counter(constant::symbol(field)?, Value::default(), field.place()))
    }

    /// Each counter without a `BEGIN` starts where the one before it stopped.
    pub(super) fn chain_counters(&mut self) {
        let mut end = self.program.counters[BLANK_COUNTER].next;
        for counter in self.program.counters.values().skip(COMMON_COUNTER + 1) {
            if !counter.begun {
                self.program.nodes[counter.start].rule = end.rule();
            }
            end = counter.next;
        }
    }

    /// Sets the counter in use to a new node.
    pub(super) fn move_to(&mut self, rule: Rule, place: Place) -> NodeId {
        let node = self.node(rule, place);
        self.program.counters[self.counter].next = Position {
            counter: self.counter,
            node,
            offset: 0,
        };
        node
    }

    pub(super) fn use_counter(&mut self, statement: &Statement) -> Outcome {
        let name = &statement.variable;
        let counter = if name.is("PREVIOUS") {
            self.previous_counter
        } else {
            self.counter_named(name)?
        };
        self.previous_counter = std::mem::replace(&mut self.counter, counter);
        Ok(Body::Value(self.node(self.position().rule(), name.place())))
    }

    pub(super) fn begin(&mut self, statement: &Statement) -> Outcome {
        let variable = required(statement)?;
        let (name, origin) = variable
            .split_once(',')
            .ok_or_else(|| variable.problem(complaint!(BEGIN_NEEDS_LOCATION)))?;
        let counter = self.counter_named(&name)?;
        if counter == COMMON_COUNTER
            || std::mem::replace(&mut self.program.counters[counter].begun, true)
        {
            return Err(name.problem(complaint!(LOCATION_COUNTER_ALREADY)));
        }
        let value = self.expression(&origin);
        let start = self.program.counters[counter].start;
        self.program.nodes[start].rule = Rule::Origin(value);
        self.program.nodes[start].place = origin.place();
        Ok(Body::Value(start))
    }

    pub(super) fn org(&mut self, statement: &Statement) -> Outcome {
        let origin = self.expression(required(statement)?);
        let node = self.move_to(Rule::Origin(origin), statement.variable.place());
        self.label(&statement.name);
        Ok(Body::Value(node))
    }

    pub(super) fn even(&mut self, statement: &Statement) -> Outcome {
        self.program.even = true;
        self.move_to(Rule::Even(self.position()), statement.operation.place());
        self.label(&statement.name);
        Ok(Body::Even)
    }

    pub(super) fn bss(&mut self, statement: &Statement) -> Outcome {
        let length = self.expression(required(statement)?);
        let rule = Rule::Block {
            start: self.position(),
            length,
        };
        Ok(Body::Block {
            end: self.move_to(rule, statement.variable.place()),
        })
    }

    /// The name stands for the word after the block, yet moves with the block.
    pub(super) fn bes(&mut self, statement: &Statement) -> Outcome {
        let anchor = self.position();
        let outcome = self.bss(statement);
        self.anchored_label(&statement.name, anchor);
        outcome
    }

    pub(super) fn common(&mut self, statement: &Statement) -> Outcome {
        let counter = std::mem::replace(&mut self.counter, COMMON_COUNTER);
        let position = self.position();
        if let Some(item) = self.program.items.last_mut() {
            item.position = position;
        }
        self.label(&statement.name);
        let outcome = self.bss(statement);
        self.counter = counter;
        outcome
    }

    /// The section lies between two symbols, or is all of a location counter or a qualifier.
    pub(super) fn contrl(&mut self, statement: &Statement) -> Outcome {
        let variable = required(statement)?;
        if variable.is(COMMON_NAME) {
            // Blank common is shared whether or not the program says so.
            return Ok(Body::Nothing);
        }
        let bounds = variable.split_once(',');
        let first = bounds.as_ref().map_or(variable, |(first, _)| first);
        let name = constant::symbol(if statement.name.is_empty() {
            first
        } else {
            &statement.name
        })?;
        match &bounds {
            Some((start, end)) => {
                let (start, end) = (self.expression(start), self.expression(end));
                self.program.sections.push(Section { name, start, end });
            }
            None => self.named_sections.push((name, variable.clone())),
        }
        Ok(Body::Nothing)
    }

    pub(super) fn close_sections(&mut self) {
        for (name, field) in std::mem::take(&mut self.named_sections) {
            let text = field.text();
            let (start, end) = if let Some(counter) = self.program.counters.get_mut(&text) {
                counter.is_section = true;
                (Rule::Offset(counter.start, 0), counter.next.rule())
            } else if let Some((start, end)) = self.qualifiers.get(&text) {
                (start.rule(), end.rule())
            } else {
                self.messages
                    .error(field.problem(complaint!(NEITHER_LOCATION_COUNTER, text)));
                continue;
            };
            let (start, end) = (
                self.node(start, field.place()),
                self.node(end, field.place()),
            );
            self.program.sections.push(Section { name, start, end });
        }
    }
}
