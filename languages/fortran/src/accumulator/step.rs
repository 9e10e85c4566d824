//! Code for a machine with one accumulator and some index registers. A back end spells each step
//! in its own instructions.

use std::collections::HashMap;

use crate::Type;
use crate::ir::{Binary, Label, Unary, VariableId};

/// Numbered from 0. A call leaves them all as they were.
pub type Register = usize;

/// Serves the very next step.
pub const SOURCE: Register = 0;
/// Says where the statement's value goes.
pub const DESTINATION: Register = 1;
/// This and those above it belong to innermost loops.
pub const FIRST_KEPT: Register = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Base {
    /// The index register holds the address.
    Absolute,
    /// An index into the unit's areas.
    Area(usize),
    /// An index into [`Program::cells`].
    Cell(usize),
    Label(Label),
    /// A name for the loader.
    External(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    pub base: Base,
    pub offset: i64,
    pub index: Option<Register>,
    /// The DOUBLE PRECISION variable, if COMMON or EQUIVALENCE has put it at an odd offset.
    pub misaligned: Option<VariableId>,
}

impl Address {
    pub const fn of(base: Base) -> Self {
        Self {
            base,
            offset: 0,
            index: None,
            misaligned: None,
        }
    }

    pub fn plus(&self, words: i64) -> Self {
        Self {
            offset: self.offset.wrapping_add(words),
            ..self.clone()
        }
    }
}

/// What is done to an index register. Its arithmetic wraps round as addresses do.
#[derive(Clone, Debug)]
pub enum Indexing {
    /// Loads the INTEGER in the accumulator, which is lost.
    FromAccumulator,
    /// Loads an INTEGER that is not negative.
    FromInteger(Address),
    /// These three use a word in the form that the register is stored in.
    Load(Address),
    Add(Address),
    Store(Address),
    Advance(i64),
}

#[derive(Clone, Debug)]
pub struct Passed {
    /// With an index register, it is not known until [`Step::Locate`] fills the slot.
    pub address: Address,
    pub slot: Option<Label>,
    /// The start of the variable that it lies in.
    pub origin: Address,
}

/// For negative, zero and positive. `None` goes on to the next step.
pub type Branches = [Option<Label>; 3];

#[derive(Clone, Debug)]
pub enum Step {
    Label(Label),
    Jump(Label),
    /// As COMPLEX, any two words are moved unchanged.
    Load(Type, Address),
    Store(Type, Address),
    /// Arithmetic, or an operation on the bits of INTEGERs.
    Operate(Binary, Type, Address),
    /// `Negate`, `Absolute`, `Truncate`, or `Complement` of an INTEGER.
    Modify(Unary, Type),
    Convert {
        from: Type,
        to: Type,
    },
    /// Makes the indicators describe the accumulator, which a call need not do.
    Examine(Type),
    /// Branches on the accumulator's sign.
    Test(Branches),
    /// Branches on how the accumulator, which is lost, stands to the operand.
    Compare(Type, Address, Branches),
    /// To the first label if the accumulator is 1, and so on.
    Switch(Vec<Label>),
    Index(Register, Indexing),
    /// Stores an address in a slot of the next call. It may use [`SOURCE`].
    Locate(Address, Label),
    Call {
        target: Address,
        arguments: Vec<Passed>,
        returns: Vec<Label>,
    },
    /// Begins an entry, and stores each argument's address in its word.
    Enter {
        entry: usize,
        pointers: Vec<Address>,
    },
    /// Returns from a call of that entry: normally if `alternate` is zero.
    Leave {
        entry: usize,
        alternate: usize,
    },
}

/// Words that the compiler has made. Those of more than one word want an even address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub words: Vec<u64>,
    /// Nothing changes it, so an instruction may hold its value instead.
    pub is_literal: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Each with the card that it comes from.
    pub steps: Vec<(usize, Step)>,
    pub cells: Vec<Cell>,
    pub registers_used: usize,
    /// The names that [`Base::External`] holds, in order of first use.
    pub externals: Vec<String>,
    /// The word that holds each argument's address.
    pub pointers: HashMap<VariableId, Address>,
}
