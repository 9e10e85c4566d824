//! Expressions. A value of two words is always in the accumulator and the MQ together.

use simrun_fortran::ir::{Binary, Expression, Node, Place, Unary};
use simrun_fortran::{Survey, Type};

use super::Generator;
use super::address::constant;
use super::code::Address;

/// Zeros whose characteristics put the binary point after 27, 35 and 54 bits of fraction.
const POINT_AFTER_27: u64 = 0o233_000000000;
const POINT_AFTER_35: u64 = 0o243_000000000;
const POINT_AFTER_54: u64 = 0o266_000000000;
/// An integer has this many bits more than a fraction.
const EXTRA_BITS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    Ac,
    Mq,
}

use Register::{Ac, Mq};

/// The first operand of an operation, which may have had to be computed before the second.
#[derive(Clone)]
pub enum First<'a> {
    Pending(&'a Expression),
    Stored(Type, Address),
}

impl Generator<'_> {
    pub fn load_accumulator(&mut self, value: &Expression) {
        self.load(&First::Pending(value), Ac);
    }

    pub fn load(&mut self, first: &First, register: Register) {
        match first {
            First::Stored(kind, address) => self.fetch(*kind, address, register),
            First::Pending(value)
                if self.is_at_hand(value) || matches!(value.node, Node::Load(_)) =>
            {
                let address = self.operand(value);
                self.fetch(value.kind, &address, register);
            }
            First::Pending(value) => {
                if self.evaluate(value) != register {
                    self.code.add("XCA", "");
                }
            }
        }
    }

    fn has_double_instructions(&self, kind: Type) -> bool {
        kind == Type::Double && self.options.for_7094
    }

    fn fetch(&mut self, kind: Type, address: &Address, register: Register) {
        if self.has_double_instructions(kind) {
            return self.instruction("DLD", address);
        }
        match (register, self.code.held.as_ref() == Some(address)) {
            (Ac, true) if kind == Type::Real => {}
            (Ac, _) => self.instruction("CLA", address),
            (Mq, _) => self.instruction("LDQ", address),
        }
        if kind.words() == 2 {
            self.instruction("LDQ", &address.plus(1));
        }
    }

    pub fn store(&mut self, from: Register, kind: Type, address: &Address) {
        if self.has_double_instructions(kind) {
            return self.instruction("DST", address);
        }
        self.instruction(if from == Ac { "STO" } else { "STQ" }, address);
        if kind.words() == 2 {
            self.instruction("STQ", &address.plus(1));
        } else if from == Ac && kind == Type::Real && !address.is_indirect && address.tag == 0 {
            self.code.held = Some(address.clone());
        }
    }

    pub fn assign(&mut self, place: &Place, value: &Expression) {
        let address = self.address(place);
        if value.kind.words() == 1 && constant(value) == Some([0, 0]) {
            self.instruction("STZ", &address);
        } else {
            let result = self.evaluate(value);
            self.store(result, value.kind, &address);
        }
        self.subscript.take_if(|held| *held == place.variable);
    }

    pub fn evaluate(&mut self, value: &Expression) -> Register {
        match &value.node {
            Node::Compare(..)
            | Node::Unary(Unary::Not, _)
            | Node::Binary(Binary::And | Binary::Or, _) => {
                self.truth_value(value);
            }
            Node::Unary(operator, operand) if !self.is_at_hand(value) => {
                return self.unary(*operator, operand, value.kind);
            }
            Node::Binary(operator, operands) => return self.binary(*operator, operands),
            Node::Call(call) => self.call(call, &[]),
            Node::Let(variable, operands) => {
                self.assign(&(*variable).into(), &operands[0]);
                return self.evaluate(&operands[1]);
            }
            _ => self.load_accumulator(value),
        }
        Ac
    }

    fn emit_all(&mut self, lines: &[(&str, &dyn std::fmt::Display)]) {
        for (operation, operand) in lines {
            self.code.add(operation, operand);
        }
    }

    fn unary(&mut self, operator: Unary, operand: &Expression, result: Type) -> Register {
        match operator {
            Unary::Retype | Unary::RealPart | Unary::Not => return self.evaluate(operand),
            Unary::Convert => return self.convert(operand, result),
            Unary::ImaginaryPart => {
                self.load_accumulator(operand);
                return Mq;
            }
            Unary::Complement => {
                self.load(&First::Pending(operand), Mq);
                self.emit_all(&[("XCL", &""), ("COM", &""), ("XCL", &"")]);
                return Mq;
            }
            Unary::Truncate => {
                self.load_accumulator(operand);
                let zero = Address::octal(POINT_AFTER_27);
                self.emit_all(&[("UFA", &zero), ("FAD", &zero)]);
            }
            Unary::Negate if result != Type::Double && self.is_at_hand(operand) => {
                let address = self.operand(operand);
                self.instruction("CLS", &address);
            }
            Unary::Negate | Unary::Absolute => {
                self.load_accumulator(operand);
                self.code.add(
                    if operator == Unary::Negate {
                        "CHS"
                    } else {
                        "SSP"
                    },
                    "",
                );
                if result == Type::Double {
                    self.code.add("LRS", 0);
                }
            }
        }
        Ac
    }

    fn convert(&mut self, operand: &Expression, result: Type) -> Register {
        self.load_accumulator(operand);
        // These leave the low part of their result in the MQ, and IBM's compiler kept it.
        let has_low_part = matches!(
            operand.node,
            Node::Binary(Binary::Add | Binary::Subtract | Binary::Multiply, _)
        );
        match (operand.kind, result) {
            (Type::Integer, _) => {
                let high = self.temporary();
                self.emit_all(&[
                    ("LRS", &EXTRA_BITS),
                    ("ORA", &Address::octal(POINT_AFTER_35)),
                    ("STO", &high),
                    ("CLA", &Address::octal(POINT_AFTER_27 >> EXTRA_BITS)),
                    ("LLS", &EXTRA_BITS),
                    ("FAD", &high),
                ]);
            }
            (_, Type::Integer) => {
                let zero = Address::octal(POINT_AFTER_54);
                self.emit_all(&[("UFA", &zero), ("RQL", &EXTRA_BITS), ("LRS", &EXTRA_BITS)]);
                return Mq;
            }
            (Type::Real, _) if !has_low_part => self.code.add("LDQ", "=0"),
            _ => {}
        }
        Ac
    }

    /// Puts the second operand in storage. Functions are called from left to right.
    pub fn operands<'e>(
        &mut self,
        left: &'e Expression,
        right: &Expression,
    ) -> (First<'e>, Address) {
        let calls_out = |value| Survey::of_expression(value).calls_out;
        let first = if !self.is_at_hand(right) && calls_out(right) && calls_out(left) {
            First::Stored(left.kind, self.copy(left))
        } else {
            First::Pending(left)
        };
        let mut second = self.operand(right);
        // The sequences that stand in for double precision are slow to follow an indirect word.
        if right.kind == Type::Double && second.is_indirect && !self.options.for_7094 {
            let temporary = self.temporary();
            self.fetch(Type::Double, &second, Ac);
            self.store(Ac, Type::Double, &temporary);
            second = temporary;
        }
        (first, second)
    }

    fn binary(&mut self, operator: Binary, [left, right]: &[Expression; 2]) -> Register {
        let kind = left.kind;
        let commutes = operator == Binary::Multiply && kind != Type::Double;
        let (first, second) = if commutes && self.is_at_hand(left) && !self.is_at_hand(right) {
            self.operands(right, left)
        } else {
            self.operands(left, right)
        };
        if kind == Type::Integer && matches!(operator, Binary::Divide | Binary::Remainder) {
            self.load(&first, Ac);
            self.code.add("LRS", 35);
            self.instruction("DVP", &second);
            return if operator == Binary::Divide { Mq } else { Ac };
        }
        let (start, operation, result) = instruction_for(operator, kind);
        self.load(&first, start);
        let is_logical = matches!(operator, Binary::BitAnd | Binary::BitOr);
        if is_logical {
            self.code.add("XCL", "");
        }
        self.instruction(operation, &second);
        match operator {
            _ if is_logical => self.code.add("XCL", ""),
            Binary::TransferSign => self.code.add("LLS", 0),
            Binary::Minimum | Binary::Maximum => self.emit_all(&[("TLQ", &"*+2"), ("XCA", &"")]),
            _ => {}
        }
        result
    }
}

