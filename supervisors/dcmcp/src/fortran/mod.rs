//! The FORTRAN intrinsic: the shared run-time library, over the MCP's rows and files.

mod host;
mod unit;
mod units;

use simrun_b5500::Word;
use simrun_fortran::runtime::{Complaint, Routine, Runtime, Sequel};
use simrun_fortran5500::linkage::{self, DECLARE_FILE, SECOND_WORD};
use simrun_peripherals::COLUMNS;

use self::host::Program;
pub use self::units::Units;
use crate::cards::point_at;
use crate::glossary::abort;
use crate::job::{Failure, Reply, Served, Want};
use crate::program::Run;
use crate::resources::Task;

/// More than any statement can have.
const MOST_ARGUMENTS: i64 = 700;
/// On top of what the library charges, which makes a function take as long as ALGOL's.
const FUNCTION_MICROS: u64 = 750;
const WORD_BITS: u32 = 48;

#[derive(Clone, Debug, Default)]
pub struct State {
    runtime: Runtime,
    pub units: Units,
    /// The library has served the call, and what is left to do may have to wait.
    sequel: Option<Sequel>,
}

pub fn compile(
    task: &mut Task,
    cards: &[[u8; COLUMNS]],
    date_and_time: &str,
) -> simrun_algol::Compilation {
    let (compilation, code_words) = simrun_fortran5500::compile(cards, date_and_time);
    let record = task.program_record();
    (record.code_words, record.word_bits) = (code_words, WORD_BITS);
    compilation
}

impl Run<'_> {
    /// The last argument names the routine, and the one before counts the others.
    pub fn serve_fortran(&mut self) -> Served<Word> {
        let name = self.argument(1).bits();
        let count = self.integer_argument(2).clamp(0, MOST_ARGUMENTS) as u16;
        let argument = |index| self.integer_argument(3 + index).clamp(0, i32::MAX.into()) as u32;
        let arguments: Vec<u32> = (0..count).map(argument).collect();
        if name == DECLARE_FILE {
            self.process.fortran.units.declare(&self.task, &arguments)?;
            return Ok(Word::ZERO);
        }
        let routine = linkage::routine(name).ok_or_else(Failure::invalid_address)?;
        let sequel = match self.process.fortran.sequel.clone() {
            Some(sequel) => sequel,
            None => {
                let sequel = self.call_library(routine, &arguments)?;
                self.process.fortran.sequel.insert(sequel).clone()
            }
        };
        self.process.fortran.units.deliver(&mut self.task)?;
        if routine == Routine::Pause {
            let reply = self
                .task
                .job
                .reply
                .take_if(|reply| *reply == Reply::Proceed);
            reply.ok_or(Want::Proceed)?;
        }
        let value = self.follow(sequel)?;
        self.process.fortran.sequel = None;
        Ok(value)
    }

    fn call_library(&mut self, routine: Routine, arguments: &[u32]) -> Served<Sequel> {
        let mut runtime = std::mem::take(&mut self.process.fortran.runtime);
        let mut program = Program::new(self);
        let served = program
            .bring_in(arguments)
            .and_then(|()| runtime.serve(&mut program, routine, arguments));
        let served = program.finish().and(served);
        self.process.fortran.runtime = runtime;
        match routine {
            Routine::Start => self.task.program_record().started = Some(self.task.now()),
            Routine::Function(_) => self.task.charge(FUNCTION_MICROS),
            _ => {}
        }
        served
    }

    /// Gives the value of the call.
    fn follow(&mut self, sequel: Sequel) -> Served<Word> {
        match sequel {
            Sequel::Return => {}
            Sequel::Value(_, [first, second]) => {
                self.set_prt(SECOND_WORD, Word::new(second));
                return Ok(Word::new(first));
            }
            Sequel::Jump(exit) => return Ok(Word::new(exit.into())),
            Sequel::Exit => {
                self.process.fortran.units.close(&mut self.task)?;
                self.process.ended = true;
            }
            Sequel::Fail(complaint) => return Err(self.failure_of(complaint).into()),
        }
        Ok(Word::ZERO)
    }

    fn failure_of(&self, Complaint { message, columns }: Complaint) -> Failure {
        let Some(columns) = columns else {
            return Failure::new(abort!(FORTRAN_ERROR), message);
        };
        let mut failure = Failure::new(abort!(DATA_ERROR), message);
        if let Some(card) = self.process.fortran.units.last_card(columns.unit) {
            failure.explanation =
                point_at(failure.explanation, card).at_column(columns.first, columns.width);
        }
        failure
    }
}
