//! What a stretch of the intermediate form touches, for a back end that keeps things in registers.

use std::collections::BTreeSet;

use crate::ir::{
    Action, Argument, Call, Callee, Device, Expression, Label, Layout, Node, Place, Statement,
    VariableId,
};

#[derive(Clone, Debug, Default)]
pub struct Survey<'a> {
    /// Every place that is loaded or stored, those in subscripts too, once for each time.
    pub places: Vec<&'a Place>,
    /// Stored into by name, or passed to a subprogram that may do so.
    pub changed: BTreeSet<VariableId>,
    pub labels: BTreeSet<Label>,
    /// Once for each jump.
    pub targets: Vec<Label>,
    pub has_loop: bool,
    pub has_switch: bool,
    pub calls_library: bool,
    /// Calls a subprogram, returns, stops, or does input or output.
    pub calls_out: bool,
}

impl<'a> Survey<'a> {
    pub fn of(statements: &'a [Statement]) -> Self {
        let mut survey = Self::default();
        survey.statements(statements);
        survey
    }

    pub fn of_expression(expression: &'a Expression) -> Self {
        let mut survey = Self::default();
        survey.expression(expression);
        survey
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        for Statement { action, .. } in statements {
            self.targets.extend(action.targets());
            self.action(action);
        }
    }

    fn action(&mut self, action: &'a Action) {
        match action {
            Action::Label(label) => {
                self.labels.insert(*label);
            }
            Action::Jump(_) => {}
            Action::Assign(place, value) => {
                self.store(place);
                self.expression(value);
            }
            Action::JumpIf(value, ..) | Action::JumpOnSign(value, _) => self.expression(value),
            Action::Switch(value, _) => {
                self.has_switch = true;
                self.expression(value);
            }
            Action::Loop(inner) => {
                self.has_loop = true;
                self.changed.insert(inner.variable);
                for parameter in [&inner.first, &inner.last, &inner.step] {
                    self.expression(parameter);
                }
                self.statements(&inner.body);
            }
            Action::Call(call, _) => self.call(call),
            _ => self.service(action),
        }
    }

    fn service(&mut self, action: &'a Action) {
        self.calls_out = true;
        match action {
            Action::Begin(transfer) => {
                if let Device::Unit(unit) = &transfer.device {
                    self.expression(unit);
                }
                if let Layout::Stored(place) = &transfer.layout {
                    self.pass(place);
                }
            }
            Action::Read(place) => self.store(place),
            Action::Elements(place, count) => {
                self.pass(place);
                self.expression(count);
            }
            Action::Write(value) | Action::BadGoTo(value) | Action::Position(_, value) => {
                self.expression(value);
            }
            _ => {}
        }
    }

    fn expression(&mut self, expression: &'a Expression) {
        match &expression.node {
            Node::Integer(_) | Node::Constant(_) => {}
            Node::Load(place) => self.load(place),
            Node::Unary(_, operand) => self.expression(operand),
            Node::Binary(_, operands) | Node::Compare(_, operands) => self.both(operands),
            Node::Let(variable, operands) => {
                self.changed.insert(*variable);
                self.both(operands);
            }
            Node::Call(call) => self.call(call),
        }
    }

    fn both(&mut self, [left, right]: &'a [Expression; 2]) {
        self.expression(left);
        self.expression(right);
    }

    fn call(&mut self, call: &'a Call) {
        let is_library = matches!(call.callee, Callee::Library(_));
        self.calls_library |= is_library;
        self.calls_out |= !is_library;
        for argument in &call.arguments {
            match argument {
                Argument::Place(place) => self.pass(place),
                Argument::Value(value) => self.expression(value),
                Argument::Text(_) | Argument::Procedure(_) => {}
            }
        }
    }

    fn load(&mut self, place: &'a Place) {
        self.places.push(place);
        self.subscripts(place);
    }

    fn store(&mut self, place: &'a Place) {
        self.changed.insert(place.variable);
        self.load(place);
    }

    fn pass(&mut self, place: &'a Place) {
        self.changed.insert(place.variable);
        self.subscripts(place);
    }

    fn subscripts(&mut self, place: &'a Place) {
        for operand in place.terms.iter().flat_map(|term| &term.operands) {
            self.expression(operand);
        }
    }
}
