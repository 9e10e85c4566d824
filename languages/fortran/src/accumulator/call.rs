//! Calls, and the addresses that they pass.

use super::{Address, Lowering, Passed, SOURCE, Step};
use crate::ir::{Argument, Call, Callee, Expression, Label, Node, Place};
use crate::runtime::Routine;

impl From<Address> for Passed {
    fn from(address: Address) -> Self {
        Self {
            origin: address.clone(),
            address,
            slot: None,
        }
    }
}

impl Lowering<'_> {
    pub(super) fn call(&mut self, call: &Call, returns: &[Label]) {
        let is_library = matches!(call.callee, Callee::Library(_));
        let pass = |argument: &Argument| match argument {
            Argument::Value(value) if is_library => self.pass_for_reading(value),
            Argument::Value(value) => self.pass_value(value),
            Argument::Place(place) => self.pass_place(place),
            Argument::Text(words) => self.cell(words.clone()).into(),
            Argument::Procedure(Callee::Dummy(variable)) => self.pass_place(&(*variable).into()),
            Argument::Procedure(callee) => self.entry_point(callee).into(),
        };
        let arguments = call.arguments.iter().map(pass).collect();
        let (target, returns) = (self.entry_point(&call.callee), returns.to_vec());
        self.emit(Step::Call {
            target,
            arguments,
            returns,
        });
    }

    pub(super) fn call_routine(&mut self, routine: Routine, arguments: Vec<Passed>) {
        let target = self.external((self.conventions.routine_name)(routine));
        let returns = Vec::new();
        self.emit(Step::Call {
            target,
            arguments,
            returns,
        });
    }

    fn entry_point(&mut self, callee: &Callee) -> Address {
        match callee {
            Callee::Library(function) => self.external((self.conventions.routine_name)(
                Routine::Function(*function),
            )),
            Callee::External(name) => self.external((self.conventions.external_name)(name)),
            Callee::Dummy(variable) => self.address(&(*variable).into(), SOURCE),
        }
    }

    pub(super) fn pass_place(&mut self, place: &Place) -> Passed {
        let address = self.address(place, SOURCE);
        let slot = address.index.map(|_| self.new_label());
        if let Some(slot) = slot {
            self.emit(Step::Locate(address.clone(), slot));
        }
        let origin = self.start_of(place.variable);
        Passed {
            address,
            slot,
            origin,
        }
    }

    /// A constant has words of its own, so a subprogram that changes it spoils no other use.
    fn pass_value(&mut self, value: &Expression) -> Passed {
        match self.constant(value) {
            Some(words) => self.cell(words[..value.kind.words()].to_vec()).into(),
            None => self.copy(value).into(),
        }
    }

    /// For a routine that changes nothing.
    pub(super) fn pass_for_reading(&mut self, value: &Expression) -> Passed {
        match (&value.node, self.constant(value)) {
            (Node::Load(place), _) => self.pass_place(place),
            (_, Some(words)) => self.literal(&words[..value.kind.words()]).into(),
            _ => self.copy(value).into(),
        }
    }
}
