//! Literals and their pools.

use std::rc::Rc;

use indexmap::IndexMap;
use simrun_ibm7090::Word;
use simrun_language::assembler::{Field, Place, Problem, Statement};

use super::{Outcome, Reader, required};
use crate::constant;
use crate::program::{Body, NodeId, Pattern, Position, Rule};

#[derive(Default)]
pub struct Literals {
    /// Equal literals share their words, however they were written.
    nodes: IndexMap<Vec<Word>, NodeId>,
    /// How many of them are in a pool already.
    pooled: usize,
    /// Where `LORG` wants all the rest.
    last_pool: Option<Pool>,
}

/// A place for literals, whose length is not known when it is opened.
struct Pool {
    item: usize,
    opened: Position,
    start: Position,
    end: NodeId,
}

impl Reader<'_> {
    /// The address of a literal, written without its equals sign.
    pub(super) fn literal(&mut self, text: &Field) -> Result<NodeId, Problem> {
        let words = constant::literal(text)?;
        if let Some(&node) = self.literals.nodes.get(&words) {
            return Ok(node);
        }
        let node = self.number(0, text.place());
        self.literals.nodes.insert(words, node);
        Ok(node)
    }

    pub(super) fn lit(&mut self, statement: &Statement) -> Outcome {
        let text_length = |field: &Field| {
            field
                .strip_prefix("H")
                .map_or(0, |_| 1 + constant::WORD_CHARACTERS)
        };
        for subfield in required(statement)?.subfields_around(text_length) {
            let result = self.literal(&subfield);
            self.messages.check(result);
        }
        Ok(Body::Nothing)
    }

    pub(super) fn lorg(&mut self, statement: &Statement) -> Outcome {
        let place = statement.operation.place();
        if let Some(earlier) = self.literals.last_pool.take() {
            self.fill_pool(&earlier);
        }
        self.literals.last_pool = Some(self.open_pool(place));
        Ok(Body::Heading)
    }

    pub(super) fn litorg(&mut self, statement: &Statement) -> Outcome {
        let pool = self.open_pool(statement.operation.place());
        self.fill_pool(&pool);
        Ok(Body::Heading)
    }

    pub(super) fn close_literals(&mut self, place: Place) {
        let pool = self
            .literals
            .last_pool
            .take()
            .unwrap_or_else(|| self.open_pool(place));
        self.fill_pool(&pool);
    }

    fn open_pool(&mut self, place: Place) -> Pool {
        let opened = self.position();
        self.move_to(opened.rule(), place);
        let start = self.position();
        let item = self.item(Rc::new([]), self.printing.extra_words(), place);
        let end = self.move_to(start.rule(), place);
        Pool {
            item,
            opened,
            start,
            end,
        }
    }

    fn fill_pool(&mut self, pool: &Pool) {
        let mut words = Vec::new();
        for (literal, &node) in &self.literals.nodes[self.literals.pooled..] {
            if literal.len() > 1 {
                words.resize(words.len().next_multiple_of(2), Word::ZERO);
                if self.options.for_7094 {
                    self.program.nodes[pool.start.node].rule = Rule::Even(pool.opened);
                    self.program.even = true;
                }
            }
            let position = pool.start.plus(words.len());
            self.program.nodes[node].rule = Rule::Label {
                position,
                anchor: position,
            };
            words.extend(literal);
        }
        self.literals.pooled = self.literals.nodes.len();
        self.program.nodes[pool.end].rule = pool.start.plus(words.len()).rule();
        let item = &mut self.program.items[pool.item];
        if !words.is_empty() {
            item.lines = Rc::new(["       *LORG".to_owned()]);
            item.body = Body::Words(words.into_iter().map(Pattern::data).collect());
        }
    }
}
