//! The one pass over the cards, which turns statements into a [`Program`].

mod conditions;
mod data;
mod double;
mod instructions;
mod linkage;
mod literals;
mod macros;
mod names;
mod operations;
mod printing;
mod source;
mod storage;

use std::collections::HashMap;
use std::rc::Rc;

use simrun_ibm7090::{CORE_WORDS, Word};
use simrun_language::assembler::message::{Messages, Severity};
use simrun_language::assembler::source::{Line, Source};
use simrun_language::assembler::{Field, Place, Problem, Statement};

use crate::Options;
use crate::program::{Body, Context, Item, Listed, Node, NodeId, Pattern, Position, Program, Rule};
use operations::{Dictionary, Operation};

use crate::glossary::complaint;

const DEEPEST_MACRO: usize = 256;

/// `ORG` lets words be assembled over others, but not without end.
const MOST_WORDS: usize = 4 * CORE_WORDS;

/// What a statement comes to.
type Outcome = Result<Body, Problem>;

struct Reader<'a> {
    options: &'a Options,
    messages: &'a mut Messages,
    source: Source<'a>,
    dictionary: Dictionary,
    program: Program,
    /// The location counter in use, and the one before it.
    counter: usize,
    previous_counter: usize,
    scope: Rc<str>,
    /// Where each qualifier's range begins and ends.
    qualifiers: HashMap<String, (Position, Position)>,
    /// `CONTRL` cards that name a counter or a qualifier, which may come later.
    named_sections: Vec<(String, Field)>,
    literals: literals::Literals,
    linkage: linkage::Linkage,
    created_symbols: macros::CreatedSymbols,
    condition: Option<conditions::Condition>,
    printing: printing::Switches,
    words: usize,
    ended: bool,
}

pub fn read(cards: &[String], options: &Options, messages: &mut Messages) -> Program {
    let mut reader = Reader {
        options,
        messages,
        source: Source::new(cards, DEEPEST_MACRO),
        dictionary: Dictionary::default(),
        program: Program::default(),
        counter: 0,
        previous_counter: 0,
        scope: Rc::default(),
        qualifiers: HashMap::new(),
        named_sections: Vec::new(),
        literals: literals::Literals::default(),
        linkage: linkage::Linkage::default(),
        created_symbols: macros::CreatedSymbols::default(),
        condition: None,
        printing: printing::Switches::default(),
        words: 0,
        ended: false,
    };
    reader.open_counters();
    reader.statements();
    reader.program
}

