//! Conditional transfers.

use simrun_fortran::Type;
use simrun_fortran::ir::{Binary, Expression, Label, Node, Relation, Unary};

use super::address::constant;
use super::arithmetic::Register;
use super::{Generator, LINK, label_name};

impl Generator<'_> {
    /// Tests the accumulator. `None` goes on to the next instruction. Both zeros are zero.
    pub fn branch(&mut self, [negative, zero, positive]: [Option<&str>; 3]) {
        match (negative, zero, positive) {
            (None, None, None) => {}
            (Some(other), None, Some(same)) if other == same => self.code.add("TNZ", other),
            (None, Some(zero), None) => self.code.add("TZE", zero),
            (Some(negative), _, Some(positive)) => {
                self.code.add("TZE", zero.unwrap_or("*+3"));
                self.code.add("TPL", positive);
                self.code.add("TRA", negative);
            }
            (Some(target), _, None) | (None, _, Some(target)) => {
                self.code.add("TZE", zero.unwrap_or("*+2"));
                self.code
                    .add(if negative.is_some() { "TMI" } else { "TPL" }, target);
            }
        }
    }

    /// Jumps if the condition is as `wanted`.
    pub fn jump_if(&mut self, condition: &Expression, wanted: bool, target: &str) {
        let truths = match &condition.node {
            Node::Unary(Unary::Not, inner) => return self.jump_if(inner, !wanted, target),
            Node::Binary(operator @ (Binary::And | Binary::Or), operands) => {
                return self.jump_if_connected(*operator == Binary::Or, operands, wanted, target);
            }
            Node::Compare(relation, operands) => {
                self.difference(operands);
                relation.truth_table()
            }
            _ => {
                self.load_accumulator(condition);
                Relation::NotEqual.truth_table()
            }
        };
        self.branch(truths.map(|truth| (truth == wanted).then_some(target)));
    }

    /// A first operand with the `decisive` value settles the whole.
    fn jump_if_connected(
        &mut self,
        decisive: bool,
        [left, right]: &[Expression; 2],
        wanted: bool,
        target: &str,
    ) {
        if decisive == wanted {
            self.jump_if(left, wanted, target);
            return self.jump_if(right, wanted, target);
        }
        let after = self.new_name();
        self.jump_if(left, decisive, &after);
        self.jump_if(right, wanted, target);
        self.place_label(&after);
    }

    /// Normalized reals order as integers do, and SUB can neither trap nor disturb Hollerith data.
    fn difference(&mut self, [left, right]: &[Expression; 2]) {
        if constant(right) == Some([0, 0]) {
            return self.load_accumulator(left);
        }
        let (first, second) = self.operands(left, right);
        self.load(&first, Register::Ac);
        self.instruction(
            if left.kind == Type::Double {
                "DFSB"
            } else {
                "SUB"
            },
            &second,
        );
    }

    pub fn truth_value(&mut self, condition: &Expression) {
        let otherwise = self.new_name();
        self.jump_if(condition, false, &otherwise);
        self.code.add("CLA", "=1");
        self.code.add("TRA", "*+2");
        self.place_label(&otherwise);
        self.code.add("ZAC", "");
    }

    pub fn switch(&mut self, value: &Expression, labels: &[Label]) {
        let after = self.new_name();
        self.load_accumulator(value);
        self.code.add("TMI", &after);
        self.code.add("LDQ", format_args!("={}", labels.len()));
        self.code.add("TLQ", &after);
        self.code.add("PAC", format_args!("0,{LINK}"));
        self.code.add("TRA", format_args!("*+1,{LINK}"));
        self.code.add("TRA", &after);
        for &label in labels {
            self.code.add("TRA", label_name(label));
        }
        self.place_label(&after);
    }
}
