//! The run-time library of a machine whose calls pass addresses. A supervisor implements [`Host`],
//! keeps a [`Runtime`] for the program, and hands each call to [`Runtime::serve`]. One with calls
//! of another kind can still use a [`Flow`].

mod binary;
mod console;
mod flow;
mod host;
mod namelist;
mod routine;
mod transfer;
mod unit;

use simrun_language::pages::printable_words;

pub use self::console::Spill;
pub use self::flow::{Flow, Medium};
pub use self::host::{Columns, Complaint, Host, Record, Role, Served, Trouble, Use};
pub use self::routine::{
    Console, Marks, PRINTER, PUNCH, READER, Records, Routine, coded_type, type_code,
};
use crate::glossary::fault;
use crate::library::{self, Function};
use crate::{Type, Words};

/// What routines are charged, in instructions.
const SINGLE_FUNCTION: usize = 25;
const DOUBLE_FUNCTION: usize = 100;
/// A faulty function in a loop would otherwise fill the listing.
const MOST_WARNINGS: usize = 20;
const MESSAGE_WIDTH: usize = 118;
const LONGEST_TEXT: i64 = 2_000;

/// What the library remembers while one program runs.
#[derive(Clone, Debug, Default)]
pub struct Runtime {
    /// A FORTRAN main program has begun.
    pub takes_traps: bool,
    transfer: Option<transfer::Transfer>,
    console: console::State,
    warnings: usize,
}

/// What the program does after a call.
#[derive(Clone, Debug)]
pub enum Sequel {
    Return,
    Value(Type, Words),
    Jump(u32),
    Exit,
    /// The listing has been told why.
    Fail(Complaint),
}

/// One call of the library.
struct Call<'a, H: Host> {
    runtime: &'a mut Runtime,
    host: &'a mut H,
    arguments: &'a [u32],
}

impl Runtime {
    pub fn serve<H: Host>(
        &mut self,
        host: &mut H,
        routine: Routine,
        arguments: &[u32],
    ) -> Result<Sequel, H::Abort> {
        let mut call = Call {
            runtime: self,
            host,
            arguments,
        };
        call.serve(routine).or_else(|trouble| call.handle(trouble))
    }
}

