//! What headings and declarations say of each name.

use super::Analyser;
use crate::Type;
use crate::diagnostic::Checked;
use crate::glossary::complaint;
use crate::ir::{Action, Entry, UnitKind, VariableId};
use crate::syntax::{Declaration, Declarator, Heading, Kind, Name, Statement};

const MOST_DIMENSIONS: usize = 7;

impl<'a> Analyser<'a, '_> {
    pub fn declare_all(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            let result = match &statement.kind {
                Kind::Heading(heading) => {
                    self.unit.kind = heading.kind;
                    self.unit.name.clone_from(&heading.name.text);
                    self.declare_heading(heading)
                }
                Kind::Entry(heading) => self.declare_heading(heading),
                Kind::Declaration(declaration) => {
                    self.declare(declaration);
                    Ok(())
                }
                Kind::Invalid(text) => {
                    self.invalid.push(text);
                    Ok(())
                }
                _ => Ok(()),
            };
            self.report.check(result);
        }
    }

    fn declare_heading(&mut self, heading: &'a Heading) -> Checked<()> {
        self.most_returns = self.most_returns.max(heading.returns);
        for dummy in &heading.dummies {
            self.named(dummy).is_dummy = true;
        }
        let is_function = self.unit.kind == UnitKind::Function;
        if is_function {
            let symbol = self.named(&heading.name);
            symbol.is_result = true;
            symbol.kind = symbol.kind.or(heading.result);
        }
        if is_function && heading.returns > 0 {
            return heading
                .name
                .at
                .fail(complaint!(SUBROUTINE_ALTERNATE_RETURNS));
        }
        let mut names = vec![&heading.name.text];
        for Name { text, at } in &heading.dummies {
            if names.contains(&text) {
                return at.fail(complaint!(APPEARS_TWICE_HEADING, text));
            }
            names.push(text);
        }
        Ok(())
    }

    fn declare(&mut self, declaration: &'a Declaration) {
        match declaration {
            Declaration::Variables(kind, declarators, _) => {
                for declarator in declarators {
                    let result = self.declare_variable(*kind, declarator);
                    self.report.check(result);
                }
            }
            Declaration::Common(blocks) => {
                for declarator in blocks.iter().flat_map(|(_, members)| members) {
                    let result = self.declare_variable(None, declarator);
                    self.report.check(result);
                }
            }
            Declaration::External(names) => {
                for name in names {
                    let symbol = self.named(name);
                    (symbol.is_procedure, symbol.is_external) = (true, true);
                }
            }
            Declaration::Implicit(rules) => {
                for (kind, letters) in rules {
                    self.implicit
                        .extend(letters.clone().map(|letter| (letter, *kind)));
                }
            }
            Declaration::Equivalence(_) | Declaration::Namelist(_) => {}
        }
    }

    fn declare_variable(&mut self, kind: Option<Type>, declarator: &'a Declarator) -> Checked<()> {
        let Declarator { name, bounds } = declarator;
        let Name { text, at } = name;
        let symbol = self.named(name);
        if let (Some(earlier), Some(_)) = (symbol.kind, kind) {
            return at.fail(complaint!(ALREADY_BEEN_DECLARED, text, earlier));
        }
        symbol.kind = symbol.kind.or(kind);
        if bounds.is_empty() {
            return Ok(());
        }
        if !symbol.bounds.is_empty() {
            return at.fail(complaint!(ALREADY_BEEN_GIVEN, text));
        }
        if symbol.is_result {
            return at.fail(complaint!(FUNCTION_VALUE_CANNOT, text));
        }
        (symbol.bounds, symbol.at) = (bounds, *at);
        if bounds.len() > MOST_DIMENSIONS {
            return at.fail(complaint!(ARRAY_DIMENSIONS, MOST_DIMENSIONS));
        }
        Ok(())
    }

    pub fn heading(&mut self, heading: &'a Heading) -> Checked<()> {
        if heading.kind == UnitKind::BlockData {
            return Ok(());
        }
        let variable = |name: &Name| self.symbols.get(name.text.as_str())?.variable;
        let dummies = heading.dummies.iter().filter_map(variable).collect();
        let result = variable(&heading.name).filter(|_| self.unit.kind == UnitKind::Function);
        self.enter(heading.name.text.clone(), dummies, result);
        Ok(())
    }

    pub fn entry(&mut self, heading: &'a Heading) -> Checked<()> {
        let Name { text, at } = &heading.name;
        if !matches!(self.unit.kind, UnitKind::Subroutine | UnitKind::Function) {
            return at.fail(complaint!(ENTRY_BELONGS_SUBROUTINE));
        }
        if !self.loops.is_empty() {
            return at.fail(complaint!(ENTRY_CANNOT_STAND));
        }
        if self.unit.entries.iter().any(|entry| entry.name == *text) {
            return at.fail(complaint!(ALREADY_ENTRY_SUBPROGRAM, text));
        }
        self.heading(heading)
    }

    /// Makes the next statement an entry point.
    pub fn enter(&mut self, name: String, dummies: Vec<VariableId>, result: Option<VariableId>) {
        let start = self.new_label();
        let body = std::mem::take(&mut self.code);
        for &dummy in &dummies {
            self.compute_strides(dummy);
        }
        self.emit(Action::Jump(start));
        let prologue = std::mem::replace(&mut self.code, body);
        self.emit(Action::Label(start));
        self.unit.entries.push(Entry {
            name,
            dummies,
            result,
            prologue,
        });
    }
}
