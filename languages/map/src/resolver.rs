//! Works out every node of a program, each after those it depends on.

use indexmap::IndexMap;
use simrun_language::assembler::expression::{Algebra, Operator, evaluate};
use simrun_language::assembler::message::Messages;
use simrun_language::assembler::{CrossReference, Field, Place, Problem};

use crate::constant;
use crate::glossary::complaint;
use crate::object::{Base, Virtual};
use crate::program::{Context, Definition, Node, NodeId, Position, Program, Rule};
use crate::value::{DECK, Value};

pub struct Resolved {
    pub values: Vec<Value>,
    /// The names left for the loader, each with its first use.
    pub virtuals: IndexMap<Virtual, Place>,
    /// Where each symbol, defined or virtual, is used.
    pub references: CrossReference<Position>,
}

impl Resolved {
    pub fn at(&self, position: Position) -> Value {
        self.values[position.node].clone().plus(position.offset)
    }

    /// Says that a value is not what `wanted` says, blaming an undefined symbol if it has one.
    pub fn complaint(&self, value: &Value, wanted: &str) -> String {
        let undefined = value.terms.iter().find_map(|&(base, _)| match base {
            Base::Virtual(index) => self.virtuals.get_index(index.into()),
            _ => None,
        });
        match undefined {
            Some((Virtual::Name(name), _)) => {
                complaint!(BUT_NOT_DEFINED, wanted, name)
            }
            _ => wanted.to_owned(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Untouched,
    Waiting,
    Done,
}

pub fn resolve(program: &Program, messages: &mut Messages) -> Resolved {
    let mut resolved = Resolved {
        values: vec![Value::default(); program.nodes.len()],
        virtuals: IndexMap::new(),
        references: CrossReference::default(),
    };
    let mut progress = vec![Progress::Untouched; program.nodes.len()];
    // A chain of definitions may be as long as the deck, so the stack is not the host's.
    let mut stack: Vec<NodeId> = (0..program.nodes.len()).rev().collect();
    while let Some(&id) = stack.last() {
        if progress[id] == Progress::Done {
            stack.pop();
            continue;
        }
        progress[id] = Progress::Waiting;
        let mut attempt = Attempt {
            program,
            resolved: &mut resolved,
            progress: &progress,
            node: &program.nodes[id],
            boolean_mask: None,
            wanted: Vec::new(),
            used: Vec::new(),
            warnings: Vec::new(),
        };
        let result = attempt.value();
        if attempt.wanted.is_empty() {
            resolved.values[id] = attempt.conclude(result, messages);
            progress[id] = Progress::Done;
        } else {
            stack.extend(attempt.wanted);
        }
    }
    resolved
}

/// One try at a node, which counts only if no other node turns out to be wanted first.
struct Attempt<'a> {
    program: &'a Program,
    resolved: &'a mut Resolved,
    progress: &'a [Progress],
    node: &'a Node,
    boolean_mask: Option<i64>,
    wanted: Vec<NodeId>,
    used: Vec<String>,
    warnings: Vec<Problem>,
}

impl Attempt<'_> {
    fn conclude(self, result: Result<Value, Problem>, messages: &mut Messages) -> Value {
        for name in self.used {
            self.resolved
                .references
                .note(name, self.node.context.position);
        }
        self.warnings
            .into_iter()
            .for_each(|warning| messages.warn(warning));
        messages
            .check(result)
            .unwrap_or_else(|| match self.node.rule {
                // What follows keeps plausible locations, so that one error does not breed more.
                Rule::Block { start, .. } => self.resolved.at(start),
                Rule::Origin(_) => Value::of(DECK),
                _ => Value::default(),
            })
    }

    fn value(&mut self) -> Result<Value, Problem> {
        match self.node.rule {
            Rule::Constant(ref value) => Ok(value.clone()),
            Rule::Expression(ref field) => evaluate(field, self),
            Rule::Boolean {
                ref field,
                bits,
                left_half,
            } => {
                self.boolean_mask = Some((1 << bits) - 1);
                let mut value = evaluate(field, self)?;
                self.require(
                    value.is_absolute(),
                    &value,
                    complaint!(OCTAL_OPERAND_ABSOLUTE),
                )?;
                value.left_half |= left_half;
                Ok(value)
            }
            Rule::Offset(node, offset) => Ok(self.of(node)?.plus(offset)),
            Rule::Label { position, anchor } => self.label(position, anchor),
            Rule::Origin(node) => {
                let value = self.of(node)?;
                self.require(
                    value.location().is_some(),
                    &value,
                    complaint!(ORIGIN_LOCATION_STORAGE),
                )?;
                Ok(value)
            }
            Rule::Block { start, length } => self.block_end(start, length),
            Rule::Even(position) => {
                let value = self.at(position)?;
                let odd = value.constant & 1;
                Ok(value.plus(odd))
            }
            Rule::Extreme {
                ref choices,
                largest,
            } => self.extreme(choices, largest),
        }
    }

    fn of(&mut self, node: NodeId) -> Result<Value, Problem> {
        match self.progress[node] {
            Progress::Done => {}
            Progress::Untouched => self.wanted.push(node),
            Progress::Waiting => {
                let message = complaint!(DEFINITION_CIRCULAR_VALUE);
                return Err(self.node.place.problem(message));
            }
        }
        Ok(self.resolved.values[node].clone())
    }

    fn at(&mut self, position: Position) -> Result<Value, Problem> {
        Ok(self.of(position.node)?.plus(position.offset))
    }

    fn require(&self, holds: bool, value: &Value, wanted: &str) -> Result<(), Problem> {
        if holds {
            return Ok(());
        }
        Err(self
            .node
            .place
            .problem(self.resolved.complaint(value, wanted)))
    }

    /// A label at the very end of a counter that is a control section still belongs to it.
    fn label(&mut self, position: Position, anchor: Position) -> Result<Value, Problem> {
        let counter = &self.program.counters[anchor.counter];
        let anchor = if counter.is_section {
            self.of(counter.start)?
        } else {
            self.at(anchor)?
        };
        Ok(Value {
            anchor: anchor.constant,
            ..self.at(position)?
        })
    }

    fn block_end(&mut self, start: Position, length: NodeId) -> Result<Value, Problem> {
        let (start, length) = (self.at(start)?, self.of(length)?);
        self.require(
            length.is_absolute(),
            &length,
            complaint!(LENGTH_BLOCK_ABSOLUTE),
        )?;
        self.require(
            length.constant >= 0,
            &length,
            complaint!(LENGTH_BLOCK_CANNOT),
        )?;
        let end = start.plus(length.constant);
        self.require(end.location().is_some(), &end, complaint!(BLOCK_RUNS_PAST))?;
        Ok(end)
    }

    fn extreme(&mut self, choices: &[NodeId], largest: bool) -> Result<Value, Problem> {
        let values: Result<Vec<_>, _> = choices.iter().map(|&node| self.of(node)).collect();
        let mut values = values?;
        for value in &values {
            let wanted = complaint!(VALUES_COMPARED_ALL);
            self.require(value.terms == values[0].terms, value, wanted)?;
        }
        values.sort_by_key(|value| {
            if largest {
                value.constant
            } else {
                !value.constant
            }
        });
        Ok(values.pop().unwrap_or_default())
    }

    fn symbol(&mut self, element: &Field) -> Result<Value, Problem> {
        let Context {
            ref scope, item, ..
        } = self.node.context;
        let reference = element.text();
        let name = self.program.qualified(&reference, scope);
        let Some(symbol) = name
            .as_ref()
            .and_then(|name| self.program.symbols.get(name))
        else {
            if reference.rfind('$').is_some_and(|dollar| dollar > 0) {
                return Err(element.problem(complaint!(NOT_DEFINED_UNDER, reference)));
            }
            let name = constant::symbol(&element.strip_prefix("$").unwrap_or(element.clone()))?;
            self.used.push(name.clone());
            return self.left_to_loader(Virtual::Name(name), element.place());
        };
        self.used.extend(name);
        match *symbol {
            Definition::Node { node, .. } => self.of(node),
            Definition::File(ref name) => {
                self.left_to_loader(Virtual::File(name.clone()), element.place())
            }
            Definition::Set(ref settings) => {
                let earlier = settings.partition_point(|&(setter, _)| setter <= item);
                let latest = settings[..earlier].last().or(settings.last());
                Ok(Value::absolute(latest.map_or(0, |&(_, value)| value)))
            }
        }
    }

    fn left_to_loader(&mut self, name: Virtual, place: Place) -> Result<Value, Problem> {
        let entry = self.resolved.virtuals.entry(name);
        let index = u16::try_from(entry.index())
            .ok()
            .filter(|&index| index < Virtual::MOST);
        let index = index.ok_or_else(|| place.problem(complaint!(TOO_MANY_NAMES)))?;
        let first = entry.or_insert(place);
        *first = place.min(*first);
        Ok(Value::of(Base::Virtual(index)))
    }
}

impl Algebra for Attempt<'_> {
    type Value = Value;