impl Reader<'_> {
    fn statements(&mut self) {
        while !self.ended {
            let Some(line) = self.next_line() else {
                let place = self.source.last_place();
                self.messages.error(place.problem(complaint!(DECK_NO_END)));
                self.close(place);
                return;
            };
            self.line(&line);
            if self.words > MOST_WORDS {
                let place = line.place();
                self.messages
                    .add(Severity::Fatal, place.problem(complaint!(FAR_MORE_WORDS)));
                self.close(place);
                return;
            }
        }
        // The literal pool is listed ahead of the END card.
        if let Some(end) = self.program.items.pop() {
            self.close(end.place);
            self.program.items.push(end);
        }
        if let Some(place) = self.source.first_unread() {
            let message = complaint!(CARD_FOLLOWS_END);
            self.messages.error(place.problem(message));
        }
    }

    fn next_line(&mut self) -> Option<Line> {
        self.source.next_line(&self.dictionary)
    }

    fn line(&mut self, line: &Line) {
        let item = self.list(line);
        let Some(statement) = &line.statement else {
            return;
        };
        match self.statement(statement, item) {
            Ok(body) => self.program.items[item].body = body,
            Err(mut problem) => {
                if line.is_generated {
                    let text = line.images[0]
                        .split_whitespace()
                        .collect::<Vec<_>>()
                        .join(" ");
                    problem.message += &format!(", in the generated statement {text:.60}");
                }
                self.messages.error(problem);
            }
        }
    }

    fn statement(&mut self, statement: &Statement, item: usize) -> Outcome {
        let (operation, indirect) = self.dictionary.find(&statement.operation);
        if !matches!(&operation, Some(Operation::Pseudo(pseudo)) if pseudo.uses_name()) {
            self.label(&statement.name);
        }
        let is_condition = matches!(&operation, Some(Operation::Pseudo(pseudo)) if pseudo.is("IFT") || pseudo.is("IFF"));
        if !is_condition && self.condition.take().is_some() {
            self.messages
                .error(statement.operation.problem(complaint!(IFT_IFF_FOLLOW)));
        }
        match operation {
            Some(Operation::Word(template)) => self.instruction(statement, &template, indirect),
            Some(_) if indirect => Err(statement
                .operation
                .problem(complaint!(INSTRUCTION_CAN_INDIRECT))),
            Some(Operation::Pseudo(pseudo)) => {
                if pseudo.is_list_control() && !self.printing.control_cards {
                    self.program.items[item].listed = Listed::No;
                }
                (pseudo.perform)(self, statement)
            }
            Some(Operation::Macro(prototype)) => self.expand(&prototype, statement),
            None => {
                self.advance(1);
                Err(self.unknown_operation(statement))
            }
        }
    }

    fn unknown_operation(&self, statement: &Statement) -> Problem {
        let name = &statement.name;
        if !name.is_empty() && self.dictionary.find(name).0.is_some() {
            return name.problem(complaint!(READ_NAME_SINCE, name.text()));
        }
        let operation = &statement.operation;
        operation.problem(complaint!(OPERATION_CODE_NOT, operation.text()))
    }

    fn end(&mut self, statement: &Statement) -> Outcome {
        let start = (!statement.variable.is_empty()).then(|| self.expression(&statement.variable));
        self.program.start = start;
        self.ended = true;
        Ok(start.map_or(Body::Nothing, Body::Value))
    }

    /// Does what had to wait for the whole program.
    fn close(&mut self, place: Place) {
        self.close_scopes(place);
        self.counter = storage::BLANK_COUNTER;
        self.close_linkage(place);
        self.close_literals(place);
        self.chain_counters();
        self.close_sections();
    }

    fn position(&self) -> Position {
        self.program.counters[self.counter].next
    }

    fn advance(&mut self, words: usize) {
        self.words += words;
        self.program.counters[self.counter].next = self.position().plus(words);
    }

    fn node(&mut self, rule: Rule, place: Place) -> NodeId {
        let context = Context {
            position: self.position(),
            scope: Rc::clone(&self.scope),
            item: self.program.items.len().saturating_sub(1),
        };
        self.program.nodes.push(Node {
            rule,
            context,
            place,
        });
        self.program.nodes.len() - 1
    }

    fn expression(&mut self, field: &Field) -> NodeId {
        self.node(Rule::Expression(field.clone()), field.place())
    }

    /// Takes up the words of a statement.
    fn words(&mut self, patterns: Vec<Pattern>) -> Body {
        self.advance(patterns.len());
        Body::Words(patterns)
    }

    fn constants(&mut self, words: impl IntoIterator<Item = Word>) -> Body {
        self.words(words.into_iter().map(Pattern::data).collect())
    }

    /// Adds an item, as yet with no body, at the present position.
    fn item(&mut self, lines: Rc<[String]>, listed: Listed, place: Place) -> usize {
        let position = self.position();
        self.program.items.push(Item {
            lines,
            listed,
            place,
            position,
            body: Body::Nothing,
        });
        self.program.items.len() - 1
    }
}

/// The variable field of an operation that cannot do without one.
fn required(statement: &Statement) -> Result<&Field, Problem> {
    if statement.variable.is_empty() {
        let operation = statement.operation.text();
        return Err(statement
            .variable
            .problem(complaint!(NEEDS_VARIABLE_FIELD, operation)));
    }
    Ok(&statement.variable)
}
