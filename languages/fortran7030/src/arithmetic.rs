//! The instructions for each step that computes. Every type is held in the accumulator as a
//! floating-point number, but for COMPLEX, whose words lie in `$L` and `$R` as they are stored.

use simrun_fortran::Type::{self, Complex, Double, Integer, Real};
use simrun_fortran::accumulator::{Address, Base};
use simrun_fortran::ir::{Binary, Unary};
use simrun_ibm7030::arithmetic::floating::{FRACTION_BITS, Float};

use crate::subprogram::{WORK, Writer};
use crate::target::{INTEGER_BITS, ZERO};

impl Writer<'_> {
    /// `A` and `B` in a statement stand for the operand's words, and `W` and `X` for the work pair's.
    fn sequence(&mut self, operand: Option<&Address>, statements: &[&str]) {
        for statement in statements {
            let address = |offset| operand.map(|address| self.spell(&address.plus(offset)));
            let (operation, name) = statement.rsplit_once(',').unwrap_or((statement, ""));
            let spelled = match name {
                "A" => address(0),
                "B" => address(1),
                "W" => Some(WORK.to_owned()),
                "X" => Some(format!("{WORK}+1.")),
                _ => None,
            };
            self.add(format!(
                "{operation},{}",
                spelled.as_deref().unwrap_or(name)
            ));
        }
    }

    pub fn load(&mut self, kind: Type, address: &Address) {
        match kind {
            Complex => self.add(format!("TI,2,{},$L", self.spell(address))),
            Double => self.sequence(Some(address), &["DL(N),A", "D+(N),B"]),
            _ => self.sequence(Some(address), &["LWF(U),A"]),
        }
    }

    pub fn store(&mut self, kind: Type, address: &Address) {
        let statements: &[&str] = match kind {
            Complex => &["TI,2,$L,A"],
            Double => &["ST(U),A", "SLO(U),B"],
            _ => &["ST(U),A"],
        };
        self.sequence(Some(address), statements);
    }

    pub fn operate(&mut self, operator: Binary, kind: Type, address: &Address) {
        let statements: &[&str] = match (operator, kind) {
            (Binary::Add, Integer) => &["+(U),A"],
            (Binary::Add, Double) => &["D+(N),A", "D+(N),B"],
            (Binary::Add, _) => &["+(N),A"],
            (Binary::Subtract, Integer) => &["-(U),A"],
            (Binary::Subtract, Double) => &["D-(N),A", "D-(N),B"],
            (Binary::Subtract, _) => &["-(N),A"],
            (Binary::Multiply, Integer) => &["D*(U),A", "SHFL,38", "E-I(U),38"],
            (Binary::Multiply, Double) => &[
                "ST(U),W", "SLO(U),X", "D*(N),B", "LFT(U),X", "*+(N),A", "LFT(U),W", "*+(N),A",
            ],
            (Binary::Multiply, _) => &["*(N),A"],
            (Binary::Divide, Double) => &[
                "D/(N),A",
                "ST(U),W",
                "DL(N),$RM",
                "LFTN(U),W",
                "*+(N),B",
                "/(N),A",
                "DL(U),$L",
                "D+(N),W",
            ],
            (Binary::Divide, _) => &["/(N),A"],
            (Binary::BitAnd, _) => return self.connect("C0001", Some(address)),
            (Binary::BitOr, _) => return self.connect("C0111", Some(address)),
            _ => return self.remainder(address),
        };
        self.sequence(Some(address), statements);
        if (operator, kind) == (Binary::Divide, Integer) {
            self.convert(Real, Integer);
        }
    }

    fn remainder(&mut self, divisor: &Address) {
        self.sequence(None, &["ST(U),W"]);
        self.operate(Binary::Divide, Integer, divisor);
        self.operate(Binary::Multiply, Integer, divisor);
        self.sequence(None, &["LN(U),$L", "+(U),W"]);
    }

    /// The sign is held apart from the accumulator, so whole words meet by way of storage.
    fn connect(&mut self, connective: &str, operand: Option<&Address>) {
        let connect = format!(
            "{connective}(BU,64,8),{}",
            if operand.is_some() { "A" } else { "W" }
        );
        let statements = [
            "ST(U),W",
            "L(BU,64,8),W",
            &connect,
            "ST(BU,64,8),W",
            "LWF(U),W",
        ];
        self.sequence(operand, &statements);
    }

    pub fn modify(&mut self, operator: Unary, kind: Type) {
        let statements: &[&str] = match (operator, kind) {
            (Unary::Negate, Double) => &["ST(U),W", "SLO(U),X", "DLN(N),W", "D-(N),X"],
            (Unary::Negate, _) => &["LN(U),$L"],
            (Unary::Absolute, Double) => &["ST(U),W", "SLO(U),X", "DLA(N),W", "D+A(N),X"],
            (Unary::Absolute, _) => &["LA(U),$L"],
            (Unary::Complement, _) => return self.connect("C1100", None),
            _ => {
                self.align(FRACTION_BITS);
                return self.convert(Integer, Real);
            }
        };
        self.sequence(None, statements);
    }

    /// Shifts the number right until its exponent is this, by adding a zero that has it.
    fn align(&mut self, exponent: u32) {
        let exponent = exponent as i32;
        let zero = self.constant(Float { exponent, ..ZERO }.to_word());
        self.add(format!("+(U),{zero}"));
    }

    /// A zero that kept its exponent would swallow the small numbers that met it.
    fn replace_zero(&mut self) {
        let zero = self.constant(ZERO.to_word());
        self.add(format!("BZRZ,$+1.; DL(U),{zero}"));
    }

    pub fn convert(&mut self, from: Type, to: Type) {
        match (from, to) {
            (Integer, _) => {
                self.add("DL(N),$L");
                self.replace_zero();
            }
            (_, Integer) => {
                self.align(INTEGER_BITS);
                self.sequence(None, &["CM0000(BU,10,8),$L+.50", "L(U),$L"]);
            }
            (_, Double) => self.add("DL(U),$L"),
            _ => {}
        }
    }

    pub fn examine(&mut self, kind: Type) {
        let zero = self.constant(ZERO.to_word());
        match kind {
            Double => self.add(format!("D+(N),{zero}")),
            _ => self.add("LWF(U),$L"),
        }
    }

    /// By subtraction, as K would find zeros with different exponents unequal.
    pub fn compare(&mut self, kind: Type, address: &Address) {
        if let Base::Cell(cell) = address.base
            && self.program.cells[cell].is_literal
            && self.program.cells[cell].words[0] == ZERO.to_word()
            && address.offset == 0
        {
            return;
        }
        if kind != Integer {
            self.replace_zero();
        }
        self.operate(
            Binary::Subtract,
            if kind == Double { Double } else { Real },
            address,
        );
    }
}
