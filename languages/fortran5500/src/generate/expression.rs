//! Expressions, which the stack takes in the order that the tree has them.

use simrun_b5500::{Syllable, Word};
use simrun_fortran::Type;
use simrun_fortran::ir::{Binary, Expression, Node, Relation, Unary};

use super::{Generator, JUNK};

/// Leaves the first word of a value of two.
const DROP_SECOND: [Syllable; 2] = [Syllable::XCH, Syllable::DEL];
const SIGN_BIT: u8 = 1;

impl Generator<'_> {
    pub fn expression(&mut self, Expression { kind, node }: &Expression) {
        match node {
            Node::Integer(value) => self.code().integer(*value),
            Node::Constant(words) => {
                for &word in words[..kind.words()].iter().rev() {
                    self.code().constant(Word::new(word));
                }
            }
            Node::Load(place) => self.fetch(&self.spot(place), *kind),
            Node::Unary(operator, operand) => {
                self.expression(operand);
                self.unary(*operator, operand.kind, *kind);
            }
            Node::Binary(operator, operands) => {
                operands.iter().for_each(|operand| self.expression(operand));
                self.binary(*operator, operands[0].kind);
            }
            Node::Compare(relation, operands) => {
                operands.iter().for_each(|operand| self.expression(operand));
                self.compare(*relation, operands[0].kind);
            }
            Node::Call(call) => self.function(call, *kind),
            Node::Let(variable, operands) => {
                self.expression(&operands[0]);
                self.store(&self.variable(*variable), operands[0].kind);
                self.expression(&operands[1]);
            }
        }
    }

    /// Pushes one word with the sign of the value.
    pub fn leading_word(&mut self, value: &Expression) {
        self.expression(value);
        if value.kind == Type::Double {
            self.code().ops(&DROP_SECOND);
        }
    }

    fn unary(&mut self, operator: Unary, from: Type, to: Type) {
        let (zero, one) = (Syllable::literal(0), Syllable::literal(1));
        let syllables: &[Syllable] = match operator {
            Unary::Negate => &[Syllable::CHS],
            Unary::Absolute => &[Syllable::SSP],
            Unary::Convert if to == Type::Integer => &[one, Syllable::IDV],
            Unary::Convert if to == Type::Double => &[zero, Syllable::XCH],
            Unary::Convert if from == Type::Double => &DROP_SECOND,
            // An integer is already a real number.
            Unary::Convert | Unary::Retype => &[],
            Unary::Truncate => return self.truncate(),
            Unary::RealPart => &DROP_SECOND,
            Unary::ImaginaryPart => &[Syllable::DEL],
            Unary::Not => &[zero, Syllable::EQL],
            Unary::Complement => &[Syllable::LNG],
        };
        self.code().ops(syllables);
    }

    /// A number too large for IDV has no fraction to lose.
    fn truncate(&mut self) {
        let code = self.code();
        let done = code.label();
        code.ops(&[Syllable::DUP, Syllable::SSP]);
        code.constant(Word::new(Word::MAX_INTEGER));
        code.op(Syllable::LSS);
        code.branch_unless(done);
        code.ops(&[Syllable::literal(1), Syllable::IDV]);
        code.place(done);
    }

    fn binary(&mut self, operator: Binary, kind: Type) {
        let syllable = match (operator, kind) {
            (Binary::Add, Type::Double) => Syllable::DLA,
            (Binary::Subtract, Type::Double) => Syllable::DLS,
            (Binary::Multiply, Type::Double) => Syllable::DLM,
            (Binary::Divide, Type::Double) => Syllable::DLD,
            (Binary::Add, _) => Syllable::ADD,
            (Binary::Subtract, _) => Syllable::SUB,
            (Binary::Multiply, _) => Syllable::MUL,
            (Binary::Divide, Type::Integer) => Syllable::IDV,
            (Binary::Divide, _) => Syllable::DIV,
            (Binary::Pair, _) => Syllable::XCH,
            (Binary::And | Binary::BitAnd, _) => Syllable::LND,
            (Binary::Or | Binary::BitOr, _) => Syllable::LOR,
            (Binary::Remainder, _) => {
                self.code().op(Syllable::RDV);
                return self.code().integerize();
            }
            (Binary::TransferSign, _) => return self.code().transfer_bits(SIGN_BIT, SIGN_BIT, 1),
            (Binary::Minimum, _) => return self.prefer_second_if(Syllable::GTR),
            (Binary::Maximum, _) => return self.prefer_second_if(Syllable::LSS),
        };
        self.code().op(syllable);
    }

    /// Leaves one of the top two words.
    fn prefer_second_if(&mut self, relation: Syllable) {
        let code = self.code();
        let done = code.label();
        code.store(JUNK);
        code.op(Syllable::DUP);
        code.operand_call(JUNK);
        code.op(relation);
        code.branch_unless(done);
        code.op(Syllable::DEL);
        code.operand_call(JUNK);
        code.place(done);
    }

    fn compare(&mut self, relation: Relation, kind: Type) {
        if kind == Type::Double {
            self.code().op(Syllable::DLS);
            self.code().ops(&DROP_SECOND);
            self.code().literal(0);
        }
        self.code().compare(relation);
    }
}