impl<H: Host> Call<'_, H> {
    fn serve(&mut self, routine: Routine) -> Served<H, Sequel> {
        match routine {
            Routine::Start => self.runtime.takes_traps = true,
            Routine::Begin(direction, records) => self.begin(direction, records)?,
            Routine::Item(kind) => self.move_items(kind)?,
            Routine::Text => self.move_text()?,
            Routine::Member => self.add_member()?,
            Routine::Finish => self.finish()?,
            Routine::Position(motion) => self.position(motion)?,
            Routine::Console(service) => self.use_console(service)?,
            Routine::Dump(false) => self.dump()?,
            Routine::Dump(true) => return self.dump().map(|()| Sequel::Exit),
            Routine::Stop => return self.announce(fault!(STOP)).map(|()| Sequel::Exit),
            Routine::Pause => self.announce(fault!(PAUSE))?,
            Routine::Exit => return Ok(Sequel::Exit),
            Routine::Function(function) => return self.evaluate(function),
            Routine::BadGoTo => {
                let value = self.integer(0)?;
                let message = fault!(GO_TO_NO, value);
                return Err(Trouble::Program(message));
            }
        }
        Ok(Sequel::Return)
    }

    fn address(&self, index: usize) -> Served<H, u32> {
        let missing = || Trouble::program(fault!(CALL_LACKS_ARGUMENT, index + 1));
        self.arguments.get(index).copied().ok_or_else(missing)
    }

    fn value_at(&self, address: u32, kind: Type) -> Served<H, Words> {
        let mut words = Words::default();
        for (address, word) in (address..).zip(&mut words[..kind.words()]) {
            let outside = || Trouble::program(fault!(ADDRESS_OUTSIDE_PROGRAM, address));
            *word = self.host.word(address).ok_or_else(outside)?;
        }
        Ok(words)
    }

    fn store(&mut self, address: u32, words: &[u64]) -> Served<H> {
        for (address, &word) in (address..).zip(words) {
            self.value_at(address, Type::Integer)?;
            self.host.set_word(address, word);
        }
        Ok(())
    }

    fn integer(&self, index: usize) -> Served<H, i64> {
        let words = self.value_at(self.address(index)?, Type::Integer)?;
        Ok(H::MACHINE
            .decode(Type::Integer, words)
            .to_integer()
            .unwrap_or(i64::MAX))
    }

    /// From an address to the end of the program.
    fn characters_at(&self, address: u32) -> impl Iterator<Item = char> {
        let words = (address..).map_while(|address| self.host.word(address));
        words.flat_map(|word| H::MACHINE.unpack(word))
    }

    fn text(&self, index: usize) -> Served<H, String> {
        let count = self.integer(index)?.clamp(0, LONGEST_TEXT) as usize;
        Ok(self
            .characters_at(self.address(index)? + 1)
            .take(count)
            .collect())
    }

    fn announce(&mut self, statement: &str) -> Served<H> {
        if !self.arguments.is_empty() {
            let line = format!("{statement} {}", self.text(0)?);
            self.host.tell_operator(line.trim_end());
        }
        Ok(())
    }

    fn require_arguments(&self, wanted: usize) -> Served<H> {
        let given = self.arguments.len();
        let wrong = || Trouble::program(fault!(CALL_ARGUMENTS_NEEDS, given, wanted));
        (given == wanted).then_some(()).ok_or_else(wrong)
    }

    fn evaluate(&mut self, function: Function) -> Served<H, Sequel> {
        let parameters = function.parameters();
        self.require_arguments(parameters.len())?;
        let value = |(&address, &kind)| self.value_at(address, kind);
        let values = self.arguments.iter().zip(&parameters).map(value);
        let values: Vec<Words> = values.collect::<Served<H, _>>()?;
        let (result, fault) = library::evaluate(function, H::MACHINE, &values);
        let is_single = parameters[0].words() == 1;
        self.host.charge(if is_single {
            SINGLE_FUNCTION
        } else {
            DOUBLE_FUNCTION
        });
        if let Some(fault) = fault {
            self.warn(format!("in {} {fault}", function.description()))?;
        }
        Ok(Sequel::Value(function.result(), result))
    }

    /// Goes to the END= or ERR= label if there is one, and otherwise ends the program.
    fn handle(&mut self, trouble: Trouble<H::Abort>) -> Result<Sequel, H::Abort> {
        let transfer = self.runtime.transfer.as_ref();
        let (exit, unit) = (
            transfer.and_then(|it| it.exit_for(&trouble)),
            transfer.map_or(0, |it| it.unit),
        );
        let columns = None;
        let complaint = match (trouble, exit) {
            (Trouble::System(abort), _) => return Err(abort),
            (_, Some(exit)) => {
                self.runtime.transfer = None;
                return Ok(Sequel::Jump(exit));
            }
            (Trouble::EndOfFile, _) if self.host.role(unit) == Role::Reader => {
                self.host
                    .print("0END OF FILE READING THE DATA CARDS. EXECUTION TERMINATED.")?;
                self.host.warn(fault!(READ_FOUND_NO).to_owned());
                return Ok(Sequel::Exit);
            }
            (Trouble::EndOfFile, _) => {
                let message = fault!(READ_MET_END, unit);
                Complaint { message, columns }
            }
            (Trouble::Program(message), _) => Complaint { message, columns },
            (Trouble::Data(complaint), _) => complaint,
        };
        self.print_trace(&complaint.message)?;
        Ok(Sequel::Fail(complaint))
    }

    /// Reports a fault in the present call, after which the program goes on.
    fn warn(&mut self, message: String) -> Result<(), H::Abort> {
        self.runtime.warnings += 1;
        if self.runtime.warnings <= MOST_WARNINGS {
            self.print_trace(&message)?;
            self.host.warn(message);
        }
        if self.runtime.warnings == MOST_WARNINGS {
            self.host
                .print("0FURTHER ERRORS OF FUNCTIONS WILL NOT BE PRINTED.")?;
        }
        Ok(())
    }

    fn print_trace(&mut self, message: &str) -> Result<(), H::Abort> {
        let mut line = String::from("0ERROR. ");
        for word in printable_words(message) {
            if line.len() + word.len() > MESSAGE_WIDTH {
                self.host
                    .print(&std::mem::replace(&mut line, " ".to_owned()))?;
            }
            line += &format!("{word} ");
        }
        self.host.print(&line)?;
        let trace = self.host.trace();
        trace
            .iter()
            .try_for_each(|call| self.host.print(&format!("        {call}")))
    }
}