    fn element(&mut self, element: &Field) -> Result<Value, Problem> {
        if !constant::is_number(element) {
            return self.symbol(element);
        }
        let Some(mask) = self.boolean_mask else {
            return constant::integer(element, 10).map(Value::absolute);
        };
        match constant::integer(element, 8)? {
            bits if bits <= mask => Ok(Value::absolute(bits)),
            _ => Err(element.problem(complaint!(BOOLEAN_CONSTANT_MOST))),
        }
    }

    fn here(&mut self, _: Place) -> Result<Value, Problem> {
        let position = self.node.context.position;
        self.label(position, position)
    }

    fn zero(&self) -> Value {
        Value::default()
    }

    fn apply(
        &mut self,
        left: Option<Value>,
        operator: Operator,
        right: Value,
        place: Place,
    ) -> Result<Value, Problem> {
        let result = match self.boolean_mask {
            Some(mask) => Value::boolean(left, operator, right, mask),
            None if left.is_none() && operator == Operator::Slash => {
                Err(complaint!(NOTHING_STANDS_BEFORE))
            }
            None => {
                if operator == Operator::Slash && right.is_absolute() && right.constant == 0 {
                    self.warnings
                        .push(place.problem(complaint!(DIVISION_ZERO_LEAVES)));
                }
                left.unwrap_or_default().arithmetic(operator, right)
            }
        };
        result.map_err(|message| place.problem(message))
    }
}
