//! Statement numbers.

use std::collections::hash_map::Entry;

use super::Analyser;
use crate::diagnostic::Checked;
use crate::glossary::complaint;
use crate::ir::{Action, Label};
use crate::syntax::{Kind, Reference, Statement};

#[derive(Clone, Copy, Debug)]
pub struct Numbered {
    pub card: usize,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Executable(Label),
    Format(usize),
    Declaration,
    /// Its statement did not parse, so any use of it passes.
    Unknown,
}

impl<'a> Analyser<'a, '_> {
    pub fn number_statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            self.collect_assignment(&statement.kind);
            let result = self.number_statement(statement);
            self.report.check(result);
        }
    }

    fn collect_assignment(&mut self, kind: &'a Kind) {
        match kind {
            Kind::AssignLabel(reference, name) => {
                self.assigned
                    .entry(&name.text)
                    .or_default()
                    .push(*reference);
            }
            Kind::LogicalIf(_, inner) => self.collect_assignment(inner),
            _ => {}
        }
    }

    fn number_statement(&mut self, statement: &Statement) -> Checked<()> {
        let Some(Reference { number, at }) = statement.label else {
            if matches!(statement.kind, Kind::Format(_)) {
                return statement.at.fail(complaint!(FORMAT_NEEDS_STATEMENT));
            }
            return Ok(());
        };
        if number == 0 {
            return at.fail(complaint!(STATEMENT_NUMBER_CANNOT));
        }
        let meaning = match &statement.kind {
            Kind::Format(text) => Meaning::Format(self.add_format(text)),
            Kind::Invalid(_) => Meaning::Unknown,
            Kind::Heading(_) | Kind::Entry(_) | Kind::Declaration(_) | Kind::Data(_) => {
                Meaning::Declaration
            }
            _ => Meaning::Executable(self.new_label()),
        };
        let Entry::Vacant(entry) = self.numbered.entry(number) else {
            return at.fail(complaint!(STATEMENT_NUMBER_USED, number));
        };
        let card = at.card;
        entry.insert(Numbered { card, meaning });
        Ok(())
    }

    pub fn add_format(&mut self, text: &str) -> usize {
        self.unit.formats.push(text.to_owned());
        self.unit.formats.len() - 1
    }

    pub fn lookup(&self, Reference { number, at }: &Reference) -> Checked<Numbered> {
        let missing = || at.error(complaint!(NO_STATEMENT_NUMBER, number));
        self.numbered.get(number).copied().ok_or_else(missing)
    }

    /// Reports a bad reference itself, so that a statement with several has them all reported.
    pub fn jump_target(&mut self, reference: &Reference) -> Label {
        let Reference { number, at } = *reference;
        let mut loops = self.loops.iter().rev();
        let label = match loops.find(|open| open.terminal == number) {
            Some(open) => Ok(open.last_statement),
            None => self
                .lookup(reference)
                .and_then(|numbered| match numbered.meaning {
                    Meaning::Executable(label) => Ok(label),
                    Meaning::Unknown => Ok(Label::default()),
                    _ => at.fail(complaint!(STATEMENT_NOT_EXECUTABLE, number)),
                }),
        };
        self.report.check(label).unwrap_or_default()
    }

    pub fn format_index(&self, reference: &Reference) -> Checked<usize> {
        match self.lookup(reference)?.meaning {
            Meaning::Format(index) => Ok(index),
            Meaning::Unknown => Ok(0),
            _ => reference
                .at
                .fail(complaint!(STATEMENT_NOT_FORMAT, reference.number)),
        }
    }

    /// Places the labels that stand for this statement.
    pub fn begin_numbered(&mut self, statement: &Statement) {
        let Some(Reference { number, at }) = statement.label else {
            return;
        };
        if let Some(&Numbered {
            card,
            meaning: Meaning::Executable(label),
        }) = self.numbered.get(&number)
            && card == at.card
        {
            self.emit(Action::Label(label));
        }
        if !matches!(statement.kind, Kind::Continue) {
            let ending = self.loops.iter().filter(|open| open.terminal == number);
            let labels: Vec<Label> = ending.map(|open| open.last_statement).collect();
            labels
                .into_iter()
                .for_each(|label| self.emit(Action::Label(label)));
        }
    }
}
