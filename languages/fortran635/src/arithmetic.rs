//! The instructions for each step that computes. An INTEGER or LOGICAL is held in Q, a REAL or
//! DOUBLE PRECISION in EAQ, and a COMPLEX in A and Q.

use simrun_fortran::Type::{self, Complex, Double, Integer, Logical, Real};
use simrun_fortran::accumulator::Address;
use simrun_fortran::ir::{Binary, Unary};

use crate::subprogram::{WORK, Writer};

/// Floating zeros: the normal one, and those whose exponents put the point after A and after Q.
const ZERO: &str = "=0.,DU";
const POINT_AFTER_A: &str = "35*1024,DU";
const POINT_AFTER_Q: &str = "71*1024,DU";

impl Writer<'_> {
    fn sequence(&mut self, statements: &[(&str, &str)]) {
        for (operation, operand) in statements {
            self.add(operation, operand);
        }
    }

    fn on_operand(&mut self, operation: &str, address: &Address) {
        let operand = self.spell_operand(address);
        self.add(operation, operand);
    }

    /// The instructions of double precision take only even pairs.
    fn on_double(&mut self, operation: &str, address: &Address) {
        if address.misaligned.is_none() {
            return self.on_operand(operation, address);
        }
        let [held, pair] = WORK;
        self.add("DFST", held);
        self.load(Complex, address);
        self.sequence(&[("STAQ", pair), ("DFLD", held), (operation, pair)]);
    }

    pub fn load(&mut self, kind: Type, address: &Address) {
        match kind {
            Integer | Logical => self.on_operand("LDQ", address),
            Real => self.on_operand("FLD", address),
            Double => self.on_double("DFLD", address),
            Complex => {
                self.on_operand("LDA", address);
                self.on_operand("LDQ", &address.plus(1));
            }
        }
    }

    pub fn store(&mut self, kind: Type, address: &Address) {
        match kind {
            Integer | Logical => self.on_operand("STQ", address),
            Real => self.on_operand("FST", address),
            Double if address.misaligned.is_none() => self.on_operand("DFST", address),
            Double => {
                self.sequence(&[("DFST", WORK[0]), ("LDAQ", WORK[0])]);
                self.store(Complex, address);
            }
            Complex => {
                self.on_operand("STA", address);
                self.on_operand("STQ", &address.plus(1));
            }
        }
    }

    /// The mnemonics are for INTEGER and for REAL.
    fn on_typed(&mut self, [fixed, floating]: [&str; 2], kind: Type, address: &Address) {
        match kind {
            Double => self.on_double(&format!("D{floating}"), address),
            Real => self.on_operand(floating, address),
            _ => self.on_operand(fixed, address),
        }
    }

    pub fn operate(&mut self, operator: Binary, kind: Type, address: &Address) {
        let mnemonics = match operator {
            Binary::Add => ["ADQ", "FAD"],
            Binary::Subtract => ["SBQ", "FSB"],
            Binary::Multiply => ["MPY", "FMP"],
            Binary::BitAnd => ["ANQ"; 2],
            Binary::BitOr => ["ORQ"; 2],
            _ => ["DIV", "FDV"],
        };
        self.on_typed(mnemonics, kind, address);
        if operator == Binary::Remainder {
            self.add("LRS", 36);
        }
    }

    pub fn compare(&mut self, kind: Type, address: &Address) {
        self.on_typed(["CMPQ", "FCMP"], kind, address);
    }

    pub fn examine(&mut self, kind: Type) {
        match kind {
            Real | Double => self.add("FAD", ZERO),
            _ => self.add("ORQ", "0,DL"),
        }
    }

    pub fn modify(&mut self, operator: Unary, kind: Type) {
        let negation: &[_] = match kind {
            Integer => &[("STQ", WORK[0]), ("LCQ", WORK[0])],
            _ => &[("FNEG", "")],
        };
        match operator {
            Unary::Negate => self.sequence(negation),
            Unary::Absolute => {
                self.add("TPL", format!("*+{}", negation.len() + 1));
                self.sequence(negation);
            }
            Unary::Complement => self.add("ERQ", "=-1"),
            _ => {
                self.drop_fraction("FNEG");
                self.add("FAD", ZERO);
            }
        }
    }

    /// A shift would take a negative number downwards, so its magnitude is shifted instead.
    fn drop_fraction(&mut self, negation: &str) {
        self.sequence(&[
            ("TMI", "*+3"),
            ("UFA", POINT_AFTER_Q),
            ("TRA", "*+4"),
            ("FNEG", ""),
            ("UFA", POINT_AFTER_Q),
            (negation, ""),
        ]);
    }

    pub fn convert(&mut self, from: Type, to: Type) {
        match (from, to) {
            (Integer, _) => self.sequence(&[("LLS", "36"), ("LDE", POINT_AFTER_A), ("FAD", ZERO)]),
            (_, Integer) => self.drop_fraction("NEGL"),
            (_, Real) => self.sequence(&[("FST", WORK[0]), ("FLD", WORK[0])]),
            _ => {}
        }
    }
}
