//! Statements that define symbols, qualify them or make them known to other decks.

use simrun_language::assembler::{Field, Place, Problem, Statement};

use super::{Outcome, Reader, required};
use crate::constant;
use crate::glossary::complaint;
use crate::object::FileCard;
use crate::program::{Body, Definition, Entry, NodeId, Position, Rule, outer_scope};
use crate::template::HALF_WORD_BITS;

const DEEPEST_QUALIFIER: usize = 16;

impl Reader<'_> {
    fn full_name(&self, name: &Field) -> Result<String, Problem> {
        Ok(format!("{}{}", self.scope, constant::symbol(name)?))
    }

    fn define(&mut self, name: &Field, definition: Definition) -> Result<(), Problem> {
        let full_name = self.full_name(name)?;
        self.program
            .symbols
            .define(&full_name, definition, name.place())
    }

    fn define_node(
        &mut self,
        name: &Field,
        node: NodeId,
        known: Option<i64>,
        class: &'static str,
    ) -> Outcome {
        self.define(name, Definition::Node { node, known, class })?;
        Ok(Body::Value(node))
    }

    /// Gives the name, if there is one, the present location.
    pub(super) fn label(&mut self, name: &Field) {
        self.anchored_label(name, self.position());
    }

    pub(super) fn anchored_label(&mut self, name: &Field, anchor: Position) {
        if !name.is_empty() {
            let node = self.node(
                Rule::Label {
                    position: self.position(),
                    anchor,
                },
                name.place(),
            );
            let outcome = self.define_node(name, node, None, "");
            self.messages.check(outcome);
        }
    }

    pub(super) fn equ(&mut self, statement: &Statement) -> Outcome {
        let variable = required(statement)?;
        let node = self.expression(variable);
        self.define_node(&statement.name, node, self.known_value(variable), "")
    }

    pub(super) fn boolean(&mut self, statement: &Statement, class: &'static str) -> Outcome {
        let field = required(statement)?.clone();
        let known = constant::integer(&field, 8).ok();
        let rule = Rule::Boolean {
            field,
            bits: HALF_WORD_BITS,
            left_half: class == "LBOOL",
        };
        let node = self.node(rule, statement.variable.place());
        self.define_node(&statement.name, node, known, class)
    }

    pub(super) fn extreme(&mut self, statement: &Statement, largest: bool) -> Outcome {
        let subfields = required(statement)?.subfields();
        let choices = subfields
            .iter()
            .map(|field| self.expression(field))
            .collect();
        let node = self.node(
            Rule::Extreme { choices, largest },
            statement.variable.place(),
        );
        self.define_node(&statement.name, node, None, "")
    }

    /// A symbol that `SET` defines is one symbol under every qualifier.
    pub(super) fn set(&mut self, statement: &Statement) -> Outcome {
        let name = constant::symbol(&statement.name)?;
        let value = self.set_value(required(statement)?)?;
        let setting = (self.program.items.len() - 1, value);
        match self.program.symbols.get_mut(&name) {
            Some(Definition::Set(settings)) => settings.push(setting),
            _ => self.program.symbols.define(
                &name,
                Definition::Set(vec![setting]),
                statement.name.place(),
            )?,
        }
        Ok(Body::Value(self.number(value, statement.name.place())))
    }

    pub(super) fn qual(&mut self, statement: &Statement) -> Outcome {
        let name = constant::symbol(required(statement)?)?;
        if self.scope.matches('$').count() == DEEPEST_QUALIFIER {
            return Err(statement
                .variable
                .problem(complaint!(QUALIFIERS_NESTED_MORE, DEEPEST_QUALIFIER)));
        }
        self.scope = format!("{}{name}$", self.scope).into();
        let position = self.position();
        self.qualifiers.entry(name).or_insert((position, position));
        Ok(Body::Nothing)
    }

    pub(super) fn endq(&mut self, statement: &Statement) -> Outcome {
        let innermost = self
            .leave_scope()
            .ok_or_else(|| statement.operation.problem(complaint!(ENDQ_NO_QUAL)))?;
        let name = &statement.variable;
        if !name.is_empty() && !name.is(&innermost) {
            return Err(name.problem(complaint!(QUALIFIER_ENDED, innermost)));
        }
        Ok(Body::Nothing)
    }

    pub(super) fn close_scopes(&mut self, place: Place) {
        while let Some(name) = self.leave_scope() {
            self.messages
                .warn(place.problem(complaint!(QUAL_NO_ENDQ, name)));
        }
    }

    fn leave_scope(&mut self) -> Option<String> {
        let outer = outer_scope(&self.scope)?;
        let name = self.scope[outer.len()..].trim_end_matches('$').to_owned();
        self.scope = outer.into();
        let position = self.position();
        self.qualifiers
            .entry(name.clone())
            .and_modify(|(_, end)| *end = position);
        Some(name)
    }

    /// Other decks know the entry by the name field, or else by the symbol itself.
    pub(super) fn entry(&mut self, statement: &Statement) -> Outcome {
        let variable = required(statement)?;
        let symbols = if statement.name.is_empty() {
            variable.subfields()
        } else {
            vec![variable.clone()]
        };
        let mut body = Body::Nothing;
        for symbol in &symbols {
            let unqualified = symbol
                .chars()
                .rev()
                .take_while(|&glyph| glyph != '$')
                .count();
            let own_name = symbol.skip(symbol.len() - unqualified);
            let name = constant::symbol(if statement.name.is_empty() {
                &own_name
            } else {
                &statement.name
            })?;
            let location = self.expression(symbol);
            self.program.entries.push(Entry { name, location });
            body = Body::Value(location);
        }
        Ok(body)
    }

    /// An undefined name is external anyway. This makes the loader find it even if no word
    /// uses it.
    pub(super) fn external(&mut self, statement: &Statement) -> Outcome {
        for name in required(statement)?.subfields() {
            constant::symbol(&name)?;
            self.expression(&name);
        }
        Ok(Body::Nothing)
    }

    /// The first subfield is the name for the loader, if that differs from the symbol.
    pub(super) fn file(&mut self, statement: &Statement) -> Outcome {
        let symbol = constant::symbol(&statement.name)?;
        let text = statement.variable.text();
        let field = match text.split_once(',').unwrap_or((&text, "")) {
            _ if text.starts_with('\'') => text.clone(),
            ("", options) => format!("'{symbol}',{options}"),
            (name, options) => format!("'{name}',{options}"),
        };
        let bad_name = || statement.variable.problem(complaint!(FILE_NAME_1));
        let file = FileCard::parse(&field).ok_or_else(bad_name)?;
        self.define(&statement.name, Definition::File(file.name.clone()))?;
        self.program.files.push((file, statement.variable.place()));
        Ok(Body::Nothing)
    }
}
