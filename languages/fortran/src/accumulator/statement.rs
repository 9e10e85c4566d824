//! Statements, and the ways into and out of a unit.

use super::{Address, DESTINATION, Lowering, SOURCE, Step};
use crate::Type;
use crate::ir::{Action, Expression, Label, Place, Statement, UnitKind, leading_labels};
use crate::runtime::Routine;

impl<'a> Lowering<'a> {
    pub(super) fn statements(&mut self, statements: &'a [Statement]) {
        for (index, statement) in statements.iter().enumerate() {
            (self.card, self.temporaries_taken) = (statement.card, 0);
            self.action(&statement.action, &statements[index + 1..]);
        }
    }

    fn action(&mut self, action: &'a Action, following: &[Statement]) {
        match action {
            Action::Label(label) if self.jumps.contains_key(label) => {
                self.emit(Step::Label(*label))
            }
            Action::Label(_) => {}
            Action::Assign(place, value) => self.assign(place, value),
            Action::Jump(label) => self.emit(Step::Jump(*label)),
            Action::JumpIf(condition, wanted, label) => self.jump_if(condition, *wanted, *label),
            Action::JumpOnSign(value, labels) => self.jump_on_sign(value, *labels, following),
            Action::Switch(value, labels) => {
                self.examine(value);
                self.emit(Step::Switch(labels.clone()));
            }
            Action::Loop(head) => self.do_loop(head),
            Action::Call(call, returns) => self.call(call, returns),
            Action::Return(number) => self.go_to_exit(*number),
            _ => self.service(action),
        }
    }

    pub(super) fn assign(&mut self, place: &Place, value: &Expression) {
        let address = self.address(place, DESTINATION);
        let kind = self.fetch(value);
        self.emit(Step::Store(kind, address));
    }

    fn jump_on_sign(&mut self, value: &Expression, labels: [Label; 3], following: &[Statement]) {
        let next = leading_labels(following);
        self.examine(value);
        self.emit(Step::Test(
            labels.map(|label| (!next.contains(&label)).then_some(label)),
        ));
    }

    /// If there are several, answers with the word that says which was called.
    pub(super) fn entries(&mut self) -> Option<Address> {
        let unit = self.unit;
        let selector = (unit.entries.len() > 1).then(|| self.cell(vec![0]));
        for (entry, heading) in unit.entries.iter().enumerate() {
            self.card = heading
                .prologue
                .first()
                .map_or(unit.at.card, |first| first.card);
            let dummies = heading.dummies.iter();
            let pointers: Vec<_> = dummies.map(|&dummy| self.pointer(dummy)).collect();
            self.use_register(SOURCE);
            self.emit(Step::Enter { entry, pointers });
            if unit.kind == UnitKind::Main {
                self.call_routine(Routine::Start, Vec::new());
            }
            if let Some(selector) = &selector {
                let number = self.integer(entry as i64);
                self.emit(Step::Load(Type::Integer, number));
                self.emit(Step::Store(Type::Integer, selector.clone()));
            }
            self.statements(&heading.prologue);
        }
        selector
    }

    fn go_to_exit(&mut self, number: usize) {
        let known = self.exits.iter().find(|(known, _)| *known == number);
        let label = known.map(|&(_, label)| label).unwrap_or_else(|| {
            let label = self.new_label();
            self.exits.push((number, label));
            label
        });
        self.emit(Step::Jump(label));
    }

    /// Each entry has its own, as their results and their lists of arguments may differ.
    pub(super) fn exits(&mut self, selector: Option<&Address>) {
        for (alternate, label) in std::mem::take(&mut self.exits) {
            self.emit(Step::Label(label));
            let others: Vec<Label> = (1..self.unit.entries.len())
                .map(|_| self.new_label())
                .collect();
            if let Some(selector) = selector {
                self.emit(Step::Load(Type::Integer, selector.clone()));
                self.emit(Step::Switch(others.clone()));
            }
            self.leave(0, alternate);
            for (entry, label) in (1..).zip(others) {
                self.emit(Step::Label(label));
                self.leave(entry, alternate);
            }
        }
    }

    fn leave(&mut self, entry: usize, alternate: usize) {
        if let Some(result) = self.unit.entries[entry].result {
            self.evaluate(&Expression::variable(
                self.unit.variables[result].kind,
                result,
            ));
        }
        self.emit(Step::Leave { entry, alternate });
    }
}