/// Where the first operand must be, the instruction that takes the second, and where the result is.
fn instruction_for(operator: Binary, kind: Type) -> (Register, &'static str, Register) {
    match (operator, kind) {
        (Binary::Add, Type::Integer) => (Ac, "ADD", Ac),
        (Binary::Add, Type::Double) => (Ac, "DFAD", Ac),
        (Binary::Add, _) => (Ac, "FAD", Ac),
        (Binary::Subtract, Type::Integer) => (Ac, "SUB", Ac),
        (Binary::Subtract, Type::Double) => (Ac, "DFSB", Ac),
        (Binary::Subtract, _) => (Ac, "FSB", Ac),
        (Binary::Multiply, Type::Integer) => (Mq, "MPY", Mq),
        (Binary::Multiply, Type::Double) => (Ac, "DFMP", Ac),
        (Binary::Multiply, _) => (Mq, "FMP", Ac),
        (Binary::Divide, Type::Double) => (Ac, "DFDP", Ac),
        (Binary::Divide, _) => (Ac, "FDP", Mq),
        (Binary::BitAnd, _) => (Mq, "ANA", Mq),
        (Binary::BitOr, _) => (Mq, "ORA", Mq),
        (Binary::Minimum, _) => (Ac, "LDQ", Mq),
        _ => (Ac, "LDQ", Ac),
    }
}
