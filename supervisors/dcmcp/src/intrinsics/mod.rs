//! The run-time routines that all programs share.
//!
//! A program enters one like any procedure. Its few syllables hand over by COM to a native body,
//! which finds the arguments on the stack and is charged an estimate of the original's time.

mod call;
mod code;
mod editing;
mod logarithm;
mod mathematics;
mod strings;
mod transfer;

use simrun_b5500::Word;
use simrun_b5500::object::{Disposition, Intrinsic};

pub use code::{address, called_by, install};
pub use editing::Transfer;

use crate::job::{Failure, Served};
use crate::number::{Real, integer};
use crate::program::Run;
use mathematics::DomainError;

use crate::glossary::abort;

const FUNCTION_MICROS: u64 = 900;

impl From<DomainError> for Failure {
    fn from(error: DomainError) -> Self {
        match error {
            DomainError::NegativeSqrt => Self::new(
                abort!(NEGTV_ARGMNT_SQRT),
                "SQRT was given a negative number",
            ),
            DomainError::NegativeLn => Self::new(
                abort!(NEGTV_ARGMNT_LN),
                "LN was given a negative number, or one was raised to a power that is not whole",
            ),
            DomainError::ZeroLn => Self::new(abort!(ZERO_ARGMNT_LN), "LN was given zero"),
            DomainError::LargeExp => Self::new(
                abort!(MAXN_ARGMNT_EXP),
                "EXP of more than 158, or such a power, is beyond the largest number",
            ),
            DomainError::Arithmetic(fault) => fault.into(),
        }
    }
}

impl Run<'_> {
    pub fn intrinsic(&mut self, intrinsic: Intrinsic) -> Served {
        use Intrinsic::*;
        let x = Real(self.argument(1));
        let value = match intrinsic {
            Output | Write => return self.write_statement(),
            Input | Read => return self.read_statement(),
            BlockControl => return self.block_control(),
            Select => return self.select(),
            GoToSolver => self.label_value(),
            DynamicDials => self.dynamic_dials()?,
            Sqrt => self.computed(mathematics::sqrt(x))?,
            Sin => self.computed(mathematics::sin(x))?,
            Cos => self.computed(mathematics::cos(x))?,
            Arctan => self.computed(Ok(mathematics::arctan(x)))?,
            Ln => self.computed(logarithm::ln(x))?,
            Exp => self.computed(logarithm::exp(x))?,
            Power => self.computed(mathematics::power(Real(self.argument(2)), x))?,
            Fortran => self.serve_fortran()?,
            Pointer => self.pointer()?,
            MoveCharacters => self.move_characters()?,
            MoveWords => return self.move_words(),
            PutCharacters => return self.put_characters(),
            PutDigits => return self.put_digits(),
            GetCharacters => self.get_characters()?,
            GetInteger => self.get_integer()?,
            CompareCharacters => self.compare_characters()?,
            CompareWithWord => self.compare_with_word()?,
        };
        self.set_stacked(0, value);
        Ok(())
    }

    fn computed(&mut self, result: Result<Real, DomainError>) -> Served<Word> {
        self.task.charge(FUNCTION_MICROS);
        Ok(result.map_err(Failure::from)?.0)
    }

    /// REWIND, LOCK and CLOSE.
    fn select(&mut self) -> Served {
        let [disposition, file] = self.arguments();
        let disposition = Disposition::from_number(disposition.mantissa())
            .ok_or_else(Failure::invalid_address)?;
        let (tank, task) = self.tank(file.c_field())?;
        tank.close(task, disposition)
    }

    /// A concatenation whose fields are computed.
    fn dynamic_dials(&mut self) -> Served<Word> {
        let [destination, source, to, from, length] = self.arguments();
        let [to, from, length] = [to, from, length].map(integer);
        if to.min(from) < 1 || length < 0 || to.max(from) + length > 48 {
            let why = format!("the field [{to}:{from}:{length}] does not lie within bits 1 to 47");
            return Err(Failure::new(abort!(INVALID_ARG_CONCAT), why).into());
        }
        Ok(destination.with_field(
            to as u32,
            length as u32,
            source.field(from as u32, length as u32),
        ))
    }
}
