//! Expressions, and the jumps that conditions make.

use super::address::Operand;
use super::{Branches, Lowering, SOURCE, Step};
use crate::ir::{Binary, Expression, Label, Node, Relation, Unary};
use crate::{Survey, Type};

/// The first operand of an operation, which may have had to be computed before the second.
enum First<'e> {
    Pending(&'e Expression),
    Stored(Operand<'e>),
}

fn branches(truths: [bool; 3], wanted: bool, target: Label) -> Branches {
    truths.map(|truth| (truth == wanted).then_some(target))
}

impl Lowering<'_> {
    /// Leaves the value in the accumulator.
    pub(super) fn evaluate(&mut self, value: &Expression) {
        match &value.node {
            Node::Load(place) => {
                let address = self.address(place, SOURCE);
                self.emit(Step::Load(value.kind, address));
            }
            Node::Compare(..)
            | Node::Unary(Unary::Not, _)
            | Node::Binary(Binary::And | Binary::Or, _) => self.truth_value(value),
            Node::Unary(operator, operand) if !self.is_at_hand(value) => {
                self.unary(*operator, operand, value);
            }
            Node::Binary(operator, operands) => self.binary(*operator, operands),
            Node::Call(call) => self.call(call, &[]),
            Node::Let(variable, operands) => {
                self.assign(&(*variable).into(), &operands[0]);
                self.evaluate(&operands[1]);
            }
            _ => self.load_stored(value.kind, value),
        }
    }

    /// The same, and the indicators describe it.
    pub(super) fn examine(&mut self, value: &Expression) {
        self.evaluate(value);
        if matches!(self.program.steps.last(), Some((_, Step::Call { .. }))) {
            self.emit(Step::Examine(value.kind));
        }
    }

    fn load_stored(&mut self, kind: Type, value: &Expression) {
        let operand = self.operand(value);
        self.load(kind, &operand);
    }

    fn unary(&mut self, operator: Unary, operand: &Expression, whole: &Expression) {
        let (from, to) = (operand.kind, whole.kind);
        match operator {
            Unary::RealPart | Unary::ImaginaryPart | Unary::Retype => self.load_stored(to, whole),
            Unary::Complement => {
                self.load_stored(Type::Integer, operand);
                self.emit(Step::Modify(operator, Type::Integer));
                self.retype_integer(to);
            }
            Unary::Convert => {
                self.examine(operand);
                self.emit(Step::Convert { from, to });
            }
            _ => {
                self.examine(operand);
                self.emit(Step::Modify(operator, to));
            }
        }
    }

    fn retype_integer(&mut self, kind: Type) {
        if kind != Type::Integer {
            let temporary = self.temporary();
            self.emit(Step::Store(Type::Integer, temporary.clone()));
            self.emit(Step::Load(kind, temporary));
        }
    }

    /// Makes the second operand ready. Functions are called from left to right.
    fn operands<'e>(
        &mut self,
        left: &'e Expression,
        right: &'e Expression,
    ) -> (First<'e>, Operand<'e>) {
        let calls_out = |value| Survey::of_expression(value).calls_out;
        let first = match !self.is_at_hand(right) && calls_out(right) && calls_out(left) {
            true => First::Stored(self.operand(left)),
            false => First::Pending(left),
        };
        (first, self.operand(right))
    }

    fn binary(&mut self, operator: Binary, [left, right]: &[Expression; 2]) {
        match operator {
            Binary::Pair => self.pair(left, right),
            Binary::Minimum => self.choose(Relation::LessOrEqual, left, right),
            Binary::Maximum => self.choose(Relation::GreaterOrEqual, left, right),
            Binary::TransferSign => self.transfer_sign(left, right),
            Binary::BitAnd | Binary::BitOr => {
                let [first, second] = [left, right].map(|value| self.operand(value));
                self.load(Type::Integer, &first);
                let address = self.reach(&second);
                self.emit(Step::Operate(operator, Type::Integer, address));
                self.retype_integer(left.kind);
            }
            Binary::Add | Binary::Multiply if self.is_at_hand(left) && !self.is_at_hand(right) => {
                self.arithmetic(operator, right, left);
            }
            _ => self.arithmetic(operator, left, right),
        }
    }

    fn arithmetic(&mut self, operator: Binary, left: &Expression, right: &Expression) {
        let (first, second) = self.operands(left, right);
        match first {
            First::Pending(value) => self.evaluate(value),
            First::Stored(operand) => self.load(left.kind, &operand),
        }
        let address = self.reach(&second);
        self.emit(Step::Operate(operator, left.kind, address));
    }

    fn pair(&mut self, real: &Expression, imaginary: &Expression) {
        let pair = self.temporary();
        for (offset, part) in (0..).zip([real, imaginary]) {
            self.evaluate(part);
            self.emit(Step::Store(Type::Real, pair.plus(offset)));
        }
        self.emit(Step::Load(Type::Complex, pair));
    }

    /// The first if it stands so to the second, and otherwise the second.
    fn choose(&mut self, relation: Relation, left: &Expression, right: &Expression) {
        let [first, second] = [left, right].map(|value| self.operand(value));
        let (kind, otherwise) = (left.kind, self.new_label());
        self.load(kind, &first);
        let address = self.reach(&second);
        let branches = branches(relation.truth_table(), false, otherwise);
        self.emit(Step::Compare(kind, address, branches));
        self.load_either(kind, &first, otherwise, &second);
    }

    fn load_either(&mut self, kind: Type, first: &Operand, otherwise: Label, second: &Operand) {
        let after = self.new_label();
        self.load(kind, first);
        self.emit(Step::Jump(after));
        self.emit(Step::Label(otherwise));
        self.load(kind, second);
        self.emit(Step::Label(after));
    }

    fn transfer_sign(&mut self, magnitude: &Expression, sign: &Expression) {
        let kind = magnitude.kind;
        let [positive, negative] = [(); 2].map(|()| self.temporary());
        self.examine(magnitude);
        for (operator, address) in [(Unary::Absolute, &positive), (Unary::Negate, &negative)] {
            self.emit(Step::Modify(operator, kind));
            self.emit(Step::Store(kind, address.clone()));
        }
        let otherwise = self.new_label();
        self.examine(sign);
        self.emit(Step::Test([Some(otherwise), None, None]));
        let [positive, negative] = [positive, negative].map(Operand::Fixed);
        self.load_either(kind, &positive, otherwise, &negative);
    }

    fn truth_value(&mut self, condition: &Expression) {
        let otherwise = self.new_label();
        self.jump_if(condition, false, otherwise);
        let [yes, no] = [true, false].map(|truth| {
            let [word, _] = self.conventions.target.truth(truth);
            Operand::Fixed(self.literal(&[word]))
        });
        self.load_either(Type::Logical, &yes, otherwise, &no);
    }

    /// Jumps if the condition is as `wanted`.
    pub(super) fn jump_if(&mut self, condition: &Expression, wanted: bool, target: Label) {
        match &condition.node {
            Node::Unary(Unary::Not, inner) => self.jump_if(inner, !wanted, target),
            Node::Binary(operator @ (Binary::And | Binary::Or), operands) => {
                // A first operand with this value settles the whole.
                let decisive = *operator == Binary::Or;
                let after = self.new_label();
                let settled = if decisive == wanted { target } else { after };
                self.jump_if(&operands[0], decisive, settled);
                self.jump_if(&operands[1], wanted, target);
                if settled == after {
                    self.emit(Step::Label(after));
                }
            }
            Node::Compare(relation, operands) => {
                let branches = branches(relation.truth_table(), wanted, target);
                self.compare(&operands[0], &operands[1], branches);
            }
            _ => {
                self.examine(condition);
                let truths = Relation::NotEqual.truth_table();
                self.emit(Step::Test(branches(truths, wanted, target)));
            }
        }
    }

    fn compare(&mut self, left: &Expression, right: &Expression, branches: Branches) {
        let target = self.conventions.target;
        let [first, second] = [left, right].map(|value| self.constant(value));
        if first.is_some() && second.is_none() {
            let [below, equal, above] = branches;
            return self.compare(right, left, [above, equal, below]);
        }
        if second.is_some()
            && second == target.encode(right.kind, 0.into())
            && right.kind == Type::Integer
        {
            self.examine(left);
            return self.emit(Step::Test(branches));
        }
        let (first, second) = self.operands(left, right);
        match first {
            First::Pending(value) => self.examine(value),
            First::Stored(operand) => self.load(left.kind, &operand),
        }
        let address = self.reach(&second);
        self.emit(Step::Compare(left.kind, address, branches));
    }
}
