//! What the run-time library asks of a supervisor.

use crate::ir::{Direction, Motion};
use crate::library::Arithmetic;

/// What a unit number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Reader,
    Printer,
    Punch,
    /// A tape, or a file that behaves as one.
    Tape,
}

impl Role {
    /// What a unit is if no control card says otherwise.
    pub const fn standard(unit: i64) -> Self {
        match unit {
            5 | super::READER => Self::Reader,
            6 | super::PRINTER => Self::Printer,
            7 | super::PUNCH => Self::Punch,
            _ => Self::Tape,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Transfer(Direction),
    Position(Motion),
}

/// A physical record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Record {
    Text(String),
    Binary(Vec<u64>),
}

/// The columns of the latest record of a unit.
#[derive(Clone, Copy, Debug)]
pub struct Columns {
    pub unit: i64,
    pub first: usize,
    pub width: usize,
}

#[derive(Clone, Debug)]
pub struct Complaint {
    pub message: String,
    /// If the fault is in the data, and not in the statement.
    pub columns: Option<Columns>,
}

/// Why a routine cannot do what was asked.
#[derive(Debug)]
pub enum Trouble<Abort> {
    System(Abort),
    Program(String),
    /// ERR= takes it.
    Data(Complaint),
    EndOfFile,
}

impl<Abort> Trouble<Abort> {
    pub fn program(message: impl Into<String>) -> Self {
        Self::Program(message.into())
    }

    pub fn data(message: String) -> Self {
        let columns = None;
        Self::Data(Complaint { message, columns })
    }
}

impl<Abort> From<Abort> for Trouble<Abort> {
    fn from(abort: Abort) -> Self {
        Self::System(abort)
    }
}

pub type Served<H, T = ()> = Result<T, Trouble<<H as Host>::Abort>>;

/// A running program, in its supervisor's hands. Units are from 1 to 99.
pub trait Host {
    /// The supervisor's own reason not to go on.
    type Abort;

    const MACHINE: &'static dyn Arithmetic;
    /// The carriage control and the print positions.
    const LONGEST_LINE: usize;

    /// `None` outside the program.
    fn word(&self, address: u32) -> Option<u64>;

    /// Of an address within the program.
    fn set_word(&mut self, address: u32, word: u64);

    /// Lets the time of so many instructions pass.
    fn charge(&mut self, instructions: usize);

    fn role(&self, unit: i64) -> Role;

    /// Comes before anything else that a statement does, so its call may be made again.
    fn open(&mut self, unit: i64, purpose: Use) -> Served<Self>;

    fn read(&mut self, unit: i64) -> Served<Self, Record>;

    fn write(&mut self, unit: i64, record: Record) -> Served<Self>;

    /// Goes back over one record, and gives it; or over an end of file, or nowhere.
    fn step_back(&mut self, unit: i64) -> Served<Self, Option<Record>>;

    fn rewind(&mut self, unit: i64) -> Served<Self>;

    fn end_file(&mut self, unit: i64) -> Served<Self>;

    /// Prints a line of the library's own, which begins with its carriage control.
    fn print(&mut self, line: &str) -> Result<(), Self::Abort>;

    fn tell_operator(&mut self, text: &str);

    /// Tells the user about the statement that is being obeyed.
    fn warn(&mut self, message: String);

    /// Where that statement is, and then each call that led to it, as lines of the listing.
    fn trace(&self) -> Vec<String>;

    /// `None` if there is no such switch.
    fn switch(&self, number: i64) -> Option<bool>;
}
