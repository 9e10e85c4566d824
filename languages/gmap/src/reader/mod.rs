//! The first pass: reads the statements, defines the symbols and assigns the locations.

mod data;
mod instructions;
mod linkage;
mod literals;
mod macros;
mod names;
mod operations;
mod storage;
mod switches;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

use simrun_language::assembler::message::Messages;
use simrun_language::assembler::source::{Line, Source};
use simrun_language::assembler::{Field, Place, Problem, Statement};

use crate::Options;
use crate::program::{Body, Item, Program, Switch, Switches, words_in};
use crate::value::{Heading, Scope};
use operations::{Dictionary, Label, Operation};
use storage::{Alignment, Counters};

use crate::glossary::complaint;

const DEEPEST_MACRO: usize = 63;

type Outcome<T = Body> = Result<T, Problem>;

struct Reader<'a> {
    source: Source<'a>,
    dictionary: Dictionary,
    messages: &'a mut Messages,
    program: Program,
    counters: Counters,
    pool: literals::Pool,
    linkage: linkage::Linkage,
    heading: Rc<Heading>,
    switches: Switches,
    saved_switches: BTreeMap<Switch, Vec<bool>>,
    last_created_symbol: i64,
    has_ended: bool,
}

pub fn read(cards: &[String], options: &Options, messages: &mut Messages) -> Program {
    let mut reader = Reader {
        source: Source::new(cards, DEEPEST_MACRO),
        dictionary: Dictionary::new(options.system_macros),
        messages,
        program: Program::default(),
        counters: Counters::default(),
        pool: literals::Pool::default(),
        linkage: linkage::Linkage::default(),
        heading: Rc::default(),
        switches: Switches::default(),
        saved_switches: BTreeMap::new(),
        last_created_symbol: 0,
        has_ended: false,
    };
    while !reader.has_ended
        && let Some(line) = reader.next_line()
    {
        reader.line(&line);
    }
    reader.finish();
    reader.program
}

/// Exactly `N` subfields, empty ones standing for those left out.
fn subfields<const N: usize>(variable: &Field) -> Outcome<[Field; N]> {
    let given = variable.subfields_around(crate::constant::literal_length);
    variable
        .fill_out(&given)
        .map_err(|extra| extra.problem(complaint!(MORE_OPERANDS_OPERATION)))
}

fn required<'a>(field: &'a Field, what: &str) -> Outcome<&'a Field> {
    if field.is_empty() {
        return Err(field.problem(complaint!(MISSING, what)));
    }
    Ok(field)
}

impl Reader<'_> {
    fn next_line(&mut self) -> Option<Line> {
        self.source.next_line(&self.dictionary)
    }

    fn line(&mut self, line: &Line) {
        let Some(statement) = &line.statement else {
            self.list(line);
            return;
        };
        let (statement, marked) = operations::without_alignment(statement);
        let operation = self.dictionary.find(&statement.operation);
        let operation = self.messages.check(operation);
        let needed = operation
            .as_ref()
            .and_then(|operation| operation.alignment(&statement));
        for alignment in marked.into_iter().chain(needed) {
            self.align(alignment, line.place());
        }
        let index = self.list(line);
        if !statement.name.is_empty()
            && operation
                .as_ref()
                .is_none_or(|operation| operation.label() == Label::Location)
        {
            let defined = self.define(&statement.name, self.counters.here());
            self.messages.check(defined);
        }
        if let Some(operation) = operation {
            self.program.items[index].is_listing_control = operation.is_listing_control();
            let body = self.operate(&operation, &statement);
            let body = self.messages.check(body).unwrap_or_default();
            self.complete(index, body);
        }
    }

    fn operate(&mut self, operation: &Operation, statement: &Statement) -> Outcome {
        match operation {
            Operation::Pseudo(pseudo) => (pseudo.handler)(self, statement),
            Operation::Macro(prototype) => self.expand(prototype, statement),
            Operation::Machine(machine) => self
                .instruction(machine, &statement.variable)
                .map(Body::Instruction),
            Operation::Repeat(repeat) => self
                .repeat(*repeat, &statement.variable)
                .map(Body::Instruction),
            Operation::Command { word, is_counted } => {
                data::device_command(*word, *is_counted, &statement.variable)
            }
            Operation::Switch(switch) => self.switch(*switch, statement),
        }
    }

    /// Adds a line to the listing, and gives its index.
    fn list(&mut self, line: &Line) -> usize {
        self.program.items.push(Item {
            place: line.place(),
            images: line.images.clone(),
            is_generated: line.is_generated,
            is_listing_control: false,
            location: self.counters.location(),
            here: self.counters.here(),
            heading: self.heading.clone(),
            switches: self.switches,
            body: Body::Nothing,
        });
        self.program.items.len() - 1
    }

    /// Gives a listed line its body, and makes room for any words.
    fn complete(&mut self, index: usize, body: Body) {
        if let Body::Instruction(parts) | Body::Data(parts) = &body {
            let room = self
                .counters
                .fill(words_in(parts), self.program.items[index].place);
            if self.messages.check(room).is_none() {
                self.has_ended = true;
                return;
            }
        }
        self.program.items[index].body = body;
    }

    /// Adds words that no statement of their own stands for.
    fn add_words(&mut self, body: Body, place: Place) {
        let line = Line {
            statement: None,
            images: Rc::new([]),
            card: place.card,
            is_generated: true,
        };
        let index = self.list(&line);
        self.complete(index, body);
    }

    /// Evaluates with the symbols that have been defined so far.
    fn evaluate<T>(
        &mut self,
        field: &Field,
        how: impl Fn(&mut Scope, &Field) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut used = Vec::new();
        let mut scope = Scope {
            symbols: &self.program.symbols,
            heading: &self.heading,
            here: self.counters.here(),
            origins: None,
            system_macros: self.dictionary.system_macros,
            used: &mut used,
        };
        let result = how(&mut scope, field);
        if self.switches.is_on(Switch::References) {
            self.program
                .uses
                .extend(used.into_iter().map(|name| (name, field.place().card)));
        }
        result
    }

    fn number(&mut self, field: &Field, range: RangeInclusive<i64>) -> Outcome<i64> {
        let number = self.evaluate(field, |scope, field| scope.number(field))?;
        if !range.contains(&number) {
            let (least, most) = range.into_inner();
            return Err(field.problem(complaint!(BUT_FROM, number, least, most)));
        }
        Ok(number)
    }

    fn end(&mut self, statement: &Statement) -> Outcome {
        self.has_ended = true;
        self.program.start = Some(statement.variable.clone()).filter(|start| !start.is_empty());
        if let Some(place) = self.source.first_unread() {
            self.messages
                .error(place.problem(complaint!(CARD_FOLLOWS_END)));
        }
        Ok(Body::Nothing)
    }

    fn finish(&mut self) {
        let place = self.source.last_place();
        if !self.has_ended {
            self.messages
                .error(place.problem(complaint!(END_CARD_MISSING)));
        }
        self.counters.return_to_program();
        self.finish_linkage(place);
        self.pool_literals(place);
        let placed = self.counters.lay_out(&mut self.program, place);
        self.messages.check(placed);
    }

    fn align_to(&mut self, alignment: Alignment, statement: &Statement) -> Outcome {
        self.align(alignment, statement.operation.place());
        self.label_here(statement)
    }

    /// For an operation that moves the counter before its label is defined.
    fn label_here(&mut self, statement: &Statement) -> Outcome {
        let here = self.counters.here();
        if !statement.name.is_empty() {
            self.define(&statement.name, here)?;
        }
        Ok(Body::Value(here))
    }
}
