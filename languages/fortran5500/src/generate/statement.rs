//! Assignments, jumps and loops.

use simrun_b5500::Syllable;
use simrun_fortran::Type;
use simrun_fortran::ir::{Action, Expression, Label, Loop, Node, Place, Statement};

use super::access::Spot;
use super::{Generator, JUNK};

impl Generator<'_> {
    pub fn statements(&mut self, statements: &[Statement]) {
        for (index, statement) in statements.iter().enumerate() {
            let next = match statements.get(index + 1).map(|next| &next.action) {
                Some(&Action::Label(label)) => Some(label),
                _ => None,
            };
            self.segments.make_room();
            self.code().card = statement.card;
            self.action(&statement.action, next);
        }
    }

    /// `next` is the label that follows the statement, to which no jump is needed.
    fn action(&mut self, action: &Action, next: Option<Label>) {
        match action {
            Action::Label(label) => self.segments.place(*label),
            Action::Assign(place, value) => self.assign(place, value),
            Action::Jump(label) => self.jump(*label, next),
            Action::JumpIf(condition, when, label) => {
                self.expression(condition);
                if *when {
                    self.code().negate();
                }
                self.segments.jump_unless(*label);
            }
            Action::JumpOnSign(value, labels) => self.jump_on_sign(value, *labels, next),
            Action::Switch(selector, labels) => {
                self.expression(selector);
                self.switch(labels);
            }
            Action::Loop(repeated) => self.repeat(repeated),
            Action::Call(call, labels) => {
                self.call(call);
                self.switch(labels);
            }
            Action::Return(alternate) => self.leave(*alternate),
            _ => self.service(action),
        }
    }

    /// An integer sum or product that outgrows its 39 bits becomes real, and ISD catches that.
    fn assign(&mut self, place: &Place, value: &Expression) {
        self.expression(value);
        let spot = self.spot(place);
        match (value.kind, &value.node) {
            (Type::Integer, Node::Binary(..)) => self.store_word(&spot, Syllable::ISD),
            _ => self.store(&spot, value.kind),
        }
    }

    fn jump(&mut self, label: Label, next: Option<Label>) {
        if next != Some(label) {
            self.segments.jump(label);
        }
    }

    fn jump_on_sign(&mut self, value: &Expression, labels: [Label; 3], next: Option<Label>) {
        self.leading_word(value);
        let [negative, zero, positive] = labels;
        let (relation, holds, fails) = if negative == zero {
            (Syllable::LEQ, zero, positive)
        } else if zero == positive {
            (Syllable::LSS, negative, positive)
        } else if negative == positive {
            (Syllable::EQL, zero, positive)
        } else {
            self.code().on_cell(JUNK, Syllable::SND);
            self.code().ops(&[Syllable::literal(0), Syllable::GEQ]);
            self.segments.jump_unless(negative);
            self.code().operand_call(JUNK);
            (Syllable::EQL, zero, positive)
        };
        self.code().ops(&[Syllable::literal(0), relation]);
        if next == Some(fails) {
            self.code().negate();
            self.segments.jump_unless(holds);
        } else {
            self.segments.jump_unless(fails);
            self.jump(holds, next);
        }
    }

    /// Pops a number, and goes to the first label for 1, and so on.
    pub fn switch(&mut self, labels: &[Label]) {
        let targets = Vec::from_iter(labels.iter().map(|&label| self.segments.local(label)));
        let code = self.code();
        if !targets.is_empty() {
            let none = code.label();
            for (bound, relation) in [(1, Syllable::GEQ), (targets.len(), Syllable::LEQ)] {
                code.op(Syllable::DUP);
                code.integer(bound as i64);
                code.op(relation);
                code.branch_unless(none);
            }
            code.literal(1);
            code.ops(&[Syllable::SUB, Syllable::DUP, Syllable::ADD]);
            code.branch_by_table(&targets);
            code.place(none);
        }
        code.op(Syllable::DEL);
    }

    fn repeat(&mut self, repeated: &Loop) {
        let (card, variable) = (self.code().card, self.variable(repeated.variable));
        let [last, step] = [&repeated.last, &repeated.step].map(|value| self.parameter(value));
        self.expression(&repeated.first);
        self.store(&variable, Type::Integer);
        let top = self.segments.new_label();
        self.segments.place(top);
        self.statements(&repeated.body);

        self.code().card = card;
        self.advance(&variable, &step, [Syllable::ADD, Syllable::SND]);
        self.push_parameter(&last);
        let counts_down = matches!(step, Parameter::Constant(..0));
        self.code().op(if counts_down {
            Syllable::LSS
        } else {
            Syllable::GTR
        });
        self.segments.jump_unless(top);
        self.advance(&variable, &step, [Syllable::SUB, Syllable::STD]);
    }

    fn advance(&mut self, variable: &Spot, step: &Parameter, [operator, store]: [Syllable; 2]) {
        self.fetch(variable, Type::Integer);
        self.push_parameter(step);
        self.code().op(operator);
        self.store_word(variable, store);
    }

    fn parameter(&mut self, value: &Expression) -> Parameter {
        if let Some(constant) = value.as_integer() {
            return Parameter::Constant(constant);
        }
        let copy = self.program.storage.scalar(1).into();
        self.expression(value);
        self.store(&copy, Type::Integer);
        Parameter::Copy(copy)
    }

    fn push_parameter(&mut self, parameter: &Parameter) {
        match parameter {
            Parameter::Constant(value) => self.code().integer(*value),
            Parameter::Copy(copy) => self.fetch(copy, Type::Integer),
        }
    }
}

/// A loop's limit or step.
enum Parameter {
    Constant(i64),
    Copy(Spot),
}
